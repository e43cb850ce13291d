//! A bar that shows how many files are done. Without the feature `progress`, it shows nothing.

use std::time::Duration;

/// Work that ends sooner shows no progress: a bar that only flashes is noise.
pub(crate) const PATIENCE: Duration = Duration::from_millis(500);

pub(crate) use bar::Progress;

#[cfg(feature = "progress")]
mod bar {
    use std::time::Instant;

    use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};

    pub(crate) struct Progress {
        bar: ProgressBar,
        /// When the work began, until the bar shows.
        hidden_since: Option<Instant>,
    }

    impl Progress {
        pub fn new(count: usize) -> Self {
            let style = ProgressStyle::with_template("{bar:30} {pos}/{len} files")
                .expect("the template is well formed");
            let bar = ProgressBar::hidden().with_style(style).with_finish(ProgressFinish::AndClear);
            bar.set_length(count as u64);
            Self { bar, hidden_since: Some(Instant::now()) }
        }

        /// Adds to the files that are done, and draws the bar if it is time.
        pub fn advance(&mut self, done: u64) {
            if done == 0 {
                self.bar.tick()
            } else {
                self.bar.inc(done)
            }
            if self.hidden_since.is_some_and(|start| start.elapsed() >= super::PATIENCE) {
                self.hidden_since = None;
                // This target draws nothing unless standard error is a terminal.
                self.bar.set_draw_target(ProgressDrawTarget::stderr());
            }
        }

        /// Takes the bar off the screen while something is printed.
        pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
            self.bar.suspend(print)
        }
    }
}

#[cfg(not(feature = "progress"))]
mod bar {
    pub(crate) struct Progress;

    impl Progress {
        pub fn new(_count: usize) -> Self {
            Self
        }

        pub fn advance(&mut self, _done: u64) {}

        pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
            print()
        }
    }
}
