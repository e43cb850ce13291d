//! Writes a language out again, in Ramure's notation or in Yacc's.

mod names;
mod priorities;
mod ram;
mod yacc;

use ramure::diagnostic::codes;
use ramure::internal::schema::TerminalForm;
use ramure::schema::{Symbol, TerminalId};
use ramure::source::{FileId, Sources};
use ramure::{Diagnostic, Source, Span};
use ramure_grammar::model::Atom;
use ramure_grammar::{Language, warning};
use typed_index_collections::TiVec;

use crate::Notation;
pub use ram::ram;
pub use yacc::yacc;

/// A warning for each kind of thing that the files say and that their language does not hold, such
/// as the code of a Yacc file.
pub fn omissions(sources: &Sources) -> Vec<Diagnostic> {
    let main = &sources[FileId::MAIN];
    match Notation::of(main.path()) {
        Some(Notation::Yacc) => crate::yacc::omissions(main),
        Some(Notation::Ram) => Vec::from_iter(plain_comment(main).map(|span| {
            not_converted(span, "comments are left out", "only those that start with `///` stay")
        })),
        _ => Vec::new(),
    }
}

/// The first line of a `.ram` file that is a comment and no documentation.
fn plain_comment(source: &Source) -> Option<Span> {
    let text = source.text();
    let starts_line =
        |at: usize| text[..at].trim_end_matches([' ', '\t']).ends_with('\n') || at == 0;
    let mut openers = text.match_indices("//").map(|(at, _)| at);
    let at = openers.find(|&at| starts_line(at) && !text[at..].starts_with("///"))?;
    Some(Span::new(FileId::MAIN, at..at + 2))
}

/// Says what has no equivalent, and what to do about it.
fn not_converted(span: Span, message: impl Into<String>, note: &str) -> Diagnostic {
    warning(codes::NOT_CONVERTED, span, message).with_note(note)
}

/// `head`, then the words, on as many indented lines as it takes.
fn wrapped(head: &str, words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    /// The length of the lines of a printed grammar, which is that of the shipped ones.
    const WIDTH: usize = 100;
    let mut text = head.to_owned();
    let mut line_start = 0;
    for (index, word) in words.into_iter().enumerate() {
        if index > 0 && text.len() - line_start + word.as_ref().len() >= WIDTH {
            line_start = text.len() + 1;
            text += "\n   ";
        }
        text += " ";
        text += word.as_ref();
    }
    text + "\n"
}

/// Each line of a comment after `prefix`.
fn commented(prefix: &str, comment: &str) -> String {
    comment.lines().map(|line| format!("{prefix} {line}").trim_end().to_owned() + "\n").collect()
}

/// The sections that hold something, with a blank line between two.
fn sections(sections: impl IntoIterator<Item = String>) -> String {
    sections.into_iter().filter(|section| !section.is_empty()).collect::<Vec<_>>().join("\n")
}

/// Which terminals some rule holds, with or without a predicate.
fn used_terminals(language: &Language) -> TiVec<TerminalId, bool> {
    let mut used: TiVec<TerminalId, _> = vec![false; language.terminals.len()].into();
    for slot in language.rules.iter().flat_map(|rule| &rule.slots) {
        if let Atom::Symbol(Symbol::Terminal(terminal)) = slot.atom {
            used[terminal] = true;
            if let TerminalForm::Guarded { base, .. } = language.terminals[terminal].form {
                used[base] = true;
            }
        }
    }
    used
}
