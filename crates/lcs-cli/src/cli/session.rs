//! What every command does around its own work: memory, the progress bar and the summary.

use super::args;
use super::bar::Bar;
use super::console;
use super::input::{Inputs, Loaded, Text};
use super::output::Output;
use crate::engine::Engine;
use crate::format::{self, failure::Result};
use crate::model::labels::Labels;
use crate::model::words::{counted, grouped};
use crate::resources::memory::Memory;
use crate::resources::progress::{ProgressSpan, Tracker};
use crate::resources::{Demand, Resources};
use crate::{Comparison, Error, Monitor, Selection, Settings};
use std::sync::Arc;
use std::time::Instant;

/// What the process takes before it holds any data.
const PROGRAM_BYTES: usize = 8 << 20;

/// The most files that are read at once, which is within any limit on open files.
const MAX_READERS: usize = 64;

/// The memory that must be free for each of them, as its decoder is not counted.
const BYTES_PER_READER: usize = 32 << 20;

pub struct Session {
    pub resources: Resources,
    bar: Arc<Bar>,
    quiet: bool,
    started: Instant,
}

impl Session {
    pub fn new(args: &args::Resources) -> Result<Self> {
        let resources = Resources::new(args.threads, args.max_memory)
            .reserve(PROGRAM_BYTES, "the program itself")
            .map_err(|error| {
                format::failure::Failure::from(error).and(", with a unit, such as 512M or 4G")
            })?;
        let bar = Arc::new(Bar::new(args.verbose));
        Ok(Self { resources, bar, quiet: args.quiet, started: Instant::now() })
    }

    /// Runs `read`, which reads `count` files in parallel and takes what it keeps out of the memory.
    pub fn read_files<T: Send>(
        &mut self,
        count: usize,
        read: impl FnOnce(&mut Memory) -> Result<T> + Send,
    ) -> Result<T> {
        let Resources { threads, memory } = self.resources;
        let threads =
            threads.min(count).min(memory.free() / BYTES_PER_READER).clamp(1, MAX_READERS);
        let read = Resources { threads, memory }.install(|| read(&mut self.resources.memory))??;
        let seconds = self.started.elapsed().as_secs_f64();
        self.bar.note(&format!("read {} in {seconds:.2} s", counted(count, "file")));
        Ok(read)
    }

    /// Runs `work`, which is no part of a comparison, and tells how long it took under `--verbose`.
    pub fn timed<T>(&self, what: &str, work: impl FnOnce() -> T) -> T {
        let started = Instant::now();
        let result = work();
        self.bar.note(&format!("{what} in {:.2} s", started.elapsed().as_secs_f64()));
        result
    }

    pub fn load(&mut self, inputs: &Inputs, text: Text) -> Result<Loaded> {
        self.read_files(inputs.paths().count(), |memory| inputs.load(text, memory))
    }

    /// Hands the sequences and the flags to the library.
    pub fn comparison<'a>(
        &self,
        loaded: &'a Loaded,
        args: &args::Comparison,
    ) -> Result<Comparison<'a>> {
        let settings = Settings { monitor: self.bar.clone(), ..args.settings() };
        let comparison = match &loaded.against {
            None => Comparison::new(&loaded.rows, &settings),
            Some(columns) => Comparison::between(&loaded.rows, columns, &settings),
        };
        comparison.map_err(|error| match error {
            Error::NoReverseStrand | Error::KmerLength { .. } if args.input.alphabet.is_none() => {
                format::failure::Failure::from(error)
                    .and(" (if the input is DNA, add --alphabet dna)")
            }
            _ => error.into(),
        })
    }

    /// Runs `work` with the engine of `comparison`, under the progress bar.
    pub fn compare<T: Send>(
        &mut self,
        comparison: &Comparison,
        selection: &Selection,
        output: &mut Output,
        work: impl FnOnce(&Engine, &mut Output, ProgressSpan) -> Result<T> + Send,
    ) -> Result<T> {
        self.show_bar(output);
        let buffers = format::buffer_bytes(&comparison.dataset.labels);
        let result = comparison.run(selection, self.resources, buffers, |engine, progress| {
            self.resources.threads = rayon::current_num_threads();
            work(engine, output, progress)
        });
        self.bar.remove();
        result
    }

    /// Runs `work`, which writes stored results of `labels` in the memory that it is given, under
    /// the progress bar.
    pub fn rewrite(
        &mut self,
        labels: &Labels,
        output: &mut Output,
        work: impl FnOnce(&mut Output, Memory, ProgressSpan) -> Result + Send,
    ) -> Result {
        let demand = Demand { bytes_per_thread: format::buffer_bytes(labels), threads: usize::MAX };
        self.resources = self.resources.meet(demand)?;
        self.show_bar(output);
        let (tracker, memory) = (Tracker::new(&*self.bar), self.resources.memory);
        let result = self.resources.install(|| work(output, memory, tracker.whole()));
        self.bar.remove();
        result?
    }

    fn show_bar(&self, output: &mut Output) {
        if !self.quiet {
            self.bar.show();
        }
        // The bar would garble output that goes to the same terminal, so it ends when that starts.
        let bar = self.bar.clone();
        output.before_terminal_output(Box::new(move || bar.remove()));
    }

    /// Tells of an option that the user may want, unless the run is to be quiet.
    pub fn hint(&self, hint: &str) {
        if !self.quiet {
            console::hint(hint);
        }
    }

    /// Prints the closing summary.
    pub fn finish(&self, labels: &Labels, result: &str) {
        self.finish_sets(labels, labels.rows.len(), labels.against.as_ref().map(Vec::len), result);
    }

    /// The same, for this many `inputs` against so many others.
    pub fn finish_sets(
        &self,
        labels: &Labels,
        inputs: usize,
        against: Option<usize>,
        result: &str,
    ) {
        let alphabet = if labels.options.alphabet == "dna" { "DNA" } else { "protein" };
        let inputs = counted(inputs, &format!("{alphabet} sequence"));
        let against = against.map_or(String::new(), |count| format!(" against {}", grouped(count)));
        if !self.quiet {
            let seconds = self.started.elapsed().as_secs_f64();
            let threads = counted(self.resources.threads, "thread");
            console::note(&format!("{inputs}{against}, {result}, in {seconds:.2} s on {threads}"));
        }
    }
}
