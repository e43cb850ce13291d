//! Reports the phrases of a forest that have several readings.

use super::{Children, Forest, Twig, TwigId};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::engine::session::Session;
use crate::schema::data::{NonterminalRole, ProductionId, ProductionRole};
use crate::schema::{NonterminalId, Symbol};
use crate::tree::ramification::Entry;

/// A long part of a reading is shown by this many tokens at each end. The reading then fits a line.
const SHOWN: usize = 4;

type Reading = (ProductionId, Children);

impl Forest {
    /// An error for each outermost ambiguous phrase of a tree that is not yet written.
    pub fn ambiguities(&mut self, root: TwigId, session: &Session<'_>) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            let Some(first) = self.reading(id) else { continue };
            let Some(second) = self.second_reading(id) else {
                pending.extend(first.1);
                continue;
            };
            let rivals = match self.0[id].1 {
                Some(other) => Some([id, other]),
                None => self.only_difference(&first.1, &second.1),
            };
            let error = match rivals.and_then(|rivals| self.under_one_symbol(rivals, session)) {
                Some((phrase, readings)) => self.describe(phrase, readings, session),
                None => self.describe(id, [first, second], session),
            };
            errors.push(error);
        }
        errors
    }

    /// The one part in which two readings by one production differ.
    fn only_difference(&self, first: &Children, second: &Children) -> Option<[TwigId; 2]> {
        let is_same = |a: TwigId, b: TwigId| match (self.0[a].0, self.0[b].0) {
            (Twig::Written(a, _), Twig::Written(b, _)) => a == b,
            _ => a == b,
        };
        let mut others = first.iter().zip(second).filter(|&(&a, &b)| !is_same(a, b));
        let (&a, &b) = others.next()?;
        if others.next().is_none() { Some([a, b]) } else { None }
    }

    /// Two trees of one text as readings of the lowest symbol that both stand for. The tables skip
    /// the unit rules that lead there, so they are put back.
    fn under_one_symbol(
        &mut self,
        rivals: [TwigId; 2],
        session: &Session<'_>,
    ) -> Option<(TwigId, [Reading; 2])> {
        let [firsts, seconds] = rivals.map(|tree| self.with_units(tree, session));
        for &(symbol, first) in &firsts {
            if let Some(&(_, second)) = seconds.iter().find(|&&(other, _)| other == symbol) {
                return Some((rivals[0], [self.reading(first)?, self.reading(second)?]));
            }
        }
        None
    }

    /// A tree as each symbol that it can stand for, the lowest first.
    fn with_units(&mut self, tree: TwigId, session: &Session<'_>) -> Vec<(Symbol, TwigId)> {
        let schema = session.schema;
        let own = match self.0[tree].0 {
            Twig::Written(_, end) => {
                Some(session.codes.symbol(schema, session.entries[end as usize - 1]))
            }
            twig => twig.symbol(schema),
        };
        let mut found = Vec::from_iter(own.map(|symbol| (symbol, tree)));
        let mut done = 0;
        while let Some(&(symbol, tree)) = found.get(done) {
            for (id, production) in schema.productions.iter_enumerated() {
                if matches!(production.role, ProductionRole::Unit(_))
                    && production.right[0].symbol == symbol
                {
                    let parts = self.add(Twig::Parts(tree, None));
                    let phrase = self.add(Twig::Phrase(id, Some(parts)));
                    found.push((Symbol::Nonterminal(production.left), phrase));
                }
            }
            done += 1;
        }
        found
    }

    fn reading(&self, id: TwigId) -> Option<Reading> {
        let Twig::Phrase(production, parts) = self.0[id].0 else { return None };
        Some((production, self.children(parts)))
    }

    /// Another rule for the phrase, or another way to share its text among the parts.
    fn second_reading(&self, id: TwigId) -> Option<Reading> {
        let (Twig::Phrase(production, mut parts), other) = self.0[id] else { return None };
        if let Some(other) = other {
            return self.reading(other);
        }
        let mut children = Children::new();
        while self.0[parts?].1.is_none() {
            let [first, rest] = self.below(parts?);
            children.extend(first);
            parts = rest;
        }
        children.extend(self.children(self.0[parts?].1));
        Some((production, children))
    }

    fn describe(&self, id: TwigId, readings: [Reading; 2], session: &Session<'_>) -> Diagnostic {
        let schema = session.schema;
        let tokens = self.tokens(id, session);
        let span = match (tokens.first(), tokens.last()) {
            (Some(&first), Some(&last)) => session.span(first).to(session.span(last)),
            _ => self.place_of_empty(id, session),
        };
        let left = schema.written_name(schema.productions[readings[0].0].left);
        let message = format!("this `{left}` can be read in more than one way");
        let mut error = Diagnostic::error(Phase::Syntax, codes::AMBIGUOUS, span, message);
        let [mut first, mut second] = readings;
        // Where readings are whole trees, they may part only further down.
        while first.0 == second.0
            && self.show(&first, session) == self.show(&second, session)
            && let Some((a, b)) =
                first.1.iter().zip(&second.1).find(|(a, b)| !self.are_equal(**a, **b))
            && let (Some(a), Some(b)) = (self.reading(*a), self.reading(*b))
        {
            first = a;
            second = b;
        }
        for (word, reading) in [("either", first), ("or", second)] {
            error = error.with_note(format!("{word} {}", self.show(&reading, session)));
        }
        error
    }

    fn are_equal(&self, first: TwigId, second: TwigId) -> bool {
        let mut pending = vec![(first, second)];
        while let Some((first, second)) = pending.pop() {
            if first != second
                && let (Some(first), Some(second)) = (self.reading(first), self.reading(second))
            {
                if first.0 != second.0 {
                    return false;
                }
                pending.extend(first.1.into_iter().zip(second.1));
            }
        }
        true
    }

    /// An empty phrase lies before the first token that was put in the forest after it.
    fn place_of_empty(&self, id: TwigId, session: &Session<'_>) -> crate::Span {
        let later = self.0[id..].iter().find_map(|&(twig, _)| match twig {
            Twig::Token(token) => Some(token),
            _ => None,
        });
        session.span(later.unwrap_or_default()).at_start()
    }

    fn show(&self, (production, children): &Reading, session: &Session<'_>) -> String {
        let schema = session.schema;
        let info = &session.schema.productions[*production];
        let is_tail = |id: NonterminalId| schema.nonterminals[id].role == NonterminalRole::Tail;
        let start = if is_tail(info.left) { " …" } else { "" };
        let mut shown = format!("{} ={start}", schema.written_name(info.left));
        let mut pending: Vec<_> = info.right.iter().zip(children.iter().copied()).rev().collect();
        while let Some((part, child)) = pending.pop() {
            // The author wrote the parts of a tail in the rule itself.
            if let Some((tail, inside)) = self.reading(child)
                && is_tail(schema.productions[tail].left)
            {
                pending.extend(schema.productions[tail].right.iter().zip(inside).rev());
                continue;
            }
            let tokens = self.tokens(child, session);
            let mut words: Vec<_> =
                tokens.iter().map(|&token| session.scanned.store.text(token)).collect();
            if words.len() > 2 * SHOWN {
                words.splice(SHOWN..words.len() - SHOWN, ["…"]);
            }
            shown += &match part.symbol {
                Symbol::Terminal(_) => format!(" {}", words.concat()),
                Symbol::Nonterminal(id) => {
                    format!(" {}[{}]", schema.written_name(id), words.join(" "))
                }
            };
        }
        if let ProductionRole::Rule(rule) | ProductionRole::Unit(rule) = info.role
            && let Some(number) = schema.rule_number(rule)
        {
            shown += &format!(", by rule {number}");
        }
        shown
    }

    /// The tokens of a tree, without the middle of those that are written already.
    fn tokens(&self, root: TwigId, session: &Session<'_>) -> Vec<Entry> {
        let mut tokens = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            match self.0[id].0 {
                Twig::Token(token) => tokens.push(token),
                Twig::Written(start, end) => {
                    let entries = session.entries[start as usize..end as usize].iter();
                    let mut written = entries.filter(|&&entry| session.codes.is_token(entry));
                    tokens.extend(written.by_ref().take(SHOWN + 1));
                    let middle = tokens.len();
                    tokens.extend(written.rev().take(SHOWN));
                    tokens[middle..].reverse();
                }
                _ => pending.extend(self.below(id).into_iter().rev().flatten()),
            }
        }
        tokens
    }
}
