//! What can go wrong.

use std::fmt;

/// An error of this crate. Computing a length never fails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A threshold is not a non-negative decimal of up to 27 digits.
    NotADecimal,
    /// A threshold exceeds 1 under a measure that never does.
    RatioAboveOne,
    /// The predecessor links of a sparse algorithm would pass
    /// [`Options::link_memory`](crate::Options::link_memory).
    TooManyLinks,
    /// A threshold is NaN or infinite.
    NotFinite,
    /// A threshold is below 0.
    Negative,
    /// A threshold is a fraction whose denominator is 0.
    ZeroDenominator,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::NotADecimal => "not a non-negative decimal number of up to 27 digits",
            Self::RatioAboveOne => "this measure is a ratio from 0 to 1",
            Self::TooManyLinks => "the predecessor links do not fit in the memory allowed",
            Self::NotFinite => "not a finite number",
            Self::Negative => "a similarity cannot be negative",
            Self::ZeroDenominator => "the denominator is 0",
        })
    }
}

impl std::error::Error for Error {}
