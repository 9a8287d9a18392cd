//! An [`Algorithm`] with nothing left to choose.

use crate::Algorithm;
use crate::paper::SetKind;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// The paper's driver, on this ordered set.
    Sparse(SetKind),
    BitParallel,
}

impl Method {
    /// The method that `algorithm` names. `Auto` is taken as it is for bytes: with at most 256
    /// symbols, R is always too large for a sparse algorithm to win.
    pub fn of(algorithm: Algorithm) -> Self {
        match algorithm {
            Algorithm::VanEmdeBoas => Self::Sparse(SetKind::VanEmdeBoas),
            Algorithm::RedBlack => Self::Sparse(SetKind::RedBlack),
            Algorithm::Vector => Self::Sparse(SetKind::Vector),
            Algorithm::Auto | Algorithm::BitParallel => Self::BitParallel,
        }
    }
}
