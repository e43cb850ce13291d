//! The words of BNF, which PRIO shares.

use ramure::Span;
use ramure::source::FileId;

use super::{Fallible, fault, strings};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Word {
    /// Without its angle brackets.
    Nonterminal(String),
    Literal(String),
    /// With its `%`.
    Generic(String),
    Action(u32),
    Predicate(u32),
    /// What lies between two tildes, which only PARADIS reads.
    Directive,
    Semicolon,
}

#[derive(Clone, Debug)]
pub(super) struct Item {
    pub word: Word,
    pub span: Span,
}

#[derive(Clone)]
pub(super) struct Words<'a> {
    pub file: FileId,
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Words<'a> {
    pub fn new(file: FileId, text: &'a str) -> Self {
        Self { file, text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn span_from(&self, start: usize) -> Span {
        Span::new(self.file, start..self.at)
    }

    /// Passes white space and comment lines.
    pub fn skip_blanks(&mut self) {
        loop {
            self.take_while(is_blank);
            if !(self.is_in_first_column() && self.rest().starts_with('*')) {
                return;
            }
            self.take_while(|c| c != '\n');
        }
    }

    pub fn is_at_rule(&self) -> bool {
        self.is_in_first_column() && self.rest().starts_with('<')
    }

    /// Passes all that lies before the next rule.
    pub fn skip_to_rule(&mut self) {
        if !self.is_at_rule() {
            self.at = self.rest().find("\n<").map_or(self.text.len(), |found| self.at + found + 1);
        }
    }

    pub fn take_while(&mut self, takes: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !takes(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn eat(&mut self, character: char) -> bool {
        let found = self.rest().starts_with(character);
        self.at += usize::from(found) * character.len_utf8();
        found
    }

    /// The next word, or nothing at the end of the file.
    pub fn word(&mut self) -> Fallible<Option<Item>> {
        self.skip_blanks();
        let start = self.at;
        let Some(first) = self.rest().chars().next() else { return Ok(None) };
        let mark = Span::new(self.file, start..start + first.len_utf8());
        let quoted = format!("write `\"{first}\"` for the terminal");
        self.at += first.len_utf8();
        let word = match first {
            ';' => Word::Semicolon,
            '<' => {
                let name = self.take_while(|c| c != '>' && c != '\n');
                if !self.eat('>') {
                    return fault(mark, format!("this `<` has no `>` on its line: {quoted}"));
                }
                Word::Nonterminal(name.to_owned())
            }
            '~' => {
                let is_in_rule = !self.take_while(|c| c != '~').contains("\n<");
                if !(is_in_rule && self.eat('~')) {
                    return fault(mark, format!("this `~` is not closed in its rule: {quoted}"));
                }
                Word::Directive
            }
            '@' | '&' => match self.take_while(|c| c.is_ascii_digit()).parse() {
                Ok(number) if first == '@' => Word::Action(number),
                Ok(number) => Word::Predicate(number),
                Err(_) => return fault(mark, format!("expected a number after this: {quoted}")),
            },
            '"' => {
                let (elements, end) = strings::read(self.file, self.text, start)?;
                self.at = end;
                if elements.is_empty() {
                    return fault(self.span_from(start), "a terminal can't be empty");
                }
                Word::Literal(strings::to_text(&elements))
            }
            '#' => match self.take_while(|c| !is_blank(c)) {
                "" => return fault(mark, format!("expected a terminal after this: {quoted}")),
                text => Word::Literal(text.to_owned()),
            },
            _ => {
                self.take_while(|c| !is_blank(c));
                let text = &self.text[start..self.at];
                match text.strip_prefix('%') {
                    Some(name) if is_identifier(name) => Word::Generic(text.to_owned()),
                    _ => Word::Literal(text.to_owned()),
                }
            }
        };
        Ok(Some(Item { word, span: self.span_from(start) }))
    }

    pub fn is_in_first_column(&self) -> bool {
        self.at == 0 || self.text.as_bytes()[self.at - 1] == b'\n'
    }
}

pub(super) fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(is_in_identifier)
}

pub(super) fn is_in_identifier(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn is_blank(character: char) -> bool {
    character <= ' '
}
