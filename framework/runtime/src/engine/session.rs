//! What every parsing method shares: tokens come in, and the ramification goes out.

use smallvec::{SmallVec, smallvec};
use typed_index_collections::TiVec;

use super::hooks::{ActionContext, Hooks};
use super::lines::{LineRules, Lines};
use super::stream::Stream;
use crate::Source;
use crate::declared::Tracker;
use crate::declared::rules::NameRules;
use crate::diagnostic::{Diagnostic, Wording};
use crate::memory::large_vec;
use crate::scan::{Lexicon, Loader, Lookahead, Scanned, Scanner, Tokens};
use crate::schema::data::{Guard, ProductionId, ProductionRole, TerminalForm, TestedKindId};
use crate::schema::{NonterminalId, PredicateId, Schema, TerminalId};
use crate::source::{FileId, Span};
use crate::tree::Origin;
use crate::tree::ramification::{Codes, Content, Entry};

/// Tells whether the parser can take a terminal next.
pub(crate) type Expects<'a> = &'a dyn Fn(TerminalId) -> bool;

/// The ways to read one token.
pub(crate) struct Readings {
    pub first: TerminalId,
    /// Another way, if there is one: a name for a contextual keyword, or the pieces of a token.
    pub other: SmallVec<[TerminalId; 3]>,
}

impl From<TerminalId> for Readings {
    #[inline]
    fn from(first: TerminalId) -> Self {
        Self { first, other: SmallVec::new() }
    }
}

/// What a session works with.
pub(crate) struct Setup<'a> {
    pub schema: &'a Schema,
    pub names: &'a NameRules,
    pub lines: Option<&'a LineRules>,
    pub lexicon: &'a dyn Lexicon,
    pub start: NonterminalId,
    pub scanner: Box<dyn Scanner + 'a>,
    pub hooks: Option<&'a mut dyn Hooks>,
    pub loader: Loader<'a>,
    pub wording: Wording,
}

/// One parse of one text.
pub(crate) struct Session<'a> {
    pub lexicon: &'a dyn Lexicon,
    pub schema: &'a Schema,
    pub codes: Codes,
    pub start: NonterminalId,
    pub scanned: Scanned,
    pub entries: Vec<Entry>,
    pub stream: Option<Stream<'a>>,
    /// How many entries were told to the stream and forgotten.
    pub dropped: usize,
    /// The names declared so far, if the grammar asks about them.
    pub tracker: Option<Box<Tracker<'a>>>,
    /// Nothing if the grammar asks nothing about white space.
    pub lines: Option<Lines<'a>>,
    /// How many entries there were when the last action ran.
    pub last_action: usize,
    /// For each terminal, those that a guard may refine it into. Empty if there is none at all.
    guards: TiVec<TerminalId, Vec<(Guard, TerminalId)>>,
    /// The empty literal. Under a predicate it is a *gate*: a question that takes no token.
    gate: Option<TerminalId>,
    scanner: Box<dyn Scanner + 'a>,
    hooks: Option<&'a mut dyn Hooks>,
    loader: Loader<'a>,
}

impl<'a> Session<'a> {
    pub fn new(setup: Setup<'a>, source: Source) -> Self {
        let Setup { schema, names, lines, lexicon, start, scanner, hooks, loader, wording } = setup;
        let mut guards = TiVec::new();
        for (id, info) in schema.terminals.iter_enumerated() {
            if info.has_other_reading() || schema.unguarded(id) != id {
                guards.resize(schema.terminals.len(), Vec::new());
            }
            if let TerminalForm::Guarded { base, guard } = info.form {
                guards[base].push((guard, id));
            }
        }
        let has_gates = hooks.is_some() && !guards.is_empty();
        Self {
            lexicon,
            schema,
            codes: Codes::new(schema),
            start,
            // Room that is never touched costs nothing, and growing would copy the whole tree.
            entries: large_vec(source.text().len()),
            scanned: Scanned::new(source, wording),
            stream: None,
            dropped: 0,
            tracker: Tracker::new(names, schema),
            lines: lines.map(Lines::new),
            last_action: 0,
            gate: if has_gates { schema.literal("") } else { None },
            guards,
            scanner,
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

    /// Forgets the waiting tokens if the scanner would now read the first one otherwise.
    pub fn read_again(&mut self, expects: Expects<'_>) -> bool {
        let token = self.peek(0, expects);
        let Lookahead { terminal, origin, .. } = Lookahead::new(&self.scanned.store, token);
        let tokens = Tokens { scanned: &mut self.scanned, loader: self.loader, expects };
        let goes_back = terminal != TerminalId::END
            && origin == Origin::Written
            && self.scanner.read_again(Lookahead::new(&tokens.scanned.store, token), &tokens);
        if goes_back {
            self.scanned.queue.truncate(self.scanned.next);
            self.scanned.is_finished = false;
        }
        goes_back
    }

    /// The next token, as the terminal that contextual keywords and guards make it here.
    #[cfg(any(feature = "top-down", feature = "precedence"))]
    pub fn lookahead(&mut self, expects: Expects<'_>) -> Entry {
        let token = self.peek(0, expects);
        token.with_terminal(self.next_readings(token, expects).first)
    }

    /// The ways to read the next token, by the names declared so far.
    pub fn next_readings(&mut self, token: Entry, expects: Expects<'_>) -> Readings {
        if !self.needs_refining(token) {
            return token.terminal().into();
        }
        self.track_names();
        let is_declared = |kind| {
            let text = self.scanned.store.text(token);
            self.tracker.as_ref().is_some_and(|tracker| tracker.is_declared(text, kind))
        };
        self.readings_of(token, expects, is_declared)
    }

    /// The ways to read a token, for a parser that can take what `expects` says.
    #[inline]
    pub fn readings_of(
        &self,
        token: Entry,
        expects: Expects<'_>,
        is_declared: impl Fn(TestedKindId) -> bool,
    ) -> Readings {
        if !self.needs_refining(token) {
            return token.terminal().into();
        }
        let first = self.refined(token, expects, &is_declared).terminal();
        let info = &self.schema.terminals[self.schema.unguarded(first)];
        let other = match info.fallback {
            Some(name) => {
                smallvec![self.refined(token.with_terminal(name), expects, is_declared).terminal()]
            }
            None => SmallVec::from_slice(&info.pieces),
        };
        Readings { first, other }
    }

    /// A token as the terminal that it is for a parser that can take what `expects` says.
    pub fn refined(
        &self,
        token: Entry,
        expects: Expects<'_>,
        is_declared: impl Fn(TestedKindId) -> bool,
    ) -> Entry {
        if !self.needs_refining(token) {
            return token;
        }
        let terminal = self.plain(token, expects);
        let seen = Lookahead::new(&self.scanned.store, token.with_terminal(terminal));
        for &(guard, guarded) in &self.guards[terminal] {
            let holds = match guard {
                Guard::Predicate(predicate) => expects(guarded) && self.predicate(predicate, seen),
                Guard::Declared(kind) => is_declared(kind) && expects(guarded),
            };
            if holds {
                return token.with_terminal(guarded);
            }
        }
        token.with_terminal(terminal)
    }

    /// The terminals that a token may be refined into, the one with no guard first.
    pub fn readings(
        &self,
        token: Entry,
        expects: Expects<'_>,
    ) -> impl Iterator<Item = TerminalId> + Clone + use<'_, 'a> {
        let terminal = self.plain(token, expects);
        let guarded = self.guards.get(terminal).into_iter().flatten();
        std::iter::once(terminal).chain(guarded.map(|&(_, id)| id))
    }

    /// Brings the tracker up to the end of the ramification.
    pub fn track_names(&mut self) {
        if let Some(tracker) = &mut self.tracker {
            tracker.catch_up(&self.entries, &self.scanned.store);
        }
    }

    /// Takes the last entry out of the ramification.
    pub fn undo_entry(&mut self) {
        self.entries.pop();
        if let Some(tracker) = &mut self.tracker {
            tracker.go_back(self.entries.len());
        }
    }

    /// The terminal of a token, or its fallback if it is a contextual keyword that has no use here.
    fn plain(&self, token: Entry, expects: Expects<'_>) -> TerminalId {
        match self.schema.terminals[token.terminal()].fallback {
            Some(fallback) if !expects(token.terminal()) => fallback,
            _ => token.terminal(),
        }
    }

    fn predicate(&self, predicate: PredicateId, token: Lookahead<'_>) -> bool {
        self.hooks.as_ref().is_some_and(|hooks| hooks.predicate(predicate, token))
    }

    /// An empty token to shift before `next`, for a gate that leads on to it and whose predicate holds.
    pub fn open_gate(&mut self, next: Entry, leads_on: Expects<'_>) -> Option<Entry> {
        let gate = self.gate?;
        let seen = Lookahead::new(
            &self.scanned.store,
            next.with_terminal(self.schema.unguarded(next.terminal())),
        );
        let is_open = |&&(guard, id): &&_| {
            seen.terminal != gate
                && leads_on(id)
                && matches!(guard, Guard::Predicate(predicate) if self.predicate(predicate, seen))
        };
        let &(_, id) = self.guards[gate].iter().find(is_open)?;
        let place = seen.span.at_start();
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
            !guards.is_empty() || self.schema.terminals[token.terminal()].has_other_reading()
        })
    }

    /// How many of the waiting tokens, up to `most`, can be parsed just as they were scanned.
    #[inline]
    pub fn plain_run(&self, most: usize) -> usize {
        let waiting = &self.scanned.queue[self.scanned.next..];
        let mut waiting = &waiting[..waiting.len().min(most)];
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
        debug_assert!(self.scanned.next < self.scanned.queue.len(), "a token is waiting");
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
            let schema = self.schema;
            let entries = &self.entries[..];
            let scanned = &mut self.scanned;
            hooks.action(action, &mut ActionContext { schema, entries, start, scanned });
            self.last_action = self.entries.len();
        }
    }

    /// Makes a node of the entries from `start` on.
    pub fn close(&mut self, content: Content, start: usize) {
        debug_assert!(start <= self.entries.len(), "a subtree ends with its root");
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
}
