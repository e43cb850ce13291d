//! A parse that builds no tree, and tells of each step as it becomes final.

use super::lr::LrParser;
use super::session::Session;
use crate::scan::Lookahead;
use crate::schema::NonterminalId;
use crate::schema::data::ProductionId;
use crate::tree::ramification::{Content, Entry};

/// How many entries gather before they are told: 128 KiB, which stays in the cache, and makes the
/// tokens that are taken back at each telling a small share of the work.
const CHUNK: usize = 16_384;
/// How many tokens stay untold, so that repair can still go back over them.
const KEPT_TOKENS: usize = 256;

/// Hears the ramification of a text, each step once and in order, repairs included.
pub(crate) trait Listener {
    /// A token was shifted. The end of the text is not told.
    fn token(&mut self, token: Lookahead<'_>);
    /// The last subtrees, one for each part of the production, became one. Unit productions
    /// (`ProductionRole::Unit`) are not told.
    fn reduce(&mut self, production: ProductionId);
    /// The last `count` subtrees became an error node that stands for `nonterminal`.
    fn error(&mut self, nonterminal: NonterminalId, count: usize);
}

pub(crate) struct Stream<'a> {
    pub listener: &'a mut dyn Listener,
    /// How many entries have been told.
    pub told: usize,
}

impl Session<'_> {
    /// Tells the entries before `end`.
    pub fn tell(&mut self, end: usize) {
        self.report_slips(self.stream.as_ref().map_or(end, |stream| stream.told)..end);
        let Some(Stream { listener, told }) = &mut self.stream else { return };
        for index in std::mem::replace(told, end)..end {
            let entry = self.entries[index];
            match self.codes.content(entry) {
                Content::Token(terminal) => {
                    listener.token(Lookahead::new(
                        &self.scanned.store,
                        entry.with_terminal(self.schema.unguarded(terminal)),
                    ));
                }
                Content::Production(production) => listener.reduce(production),
                Content::Error(nonterminal) => {
                    let inside = self.codes.subtree_start(&self.entries, index)..index;
                    listener.error(nonterminal, self.codes.roots(&self.entries, inside).count());
                }
            }
        }
    }
}

impl LrParser<'_, '_> {
    /// Tells what is final, and keeps only the root of each subtree on the stack.
    pub(crate) fn drain(&mut self) {
        let Some(stream) = &self.session.stream else { return };
        let untold = self.session.entries.len() - stream.told;
        // The tracker of names and an open split know entries by their positions, which must not change.
        // The state of the lines goes back by the tokens of the tree, which must stay.
        let follows_lines =
            self.session.lines.as_ref().is_some_and(|lines| lines.rules.implies_tokens());
        if self.session.tracker.is_some()
            || self.is_split()
            || follows_lines
            || untold < CHUNK.max(self.stack.len())
        {
            return;
        }
        for _ in 0..KEPT_TOKENS {
            if !self.undo_token() {
                break;
            }
        }
        self.session.tell(self.session.entries.len());
        let Session { entries, codes, stream, scanned, dropped, .. } = self.session;
        for depth in 1..self.stack.len() {
            let end = match self.stack.get(depth + 1) {
                Some(above) => above.start as usize,
                None => entries.len(),
            };
            let root = entries[end - 1];
            let start = depth as u32 - 1;
            entries[depth - 1] =
                if codes.is_token(root) { root } else { Entry::node(root.code, start) };
            self.stack[depth].start = start;
        }
        *dropped += entries.len() - (self.stack.len() - 1);
        entries.truncate(self.stack.len() - 1);
        scanned.store.comments.clear();
        scanned.queue.drain(..std::mem::take(&mut scanned.next));
        self.floor = entries.len();
        self.keywords.clear();
        if let Some(stream) = stream {
            stream.told = entries.len();
        }
    }
}
