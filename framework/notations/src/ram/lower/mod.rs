//! Resolves the names of a grammar's declarations, which may come in any order.

mod lexicon;
mod lines;
mod modes;
mod regex;
mod rules;
mod spellings;
mod symbols;

use indexmap::IndexMap;
use ramure::diagnostic::codes;
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Lexicon, Named, Priority};
use ramure_grammar::{Language, error, warning};

use super::ast::{Declaration, Definition, Keywords, Role, Word};
use crate::Files;

const FALLBACK: &str = "a keyword falls back to a token, such as that of names";

struct Lowering<'a> {
    language: Language,
    diagnostics: &'a mut Vec<Diagnostic>,
    names: IndexMap<&'a str, (Span, Meaning<'a>)>,
    literals: IndexMap<String, TerminalId>,
    /// Priorities that have a name and no token, for `@priority`.
    levels: IndexMap<&'a str, Priority>,
    /// Each nonterminal, by the name of its definition and its arguments.
    instances: IndexMap<(&'a str, Vec<Symbol>), Template<'a>>,
    additions: Vec<Template<'a>>,
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Token(TerminalId),
    Rule(Template<'a>),
}

#[derive(Clone, Copy)]
struct Template<'a> {
    definition: &'a Definition,
    first_number: u32,
}

pub(super) fn lower(files: &mut Files<'_>, declarations: &[Declaration]) -> Language {
    let name = Named::new(files.default_name(), Span::new(FileId::MAIN, 0..0));
    let diagnostics = &mut files.diagnostics;
    let mut lowering = Lowering {
        language: Language::new(name),
        diagnostics,
        names: IndexMap::default(),
        literals: IndexMap::default(),
        levels: IndexMap::default(),
        instances: IndexMap::default(),
        additions: Vec::new(),
    };
    let mut next_number = 1;
    for declaration in declarations {
        lowering.declare(declaration, &mut next_number);
    }
    for declaration in declarations {
        lowering.declare_layout(declaration);
    }
    for (level, declaration) in declarations.iter().enumerate() {
        lowering.relate(declaration, level as u32);
    }
    lowering.lower_rules();
    lowering.lower_lines(declarations);
    for declaration in declarations {
        if let Declaration::Contextual { keywords: Keywords::AllExcept(reserved), fallback } =
            declaration
        {
            lowering.soften_all(reserved, fallback);
        }
    }
    lowering.finish_symbols(declarations);
    lowering.language.lexicon = Lexicon::Native(lowering.lexicon(declarations));
    lowering.language
}

impl<'a> Lowering<'a> {
    /// Takes what a declaration defines.
    fn declare(&mut self, declaration: &'a Declaration, next_number: &mut u32) {
        match declaration {
            Declaration::Language { name, files } => {
                self.language.name = name.clone();
                for pattern in files {
                    match pattern.text.strip_prefix("*.") {
                        Some(extension) => self.language.extensions.push(extension.to_owned()),
                        None => self.diagnostics.push(error(
                            codes::SYNTAX,
                            pattern.span,
                            "files are named by their extension, as in \"*.tiny\"",
                        )),
                    }
                }
            }
            Declaration::Lexeme(lexeme) => {
                if let Role::Token(word) = &lexeme.role {
                    self.declare_token(word, &lexeme.docs);
                }
            }
            Declaration::Definition(definition) => {
                let template = Template { definition, first_number: *next_number };
                *next_number += definition.alternatives.len() as u32;
                if definition.is_addition {
                    self.additions.push(template);
                } else if self.define(&definition.name, Meaning::Rule(template))
                    && definition.parameters.is_empty()
                {
                    self.instance(template, Vec::new());
                }
            }
            Declaration::Directive(directive) => self.language.directives.push(directive.clone()),
            _ => {}
        }
    }

    /// Takes what a declaration says of names that are defined elsewhere.
    fn relate(&mut self, declaration: &'a Declaration, level: u32) {
        match declaration {
            Declaration::Start(names) => {
                for name in names {
                    match self.named_symbol(name, Vec::new()) {
                        Some(Symbol::Nonterminal(start))
                            if !self.language.starts.contains(&start) =>
                        {
                            self.language.starts.push(start)
                        }
                        Some(Symbol::Terminal(_)) => {
                            self.misplaced(name, "a token", "a start symbol is a rule")
                        }
                        _ => {}
                    }
                }
            }
            &Declaration::Method(method) => self.language.settings.method = method,
            Declaration::Split { whole, pieces } => self.split(whole, pieces),
            Declaration::Contextual { keywords: Keywords::Only(keywords), fallback } => {
                let fallback = self.named_token(fallback, FALLBACK);
                for keyword in keywords {
                    let keyword = self.literal(keyword);
                    self.language.terminals[keyword].fallback = fallback;
                }
            }
            &Declaration::Priority(associativity, ref words) => {
                for word in words {
                    self.give_priority(word, Priority { level, associativity });
                }
            }
            _ => {}
        }
    }

    /// Makes every keyword contextual, but the reserved ones.
    fn soften_all(&mut self, reserved: &[Named], fallback: &Named) {
        let fallback = self.named_token(fallback, FALLBACK);
        let reserved: Vec<_> = reserved.iter().map(|keyword| self.literal(keyword)).collect();
        for (text, id) in &self.literals {
            if text.starts_with(char::is_alphabetic) && !reserved.contains(id) {
                self.language.terminals[*id].fallback = fallback;
            }
        }
    }

    fn split(&mut self, whole: &Word, pieces: &[Named]) {
        let Some(terminal) = self.token(whole, "only a token can be split") else { return };
        let Named { text, span } = whole.named();
        let joined: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
        if pieces.len() < 2 || joined != *text || matches!(whole, Word::Name(_)) {
            let message = "a split cuts a literal into two or more that add up to it";
            return self.diagnostics.push(
                error(codes::SYNTAX, *span, message)
                    .with_note("for example: split \">>\" into \">\" \">\""),
            );
        }
        self.language.terminals[terminal].pieces =
            pieces.iter().map(|piece| self.literal(piece)).collect();
    }

    fn give_priority(&mut self, word: &'a Word, priority: Priority) {
        let earlier = match word {
            Word::Name(name) if !self.names.contains_key(name.text.as_str()) => {
                self.levels.insert(&name.text, priority)
            }
            _ => {
                let Some(terminal) = self.token(word, "only tokens have priorities") else {
                    return;
                };
                self.language.terminals[terminal].priority.replace(priority)
            }
        };
        if earlier.is_some() {
            let Named { text, span } = word.named();
            self.diagnostics.push(
                error(codes::DUPLICATE_PRIORITY, *span, format!("`{text}` has a priority already"))
                    .with_note("to give one rule another, name a level, as in `right sign`, and end the rule with `@priority(sign)`"),
            );
        }
    }

    fn finish_symbols(&mut self, declarations: &[Declaration]) {
        for (&name, &(span, meaning)) in &self.names {
            let is_used = || self.instances.keys().any(|&(used, _)| used == name);
            if matches!(meaning, Meaning::Rule(rule) if !rule.definition.parameters.is_empty() && !is_used())
            {
                self.diagnostics.push(
                    warning(codes::UNUSED, span, format!("`{name}` is never used"))
                        .with_note("use it in a rule, or remove it"),
                );
            }
        }
        if declarations.iter().any(|declaration| matches!(declaration, Declaration::Start(_))) {
            return;
        }
        let plain = self
            .instances
            .iter()
            .enumerate()
            .filter(|(_, ((_, arguments), _))| arguments.is_empty());
        match plain
            .min_by_key(|(_, (_, template))| template.definition.name.span.file() != FileId::MAIN)
        {
            Some((first, _)) => self.language.starts.push(NonterminalId::new(first)),
            None => self.diagnostics.push(
                error(
                    codes::NO_RULES,
                    self.language.name.span,
                    "this grammar has no rule to start from",
                )
                .with_note("a rule looks like `Greeting = \"hello\" Name`"),
            ),
        }
    }
}
