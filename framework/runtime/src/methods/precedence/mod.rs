//! Colmerauer's automaton with two stacks ("Précédence, analyse syntaxique et langages de
//! programmation", 1967), which runs all four methods of precedence.
//!
//! The relation between the top of the left stack and the next operator tells whether a phrase
//! opens, goes on or ends. The symbol of a finished phrase goes back in front of the text, so
//! phrases may end out of order, and the tree is written at the end.
//!
//! After an error the parser forgets the left stack, and drops any phrase that may have begun
//! before it. So it corrects nothing, and each later error is a true one.

mod search;
mod tables;
mod trace;

pub(crate) use search::search;
pub use tables::{PrecedenceTables, Relations};
pub use trace::{Move, TracedMove};

use crate::engine::forest::{Forest, Twig, TwigId};
use crate::engine::session::Session;
use crate::repair::native::report::unexpected;
use crate::schema::data::ProductionId;
use crate::schema::{Symbol, TerminalId};
use crate::tree::ramification::Entry;

const END: Symbol = Symbol::Terminal(TerminalId::END);

/// How many symbols of a handle a message shows: about a line.
const MOST_SHOWN: usize = 12;

type Observer<'o> = &'o mut dyn FnMut(TracedMove);

#[derive(Clone, Copy)]
struct Stacked {
    symbol: Symbol,
    tree: TwigId,
    first: Entry,
}

struct PrecedenceParser<'s, 'a, 'o> {
    tables: &'a PrecedenceTables,
    session: &'s mut Session<'a>,
    observer: Option<Observer<'o>>,
    forest: Forest,
    left: Vec<Stacked>,
    /// Where each unfinished phrase starts in `left`.
    openings: Vec<usize>,
    /// The finished phrases that stand before `token`, the first one last.
    right: Vec<Stacked>,
    token: Entry,
    /// How many tokens lie before `token`.
    position: usize,
    /// Set by the first error. If the last one skipped a token, this is the position after it.
    resumed: Option<usize>,
}

pub(crate) fn parse<'a>(
    tables: &'a PrecedenceTables,
    session: &mut Session<'a>,
    observer: Option<Observer<'_>>,
) {
    let position = 0;
    let resumed = None;
    let mut parser = PrecedenceParser {
        tables,
        session,
        observer,
        forest: Forest::default(),
        left: Vec::new(),
        openings: Vec::new(),
        right: Vec::new(),
        token: Entry::default(),
        position,
        resumed,
    };
    parser.read();
    parser.run();
}

impl PrecedenceParser<'_, '_, '_> {
    fn run(mut self) {
        loop {
            let is_at_end = self.token.terminal() == TerminalId::END;
            if is_at_end && self.left.is_empty() {
                let start = Symbol::Nonterminal(self.session.start);
                match self.right[..] {
                    _ if self.resumed.is_some() => {
                        self.forget();
                        return self.session.abandon();
                    }
                    [whole] if self.tables.stands_for(whole.symbol, start) => {
                        self.observe(Move::Accept);
                        let root = self.lift(whole, start);
                        self.forest.write(root, self.session);
                        return self.session.shift(self.token);
                    }
                    _ => {}
                }
            }
            let has_operand =
                self.right.last().is_some_and(|item| self.tables.is_operand(item.symbol));
            let next = self.right.iter().rev().nth(has_operand.into()).copied();
            let symbol = match next {
                Some(item) => item.symbol,
                None => Symbol::Terminal(self.token.terminal()),
            };
            let relations = self.relations(symbol);
            if !relations.any() {
                self.refuse(next, symbol);
                continue;
            }
            if !relations.greater {
                self.observe(if relations.less { Move::Open } else { Move::Extend });
                if relations.less {
                    self.openings.push(self.left.len());
                }
            }
            let opening = self.openings[self.openings.len() - 1];
            let operand = if has_operand { self.right.last().copied() } else { None };
            if relations.greater {
                self.reduce(opening, operand);
                continue;
            }
            self.left.extend(self.right.pop_if(|_| has_operand));
            self.shift();
        }
    }

    fn relations(&self, next: Symbol) -> Relations {
        relations(
            self.tables,
            self.left.last().map(|item| item.symbol),
            next,
            self.resumed.is_some(),
        )
    }

    fn read(&mut self) {
        let tables = self.tables;
        let top = self.left.last().map(|item| item.symbol);
        let is_adrift = self.resumed.is_some();
        let expects =
            |terminal| relations(tables, top, Symbol::Terminal(terminal), is_adrift).any();
        self.token = self.session.lookahead(&expects);
    }

    fn shift(&mut self) {
        if let Some(item) = self.right.pop() {
            return self.left.push(item);
        }
        let first = self.token;
        let symbol = Symbol::Terminal(self.token.terminal());
        self.left.push(Stacked { symbol, tree: self.forest.add(Twig::Token(first)), first });
        self.session.pass();
        self.position += 1;
        self.read();
    }

    fn reduce(&mut self, opening: usize, operand: Option<Stacked>) {
        let schema = self.session.schema;
        let handle: Vec<_> = self.left[opening..].iter().copied().chain(operand).collect();
        let symbols: Vec<_> = handle.iter().map(|item| item.symbol).collect();
        let may_be_cut = opening == 0 && self.resumed.is_some();
        let found = if may_be_cut { None } else { self.tables.rules_for(schema, &symbols).next() };
        self.observe(match found {
            Some(production) => Move::Reduce(production),
            None if may_be_cut => Move::Drop,
            None => Move::Error,
        });
        let fault = if found.is_none() && !may_be_cut {
            Some(self.no_rule(&handle, operand.is_some()))
        } else {
            None
        };
        self.left.extend(self.right.pop_if(|_| operand.is_some()));
        let Some(production) = found else {
            self.forget_left();
            if let Some((culprit, note)) = fault {
                self.session.report(unexpected(self.session, culprit, &[]).with_note(note));
                self.resumed = Some(0);
            }
            return;
        };
        let info = &schema.productions[production];
        let parts: Vec<_> = handle
            .iter()
            .zip(&info.right)
            .map(|(&item, part)| self.lift(item, part.symbol))
            .collect();
        let tree = self.forest.phrase(production, parts.into_iter());
        self.left.truncate(opening);
        self.openings.pop();
        self.right.push(Stacked {
            symbol: Symbol::Nonterminal(info.left),
            tree,
            first: handle[0].first,
        });
    }

    /// The tree of an item, under the unit rules by which it stands for `wanted`.
    fn lift(&mut self, item: Stacked, wanted: Symbol) -> TwigId {
        let schema = self.session.schema;
        let step = |from| self.tables.chains.get(&(from, item.symbol)).copied();
        let below = |&above: &ProductionId| step(schema.productions[above].right[0].symbol);
        let chain: Vec<_> = std::iter::successors(step(wanted), below).collect();
        chain
            .into_iter()
            .rfold(item.tree, |tree, unit| self.forest.phrase(unit, [tree].into_iter()))
    }

    /// Reports that the next operator, which is `next` or else the token, has no relation.
    fn refuse(&mut self, next: Option<Stacked>, symbol: Symbol) {
        self.observe(Move::Error);
        let top = self.left.last().copied();
        self.forget();
        if self.resumed != Some(self.position) || top.is_some() {
            let mut error =
                unexpected(self.session, next.map_or(self.token, |item| item.first), &[]);
            if let Some(top) = top
                && !matches!(symbol, END | Symbol::Terminal(TerminalId::UNKNOWN))
            {
                let [top, next] =
                    [top.symbol, symbol].map(|one| self.session.schema.symbol_name(one));
                error =
                    error.with_note(format!("no relation of precedence joins `{top}` to `{next}`"));
            }
            self.session.report(error);
        }
        self.resumed = Some(0);
        if next.is_none() && symbol != END {
            self.session.skip();
            self.position += 1;
            self.resumed = Some(self.position);
            self.read();
        }
    }

    /// Blames the first symbol at which a handle parts from every rule.
    fn no_rule(&self, handle: &[Stacked], has_operand: bool) -> (Entry, String) {
        let schema = self.session.schema;
        let agreed = schema.productions.iter().map(|production| {
            let pairs = handle.iter().zip(&production.right);
            pairs
                .take_while(|(item, part)| self.tables.stands_for(item.symbol, part.symbol))
                .count()
        });
        let after = self.right.iter().rev().nth(has_operand.into());
        let culprit = handle.get(agreed.max().unwrap_or(0)).or(after);
        let mut names: Vec<_> = handle.iter().map(|item| schema.symbol_name(item.symbol)).collect();
        if names.len() > MOST_SHOWN {
            names.splice(MOST_SHOWN - 1.., ["…"]);
        }
        (
            culprit.map_or(self.token, |item| item.first),
            format!("no rule has the right part `{}`", names.join(" ")),
        )
    }

    fn forget(&mut self) {
        self.left.extend(self.right.drain(..).rev());
        self.forget_left();
    }

    fn forget_left(&mut self) {
        self.openings.clear();
        for item in self.left.drain(..) {
            self.forest.write(item.tree, self.session);
        }
    }
}

/// The relations between the top of the left stack and the next operator. Adrift, after an error,
/// anything may lie under that stack.
fn relations(
    tables: &PrecedenceTables,
    top: Option<Symbol>,
    next: Symbol,
    is_adrift: bool,
) -> Relations {
    let held = tables.between(top.unwrap_or(END), next);
    match (top, next) {
        (None, END | Symbol::Terminal(TerminalId::UNKNOWN)) => Relations::default(),
        (None, _) => Relations { less: is_adrift || held.any(), ..Relations::default() },
        (Some(_), END) => Relations { greater: held.any(), ..Relations::default() },
        _ => held,
    }
}
