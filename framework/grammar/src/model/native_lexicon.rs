use ramure::Span;
use ramure::internal::scanner::{
    LexemeId, ModeChange, ModeId, Role, Slip, SpellingId, SpellingInfo, Traits,
};
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use typed_index_collections::TiVec;

use super::Terminal;

/// Patterns among which the longest match wins, then a literal, then the earliest.
#[derive(Clone, Debug)]
pub struct NativeLexicon {
    /// The names of the modes, `main` first.
    pub modes: TiVec<ModeId, String>,
    /// The modes that are left where nothing matches in them, and how.
    pub exits: Vec<(ModeId, ModeChange)>,
    /// The patterns. A terminal may have several, or none if a user's scanner gives it.
    pub lexemes: TiVec<LexemeId, Lexeme>,
    /// The ways to write the language, if it has several. Each has lexemes of its own.
    pub spellings: TiVec<SpellingId, SpellingInfo>,
    /// The comments that have no delimiters.
    pub trailers: Vec<Trailer>,
}

/// A pattern, and what to do with its matches.
#[derive(Clone, Debug)]
pub struct Lexeme {
    /// What it matches, or how it opens if it has a closer.
    pub pattern: Pattern,
    /// What it runs to.
    pub closer: Option<Closer>,
    /// What a match is.
    pub role: Role,
    /// Where it is active.
    pub modes: Vec<ModeId>,
    /// Which mode comes next.
    pub mode_change: Option<ModeChange>,
    /// What to say of a match, which is then an error.
    pub slip: Option<Slip>,
    /// Where it is declared.
    pub span: Span,
    /// What few lexemes have.
    pub details: Details,
}

/// How a lexeme depends on its surroundings, and what is kept of its text.
#[derive(Clone, Debug, Default)]
pub struct Details {
    /// What the scanner takes as it is.
    pub traits: Traits,
    /// The further pieces of a token, which blanks may part. A keyword is never one.
    pub continuation: Option<Pattern>,
    /// A match that holds one of these is no match.
    pub without: Vec<Stop>,
    /// The only place where it may stand.
    pub anchor: Option<Anchor>,
    /// What else a match needs.
    pub condition: Condition,
    /// Whether a match wins over longer ones.
    pub is_first: bool,
}

/// What a match needs of the parser, and of the text after it.
#[derive(Clone, Debug, Default)]
pub struct Condition {
    /// The parser must be able to take its token.
    pub asks_parser: bool,
    /// One of these must follow, if there are any.
    pub before: Vec<Pattern>,
    /// None of these may follow.
    pub unless_before: Vec<Pattern>,
}

impl Condition {
    /// Whether it asks nothing.
    pub fn is_empty(&self) -> bool {
        !self.asks_parser && self.before.is_empty() && self.unless_before.is_empty()
    }
}

/// A place in a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// Its very start, where the lexeme wins over all others.
    Start,
    /// The first column, where the lexeme wins over all that are no longer.
    Margin,
}

/// A comment that follows a token, and runs to the first of some stops or to the end of the text.
#[derive(Clone, Debug)]
pub struct Trailer {
    /// The spelling that has it.
    pub spelling: SpellingId,
    /// The token before it.
    pub after: TerminalId,
    /// What ends it, and is no part of it.
    pub until: Vec<Stop>,
}

/// Something to look for in a stretch of text.
#[derive(Clone, Debug)]
pub enum Stop {
    /// A token, however the spelling writes it.
    Token(TerminalId),
    /// A match of a pattern.
    Pattern(Pattern),
}

/// The end of a delimited lexeme.
#[derive(Clone, Debug)]
pub struct Closer {
    /// What closes it.
    pub pattern: Pattern,
    /// Whether an opener inside it needs a closer of its own.
    pub nests: bool,
    /// The name of the opener's group whose text it repeats. It has an empty group of that name.
    pub fence: Option<String>,
    /// Whether the body starts on the line after the opener, and the closer is a whole line.
    pub is_below: bool,
}

/// A set of texts.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// One spelling.
    Literal(String, Case),
    /// A regular expression with no look-around.
    Regex(Hir),
}

/// Whether capitals and small letters differ.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    /// They differ.
    Exact,
    /// They match each other.
    Blind,
}

impl Default for NativeLexicon {
    fn default() -> Self {
        Self {
            modes: vec!["main".to_owned()].into(),
            exits: Vec::new(),
            lexemes: TiVec::new(),
            spellings: TiVec::new(),
            trailers: Vec::new(),
        }
    }
}

impl NativeLexicon {
    /// Whether there is one spelling, in which each lexeme depends on its pattern and mode alone.
    pub fn is_plain(&self) -> bool {
        let is_plain = |Lexeme { details, role, .. }: &Lexeme| {
            details.traits == Traits::default()
                && details.continuation.is_none()
                && details.without.is_empty()
                && details.anchor.is_none()
                && *role != Role::Token(TerminalId::UNKNOWN)
        };
        self.spellings.is_empty() && self.trailers.is_empty() && self.lexemes.iter().all(is_plain)
    }

    /// The lexicon of a grammar that has none: terminals match as written, between white space.
    pub fn as_written(terminals: &TiVec<TerminalId, Terminal>) -> Self {
        let mut lexicon = Self::default();
        for (id, Terminal { name, form, .. }) in terminals.iter_enumerated() {
            if matches!(form, TerminalForm::Literal | TerminalForm::Generic)
                && !name.text.is_empty()
            {
                let pattern = Pattern::Literal(name.text.clone(), Case::Exact);
                lexicon.lexemes.push(Lexeme::new(pattern, Role::Token(id), name.span));
            }
        }
        let blank = regex_syntax::parse(r"\s").expect("a valid expression");
        let span = terminals[TerminalId::END].name.span;
        lexicon.lexemes.push(Lexeme::new(Pattern::Regex(blank), Role::Skip, span));
        lexicon
    }
}

impl Lexeme {
    /// A lexeme of the main mode.
    pub fn new(pattern: Pattern, role: Role, span: Span) -> Self {
        Self {
            pattern,
            closer: None,
            role,
            modes: vec![ModeId::MAIN],
            mode_change: None,
            slip: None,
            span,
            details: Details::default(),
        }
    }
}

impl Pattern {
    /// What comes before the group with this name, the group, and what comes after it. Nothing if
    /// there is no such group, or if it lies inside a choice or a repetition.
    pub fn around(&self, name: &str) -> Option<[Hir; 3]> {
        let regex = self.to_regex();
        let parts = match regex.kind() {
            HirKind::Concat(parts) => &parts[..],
            _ => std::slice::from_ref(&regex),
        };
        let at = parts.iter().position(|part| matches!(part.kind(), HirKind::Capture(group) if group.name.as_deref() == Some(name)))?;
        Some(
            [&parts[..at], &parts[at..=at], &parts[at + 1..]]
                .map(|parts| Hir::concat(parts.to_vec())),
        )
    }

    /// The pattern as a regular expression.
    pub fn to_regex(&self) -> Hir {
        let either_case = |c: char| {
            let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
            class.case_fold_simple();
            if c.is_ascii() {
                // Unicode would also take the Kelvin sign for a `k`, and a long s for an `s`.
                class.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7f')]));
            }
            Hir::class(Class::Unicode(class))
        };
        match self {
            Self::Literal(text, Case::Exact) => Hir::literal(text.as_bytes()),
            Self::Literal(text, Case::Blind) => {
                Hir::concat(text.chars().map(either_case).collect())
            }
            Self::Regex(regex) => regex.clone(),
        }
    }
}
