//! The marks `@scope`, `@declares` and `@uses`.

use std::ops::Range;

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::name_rules::{Gathered, PartScope, Placing, RuleMarks, SlotMark, Verb};
use ramure::names::Role;
use ramure::schema::{NonterminalId, RuleId, SlotId, Symbol};
use ramure_grammar::model::{Atom, Expr, ExprKind, Mark, Rule, Value};
use ramure_grammar::{Language, error};
use typed_index_collections::TiVec;

use super::Kinds;

struct Reader<'a> {
    language: &'a Language,
    rule: &'a Rule,
    marks: RuleMarks,
    kinds: &'a mut Kinds,
    faults: &'a mut Vec<Diagnostic>,
}

/// The marks of each rule, or nothing if no rule has any.
pub(super) fn read(
    language: &Language,
    kinds: &mut Kinds,
    faults: &mut Vec<Diagnostic>,
) -> TiVec<RuleId, RuleMarks> {
    let mut all = TiVec::<RuleId, _>::new();
    for rule in &language.rules {
        let marks = RuleMarks { slots: vec![None; rule.slots.len()].into(), ..Default::default() };
        let mut reader = Reader { language, rule, marks, kinds, faults };
        for mark in &language.nonterminals[rule.left].marks {
            reader.on_whole(mark);
        }
        for part in rule.body.descendants() {
            reader.part(part);
        }
        all.push(reader.finish());
    }
    let is_marked = |marks: &RuleMarks| {
        marks.scope.is_some() || !marks.scopes.is_empty() || marks.slots.iter().any(Option::is_some)
    };
    if !all.iter().any(is_marked) {
        return TiVec::new();
    }
    for declares in [false, true] {
        let holders = holders(language, &all, declares);
        for (rule, marks) in language.rules.iter().zip(&mut all) {
            for (slot, mark) in rule.slots.iter().zip(&mut marks.slots) {
                if let (Atom::Symbol(Symbol::Nonterminal(symbol)), Some(mark)) = (slot.atom, mark) {
                    mark.refines |= holders[symbol] && mark.verb.declares() == declares;
                }
            }
        }
    }
    all
}

/// Which nonterminals can hold a `@declares`, or else a `@uses`.
fn holders(
    language: &Language,
    all: &TiVec<RuleId, RuleMarks>,
    declares: bool,
) -> TiVec<NonterminalId, bool> {
    let mut users = TiVec::<NonterminalId, _>::from(vec![Vec::new(); language.nonterminals.len()]);
    let mut pending = Vec::new();
    for (rule, marks) in language.rules.iter().zip(all) {
        for slot in &rule.slots {
            if let Atom::Symbol(Symbol::Nonterminal(symbol)) = slot.atom {
                users[symbol].push(rule.left);
            }
        }
        if marks.slots.iter().flatten().any(|mark| mark.verb.declares() == declares) {
            pending.push(rule.left);
        }
    }
    let mut holders = TiVec::from(vec![false; users.len()]);
    while let Some(holder) = pending.pop() {
        holders[holder] = true;
        pending.append(&mut users[holder]);
    }
    holders
}

impl Reader<'_> {
    fn on_whole(&mut self, mark: &Mark) {
        match mark.name.text.as_str() {
            Mark::SCOPE => self.marks.scope = Some(self.gathered(mark)),
            Mark::DECLARES | Mark::USES => self.misplaced(mark),
            _ => {}
        }
    }

    fn part(&mut self, part: &Expr) {
        for mark in &part.marks {
            match mark.name.text.as_str() {
                Mark::SCOPE => self.scope(mark, std::slice::from_ref(part)),
                Mark::DECLARES | Mark::USES => self.names(mark, part),
                _ => {}
            }
        }
        match &part.kind {
            ExprKind::Sequence(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    if let ExprKind::Mark(mark) = &part.kind {
                        match mark.name.text.as_str() {
                            Mark::SCOPE => self.scope(mark, &parts[index..]),
                            Mark::DECLARES | Mark::USES => self.misplaced(mark),
                            _ => {}
                        }
                    }
                }
            }
            ExprKind::List { separator: Some(separator), .. } => {
                let of_names = |mark: &&Mark| super::MARKS.contains(&mark.name.text.as_str());
                if let Some(mark) = separator.marks.iter().find(of_names)
                    && separator.slots().all(|slot| self.language.is_literal(self.rule, slot))
                {
                    let name = &mark.name.text;
                    let note = format!("write `Item@{name} ++ \",\"` or `(Item ++ \",\")@{name}`");
                    self.fault(mark, "is on the separator of a list", &note);
                }
            }
            _ => {}
        }
    }

    fn scope(&mut self, mark: &Mark, parts: &[Expr]) {
        let Some(slots) = range(parts) else {
            let note = "it covers the part that it touches, or else the rest of its sequence";
            return self.fault(mark, "covers nothing", note);
        };
        let inside = parts.iter().flat_map(Expr::descendants);
        let lists = inside.filter(|part| matches!(part.kind, ExprKind::List { .. }));
        let lists = lists.filter_map(|list| range(std::slice::from_ref(list))).collect();
        let gathered = self.gathered(mark);
        self.marks.scopes.push(PartScope { slots, lists, gathered });
    }

    /// Marks the symbols of a part, but not its punctuation unless it has nothing else.
    fn names(&mut self, mark: &Mark, part: &Expr) {
        let Some(meaning) = self.meaning(mark) else { return };
        for slot in self.language.named_slots(self.rule, part) {
            if self.marks.slots[slot].replace(meaning).is_some() {
                self.fault(
                    mark,
                    "is a second mark on one name",
                    "a name is declared or used, once",
                );
            }
        }
        let has_scope_after = || {
            let mut marks = self.rule.body.descendants().flat_map(|other| match &other.kind {
                ExprKind::Mark(alone) => std::slice::from_ref(alone),
                _ => &other.marks,
            });
            marks.any(|one| one.name.text == Mark::SCOPE && one.name.span > mark.name.span)
        };
        if meaning.verb == Verb::Declares(Some(Placing::Inner)) && !has_scope_after() {
            self.fault(mark, "has no scope to be `inner` to", "put a `@scope` later in this rule");
        }
    }

    fn meaning(&mut self, mark: &Mark) -> Option<SlotMark> {
        let declares = mark.name.text == Mark::DECLARES;
        let plain = if declares { Verb::Declares(None) } else { Verb::Uses(None) };
        let mut meaning = SlotMark { verb: plain, kind: None, refines: false };
        for argument in &mark.arguments {
            let word =
                if let Value::Word(word) = &argument.value { Some(word.as_str()) } else { None };
            let verb = match word {
                Some("outer") => Some(Verb::Declares(Some(Placing::Outer))),
                Some("inner") => Some(Verb::Declares(Some(Placing::Inner))),
                Some("after") => Some(Verb::Declares(Some(Placing::After))),
                Some("read") => Some(Verb::Uses(Some(Role::Read))),
                Some("written") => Some(Verb::Uses(Some(Role::Written))),
                Some("called") => Some(Verb::Uses(Some(Role::Called))),
                _ => None,
            };
            match (verb, word) {
                (Some(verb), _) if meaning.verb == plain && verb.declares() == declares => {
                    meaning.verb = verb;
                }
                (None, Some(kind)) if meaning.kind.is_none() && declares => {
                    meaning.kind = Some(self.kinds.declare(kind));
                }
                (None, Some(kind)) if meaning.kind.is_none() => {
                    meaning.kind = Some(self.kinds.mention(kind, argument.span));
                }
                _ => {
                    let others = if declares {
                        "`outer`, `inner` or `after`"
                    } else {
                        "`read`, `written` or `called`"
                    };
                    let message =
                        format!("`@{}` takes a kind, and one of {others}", mark.name.text);
                    self.faults.push(error(codes::BAD_NAMES, argument.span, message));
                    return None;
                }
            }
        }
        Some(meaning)
    }

    fn gathered(&mut self, mark: &Mark) -> Gathered {
        let mut gathered = Vec::new();
        for argument in &mark.arguments {
            match &argument.value {
                Value::Word(kind) => gathered.push(self.kinds.mention(kind, argument.span)),
                _ => self.fault(mark, "takes kinds of names", "for example: `@scope(label)`"),
            }
        }
        gathered.sort_unstable();
        gathered.dedup();
        gathered
    }

    fn misplaced(&mut self, mark: &Mark) {
        let note =
            format!("write it with no space after the name, as in `Name@{}`", mark.name.text);
        self.fault(mark, "touches no symbol", &note);
    }

    fn fault(&mut self, mark: &Mark, what: &str, note: &str) {
        let message = format!("`@{}` {what}", mark.name.text);
        self.faults.push(error(codes::BAD_NAMES, mark.name.span, message).with_note(note));
    }

    fn finish(mut self) -> RuleMarks {
        self.marks
            .scopes
            .sort_by_key(|scope| (scope.slots.start, std::cmp::Reverse(scope.slots.end)));
        self.marks
    }
}

fn range(parts: &[Expr]) -> Option<Range<SlotId>> {
    let slots = || parts.iter().flat_map(Expr::slots);
    Some(slots().next()?..SlotId::new(slots().last()?.index() + 1))
}
