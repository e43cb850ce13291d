//! A grammar as sets of right parts, which is the form that transformations work on.

use indexmap::IndexSet;
use ramure::internal::schema::{NonterminalRole, Production, ProductionId};
use ramure::schema::{NonterminalId, Symbol};
use rustc_hash::FxHashMap;

use super::{Failure, MAX_RULES, split_precedence_conflicts};
use crate::bnf::Origin;
use crate::model::{Atom, Named, Nonterminal, Rule, Slot};
use crate::sets::PerNonterminal;
use crate::{Bnf, Language};

pub(super) type Right = Vec<Symbol>;

#[derive(Clone)]
pub(super) struct Plain {
    /// The language without its rules and nonterminals.
    rest: Language,
    /// A nonterminal that has no rule is gone.
    pub rules: PerNonterminal<IndexSet<Right>>,
    pub starts: Vec<NonterminalId>,
    names: PerNonterminal<Named>,
    /// The nonterminal of the file after whose rules those of each one are printed.
    owners: PerNonterminal<NonterminalId>,
    /// What settles the conflicts of the first productions, for those that come through unchanged.
    origins: FxHashMap<(NonterminalId, Right), Origin>,
}

impl Plain {
    pub fn new(language: &Language) -> Self {
        let bnf = Bnf::new(language);
        let mut rest = language.clone();
        rest.rules.clear();
        rest.nonterminals.clear();
        rest.actions.clear();
        rest.directives.clear();
        rest.extras = Default::default();
        rest.repair = Default::default();
        rest.layout = Default::default();
        let mut plain = Self {
            rest,
            rules: PerNonterminal::default(),
            starts: language.starts.clone(),
            names: PerNonterminal::default(),
            owners: PerNonterminal::default(),
            origins: FxHashMap::default(),
        };
        for (id, nonterminal) in language.nonterminals.iter_enumerated() {
            plain.push(nonterminal.name.clone(), id);
        }
        let role = |id: NonterminalId| bnf.schema.nonterminals[id].role;
        let mut owners: PerNonterminal<_> = vec![language.starts[0]; bnf.useful.len()].into();
        for (production, origin) in bnf.schema.productions.iter().zip(&bnf.origins) {
            if let Some(rule) = origin.rule {
                owners[production.left] = language.rules[rule].left;
            }
        }
        for (id, &owner) in owners.iter_enumerated().skip(language.nonterminals.len()) {
            plain.add(
                owner,
                if matches!(role(id), NonterminalRole::List { .. }) { "List" } else { "Rest" },
            );
        }
        let is_silent = |id| matches!(role(id), NonterminalRole::Goal | NonterminalRole::Marker);
        for (production, origin) in bnf.schema.productions.iter().zip(&bnf.origins) {
            let mut right = right_of(production);
            right.retain(|&symbol| !matches!(symbol, Symbol::Nonterminal(id) if is_silent(id)));
            if !is_silent(production.left) {
                let is_whole = right.len() == production.right.len();
                if is_whole {
                    plain.origins.insert((production.left, right.clone()), origin.clone());
                }
                plain.rules[production.left].insert(right);
            }
        }
        plain
    }

    /// A new nonterminal with no rule yet, named after another.
    pub fn add(&mut self, parent: NonterminalId, suffix: &str) -> NonterminalId {
        let owner = self.owners[parent];
        let Named { text, span } = &self.names[parent];
        self.push(Named::new(format!("{text}{suffix}"), *span), owner)
    }

    pub fn owner(&self, nonterminal: NonterminalId) -> NonterminalId {
        self.owners[nonterminal]
    }

    pub fn check_size(&self, more: usize) -> Result<(), Failure> {
        let count = self.rules.iter().map(IndexSet::len).sum::<usize>().saturating_add(more);
        if count > MAX_RULES { Err(Failure::TooLarge) } else { Ok(()) }
    }

    /// The same productions under the same ids, for the computation of sets.
    pub fn bnf(&self) -> Bnf {
        Bnf::new(&self.language(&self.rules.keys().collect()))
    }

    /// Takes the rules of these productions in the place of its own.
    pub fn set_rules<'a>(
        &mut self,
        productions: impl Iterator<Item = (ProductionId, &'a Production)>,
    ) {
        for rules in &mut self.rules {
            rules.clear();
        }
        for (_, production) in productions {
            if let Some(rules) = self.rules.get_mut(production.left) {
                rules.insert(right_of(production));
            }
        }
    }

    pub fn split_conflicts(&mut self) -> Result<(), Failure> {
        self.remove_useless()?;
        let split = split_precedence_conflicts(&self.bnf());
        for (id, info) in split.schema.nonterminals.iter_enumerated().skip(self.rules.len()) {
            let stem = info.name.trim_end_matches('\'');
            let name = if stem.contains(char::is_alphabetic) {
                format!("{stem}Prime")
            } else {
                "Prime".to_owned()
            };
            self.push(Named::new(name, self.rest.name.span), id);
        }
        self.set_rules(split.useful_productions().filter(|(id, _)| !split.goals.contains(id)));
        Ok(())
    }

    pub fn into_language(self) -> Language {
        let mut kept: IndexSet<_> =
            self.rules.keys().filter(|&id| !self.rules[id].is_empty()).collect();
        kept.extend(&self.starts);
        kept.extend(self.rules.iter().flatten().flatten().filter_map(|&symbol| match symbol {
            Symbol::Nonterminal(id) => Some(id),
            Symbol::Terminal(_) => None,
        }));
        kept.sort_by_cached_key(|&id| (self.owners[id], !self.starts.contains(&id), id));
        let mut language = self.language(&kept);
        let mut taken = IndexSet::new();
        let mut by_age: Vec<_> = kept.iter().enumerate().collect();
        by_age.sort_by_key(|&(_, id)| id);
        for (index, _) in by_age {
            let name = &mut language.nonterminals.raw[index].name.text;
            let numbered = (2..).map(|number| format!("{name}{number}"));
            let fresh =
                [name.clone()].into_iter().chain(numbered).find(|one| taken.insert(one.clone()));
            *name = fresh.unwrap_or_default();
        }
        language
    }

    /// The language of these nonterminals, which are numbered anew in this order.
    fn language(&self, kept: &IndexSet<NonterminalId>) -> Language {
        let mut language = self.rest.clone();
        let renamed = |id| NonterminalId::new(kept.get_index_of(&id).expect("all in use are kept"));
        language.starts = self.starts.iter().map(|&start| renamed(start)).collect();
        for &id in kept {
            let span = self.names[id].span;
            let left =
                language.nonterminals.push_and_get_key(Nonterminal::new(self.names[id].clone()));
            for right in &self.rules[id] {
                let origin = self.origins.get(&(id, right.clone()));
                let slots = right.iter().enumerate().map(|(at, &symbol)| {
                    let symbol = match symbol {
                        Symbol::Nonterminal(id) => Symbol::Nonterminal(renamed(id)),
                        terminal => terminal,
                    };
                    let prefers_shift =
                        origin.is_some_and(|origin| origin.prefers_shift.contains(&at));
                    let bonds = origin.iter().flat_map(|origin| &origin.bonds);
                    let bond = bonds.copied().find(|&(place, _)| place == at).map(|(_, bond)| bond);
                    Slot { prefers_shift, bond, ..Slot::new(Atom::Symbol(symbol), span) }
                });
                let rule =
                    Rule::plain(language.rules.len() as u32 + 1, left, slots.collect(), span);
                let implied = right.iter().rev().find_map(|&symbol| match symbol {
                    Symbol::Terminal(id) => Some(language.terminals[id].priority),
                    Symbol::Nonterminal(_) => None,
                });
                let priority = origin
                    .and_then(|origin| origin.priority)
                    .filter(|&own| Some(own) != implied.flatten());
                language.rules.push(Rule {
                    priority,
                    splits: origin.is_some_and(|origin| origin.splits),
                    ..rule
                });
            }
        }
        language
    }

    fn push(&mut self, name: Named, owner: NonterminalId) -> NonterminalId {
        self.names.push(name);
        self.owners.push(owner);
        self.rules.push_and_get_key(IndexSet::new())
    }
}

fn right_of(production: &Production) -> Right {
    production.right.iter().map(|part| part.symbol).collect()
}
