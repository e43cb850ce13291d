use std::io;
use std::ops::Range;

use codespan_reporting::diagnostic as report;
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::termcolor::{Ansi, ColorSpec, WriteColor};
use codespan_reporting::term::{self, Config};

use super::{Diagnostic, Severity};
use crate::source::{ColumnUnit, FileId, Sources, Span};

/// A line of more bytes than this is shown in part. That is three lines of a terminal, which only
/// generated text exceeds.
const LONGEST_LINE: usize = 240;

/// How a diagnostic is written for people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// With the lines of source, in plain text.
    #[default]
    Plain,
    /// With the lines of source, in a terminal's colours.
    Coloured,
    /// On one line that starts with `file:line:column:`.
    OneLine,
}

/// Writes diagnostics about some files.
#[derive(Clone, Copy, Debug)]
pub struct Renderer<'a> {
    sources: &'a Sources,
    style: Style,
    columns: ColumnUnit,
}

impl<'a> Renderer<'a> {
    /// A renderer in plain text, with columns counted in characters.
    pub fn new(sources: &'a Sources) -> Self {
        Self { sources, style: Style::default(), columns: ColumnUnit::default() }
    }

    /// Sets the style.
    pub fn with_style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Sets what a column counts.
    pub fn with_columns(self, columns: ColumnUnit) -> Self {
        Self { columns, ..self }
    }

    /// The text of all these diagnostics, one after the other.
    pub fn render_all<'d>(&self, diagnostics: impl IntoIterator<Item = &'d Diagnostic>) -> String {
        diagnostics.into_iter().map(|diagnostic| self.render(diagnostic)).collect()
    }

    /// The text of one diagnostic, with its final line end.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let mut out = Screen { text: Ansi::new(Vec::new()), style: self.style };
        if self.style != Style::OneLine {
            let excerpt = Excerpt { renderer: self, diagnostic };
            let config = Config::default();
            if term::emit_to_write_style(&mut out, &config, &excerpt, &excerpt.report()).is_ok() {
                return String::from_utf8_lossy(out.text.get_ref()).into_owned();
            }
        }
        let Diagnostic { severity, code, message, span, .. } = diagnostic;
        let source = &self.sources[span.file()];
        let position = source.position_in(self.columns, span.start());
        let message = message.replace(char::is_control, " ");
        format!("{}:{position}: {severity}[{code}]: {message}\n", source.path().display())
    }
}

/// The files as one diagnostic shows them: a very long line is cut to the part that matters.
struct Excerpt<'a> {
    renderer: &'a Renderer<'a>,
    diagnostic: &'a Diagnostic,
}

impl Excerpt<'_> {
    fn report(&self) -> report::Diagnostic<FileId> {
        let diagnostic = self.diagnostic;
        let label = |style, span: Span, message: &str| {
            // A final line end would bring the next line into the excerpt.
            let text = self.renderer.sources[span.file()].text().get(span.start()..span.end());
            let end = span.end() - usize::from(text.is_some_and(|text| text.ends_with('\n')));
            let range = self.clamp(span.file(), span.start())..self.clamp(span.file(), end);
            report::Label::new(style, span.file(), range).with_message(message)
        };
        let suggested = diagnostic.suggestion.as_ref().map(|suggestion| &suggestion.message);
        // The suggestion goes under the span if that place is free, and else among the notes.
        let caption = if diagnostic.caption.is_empty() { suggested } else { None };
        let mut labels = vec![label(
            report::LabelStyle::Primary,
            diagnostic.span,
            caption.unwrap_or(&diagnostic.caption),
        )];
        for other in &diagnostic.labels {
            if self.is_shown(other.span) {
                labels.push(label(report::LabelStyle::Secondary, other.span, &other.message));
            }
        }
        let mut notes = diagnostic.notes.clone();
        if caption.is_none() {
            notes.extend(suggested.cloned());
        }
        let severity = match diagnostic.severity {
            Severity::Warning => report::Severity::Warning,
            Severity::Error => report::Severity::Error,
        };
        report::Diagnostic::new(severity)
            .with_code(&diagnostic.code)
            .with_message(&diagnostic.message)
            .with_labels(labels)
            .with_notes(notes)
    }

    fn is_shown(&self, span: Span) -> bool {
        self.clamp(span.file(), span.start()) == span.start()
    }

    fn clamp(&self, file: FileId, offset: usize) -> usize {
        let shown = self.shown(file, self.renderer.sources[file].position(offset).line - 1);
        offset.clamp(shown.start, shown.end)
    }

    fn shown(&self, file: FileId, line: usize) -> Range<usize> {
        let source = &self.renderer.sources[file];
        let whole = source.line_range(line);
        if whole.len() <= LONGEST_LINE {
            return whole;
        }
        let labelled = self.diagnostic.labels.iter().map(|label| label.span);
        let mut spans = [self.diagnostic.span].into_iter().chain(labelled);
        let focus = spans
            .find(|span| span.file() == file && (whole.start..=whole.end).contains(&span.start()))
            .map_or(whole.start, Span::start);
        let boundary = |at| (at..whole.end).find(|&at| source.text().is_char_boundary(at));
        let start = focus.saturating_sub(LONGEST_LINE / 4).max(whole.start);
        boundary(start).unwrap_or(whole.end)
            ..boundary(start + LONGEST_LINE / 2).unwrap_or(whole.end)
    }
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = FileId;
    type Name = std::path::Display<'a>;
    type Source = &'a str;

    fn name(&'a self, file: FileId) -> Result<Self::Name, files::Error> {
        Ok(self.renderer.sources[file].path().display())
    }

    fn source(&'a self, file: FileId) -> Result<&'a str, files::Error> {
        Ok(self.renderer.sources[file].text())
    }

    fn line_index(&'a self, file: FileId, offset: usize) -> Result<usize, files::Error> {
        Ok(self.renderer.sources[file].position(offset).line - 1)
    }

    fn column_number(&'a self, file: FileId, _: usize, at: usize) -> Result<usize, files::Error> {
        Ok(self.renderer.sources[file].position_in(self.renderer.columns, at).column)
    }

    fn line_range(&'a self, file: FileId, line: usize) -> Result<Range<usize>, files::Error> {
        Ok(self.shown(file, line))
    }
}

/// Keeps the control characters of a source from reaching the terminal.
struct Screen {
    text: Ansi<Vec<u8>>,
    style: Style,
}

impl io::Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let shown = |&byte: &u8| if byte.is_ascii_control() && byte != b'\n' { b' ' } else { byte };
        self.text.get_mut().extend(bytes.iter().map(shown));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl WriteColor for Screen {
    fn supports_color(&self) -> bool {
        self.style == Style::Coloured
    }

    fn set_color(&mut self, colour: &ColorSpec) -> io::Result<()> {
        if self.supports_color() { self.text.set_color(colour) } else { Ok(()) }
    }

    fn reset(&mut self) -> io::Result<()> {
        if self.supports_color() { self.text.reset() } else { Ok(()) }
    }
}
