//! Renders tasks on all threads, and hands them on in order.
//!
//! No thread ever waits. Whichever finishes the task that is due becomes the writer, and starts a
//! new task for each that it writes.

use crate::format::failure::Result;
use rayon::ScopeFifo;
use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard};

/// The tasks that may be under way at once, for each thread.
pub const TASKS_AHEAD: usize = 4;

type Writer<'a> = &'a mut (dyn FnMut(&[u8]) -> Result + Send);

struct Pipeline<'a> {
    count: usize,
    ahead: usize,
    render: &'a (dyn Fn(usize, &mut Vec<u8>) -> Result + Sync),
    state: Mutex<State<'a>>,
}

struct State<'a> {
    /// The task that is due, and those that are rendered and wait for their turn.
    due: usize,
    ready: HashMap<usize, Result<Vec<u8>>>,
    /// `None` while a thread is writing, and after an error.
    writer: Option<Writer<'a>>,
    result: Result,
}

/// Calls `write` with what `render` makes of each task, in order, up to the first error.
pub fn run<P: Sync>(
    tasks: &[P],
    render: impl Fn(&P, &mut Vec<u8>) -> Result + Sync,
    mut write: impl FnMut(&[u8]) -> Result + Send,
) -> Result {
    let pipeline = Pipeline {
        count: tasks.len(),
        ahead: TASKS_AHEAD * rayon::current_num_threads(),
        render: &|index, text| render(&tasks[index], text),
        state: Mutex::new(State {
            due: 0,
            ready: HashMap::new(),
            writer: Some(&mut write),
            result: Ok(()),
        }),
    };
    rayon::scope_fifo(|scope| {
        (0..pipeline.ahead).for_each(|index| pipeline.start(scope, index, Vec::new()))
    });
    std::mem::replace(&mut pipeline.state().result, Ok(()))
}

impl<'a> Pipeline<'a> {
    fn state(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().expect("no thread panics")
    }

    fn start<'s>(&'s self, scope: &ScopeFifo<'s>, index: usize, mut text: Vec<u8>) {
        if index < self.count {
            scope.spawn_fifo(move |scope| {
                text.clear();
                let rendered = (self.render)(index, &mut text).map(|()| text);
                self.deliver(scope, index, rendered);
            });
        }
    }

    fn deliver<'s>(&'s self, scope: &ScopeFifo<'s>, index: usize, rendered: Result<Vec<u8>>) {
        let mut state = self.state();
        state.ready.insert(index, rendered);
        let Some(write) = state.writer.take() else { return };
        loop {
            let due = state.due;
            let Some(rendered) = state.ready.remove(&due) else { break };
            drop(state);
            match rendered.and_then(|text| write(&text).map(|()| text)) {
                Ok(text) => self.start(scope, due + self.ahead, text),
                Err(error) => return self.state().result = Err(error),
            }
            state = self.state();
            state.due += 1;
        }
        state.writer = Some(write);
    }
}
