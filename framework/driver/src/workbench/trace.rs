//! The stack, the input and the action at each step of a parse.
//!
//! A parser that reduces in postfix order is replayed from its tree, so tracing costs the engines
//! nothing. The automaton of precedence may not, and tells its own steps.

use ramure::internal::precedence::{self, Move};
use ramure::internal::ramification::Content;
use ramure::schema::{Schema, Symbol};
use ramure::{Source, Tree};
use ramure_tables::{Analysis, Method};

use super::derivation::Derivation;
use crate::language::Chosen;
use crate::workbench::{LrView, Table, words};

/// How many symbols of the stack and of the input a line shows. Both then fit a wide terminal, and
/// a trace stays linear in the text.
const SHOWN: usize = 14;

struct Trace<'a> {
    schema: &'a Schema,
    input: Vec<&'a str>,
    table: Table,
}

pub(crate) fn steps(chosen: &Chosen, source: Source, tree: &Tree) -> Table {
    let schema = tree.schema();
    let derivation = Derivation::new(tree);
    let input = tree.tokens().map(|token| words::bare(schema, token.symbol())).collect();
    let mut trace = Trace { schema, input, table: Table::new(["stack", "input", "action"]) };
    if chosen.method == Method::Ll1 && words::is_plain(schema) {
        trace.predict(&derivation);
    } else if !trace.follow_precedence(chosen, source) {
        // An analyzer keeps only packed tables, whose states are not those of the automaton.
        let grammar = chosen.grammar.as_ref();
        let analysis =
            grammar.and_then(|one| Analysis::new(&one.language, chosen.method, &mut Vec::new()));
        let view =
            analysis.as_ref().and_then(|one| Some(LrView::new(&one.bnf, one.parser.automaton()?)));
        let start = schema.starts().iter().position(|&start| start == chosen.start);
        trace.climb(&derivation, view.as_ref(), start.unwrap_or(0));
    }
    trace.table
}

impl Trace<'_> {
    fn predict(&mut self, derivation: &Derivation<'_>) {
        let mut pending = vec![derivation.root()];
        let mut position = 0;
        while let Some(&top) = pending.last() {
            let step = derivation.step(top);
            let name = words::bare(self.schema, step.symbol);
            let action = match step.content {
                Content::Token(_) => format!("match {name}{}", step.remark()),
                Content::Production(id) => {
                    format!("expand {}", words::production(self.schema, id, None))
                }
                Content::Error(_) => format!("give up on {name}"),
            };
            let schema = self.schema;
            let stack = pending
                .iter()
                .map(|&id| words::bare(schema, derivation.step(id).symbol).to_owned());
            self.line("$", stack, &[], position, action);
            pending.pop();
            pending.extend(step.children.iter().rev());
            position += usize::from(step.token.is_some());
        }
        self.line("$", [].into_iter(), &[], position, "accept".to_owned());
    }

    fn climb(&mut self, derivation: &Derivation<'_>, view: Option<&LrView<'_>>, start: usize) {
        let mut stack = Vec::new();
        let mut states = vec![view.map(|_| start.into())];
        let mut position = 0;
        let number = |state: Option<_>| Some(format!(" {}", view?.number(state?)?));
        let bottom = match number(states[0]) {
            Some(number) => number.trim().to_owned(),
            None => "$".to_owned(),
        };
        for step in &derivation.steps {
            let name = words::bare(self.schema, step.symbol);
            let kept = stack.len() - step.children.len();
            let state = view
                .zip(states[kept])
                .and_then(|(view, from)| view.state(from).target(step.symbol));
            let target = number(state).unwrap_or_default();
            let action = match step.content {
                Content::Token(_) => format!("shift{target}{}", step.remark()),
                Content::Production(id) => {
                    format!("reduce {}", words::production(self.schema, id, None))
                }
                Content::Error(_) => format!("give up on {name}"),
            };
            self.line(&bottom, stack.iter().cloned(), &[], position, action);
            stack.splice(kept.., [format!("{name}{target}")]);
            states.splice(kept + 1.., [state]);
            position += usize::from(step.token.is_some());
        }
        self.line(&bottom, stack.into_iter(), &[], position, "accept".to_owned());
    }

    /// Tells whether the method is one of precedence.
    fn follow_precedence(&mut self, chosen: &Chosen, source: Source) -> bool {
        let schema = self.schema;
        let parser = || chosen.analyzer.parser().with_start(chosen.start);
        let mut steps = Vec::new();
        let traced = precedence::trace(parser(), source, &mut |mut step| {
            step.left.drain(..step.left.len().saturating_sub(SHOWN + 1));
            steps.push(step);
        });
        let Some(traced) = traced else { return false };
        let tokens =
            traced.tree.tokens().map(|token| (token.span(), words::bare(schema, token.symbol())));
        let mut tokens: Vec<_> =
            tokens.chain(traced.tree.skipped().map(|span| (span, "?"))).collect();
        tokens.sort_by_key(|&(span, _)| span);
        self.input = tokens.into_iter().map(|(_, name)| name).collect();
        for step in steps {
            let action = match step.action {
                Move::Open => "< open a phrase".to_owned(),
                Move::Extend => "= extend it".to_owned(),
                Move::Reduce(id) => format!("> reduce {}", words::production(schema, id, None)),
                Move::Drop => "> set aside what the error may have cut".to_owned(),
                Move::Error => "error".to_owned(),
                Move::Accept => "accept".to_owned(),
            };
            let stack = step.left.iter().map(|&(symbol, opens)| {
                format!("{}{}", if opens { "[" } else { "" }, words::bare(schema, symbol))
            });
            self.line("$", stack, &step.right, step.position, action);
        }
        true
    }

    fn line(
        &mut self,
        bottom: &str,
        stack: impl DoubleEndedIterator<Item = String> + ExactSizeIterator,
        front: &[Symbol],
        position: usize,
        action: String,
    ) {
        let bottom = if stack.len() > SHOWN { "…" } else { bottom };
        let mut shown: Vec<_> = stack.rev().take(SHOWN).chain([bottom.to_owned()]).collect();
        shown.reverse();
        let front = front.iter().map(|&symbol| words::bare(self.schema, symbol));
        let mut input: Vec<_> =
            front.chain(self.input[position..].iter().copied()).take(SHOWN + 1).collect();
        let end = if input.len() > SHOWN { "…" } else { "$" };
        input.splice(input.len().min(SHOWN).., [end]);
        self.table.push([shown.join(" "), input.join(" "), action]);
    }
}
