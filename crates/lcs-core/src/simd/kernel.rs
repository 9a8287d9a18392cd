//! What a back end runs.

use super::vector::Vector;

/// A computation that can run on vectors of any width.
pub(crate) trait Kernel {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls with vectors: only code inlined into
    /// the back end's entry point is compiled with the back end's instructions.
    fn run<V: Vector>(self) -> Self::Output;
}
