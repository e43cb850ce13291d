//! A `.ram` file as it is written, with its names unresolved.

use ramure::Span;
use ramure::scan::native::Slip;
use ramure_grammar::model::{Associativity, Directive, Mark, Minimum, Named, Placement};

pub(super) enum Declaration {
    Language { name: Named, files: Vec<Named> },
    Import(Named),
    Start(Vec<Named>),
    IgnoreCase,
    Modes(Vec<Named>),
    Fragment { name: Named, regex: Named },
    Lexeme(Lexeme),
    Contextual { keywords: Vec<Named>, fallback: Named },
    Priority(Associativity, Vec<Word>),
    Directive(Directive),
    Definition(Definition),
}

/// A name, or a text between quotes.
#[derive(Clone)]
pub(super) enum Word {
    Name(Named),
    Literal(Named),
}

pub(super) struct Lexeme {
    pub role: Role,
    pub spellings: Vec<Spelling>,
    pub modes: Vec<Named>,
    pub mode_change: Option<ModeChange>,
    pub slip: Option<Slip>,
    pub docs: String,
}

pub(super) enum Role {
    Token(Word),
    Comment,
    Skip,
    Include { open: Named, close: Named },
}

pub(super) struct Spelling {
    pub pattern: Pattern,
    /// The closer, and whether pairs nest.
    pub closer: Option<(Pattern, bool)>,
    pub span: Span,
}

pub(super) enum Pattern {
    Literal(Named),
    /// What stands between the slashes.
    Regex(Named),
}

pub(super) enum ModeChange {
    Push(Named),
    Switch(Named),
    Pop,
}

pub(super) struct Definition {
    pub name: Named,
    pub parameters: Vec<Named>,
    pub marks: Vec<Mark>,
    pub alternatives: Vec<Alternative>,
    /// Whether it is written with `|=`, and adds to a definition that stands elsewhere.
    pub is_addition: bool,
    pub docs: String,
}

pub(super) struct Alternative {
    pub name: Option<Named>,
    /// A sequence.
    pub body: Item,
    pub docs: String,
    pub span: Span,
}

pub(super) struct Item {
    pub kind: ItemKind,
    pub label: Option<Named>,
    pub marks: Vec<Mark>,
    pub placement: Placement,
    pub span: Span,
}

pub(super) enum ItemKind {
    Symbol(Reference),
    Action(Named),
    Sequence(Vec<Item>),
    Choice(Vec<Item>),
    Optional(Box<Item>),
    List { item: Box<Item>, separator: Option<Box<Item>>, minimum: Minimum },
    Mark(Mark),
    Join,
}

/// A use of a symbol.
pub(super) struct Reference {
    pub word: Word,
    pub arguments: Vec<Reference>,
    pub predicate: Option<Named>,
}

impl Word {
    pub fn named(&self) -> &Named {
        match self {
            Self::Name(named) | Self::Literal(named) => named,
        }
    }
}
