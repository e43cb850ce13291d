//! Decides which types a language gets, and names them.

use std::collections::BTreeSet;

use indexmap::IndexMap;
use proc_macro2::Ident;
use ramure::internal::schema::{ProductionId, ProductionRole, Shape, TerminalForm};
use ramure::schema::{KindId, NonterminalId, RuleId, Schema, Symbol, TerminalId};
use ramure_grammar::Language;
use ramure_grammar::model::ExprKind;

use super::fields::{self, Field};
use crate::identifiers::{Identifiers, spelled};

/// What can stand for a symbol in the tree.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Member {
    Kind(KindId),
    Token(TerminalId),
    Literal(TerminalId),
}

pub(super) type Members = BTreeSet<Member>;

/// The struct of a kind of node, or of a named token.
pub(super) struct Handle {
    pub name: Ident,
    /// Its method in the visitor.
    pub method: Ident,
    pub rules: Vec<RuleId>,
    pub fields: Vec<Field>,
}

/// An enum.
pub(super) struct Choice {
    pub name: Ident,
    pub owner: Owner,
}

/// What an enum was made for.
#[derive(Clone)]
pub(super) enum Owner {
    Nonterminal(NonterminalId),
    /// A field that no nonterminal covers: the name of its struct, and its own.
    Field(Ident, Ident),
}

pub(super) struct Model<'a> {
    pub language: &'a Language,
    pub schema: &'a Schema,
    pub handles: IndexMap<Member, Handle>,
    pub choices: IndexMap<Members, Choice>,
    /// The nonterminals whose type has another name.
    pub aliases: Vec<(Ident, NonterminalId)>,
    /// What can stand for each written nonterminal.
    pub members: Vec<Members>,
    /// The productions of each rule that makes nodes.
    pub productions: Vec<Vec<ProductionId>>,
    /// The productions that only put brackets around a child, with its position from the right.
    pub brackets: Vec<(ProductionId, usize)>,
    /// The codes of the entries of each member.
    codes: IndexMap<Member, Vec<usize>>,
}

impl<'a> Model<'a> {
    pub fn new(language: &'a Language, schema: &'a Schema) -> Self {
        let mut model = Self {
            language,
            schema,
            handles: IndexMap::new(),
            choices: IndexMap::new(),
            aliases: Vec::new(),
            members: vec![Members::new(); language.nonterminals.len()],
            productions: vec![Vec::new(); schema.rules.len()],
            brackets: Vec::new(),
            codes: IndexMap::new(),
        };
        model.find_members();
        let mut names = Identifiers::without(&["Option", "Visitor"]);
        model.name_types(&mut names);
        model.add_fields(&mut names);
        model
    }

    /// What can stand for a symbol.
    pub fn members_of(&self, symbol: Symbol) -> Members {
        match symbol {
            Symbol::Terminal(terminal) => Members::from([self.token(terminal)]),
            Symbol::Nonterminal(id) => self.members.get(id.index()).cloned().unwrap_or_default(),
        }
    }

    pub fn codes(&self, member: Member) -> &[usize] {
        self.codes.get(&member).map_or(&[], Vec::as_slice)
    }

    pub fn code(&self, production: ProductionId) -> usize {
        self.schema.terminals.len() + production.index()
    }

    pub fn name_of(&self, member: Member) -> &'a str {
        match member {
            Member::Kind(kind) => &self.schema.kinds[kind],
            Member::Token(terminal) | Member::Literal(terminal) => {
                &self.schema.terminals[terminal].name
            }
        }
    }

    fn token(&self, terminal: TerminalId) -> Member {
        let terminal = self.schema.unguarded(terminal);
        match self.schema.terminals[terminal].form {
            TerminalForm::Generic => Member::Token(terminal),
            _ => Member::Literal(terminal),
        }
    }

    fn find_members(&mut self) {
        let schema = self.schema;
        for terminal in schema.terminals.keys() {
            self.codes.entry(self.token(terminal)).or_default().push(terminal.index());
        }
        let mut stands_for = vec![Vec::new(); self.members.len()];
        for (id, production) in schema.productions.iter_enumerated() {
            let (inner, left) = match production.role {
                ProductionRole::Unit(_) => (0, production.left.index()),
                ProductionRole::Rule(rule) => match self.bracketed(rule) {
                    Some(inner) => {
                        self.brackets.push((id, production.right.len() - 1 - inner));
                        (inner, production.left.index())
                    }
                    None => {
                        let kind = Member::Kind(schema.rules[rule].kind);
                        let code = self.code(id);
                        self.members[production.left.index()].insert(kind);
                        self.codes.entry(kind).or_default().push(code);
                        self.productions[rule.index()].push(id);
                        continue;
                    }
                },
                ProductionRole::Helper | ProductionRole::Accept => continue,
            };
            match production.right[inner].symbol {
                Symbol::Nonterminal(inner) => stands_for[inner.index()].push(left),
                Symbol::Terminal(terminal) => {
                    let token = self.token(terminal);
                    self.members[left].insert(token);
                }
            }
        }
        let mut pending: Vec<_> = (0..self.members.len()).collect();
        while let Some(inner) = pending.pop() {
            for &outer in &stands_for[inner] {
                if !self.members[inner].is_subset(&self.members[outer]) {
                    let gained = self.members[inner].clone();
                    self.members[outer].extend(gained);
                    pending.push(outer);
                }
            }
        }
    }

    /// The position of the one symbol that a rule puts between brackets, if it does nothing else.
    fn bracketed(&self, rule: RuleId) -> Option<usize> {
        let info = &self.schema.rules[rule];
        let is_plain = (self.language.rules[rule].body.parts())
            .all(|part| matches!(part.kind, ExprKind::Slot(_) | ExprKind::Join));
        let is_literal =
            |symbol| matches!(symbol, Symbol::Terminal(id) if self.schema.is_literal(id));
        let mut others = info.slots.iter().enumerate().filter(|(_, slot)| !is_literal(slot.symbol));
        let (position, slot) = others.next()?;
        let is_written =
            matches!(slot.symbol, Symbol::Nonterminal(id) if id.index() < self.members.len());
        if info.shape == Shape::Transparent && is_plain && is_written && others.next().is_none() {
            Some(position)
        } else {
            None
        }
    }

    /// Enums take the names of their nonterminals first, so `Expr` may have a variant `ExprNode`.
    fn name_types(&mut self, names: &mut Identifiers) {
        let mut aliased = Vec::new();
        for (id, nonterminal) in self.language.nonterminals.iter_enumerated() {
            let members = &self.members[id.index()];
            let text = &nonterminal.name.text;
            match members.first() {
                None => {}
                Some(&only) if members.len() == 1 && self.name_of(only) == text => {}
                Some(_) if members.len() == 1 || self.choices.contains_key(members) => {
                    aliased.push(id)
                }
                Some(_) => {
                    let choice = Choice {
                        name: names.type_name(text, "Choice"),
                        owner: Owner::Nonterminal(id),
                    };
                    self.choices.insert(members.clone(), choice);
                }
            }
        }
        let mut methods = Identifiers::without(&[
            "visit_children",
            "visit_missing",
            "visit_literal",
            "visit_all",
        ]);
        let mut members: Vec<_> = self.codes.keys().copied().collect();
        members.sort();
        for member in members {
            let suffix = match member {
                Member::Kind(_) => "Node",
                Member::Token(_) => "Token",
                Member::Literal(_) => continue,
            };
            let text = self.name_of(member);
            let method = methods.function(&format!("visit {}", spelled(text)), "");
            let handle = Handle {
                name: names.type_name(text, suffix),
                method,
                rules: Vec::new(),
                fields: Vec::new(),
            };
            self.handles.insert(member, handle);
        }
        for (id, rule) in self.schema.rules.iter_enumerated() {
            if !self.productions[id.index()].is_empty() {
                self.handles[&Member::Kind(rule.kind)].rules.push(id);
            }
        }
        let name = |id: NonterminalId| {
            names.type_name(&self.language.nonterminals[id].name.text, "Choice")
        };
        self.aliases = aliased.iter().copied().map(name).zip(aliased.iter().copied()).collect();
    }

    fn add_fields(&mut self, names: &mut Identifiers) {
        for index in 0..self.handles.len() {
            let mut fields = fields::of(self, &self.handles[index].rules);
            for field in &mut fields {
                self.widen(field, index, names);
            }
            self.handles[index].fields = fields;
        }
    }

    /// Gives a field the smallest enum that covers it, or else one of its own.
    fn widen(&mut self, field: &mut Field, handle: usize, names: &mut Identifiers) {
        if field.members.len() < 2 || self.choices.contains_key(&field.members) {
            return;
        }
        let covering = self.choices.keys().filter(|members| field.members.is_subset(members));
        match covering.min_by_key(|members| members.len()) {
            Some(members) if !are_literals(&field.members) => field.members = members.clone(),
            _ => {
                let owner = &self.handles[handle].name;
                let name = names.type_name(&format!("{owner} {}", field.name), "Choice");
                let owner = Owner::Field(owner.clone(), field.name.clone());
                self.choices.insert(field.members.clone(), Choice { name, owner });
            }
        }
    }
}

/// Whether these make a plain enum, whose variants hold nothing.
pub(super) fn are_literals(members: &Members) -> bool {
    members.iter().all(|member| matches!(member, Member::Literal(_)))
}
