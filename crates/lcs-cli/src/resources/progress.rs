//! The progress bar. It exists only on a terminal.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::IsTerminal;
use std::time::Duration;

/// The bar's length. It is this fine so that the smallest tile of the largest job still counts.
const STEPS: f64 = 1e15;

pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(wanted: bool) -> Self {
        Self((wanted && std::io::stderr().is_terminal()).then(|| {
            let style = ProgressStyle::with_template(
                "{elapsed_precise} [{wide_bar}] {percent:>3}%, {eta} left",
            );
            let bar = ProgressBar::with_draw_target(
                Some(STEPS as u64),
                ProgressDrawTarget::stderr_with_hz(8),
            )
            .with_style(style.expect("the template is valid").progress_chars("=> "));
            bar.enable_steady_tick(Duration::from_millis(125));
            bar
        }))
    }

    /// A function that takes the bar off the screen for good.
    pub fn remover(&self) -> Box<dyn FnOnce() + Send> {
        let bar = self.0.clone();
        Box::new(move || bar.iter().for_each(ProgressBar::finish_and_clear))
    }

    pub fn whole(&self) -> Share<'_> {
        Share { bar: self.0.as_ref(), start: 0.0, size: 1.0 }
    }
}

/// The stretch of the bar that some piece of work fills.
#[derive(Clone, Copy)]
pub struct Share<'a> {
    bar: Option<&'a ProgressBar>,
    start: f64,
    size: f64,
}

impl Share<'_> {
    /// For work that is too slight to show.
    pub const NONE: Self = Self { bar: None, start: 0.0, size: 0.0 };

    pub fn is_shown(self) -> bool {
        self.bar.is_some()
    }

    /// The stretch between two fractions of this one.
    pub fn between(self, from: f64, to: f64) -> Self {
        Self { start: self.start + self.size * from, size: self.size * (to - from), ..self }
    }

    /// As [`between`](Self::between), and moves the bar to its start.
    pub fn begin(self, from: f64, to: f64) -> Self {
        let stretch = self.between(from, to);
        self.bar.inspect(|bar| bar.set_position((stretch.start * STEPS) as u64));
        stretch
    }

    /// Fills a further `fraction` of this stretch.
    pub fn advance(self, fraction: f64) {
        self.bar.inspect(|bar| bar.inc((fraction * self.size * STEPS) as u64));
    }
}
