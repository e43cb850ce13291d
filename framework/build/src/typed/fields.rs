//! The accessors of a kind of node, and where each finds its nodes.

use indexmap::IndexMap;
use proc_macro2::Ident;
use ramure::internal::schema::{NonterminalRole, ProductionId, Shape};
use ramure::schema::{NonterminalId, RuleId, Symbol};
use ramure_grammar::model::{Atom, Expr, ExprKind};

use super::model::{Members, Model, are_literals};
use crate::identifiers::{Identifiers, spelled};

/// The slots that share a label, or that hold one symbol and have no label.
pub(super) struct Field {
    pub name: Ident,
    /// The accessor of the tokens themselves, where `name` gives a plain enum.
    pub tokens: Option<Ident>,
    /// Its label or symbol, as the grammar writes it.
    pub written: String,
    pub members: Members,
    pub count: Count,
    pub places: Vec<(ProductionId, FieldPath)>,
}

/// How many nodes a field has in a text with no fault.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Count {
    One,
    Optional,
    Many,
}

/// As `ramure::internal::typed::FieldPath`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum FieldPath {
    Child(usize),
    List(usize, usize),
    Slots(Vec<usize>),
    Flat,
}

#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Key<'a> {
    Label(&'a str),
    Symbol(&'a str),
}

pub(super) fn of(model: &Model<'_>, rules: &[RuleId]) -> Vec<Field> {
    if let Some(items) = items(model, rules) {
        return vec![items];
    }
    let mut groups = IndexMap::<Key<'_>, (Members, IndexMap<RuleId, Vec<usize>>)>::new();
    for &rule in rules {
        for (id, slot) in model.language.rules[rule].slots.iter_enumerated() {
            let Atom::Symbol(symbol) = slot.atom else { continue };
            let key = match (&slot.label, symbol) {
                (Some(label), _) => Key::Label(&label.text),
                (None, Symbol::Terminal(terminal)) if model.schema.is_literal(terminal) => continue,
                (None, _) => Key::Symbol(model.schema.symbol_name(symbol)),
            };
            let (members, slots) = groups.entry(key).or_default();
            members.extend(model.members_of(symbol));
            slots.entry(rule).or_default().push(id.index());
        }
    }
    // Labels choose their names first.
    groups.sort_by(|a, _, b, _| matches!(a, Key::Symbol(_)).cmp(&matches!(b, Key::Symbol(_))));
    let mut names = Identifiers::without(&["clone", "into"]);
    let fields = groups.into_iter().map(|(key, (members, slots))| {
        let ranges = rules.iter().map(|rule| match slots.get(rule) {
            Some(slots) => occurrences(&model.language.rules[*rule].body, slots),
            None => (0, 0),
        });
        let count = match ranges.reduce(either) {
            Some((_, 2..)) => Count::Many,
            Some((1, _)) => Count::One,
            _ => Count::Optional,
        };
        let (Key::Label(written) | Key::Symbol(written)) = key;
        let suffix =
            if count == Count::Many && matches!(key, Key::Symbol(_)) { " list" } else { "" };
        let name = names.function(&(spelled(written) + suffix), "part_");
        let places = slots.iter().flat_map(|(rule, slots)| {
            let productions = model.productions[rule.index()].iter();
            productions
                .filter_map(|&production| Some((production, place(model, production, slots)?)))
        });
        Field {
            name,
            tokens: None,
            written: written.into(),
            members,
            count,
            places: places.collect(),
        }
    });
    let mut fields: Vec<_> = fields.collect();
    for field in &mut fields {
        if field.members.len() > 1 && are_literals(&field.members) {
            let suffix = if field.count == Count::Many { "tokens" } else { "token" };
            field.tokens = Some(names.function(&format!("{} {suffix}", field.name), "part_"));
        }
    }
    fields
}

/// The one field of a list that recursive rules build, as SEMAT's do.
fn items(model: &Model<'_>, rules: &[RuleId]) -> Option<Field> {
    let schema = model.schema;
    let grows = |&rule: &RuleId| matches!(schema.rules[rule].shape, Shape::Append | Shape::Prepend);
    if !rules.iter().any(grows) {
        return None;
    }
    let symbols = rules.iter().flat_map(|&rule| {
        let meaningful = schema.rules[rule].slots.iter().filter(|slot| slot.is_meaningful(schema));
        let mut symbols: Vec<_> = meaningful.map(|slot| slot.symbol).collect();
        match schema.rules[rule].shape {
            Shape::Append if !symbols.is_empty() => _ = symbols.remove(0),
            Shape::Prepend => _ = symbols.pop(),
            _ => {}
        }
        symbols
    });
    let productions = rules.iter().flat_map(|rule| &model.productions[rule.index()]);
    Some(Field {
        name: Identifiers::default().function("items", ""),
        tokens: None,
        written: "items".into(),
        members: symbols.flat_map(|symbol| model.members_of(symbol)).collect(),
        count: Count::Many,
        places: productions.map(|&production| (production, FieldPath::Flat)).collect(),
    })
}

/// How few and how many of these slots a text can fill.
fn occurrences(expr: &Expr, slots: &[usize]) -> (usize, usize) {
    let inside = expr.parts().map(|part| occurrences(part, slots));
    match &expr.kind {
        ExprKind::Slot(slot) if slots.contains(&slot.index()) => (1, 1),
        ExprKind::Choice(_) => inside.reduce(either).unwrap_or_default(),
        ExprKind::Optional(_) => (0, inside.map(|(_, most)| most).sum()),
        ExprKind::List { .. } => {
            (0, if inside.into_iter().any(|(_, most)| most > 0) { 2 } else { 0 })
        }
        _ => inside.fold((0, 0), |sum, part| (sum.0 + part.0, sum.1 + part.1)),
    }
}

fn either(a: (usize, usize), b: (usize, usize)) -> (usize, usize) {
    (a.0.min(b.0), a.1.max(b.1))
}

fn place(model: &Model<'_>, production: ProductionId, slots: &[usize]) -> Option<FieldPath> {
    let right = &model.schema.productions[production].right;
    let anywhere = || FieldPath::Slots(slots.to_vec());
    let mut found = right.iter().enumerate().filter_map(|(at, part)| {
        let first = part.slot as usize;
        let from_right = right.len() - 1 - at;
        match helper(model, part.symbol) {
            Some((list, NonterminalRole::List { slots: count })) => {
                let inside: Vec<_> = slots
                    .iter()
                    .filter_map(|slot| slot.checked_sub(first))
                    .filter(|&slot| slot < count as usize)
                    .collect();
                match (&inside[..], separators(model, list)) {
                    ([], _) => None,
                    ([0], Some(separators)) => Some(FieldPath::List(from_right, separators)),
                    _ => Some(anywhere()),
                }
            }
            Some((_, NonterminalRole::Marked { slots: count })) => {
                let covered = first..first + count as usize;
                if slots.iter().any(|slot| covered.contains(slot)) {
                    Some(anywhere())
                } else {
                    None
                }
            }
            Some((_, NonterminalRole::Tail)) => {
                let before = right[..at].last().map(|part| part.slot as usize);
                if slots.iter().any(|&slot| Some(slot) > before) { Some(anywhere()) } else { None }
            }
            _ => {
                if slots.contains(&first) {
                    Some(FieldPath::Child(from_right))
                } else {
                    None
                }
            }
        }
    });
    let first = found.next()?;
    Some(if found.next().is_some() { anywhere() } else { first })
}

fn helper(model: &Model<'_>, symbol: Symbol) -> Option<(NonterminalId, NonterminalRole)> {
    let Symbol::Nonterminal(id) = symbol else { return None };
    Some((id, model.schema.nonterminals[id].role))
        .filter(|&(_, role)| role != NonterminalRole::Written)
}

/// How many symbols lie between two items, if each item is one symbol and that number is fixed.
fn separators(model: &Model<'_>, list: NonterminalId) -> Option<usize> {
    let productions = model.schema.productions.iter().filter(|production| production.left == list);
    let mut lengths = Vec::new();
    for production in productions {
        let item = production.right.last()?;
        if item.slot != 0 || helper(model, item.symbol).is_some() {
            return None;
        }
        lengths.push(production.right.len());
    }
    lengths.dedup();
    match lengths[..] {
        [1, step] => Some(step - 2),
        _ => None,
    }
}
