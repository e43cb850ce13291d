//! A lexicon whose scanner tries only the tokens that the parser can take.

use ramure::diagnostic::codes;
use ramure::internal::scanner::{ModeId, Role};
use ramure::scan::{Skipped, Skipping};
use ramure::schema::{NonterminalId, TerminalId};
use ramure::{Diagnostic, Span};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};
use rustc_hash::FxHashMap;

use crate::model::{Case, Lexeme, Named, NativeLexicon, Pattern};
use crate::warning;

/// Tokens of which only those that can come next are tried. The longest wins, then a literal, then
/// the earliest.
#[derive(Clone, Debug)]
pub struct DirectedLexicon {
    /// Each start symbol is in one.
    pub vocabularies: Vec<Vocabulary>,
}

/// How the texts of some start symbols are read.
#[derive(Clone, Debug)]
pub struct Vocabulary {
    /// Its name.
    pub name: Named,
    /// The start symbols that it serves.
    pub starts: Vec<NonterminalId>,
    /// Its terminals.
    pub tokens: Vec<DirectedToken>,
    /// The characters that make no token, and where each is declared.
    pub skipped: Vec<(Skipped, Span)>,
}

/// A terminal, and what it matches.
#[derive(Clone, Debug)]
pub struct DirectedToken {
    /// The terminal.
    pub terminal: TerminalId,
    /// What it matches.
    pub pattern: Pattern,
    /// Where it first stands.
    pub span: Span,
}

impl Vocabulary {
    /// A vocabulary with nothing in it.
    pub fn new(name: Named) -> Self {
        Self { name, starts: Vec::new(), tokens: Vec::new(), skipped: Vec::new() }
    }
}

impl DirectedLexicon {
    /// The mode of the nearest native lexicon that has the tokens of a start symbol.
    pub(super) fn mode(&self, start: NonterminalId) -> Option<ModeId> {
        self.vocabularies.iter().position(|it| it.starts.contains(&start)).map(ModeId::new)
    }

    /// The same patterns by longest match, with a mode for each vocabulary.
    pub(super) fn to_native(&self, warnings: &mut Vec<Diagnostic>) -> NativeLexicon {
        let mut lexicon = NativeLexicon::default();
        let mut known = FxHashMap::default();
        for (index, vocabulary) in self.vocabularies.iter().enumerate() {
            let mode = ModeId::new(index);
            let Named { text: name, span } = &vocabulary.name;
            if mode != ModeId::MAIN {
                lexicon.modes.push(format!("{name}_tokens"));
                let message = format!("`{name}` has its tokens in a mode that is never entered");
                let note = "a .ram scanner has one first mode: give this grammar a file of its own";
                warnings.push(warning(codes::NOT_CONVERTED, *span, message).with_note(note));
            }
            let lexeme = |pattern, role, span| Lexeme {
                modes: Vec::new(),
                ..Lexeme::new(pattern, role, span)
            };
            for DirectedToken { terminal, pattern, span } in &vocabulary.tokens {
                let id = *known.entry(*terminal).or_insert_with(|| {
                    let lexeme = lexeme(pattern.clone(), Role::Token(*terminal), *span);
                    lexicon.lexemes.push_and_get_key(lexeme)
                });
                lexicon.lexemes[id].modes.push(mode);
            }
            lexicon.lexemes.extend(vocabulary.skipped.iter().map(|(skipped, span)| {
                let pattern = Pattern::Literal(skipped.character.to_string(), Case::Exact);
                Lexeme { modes: vec![mode], ..lexeme(pattern, Role::Skip, *span) }
            }));
            vocabulary.report_losses(warnings);
        }
        lexicon
    }
}

impl Vocabulary {
    fn report_losses(&self, warnings: &mut Vec<Diagnostic>) {
        let first = |is_lost: fn(&Skipped) -> bool| {
            self.skipped.iter().find(|(skipped, _)| is_lost(skipped)).map(|&(_, span)| span)
        };
        if let Some(span) = first(|skipped| skipped.place == Skipping::Anywhere) {
            warnings.push(
                warning(
                    codes::NOT_CONVERTED,
                    span,
                    "these characters are no longer skipped inside tokens",
                )
                .with_note("where a token may hold them, put them in its pattern"),
            );
        }
        if let Some(span) = first(|skipped| skipped.number.is_some()) {
            warnings.push(warning(
                codes::NOT_CONVERTED,
                span,
                "skipped characters no longer leave a number",
            ));
        }

        let openers: Vec<_> =
            self.tokens.iter().map(|it| openers(&it.pattern.to_regex())).collect();
        let start_alike = |&(one, other): &(usize, usize)| match (
            &self.tokens[one].pattern,
            &self.tokens[other].pattern,
        ) {
            (Pattern::Literal(one, Case::Exact), Pattern::Literal(other, Case::Exact)) => {
                one.starts_with(other.as_str()) || other.starts_with(one.as_str())
            }
            _ => meet(&openers[one], &openers[other]),
        };
        let mut pairs = (0..openers.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        if let Some((one, other)) = pairs.find(start_alike) {
            let message = "the longest token now wins, even where the parser can't take it";
            warnings.push(
                warning(codes::NOT_CONVERTED, self.tokens[one].span, message)
                    .with_label(self.tokens[other].span, "it may start as this one does")
                    .with_note("`contextual` frees a keyword, and a mode keeps tokens apart"),
            );
        }
        let blanks = class_of(self.skipped.iter().map(|(skipped, _)| skipped.character));
        if let Some(index) = openers.iter().position(|openers| meet(openers, &blanks)) {
            let message = "this token may now start with a character that was skipped before it";
            warnings.push(warning(codes::NOT_CONVERTED, self.tokens[index].span, message));
        }
    }
}

/// The characters that a match may start with.
fn openers(regex: &Hir) -> ClassUnicode {
    let mut found = ClassUnicode::empty();
    let mut pending = vec![regex];
    while let Some(part) = pending.pop() {
        match part.kind() {
            HirKind::Empty | HirKind::Look(_) => {}
            HirKind::Literal(bytes) => {
                found.union(&class_of(String::from_utf8_lossy(&bytes.0).chars().take(1)));
            }
            HirKind::Class(Class::Unicode(class)) => found.union(class),
            HirKind::Class(Class::Bytes(class)) => {
                if let Some(class) = class.to_unicode_class() {
                    found.union(&class);
                }
            }
            HirKind::Repetition(repetition) => pending.push(&repetition.sub),
            HirKind::Capture(group) => pending.push(&group.sub),
            HirKind::Alternation(parts) => pending.extend(parts),
            HirKind::Concat(parts) => {
                let may_be_empty = |part: &&Hir| part.properties().minimum_len() == Some(0);
                pending
                    .extend(parts.iter().take(parts.iter().take_while(may_be_empty).count() + 1));
            }
        }
    }
    found
}

fn class_of(characters: impl Iterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(characters.map(|character| ClassUnicodeRange::new(character, character)))
}

fn meet(one: &ClassUnicode, other: &ClassUnicode) -> bool {
    let mut common = one.clone();
    common.intersect(other);
    !common.ranges().is_empty()
}
