//! The three ways in which a run ends early.

#[derive(Debug)]
pub enum Error {
    /// The command line makes no sense.
    Usage(String),
    /// Bad input, failed I/O or too little memory.
    Failure(String),
    /// The reader of the output has seen enough.
    ClosedPipe,
}

pub type Result<T = ()> = std::result::Result<T, Error>;

macro_rules! usage {
    ($($message:tt)*) => { $crate::format::failure::Error::Usage(format!($($message)*)) };
}

macro_rules! failure {
    ($($message:tt)*) => { $crate::format::failure::Error::Failure(format!($($message)*)) };
}

pub(crate) use {failure, usage};
