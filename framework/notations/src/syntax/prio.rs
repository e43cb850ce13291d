//! PRIO: levels of terminals, weakest first, then the rules that take another terminal's.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::schema::TerminalForm;
use ramure::source::FileId;
use ramure_grammar::model::{Associativity, Priority};
use ramure_grammar::{Language, error, warning};
use rustc_hash::FxHashMap;

use super::bnf::{WrittenRule, parse_rule};
use super::words::{Item, Word, Words};
use super::{Fallible, fault};

/// A terminal, and the number of the predicate that guards it.
type Operator = (Word, Option<String>);

pub(super) fn read(
    file: FileId,
    text: &str,
    language: &mut Language,
    grammar: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    let mut words = Words::new(file, text);
    let levels = levels(&mut words, diagnostics)?;
    for id in language.terminals.keys() {
        let (base, guard) = match language.terminals[id].form {
            TerminalForm::Builtin => continue,
            TerminalForm::Guarded {
                base,
                guard: ramure::internal::schema::Guard::Predicate(predicate),
            } => (base, Some(language.predicates[predicate].text.clone())),
            _ => (id, None),
        };
        let name = language.terminals[base].name.text.clone();
        let is_generic = language.terminals[base].form == TerminalForm::Generic;
        let word = if is_generic { Word::Generic(name) } else { Word::Literal(name) };
        let own = levels.get(&(word.clone(), guard));
        language.terminals[id].priority = own.or(levels.get(&(word, None))).copied();
    }

    while !words.rest().is_empty() {
        let copy = parse_rule(&mut words)?;
        let keyword = words.word()?.filter(|item| keyword(item).as_deref() == Some("%prec"));
        let (Some(_), Some(item)) = (keyword, words.word()?) else {
            return fault(copy.span(), "expected `%prec` and a terminal after this rule");
        };
        let span = item.span;
        let priority = levels.get(&operator(item, &mut words)?).copied();
        if priority.is_none() {
            diagnostics.push(
                error(codes::UNDEFINED, span, format!("`{}` has no priority", &text[span.range()]))
                    .with_note("list it after `%left`, `%right` or `%nonassoc`"),
            );
        }
        let is_same = |rule: &WrittenRule<'_>| {
            let left = rule.symbols();
            let right = copy.symbols();
            rule.left.text == copy.left.text && left.map(|a| &a.word).eq(right.map(|b| &b.word))
        };
        match grammar.iter().position(is_same) {
            Some(index) => language.rules.raw[index].priority = priority,
            None => diagnostics.push(
                warning(codes::UNDEFINED, copy.span(), "the grammar has no such rule")
                    .with_note("its `%prec` has no effect: copy the rule in full"),
            ),
        }
        words.skip_blanks();
        if !words.is_at_rule()
            && let Some(item) = words.word()?
        {
            return fault(item.span, "expected a rule in column 1: the levels come first");
        }
    }
    Ok(())
}

fn levels(
    words: &mut Words<'_>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<FxHashMap<Operator, Priority>> {
    let mut levels = FxHashMap::default();
    let mut current = None::<Priority>;
    loop {
        words.skip_blanks();
        let Some(item) = (if words.is_at_rule() { None } else { words.word()? }) else {
            return Ok(levels);
        };
        let associativity = match (keyword(&item).as_deref(), current) {
            (Some("%left"), _) => Associativity::Left,
            (Some("%right"), _) => Associativity::Right,
            (Some("%nonassoc"), _) => Associativity::Forbidden,
            _ if item.word == Word::Directive => continue,
            (_, None) => return fault(item.span, "expected `%left`, `%right` or `%nonassoc`"),
            (_, Some(priority)) => {
                let span = item.span;
                if levels.insert(operator(item, words)?, priority).is_some() {
                    let message = format!("`{}` has a priority already", &words.text[span.range()]);
                    diagnostics.push(
                        warning(codes::DUPLICATE_PRIORITY, span, message)
                            .with_note("the last counts"),
                    );
                }
                continue;
            }
        };
        let level = current.map_or(1, |priority| priority.level + 1);
        current = Some(Priority { level, associativity });
    }
}

fn keyword(item: &Item) -> Option<String> {
    let Word::Generic(name) = &item.word else { return None };
    Some(name.to_lowercase())
}

fn operator(item: Item, words: &mut Words<'_>) -> Fallible<Operator> {
    if !matches!(item.word, Word::Literal(_) | Word::Generic(_)) {
        return fault(item.span, "expected a terminal");
    }
    let mut ahead = words.clone();
    let Ok(Some(Item { word: Word::Predicate(number), .. })) = ahead.word() else {
        return Ok((item.word, None));
    };
    *words = ahead;
    Ok((item.word, Some(number.to_string())))
}
