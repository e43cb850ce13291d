//! What a Yacc file says, with its names not yet resolved.

use ramure::Span;
use ramure_grammar::model::{Associativity, DefaultMethod, ExpectedConflicts, Named};

#[derive(Default)]
pub(super) struct File<'a> {
    pub declarations: Vec<Declaration<'a>>,
    pub definitions: Vec<Definition<'a>>,
    pub starts: Vec<Mention<'a>>,
    /// What `%define lr.type` or `%glr-parser` asks for.
    pub method: Option<DefaultMethod>,
    /// `%expect` and `%expect-rr`.
    pub expected: Option<ExpectedConflicts>,
    /// Whether `%no-default-prec` is the last word on the matter.
    pub has_no_default_priority: bool,
    /// What only concerns the parser that Bison would write, in order.
    pub unused: Vec<(Unused<'a>, Span)>,
}

/// Something that the model has no place for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Unused<'a> {
    /// The prologue or the epilogue.
    Code,
    /// The code of an action.
    Action,
    /// A directive, by its name.
    Directive(&'a str),
}

/// A symbol, where it is written.
#[derive(Clone, Copy)]
pub(super) struct Mention<'a> {
    pub key: Key<'a>,
    pub span: Span,
}

/// What tells symbols apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key<'a> {
    Identifier(&'a str),
    Character(char),
    /// What stands between the quotes. As in Bison, `"A"` and `"\x41"` differ.
    String(&'a str),
}

/// What a directive says of one symbol.
pub(super) struct Declaration<'a> {
    pub class: Class,
    pub symbol: Mention<'a>,
    pub has_type: bool,
    pub number: Option<usize>,
    pub alias: Option<Mention<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Class {
    Token,
    /// The directives of one level start at the same offset.
    Operator {
        associativity: Associativity,
        offset: usize,
    },
    Nonterminal,
    /// `%type`, which leaves the class open.
    Either,
}

/// A name, a colon and alternatives.
pub(super) struct Definition<'a> {
    pub left: Mention<'a>,
    pub comment: String,
    pub alternatives: Vec<Alternative<'a>>,
}

pub(super) struct Alternative<'a> {
    /// Its symbols and inner actions. The action at its end is not among them.
    pub parts: Vec<Part<'a>>,
    pub priority: Option<Mention<'a>>,
    pub comment: String,
    pub span: Span,
}

pub(super) enum Part<'a> {
    /// A symbol, and the name that `[name]` gives it.
    Symbol(Mention<'a>, Option<Named>),
    Action(Span),
}
