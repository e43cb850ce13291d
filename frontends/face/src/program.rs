//! A checked program. Whatever has a name is known by its declaration.

use indexmap::{IndexMap, IndexSet};
use ramure::Span;
use ramure::names::DeclarationId;
use ramure::scan::Skipped;
use rustc_hash::FxHashMap;

use crate::standard::Standard;
use crate::syntax::ast::BinaryOperator;

#[derive(Default)]
pub struct Program {
    pub grammars: IndexMap<DeclarationId, Grammar>,
    /// For each rule number, its grammar and its place.
    pub numbers: FxHashMap<RuleNumber, (DeclarationId, Span)>,
    pub morphologies: FxHashMap<DeclarationId, Morphology>,
    pub procedures: FxHashMap<DeclarationId, Procedure>,
    pub rows: FxHashMap<DeclarationId, Row>,
    pub main: Vec<Statement>,
    /// The axioms whose number is written in a call.
    pub named_axioms: IndexSet<Axiom>,
    /// The first of those by which the text is analysed, and not a string.
    pub axiom_of_text: Option<Axiom>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RuleNumber(pub u32);

#[derive(Clone)]
pub struct Word {
    pub text: String,
    pub span: Span,
}

pub struct Grammar {
    pub name: Word,
    pub nonterminals: IndexMap<DeclarationId, Word>,
    pub rules: Vec<Rule>,
    pub skipped: IndexMap<char, (Skipped, Span)>,
    pub recovery: Vec<Word>,
}

pub struct Rule {
    pub number: Option<RuleNumber>,
    pub left: DeclarationId,
    pub right: Vec<(Symbol, Span)>,
    pub span: Span,
}

#[derive(PartialEq, Eq, Hash)]
pub enum Symbol {
    Nonterminal(DeclarationId),
    Terminal(Terminal),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Terminal {
    Literal(String),
    Morphology(DeclarationId, Lexical),
}

/// What a word of a morphology leaves in the postfix string.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Lexical {
    Text,
    Nothing,
    ResultOf(Callee),
}

pub struct Morphology {
    pub name: Word,
    pub pattern: String,
    pub may_be_empty: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Callee {
    Standard(Standard),
    Declared(DeclarationId),
}

pub struct Procedure {
    pub parameters: Vec<DeclarationId>,
    pub body: Vec<Statement>,
    pub gives_value: bool,
    /// Its parameter list.
    pub span: Span,
}

pub struct Row {
    pub name: Word,
    pub grammar: DeclarationId,
    pub procedures: Vec<Procedure>,
    pub ranks: FxHashMap<RuleNumber, usize>,
}

pub enum Statement {
    Declare(DeclarationId, Expr),
    Assign(DeclarationId, Expr),
    Store { base: Expr, position: Expr, value: Expr },
    Perform(Call),
    Return(Option<Expr>),
    If(Vec<(Expr, Vec<Statement>)>, Vec<Statement>),
    While(Expr, Vec<Statement>),
    For(DeclarationId, Expr, Vec<Statement>),
}

pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Integer(i64),
    Boolean(bool),
    String(String),
    List(Vec<Expr>),
    Table(Vec<(Expr, Expr)>),
    Variable(DeclarationId),
    Row(DeclarationId),
    Call(Call),
    Subscript(Box<[Expr; 2]>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    Binary(BinaryOperator, Box<[Expr; 2]>),
}

/// A grammar, and the nonterminal that a whole text must be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Axiom {
    pub grammar: DeclarationId,
    pub symbol: DeclarationId,
}

impl Program {
    /// The left part of the rule with this number.
    pub fn axiom(&self, number: i64) -> Result<Axiom, String> {
        let find = || {
            let number = RuleNumber(number.try_into().ok()?);
            let &(grammar, _) = self.numbers.get(&number)?;
            let rules = &self.grammars.get(&grammar)?.rules;
            let rule = rules.iter().find(|rule| rule.number == Some(number))?;
            Some(Axiom { grammar, symbol: rule.left })
        };
        find().ok_or_else(|| format!("no rule with a left part has the number {number}"))
    }

    /// Checks that a row was written for this grammar.
    pub fn match_row(&self, row: &Row, grammar: DeclarationId) -> Result<(), String> {
        let name = |id| match self.grammars.get(&id) {
            Some(grammar) => grammar.name.text.as_str(),
            None => "",
        };
        if row.grammar == grammar {
            return Ok(());
        }
        let own = name(row.grammar);
        let other = name(grammar);
        Err(format!("the row `{}` is for `{own}`, and not for `{other}`", row.name.text))
    }

    pub fn gives_value(&self, callee: Callee) -> bool {
        match callee {
            Callee::Standard(standard) => standard.gives_value(),
            Callee::Declared(id) => self.procedures.get(&id).is_none_or(|own| own.gives_value),
        }
    }
}

impl Grammar {
    /// These nonterminals, and all that they lead to.
    pub fn reached(&self, starts: &[DeclarationId]) -> IndexSet<DeclarationId> {
        let mut reached: IndexSet<_> = starts.iter().copied().collect();
        let mut next = 0;
        while let Some(&left) = reached.get_index(next) {
            let rules = self.rules.iter().filter(|rule| rule.left == left);
            reached.extend(rules.flat_map(|rule| &rule.right).filter_map(|(it, _)| match it {
                Symbol::Nonterminal(id) => Some(*id),
                Symbol::Terminal(_) => None,
            }));
            next += 1;
        }
        reached
    }
}

impl Terminal {
    pub fn without_procedure(&self) -> Self {
        match self {
            Self::Literal(_) => self.clone(),
            Self::Morphology(id, _) => Self::Morphology(*id, Lexical::Nothing),
        }
    }
}

impl Row {
    pub fn procedure(&self, number: RuleNumber) -> Option<&Procedure> {
        self.ranks.get(&number).map(|&rank| &self.procedures[rank])
    }
}
