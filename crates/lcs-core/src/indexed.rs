//! A sequence of codes with its L_Y, and the call of a named algorithm on it.

use crate::limit::check_length;
use crate::matching::Code;
use crate::method::Method;
use crate::pair::{self, Context, Masks};
use crate::paper::{MatchLists, Room, Sparse};
use crate::{Algorithm, Alignment, Error, Options, Workspace};
use std::borrow::Cow;
use std::sync::OnceLock;

/// Up to this many rows, a query goes straight through the masks of a short Y. A longer one gains
/// more from the short cuts of [`pair::length`] than it loses by building the masks again.
const SHORT_QUERY: usize = 8 * pair::SHORT;

/// Each form of L_Y is built once, when an algorithm first needs it.
#[derive(Debug)]
pub(crate) struct Indexed<'a, C: Code> {
    pub y: Cow<'a, [C]>,
    pub options: Options,
    lists: OnceLock<MatchLists>,
    masks: OnceLock<Masks>,
}

impl<'a, C: Code> Indexed<'a, C> {
    pub fn new(y: Cow<'a, [C]>, options: Options) -> Self {
        check_length(y.len());
        Self { y, options, lists: OnceLock::new(), masks: OnceLock::new() }
    }

    /// Copies Y if it is borrowed, and keeps what has been built.
    pub fn into_owned(self) -> Indexed<'static, C> {
        let Self { y, options, lists, masks } = self;
        Indexed { y: y.into_owned().into(), options, lists, masks }
    }

    pub fn lists(&self) -> &MatchLists {
        self.lists.get_or_init(|| MatchLists::new(&self.y, &self.options.matching))
    }

    pub fn masks(&self) -> &Masks {
        self.masks.get_or_init(|| Masks::new(&self.y, &self.options.matching))
    }

    /// The LCS length if it is `cutoff` or more, and otherwise some smaller number.
    pub fn length(
        &self,
        method: Method,
        x: &[C],
        cutoff: usize,
        workspace: &mut Workspace,
    ) -> usize {
        check_length(x.len());
        let Workspace { workers, pair: scratch, sets, .. } = workspace;
        match method {
            _ if cutoff > x.len().min(self.y.len()) => 0,
            Method::Sparse(kind) => {
                Sparse { kind, x, lists: self.lists(), workers: *workers }.length(sets)
            }
            Method::BitParallel if self.y.len() <= pair::SHORT && x.len() <= SHORT_QUERY => {
                pair::length_with_masks(x, self.masks(), cutoff, scratch)
            }
            Method::BitParallel => {
                pair::length(Context::new(&self.options, *workers), x, &self.y, cutoff, scratch)
            }
        }
    }

    /// Aligns `x`, as `a`, with this sequence. Only the sparse algorithm can fail.
    pub fn align(
        &self,
        method: Method,
        x: &[C],
        workspace: &mut Workspace,
    ) -> Result<Alignment, Error> {
        check_length(x.len());
        let Workspace { workers, pair: scratch, sets, .. } = workspace;
        let Options { link_memory, algorithm, .. } = self.options;
        match method {
            Method::Sparse(kind) => Sparse { kind, x, lists: self.lists(), workers: *workers }
                .align(sets, Room { bytes: link_memory, is_reused: algorithm == Algorithm::Auto }),
            Method::BitParallel => {
                Ok(pair::align(Context::new(&self.options, *workers), x, &self.y, scratch))
            }
        }
    }
}
