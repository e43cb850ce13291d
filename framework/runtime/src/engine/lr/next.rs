//! What the parser takes next: the tokens that a line end implies, then each reading of a token.

use smallvec::SmallVec;

use super::split::Outlook;
use super::trial::reduction_limit;
use super::{Action, LrParser, Trial};
use crate::engine::lines::{Due, Gap, Placed};
use crate::engine::session::Session;
use crate::schema::TerminalId;
use crate::source::Span;
use crate::tree::ramification::Entry;

/// The next token, as the parser may read it.
pub(super) struct Next {
    pub token: Entry,
    pub gap: Gap,
    /// Another reading that the parser can take too: a name for a keyword, or a token's pieces.
    pub other: SmallVec<[Entry; 3]>,
}

impl<'a> LrParser<'_, 'a> {
    /// The token `ahead` places after the next one, as it was scanned.
    pub fn peek(&mut self, ahead: usize) -> Entry {
        let (outlook, session) = self.outlook();
        session.peek(ahead, &|terminal| ahead > 0 || outlook.expects(terminal))
    }

    /// Forgets the waiting tokens if the scanner would now read the first one otherwise.
    pub fn read_again(&mut self) -> bool {
        let (outlook, session) = self.outlook();
        session.read_again(&|terminal| outlook.expects(terminal))
    }

    /// The terminals that can come next. Exact once the reductions since the last token are undone.
    #[cfg(feature = "syntax-engines")]
    pub fn expected(&mut self) -> Vec<TerminalId> {
        let (outlook, session) = self.outlook();
        session.schema.terminals.keys().filter(|&terminal| outlook.expects(terminal)).collect()
    }

    /// The terminals that could be written at the end of the text, as its last line stands.
    pub fn expected_at_end(&mut self) -> Vec<TerminalId> {
        let end = self.peek(0);
        let span = self.session.span(end);
        let mut expected = Vec::new();
        loop {
            // No rule takes this terminal, so a line end that is only needed is implied too.
            let unknown = Placed { terminal: TerminalId::UNKNOWN, span };
            let gap = self.gap_before(unknown);
            let state = self.lines;
            let (outlook, session) = self.outlook();
            let takes = |&terminal: &TerminalId| outlook.takes(gap, &[terminal]);
            let Some(lines) = &session.lines else {
                return session.schema.terminals.keys().filter(takes).collect();
            };
            let takes_newline = || outlook.takes(Gap::Implied, &[lines.rules.newline]);
            let store = &session.scanned.store;
            let due = lines.due(store, &state, unknown, |_| false, takes_newline);
            if lines.due(store, &state, unknown, |_| true, takes_newline).is_none() {
                expected.extend(session.schema.terminals.keys().filter(takes));
            }
            match due {
                Some(Due::Token(terminal)) if self.take_implied(terminal, unknown) => {}
                _ => return expected,
            }
        }
    }

    /// Takes the tokens that are implied before the next one, and tells whether it could.
    pub(super) fn take_all_implied(&mut self) -> bool {
        loop {
            let token = self.peek(0);
            let state = self.lines;
            let (outlook, session) = self.outlook();
            let Some(lines) = &session.lines else { return true };
            let store = &session.scanned.store;
            let next = Placed::new(store, token);
            let takes_token = |gap| {
                let expects = |terminal| outlook.expects(terminal);
                // No name counts as declared here, so those readings are tried apart.
                let other = session.readings_of(token, &expects, |_| false).other;
                session.readings(token, &expects).any(|one| outlook.takes(gap, &[one]))
                    || (!other.is_empty() && outlook.takes(gap, &other))
            };
            let takes_newline = || outlook.takes(Gap::Implied, &[lines.rules.newline]);
            match lines.due(store, &state, next, takes_token, takes_newline) {
                None => return true,
                Some(Due::Token(terminal)) if self.take_implied(terminal, next) => {
                    self.read_again();
                }
                Some(_) => return false,
            }
        }
    }

    pub(super) fn next(&mut self) -> Next {
        let scanned = self.peek(0);
        let gap = self.gap_before(Placed::new(&self.session.scanned.store, scanned));
        let (outlook, session) = self.outlook();
        let expects = |terminal| outlook.expects(terminal);
        let readings = session.next_readings(scanned, &expects);
        let token = scanned.with_terminal(readings.first);
        let mut other = SmallVec::new();
        if !readings.other.is_empty() && outlook.takes(gap, &readings.other) {
            other = pieces(session, scanned, &readings.other);
        }
        if let Some(gate) = self.gate_before(token) {
            self.unread(gate);
            return Next { token: gate, gap, other: SmallVec::new() };
        }
        Next { token, gap, other }
    }

    /// Brings the state of the lines past a token. `next` is the written token that an implied one
    /// stands before.
    #[inline]
    pub(super) fn pass_line(&mut self, token: Entry, next: Span) {
        let Some(lines) = &self.session.lines else { return };
        let store = &self.session.scanned.store;
        let token = token.with_terminal(self.session.schema.unguarded(token.terminal()));
        let placed = Placed::new(store, token);
        let before = self.lines.level;
        lines.pass(store, &mut self.lines, placed, next);
        if self.lines.level != before {
            self.levels.push((placed, before));
        }
    }

    fn take_implied(&mut self, terminal: TerminalId, next: Placed) -> bool {
        let span = Placed::implied(terminal, &self.lines, next).span;
        let token = self.session.scanned.store.token(terminal, span);
        let implied = Next { token, gap: Gap::Implied, other: SmallVec::new() };
        let is_taken = self.take(Some(implied)).is_ok();
        if is_taken {
            self.pass_line(token, next.span);
        }
        is_taken
    }

    fn gap_before(&self, token: Placed) -> Gap {
        match &self.session.lines {
            Some(lines) => lines.gap(&self.session.scanned.store, &self.lines, token),
            None => Gap::Any,
        }
    }

    fn gate_before(&mut self, next: Entry) -> Option<Entry> {
        let (outlook, session) = self.outlook();
        session.open_gate(next, &|gate| outlook.takes(Gap::Any, &[gate, next.terminal()]))
    }

    fn outlook(&mut self) -> (Outlook<'_, 'a>, &mut Session<'a>) {
        let Self { tables, session, stack, splits, .. } = self;
        (Outlook { tables, schema: session.schema, frames: stack, splits }, session)
    }

    /// Makes the reductions that do not depend on what the next token is declared as. They may
    /// declare it, or end its scope.
    pub(super) fn reduce_before_name(&mut self) {
        let schema = self.session.schema;
        let token = self.peek(0);
        if !self.session.needs_refining(token) {
            return;
        }
        let trial = Trial::new(self.tables, schema, &self.stack);
        let expects = |terminal| trial.expects(terminal);
        let mut readings: SmallVec<[_; 4]> = self.session.readings(token, &expects).collect();
        if let Some(name) = schema.terminals[token.terminal()].fallback {
            readings.extend(self.session.readings(token.with_terminal(name), &expects));
        }
        readings.extend(schema.terminals[token.terminal()].pieces.first().copied());
        readings.retain(|&mut one| expects(one));
        drop(trial);
        for _ in 0..reduction_limit(schema, self.stack.len()) {
            let mut actions = readings.iter().map(|&one| self.tables.action(self.state(), one));
            match actions.next() {
                Some(action @ Action::Reduce(id)) if actions.all(|other| other == action) => {
                    self.reduce(id);
                }
                _ => return,
            }
        }
    }
}

/// A token as one other terminal, or cut into several. Each piece but the last is as long as its name.
fn pieces(
    session: &mut Session<'_>,
    token: Entry,
    terminals: &[TerminalId],
) -> SmallVec<[Entry; 3]> {
    if let [only] = *terminals {
        return [token.with_terminal(only)].into_iter().collect();
    }
    let span = session.span(token);
    let mut pieces = SmallVec::new();
    let mut start = span.start();
    for (index, &terminal) in terminals.iter().enumerate() {
        let text = session.scanned.store.sources[span.file()].text();
        let mut end = start + session.schema.terminals[terminal].name.len();
        if index + 1 == terminals.len() || end > span.end() || !text.is_char_boundary(end) {
            end = span.end();
        }
        pieces.push(session.scanned.store.token(terminal, Span::new(span.file(), start..end)));
        start = end;
    }
    pieces
}
