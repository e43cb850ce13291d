//! What a grammar says beside its syntax. The constructor that a mark concerns interprets it.

use ramure::Span;

use super::Named;

/// `@name` or `@name(arguments)`, on a nonterminal or inside a rule.
#[derive(Clone, Debug)]
pub struct Mark {
    /// The word after the `@`.
    pub name: Named,
    /// What the brackets hold, without its commas.
    pub arguments: Vec<Argument>,
}

/// A declaration made of a keyword and arguments, such as `tight before ","`.
#[derive(Clone, Debug)]
pub struct Directive {
    /// Its first word.
    pub keyword: Named,
    /// The rest, without its commas.
    pub arguments: Vec<Argument>,
}

/// One argument of a mark or a directive.
#[derive(Clone, Debug)]
pub struct Argument {
    /// What it says.
    pub value: Value,
    /// Where it stands.
    pub span: Span,
}

/// What an argument says.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// A bare word.
    Word(String),
    /// A text between quotes.
    Text(String),
    /// A whole number.
    Number(u32),
}
