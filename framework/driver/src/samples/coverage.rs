//! The rules that no sample uses.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use ramure::internal::schema::without_arguments;
use ramure::schema::{RuleId, Schema, Symbol};

use crate::language::Chosen;

/// The most symbols that describe a rule with no name. They are enough to tell it from its
/// neighbours, on one line.
const LONGEST_RULE: usize = 6;

/// For each language, the rules that were used.
#[derive(Default)]
pub(crate) struct Coverage(Vec<(Chosen, BTreeSet<Written>)>);

/// A rule as its author wrote it. The instances of one with parameters share its number.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Written {
    Numbered(u32),
    Unnumbered(RuleId),
}

impl Written {
    fn of(schema: &Schema, rule: RuleId) -> Self {
        schema.rule_number(rule).map_or(Self::Unnumbered(rule), Self::Numbered)
    }
}

impl Coverage {
    pub(super) fn add(&mut self, chosen: Chosen, rules: &[RuleId]) {
        let written: BTreeSet<_> =
            rules.iter().map(|&rule| Written::of(chosen.analyzer.schema(), rule)).collect();
        let is_same = |(other, _): &&mut (Chosen, _)| {
            std::ptr::eq(other.analyzer.schema(), chosen.analyzer.schema())
        };
        match self.0.iter_mut().find(is_same) {
            Some((_, used)) => used.extend(written),
            None => self.0.push((chosen, written)),
        }
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (chosen, used) in &self.0 {
            let schema = chosen.analyzer.schema();
            let rules: BTreeMap<_, _> =
                schema.rules.keys().rev().map(|rule| (Written::of(schema, rule), rule)).collect();
            let name = schema.name();
            let count = rules.len();
            if used.len() == count {
                writeln!(f, "{name}: the samples cover every rule")?;
                continue;
            }
            writeln!(
                f,
                "{name}: the samples cover {} of {count} rules, and not these:",
                used.len()
            )?;
            for (_, &rule) in rules.iter().filter(|(written, _)| !used.contains(written)) {
                let number = || Some(format!("rule {}: ", schema.rule_number(rule)?));
                let place = place(chosen, rule).or_else(number).unwrap_or_default();
                writeln!(f, "  {place}{}", describe(schema, rule))?;
            }
        }
        Ok(())
    }
}

fn place(chosen: &Chosen, rule: RuleId) -> Option<String> {
    let grammar = chosen.grammar.as_ref()?;
    let span = grammar.language.rules.get(rule)?.span;
    let source = &grammar.sources[span.file()];
    Some(format!("{}:{}: ", source.path().display(), source.position(span.start())))
}

/// The left part, then the name of the alternative or else its symbols.
fn describe(schema: &Schema, rule: RuleId) -> String {
    let rule = &schema.rules[rule];
    let left = &schema.nonterminals[rule.left].name;
    let kind = &schema.kinds[rule.kind];
    if without_arguments(left) != without_arguments(kind) {
        return format!("{left} = {kind}");
    }
    let word = |symbol| match symbol {
        Symbol::Terminal(id) if schema.is_spelt(id) => {
            format!("{:?}", schema.symbol_name(symbol))
        }
        _ => schema.symbol_name(symbol).to_owned(),
    };
    let mut words: Vec<_> =
        rule.slots.iter().take(LONGEST_RULE).map(|slot| word(slot.symbol)).collect();
    if rule.slots.len() > LONGEST_RULE {
        words.push("…".to_owned());
    }
    if words.is_empty() {
        words.push("()".to_owned());
    }
    format!("{left} = {}", words.join(" "))
}
