//! A lossless seed index, which finds the candidates of a high cutoff in about linear time.
//!
//! Of each pair, one item is the *pattern* and the other the *text*. The cutoff allows them d
//! indels. Cut s disjoint *seeds* from the pattern, and give each a weight: 2 if it occurs whole in
//! the text, 1 if it occurs with one indel, and otherwise 0. An indel falls in at most one seed, and
//! takes at most 1 from its weight. So a pair that reaches the cutoff weighs at least 2s − d, and
//! where that is positive, a lighter pair needs no table. An edit counts as two indels, since a
//! substitution can take a seed's whole weight.
//!
//! | File | Its job |
//! |---|---|
//! | [`join`] | says which items are patterns to which, and with how many indels |
//! | [`shape`], [`index`], [`lookup`] | store seeds, and find them in a text although they hold an indel |
//! | [`chunk`], [`hit_counter`], [`mod@prefilter`] | weigh every text against the patterns, within [`limits`] |
//! | [`route`] | records the items whose pairs are left to the scan |
//! | [`source`] | turns the candidate pairs and the routes into jobs |

mod chunk;
mod hit_counter;
mod index;
mod join;
mod limits;
mod lookup;
mod prefilter;
mod route;
mod shape;
mod source;

pub use join::{Class, Join};
pub use limits::SeedLimits;
pub use prefilter::prefilter;
pub use route::Route;
pub use shape::Shape;
pub use source::SeedCandidates;
