//! A budget of memory.

use super::system;
use crate::model::error::{Error, Result};

/// The default where the system does not say what it has.
const FALLBACK: usize = 4 << 30;

/// A limit, and how much of it is spoken for.
#[derive(Clone, Copy, Debug)]
pub struct Memory {
    limit: usize,
    used: usize,
}

impl Memory {
    /// The default is three quarters of the tightest limit on this process.
    pub fn new(limit: Option<usize>) -> Self {
        let limit = limit.or_else(|| Some(system::memory_limit()? / 4 * 3)).unwrap_or(FALLBACK);
        Self { limit, used: 0 }
    }

    pub fn limit(self) -> usize {
        self.limit
    }

    pub fn free(self) -> usize {
        self.limit - self.used
    }

    /// What is left once `bytes` are set aside for `what`.
    pub fn reserve(self, bytes: usize, what: &str) -> Result<Self> {
        let used = self.used.saturating_add(bytes);
        if used > self.limit {
            return Err(Error::OutOfMemory { what: what.into(), needed: used, limit: self.limit });
        }
        Ok(Self { used, ..self })
    }
}

/// `count` zeros, whose pages the system supplies only as they are written.
pub fn zeroed<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>> {
    let refused = |()| Error::MemoryRefused { bytes: count.saturating_mul(size_of::<T>()) };
    bytemuck::try_zeroed_vec(count).map_err(refused)
}

/// Starts to fetch `value` into the caches, without waiting for it.
#[inline(always)]
pub fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    safe_arch::prefetch_t0(value);
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
}

/// Splits the first `count` elements off `all`, so that threads can fill parts of one list.
pub fn take_front<'a, T>(all: &mut &'a mut [T], count: usize) -> &'a mut [T] {
    all.split_off_mut(..count).expect("the elements were counted")
}
