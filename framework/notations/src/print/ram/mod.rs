//! Writes a language in Ramure's own notation.

mod lexicon;
mod lines;
mod losses;
mod regex;
mod rules;

use ramure::Diagnostic;
use ramure::internal::scanner::Role;
use ramure::internal::schema::{Guard, TerminalForm};
use ramure::schema::{ActionId, NonterminalId, TerminalId};
use ramure_grammar::Language;
use ramure_grammar::model::{Argument, DefaultMethod, Named, NativeLexicon, Value};
use rustc_hash::FxHashSet;
use typed_index_collections::TiVec;

use super::names::Namer;
use super::priorities::Levels;
use super::{sections, used_terminals, wrapped};

/// A language, and how each of its symbols is written.
struct Printer<'a> {
    language: &'a Language,
    terminals: TiVec<TerminalId, String>,
    nonterminals: TiVec<NonterminalId, String>,
    actions: TiVec<ActionId, String>,
    levels: Levels,
    is_used: TiVec<TerminalId, bool>,
    namer: Namer,
}

/// The text of a `.ram` file that has the same rules in the same order, and a warning for each
/// thing that it can't say. Names that the notation would refuse are changed.
pub fn ram(language: &Language, warnings: &mut Vec<Diagnostic>) -> String {
    let mut lexicon = language.lexicon.to_native(warnings);
    lexicon.lexemes.retain(|lexeme| lexeme.pattern.to_regex().properties().minimum_len().is_some());
    let printer = Printer::new(language, &lexicon);
    losses::report(&printer, &lexicon, warnings);
    let directives = language.directives.iter().map(|directive| {
        wrapped(&directive.keyword.text, directive.arguments.iter().map(argument))
    });
    let head = [
        printer.head(),
        printer.lexicon(&lexicon) + &printer.cuts(),
        printer.lines(),
        printer.levels.declarations(""),
        directives.collect(),
    ];
    sections(head.into_iter().chain(printer.definitions()))
}

impl<'a> Printer<'a> {
    fn new(language: &'a Language, lexicon: &NativeLexicon) -> Self {
        let new_namer = || Namer::new(|character| character.is_alphabetic(), &[]);
        let hooks = |hooks: &[Named], kind| {
            new_namer().name_all(&Vec::from_iter(hooks.iter().map(|hook| (&*hook.text, kind))))
        };
        let predicates = hooks(&language.predicates.raw, "predicate");

        // In quotes a literal matches its text. So one that matches nothing needs a name, as does
        // the second of two that are spelt alike.
        let is_scanned = |id| lexicon.lexemes.iter().any(|lexeme| lexeme.role == Role::Token(id));
        let mut spellings = FxHashSet::from_iter([""]);
        let is_named =
            language.terminals.iter_enumerated().map(|(id, terminal)| match terminal.form {
                TerminalForm::Literal => !is_scanned(id) || !spellings.insert(&terminal.name.text),
                TerminalForm::Guarded { .. } => false,
                TerminalForm::Generic | TerminalForm::Builtin | TerminalForm::Layout => true,
            });
        let is_named: Vec<_> = is_named.collect();
        let named = language.terminals.iter().zip(&is_named).filter(|(_, is_named)| **is_named);
        let wanted = (language.nonterminals.iter().map(|one| (&*one.name.text, "rule")))
            .chain(named.map(|(one, _)| (&*one.name.text, "Token")));
        let mut namer = new_namer();
        let mut names = namer.name_all(&wanted.collect::<Vec<_>>()).into_iter();
        let nonterminals = names.by_ref().take(language.nonterminals.len()).collect();
        let terminals = language.terminals.iter().zip(is_named).map(|(terminal, is_named)| {
            if is_named && let Some(name) = names.next() {
                name
            } else {
                quoted(&terminal.name.text)
            }
        });
        let mut terminals: TiVec<TerminalId, _> = terminals.collect();
        for (id, terminal) in language.terminals.iter_enumerated() {
            if let TerminalForm::Guarded { base, guard } = terminal.form {
                let question = match guard {
                    Guard::Predicate(predicate) => predicates[predicate.index()].clone(),
                    Guard::Declared(kind) => {
                        format!("declared({})", language.tested_kinds[kind].text)
                    }
                };
                terminals[id] = format!("{}&{question}", terminals[base]);
            }
        }
        let levels = Levels::new(language, &mut namer, |id| {
            let is_guarded = matches!(language.terminals[id].form, TerminalForm::Guarded { .. });
            if is_guarded {
                return None;
            }
            Some(terminals[id].clone())
        });
        let actions = hooks(&language.actions.raw, "action").into();
        let is_used = used_terminals(language);
        Self { language, terminals, nonterminals, actions, levels, is_used, namer }
    }

    fn head(&self) -> String {
        let Language { name, extensions, starts, rules, .. } = self.language;
        let is_word = self.namer.valid(&name.text, "_") == name.text;
        let mut head =
            format!("language {}", if is_word { name.text.clone() } else { quoted(&name.text) });
        if !extensions.is_empty() {
            head += "  files";
        }
        head = wrapped(&head, extensions.iter().map(|one| quoted(&format!("*.{one}"))));
        if *starts != Vec::from_iter(rules.first().map(|rule| rule.left)) {
            head += &wrapped("start", starts.iter().map(|&start| &self.nonterminals[start]));
        }
        head += match self.language.settings.method {
            DefaultMethod::Glr(_) => "method glr\n",
            DefaultMethod::Lr1(_) => "method lr1\n",
            DefaultMethod::Lalr(_) | DefaultMethod::LalrOrLr1 => "",
        };
        head
    }
}

fn argument(argument: &Argument) -> String {
    match &argument.value {
        Value::Word(word) => word.clone(),
        Value::Text(text) => quoted(text),
        Value::Number(number) => number.to_string(),
    }
}

fn quoted(text: &str) -> String {
    let escaped = text.chars().map(|character| match character {
        '"' | '\\' | '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if character.is_control() => character.escape_unicode().to_string(),
        _ => character.to_string(),
    });
    format!("\"{}\"", escaped.collect::<String>())
}
