//! The numbered listing of a source, with its diagnostics.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::Diagnostic;
use crate::pipeline::Analysis;
use crate::source::{FileId, Source};

/// A fault further into its line than this many bytes gets a column in place of a pointer. Pointers
/// into one very long line would make the listing quadratic.
const FARTHEST_POINTER: usize = 240;

/// A line of a file, and the diagnostics that start on it.
pub(super) struct Line<'a> {
    pub number: usize,
    pub start: usize,
    /// Without its line end.
    pub text: &'a str,
    pub diagnostics: &'a [Diagnostic],
}

pub(super) fn write(analysis: &Analysis, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    for (file, source) in analysis.tree.sources().iter() {
        if file != FileId::MAIN {
            writeln!(f, "\n{}", source.path().display())?;
        }
        let width = source.position(source.text().len()).line.to_string().len().max(4);
        for line in lines(analysis, file) {
            let gap = if line.text.is_empty() { "" } else { " " };
            writeln!(f, "{:width$} |{gap}{}", line.number, line.text)?;
            for diagnostic in line.diagnostics {
                let pointer = pointer(source, &line, diagnostic);
                writeln!(f, "{:width$} | {pointer} {}", "", summary(analysis, diagnostic))?;
            }
        }
    }
    let errors = analysis.diagnostics.iter().filter(|one| one.is_error()).count();
    let count = |count, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let warnings = analysis.diagnostics.len() - errors;
    writeln!(f, "\n{}, {}", count(errors, "error"), count(warnings, "warning"))
}

/// The lines of a file. The last one also takes the diagnostics of the file's end.
pub(super) fn lines(analysis: &Analysis, file: FileId) -> impl Iterator<Item = Line<'_>> {
    let text = analysis.tree.sources()[file].text();
    let all = &analysis.diagnostics[..];
    let mut rest = &all[all.partition_point(|one| one.span.file() < file)
        ..all.partition_point(|one| one.span.file() <= file)];
    let body = text.strip_suffix('\n').unwrap_or(text);
    let mut next = 0;
    body.split('\n').zip(1..).map(move |(text, number)| {
        let start = next;
        next += text.len() + 1;
        let own = rest.partition_point(|one| one.span.start() < next || next > body.len());
        let diagnostics;
        (diagnostics, rest) = rest.split_at(own);
        Line { number, start, text, diagnostics }
    })
}

/// A diagnostic on one line, with its other places.
pub(super) fn summary(analysis: &Analysis, diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, message, caption, .. } = diagnostic;
    let labels = diagnostic.labels.iter().map(|label| {
        let line = analysis.tree.sources()[label.span.file()].position(label.span.start()).line;
        format!("; line {line}: {}", label.message)
    });
    let caption = if caption.is_empty() { String::new() } else { format!(" ({caption})") };
    format!("{severity}[{code}]: {message}{caption}{}", labels.collect::<String>())
}

fn pointer(source: &Source, line: &Line<'_>, diagnostic: &Diagnostic) -> String {
    let within = |offset: usize| (offset - line.start).min(line.text.len());
    let start = within(diagnostic.span.start());
    let end = within(diagnostic.span.end());
    if start > FARTHEST_POINTER {
        return format!("column {}:", source.position(diagnostic.span.start()).column);
    }
    // Tabs are copied, so that the pointer lines up whatever their width.
    let blank = |character: char| match character {
        '\t' => "\t".into(),
        _ => " ".repeat(character.width().unwrap_or(0)),
    };
    let before: String = line.text.get(..start).unwrap_or("").chars().map(blank).collect();
    let under = line.text.get(start..end).filter(|under| under.len() <= FARTHEST_POINTER);
    before + &"^".repeat(under.map_or(1, |under| under.width().max(1)))
}
