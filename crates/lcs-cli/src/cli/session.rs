//! What every command does around its own work: threads, memory, progress and the summary.

use crate::cli::args::{Comparison, Resources};
use crate::cli::console::{self, counted};
use crate::cli::input::Inputs;
use crate::cli::output::Output;
use crate::engine::{self, Engine};
use crate::format::failure::{Result, failure};
use crate::model::dataset::Dataset;
use crate::model::labels::Labels;
use crate::resources::memory::Memory;
use crate::resources::progress::{Progress, Share};
use std::time::Instant;

pub struct Session {
    pub memory: Memory,
    threads: usize,
    quiet: bool,
    started: Instant,
}

impl Session {
    pub fn new(args: &Resources) -> Result<Self> {
        let threads = args
            .threads
            .unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from));
        Ok(Self {
            memory: Memory::new(args.max_memory)?,
            threads,
            quiet: args.quiet,
            started: Instant::now(),
        })
    }

    /// Runs `read`, which reads `count` files in parallel and takes what it keeps out of the memory.
    pub fn read_files<T: Send>(
        &mut self,
        count: usize,
        read: impl FnOnce(&mut Memory) -> Result<T> + Send,
    ) -> Result<T> {
        // Few enough open files for any limit on them, and few enough decoders for the memory.
        let threads = self.threads.min(count).min(self.memory.free() >> 25).clamp(1, 64);
        on_threads(threads, || read(&mut self.memory))
    }

    pub fn load(&mut self, inputs: &Inputs, args: &Comparison, keep_text: bool) -> Result<Dataset> {
        self.read_files(inputs.paths().count(), |memory| {
            inputs.load(args.measure, keep_text, memory)
        })
    }

    /// Runs `work` on as many of the threads as fit in memory, at `per_thread` bytes for each of
    /// up to `busy` of them. It gets the memory that is left, and the progress bar.
    pub fn run<T: Send>(
        &mut self,
        (per_thread, busy): (usize, u64),
        output: &mut Output,
        work: impl FnOnce(&mut Output, Memory, Share) -> Result<T> + Send,
    ) -> Result<T> {
        let fit = (self.memory.free() / 2 / per_thread.max(1)).max(1);
        let busy = busy.clamp(1, self.threads as u64) as usize;
        if fit < busy {
            self.threads = fit;
        }
        let memory = self.memory.reserve(per_thread * busy.min(fit), "this comparison", "")?;
        // The bar would garble output that goes to the same terminal, so it ends when that starts.
        let progress = Progress::new(!self.quiet);
        output.before_terminal_output(progress.remover());
        let result = on_threads(self.threads, || work(output, memory, progress.whole()));
        progress.remover()();
        result
    }

    /// As [`run`](Self::run), with an engine for `dataset`.
    pub fn compare<T: Send>(
        &mut self,
        dataset: &Dataset,
        args: &Comparison,
        output: &mut Output,
        work: impl FnOnce(&Engine, &mut Output, Share) -> Result<T> + Send,
    ) -> Result<T> {
        let needs = engine::Needs::of(dataset);
        self.memory = self.memory.reserve(needs.shared, "the input", "")?;
        let options = lcs_core::Options::new().algorithm(args.algorithm).simd(args.simd);
        self.run(
            (
                needs.per_thread + crate::format::buffer_bytes(&dataset.labels),
                dataset.labels.pairs(),
            ),
            output,
            |output, memory, share| work(&Engine::new(dataset, options, memory), output, share),
        )
    }

    /// Prints the closing summary.
    pub fn finish(&self, labels: &Labels, result: &str) {
        let alphabet = if labels.options.alphabet == "dna" { "DNA" } else { "protein" };
        let rows = counted(labels.rows.len(), &format!("{alphabet} sequence"));
        let against = labels.against.as_ref().map_or(String::new(), |items| {
            format!(" against {}", indicatif::HumanCount(items.len() as u64))
        });
        if !self.quiet {
            let (seconds, threads) =
                (self.started.elapsed().as_secs_f64(), counted(self.threads, "thread"));
            console::note(&format!("{rows}{against}, {result}, in {seconds:.2} s on {threads}"));
        }
    }
}

fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|error| failure!("cannot start {threads} threads: {error}; lower --threads"))?
        .install(work)
}
