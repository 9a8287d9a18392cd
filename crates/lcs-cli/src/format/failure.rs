//! The three ways in which a command ends early. Readers, writers and the command line share them;
//! the engine and the analyses have only the library's [`Error`].

use crate::model::error::Error;
use crate::model::words::size;
use crate::resources::memory::Memory;
use std::fmt::Display;

#[derive(Debug)]
pub enum Failure {
    /// The command line makes no sense.
    Usage(String),
    /// Bad input, failed I/O or too little memory.
    Run(String),
    /// The reader of the output has seen enough.
    ClosedPipe,
}

pub type Result<T = ()> = std::result::Result<T, Failure>;

macro_rules! usage {
    ($($message:tt)*) => { $crate::format::failure::Failure::Usage(format!($($message)*)) };
}

macro_rules! failure {
    ($($message:tt)*) => { $crate::format::failure::Failure::Run(format!($($message)*)) };
}

pub(crate) use {failure, usage};

/// The command line's [`Spelling`](crate::model::words::Spelling) of a setting.
pub fn as_flag(setting: &str, value: &str) -> String {
    format!("--{} {value}", setting.replace('_', "-")).trim_end().to_owned()
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let message = error.explain(as_flag);
        match error {
            Error::NoReverseStrand
            | Error::KmerLength { .. }
            | Error::Threshold { .. }
            | Error::Conflict { .. } => Self::Usage(message),
            _ => Self::Run(message),
        }
    }
}

impl Failure {
    /// The failure of something that outgrew `memory` before its whole size was known.
    pub fn outgrew(what: impl Display, memory: Memory) -> Self {
        failure!("{what}: it needs more than {}; raise --max-memory", size(memory.limit()))
    }

    /// Adds `more` to the end of the message.
    pub fn and(self, more: &str) -> Self {
        match self {
            Self::Usage(message) => Self::Usage(message + more),
            Self::Run(message) => Self::Run(message + more),
            Self::ClosedPipe => self,
        }
    }
}
