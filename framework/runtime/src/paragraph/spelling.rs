//! The text that is written for a token or a comment.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::rescan::Reader;
use super::{KeywordCase, Respelling};
use crate::schema::TerminalId;
use crate::tree::Piece;
use crate::{Node, Span};

pub(super) struct Speller<'t> {
    reader: Reader<'t>,
    case: KeywordCase,
    respelling: Option<Respelling<'t>>,
    recased: FxHashMap<&'t str, Option<Rc<str>>>,
}

impl<'t> Speller<'t> {
    pub fn new(reader: Reader<'t>, case: KeywordCase, respelling: Option<Respelling<'t>>) -> Self {
        Self { reader, case, respelling, recased: FxHashMap::default() }
    }

    /// The text of a token, where that is not the one that was written.
    #[inline]
    pub fn token(
        &mut self,
        token: Node<'t>,
        terminal: TerminalId,
        written: &'t str,
    ) -> Option<Rc<str>> {
        if let Some(text) =
            self.respelling.and_then(|respell| respell(Piece::Token(token), written))
        {
            return Some(text.into());
        }
        let is_right = |byte: u8| match self.case {
            KeywordCase::Keep => true,
            KeywordCase::Lower => byte.is_ascii() && !byte.is_ascii_uppercase(),
            KeywordCase::Upper => byte.is_ascii() && !byte.is_ascii_lowercase(),
            KeywordCase::Capitalized => false,
        };
        if !self.reader.analyzer.schema().is_literal(terminal) || written.bytes().all(is_right) {
            return None;
        }
        let recase = || recase(self.reader, self.case, terminal, written).map(Rc::from);
        self.recased.entry(written).or_insert_with(recase).clone()
    }

    pub fn comment(&self, span: Span, written: &str) -> Option<String> {
        self.respelling?(Piece::Comment(span), written)
    }
}

/// A keyword in another case, if the scanner still takes it for that keyword.
pub(super) fn recase(
    reader: Reader<'_>,
    case: KeywordCase,
    terminal: TerminalId,
    written: &str,
) -> Option<String> {
    let text = match case {
        KeywordCase::Keep => return None,
        KeywordCase::Lower => written.to_lowercase(),
        KeywordCase::Upper => written.to_uppercase(),
        KeywordCase::Capitalized => {
            let (at, initial) = written.char_indices().find(|(_, c)| c.is_alphabetic())?;
            let (head, tail) = written.split_at(at + initial.len_utf8());
            head.to_uppercase() + &tail.to_lowercase()
        }
    };
    let is_same = text != written && reader.scan_alone(&text)? == [(terminal, 0..text.len())];
    if is_same { Some(text) } else { None }
}
