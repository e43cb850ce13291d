//! The words for a group of conflicts. Its advice is in the grammar's own notation.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::{NonterminalRole, ProductionId};
use ramure::schema::{Symbol, TerminalId};
use ramure_grammar::model::Advice;
use ramure_grammar::{Bnf, Language, warning};

use super::groups::{Cause, Group};
use super::verdict::{Kind, Verdict};
use crate::lr::Item;

/// How many terminals, or rules, are listed. They then fit a line, and the others are counted.
const FEW: usize = 6;

struct Writer<'a> {
    language: &'a Language,
    bnf: &'a Bnf,
    group: &'a Group<'a>,
}

pub(super) fn write(
    language: &Language,
    bnf: &Bnf,
    group: &Group<'_>,
    verdict: &Verdict,
) -> Diagnostic {
    let writer = Writer { language, bnf, group };
    let shift = verdict.example.as_ref().map(|[winner, _]| winner.item);
    let shift = shift.filter(|item| item.next(bnf).is_some()).or(group.shifts.first().copied());
    let mut diagnostic = writer.places(shift).with_note(match verdict.kind {
        Kind::Ambiguity => "the grammar is ambiguous: this text has two readings",
        Kind::Lookahead => "this is no ambiguity, but one token of look-ahead is too few to choose",
        Kind::Undecided => {
            "one token of look-ahead is too few to choose; a short search found no ambiguity"
        }
        Kind::Artefact => "the grammar is not at fault: this method merges contexts that differ",
    });
    for (derivation, fate) in verdict.example.iter().flatten().zip([" (chosen)", ""]) {
        let action = match derivation.item.next(bnf) {
            Some(_) => "going on".to_owned(),
            None => format!("ending `{}`", writer.left(derivation.item.production)),
        };
        let drawing = derivation.draw(bnf, &|symbol| writer.show(symbol));
        diagnostic = diagnostic.with_note(format!("{action}{fate}:{drawing}"));
    }
    diagnostic.with_note(writer.advice(verdict.kind))
}

impl Writer<'_> {
    /// The headline, and the rules that compete.
    fn places(&self, shift: Option<Item>) -> Diagnostic {
        let first = self.group.conflicts[0];
        let terminals = self.terminals();
        let ending = first.reductions[0];
        let span = |id: ProductionId| self.bnf.origins[id].span;
        let message = match self.group.cause {
            Cause::Operators(_) => {
                format!(
                    "nothing says how the operators of `{}` group: {terminals}",
                    self.left(ending)
                )
            }
            Cause::EndOrShift(_) | Cause::Operands(..) => {
                format!("before {terminals}, the parser may end `{}` or go on", self.left(ending))
            }
            Cause::Ends(_) => format!("before {terminals}, more than one rule may end"),
        };
        let caption = |id: ProductionId| match self.role(id) {
            NonterminalRole::Marker => "this action may run",
            _ if self.bnf.schema.productions[id].right.is_empty() => "this may match nothing",
            _ => "this may end",
        };
        let mut diagnostic =
            warning(codes::CONFLICT, span(ending), message).with_caption(caption(ending));
        for &other in first.reductions[1..].iter().take(FEW) {
            diagnostic = diagnostic.with_label(span(other), format!("or {}", caption(other)));
        }
        let Some(shift) = shift else { return diagnostic };
        let terminal = self.show(Symbol::Terminal(first.terminal));
        if span(shift.production) == span(ending) {
            diagnostic.caption += &format!(", or go on with {terminal}");
            return diagnostic;
        }
        diagnostic.with_label(span(shift.production), format!("or this may go on with {terminal}"))
    }

    fn advice(&self, kind: Kind) -> String {
        let first = self.group.conflicts[0];
        let advice = self.language.settings.advice;
        let terminal = self.show(Symbol::Terminal(first.terminal));
        let has_action =
            first.reductions.iter().any(|&id| self.role(id) == NonterminalRole::Marker);
        match (kind, self.group.cause) {
            (Kind::Artefact, _) => advice.use_lr1.to_owned(),
            (_, Cause::Operators(_)) => self.advice_on_operators(),
            (_, Cause::Operands(left, next)) if left == next => self.advice_on_juxtaposition(),
            (_, Cause::Operands(left, next)) => {
                let [left, next] = [left, next].map(|id| self.show(Symbol::Nonterminal(id)));
                format!(
                    "priorities can't see into `{next}`: write its operators in the rule itself, as in `{left} {terminal} {left}`, and give them priorities{}",
                    advice.levels_place
                )
            }
            _ if has_action => {
                "move the action past the token that tells the rules apart".to_owned()
            }
            (Kind::Ambiguity, Cause::Ends(_)) => advice.choose_a_rule.to_owned(),
            (Kind::Ambiguity, _) => {
                let how = advice.prefer_shift.replace("{terminal}", &terminal);
                format!("if going on is right, say so: {how}")
            }
            (_, Cause::Ends(_)) => {
                format!(
                    "put off the choice: use one rule for what these have in common; or {}",
                    advice.follow_all
                )
            }
            _ => format!(
                "put off the choice: write out `{}` in the rule that uses it; or {}",
                self.left(first.reductions[0]),
                advice.follow_all
            ),
        }
    }

    /// In `E E`, the tokens that start an operand play the part of an operator.
    fn advice_on_juxtaposition(&self) -> String {
        let Advice { level_prefix: prefix, levels_place: place, rule_priority: mark, .. } =
            self.language.settings.advice;
        let mut lacking = self.group.terminals();
        lacking.retain(|&id| self.language.terminals[id].priority.is_none());
        if lacking.is_empty() {
            return self.advice_on_operators();
        }
        let starts: Vec<_> = lacking.iter().map(|&id| self.show(Symbol::Terminal(id))).collect();
        format!(
            "the tokens that start an operand need the priority of the rule that has no operator: list {} in the `{prefix}left` level{place} that this rule names with {mark}",
            starts.join(" ")
        )
    }

    fn advice_on_operators(&self) -> String {
        let Advice { level_prefix: prefix, levels_place: place, rule_priority: mark, .. } =
            self.language.settings.advice;
        let terminals = self.group.terminals().into_iter();
        let mut lacking = terminals.filter(|&id| self.language.terminals[id].priority.is_none());
        let mut endings = self.group.conflicts.iter().map(|conflict| conflict.reductions[0]);
        if let Some(terminal) = lacking.next() {
            let terminal = self.show(Symbol::Terminal(terminal));
            format!(
                "give them priorities{place}, the loosest first, as in `{prefix}left {terminal}`"
            )
        } else if let Some(rule) = endings.find(|&id| self.bnf.origins[id].priority.is_none()) {
            let rule = self.bnf.show_rule(rule);
            format!(
                "`{rule}` has no priority: give one to its last token, or to the rule with {mark}"
            )
        } else {
            format!(
                "`{prefix}precedence` does not group equals: write `{prefix}left`, `{prefix}right` or `{prefix}nonassoc`"
            )
        }
    }

    fn terminals(&self) -> String {
        let terminals = self.group.terminals();
        let shown = terminals.iter().take(FEW).map(|&id| self.show(Symbol::Terminal(id)));
        let mut shown: Vec<_> = shown.collect();
        let last = match terminals.len() {
            1 => return shown.concat(),
            count if count > FEW => format!("{} more", count - FEW),
            _ => shown.pop().unwrap_or_default(),
        };
        let and = if matches!(self.group.cause, Cause::Operators(_)) { "and" } else { "or" };
        format!("{} {and} {last}", shown.join(", "))
    }

    fn role(&self, production: ProductionId) -> NonterminalRole {
        self.bnf.schema.nonterminals[self.bnf.schema.productions[production].left].role
    }

    /// The name of what a production defines. The tail of a rule goes by the name of the rule.
    fn left(&self, production: ProductionId) -> String {
        let left = match (self.role(production), self.bnf.origins[production].rule) {
            (NonterminalRole::Tail, Some(rule)) => self.language.rules[rule].left,
            _ => self.bnf.schema.productions[production].left,
        };
        self.show(Symbol::Nonterminal(left))
    }

    /// A symbol as the grammar's notation writes it.
    fn show(&self, symbol: Symbol) -> String {
        let name = self.bnf.schema.symbol_name(symbol);
        let quotes_characters = self.language.settings.advice.quotes_characters;
        match (symbol, name.parse::<char>()) {
            (Symbol::Terminal(TerminalId::END), ..) => "<end>".to_owned(),
            (Symbol::Terminal(id), Ok(only))
                if quotes_characters && self.bnf.schema.is_literal(id) =>
            {
                format!("{only:?}")
            }
            _ => self.bnf.show_plainly(symbol),
        }
    }
}
