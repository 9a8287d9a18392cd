//! The bit-parallel comparison of one pair.
//!
//! X runs down the rows and Y along the columns. A [`sweep`] crosses the table in strips of
//! columns, with the [`word`] kernel for short or very similar sequences, the [`adder`] kernel for
//! a large alphabet, and the [`wavefront`] kernel for the rest. It visits only what a subsequence of
//! a known length can reach, so a long pair starts with a cheap [`estimate`] of that length.
//!
//! The same sweep runs the recurrences that count [`differences`], both [`global`] and
//! [`semi_global`]. Those try diagonal [`transitions`] first, which are faster for a close pair.

mod adder;
mod chain;
mod context;
mod differences;
mod ends;
mod estimate;
mod global;
mod hirschberg;
mod length;
mod limits;
mod masks;
mod pieces;
mod planes;
mod relay;
mod semi_global;
mod shortcuts;
mod stack;
mod strips;
mod sweep;
mod traceback;
mod transitions;
mod wavefront;
mod window;
mod word;

pub(crate) use context::{Context, SHORT};
pub(crate) use differences::{align_edits, distance, distance_ns, fit};
pub(crate) use global::distance as global_distance;
pub(crate) use hirschberg::align;
pub(crate) use length::{Repeated, cost, length, length_once, length_with_masks, lower_bound};
pub(crate) use masks::Masks;
pub(crate) use semi_global::in_text;
pub(crate) use sweep::Scratch;
pub(crate) use word::{STRIP, WORD_NS, makes_more_zeros};
