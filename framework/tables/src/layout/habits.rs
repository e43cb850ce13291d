//! What most languages do, for the rules and the grammars that say nothing of their layout.

use ramure::internal::layout::Tightness;
use ramure::schema::{Schema, SlotId, Symbol, TerminalId};
use ramure_grammar::Language;
use ramure_grammar::model::{Atom, Expr, ExprKind, Rule};
use ramure_grammar::sets::PerNonterminal;
use typed_index_collections::TiVec;

use super::lines::list_in;
use super::punctuation::Habit;

/// How many unit rules a guess looks through: more than any ladder of priorities has.
const ROUNDS: usize = 16;

/// Tells whether a part is a list with one item on each line.
type IsColumn<'a> = &'a dyn Fn(&Expr) -> bool;

pub(super) struct Habits<'a> {
    pub language: &'a Language,
    pub tightness: TiVec<TerminalId, Tightness>,
    schema: &'a Schema,
    guesses_joins: bool,
    /// The nonterminals that look like a statement or a declaration.
    is_sentence: PerNonterminal<bool>,
    /// Those that are a list with one item on each line.
    is_block: PerNonterminal<bool>,
}

/// The parts of a sequence that match something.
pub(super) fn members(sequence: &Expr) -> Vec<&Expr> {
    match &sequence.kind {
        ExprKind::Sequence(parts) => {
            parts.iter().filter(|part| part.slots().next().is_some()).collect()
        }
        _ => vec![sequence],
    }
}

/// In `X (separator X)*`, with the list at `at`, gives the separator.
pub(super) fn head_of<'e>(rule: &Rule, parts: &[&'e Expr], at: usize) -> Option<&'e Expr> {
    let ExprKind::List { item, separator: None, .. } = &parts[at].kind else { return None };
    let [separator, again] = members(item)[..] else { return None };
    let head = symbol(rule, parts[at.checked_sub(1)?])?;
    if symbol(rule, again) != Some(head) {
        return None;
    }
    Some(separator)
}

fn symbol(rule: &Rule, part: &Expr) -> Option<Symbol> {
    let ExprKind::Slot(slot) = part.kind else { return None };
    if let Atom::Symbol(symbol) = rule.slots[slot].atom { Some(symbol) } else { None }
}

/// The members of a rule, without its actions.
fn body_of(rule: &Rule) -> Vec<&Expr> {
    let mut parts = members(&rule.body);
    parts.retain(|part| !matches!(part.kind, ExprKind::Slot(_)) || symbol(rule, part).is_some());
    parts
}

fn is_recursion(rule: &Rule, part: &Expr) -> bool {
    symbol(rule, part) == Some(Symbol::Nonterminal(rule.left))
}

impl<'a> Habits<'a> {
    pub fn new(
        language: &'a Language,
        schema: &'a Schema,
        declared: Option<TiVec<TerminalId, Tightness>>,
    ) -> Self {
        let usual = || {
            let names = schema.terminals.iter().map(|terminal| terminal.name.as_str());
            names
                .map(|name| Tightness {
                    before: Habit::TightBefore.is_of(name),
                    after: Habit::TightAfter.is_of(name),
                })
                .collect()
        };
        let nothing: PerNonterminal<_> = vec![false; language.nonterminals.len()].into();
        let mut habits = Self {
            language,
            schema,
            guesses_joins: declared.is_none(),
            tightness: declared.unwrap_or_else(usual),
            is_sentence: nothing.clone(),
            is_block: nothing,
        };
        habits.is_sentence = habits.spread(|rule| habits.reads_as_sentence(rule, &body_of(rule)));
        habits.is_block = habits.spread(|rule| {
            let parts = body_of(rule);
            let is_all = |at| list_in(parts[at]).is_some() && habits.is_column(rule, &parts, at);
            habits.next_item(rule, &parts).is_some()
                || match parts.len() {
                    1 => is_all(0),
                    2 => head_of(rule, &parts, 1).is_some() && is_all(1),
                    _ => false,
                }
        });
        habits
    }

    /// The text of a slot that is a keyword or a punctuation mark.
    pub fn literal(&self, rule: &Rule, slot: SlotId) -> Option<&'a str> {
        let Atom::Symbol(symbol @ Symbol::Terminal(terminal)) = rule.slots[slot].atom else {
            return None;
        };
        if !self.schema.is_spelt(terminal) {
            return None;
        }
        Some(self.schema.symbol_name(symbol))
    }

    /// Whether a token of this terminal may be implied by white space, and so have no text.
    pub fn may_be_implied(&self, terminal: TerminalId) -> bool {
        !self.schema.is_spelt(terminal) && self.schema.is_literal(terminal)
            || self.language.newline.as_ref().is_some_and(|newline| newline.terminal == terminal)
    }

    pub fn is_punctuation(&self, rule: &Rule, slot: SlotId) -> bool {
        self.literal(rule, slot).is_some_and(|text| !text.contains(char::is_alphanumeric))
    }

    pub fn tightness_of(&self, rule: &Rule, slot: SlotId) -> Tightness {
        match rule.slots[slot].atom {
            Atom::Symbol(Symbol::Terminal(id)) => self.tightness[self.schema.unguarded(id)],
            _ => Tightness::default(),
        }
    }

    pub fn leans_left(&self, rule: &Rule, slot: SlotId) -> bool {
        self.tightness_of(rule, slot).before
    }

    pub fn opens_with_literal(&self, rule: &Rule, part: &Expr) -> bool {
        part.slots().next().is_some_and(|slot| self.literal(rule, slot).is_some())
    }

    /// Whether a rule is an operator between two operands, or one step of a recursive list.
    pub fn is_chain(&self, rule: &Rule) -> bool {
        let parts = body_of(rule);
        self.operand(rule).is_some() || self.next_item(rule, &parts).is_some()
    }

    /// The last operand of `A operator B` or `A B`, where `A` and `B` are alike or one is the whole.
    pub fn operand<'r>(&self, rule: &'r Rule) -> Option<&'r Expr> {
        let parts = body_of(rule);
        let (left, operator, right) = match parts[..] {
            [left, right] => (left, None, right),
            [left, operator, right] => (left, Some(operator), right),
            _ => return None,
        };
        let is_operand =
            |part| symbol(rule, part).is_some() && !self.opens_with_literal(rule, part);
        let is_operator =
            |part: &Expr| part.slots().all(|slot| !self.tightness_of(rule, slot).after);
        let is_alike = operator.is_some() && symbol(rule, left) == symbol(rule, right);
        let repeats = is_alike || is_recursion(rule, left) || is_recursion(rule, right);
        if repeats && is_operand(left) && is_operand(right) && operator.is_none_or(is_operator) {
            Some(right)
        } else {
            None
        }
    }

    /// Whether the list at `at` looks like one of statements or declarations.
    pub fn is_column(&self, rule: &Rule, parts: &[&Expr], at: usize) -> bool {
        let Some(ExprKind::List { item, separator, .. }) =
            list_in(parts[at]).map(|list| &list.kind)
        else {
            return false;
        };
        let head = head_of(rule, parts, at);
        let before = at.checked_sub(1 + usize::from(head.is_some())).map(|at| parts[at]);
        if before.is_some_and(|before| self.ends_with(rule, before, Habit::OpensArguments)) {
            return false;
        }
        match separator.as_deref().or(head) {
            Some(separator) => self.ends_with(rule, separator, Habit::PartsStatements),
            None => self.is_item(rule, &members(item)),
        }
    }

    /// The parts that start a line in a rule that draws none, and their levels.
    pub fn lines<'r>(&self, rule: &'r Rule, is_column: IsColumn<'_>) -> Vec<(&'r Expr, u8)> {
        if let Some(item) = self.next_item(rule, &body_of(rule)) {
            return vec![(item, 0)];
        }
        let groups = rule
            .body
            .descendants()
            .skip(1)
            .filter(|part| matches!(part.kind, ExprKind::Sequence(_)));
        let sequences = [body_of(rule)].into_iter().chain(groups.map(members));
        sequences.flat_map(|parts| self.lines_among(rule, parts, is_column)).collect()
    }

    fn lines_among<'r>(
        &self,
        rule: &Rule,
        mut parts: Vec<&'r Expr>,
        is_column: IsColumn<'_>,
    ) -> Vec<(&'r Expr, u8)> {
        let is_block = |part: &Expr| is_column(part) || self.is_block(rule, part);
        // Such as `("else" Statements)?`, which is not indented, though its end is.
        let is_clause = |part: &Expr| {
            let ends_in_block =
                |inner: &Expr| inner.slots().last() == part.slots().last() && is_block(inner);
            self.opens_with_literal(rule, part)
                && part
                    .descendants()
                    .skip(1)
                    .any(|inner| ends_in_block(inner) && !self.opens_with_literal(rule, inner))
        };
        let mut is_tall: Vec<_> =
            parts.iter().map(|&part| is_block(part) && !is_clause(part)).collect();
        for at in (0..parts.len()).rev() {
            if head_of(rule, &parts, at).is_some() {
                parts.remove(at);
                is_tall[at - 1] |= is_tall[at];
                is_tall.remove(at);
            }
        }
        let mut lines = Vec::new();
        let mut is_after_block = is_tall.first() == Some(&true);
        for at in 1..parts.len() {
            let part = parts[at];
            let before = parts[at - 1];
            if is_tall[at] && !self.ends_with(rule, before, Habit::OpensArguments) {
                let closer = parts[at..].iter().zip(&is_tall[at..]).find(|(_, is_tall)| !**is_tall);
                let is_closed = closer.is_some_and(|(part, _)| self.opens_with_literal(rule, part));
                let has_header = is_tall[..at].contains(&false);
                let is_inside = !self.ends_with(rule, before, Habit::EndsHeading)
                    && (is_closed || self.opens_with_literal(rule, before));
                lines.push((part, u8::from(has_header && is_inside)));
                is_after_block = true;
            } else if is_clause(part) {
                if is_after_block || is_column(part) {
                    lines.push((part, 0));
                }
                is_after_block = true;
            } else if is_after_block && !part.slots().all(|slot| self.leans_left(rule, slot)) {
                lines.push((part, 0));
                is_after_block = false;
            }
        }
        lines
    }

    /// Whether to join a member to the one before it, in a grammar that has no `tight`.
    pub fn joins(&self, rule: &Rule, before: &Expr, part: &Expr) -> bool {
        let (Some(last), Some(first)) = (before.slots().last(), part.slots().next()) else {
            return false;
        };
        let is_sign = |part: &Expr| part.slots().all(|slot| self.is_punctuation(rule, slot));
        let is_unary = || {
            body_of(rule).len() == 2
                && members(&rule.body).iter().any(|&one| std::ptr::eq(one, part))
        };
        let has = |habit: Habit| {
            rule.slots
                .keys()
                .any(|slot| self.literal(rule, slot).is_some_and(|text| habit.is_of(text)))
        };
        if !self.guesses_joins {
            return false;
        }
        match (self.literal(rule, last), self.literal(rule, first)) {
            (_, Some(text)) if Habit::EndsLabel.is_of(text) => !has(Habit::Asks),
            // A call, an index, or a postfix operator.
            (None, Some(text)) => {
                Habit::OpensArguments.is_of(text) || (is_sign(part) && is_unary())
            }
            // A prefix operator.
            (Some(text), None) => {
                !Habit::Separates.is_of(text)
                    && is_sign(before)
                    && is_unary()
                    && (is_recursion(rule, part) || Habit::Prefixes.is_of(text))
            }
            _ => false,
        }
    }

    /// In a step of a recursive list of statements, the part that starts a new line.
    fn next_item<'r>(&self, rule: &Rule, parts: &[&'r Expr]) -> Option<&'r Expr> {
        let is_item = |parts: &[&Expr]| match parts {
            [.., last] if self.ends_with(rule, last, Habit::PartsStatements) => true,
            [only] => self.is_item(rule, &[only]),
            _ => false,
        };
        match parts {
            [first, semicolon, item, ..]
                if is_recursion(rule, first)
                    && self.ends_with(rule, semicolon, Habit::PartsStatements) =>
            {
                Some(item)
            }
            [first, item @ ..]
                if is_recursion(rule, first) && !item.is_empty() && !self.leans_all(rule, item) =>
            {
                if is_item(item) {
                    Some(item[0])
                } else {
                    None
                }
            }
            [item @ .., last] if is_recursion(rule, last) => {
                if is_item(item) {
                    Some(last)
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    fn leans_all(&self, rule: &Rule, parts: &[&Expr]) -> bool {
        parts.iter().flat_map(|part| part.slots()).all(|slot| self.leans_left(rule, slot))
    }

    fn is_item(&self, rule: &Rule, parts: &[&Expr]) -> bool {
        let is_top = self.language.starts.contains(&rule.left);
        let stands_for_sentence = |slot: SlotId| match rule.slots[slot].atom {
            Atom::Symbol(Symbol::Nonterminal(id)) => is_top || self.is_sentence[id],
            _ => false,
        };
        self.reads_as_sentence(rule, parts)
            || matches!(parts, [only] if only.slots().any(stands_for_sentence))
    }

    fn reads_as_sentence(&self, rule: &Rule, parts: &[&Expr]) -> bool {
        let [first, .., last] = parts else { return false };
        let is_keyword =
            |slot| self.literal(rule, slot).is_some() && !self.is_punctuation(rule, slot);
        self.ends_with(rule, last, Habit::EndsSentence)
            || parts.len() > 2 && first.slots().next().is_some_and(is_keyword)
    }

    fn is_block(&self, rule: &Rule, part: &Expr) -> bool {
        match &part.kind {
            ExprKind::Optional(inner) => self.is_block(rule, inner),
            _ => matches!(symbol(rule, part), Some(Symbol::Nonterminal(id)) if self.is_block[id]),
        }
    }

    fn ends_with(&self, rule: &Rule, part: &Expr, habit: Habit) -> bool {
        let last = part.slots().last().and_then(|slot| self.literal(rule, slot));
        last.is_some_and(|text| habit.is_of(text))
    }

    /// The nonterminals that have a rule of some sort, or a unit rule for one that has.
    fn spread(&self, is_such: impl Fn(&Rule) -> bool) -> PerNonterminal<bool> {
        let mut holds: PerNonterminal<_> = vec![false; self.language.nonterminals.len()].into();
        let mut units = Vec::new();
        for rule in self.language.rules.iter().rev() {
            holds[rule.left] |= is_such(rule);
            if let [only] = body_of(rule)[..]
                && let Some(Symbol::Nonterminal(inner)) = symbol(rule, only)
            {
                units.push((rule.left, inner));
            }
        }
        for _ in 0..ROUNDS {
            for &(outer, inner) in &units {
                holds[outer] |= holds[inner];
            }
        }
        holds
    }
}
