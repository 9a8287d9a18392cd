//! The terminal's view of a comparison: its warnings and notes, and a progress bar.

use super::console;
use crate::format::failure::as_flag;
use crate::{Monitor, Warning};
use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::Duration;

/// The bar's length, which is finer than any terminal.
const STEPS: u64 = 1_000_000;

const FRAMES_PER_SECOND: u8 = 8;

pub struct Bar {
    shown: OnceLock<ProgressBar>,
    /// Whether notes are printed.
    verbose: bool,
}

impl Bar {
    pub fn new(verbose: bool) -> Self {
        Self { shown: OnceLock::new(), verbose }
    }

    /// Runs `print` with the bar off the screen.
    fn around(&self, print: impl Fn()) {
        self.shown.get().map_or_else(&print, |bar| bar.suspend(&print));
    }

    /// Starts to show the bar, if stderr is a terminal.
    pub fn show(&self) {
        if std::io::stderr().is_terminal() {
            let template = "{elapsed_precise} [{wide_bar}] {percent:>3}%, {eta} left";
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            let target = ProgressDrawTarget::stderr_with_hz(FRAMES_PER_SECOND);
            let bar = ProgressBar::with_draw_target(Some(STEPS), target);
            self.shown
                .get_or_init(|| bar.with_style(style.progress_chars("=> ")))
                .enable_steady_tick(Duration::from_secs(1) / FRAMES_PER_SECOND.into());
        }
    }

    /// Takes the bar off the screen for good.
    pub fn remove(&self) {
        self.shown.get().inspect(|bar| bar.finish_and_clear());
    }
}

impl Monitor for Bar {
    fn progress(&self, done: f64) {
        self.shown.get().inspect(|bar| bar.set_position((done * STEPS as f64) as u64));
    }

    fn warning(&self, warning: &Warning) {
        self.around(|| console::warning(&warning.explain(as_flag)));
    }

    fn note(&self, note: &str) {
        if self.verbose {
            self.around(|| console::note(note));
        }
    }
}
