//! LECL: `parser` reads the file, and this ties its units to the terminals of the grammar.

mod expressions;
mod parser;

use indexmap::IndexMap;
use ramure::diagnostic::codes;
use ramure::internal::lecl::{ByteSet, Guard, Role, UnitId};
use ramure::internal::recor::ScannerRecor;
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use ramure::{Diagnostic, Source, Span};
use ramure_grammar::model::{Followers, Lecl, LeclRegex, LeclUnit, Named};
use ramure_grammar::{Language, error, warning};
use typed_index_collections::TiVec;

use super::Fallible;
use super::tokens::Tokens;
use parser::{Name, Reference, Selection, Unit};

/// How many units there may be, with those made for punctuation. The table of which may follow
/// which has the square of that.
const MAX_UNITS: usize = 5000;

/// What a name stands for, whichever way it is written.
#[derive(Clone, PartialEq, Eq)]
enum Meaning {
    /// The spelling with this index.
    Spelling(usize),
    Generic(TerminalId),
    Other(Name),
}

struct Lowering<'a> {
    language: &'a Language,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The literal terminals, then their synonyms.
    spellings: IndexMap<String, (TerminalId, Span)>,
    units: TiVec<UnitId, LeclUnit>,
    /// The name of each unit, with that of its component.
    names: TiVec<UnitId, (Meaning, Option<String>)>,
}

pub(super) fn read(
    mut tokens: Tokens,
    source: &Source,
    language: &Language,
    scanner_recor: ScannerRecor,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<Lecl> {
    let start = tokens.span();
    let file = parser::parse(&mut tokens)?;
    let literals = language.terminals.iter_enumerated().filter(|(_, terminal)| {
        terminal.form == TerminalForm::Literal && !terminal.name.text.is_empty()
    });
    let spellings =
        literals.map(|(id, terminal)| (terminal.name.text.clone(), (id, terminal.name.span)));
    let spellings = spellings.collect();
    let units = TiVec::new();
    let names = TiVec::new();
    let mut lowering = Lowering { language, diagnostics, spellings, units, names };
    for (terminal, synonyms) in &file.synonyms {
        lowering.add_synonyms(terminal, synonyms);
    }
    for unit in &file.units {
        lowering.add_unit(unit, source)?;
    }

    let zombies: Vec<_> =
        file.zombies.iter().map(|zombie| lowering.meaning(&zombie.name)).collect();
    let is_defined = |meaning: &Meaning| {
        zombies.contains(meaning) || lowering.names.iter().any(|name| name.0 == *meaning)
    };
    let free =
        (0..lowering.spellings.len()).filter(|&index| !is_defined(&Meaning::Spelling(index)));
    let free: Vec<_> =
        free.map(|index| (index, tokens.bytes_of(lowering.spelling(index).0))).collect();
    let undefined = language.terminals.iter_enumerated().filter(|&(id, terminal)| {
        terminal.form == TerminalForm::Generic && !is_defined(&Meaning::Generic(id))
    });
    let undefined: Vec<_> =
        undefined.map(|(_, terminal)| undefined_generic(&terminal.name)).collect();
    lowering.diagnostics.extend(undefined);

    let captured = lowering.find_keywords(&file.units, &free);
    for (index, bytes) in &free {
        if !captured.contains(index) {
            lowering.add_literal(*index, bytes)?;
        }
    }
    if !lowering.units.iter().any(|unit| unit.role == Role::Eof) {
        let never = LeclRegex::Choice(Vec::new());
        lowering.push(
            Named::new("Eof", start),
            Role::Eof,
            never,
            (Meaning::Other(Name::Eof), None),
        )?;
    }
    for (index, unit) in file.units.iter().enumerate() {
        lowering.units.raw[index].followers = lowering.followers(unit.clauses.context.as_ref());
    }
    let units = lowering.units;
    let codes = file.codes;
    let first_hook = file.first_hook;
    Ok(Lecl { units, codes, scanner_recor, first_hook })
}

impl Lowering<'_> {
    fn add_synonyms(&mut self, terminal: &Reference, synonyms: &[Reference]) {
        let Meaning::Spelling(index) = self.meaning(&terminal.name) else {
            return self.unknown(terminal, "the grammar has no such terminal");
        };
        let id = self.spelling(index).1;
        for Reference { name, span, .. } in synonyms {
            match name {
                Name::Identifier(text) | Name::Text(text)
                    if !text.is_empty() && !self.spellings.contains_key(text) =>
                {
                    self.spellings.insert(text.clone(), (id, *span));
                }
                _ => self.diagnostics.push(error(
                    codes::DUPLICATE,
                    *span,
                    "a synonym must be a new spelling",
                )),
            }
        }
    }

    fn add_unit(&mut self, Unit { name, regex, clauses }: &Unit, source: &Source) -> Fallible<()> {
        let key = (self.meaning(&name.name), name.component.clone());
        let role = match &key.0 {
            &Meaning::Spelling(index) => Role::Token(self.spelling(index).1),
            &Meaning::Generic(terminal) => Role::Token(terminal),
            Meaning::Other(Name::Comments) => Role::Comments,
            Meaning::Other(Name::Include) => Role::Include,
            Meaning::Other(Name::Eof) => Role::Eof,
            Meaning::Other(Name::Identifier(word)) if !word.starts_with('%') => Role::Keywords,
            Meaning::Other(_) => {
                self.unknown(name, "the grammar has no such terminal");
                Role::Keywords
            }
        };
        let written = &source.text()[name.span.range()];
        let text = match (&name.component, &name.name) {
            (None, _) => written.to_owned(),
            (_, Name::Identifier(union) | Name::Text(union)) => format!("{union}.{written}"),
            _ => format!("{role:?}.{written}"),
        };
        if let Some(first) = self.names.position(|known| *known == key) {
            self.diagnostics.push(
                error(codes::DUPLICATE, name.span, format!("`{text}` is defined twice"))
                    .with_label(self.units[first].name.span, "it is first defined here")
                    .with_note("join the two with `|`, or in a `Union`"),
            );
        }
        let unit = self.push(Named::new(text, name.span), role, regex.clone(), key)?;
        unit.is_unbounded = clauses.is_unbounded;
        unit.priorities = clauses.priorities.unwrap_or_default();
        unit.post_action = clauses.post_action;
        if unit.automaton.is_nullable {
            let message = format!("`{}` can match the empty text", unit.name.text);
            self.diagnostics.push(
                error(codes::EMPTY_TOKEN, name.span, message)
                    .with_note("`{…}` may repeat zero times: write `{…}+`"),
            );
        }
        Ok(())
    }

    /// Adds the unit of a spelling that is no keyword.
    fn add_literal(&mut self, index: usize, bytes: &[u8]) -> Fallible<()> {
        let classes =
            bytes.iter().map(|&byte| LeclRegex::Class(ByteSet::from_iter([byte]), Guard::None));
        let regex = LeclRegex::Erased(LeclRegex::Sequence(classes.collect()).into());
        let (text, terminal) = self.spelling(index);
        let name = Named::new(format!("{text:?}"), self.spellings[index].1);
        self.push(name, Role::Token(terminal), regex, (Meaning::Spelling(index), None)).map(drop)
    }

    fn push(
        &mut self,
        name: Named,
        role: Role,
        regex: LeclRegex,
        key: (Meaning, Option<String>),
    ) -> Fallible<&mut LeclUnit> {
        let too_large = |message: String| Box::new(error(codes::TOO_LARGE, name.span, message));
        if self.units.len() == MAX_UNITS {
            return Err(too_large(format!("there may be {MAX_UNITS} lexical units at most")));
        }
        let unit = LeclUnit::new(name.clone(), role, regex);
        let unit =
            unit.ok_or_else(|| too_large("this unit has over 2 million transitions".into()))?;
        self.names.push(key);
        let id = self.units.push_and_get_key(unit);
        Ok(&mut self.units[id])
    }

    /// Gives each written unit its keywords among the `free` spellings, and returns all of them.
    fn find_keywords(&mut self, written: &[Unit], free: &[(usize, Vec<u8>)]) -> Vec<usize> {
        let mut chosen = Vec::<Vec<usize>>::new();
        for (id, unit) in self.units.keys().zip(written) {
            let LeclUnit { role, automaton, .. } = &self.units[id];
            let passes = |bytes: &[u8]| match role {
                Role::Token(_) => automaton.accepts(bytes),
                Role::Keywords => automaton.yields(bytes),
                Role::Comments | Role::Include | Role::Eof => false,
            };
            let tested =
                free.iter().filter(|(_, bytes)| passes(bytes)).map(|(index, _)| *index).collect();
            chosen.push(match &unit.clauses.keywords {
                Some(Selection::Only(names)) => self.spellings_of(names),
                _ => tested,
            });
        }
        let mut all = chosen.concat();
        all.sort();
        all.dedup();
        for (index, unit) in written.iter().enumerate() {
            if let Some(Selection::AllBut(names)) = &unit.clauses.keywords {
                let but = self.spellings_of(names);
                chosen[index] =
                    all.iter().copied().filter(|keyword| !but.contains(keyword)).collect();
            }
            let keywords = chosen[index].iter().map(|&keyword| self.spelling(keyword));
            self.units.raw[index].keywords =
                keywords.map(|(text, id)| (text.to_owned(), id)).collect();
            self.units.raw[index].lists_keywords = unit.clauses.keywords.is_some();
        }
        chosen.concat()
    }

    fn spellings_of(&mut self, names: &[Reference]) -> Vec<usize> {
        let mut found = Vec::new();
        for name in names {
            match self.meaning(&name.name) {
                Meaning::Spelling(index) => found.push(index),
                _ => self.unknown(name, "the grammar has no such keyword"),
            }
        }
        found
    }

    fn followers(&mut self, context: Option<&Selection>) -> Followers {
        let Some(Selection::AllBut(names) | Selection::Only(names)) = context else {
            return Followers::AllBut(Vec::new());
        };
        let mut units = Vec::new();
        let lists = matches!(context, Some(Selection::Only(_)));
        for name in names {
            let meaning = self.meaning(&name.name);
            let is_named = |&id: &UnitId| {
                let (own, component) = &self.names[id];
                let has_keyword = |index| {
                    self.units[id]
                        .keywords
                        .iter()
                        .any(|keyword| keyword.0 == self.spelling(index).0)
                };
                (*own == meaning && (name.component.is_none() || name.component == *component))
                    || matches!(meaning, Meaning::Spelling(index) if lists && has_keyword(index))
            };
            let count = units.len();
            units.extend(self.units.keys().filter(is_named));
            if units.len() == count {
                self.unknown(name, "no lexical unit has this name");
            }
        }
        if lists { Followers::Only(units) } else { Followers::AllBut(units) }
    }

    fn meaning(&self, name: &Name) -> Meaning {
        let found = match name {
            Name::Identifier(word) if word.starts_with('%') => {
                let generics = || {
                    self.language
                        .terminals
                        .iter_enumerated()
                        .filter(|(_, terminal)| terminal.form == TerminalForm::Generic)
                };
                let exact = generics().find(|(_, terminal)| terminal.name.text == *word);
                let found = exact.or_else(|| {
                    generics().find(|(_, terminal)| terminal.name.text.eq_ignore_ascii_case(word))
                });
                found.map(|(id, _)| Meaning::Generic(id))
            }
            Name::Identifier(word) => {
                let blind =
                    || self.spellings.keys().position(|text| text.eq_ignore_ascii_case(word));
                self.spellings.get_index_of(word).or_else(blind).map(Meaning::Spelling)
            }
            Name::Text(text) => self.spellings.get_index_of(text).map(Meaning::Spelling),
            Name::Comments | Name::Include | Name::Eof => None,
        };
        found.unwrap_or_else(|| Meaning::Other(name.clone()))
    }

    fn spelling(&self, index: usize) -> (&str, TerminalId) {
        let (text, &(terminal, _)) =
            self.spellings.get_index(index).expect("an index of spellings");
        (text, terminal)
    }

    /// A LECL file may serve several grammars, so a name that this one lacks is no error.
    fn unknown(&mut self, name: &Reference, message: &str) {
        let unknown = warning(codes::UNDEFINED, name.span, message);
        if !self.diagnostics.contains(&unknown) {
            self.diagnostics.push(unknown);
        }
    }
}

fn undefined_generic(Named { text, span }: &Named) -> Diagnostic {
    error(codes::UNDEFINED, *span, format!("the LECL file does not define `{text}`"))
        .with_note(format!("add `{text} = … ;` to its `Tokens`"))
}
