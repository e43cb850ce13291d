//! Turns a Yacc file into a language.

mod symbols;

use ramure::diagnostic::codes;
use ramure::schema::{NonterminalId, Symbol};
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Atom, Lexicon, Named, Priority, Rule, Slot};
use ramure_grammar::{Language, error};

use super::ast::{Alternative, File, Part};
use super::settings;
use symbols::Symbols;

pub(super) fn lower(name: String, file: &File<'_>, diagnostics: &mut Vec<Diagnostic>) -> Language {
    let mut language = Language::new(Named::new(name, Span::new(FileId::MAIN, 0..0)));
    let mut symbols = Symbols::declare(file, &mut language, diagnostics);
    let mut inner_actions = vec![0; language.nonterminals.len()];
    for definition in &file.definitions {
        let Some(Symbol::Nonterminal(left)) = symbols.resolve(definition.left) else { continue };
        let docs = &mut language.nonterminals[left].docs;
        if !docs.is_empty() && !definition.comment.is_empty() {
            docs.push('\n');
        }
        *docs += &definition.comment;
        for alternative in &definition.alternatives {
            let count = &mut inner_actions[left.index()];
            let rule = rule(&mut language, &mut symbols, left, alternative, count);
            let priority = priority(&language, &mut symbols, file, alternative, &rule);
            language.rules.push(Rule { priority, ..rule });
        }
    }

    let first = if file.starts.is_empty() { file.definitions.first() } else { None };
    for &start in file.starts.iter().chain(first.map(|definition| &definition.left)) {
        match symbols.resolve(start) {
            Some(Symbol::Nonterminal(id)) if !language.starts.contains(&id) => {
                language.starts.push(id);
            }
            Some(Symbol::Terminal(_)) if first.is_none() => symbols.report(
                error(codes::WRONG_SYMBOL, start.span, format!("`{}` is a token", start.key))
                    .with_note("a start symbol has rules"),
            ),
            _ => {}
        }
    }
    language.lexicon = Lexicon::Native(symbols.lexicon(&language));
    language.settings = settings::SETTINGS;
    language.settings.method = file.method.unwrap_or(settings::LALR);
    language.settings.expected = file.expected;
    language.settings.error_terminal = symbols.error();
    language.extras.is_bare_syntax = true;
    language
}

/// An inner action stays, because it makes the parser decide early. Each is a symbol of its own.
fn rule<'a>(
    language: &mut Language,
    symbols: &mut Symbols<'a, '_>,
    left: NonterminalId,
    alternative: &Alternative<'a>,
    inner_actions: &mut usize,
) -> Rule {
    let mut slots = Vec::<Slot>::new();
    for part in &alternative.parts {
        match part {
            Part::Symbol(mention, label) => {
                let Some(symbol) = symbols.resolve(*mention) else { continue };
                // Bison objects to a repeated name only where an action uses it.
                let is_new = |label: &Named| {
                    slots.iter().flat_map(|slot| &slot.label).all(|old| old.text != label.text)
                };
                let label = label.clone().filter(is_new);
                slots.push(Slot { label, ..Slot::new(Atom::Symbol(symbol), mention.span) });
            }
            &Part::Action(span) => {
                *inner_actions += 1;
                let name = format!("{}_{inner_actions}", language.nonterminals[left].name.text);
                let action = language.actions.push_and_get_key(Named::new(name, span));
                slots.push(Slot::new(Atom::Action(action), span));
            }
        }
    }
    let span = slots.iter().fold(alternative.span, |span, slot| span.to(slot.span));
    let rule = Rule::plain(language.rules.len() as u32 + 1, left, slots, span);
    Rule { docs: alternative.comment.clone(), ..rule }
}

/// The priority of a rule, where it may differ from that of its last terminal.
fn priority<'a>(
    language: &Language,
    symbols: &mut Symbols<'a, '_>,
    file: &File<'_>,
    alternative: &Alternative<'a>,
    rule: &Rule,
) -> Option<Priority> {
    let given = match alternative.priority.and_then(|mention| symbols.resolve(mention)) {
        Some(Symbol::Terminal(terminal)) => language.terminals[terminal].priority,
        _ if file.has_no_default_priority => None,
        _ => return None,
    };
    let by_default = rule.slots.iter().rev().find_map(|slot| match slot.atom {
        Atom::Symbol(Symbol::Terminal(last)) => Some(language.terminals[last].priority),
        _ => None,
    });
    given.or(by_default.flatten().map(|_| Priority::NONE))
}
