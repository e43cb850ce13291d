//! A scanner that the parser directs: it reads one token at a time, among those that can come next.

use serde::{Deserialize, Serialize};
use typed_index_collections::TiVec;

use super::native::{Automaton, DeadEnds, State};
use super::{Scanner, Tokens};
use crate::scan::Lookahead;
use crate::schema::{NonterminalId, Skipped, Skipping, TerminalId};
use crate::source::{FileId, Span};

#[derive(Debug, Serialize, Deserialize)]
pub struct DirectedTables {
    pub automaton: Automaton,
    pub vocabularies: Vec<Vocabulary>,
    /// What may follow each terminal. It stands in for the parser when repair reads ahead.
    pub followers: TiVec<TerminalId, Vec<TerminalId>>,
}

/// How the texts of some start symbols are read.
#[derive(Debug, Serialize, Deserialize)]
pub struct Vocabulary {
    pub starts: Vec<NonterminalId>,
    /// Each terminal, and where the automaton starts for it. At equal length the earlier wins.
    pub tokens: Vec<(TerminalId, State)>,
    /// In the order of their characters.
    pub skipped: Vec<Skipped>,
}

impl DirectedTables {
    pub fn vocabulary(&self, start: NonterminalId) -> &Vocabulary {
        let own = self.vocabularies.iter().find(|vocabulary| vocabulary.starts.contains(&start));
        own.expect("each start symbol has a vocabulary")
    }
}

impl Vocabulary {
    pub fn skipped(&self, character: char) -> Option<&Skipped> {
        let found = self.skipped.binary_search_by_key(&character, |skipped| skipped.character);
        found.ok().map(|index| &self.skipped[index])
    }
}

pub(crate) struct DirectedScanner<'a> {
    tables: &'a DirectedTables,
    vocabulary: &'a Vocabulary,
    text: Option<Squeezed>,
    /// The next byte of the squeezed text.
    at: usize,
    previous: TerminalId,
    dead_ends: DeadEnds,
}

/// A text without the characters that are skipped anywhere.
struct Squeezed {
    text: String,
    /// For each run of those, where it would stand in `text`, and how many bytes are gone so far.
    gaps: Vec<(usize, usize)>,
}

impl<'a> DirectedScanner<'a> {
    pub fn new(tables: &'a DirectedTables, start: NonterminalId) -> Self {
        Self {
            tables,
            vocabulary: tables.vocabulary(start),
            text: None,
            at: 0,
            previous: TerminalId::END,
            dead_ends: DeadEnds::default(),
        }
    }

    /// The longest of the wanted terminals that start at `from`, and where it ends.
    fn longest(
        &mut self,
        from: usize,
        is_wanted: impl Fn(TerminalId) -> bool,
    ) -> Option<(TerminalId, usize)> {
        let automaton = &self.tables.automaton;
        let bytes = self.text.as_ref()?.text.as_bytes();
        let first = *bytes.get(from)?;
        let mut best = None;
        for &(terminal, start) in &self.vocabulary.tokens {
            if automaton.step(start, first) != State::DEAD
                && is_wanted(terminal)
                && let Some((_, end)) = automaton.longest(start, bytes, from, &mut self.dead_ends)
                && best.is_none_or(|(_, longest)| end > longest)
            {
                best = Some((terminal, end));
            }
        }
        best
    }
}

impl Scanner for DirectedScanner<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        let vocabulary = self.vocabulary;
        let squeeze = || Squeezed::new(tokens.source().text(), vocabulary);
        let text = &self.text.get_or_insert_with(squeeze).text;
        let rest = text[self.at..].trim_start_matches(|it| vocabulary.skipped(it).is_some());
        let Some(next) = rest.chars().next() else { return tokens.finish() };
        let from = text.len() - rest.len();

        let followers = &self.tables.followers[self.previous];
        let fitting = if tokens.is_reading_ahead() {
            self.longest(from, |terminal| followers.binary_search(&terminal).is_ok())
        } else {
            self.longest(from, |terminal| tokens.expects(terminal))
        };
        let (terminal, end) = (fitting.or_else(|| self.longest(from, |_| true)))
            .unwrap_or((TerminalId::UNKNOWN, from + next.len_utf8()));
        if let Some(text) = &self.text {
            let span = Span::new(FileId::MAIN, text.to_source(from)..text.to_source(end - 1) + 1);
            tokens.push_kept(terminal, span, &text.text[from..end]);
        }
        self.at = end;
        self.previous = terminal;
    }

    fn read_again(&mut self, token: Lookahead<'_>, tokens: &Tokens<'_>) -> bool {
        let Some(text) = &self.text else { return false };
        let from = text.to_squeezed(token.span.start());
        let found = self.longest(from, |terminal| tokens.expects(terminal));
        let is_other = found.is_some_and(|(terminal, _)| terminal != token.terminal);
        if is_other {
            self.at = from;
        }
        is_other
    }
}

impl Squeezed {
    fn new(source: &str, vocabulary: &Vocabulary) -> Self {
        let mut text = String::with_capacity(source.len());
        let mut gaps = Vec::new();
        for (offset, character) in source.char_indices() {
            if vocabulary.skipped(character).is_some_and(|it| it.place == Skipping::Anywhere) {
                gaps.pop_if(|&mut (place, _)| place == text.len());
                gaps.push((text.len(), offset + character.len_utf8() - text.len()));
            } else {
                text.push(character);
            }
        }
        Self { text, gaps }
    }

    fn to_source(&self, at: usize) -> usize {
        at + self.gone(self.gaps.partition_point(|&(place, _)| place <= at))
    }

    fn to_squeezed(&self, offset: usize) -> usize {
        offset - self.gone(self.gaps.partition_point(|&(place, gone)| place + gone <= offset))
    }

    /// How many bytes the first `count` gaps take.
    fn gone(&self, count: usize) -> usize {
        self.gaps[..count].last().map_or(0, |&(_, gone)| gone)
    }
}
