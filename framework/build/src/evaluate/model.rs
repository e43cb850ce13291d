//! The types and methods that a grammar asks of its evaluator.

use indexmap::IndexMap;
use proc_macro2::Ident;
use ramure::internal::schema::{ProductionRole, Shape};
use ramure::schema::{ActionId, NonterminalId, RuleId, Schema, SlotId, Symbol, TerminalId};
use ramure_grammar::Language;
use ramure_grammar::model::{Atom, Expr, ExprKind, Rule};

use crate::identifiers::{Identifiers, spelled};

pub(super) struct Model<'a> {
    pub language: &'a Language,
    schema: &'a Schema,
    /// For each nonterminal, the first of those that unit rules join it to. They share its type.
    heads: Vec<NonterminalId>,
    pub types: IndexMap<NonterminalId, Ident>,
    pub methods: Vec<Method>,
    pub reductions: Vec<Reduction>,
    pub markers: Vec<Marker>,
    pub leaves: Vec<Leaf>,
    pub has_markers: bool,
    method_names: Identifiers,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Token,
    Inherited,
    Value(NonterminalId),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Count {
    One,
    Optional,
    Many,
}

#[derive(Clone, PartialEq, Eq)]
pub(super) struct Parameter {
    pub name: String,
    pub of: Type,
    pub count: Count,
}

/// What makes the value of one rule, or of several that look alike.
pub(super) struct Method {
    pub name: Ident,
    wanted_name: String,
    pub parameters: Vec<Parameter>,
    pub result: NonterminalId,
    pub rules: Vec<RuleId>,
}

pub(super) struct Reduction {
    pub rule: RuleId,
    /// The parameters, each with the slots that fill it.
    pub arguments: Vec<(Parameter, Vec<SlotId>)>,
    /// Brackets have none: they pass their only argument on.
    pub method: Option<Ident>,
}

pub(super) struct Marker {
    pub action: ActionId,
    pub name: Ident,
    /// The parameters, each with how many symbols lie between it and the marker.
    pub arguments: Vec<(Parameter, usize)>,
}

/// A token that stands for the nonterminals of one type.
pub(super) struct Leaf {
    pub name: Ident,
    pub terminal: TerminalId,
    pub result: NonterminalId,
}

impl<'a> Model<'a> {
    pub fn new(language: &'a Language, schema: &'a Schema) -> Self {
        let units: IndexMap<_, _> = (schema.productions.iter())
            .filter_map(|production| match production.role {
                ProductionRole::Unit(rule) => Some((rule, production.right[0].symbol)),
                _ => None,
            })
            .collect();
        let heads = heads(language, &units);
        let mut names = Identifiers::without(&["Inherited"]);
        let own =
            language.nonterminals.iter_enumerated().filter(|(id, _)| heads[id.index()] == *id);
        let types = own.map(|(id, head)| (id, names.type_name(&head.name.text, "Value"))).collect();
        let mut slots = language.rules.iter().flat_map(|rule| &rule.slots);
        let mut model = Self {
            language,
            schema,
            heads,
            types,
            methods: Vec::new(),
            reductions: Vec::new(),
            markers: Vec::new(),
            leaves: Vec::new(),
            has_markers: slots.any(|slot| matches!(slot.atom, Atom::Action(_))),
            method_names: Identifiers::without(&["evaluate"]),
        };
        for (id, rule) in language.rules.iter_enumerated() {
            match units.get(&id) {
                Some(&Symbol::Terminal(terminal)) => {
                    model.add_leaf(rule, schema.unguarded(terminal))
                }
                Some(Symbol::Nonterminal(_)) => {}
                None => model.add_reduction(id, rule),
            }
            model.add_markers(rule, &rule.body, &mut Vec::new());
        }
        model
    }

    pub fn head(&self, nonterminal: NonterminalId) -> NonterminalId {
        self.heads[nonterminal.index()]
    }

    /// The nonterminals that share a type.
    pub fn members(&self, head: NonterminalId) -> impl Iterator<Item = NonterminalId> {
        self.language.nonterminals.keys().filter(move |&id| self.head(id) == head)
    }

    /// The method that evaluates a text as each start symbol.
    pub fn entry_points(&mut self) -> Vec<(NonterminalId, Ident)> {
        let mut name = |start| {
            let name = format!("evaluate {}", self.schema.symbol_name(Symbol::Nonterminal(start)));
            self.method_names.function(&name, "")
        };
        self.language.starts.iter().map(|&start| (start, name(start))).collect()
    }

    fn add_leaf(&mut self, rule: &Rule, terminal: TerminalId) {
        let result = self.head(rule.left);
        if !self.leaves.iter().any(|leaf| (leaf.terminal, leaf.result) == (terminal, result)) {
            let token = spelled(&self.language.terminals[terminal].name.text);
            let name = format!("{} from {token}", self.types[&result]);
            self.leaves.push(Leaf {
                name: self.method_names.function(&name, "n"),
                terminal,
                result,
            });
        }
    }

    fn add_reduction(&mut self, id: RuleId, rule: &Rule) {
        let arguments = self.arguments(rule);
        let result = self.head(rule.left);
        let parameters: Vec<_> = arguments.iter().map(|(parameter, _)| parameter.clone()).collect();
        let is_bracket = self.schema.rules[id].shape == Shape::Transparent
            && rule.action.is_none()
            && matches!(&parameters[..], [only] if (only.of, only.count) == (Type::Value(result), Count::One));
        let method = if !is_bracket { Some(self.method(id, parameters, result)) } else { None };
        self.reductions.push(Reduction { rule: id, arguments, method });
    }

    fn method(&mut self, id: RuleId, parameters: Vec<Parameter>, result: NonterminalId) -> Ident {
        let rule = &self.language.rules[id];
        let action = rule.action.map(|action| &self.language.actions[action]);
        let named = action.or(rule.name.as_ref());
        let wanted_name =
            spelled(&named.unwrap_or(&self.language.nonterminals[rule.left].name).text);
        let shape = |parameters: &[Parameter]| {
            parameters.iter().map(|one| (one.of, one.count)).collect::<Vec<_>>()
        };
        // Only rules that their author named alike are one case: `E "+" T` is not `E "-" T`.
        let twin = self.methods.iter_mut().find(|method| {
            named.is_some()
                && (&method.wanted_name, method.result) == (&wanted_name, result)
                && shape(&method.parameters) == shape(&parameters)
        });
        if let Some(twin) = twin {
            twin.rules.push(id);
            return twin.name.clone();
        }
        let name = match self.methods.iter().filter(|one| one.wanted_name == wanted_name).count() {
            0 => self.method_names.function(&wanted_name, "action_"),
            earlier => {
                self.method_names.function(&format!("{wanted_name} {}", earlier + 1), "action_")
            }
        };
        self.methods.push(Method {
            name: name.clone(),
            wanted_name,
            parameters,
            result,
            rules: vec![id],
        });
        name
    }

    /// One argument for each label, and for each other symbol that carries meaning.
    fn arguments(&self, rule: &Rule) -> Vec<(Parameter, Vec<SlotId>)> {
        let mut arguments = Vec::<(Parameter, Vec<SlotId>)>::new();
        for (id, slot) in rule.slots.iter_enumerated() {
            let Some(parameter) = self.parameter(rule, id) else { continue };
            let shared = arguments.iter_mut().find(|(known, slots)| {
                slot.label.is_some() && rule.slots[slots[0]].label.is_some() && *known == parameter
            });
            match shared {
                Some((_, slots)) => slots.push(id),
                None => arguments.push((parameter, vec![id])),
            }
        }
        for (parameter, slots) in &mut arguments {
            parameter.count = count(&rule.body, slots).unwrap_or(Count::Optional);
        }
        // A marker in a list is closed with its item.
        arguments.retain(|(one, _)| (one.of, one.count) != (Type::Inherited, Count::Many));
        arguments
    }

    fn parameter(&self, rule: &Rule, slot: SlotId) -> Option<Parameter> {
        let label = rule.slots[slot].label.as_ref().map(|label| label.text.as_str());
        let (of, name) = match rule.slots[slot].atom {
            Atom::Action(action) => (Type::Inherited, self.language.actions[action].text.as_str()),
            Atom::Symbol(Symbol::Terminal(id)) if label.is_none() && self.schema.is_literal(id) => {
                return None;
            }
            Atom::Symbol(symbol @ Symbol::Terminal(_)) => {
                (Type::Token, self.schema.symbol_name(symbol))
            }
            Atom::Symbol(symbol @ Symbol::Nonterminal(id)) => {
                (Type::Value(self.head(id)), self.schema.symbol_name(symbol))
            }
        };
        Some(Parameter { name: label.unwrap_or(name).into(), of, count: Count::One })
    }

    /// `before` holds the symbols that surely lie just before `part` on the parser's stack.
    fn add_markers(&mut self, rule: &Rule, part: &Expr, before: &mut Vec<Option<Parameter>>) {
        match &part.kind {
            ExprKind::Mark(_) | ExprKind::Join => {}
            &ExprKind::Slot(slot) => {
                if let Atom::Action(action) = rule.slots[slot].atom {
                    self.add_marker(action, before);
                }
                before.push(self.parameter(rule, slot).filter(|one| one.of != Type::Inherited));
            }
            ExprKind::Sequence(parts) => {
                for part in parts {
                    self.add_markers(rule, part, before);
                }
            }
            ExprKind::List { .. } => {
                for part in part.parts() {
                    self.add_markers(rule, part, &mut Vec::new());
                }
                before.clear();
            }
            ExprKind::Optional(_) | ExprKind::Choice(_) => {
                let after = |branch| {
                    let mut after = before.clone();
                    self.add_markers(rule, branch, &mut after);
                    after
                };
                let mut afters: Vec<_> = part.parts().map(after).collect();
                let is_fixed = matches!(part.kind, ExprKind::Choice(_))
                    && afters.windows(2).all(|pair| pair[0] == pair[1]);
                *before =
                    if is_fixed { afters.pop().unwrap_or_default() } else { Default::default() };
            }
        }
    }

    /// A marker that stands in several places takes what all of them have.
    fn add_marker(&mut self, action: ActionId, before: &[Option<Parameter>]) {
        let placed = before.iter().zip((0..before.len()).rev());
        let arguments: Vec<_> =
            placed.filter_map(|(one, distance)| Some((one.clone()?, distance))).collect();
        match self.markers.iter_mut().find(|marker| marker.action == action) {
            Some(marker) => marker.arguments.retain(|(known, distance)| {
                arguments.iter().any(|(one, own)| (one.of, own) == (known.of, distance))
            }),
            None => {
                let name =
                    self.method_names.function(&self.language.actions[action].text, "action_");
                self.markers.push(Marker { action, name, arguments });
            }
        }
    }
}

fn heads(language: &Language, units: &IndexMap<RuleId, Symbol>) -> Vec<NonterminalId> {
    let mut heads: Vec<_> = language.nonterminals.keys().collect();
    for (&rule, &symbol) in units {
        if let Symbol::Nonterminal(right) = symbol {
            let mut pair = [language.rules[rule].left, right].map(|id| heads[id.index()]);
            pair.sort_by_key(|&id| (language.nonterminals[id].name.span, id));
            for head in heads.iter_mut().filter(|head| **head == pair[1]) {
                *head = pair[0];
            }
        }
    }
    heads
}

/// How many of some slots a part fills, or nothing if it has none of them.
fn count(part: &Expr, slots: &[SlotId]) -> Option<Count> {
    let mut counts = part.parts().map(|inner| count(inner, slots));
    match &part.kind {
        ExprKind::Slot(slot) => {
            if slots.contains(slot) {
                Some(Count::One)
            } else {
                None
            }
        }
        ExprKind::Mark(_) | ExprKind::Join => None,
        ExprKind::Sequence(_) => counts.flatten().reduce(|_, _| Count::Many),
        ExprKind::List { .. } => counts.find_map(|count| count.and(Some(Count::Many))),
        ExprKind::Optional(_) => counts.next()?.map(|count| count.max(Count::Optional)),
        ExprKind::Choice(_) => {
            let counts: Vec<_> = counts.collect();
            let least = if counts.contains(&None) { Count::Optional } else { Count::One };
            counts.into_iter().flatten().max().map(|count| count.max(least))
        }
    }
}
