//! One sweep on several threads. Each takes the next strip and follows the one before it down.

use super::Context;
use super::window::{Carry, Edge, Window};
use crate::simd::Buffer;
use crate::workers;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicUsize};

/// Rows between two reports to the next strip. More cost fewer exchanges between cores, but make
/// that strip lag further behind, so that fewer fit in the window.
pub(super) const STRIDE: usize = 1024;

/// A kernel that takes a table's strips down one by one, a few rows at a time.
pub(super) trait StripKernel: Sync {
    /// The columns in a full strip.
    fn width(&self) -> usize;

    fn strips(&self) -> usize;

    fn columns(&self, strip: usize) -> Range<usize>;

    /// For each row, the carry from one strip to the next.
    fn carries(&self) -> &[Carry];

    /// Begins a strip at row `top`, keeping its state in `buffer`.
    fn begin(&self, columns: Range<usize>, top: usize, buffer: &mut Buffer) -> impl Descent;
}

/// A strip on its way down.
pub(super) trait Descent {
    /// The next row to be fed in.
    fn row(&self) -> usize;

    /// Feeds in the rows up to `end`. Returns the row up to which the carries have come out.
    fn feed(&mut self, end: usize) -> usize;

    /// Lets all carries come out. Returns what the strip adds to S.
    fn finish(self) -> usize;
}

/// What a strip tells the next one.
#[derive(Default)]
struct Baton {
    top: OnceLock<Edge>,
    /// The carries before this row are final.
    ready: AtomicUsize,
    bottom: OnceLock<Edge>,
}

/// The window has closed or the work is cancelled, so no further strip will finish.
struct Closed;

struct Relay<'a, K> {
    context: Context<'a>,
    kernel: &'a K,
    window: Window,
    /// Strip s takes baton s and hands on baton s + 1.
    batons: Vec<Baton>,
    next: AtomicUsize,
    /// Set once a strip has met with [`Closed`], so that no strip waits for ever.
    closed: AtomicBool,
}

/// The result of [`super::sweep::run`], computed on `threads` threads.
pub(super) fn run(
    context: Context,
    kernel: &impl StripKernel,
    window: Window,
    threads: usize,
) -> Option<usize> {
    let start = window.start();
    let first =
        Baton { top: Edge::default().into(), ready: start.row.into(), bottom: start.into() };
    let others = (0..kernel.strips()).map(|_| Baton::default());
    let batons = [first].into_iter().chain(others).collect();
    let relay = Relay { context, kernel, window, batons, next: 0.into(), closed: false.into() };
    // A runner waits only for strips that a running thread has taken, so this ends however few
    // of the runners the workers run at once.
    workers::for_each(context.workers, &mut vec![(); threads], &|()| relay.run());
    Some(relay.batons.last()?.bottom.get()?.sum)
}

impl<K: StripKernel> Relay<'_, K> {
    fn run(&self) {
        let mut buffer = Buffer::default();
        loop {
            let strip = self.next.fetch_add(1, Relaxed);
            if strip >= self.kernel.strips() {
                return;
            }
            if self.strip(strip, &mut buffer).is_err() {
                return self.closed.store(true, Relaxed);
            }
            self.context.advance(1.0 / self.kernel.strips() as f64);
        }
    }

    fn strip(&self, index: usize, buffer: &mut Buffer) -> Result<(), Closed> {
        let (before, own) = (&self.batons[index], &self.batons[index + 1]);
        let (columns, carries) = (self.kernel.columns(index), self.kernel.carries());

        let mut top = *self.wait(|| before.top.get())?;
        // The top edge moves down through the carries as they come out of the strip before. If that
        // strip had already finished, no more will come.
        let found = self.wait(|| {
            let is_last_chance = before.bottom.get().is_some();
            let found = self.window.descend(
                &mut top,
                columns.start,
                &carries[..before.ready.load(Acquire)],
            );
            (found || is_last_chance).then_some(found)
        })?;
        if !found || self.window.is_hopeless(top) {
            return Err(Closed);
        }
        own.top.get_or_init(|| top);

        // Follow the strip before until it finishes. Its bottom edge says how far to go on.
        let mut strip = self.kernel.begin(columns.clone(), top.row, buffer);
        let bottom = loop {
            if let Some(&bottom) = before.bottom.get() {
                break bottom;
            }
            match before.ready.load(Acquire) {
                ready if ready > strip.row() => self.feed(&mut strip, ready, own)?,
                _ => self.pause()?,
            }
        };
        let end = self.window.reach(bottom, &columns, carries.len());
        while strip.row() < end {
            self.feed(&mut strip, end, own)?;
        }
        let sum = bottom.sum + strip.finish();
        own.ready.store(end, Release);
        own.bottom.get_or_init(|| Edge { row: end, sum });
        Ok(())
    }

    /// Takes `strip` one stride towards row `end`, and tells the next strip.
    fn feed(&self, strip: &mut impl Descent, end: usize, own: &Baton) -> Result<(), Closed> {
        workers::poll(self.context.workers).map_err(|_| Closed)?;
        own.ready.store(strip.feed(end.min(strip.row() + STRIDE)), Release);
        Ok(())
    }

    fn wait<T>(&self, mut poll: impl FnMut() -> Option<T>) -> Result<T, Closed> {
        loop {
            match poll() {
                Some(value) => return Ok(value),
                None => self.pause()?,
            }
        }
    }

    fn pause(&self) -> Result<(), Closed> {
        std::thread::yield_now();
        if self.closed.load(Relaxed) { Err(Closed) } else { Ok(()) }
    }
}
