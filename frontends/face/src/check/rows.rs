//! Rows, and the proof that each procedure finds its arguments on the automatic stack.

use ramure::names::DeclarationId;
use ramure::{Diagnostic, Span};
use rustc_hash::FxHashMap;

use super::{Checker, counted, error, word};
use crate::codes;
use crate::program::{Lexical, Program, Row, Rule, RuleNumber, Symbol, Terminal};
use crate::syntax::ast;

/// How many values each nonterminal leaves on the stack, and the rule that showed it.
type Heights = FxHashMap<DeclarationId, (usize, Span)>;

impl Checker<'_> {
    pub(super) fn row(&mut self, node: ast::Row<'_>) -> Option<DeclarationId> {
        let name = *node.name()?;
        let grammar_name = *node.grammar()?;
        let id = self.declaration(name, &["row"])?;
        let grammar = self.declaration(grammar_name, &["grammar"])?;
        let mut procedures = Vec::new();
        let mut ranks = FxHashMap::default();
        for entry in node.entries() {
            for digits in entry.numbers() {
                let Some(number) = self.rule_number(digits) else { continue };
                let owner = self.program.numbers.get(&number).map(|&(owner, _)| owner);
                let message = if owner != Some(grammar) {
                    format!("`{}` has no rule {}", grammar_name.text(), number.0)
                } else if ranks.insert(number, procedures.len()).is_some() {
                    format!("the row has a procedure for rule {} already", number.0)
                } else {
                    continue;
                };
                self.diagnostics.push(error(codes::ROW_MISMATCH, digits.span(), message));
            }
            procedures.push(self.routine(entry.parameters()?, entry.value(), entry.body()));
        }
        self.program.rows.insert(id, Row { name: word(name), grammar, procedures, ranks });
        Some(id)
    }
}

pub(super) fn check_stack(program: &Program, row: DeclarationId) -> Vec<Diagnostic> {
    let row = &program.rows[&row];
    let grammar = &program.grammars[&row.grammar];
    let procedure = |rule: &Rule| row.procedure(rule.number?);
    let leaves = |rule: &Rule, heights: &Heights| match procedure(rule) {
        Some(procedure) => Some(usize::from(procedure.gives_value)),
        None => brought(program, rule, heights),
    };
    let mut heights = Heights::default();
    loop {
        let known = heights.len();
        for rule in grammar.rules.iter().rev() {
            if let Some(height) = leaves(rule, &heights) {
                heights.entry(rule.left).or_insert((height, rule.span));
            }
        }
        if heights.len() == known {
            break;
        }
    }

    let mut faults = Vec::new();
    for rule in &grammar.rules {
        if let Some(own) = leaves(rule, &heights)
            && let Some(&(usual, other)) = heights.get(&rule.left)
            && own != usual
        {
            let name = &row.name.text;
            let left = &grammar.nonterminals[&rule.left].text;
            let message = format!("with `{name}`, the rules of `{left}` leave unequal stacks");
            faults.push(
                error(codes::ROW_MISMATCH, rule.span, message)
                    .with_caption(format!("this leaves {}", counted(own, "value")))
                    .with_label(other, format!("this leaves {}", counted(usual, "value")))
                    .with_note("a rule with no procedure leaves all the values of its right part"),
            );
        }
        if let Some(procedure) = procedure(rule)
            && let Some(count) = brought(program, rule, &heights)
            && procedure.parameters.len() != count
        {
            let takes = counted(procedure.parameters.len(), "parameter");
            let brings = counted(count, "value");
            let message = format!("this procedure has {takes}, and its rule brings {brings}");
            let fault = error(codes::ROW_MISMATCH, procedure.span, message);
            faults.push(fault.with_label(rule.span, "the rule"));
        }
    }
    let skipped = grammar.skipped.values().filter_map(|(skipped, _)| skipped.number);
    for procedure in skipped.filter_map(|number| row.procedure(RuleNumber(number))) {
        if procedure.gives_value || !procedure.parameters.is_empty() {
            let message = "the procedure of a skipped character takes and gives no value";
            faults.push(error(codes::ROW_MISMATCH, procedure.span, message));
        }
    }
    faults.dedup_by_key(|fault| fault.span);
    faults
}

/// How many values the right part of a rule leaves, if that is known.
fn brought(program: &Program, rule: &Rule, heights: &Heights) -> Option<usize> {
    rule.right.iter().try_fold(0, |sum: usize, (symbol, _)| {
        Some(sum.saturating_add(match symbol {
            Symbol::Nonterminal(id) => heights.get(id)?.0,
            Symbol::Terminal(Terminal::Morphology(_, Lexical::Text)) => 1,
            Symbol::Terminal(Terminal::Morphology(_, Lexical::ResultOf(callee))) => {
                usize::from(program.gives_value(*callee))
            }
            Symbol::Terminal(_) => 0,
        }))
    })
}
