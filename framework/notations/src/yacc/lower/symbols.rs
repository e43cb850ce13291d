//! The symbols of a Yacc file. Declarations may come in any order, even after the rules.

use std::fmt;

use indexmap::IndexMap;
use ramure::diagnostic::{closest, codes};
use ramure::internal::scanner::Role;
use ramure::internal::schema::TerminalForm;
use ramure::schema::{Symbol, TerminalId};
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{
    Case, Lexeme, Named, NativeLexicon, Nonterminal, Pattern, Priority, Terminal,
};
use ramure_grammar::{Language, error, warning};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::yacc::ast::{Class, Declaration, File, Key, Mention, Part};
use crate::yacc::lexer::unescape;

const ERROR: Key<'_> = Key::Identifier("error");
const END: Key<'_> = Key::Identifier("YYEOF");
const UNDEFINED: Key<'_> = Key::Identifier("YYUNDEF");

pub(super) struct Symbols<'a, 'd> {
    /// The token that each other spelling stands for.
    aliases: FxHashMap<Key<'a>, Key<'a>>,
    /// The symbols by their main spelling, each with the place that made it one.
    known: IndexMap<Key<'a>, (Symbol, Span), FxBuildHasher>,
    /// The string that each token was given.
    strings: FxHashMap<Key<'a>, Mention<'a>>,
    undefined: FxHashSet<Key<'a>>,
    diagnostics: &'d mut Vec<Diagnostic>,
}

impl<'a, 'd> Symbols<'a, 'd> {
    /// Adds the terminals and nonterminals of a file to its language.
    pub fn declare(
        file: &File<'a>,
        language: &mut Language,
        diagnostics: &'d mut Vec<Diagnostic>,
    ) -> Self {
        let aliases = [(Key::Identifier("YYerror"), ERROR)].into_iter().collect();
        let mut symbols = Self {
            aliases,
            known: IndexMap::default(),
            strings: FxHashMap::default(),
            undefined: FxHashSet::default(),
            diagnostics,
        };
        for declaration in &file.declarations {
            symbols.add_alias(declaration);
        }
        symbols.declare_tokens(file, language);
        symbols.declare_nonterminals(file, language);
        symbols.give_priorities(file, language);
        symbols.name_by_strings(file, language);
        symbols
    }

    /// What a mention means. An undefined name is reported once.
    pub fn resolve(&mut self, Mention { key, span }: Mention<'a>) -> Option<Symbol> {
        let symbol = self.get(key);
        if symbol.is_none() && self.undefined.insert(key) {
            let names = self.known.keys().filter_map(|key| match key {
                Key::Identifier(name) => Some(*name),
                _ => None,
            });
            let diagnostic = error(codes::UNDEFINED, span, format!("`{key}` is not defined"));
            self.diagnostics.push(match closest(&key.text(), names) {
                Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
                None => diagnostic.with_note(format!("give it rules, or declare `%token {key}`")),
            });
        }
        symbol
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// The terminal `error`, if the file mentions it.
    pub fn error(&self) -> Option<TerminalId> {
        self.terminal(ERROR)
    }

    /// A token matches its name and its string. Where two tokens are spelt alike, a character
    /// wins, then a name.
    pub fn lexicon(&self, language: &Language) -> NativeLexicon {
        let mut spellings = Vec::new();
        for (&key, &(symbol, span)) in self.known.iter().filter(|(key, _)| **key != ERROR) {
            let Symbol::Terminal(terminal) = symbol else { continue };
            if terminal != TerminalId::END {
                spellings.push((key, terminal, span));
                if let Some(its) = self.strings.get(&key) {
                    spellings.push((its.key, terminal, its.span));
                }
            }
        }
        spellings.sort_by_key(|(key, ..)| match key {
            Key::Character(_) => 0,
            Key::Identifier(_) => 1,
            Key::String(_) => 2,
        });
        let mut taken: FxHashSet<_> = [String::new()].into_iter().collect();
        let mut lexicon = NativeLexicon::as_written(&language.terminals);
        lexicon.lexemes.retain(|lexeme| lexeme.role == Role::Skip);
        for (key, terminal, span) in spellings {
            if taken.insert(key.text()) {
                let pattern = Pattern::Literal(key.text(), Case::Exact);
                lexicon.lexemes.push(Lexeme::new(pattern, Role::Token(terminal), span));
            }
        }
        lexicon
    }

    fn main(&self, key: Key<'a>) -> Key<'a> {
        self.aliases.get(&key).copied().unwrap_or(key)
    }

    fn get(&self, key: Key<'a>) -> Option<Symbol> {
        self.known.get(&self.main(key)).map(|&(symbol, _)| symbol)
    }

    fn terminal(&self, key: Key<'a>) -> Option<TerminalId> {
        match self.get(key)? {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        }
    }

    fn add_alias(&mut self, declaration: &Declaration<'a>) {
        let token = self.main(declaration.symbol.key);
        let Some(alias) = declaration.alias else {
            return;
        };
        let message = match (self.aliases.get(&alias.key), self.strings.get(&token)) {
            (Some(&owner), _) if owner == token => return,
            (Some(owner), _) => format!("{} already stands for `{owner}`", alias.key),
            (None, Some(first)) => format!("`{token}` already has the string {}", first.key),
            (None, None) => {
                self.aliases.insert(alias.key, token);
                self.strings.insert(token, alias);
                return;
            }
        };
        self.report(
            warning(codes::DUPLICATE_NAME, alias.span, message).with_caption("this is ignored"),
        );
    }

    fn declare_tokens(&mut self, file: &File<'a>, language: &mut Language) {
        let is_token = |class| matches!(class, Class::Token | Class::Operator { .. });
        let declared = file.declarations.iter().filter(|declaration| is_token(declaration.class));
        for Declaration { symbol, .. } in declared.clone().filter(|one| one.number == Some(0)) {
            let end = (Symbol::Terminal(TerminalId::END), symbol.span);
            self.known.insert(self.main(symbol.key), end);
        }
        let alternatives = file.definitions.iter().flat_map(|definition| &definition.alternatives);
        let used = alternatives.clone().flat_map(|alternative| &alternative.parts);
        let used = used.filter_map(|part| match part {
            Part::Symbol(mention, _) => Some(*mention),
            Part::Action(_) => None,
        });
        let mentioned = file.declarations.iter().map(|one| one.symbol).chain(used);
        let implicit = mentioned.filter(|mention| match self.main(mention.key) {
            key @ Key::Identifier(_) => [ERROR, END, UNDEFINED].contains(&key),
            _ => true,
        });
        let implicit: Vec<_> = implicit.collect();
        for mention in declared.map(|declaration| declaration.symbol).chain(implicit) {
            self.add_token(mention, language);
        }
        for mention in alternatives.filter_map(|alternative| alternative.priority) {
            if self.get(mention.key).is_none() {
                let message = format!("`{}` is not declared", mention.key);
                self.report(
                    warning(codes::UNDEFINED, mention.span, message)
                        .with_caption("so this rule has no priority")
                        .with_note("list it after `%left`, `%right`, `%nonassoc` or `%precedence`"),
                );
                self.add_token(mention, language);
            }
        }
    }

    fn add_token(&mut self, Mention { key, span }: Mention<'a>, language: &mut Language) {
        let key = self.main(key);
        self.known.entry(key).or_insert_with(|| {
            let form = match key {
                END => return (Symbol::Terminal(TerminalId::END), span),
                Key::Identifier(_) => TerminalForm::Generic,
                _ => TerminalForm::Literal,
            };
            let terminal = Terminal::new(Named::new(key.text(), span), form);
            (Symbol::Terminal(language.terminals.push_and_get_key(terminal)), span)
        });
    }

    fn declare_nonterminals(&mut self, file: &File<'a>, language: &mut Language) {
        let declared = file.declarations.iter().filter(|one| one.class == Class::Nonterminal);
        let defined = file.definitions.iter().map(|definition| definition.left);
        for Mention { key, span } in defined.chain(declared.map(|one| one.symbol)) {
            if key == ERROR {
                self.add_token(Mention { key, span }, language);
            }
            let &mut (symbol, first) = self.known.entry(self.main(key)).or_insert_with(|| {
                let nonterminal = Nonterminal::new(Named::new(key.text(), span));
                (Symbol::Nonterminal(language.nonterminals.push_and_get_key(nonterminal)), span)
            });
            if matches!(symbol, Symbol::Terminal(_)) {
                let message = format!("`{key}` is a token, so it can have no rules");
                let fault = error(codes::WRONG_SYMBOL, span, message);
                self.report(match key {
                    ERROR => fault.with_note("it stands for the text that a parser skips"),
                    _ => fault.with_label(first, "this makes it a token"),
                });
            }
        }
    }

    fn give_priorities(&mut self, file: &File<'a>, language: &mut Language) {
        let mut level = 0;
        let mut last = None;
        for &Declaration { class, symbol, .. } in &file.declarations {
            let Class::Operator { associativity, offset } = class else { continue };
            level += u32::from(last.replace(offset) != Some(offset));
            let Some(terminal) = self.terminal(symbol.key) else { continue };
            let priority = Priority { level, associativity };
            if language.terminals[terminal].priority.replace(priority).is_some() {
                let message = format!("`{}` has a priority already", symbol.key);
                self.report(
                    error(codes::DUPLICATE_PRIORITY, symbol.span, message)
                        .with_note("to give one rule another, end that rule with `%prec`"),
                );
            }
        }
    }

    /// A token that the rules write as a string, and that has no value, is that literal.
    fn name_by_strings(&self, file: &File<'a>, language: &mut Language) {
        let typed = file.declarations.iter().filter(|declaration| declaration.has_type);
        let typed: FxHashSet<_> = typed.map(|one| self.main(one.symbol.key)).collect();
        let literals = language.terminals.iter().filter(|one| one.form == TerminalForm::Literal);
        let mut taken: FxHashSet<_> = literals.map(|one| one.name.text.clone()).collect();
        let alternatives = file.definitions.iter().flat_map(|definition| &definition.alternatives);
        for part in alternatives.flat_map(|alternative| &alternative.parts) {
            if let &Part::Symbol(Mention { key: key @ Key::String(_), .. }, _) = part
                && let Some(id) = self.terminal(key)
                && language.terminals[id].form == TerminalForm::Generic
                && !typed.contains(&self.main(key))
                && taken.insert(key.text())
            {
                language.terminals[id].name.text = key.text();
                language.terminals[id].form = TerminalForm::Literal;
            }
        }
    }
}

impl Key<'_> {
    /// The name, or the text that the quotes stand for.
    fn text(self) -> String {
        match self {
            Self::Identifier(name) => name.to_owned(),
            Self::Character(character) => character.to_string(),
            Self::String(written) => unescape(written).unwrap_or_default(),
        }
    }
}

impl fmt::Display for Key<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Identifier(name) => f.write_str(name),
            Self::Character(character) => write!(f, "{character:?}"),
            Self::String(written) => write!(f, "\"{written}\""),
        }
    }
}
