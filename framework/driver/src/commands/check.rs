use std::path::PathBuf;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use crate::console::Reporting;
use crate::language::LanguageOptions;
use crate::{Console, Driver, Failure, many};

/// Parse files and run the language's passes, and report every fault
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ramure check --timings src")]
pub(crate) struct Command {
    /// Files and folders, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Show on standard error how long the parse and each pass took, all files together
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    language: LanguageOptions,
    #[command(flatten)]
    reporting: Reporting,
}

/// The time spent in each pass, in the order in which they first ran.
#[derive(Default)]
struct Timings(Vec<(&'static str, Duration)>);

impl Command {
    pub fn run(self, driver: &Driver, console: &mut Console<'_>) -> Result<(), Failure> {
        let mut chooser = self.language.chooser(driver, self.reporting, console)?;
        let files = many::files(&self.paths, &mut chooser, console)?;
        let timings = Mutex::new(Timings::default());
        let lock = || timings.lock().expect("adding times can't panic");
        many::for_each(&files, &mut chooser, console, |source, chosen, console| {
            let start = Instant::now();
            let parse = chosen.parse(source);
            lock().add("parse", start.elapsed());
            let analysis = chosen.pipeline().run(parse);
            for timing in analysis.timings() {
                lock().add(timing.pass, timing.duration);
            }
            console.report_analysis(self.reporting, &analysis)
        })?;
        if self.timings {
            console.tell(&lock().table());
        }
        Ok(())
    }
}

impl Timings {
    fn add(&mut self, pass: &'static str, duration: Duration) {
        match self.0.iter_mut().find(|(name, _)| *name == pass) {
            Some((_, total)) => *total += duration,
            None => self.0.push((pass, duration)),
        }
    }

    fn table(&self) -> String {
        let total: Duration = self.0.iter().map(|&(_, duration)| duration).sum();
        let rows = || self.0.iter().copied().chain([("total", total)]);
        let width = rows().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        let row = |(name, duration): (&str, Duration)| {
            let share = 100.0 * duration.div_duration_f64(total.max(Duration::from_nanos(1)));
            format!("{name:width$}  {:9.2} ms  {share:3.0}%\n", duration.as_secs_f64() * 1e3)
        };
        rows().map(row).collect()
    }
}
