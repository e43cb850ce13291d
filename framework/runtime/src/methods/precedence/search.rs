//! Colmerauer's nondeterministic analyzer (section 4.4), which tries each relation that holds and
//! each rule that fits. A phrase ends only before a token, so each parse is found once.

use typed_index_collections::TiVec;

use super::{END, PrecedenceTables, relations};
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::engine::forest::Ambiguity;
use crate::engine::forest::{Forest, Twig, TwigId, Whole};
use crate::engine::session::Session;
use crate::repair::native::report::unexpected;
use crate::schema::{Schema, Symbol, TerminalId};
use crate::tree::ramification::Entry;

/// The search is exponential at worst. It may take this many steps, and some more for each token.
const STEPS: usize = 2_000_000;
const STEPS_PER_TOKEN: usize = 20;

crate::ids! {
    struct LinkId;
}

/// A symbol of a stack. Stacks share their bottoms.
#[derive(Clone, Copy)]
struct Link {
    symbol: Symbol,
    tree: TwigId,
    opens: bool,
    below: Option<LinkId>,
}

#[derive(Clone, Copy)]
struct Configuration {
    top: Option<LinkId>,
    position: usize,
    /// Adrift: the phrases that were set aside lie under the stack, which ends at this link.
    floor: Option<LinkId>,
}

struct Search<'a> {
    tables: &'a PrecedenceTables,
    schema: &'a Schema,
    start: Symbol,
    tokens: Vec<Entry>,
    forest: Forest,
    links: TiVec<LinkId, Link>,
    pending: Vec<Configuration>,
    steps: usize,
    /// Whether an error lies behind.
    is_adrift: bool,
    root: Option<TwigId>,
}

pub(crate) fn search<'a>(
    tables: &'a PrecedenceTables,
    session: &mut Session<'a>,
    ambiguity: Ambiguity,
) -> Option<Whole> {
    let mut tokens = vec![session.peek(0, &|_| true)];
    while tokens[tokens.len() - 1].terminal() != TerminalId::END {
        tokens.push(session.peek(tokens.len(), &|_| true));
    }
    let last = tokens.len() - 1;
    let steps = STEPS + tokens.len() * STEPS_PER_TOKEN;
    let schema = session.schema;
    let start = Symbol::Nonterminal(session.start);
    let mut search = Search {
        tables,
        schema,
        start,
        tokens,
        forest: Forest::default(),
        links: TiVec::new(),
        pending: Vec::new(),
        steps,
        is_adrift: false,
        root: None,
    };
    let mut from = 0;
    loop {
        let furthest = search.run(from);
        let token = search.tokens[furthest.position];
        for _ in from..furthest.position {
            session.pass();
        }
        if let Some(root) = search.root
            && search.steps > 0
        {
            if ambiguity == Ambiguity::IsError {
                for error in search.forest.ambiguities(root, session) {
                    session.report(error);
                }
            }
            search.forest.write(root, session);
            session.shift(token);
            return Some(Whole { forest: search.forest, root });
        }
        let trees = std::iter::successors(furthest.top, |&link| search.links[link].below);
        let trees: Vec<_> = trees.map(|link| search.links[link].tree).collect();
        for tree in trees.into_iter().rev() {
            search.forest.write(tree, session);
        }
        if search.steps == 0 {
            let message = "there are too many ways to try: the search stops here";
            let error = Diagnostic::error(
                Phase::Syntax,
                codes::TOO_MANY_STEPS,
                session.span(token),
                message,
            );
            session.report(error.with_note("the method `glr` finds all parses in polynomial time"));
        } else if !search.is_adrift || (from < furthest.position && !search.is_done(furthest)) {
            session.report(unexpected(session, token, &[]));
        }
        if search.steps == 0 || furthest.position == last {
            session.abandon();
            return None;
        }
        session.skip();
        from = furthest.position + 1;
        search.is_adrift = true;
    }
}

impl Search<'_> {
    /// Tries every way from a position, and gives the one that went furthest.
    fn run(&mut self, position: usize) -> Configuration {
        let mut furthest = Configuration { top: None, position, floor: None };
        self.pending = vec![furthest];
        while self.steps > 0
            && let Some(at) = self.pending.pop()
        {
            self.steps -= 1;
            if self.is_done(at) {
                return at;
            }
            if at.position > furthest.position {
                furthest = at;
            }
            let token = self.tokens[at.position];
            let symbol = Symbol::Terminal(token.terminal());
            if relations(self.tables, self.top(at), symbol, self.is_adrift).greater {
                self.reduce(at, symbol);
            }
            if symbol != END {
                let tree = self.forest.add(Twig::Token(token));
                self.push(Configuration { position: at.position + 1, ..at }, symbol, tree);
            }
        }
        furthest
    }

    /// Whether the text after an error has been read to its end, with no phrase left open.
    fn is_done(&self, at: Configuration) -> bool {
        self.is_adrift && at.position + 1 == self.tokens.len() && at.top == at.floor
    }

    fn top(&self, at: Configuration) -> Option<Symbol> {
        if at.top == at.floor {
            return None;
        }
        Some(self.links[at.top?].symbol)
    }

    fn push(&mut self, at: Configuration, symbol: Symbol, tree: TwigId) {
        let held = relations(self.tables, self.top(at), symbol, self.is_adrift);
        for (_, opens) in [(held.less, true), (held.equal, false)].into_iter().filter(|way| way.0) {
            let top = self.links.push_and_get_key(Link { symbol, tree, opens, below: at.top });
            self.pending.push(Configuration { top: Some(top), ..at });
        }
    }

    fn reduce(&mut self, at: Configuration, next: Symbol) {
        let mut handle = Vec::new();
        let mut top = at.top;
        while let Some(link) = top.map(|link| self.links[link]) {
            handle.push(link);
            top = link.below;
            if link.opens {
                break;
            }
        }
        handle.reverse();
        self.steps = self.steps.saturating_sub(handle.len());
        if self.is_adrift && top == at.floor {
            return self.pending.push(Configuration { floor: at.top, ..at });
        }
        let symbols: Vec<_> = handle.iter().map(|link| link.symbol).collect();
        for production in self.tables.rules_for(self.schema, &symbols) {
            let tree = self.forest.phrase(production, handle.iter().map(|link| link.tree));
            let left = Symbol::Nonterminal(self.schema.productions[production].left);
            match self.root {
                _ if (top, left, next) != (None, self.start, END) => {
                    self.push(Configuration { top, ..at }, left, tree)
                }
                Some(root) => self.forest.add_reading(root, tree),
                None => self.root = Some(tree),
            }
        }
    }
}
