//! What every parsing method shares: tokens come in, and the ramification goes out.

use typed_index_collections::TiVec;

use super::stream::Stream;
use super::{ActionContext, Hooks, Lookahead, Parse, Parser};
use crate::diagnostic::{self, Diagnostic};
use crate::memory::large_vec;
use crate::scan::{Loader, Scanned, Scanner, Tokens};
use crate::schema::{
    NonterminalId, PredicateId, ProductionId, ProductionRole, Schema, TerminalForm, TerminalId,
};
use crate::source::{FileId, Span};
use crate::tree::ramification::{Codes, Content, Entry};
use crate::{Analyzer, Source, Tree};

/// An engine gets at most this many tokens at once, so that the room made for it stays in the cache.
const LONGEST_RUN: usize = 1200;

/// Tells whether the parser can take a terminal next.
pub(crate) type Expects<'a> = &'a dyn Fn(TerminalId) -> bool;

pub(crate) struct Session<'a> {
    pub analyzer: &'a Analyzer,
    pub schema: &'a Schema,
    pub codes: Codes,
    pub start: NonterminalId,
    pub scanned: Scanned,
    pub entries: Vec<Entry>,
    pub stream: Option<Stream<'a>>,
    /// How many entries were told to the stream and forgotten.
    pub dropped: usize,
    /// For each terminal, those that a predicate may refine it into. Empty if there is none at all.
    guards: TiVec<TerminalId, Vec<(PredicateId, TerminalId)>>,
    /// The empty literal. Under a predicate it is a *gate*: a question that takes no token.
    gate: Option<TerminalId>,
    scanner: Box<dyn Scanner + 'a>,
    hooks: Option<&'a mut dyn Hooks>,
    loader: Loader<'a>,
}

impl<'a> Session<'a> {
    pub(super) fn new(parser: Parser<'a>, source: Source) -> Self {
        let Parser { analyzer, start, scanner, hooks, loader, wording } = parser;
        let schema = analyzer.schema();
        let mut guards = TiVec::new();
        for (id, info) in schema.terminals.iter_enumerated() {
            if info.fallback.is_some() || schema.unguarded(id) != id {
                guards.resize(schema.terminals.len(), Vec::new());
            }
            if let TerminalForm::Guarded { base, predicate } = info.form {
                guards[base].push((predicate, id));
            }
        }
        Self {
            analyzer,
            schema,
            codes: Codes::new(schema),
            start,
            // Room that is never touched costs nothing, and growing would copy the whole tree.
            entries: large_vec(source.text().len() + 16),
            scanned: Scanned::new(
                source,
                wording.unwrap_or_else(|| analyzer.parts().wording.clone()),
            ),
            stream: None,
            dropped: 0,
            gate: schema.literal("").filter(|_| hooks.is_some() && !guards.is_empty()),
            guards,
            scanner: scanner.unwrap_or_else(|| analyzer.scanner()),
            hooks,
            loader,
        }
    }

    /// The token `ahead` places after the next one, as it was scanned. The end repeats for ever.
    pub fn peek(&mut self, ahead: usize, expects: Expects<'_>) -> Entry {
        while self.scanned.queue.len() <= self.scanned.next + ahead {
            let scanned = &mut self.scanned;
            if scanned.next == scanned.queue.len() {
                scanned.queue.clear();
                scanned.next = 0;
            }
            if scanned.is_finished {
                let end = scanned.store.sources[FileId::MAIN].text().len();
                let token = scanned.store.token(TerminalId::END, Span::new(FileId::MAIN, end..end));
                scanned.queue.push(token);
            } else {
                self.scanner.scan(&mut Tokens { scanned, loader: self.loader, expects });
            }
        }
        self.scanned.queue[self.scanned.next + ahead]
    }

    /// The next token, as the terminal that contextual keywords and predicates make it here.
    pub fn lookahead(&mut self, expects: Expects<'_>) -> Entry {
        let token = self.peek(0, expects);
        self.refined(token, expects)
    }

    /// A token as the terminal that it is for a parser that can take what `expects` says.
    pub fn refined(&self, token: Entry, expects: Expects<'_>) -> Entry {
        if !self.needs_refining(token) {
            return token;
        }
        let mut terminal = token.terminal();
        if let Some(fallback) = self.schema.terminals[terminal].fallback
            && !expects(terminal)
        {
            terminal = fallback;
        }
        let seen = Lookahead::new(&self.scanned.store, token.with_terminal(terminal));
        let holds =
            |predicate| self.hooks.as_ref().is_some_and(|hooks| hooks.predicate(predicate, seen));
        let guarded =
            self.guards[terminal].iter().find(|&&(predicate, id)| expects(id) && holds(predicate));
        token.with_terminal(guarded.map_or(terminal, |&(_, id)| id))
    }

    /// An empty token to shift before `next`, for a gate that leads on to it and whose predicate holds.
    pub fn open_gate(&mut self, next: Entry, leads_on: Expects<'_>) -> Option<Entry> {
        let (gate, hooks) = (self.gate?, self.hooks.as_ref()?);
        let seen = Lookahead::new(
            &self.scanned.store,
            next.with_terminal(self.schema.unguarded(next.terminal())),
        );
        let is_open = |&&(predicate, id): &&_| {
            seen.terminal != gate && leads_on(id) && hooks.predicate(predicate, seen)
        };
        let (&(_, id), place) = (self.guards[gate].iter().find(is_open)?, seen.span.at_start());
        Some(self.scanned.store.token(id, place))
    }

    pub fn has_hooks(&self) -> bool {
        self.hooks.is_some()
    }

    /// Whether [`Self::refined`] may change this token.
    #[inline]
    pub fn needs_refining(&self, token: Entry) -> bool {
        let guards = self.guards.get(token.terminal());
        guards.is_some_and(|guards| {
            !guards.is_empty() || self.schema.terminals[token.terminal()].fallback.is_some()
        })
    }

    /// How many of the waiting tokens can be parsed just as they were scanned.
    #[inline]
    pub fn plain_run(&self) -> usize {
        let waiting = &self.scanned.queue[self.scanned.next..];
        let mut waiting = &waiting[..waiting.len().min(LONGEST_RUN)];
        while let [before @ .., last] = waiting
            && last.terminal() == TerminalId::END
        {
            waiting = before;
        }
        if self.gate.is_some() {
            return 0;
        }
        if self.guards.is_empty() {
            return waiting.len();
        }
        waiting.iter().take_while(|&&token| !self.needs_refining(token)).count()
    }

    /// Moves the next token into the tree, as `token`.
    pub fn shift(&mut self, token: Entry) {
        self.scanned.next += 1;
        self.entries.push(token);
    }

    /// Leaves the next token out of the tree.
    pub fn skip(&mut self) {
        let token = self.peek(0, &|_| true);
        self.scanned.next += 1;
        self.scanned.store.skipped.push(token);
    }

    /// Makes a production's node of the entries from `start` on, and runs its action.
    pub fn reduce(&mut self, production: ProductionId, start: usize) {
        let info = &self.schema.productions[production];
        if matches!(info.role, ProductionRole::Rule(_) | ProductionRole::Helper) {
            self.close(Content::Production(production), start);
        }
        if let (Some(action), Some(hooks)) = (info.action, &mut self.hooks) {
            let (schema, entries, scanned) = (self.schema, &self.entries[..], &mut self.scanned);
            hooks.action(action, &mut ActionContext { schema, entries, start, scanned });
        }
    }

    /// Makes a node of the entries from `start` on.
    pub fn close(&mut self, content: Content, start: usize) {
        self.entries.push(Entry::node(self.codes.code(content), start as u32));
    }

    /// Gives up: the root is an error node that holds the finished subtrees, and the rest is skipped.
    pub fn abandon(&mut self) {
        while self.peek(0, &|_| true).terminal() != TerminalId::END {
            self.skip();
        }
        self.close(Content::Error(self.start), 0);
        let end = self.peek(0, &|_| true);
        self.shift(end);
    }

    pub fn span(&self, token: Entry) -> Span {
        self.scanned.store.span(token)
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.scanned.diagnostics.push(diagnostic);
    }

    pub(super) fn finish(self) -> Parse {
        let Scanned { store, mut diagnostics, .. } = self.scanned;
        diagnostic::sort(&mut diagnostics);
        Parse {
            tree: Tree::new(self.analyzer.clone(), self.start, self.entries, store),
            diagnostics,
        }
    }
}
