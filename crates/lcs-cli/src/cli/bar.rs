//! The terminal's view of a comparison: its warnings, and a progress bar.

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

#[derive(Default)]
pub struct Bar(OnceLock<ProgressBar>);

impl Bar {
    /// Starts to show the bar, if stderr is a terminal.
    pub fn show(&self) {
        if std::io::stderr().is_terminal() {
            let template = "{elapsed_precise} [{wide_bar}] {percent:>3}%, {eta} left";
            let style = ProgressStyle::with_template(template).expect("the template is valid");
            let target = ProgressDrawTarget::stderr_with_hz(FRAMES_PER_SECOND);
            let bar = ProgressBar::with_draw_target(Some(STEPS), target);
            self.0
                .get_or_init(|| bar.with_style(style.progress_chars("=> ")))
                .enable_steady_tick(Duration::from_secs(1) / FRAMES_PER_SECOND.into());
        }
    }

    /// Takes the bar off the screen for good.
    pub fn remove(&self) {
        self.0.get().inspect(|bar| bar.finish_and_clear());
    }
}

impl Monitor for Bar {
    fn progress(&self, done: f64) {
        self.0.get().inspect(|bar| bar.set_position((done * STEPS as f64) as u64));
    }

    fn warning(&self, warning: &Warning) {
        let print = || console::warning(&warning.explain(as_flag));
        self.0.get().map_or_else(print, |bar| bar.suspend(print));
    }
}
