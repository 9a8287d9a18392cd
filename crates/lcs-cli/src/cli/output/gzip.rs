//! Compression on all threads, as a series of gzip members.

use flate2::{Compression, write::GzEncoder};
use rayon::prelude::*;
use std::io::Write;

/// Every member but the last holds this much, so the bytes depend on nothing but the text.
const MEMBER: usize = 256 << 10;

#[derive(Default)]
pub struct Gzip {
    pending: Vec<u8>,
}

/// Compressing waits for this many, so that no thread is idle for long.
const MEMBERS_PER_THREAD: usize = 4;

impl Gzip {
    /// Takes more text, and returns the members that are due.
    pub fn push(&mut self, text: &[u8]) -> Vec<Vec<u8>> {
        self.pending.extend_from_slice(text);
        // Outside a pool there is little to write, and no reason to start one.
        let threads = rayon::current_thread_index().map(|_| rayon::current_num_threads());
        if threads.is_none_or(|threads| self.pending.len() < MEMBERS_PER_THREAD * threads * MEMBER)
        {
            return Vec::new();
        }
        let whole = self.pending.len() / MEMBER * MEMBER;
        let members =
            self.pending[..whole].par_chunks(MEMBER).with_max_len(1).map(compress).collect();
        self.pending.drain(..whole);
        members
    }

    /// The remaining members. There is always a last, short one, so even no text is valid gzip.
    pub fn finish(self) -> Vec<Vec<u8>> {
        let members = self.pending.chunks_exact(MEMBER);
        members.clone().chain([members.remainder()]).map(compress).collect()
    }
}

fn compress(text: &[u8]) -> Vec<u8> {
    // Columns of digits gain little from the higher levels, which take several times as long.
    let mut encoder = GzEncoder::new(Vec::new(), Compression::new(3));
    encoder.write_all(text).and_then(|()| encoder.finish()).expect("writing to memory cannot fail")
}
