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

impl Mark {
    /// The name of the mark that makes a scope.
    pub const SCOPE: &str = "scope";
    /// The name of the mark that declares a name.
    pub const DECLARES: &str = "declares";
    /// The name of the mark that uses a name.
    pub const USES: &str = "uses";
    /// The name of the mark of an alternative that the language lacks.
    pub const ERROR: &str = "error";

    /// The names of the marks that choose among the readings of a phrase.
    pub const PREFER: &str = "prefer";
    /// See [`Self::PREFER`].
    pub const AVOID: &str = "avoid";

    /// Its argument, if it has just one and that is a text.
    pub fn text(&self) -> Option<&str> {
        match &self.arguments[..] {
            [Argument { value: Value::Text(text), .. }] => Some(text),
            _ => None,
        }
    }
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// A bare word.
    Word(String),
    /// A text between quotes.
    Text(String),
    /// A whole number.
    Number(u32),
}
