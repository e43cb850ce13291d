use ramure::diagnostic::{closest, codes};
use ramure::internal::schema::{Guard, TerminalForm};
use ramure::schema::{NonterminalId, Symbol, TerminalId};
use ramure_grammar::error;
use ramure_grammar::model::{Named, Nonterminal, Terminal};
use typed_index_collections::TiVec;

use super::rules::SPLIT;
use super::{Lowering, Meaning, Template};
use crate::ram::ast::{Question, Reference, Word};

/// The name of an instance holds those of its arguments, so a longer one means that they grow for ever.
const LONGEST_INSTANCE_NAME: usize = 1000;
/// How many instances the rules with parameters may have. More would not fit the parser's tables.
const MAX_INSTANCES: usize = 20_000;

/// The symbols that the parameters of a rule stand for.
pub(super) type Bindings<'a> = &'a [(&'a str, Symbol)];

impl<'a> Lowering<'a> {
    /// Tells whether the name was free.
    pub(super) fn define(&mut self, name: &'a Named, meaning: Meaning<'a>) -> bool {
        let &mut (first, _) = self.names.entry(&name.text).or_insert((name.span, meaning));
        if first != name.span {
            self.diagnostics.push(
                error(
                    codes::DUPLICATE_NAME,
                    name.span,
                    format!("`{}` is defined twice", name.text),
                )
                .with_label(first, "it is first defined here")
                .with_note("rename one, or join their alternatives with `|`"),
            );
        }
        first == name.span
    }

    /// A token may be declared several times, for several modes.
    pub(super) fn declare_token(&mut self, word: &'a Word, docs: &str) {
        let terminal = match (word, self.names.get(word.named().text.as_str())) {
            (Word::Literal(text), _) => self.literal(text),
            (Word::Name(_), Some(&(_, Meaning::Token(terminal)))) => terminal,
            (Word::Name(name), _) => {
                let terminal = self
                    .language
                    .terminals
                    .push_and_get_key(Terminal::new(name.clone(), TerminalForm::Generic));
                self.define(name, Meaning::Token(terminal));
                terminal
            }
        };
        self.language.terminals[terminal].docs += docs;
    }

    pub(super) fn literal(&mut self, text: &Named) -> TerminalId {
        let add = || {
            self.language
                .terminals
                .push_and_get_key(Terminal::new(text.clone(), TerminalForm::Literal))
        };
        *self.literals.entry(text.text.clone()).or_insert_with(add)
    }

    pub(super) fn token(&mut self, word: &Word, why: &str) -> Option<TerminalId> {
        match word {
            Word::Literal(text) => Some(self.literal(text)),
            Word::Name(name) => self.named_token(name, why),
        }
    }

    /// Those of some words that are tokens.
    pub(super) fn tokens(&mut self, words: &[Word], why: &str) -> Vec<TerminalId> {
        words.iter().filter_map(|word| self.token(word, why)).collect()
    }

    pub(super) fn named_token(&mut self, name: &Named, why: &str) -> Option<TerminalId> {
        match self.named_symbol(name, Vec::new())? {
            Symbol::Terminal(terminal) => return Some(terminal),
            Symbol::Nonterminal(_) => self.misplaced(name, "a rule", why),
        }
        None
    }

    pub(super) fn misplaced(&mut self, name: &Named, what: &str, why: &str) {
        self.diagnostics.push(
            error(codes::WRONG_SYMBOL, name.span, format!("`{}` is {what}", name.text))
                .with_note(why),
        );
    }

    pub(super) fn resolve(
        &mut self,
        reference: &Reference,
        bindings: Bindings<'_>,
    ) -> Option<Symbol> {
        let arguments: Vec<_> =
            reference.arguments.iter().map(|argument| self.resolve(argument, bindings)).collect();
        let arguments = arguments.into_iter().collect::<Option<Vec<_>>>()?;
        let name = reference.word.named();
        let bound = bindings.iter().find(|(parameter, _)| *parameter == name.text);
        let symbol = match (&reference.word, bound) {
            (Word::Name(_), None) => self.named_symbol(name, arguments)?,
            _ if !arguments.is_empty() => {
                self.misplaced(name, "not a rule with parameters", "remove the arguments");
                return None;
            }
            (Word::Name(_), Some(&(_, symbol))) => symbol,
            (Word::Literal(text), _) => Symbol::Terminal(self.literal(text)),
        };
        match (&reference.question, symbol) {
            (None, _) => Some(symbol),
            (Some(question), Symbol::Terminal(base)) => {
                Some(Symbol::Terminal(self.guarded(base, question)))
            }
            (Some(_), Symbol::Nonterminal(_)) => {
                self.misplaced(
                    name,
                    "a rule",
                    "a predicate asks about one token: put it on the token that decides",
                );
                None
            }
        }
    }

    pub(super) fn named_symbol(&mut self, name: &Named, arguments: Vec<Symbol>) -> Option<Symbol> {
        let Named { text, span } = name;
        let fault = match self.names.get(text.as_str()) {
            None => {
                let diagnostic = error(codes::UNDEFINED, *span, format!("`{text}` is not defined"));
                match closest(text, self.names.keys().copied()) {
                    Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
                    None => diagnostic.with_note(format!("add a rule `{text} = …` or a `token {text} = /…/`, or put a keyword in quotes")),
                }
            }
            Some(&(_, Meaning::Token(terminal))) if arguments.is_empty() => {
                return Some(Symbol::Terminal(terminal));
            }
            Some(&(_, Meaning::Rule(template)))
                if arguments.len() == template.definition.parameters.len() =>
            {
                if let Some(instance) = self.instance(template, arguments) {
                    return Some(Symbol::Nonterminal(instance));
                }
                error(
                    codes::ENDLESS_PARAMETERS,
                    *span,
                    format!("the arguments of `{text}` grow without end"),
                )
                .with_note("where a rule uses itself, pass its parameters on as they are")
            }
            Some(&(defined, meaning)) => {
                let wanted = if let Meaning::Rule(rule) = meaning {
                    rule.definition.parameters.len()
                } else {
                    0
                };
                let plural = if wanted == 1 { "" } else { "s" };
                error(
                    codes::ARGUMENTS,
                    *span,
                    format!(
                        "`{text}` takes {wanted} argument{plural}, and has {} here",
                        arguments.len()
                    ),
                )
                .with_label(defined, "it is defined here")
            }
        };
        // The instances of a rule would each report its faults again.
        if !self.diagnostics.iter().rev().take(100).any(|earlier| earlier.span == fault.span) {
            self.diagnostics.push(fault);
        }
        None
    }

    /// The nonterminal of a definition with these arguments. Its rules are lowered later.
    pub(super) fn instance(
        &mut self,
        template: Template<'a>,
        arguments: Vec<Symbol>,
    ) -> Option<NonterminalId> {
        let definition = template.definition;
        let key = (definition.name.text.as_str(), arguments);
        if let Some(known) = self.instances.get_index_of(&key) {
            return Some(known.into());
        }
        let mut name = definition.name.clone();
        if !key.1.is_empty() {
            let shown: Vec<_> = key.1.iter().map(|&symbol| self.show(symbol)).collect();
            name.text += &format!("<{}>", shown.join(", "));
            if name.text.len() > LONGEST_INSTANCE_NAME || self.instances.len() > MAX_INSTANCES {
                return None;
            }
        }
        self.instances.insert(key, template);
        let nonterminal = Nonterminal {
            name,
            marks: definition
                .marks
                .iter()
                .filter(|mark| mark.name.text != SPLIT)
                .cloned()
                .collect(),
            docs: definition.docs.clone(),
        };
        Some(self.language.nonterminals.push_and_get_key(nonterminal))
    }

    fn show(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Nonterminal(id) => self.language.nonterminals[id].name.text.clone(),
            Symbol::Terminal(id) => match &self.language.terminals[id] {
                Terminal { name, form: TerminalForm::Literal, .. } => format!("{:?}", name.text),
                Terminal { name, .. } => name.text.clone(),
            },
        }
    }

    fn guarded(&mut self, base: TerminalId, question: &Question) -> TerminalId {
        let guard = match question {
            Question::Predicate(name) => {
                Guard::Predicate(hook(&mut self.language.predicates, name))
            }
            Question::Declared(kind) => {
                Guard::Declared(hook(&mut self.language.tested_kinds, kind))
            }
        };
        let terminals = &mut self.language.terminals;
        let base =
            if let TerminalForm::Guarded { base, .. } = terminals[base].form { base } else { base };
        let form = TerminalForm::Guarded { base, guard };
        let guarded =
            Terminal { form, fallback: None, pieces: Vec::new(), ..terminals[base].clone() };
        terminals
            .position(|terminal| terminal.form == form)
            .unwrap_or_else(|| terminals.push_and_get_key(guarded))
    }
}

/// The id of an action, a predicate or a tested kind, which its first use declares.
pub(super) fn hook<Id: From<usize>>(hooks: &mut TiVec<Id, Named>, name: &Named) -> Id {
    hooks
        .position(|hook| hook.text == name.text)
        .unwrap_or_else(|| hooks.push_and_get_key(name.clone()))
}
