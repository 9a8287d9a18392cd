//! The longest sequence that the crate takes.

/// The most symbols in one sequence: 2³¹ − 1.
pub const MAX_LENGTH: usize = i32::MAX as usize;

#[inline]
pub(crate) fn check_length(length: usize) {
    assert!(length <= MAX_LENGTH, "a sequence of {length} symbols exceeds lcs_core::MAX_LENGTH");
}
