//! The streams of a command, what it prints on them, and how it ends.

use std::io::{self, BufWriter, Read, Write};

use anstream::{AutoStream, ColorChoice};
use clap::ValueEnum;
use ramure::Diagnostic;
use ramure::diagnostic::{Renderer, Style};
use ramure::pipeline::Analysis;
use ramure::source::{ColumnUnit, ReadError, Sources};
use serde::Serialize;

/// What a pipe holds on Linux, so one system call can fill or empty it.
pub(crate) const PIPE_BYTES: usize = 64 << 10;

pub(crate) struct Console<'a> {
    pub stdin: &'a mut dyn Read,
    pub stdout: BufWriter<&'a mut dyn Write>,
    pub stderr: &'a mut dyn Write,
    pub stdout_has_colour: bool,
    pub stderr_has_colour: bool,
    status: Status,
}

/// The exit status. Of several, the greatest stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Status {
    Success = 0,
    /// A source or a grammar has errors.
    Errors = 1,
    /// The command is wrong, or a file can't be read.
    Usage = 2,
    /// A program met a run-time error.
    RunTime = 3,
}

/// Why a command stops early.
pub(crate) enum Failure {
    /// It has been reported.
    Reported,
    Usage(String),
    Output(io::Error),
}

/// How diagnostics are printed.
#[derive(Clone, Copy, Default, clap::Args)]
pub(crate) struct Reporting {
    /// How to print diagnostics
    #[arg(long, value_enum, default_value_t)]
    pub format: DiagnosticFormat,
    /// How many errors of a file to show people, and how many warnings; 0 shows all
    #[arg(long, value_name = "N", default_value_t = Reporting::USUAL.max_errors)]
    pub max_errors: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum DiagnosticFormat {
    /// With the lines of source, on standard error
    #[default]
    Human,
    /// One `file:line:column:` line each, on standard error
    Short,
    /// One JSON object a line, on standard output
    Json,
}

/// The form of a command's own output.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(crate) enum OutputFormat {
    /// For people
    #[default]
    Text,
    /// One JSON object a line
    Json,
}

#[derive(Serialize)]
struct DiagnosticRecord<'a> {
    file: &'a str,
    line: usize,
    column: usize,
    severity: String,
    phase: String,
    code: &'a str,
    message: &'a str,
}

impl Reporting {
    pub const USUAL: Self = Self { format: DiagnosticFormat::Human, max_errors: 20 };
    #[cfg(feature = "lsp")]
    pub const BRIEF: Self = Self { format: DiagnosticFormat::Short, ..Self::USUAL };
}

impl<'a> Console<'a> {
    pub fn new(
        stdin: &'a mut dyn Read,
        stdout: &'a mut dyn Write,
        stderr: &'a mut dyn Write,
    ) -> Self {
        let stdout = BufWriter::with_capacity(PIPE_BYTES, stdout);
        Self {
            stdin,
            stdout,
            stderr,
            stdout_has_colour: false,
            stderr_has_colour: false,
            status: Status::Success,
        }
    }

    /// Colours what goes to a terminal, unless `NO_COLOR` is set.
    pub fn with_terminal_colours(self) -> Self {
        Self {
            stdout_has_colour: AutoStream::choice(&io::stdout()) != ColorChoice::Never,
            stderr_has_colour: AutoStream::choice(&io::stderr()) != ColorChoice::Never,
            ..self
        }
    }

    /// Does some work with no input, and gives what it printed on standard error, its failure too.
    pub fn overhear<T>(
        work: impl FnOnce(&mut Console<'_>) -> Result<T, Failure>,
    ) -> (Option<T>, String) {
        let mut stdin = io::empty();
        let mut stdout = io::sink();
        let mut stderr = Vec::new();
        let mut console = Console::new(&mut stdin, &mut stdout, &mut stderr);
        let mut value = None;
        let result = work(&mut console).map(|done| value = Some(done));
        console.finish(result);
        (value, String::from_utf8_lossy(&stderr).into_owned())
    }

    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn has_succeeded(&self) -> bool {
        self.status == Status::Success
    }

    /// People get as many warnings at most as errors, lest the errors drown among them.
    pub fn report_analysis(
        &mut self,
        reporting: Reporting,
        analysis: &Analysis,
    ) -> Result<(), Failure> {
        let tree = &analysis.tree;
        let sources = tree.sources();
        let columns = tree.schema().columns();
        let all = &analysis.diagnostics;
        let limit = reporting.max_errors;
        let hidden = all.iter().filter(|one| !one.is_error()).skip(limit).count();
        if reporting.format != DiagnosticFormat::Human || limit == 0 || hidden == 0 {
            return self.report(reporting, sources, columns, all);
        }
        let mut warnings = 0;
        let shown = all.iter().filter(|one| {
            warnings += usize::from(!one.is_error());
            one.is_error() || warnings <= limit
        });
        self.report(reporting, sources, columns, &shown.cloned().collect::<Vec<_>>())?;
        let noun = if hidden == 1 { "warning" } else { "warnings" };
        self.tell(&format!("and {hidden} more {noun}; `--max-errors 0` on `check` shows all\n"));
        Ok(())
    }

    pub fn json_line(&mut self, record: &impl Serialize) -> Result<(), Failure> {
        serde_json::to_writer(&mut self.stdout, record).map_err(io::Error::from)?;
        Ok(writeln!(self.stdout)?)
    }

    /// Writes on standard error. With that stream closed, there is nobody to tell.
    pub fn tell(&mut self, text: &str) {
        let _ = self.stderr.write_all(text.as_bytes());
    }

    /// Says that one thing could not be done, and lets the command go on.
    pub fn complain(&mut self, message: impl std::fmt::Display) {
        self.raise(Status::Usage);
        self.tell(&format!("error: {message}\n"));
    }

    /// Prints diagnostics, which are in source order, and counts an error among them in the status.
    pub fn report(
        &mut self,
        reporting: Reporting,
        sources: &Sources,
        columns: ColumnUnit,
        diagnostics: &[Diagnostic],
    ) -> Result<(), Failure> {
        let mut errors =
            diagnostics.iter().enumerate().filter(|(_, diagnostic)| diagnostic.is_error());
        let count = errors.clone().count();
        self.raise(if count > 0 { Status::Errors } else { Status::Success });
        let style = match reporting.format {
            DiagnosticFormat::Json => {
                for diagnostic in diagnostics {
                    self.record(sources, columns, diagnostic)?;
                }
                return Ok(());
            }
            DiagnosticFormat::Short => Style::OneLine,
            DiagnosticFormat::Human if self.stderr_has_colour => Style::Coloured,
            DiagnosticFormat::Human => Style::Plain,
        };
        let first_hidden = errors.nth(reporting.max_errors);
        let is_limited = reporting.max_errors > 0 && style != Style::OneLine;
        let first_hidden = if is_limited { first_hidden } else { None };
        let shown = &diagnostics[..first_hidden.map_or(diagnostics.len(), |(index, _)| index)];
        self.tell(
            &Renderer::new(sources).with_style(style).with_columns(columns).render_all(shown),
        );
        if first_hidden.is_some() {
            let more = count - reporting.max_errors;
            let errors = if more == 1 { "error" } else { "errors" };
            self.tell(&format!(
                "and {more} more {errors}; `--max-errors 0` on `parse` or `check` shows all\n"
            ));
        }
        Ok(())
    }

    pub fn show_usage(&mut self, usage: &clap::Error) -> Result<(), Failure> {
        let text = |coloured| {
            if coloured { usage.render().ansi().to_string() } else { usage.render().to_string() }
        };
        if usage.use_stderr() {
            self.raise(Status::Usage);
            self.tell(&text(self.stderr_has_colour));
            return Ok(());
        }
        Ok(self.stdout.write_all(text(self.stdout_has_colour).as_bytes())?)
    }

    pub fn finish(mut self, result: Result<(), Failure>) -> u8 {
        let flushed = self.stdout.flush();
        match result.and(flushed.map_err(Failure::Output)) {
            Ok(()) | Err(Failure::Reported) => {}
            Err(Failure::Usage(message)) => self.complain(message),
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {}
            Err(Failure::Output(error)) => {
                self.complain(format!("cannot write the output: {error}"))
            }
        }
        self.status as u8
    }

    fn record(
        &mut self,
        sources: &Sources,
        columns: ColumnUnit,
        diagnostic: &Diagnostic,
    ) -> Result<(), Failure> {
        let source = &sources[diagnostic.span.file()];
        let position = source.position_in(columns, diagnostic.span.start());
        self.json_line(&DiagnosticRecord {
            file: &source.path().to_string_lossy(),
            line: position.line,
            column: position.column,
            severity: diagnostic.severity.to_string(),
            phase: diagnostic.phase.to_string(),
            code: &diagnostic.code,
            message: &diagnostic.message,
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        Self::Usage(error.to_string())
    }
}
