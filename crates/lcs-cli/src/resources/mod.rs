//! What a comparison runs on: threads and memory, and the count of its progress.

pub mod cells;
pub mod memory;
pub mod pages;
pub mod progress;
pub mod queue;
mod system;
pub mod tally;

use crate::model::error::{Error, Result};
use memory::Memory;

#[derive(Clone, Copy, Debug)]
pub struct Resources {
    pub threads: usize,
    pub memory: Memory,
}

/// What the threads of some work need.
#[derive(Clone, Copy)]
pub struct Demand {
    pub bytes_per_thread: usize,
    /// The most threads that the work can keep busy.
    pub threads: usize,
}

impl Resources {
    /// What is not given is taken from the system.
    pub fn new(threads: Option<usize>, max_memory: Option<usize>) -> Self {
        let threads =
            threads.unwrap_or_else(system::cores).min(system::thread_limit().unwrap_or(usize::MAX));
        Self { threads, memory: Memory::new(max_memory) }
    }

    /// What is left once `bytes` are set aside for `what`.
    pub fn reserve(self, bytes: usize, what: &str) -> Result<Self> {
        Ok(Self { memory: self.memory.reserve(bytes, what)?, ..self })
    }

    /// As many of the threads as fit in half of the memory, and the memory that they leave.
    pub fn meet(self, demand: Demand) -> Result<Self> {
        let fitting = (self.memory.free() / 2 / demand.bytes_per_thread.max(1)).max(1);
        let busy = demand.threads.clamp(1, self.threads);
        let threads = if fitting < busy { fitting } else { self.threads };
        Self { threads, ..self }
            .reserve(demand.bytes_per_thread * busy.min(fitting), "this comparison")
    }

    /// Runs `work` in a pool of its own, so that no thread outlasts the call, and a process that
    /// forks afterwards misses none.
    pub fn install<T: Send>(self, work: impl FnOnce() -> T + Send) -> Result<T> {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(self.threads);
        builder
            .build_scoped(rayon::ThreadBuilder::run, |pool| pool.install(work))
            .map_err(|error| Error::ThreadsRefused { count: self.threads, source: Box::new(error) })
    }
}
