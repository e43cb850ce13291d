//! The rules, which all dialects write alike.

use indexmap::IndexMap;
use ramure::diagnostic::{closest, codes};
use ramure::internal::schema::{Guard, TerminalForm};
use ramure::schema::{ActionId, NonterminalId, PredicateId, Symbol, TerminalId};
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Atom, Named, Nonterminal, Rule, Slot, Terminal};
use ramure_grammar::{Language, error};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

use super::words::{Item, Word, Words};
use super::{Fallible, fault};

/// A rule as its file has it.
pub(super) struct WrittenRule<'a> {
    pub left: Named,
    /// The offset just after the `=`.
    pub right_start: usize,
    /// The right part, with its directives and its `;`.
    pub items: Vec<Item>,
    /// The text from the `;` to the next rule.
    pub after: Words<'a>,
}

struct Lowering<'a> {
    language: Language,
    nonterminals: IndexMap<&'a str, NonterminalId>,
    terminals: FxHashMap<(Word, Option<u32>), TerminalId>,
}

/// Gives the rules of a grammar file, unless one can't be read.
pub(super) fn parse<'a>(
    text: &'a str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Option<Vec<WrittenRule<'a>>> {
    let mut words = Words::new(FileId::MAIN, text);
    let mut rules = Vec::new();
    words.skip_to_rule();
    while !words.rest().is_empty() {
        match parse_rule(&mut words) {
            Ok(rule) => rules.push(rule),
            Err(fault) => diagnostics.push(*fault),
        }
        words.skip_to_rule();
    }
    if rules.is_empty() && diagnostics.is_empty() {
        diagnostics.push(
            error(codes::NO_RULES, Span::new(FileId::MAIN, 0..0), "this grammar has no rule")
                .with_note("a rule starts in column 1, as in `<Greeting> = hello %NAME ;`"),
        );
    }
    if !diagnostics.is_empty() {
        return None;
    }
    Some(rules)
}

/// Reads the rule that starts here, up to its `;`.
pub(super) fn parse_rule<'a>(words: &mut Words<'a>) -> Fallible<WrittenRule<'a>> {
    let Some(Item { word: Word::Nonterminal(name), span }) = words.word()? else {
        return fault(words.span_from(words.at), "expected a rule");
    };
    words.skip_blanks();
    while words.rest().starts_with('~') {
        words.word()?;
        words.skip_blanks();
    }
    if !words.eat('=') {
        return fault(span, format!("expected `=` after `<{name}>`, which stands in column 1"));
    }
    let right_start = words.at;
    let mut items = Vec::<Item>::new();
    while items.last().is_none_or(|last| last.word != Word::Semicolon) {
        words.skip_blanks();
        let Some(item) = (if words.is_at_rule() { None } else { words.word()? }) else {
            let end = items.last().map_or(span, |last| last.span);
            return Err(Box::new(
                error(codes::SYNTAX, end, format!("this rule of `<{name}>` has no `;`")).with_note(
                    "a terminal runs to the next blank, and a `<` in column 1 starts a new rule",
                ),
            ));
        };
        items.push(item);
    }
    let mut next = words.clone();
    next.skip_to_rule();
    let after = Words { text: &words.text[..next.at], ..words.clone() };
    Ok(WrittenRule { left: Named::new(name, span), right_start, items, after })
}

pub(super) fn lower(
    name: Named,
    written: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Language {
    let mut language = Language::new(name);
    language.settings = super::SETTINGS;
    language.starts.push(NonterminalId::new(0));
    let mut nonterminals = IndexMap::new();
    for WrittenRule { left, .. } in written {
        nonterminals.entry(left.text.as_str()).or_insert_with(|| {
            language.nonterminals.push_and_get_key(Nonterminal::new(left.clone()))
        });
    }
    let mut lowering = Lowering { language, nonterminals, terminals: FxHashMap::default() };
    for (number, rule) in (1..).zip(written) {
        let slots = lowering.slots(rule, diagnostics);
        let left = lowering.nonterminals[rule.left.text.as_str()];
        lowering.language.rules.push(Rule::plain(number, left, slots, rule.span()));
    }
    lowering.language
}

/// Takes the number after a rule's `;` as its action, as SEMACT does.
pub(super) fn attach_actions(language: &mut Language, written: &[WrittenRule<'_>]) {
    for (rule, written) in language.rules.iter_mut().zip(written) {
        let mut after = written.after.clone();
        after.skip_blanks();
        let start = after.at;
        if let Ok(number) = after.take_while(char::is_alphanumeric).parse::<u32>() {
            let name = Named::new(format!("semantic_{number}"), after.span_from(start));
            rule.action = Some(hook::<ActionId>(&mut language.actions, name));
        }
    }
}

impl WrittenRule<'_> {
    pub fn span(&self) -> Span {
        self.items.iter().fold(self.left.span, |span, item| span.to(item.span))
    }

    /// The right part without its directives and its `;`.
    pub fn symbols(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| !matches!(item.word, Word::Directive | Word::Semicolon))
    }
}

impl Lowering<'_> {
    fn slots(&mut self, rule: &WrittenRule<'_>, diagnostics: &mut Vec<Diagnostic>) -> Vec<Slot> {
        let mut slots = Vec::new();
        let mut items = rule.symbols().peekable();
        let terminal = |id, span| Slot::new(Atom::Symbol(Symbol::Terminal(id)), span);
        while let Some(Item { word, span }) = items.next() {
            let is_symbol = !matches!(word, Word::Action(_) | Word::Predicate(_));
            let guard = items.next_if(|next| is_symbol && matches!(next.word, Word::Predicate(_)));
            match word {
                Word::Action(number) => {
                    let name = Named::new(number.to_string(), *span);
                    let action = hook(&mut self.language.actions, name);
                    slots.push(Slot::new(Atom::Action(action), *span));
                }
                Word::Nonterminal(name) => {
                    match self.nonterminals.get(name.as_str()) {
                        Some(&id) => {
                            slots.push(Slot::new(Atom::Symbol(Symbol::Nonterminal(id)), *span))
                        }
                        None => diagnostics.push(self.undefined(name, *span)),
                    }
                    // The parser asks about tokens, so this predicate guards an empty one.
                    if let Some(Item { span, .. }) = guard {
                        let empty = Word::Literal(String::new());
                        slots.push(terminal(self.terminal(&empty, *span, guard), *span));
                    }
                }
                Word::Predicate(_) => diagnostics.push(error(
                    codes::SYNTAX,
                    *span,
                    "a predicate must follow a terminal or a nonterminal",
                )),
                _ => slots.push(terminal(self.terminal(word, *span, guard), *span)),
            }
        }
        slots
    }

    fn terminal(&mut self, word: &Word, span: Span, guard: Option<&Item>) -> TerminalId {
        let guard = guard.and_then(|guard| match guard.word {
            Word::Predicate(number) => Some((number, guard.span)),
            _ => None,
        });
        let key = (word.clone(), guard.map(|(number, _)| number));
        if let Some(&known) = self.terminals.get(&key) {
            return known;
        }
        let (text, mut form) = match word {
            Word::Generic(text) => (text.as_str(), TerminalForm::Generic),
            Word::Literal(text) => (text.as_str(), TerminalForm::Literal),
            _ => ("", TerminalForm::Literal),
        };
        if let Some((number, place)) = guard {
            let name = Named::new(number.to_string(), place);
            let predicate = hook::<PredicateId>(&mut self.language.predicates, name);
            form = TerminalForm::Guarded {
                base: self.terminal(word, span, None),
                guard: Guard::Predicate(predicate),
            };
        }
        let terminal = Terminal::new(Named::new(text, span), form);
        let id = self.language.terminals.push_and_get_key(terminal);
        self.terminals.insert(key, id);
        id
    }

    fn undefined(&self, name: &str, span: Span) -> Diagnostic {
        let note = match closest(name, self.nonterminals.keys().copied()) {
            Some(near) => format!("did you mean `<{near}>`? Case and blanks count"),
            None => "its rules must start in column 1".to_owned(),
        };
        error(codes::UNDEFINED, span, format!("`<{name}>` has no rule")).with_note(note)
    }
}

fn hook<Id: From<usize>>(hooks: &mut TiVec<Id, Named>, name: Named) -> Id {
    hooks.position(|known| known.text == name.text).unwrap_or_else(|| hooks.push_and_get_key(name))
}
