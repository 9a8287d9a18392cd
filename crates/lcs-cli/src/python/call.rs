//! Long work runs on a thread of its own, while Python's thread listens for Ctrl-C and warnings.

use super::errors::{as_keyword, warn};
use crate::{Monitor, Warning};
use pyo3::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

/// How often Python gets to run its signal handlers.
const POLL: Duration = Duration::from_millis(50);

/// How long cancelled work is waited for. One that takes longer, such as a read from a silent
/// pipe, is left to end by itself.
const GRACE: Duration = Duration::from_millis(400);

/// What passes between the work and Python's thread.
#[derive(Default)]
pub struct Watch {
    is_cancelled: AtomicBool,
    warnings: Mutex<Vec<String>>,
}

impl Watch {
    pub fn warn(&self, message: String) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(message);
    }

    /// Hands the warnings so far to Python, which may raise one.
    pub fn deliver(&self, py: Python) -> PyResult<()> {
        let warnings =
            std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        warnings.iter().try_for_each(|message| warn(py, message))
    }
}

impl Monitor for Watch {
    fn warning(&self, warning: &Warning) {
        self.warn(warning.explain(as_keyword));
    }

    fn is_cancelled(&self) -> bool {
        self.is_cancelled.load(Relaxed)
    }
}

impl lcs_core::Workers for Watch {
    fn is_cancelled(&self) -> bool {
        Monitor::is_cancelled(self)
    }
}

/// Runs `work` without the GIL. An exception from a signal handler or a warning cancels it.
pub fn run<T: Send + 'static>(
    py: Python,
    work: impl FnOnce(&Arc<Watch>) -> PyResult<T> + Send + 'static,
) -> PyResult<T> {
    let watch = Arc::new(Watch::default());
    let (alive, mut end) = mpsc::channel();
    let worker = std::thread::Builder::new().spawn({
        let watch = watch.clone();
        move || {
            let _alive = alive;
            work(&watch)
        }
    })?;
    loop {
        let has_ended = ends_within(py, &mut end, POLL);
        if let Err(exception) = py.check_signals().and_then(|()| watch.deliver(py)) {
            watch.is_cancelled.store(true, Relaxed);
            ends_within(py, &mut end, GRACE);
            return Err(exception);
        }
        if has_ended {
            return worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
    }
}

/// Nothing is ever sent to `end`. Its sender is dropped when the work ends, even in a panic.
fn ends_within(py: Python, end: &mut Receiver<()>, time: Duration) -> bool {
    py.detach(move || end.recv_timeout(time) == Err(RecvTimeoutError::Disconnected))
}
