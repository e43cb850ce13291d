//! How each spelling writes a keyword, and which declarations are meant for it.

use ramure::diagnostic::{closest, codes};
use ramure::internal::scanner::{Marking, SpellingInfo};
use ramure_grammar::error;
use ramure_grammar::model::{Case, Named, Pattern};
use regex_syntax::hir::{Hir, Repetition};

use super::Lowering;
use crate::ram::ast::{Declaration, Spelling};

impl Lowering<'_> {
    /// The declared spellings, once every mention of one has been checked.
    pub(super) fn spellings<'d>(&mut self, declarations: &'d [Declaration]) -> Vec<&'d Spelling> {
        let mut spellings = Vec::<&Spelling>::new();
        let mut mentions = Vec::new();
        for declaration in declarations {
            match declaration {
                Declaration::Spelling(spelling) => {
                    let Named { text, span } = &spelling.name;
                    match spellings.iter().find(|other| other.name.text == *text) {
                        Some(first) => self.diagnostics.push(
                            error(
                                codes::DUPLICATE_NAME,
                                *span,
                                format!("`{text}` is defined twice"),
                            )
                            .with_label(first.name.span, "it is first defined here"),
                        ),
                        None => spellings.push(spelling),
                    }
                }
                Declaration::Lexeme(lexeme) => mentions.extend(&lexeme.spellings),
                Declaration::Trailer(trailer) => mentions.extend(&trailer.spellings),
                _ => {}
            }
        }
        let names = || spellings.iter().flat_map(|spelling| spelling.names());
        for Named { text, span } in mentions {
            if names().all(|name| name != text) {
                let fault =
                    error(codes::UNDEFINED, *span, format!("there is no spelling `{text}`"));
                self.diagnostics.push(match closest(text, names()) {
                    Some(meant) => fault.with_caption(format!("did you mean `{meant}`?")),
                    None => fault.with_note(format!("declare it with `spelling {text:?}`")),
                });
            }
        }
        for Named { text, span } in spellings.iter().flat_map(|spelling| &spelling.without) {
            if !self.literals.contains_key(text) {
                self.diagnostics.push(error(
                    codes::UNDEFINED,
                    *span,
                    format!("no rule has {text:?}"),
                ));
            }
        }
        spellings
    }
}

impl Spelling {
    /// Whether a declaration with this `for` clause applies.
    pub fn is_among(&self, wanted: &[Named]) -> bool {
        wanted.is_empty() || self.names().any(|name| wanted.iter().any(|w| w.text == name))
    }

    pub fn info(&self) -> SpellingInfo {
        SpellingInfo {
            name: self.name.text.clone(),
            families: self.families.iter().map(|family| family.text.clone()).collect(),
            any_case: self.any_case,
            literals: Vec::new(),
        }
    }

    pub fn marking(&self) -> Marking {
        let marks = [&self.word_marks, &self.letter_marks];
        let is_bare = marks.iter().all(|(before, after)| before.is_empty() && after.is_empty());
        if is_bare { Marking::Bare } else { Marking::Marked }
    }

    /// The usual text of a keyword.
    pub fn written(&self, word: &str) -> String {
        let parts: Vec<_> = word.split(' ').map(|part| self.letters(part)).collect();
        format!("{}{}{}", self.word_marks.0, parts.join(" "), self.word_marks.1)
    }

    /// Every text of a keyword. A space in it stands for any blanks, inside the marks or between.
    pub fn pattern(&self, word: &str, case: Case) -> Pattern {
        let case = if self.any_case { Case::Blind } else { case };
        if !word.contains(' ') {
            return Pattern::Literal(self.written(word), case);
        }
        let literal = |text: &str| Pattern::Literal(text.to_owned(), case).to_regex();
        let open = literal(&self.word_marks.0);
        let close = literal(&self.word_marks.1);
        let blank = [" ", "\t", "\n", &self.letters(" ")].map(literal);
        let sub = Box::new(Hir::alternation(blank.into()));
        let blanks = Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub });
        let apart = Hir::concat(vec![close.clone(), blanks.clone(), open.clone()]);
        let gap = Hir::alternation(vec![blanks, apart]);
        let mut parts = vec![open];
        for (index, part) in word.split(' ').enumerate() {
            if index > 0 {
                parts.push(gap.clone());
            }
            parts.push(literal(&self.letters(part)));
        }
        parts.push(close);
        Pattern::Regex(Hir::concat(parts))
    }

    fn letters(&self, word: &str) -> String {
        let word = if self.has_capitals { word.to_uppercase() } else { word.to_owned() };
        let (before, after) = &self.letter_marks;
        word.chars().map(|letter| format!("{before}{letter}{after}")).collect()
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        [&self.name].into_iter().chain(&self.families).map(|name| name.text.as_str())
    }
}
