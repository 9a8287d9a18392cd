//! The memory that reading may use.

use crate::cause::Cause;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Bytes that a record costs beyond its contents: its entries in lists and tables, and the
/// allocator's own.
const RECORD_OVERHEAD: usize = 320;

/// The same for a copy that is pooled, whose id is in a list that may be half empty.
const COPY_OVERHEAD: usize = 64;

/// A record being read stands in up to four buffers: its line, the tidy copy, the parser's copy
/// and the result.
const COPIES: usize = 4;

#[derive(Debug)]
pub(super) struct Budget {
    limit: usize,
    used: AtomicUsize,
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(usize::MAX)
    }
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        Self { limit, used: AtomicUsize::new(0) }
    }

    pub fn limit(&self) -> usize {
        self.limit
    }

    pub fn used(&self) -> usize {
        self.used.load(Relaxed)
    }

    /// Counts a finished record.
    pub fn keep(&self, bytes: usize) -> Result<(), Cause> {
        self.take(bytes + RECORD_OVERHEAD)
    }

    /// Counts a record of which only an id of so many bytes is kept.
    pub fn keep_copy(&self, bytes: usize) -> Result<(), Cause> {
        self.take(2 * bytes + COPY_OVERHEAD)
    }

    fn take(&self, bytes: usize) -> Result<(), Cause> {
        let fits = |used: usize| used.checked_add(bytes).filter(|&total| total <= self.limit);
        self.used.fetch_update(Relaxed, Relaxed, fits).map(drop).map_err(|_| Cause::OutOfMemory)
    }
}

/// The buffers of one stream, which grow with its longest record and are freed at its end.
pub(super) struct Loan<'a> {
    budget: &'a Budget,
    bytes: usize,
}

impl<'a> Loan<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, bytes: 0 }
    }

    /// Makes room for a record of `length` bytes.
    #[inline]
    pub fn cover(&mut self, length: usize) -> Result<(), Cause> {
        self.hold(length.saturating_mul(COPIES))
    }

    /// Makes the loan at least so many bytes.
    #[inline]
    pub fn hold(&mut self, needed: usize) -> Result<(), Cause> {
        if needed > self.bytes {
            self.budget.take(needed - self.bytes)?;
            self.bytes = needed;
        }
        Ok(())
    }
}

impl Drop for Loan<'_> {
    fn drop(&mut self) {
        self.budget.used.fetch_sub(self.bytes, Relaxed);
    }
}
