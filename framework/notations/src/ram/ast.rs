//! A `.ram` file as it is written, with its names unresolved.

use ramure::Span;
use ramure::internal::lines::LineEnds;
use ramure::internal::scanner::Slip;
use ramure_grammar::model::{
    Anchor, Associativity, DefaultMethod, Directive, Mark, Minimum, Named, Placement,
};

pub(super) enum Declaration {
    Language { name: Named, files: Vec<Named> },
    Import(Named),
    Start(Vec<Named>),
    IgnoreCase,
    Modes(Modes),
    Method(DefaultMethod),
    Newline(Box<Newline>),
    Indentation([Named; 2]),
    Split { whole: Word, pieces: Vec<Named> },
    Fragment { name: Named, regex: Named },
    Lexeme(Box<Lexeme>),
    Trailer(Trailer),
    Spelling(Spelling),
    Contextual { keywords: Keywords, fallback: Named },
    Priority(Associativity, Vec<Word>),
    Directive(Directive),
    Definition(Definition),
}

pub(super) enum Keywords {
    Only(Vec<Named>),
    /// Every literal that starts with a letter, but these.
    AllExcept(Vec<Named>),
}

pub(super) struct Modes {
    pub names: Vec<Named>,
    /// The modes whose lexemes these have too.
    pub bases: Vec<Named>,
    pub otherwise: Option<ModeChange>,
}

pub(super) struct Newline {
    pub terminal: Word,
    pub when: LineEnds,
    pub after: Vec<Word>,
    pub unless_after: Vec<Word>,
    pub unless_before: Vec<Word>,
    pub also_before: Vec<Word>,
    pub ignored_in: Vec<[Word; 2]>,
    pub kept_in: Vec<[Word; 2]>,
    pub continuation: Option<Named>,
}

/// A name, or a text between quotes.
#[derive(Clone)]
pub(super) enum Word {
    Name(Named),
    Literal(Named),
}

pub(super) struct Lexeme {
    pub role: Role,
    pub forms: Vec<Form>,
    /// The spellings and families that it is for. With none, it is for all.
    pub spellings: Vec<Named>,
    pub modes: Vec<Named>,
    pub mode_change: Option<ModeChange>,
    pub slip: Option<Slip>,
    pub allowed_after: Vec<Word>,
    pub otherwise: Option<Word>,
    pub between: Option<(String, String)>,
    pub replacements: Vec<(String, String)>,
    pub continuation: Option<Pattern>,
    pub without: Vec<Stop>,
    pub anchor: Option<Anchor>,
    /// Where `when expected` stands.
    pub asks_parser: Option<Span>,
    pub before: Vec<Pattern>,
    pub unless_before: Vec<Pattern>,
    pub is_first: bool,
    pub docs: String,
}

pub(super) struct Trailer {
    pub after: Word,
    pub until: Vec<Stop>,
    pub spellings: Vec<Named>,
}

pub(super) enum Stop {
    Token(Word),
    Pattern(Pattern),
}

pub(super) struct Spelling {
    pub name: Named,
    pub families: Vec<Named>,
    /// What stands before and after a keyword, and each of its letters.
    pub word_marks: (String, String),
    pub letter_marks: (String, String),
    pub has_capitals: bool,
    pub any_case: bool,
    /// The literals that it can't write.
    pub without: Vec<Named>,
}

pub(super) enum Role {
    Token(Word),
    Comment,
    Skip,
    Stray,
    Include { open: Named, close: Named },
}

pub(super) struct Form {
    pub pattern: Pattern,
    pub closer: Option<(Pattern, Body)>,
    pub span: Span,
}

/// What lies between an opener and its closer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    Flat,
    Nested,
    /// The lines after that of the opener.
    Below,
}

pub(super) enum Pattern {
    Literal(Named),
    /// A keyword, which each spelling marks in its own way.
    Word(Named),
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
    pub question: Option<Question>,
}

/// What follows a `&`.
pub(super) enum Question {
    Predicate(Named),
    /// `declared(KIND)`.
    Declared(Named),
}

impl Lexeme {
    pub fn new(role: Role, forms: Vec<Form>, docs: String) -> Self {
        Self {
            role,
            forms,
            spellings: Vec::new(),
            modes: Vec::new(),
            mode_change: None,
            slip: None,
            allowed_after: Vec::new(),
            otherwise: None,
            between: None,
            replacements: Vec::new(),
            continuation: None,
            without: Vec::new(),
            anchor: None,
            asks_parser: None,
            before: Vec::new(),
            unless_before: Vec::new(),
            is_first: false,
            docs,
        }
    }
}

impl Newline {
    pub fn new(terminal: Word) -> Self {
        Self {
            terminal,
            when: LineEnds::Always,
            after: Vec::new(),
            unless_after: Vec::new(),
            unless_before: Vec::new(),
            also_before: Vec::new(),
            ignored_in: Vec::new(),
            kept_in: Vec::new(),
            continuation: None,
        }
    }
}

impl Spelling {
    pub fn new(name: Named) -> Self {
        Self {
            name,
            families: Vec::new(),
            word_marks: Default::default(),
            letter_marks: Default::default(),
            has_capitals: false,
            any_case: false,
            without: Vec::new(),
        }
    }
}

impl Word {
    pub fn named(&self) -> &Named {
        match self {
            Self::Name(named) | Self::Literal(named) => named,
        }
    }
}
