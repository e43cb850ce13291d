use std::cmp::Reverse;
use std::collections::BinaryHeap;

use indexmap::IndexMap;
use ramure::internal::repair::costs::{self, TokenCosts};
use ramure::internal::repair::{Class, Hints, TerminalHints};
use ramure::internal::schema::{
    NonterminalRole, ProductionId, ProductionRole, SlotInfo, TerminalForm,
};
use ramure::schema::{Schema, Symbol, TerminalId};
use ramure_grammar::Bnf;
use ramure_grammar::sets::{self, PerNonterminal};
use typed_index_collections::TiVec;

const MIRRORS: &[(&str, &str)] = &[("(", ")"), ("[", "]"), ("{", "}")];

/// `unwritable` is a terminal that no text holds, such as Yacc's `error`.
pub(super) fn hints(
    bnf: &Bnf,
    unwritable: Option<TerminalId>,
    newline: Option<TerminalId>,
) -> Hints {
    let schema = &bnf.schema;
    let mut terminals: TiVec<_, _> = vec![TerminalHints::default(); schema.terminals.len()].into();
    for (_, production) in bnf.useful_productions() {
        let literal =
            |at: usize| production.right.get(at).and_then(|part| as_literal(schema, part.symbol));
        let is_list =
            matches!(schema.nonterminals[production.left].role, NonterminalRole::List { .. });
        let repeats = production
            .right
            .first()
            .is_some_and(|part| part.symbol == Symbol::Nonterminal(production.left));
        let is_alone = || {
            bnf.useful[production.left].iter().all(|&id| {
                schema.productions[id].right.first().map(|part| part.symbol)
                    != literal(1).map(Symbol::Terminal)
            })
        };
        if let Some(separator) = literal(1)
            && is_list
            && repeats
            && is_alone()
        {
            terminals[separator].separates = true;
        }
    }
    for mark in [",", ";"].into_iter().filter_map(|mark| schema.literal(mark)) {
        terminals[mark].separates = true;
    }
    find_pairs(schema, &mut terminals);
    for rule in &schema.rules {
        if rule.slots.len() <= 1 {
            continue;
        }
        let first = rule
            .slots
            .iter()
            .find(|slot| slot.label.is_none() || as_literal(schema, slot.symbol).is_none());
        if let Some(first) = first.and_then(|slot| as_literal(schema, slot.symbol)) {
            terminals[first].leads =
                !terminals[first].separates && terminals[first].openers.is_empty();
        }
    }
    for (id, hints) in terminals.iter_mut_enumerated() {
        hints.is_unwritable = Some(schema.unguarded(id)) == unwritable;
        let is_line_end = Some(id) == newline && schema.terminals[id].form == TerminalForm::Layout;
        let costs = if is_line_end { costs::LINE_END } else { usual_costs(schema, id, hints) };
        hints.insertion = costs.insertion;
        hints.deletion = costs.deletion;
    }

    for production in &schema.productions {
        if let [only] = production.right[..]
            && production.role != ProductionRole::Helper
            && let Some(word) = as_literal(schema, only.symbol).filter(|&id| is_word(schema, id))
        {
            terminals[word].insertion =
                terminals[word].insertion.map(|_| costs::INSERTED_PHRASE_WORD);
        }
    }
    Hints {
        classes: classes(bnf, &terminals),
        shortest: shortest(bnf, &terminals),
        terminals,
        slips: Vec::new(),
    }
}

fn as_literal(schema: &Schema, symbol: Symbol) -> Option<TerminalId> {
    let Symbol::Terminal(terminal) = symbol else { return None };
    if !schema.is_spelt(terminal) {
        return None;
    }
    Some(terminal)
}

fn is_word(schema: &Schema, terminal: TerminalId) -> bool {
    schema.terminals[terminal].name.starts_with(char::is_alphabetic)
}

fn usual_costs(schema: &Schema, id: TerminalId, hints: &TerminalHints) -> TokenCosts {
    match schema.terminals[id].form {
        _ if hints.is_unwritable || id == TerminalId::UNKNOWN => costs::STRAY,
        TerminalForm::Builtin => costs::END,
        TerminalForm::Guarded { .. } => costs::GUARDED,
        TerminalForm::Generic => costs::GENERIC,
        TerminalForm::Layout => costs::INDENTATION,
        TerminalForm::Literal if hints.separates => costs::SEPARATOR,
        TerminalForm::Literal if !hints.openers.is_empty() => costs::CLOSER,
        TerminalForm::Literal if is_word(schema, id) => costs::KEYWORD,
        TerminalForm::Literal => costs::MARK,
    }
}

/// Brackets pair with their mirrors. Another literal is a closer if it ends a rule, and follows an
/// earlier literal in every rule that has it: the first of them is its opener.
fn find_pairs(schema: &Schema, terminals: &mut TiVec<TerminalId, TerminalHints>) {
    let mut uses = IndexMap::<_, Vec<_>>::new();
    for rule in &schema.rules {
        // A labelled literal is an operator or a value, and no punctuation.
        let plain = |slot: &SlotInfo| {
            if slot.label.is_none() { as_literal(schema, slot.symbol) } else { None }
        };
        let first = rule.slots.iter().enumerate().find_map(|(at, slot)| Some((at, plain(slot)?)));
        for (at, literal) in
            rule.slots.iter().enumerate().filter_map(|(at, slot)| Some((at, plain(slot)?)))
        {
            let opener = first
                .filter(|&(first, opener)| first < at && opener != literal)
                .map(|(_, opener)| opener);
            let encloses = first.is_some_and(|(first, _)| {
                rule.slots.raw[first..at].iter().any(|slot| plain(slot).is_none())
            });
            uses.entry(literal).or_default().push((opener, encloses && at + 1 == rule.slots.len()));
        }
    }
    for (closer, uses) in uses {
        let openers: Option<Vec<_>> = uses.iter().map(|&(opener, _)| opener).collect();
        if let Some(mut openers) = openers
            && !terminals[closer].separates
            && uses.iter().any(|&(_, ends)| ends)
        {
            openers.sort_unstable();
            openers.dedup();
            terminals[closer].openers = openers;
        }
    }
    for (opener, closer) in MIRRORS
        .iter()
        .filter_map(|(opener, closer)| schema.literal(opener).zip(schema.literal(closer)))
    {
        terminals[closer].openers = vec![opener];
    }
}

/// What starts each nonterminal, and the literals that share a label in a rule, the largest first.
fn classes(bnf: &Bnf, terminals: &TiVec<TerminalId, TerminalHints>) -> Vec<Class> {
    let schema = &bnf.schema;
    let mut classes = Vec::new();
    let mut add = |name: &str, nonterminal, mut members: Vec<TerminalId>| {
        members.retain(|&member| !terminals[member].is_unwritable);
        members.sort_unstable();
        members.dedup();
        if members.len() > 1 {
            classes.push(Class { name: name.to_owned(), display: None, nonterminal, members });
        }
    };
    for (id, first) in sets::first(bnf, &sets::nullable(schema)).iter_enumerated() {
        let info = &schema.nonterminals[id];
        if info.role == NonterminalRole::Written {
            add(
                &info.name,
                Some(id),
                first.ones().map(|terminal| schema.unguarded(terminal.into())).collect(),
            );
        }
    }
    for group in
        schema.rules.iter().flat_map(|rule| rule.slots.raw.chunk_by(|a, b| a.label == b.label))
    {
        if let Some(label) = group[0].label
            && group.len() > 2
        {
            add(
                &schema.labels[label],
                None,
                group.iter().filter_map(|slot| as_literal(schema, slot.symbol)).collect(),
            );
        }
    }
    classes.sort_by_key(|class| Reverse(class.members.len()));
    classes
}

/// Knuth's generalization of Dijkstra's algorithm (1977), so the productions chosen never loop.
fn shortest(
    bnf: &Bnf,
    terminals: &TiVec<TerminalId, TerminalHints>,
) -> PerNonterminal<Option<(u32, ProductionId)>> {
    let schema = &bnf.schema;
    let mut best: PerNonterminal<_> = vec![None; schema.nonterminals.len()].into();
    let mut waiting: PerNonterminal<_> = vec![Vec::new(); best.len()].into();
    let mut progress = TiVec::<ProductionId, _>::new();
    let mut ready = BinaryHeap::new();
    for (id, production) in schema.productions.iter_enumerated() {
        let lacking = sets::nonterminals_of(&production.right)
            .inspect(|&needed| waiting[needed].push(id))
            .count();
        let lengths = production.right.iter().map(|part| match part.symbol {
            Symbol::Terminal(terminal) => terminals[terminal].length(),
            Symbol::Nonterminal(_) => 0,
        });
        let length = lengths.fold(0, u32::saturating_add);
        progress.push((lacking, length));
        if lacking == 0 {
            ready.push(Reverse((length, id)));
        }
    }
    while let Some(Reverse((length, id))) = ready.pop() {
        let left = schema.productions[id].left;
        best[left].get_or_insert((length, id));
        for user in std::mem::take(&mut waiting[left]) {
            let (lacking, sum) = &mut progress[user];
            *lacking -= 1;
            *sum = sum.saturating_add(length);
            if *lacking == 0 {
                ready.push(Reverse((*sum, user)));
            }
        }
    }
    best
}
