//! SEMC and YAX: the attributes that the C between the rules declares and uses. The C is not run.

use indexmap::IndexMap;
use ramure::diagnostic::{closest, codes};
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::{Language, error, warning};

use super::bnf::WrittenRule;
use super::words::{Item, Word, Words, is_in_identifier};
use super::{Fallible, fault};

/// What SEMC offers for every terminal, and for every symbol.
const OF_TERMINALS: [&str; 5] = ["ptext", "pste", "pcode", "pcomment", "ptoken"];
const OF_SYMBOLS: [&str; 3] = ["pline", "pcolumn", "psource_index"];

/// `$name(symbol')`, or a declaration with its list of symbols.
struct Attribute {
    name: String,
    /// Each with its number of primes.
    symbols: Vec<(Item, usize)>,
    span: Span,
}

/// The nonterminals of each attribute.
type Declared = IndexMap<String, Vec<String>>;

pub(super) fn check_semc(
    text: &str,
    language: &mut Language,
    rules: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut words = Words::new(FileId::MAIN, &text[..rules[0].left.span.start()]);
    match declarations(&mut words, rules, diagnostics) {
        Ok(declared) => {
            for rule in rules {
                let checked = check_rule(rule, &declared, diagnostics);
                if let Some(fault) = checked.err() {
                    diagnostics.push(*fault);
                }
            }
        }
        Err(fault) => diagnostics.push(*fault),
    }
    note_code(language, rules);
}

/// Checks that each `$n` names a symbol of its rule.
pub(super) fn check_yax(
    language: &mut Language,
    rules: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    for rule in rules {
        let mut words = rule.after.clone();
        let count = rule.symbols().filter(|item| !matches!(item.word, Word::Predicate(_))).count();
        while next_dollar(&mut words) {
            let start = words.at;
            words.at += 1;
            if words.eat('<') {
                words.take_while(is_in_identifier);
                words.eat('>');
            }
            let digits = words.take_while(|c| c.is_ascii_digit());
            if !digits.is_empty() && !digits.parse().is_ok_and(|index: usize| index <= count) {
                let message = format!("this rule has no symbol number {digits}");
                diagnostics.push(
                    error(codes::UNDEFINED, words.span_from(start), message)
                        .with_label(rule.span(), format!("it has {count}")),
                );
            }
        }
    }
    note_code(language, rules);
}

fn note_code(language: &mut Language, rules: &[WrittenRule<'_>]) {
    let loss = "the C between the rules is not converted: write it as a pass in Rust";
    language.extras.foreign.push((rules[0].left.span, loss));
}

/// Reads the declarations, up to the lone `$` that ends them.
fn declarations(
    words: &mut Words<'_>,
    rules: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<Declared> {
    let mut declared = Declared::new();
    while next_dollar(words) && words.rest()[1..].starts_with(is_in_identifier) {
        let Attribute { name, symbols, span } = attribute(words)?;
        words.skip_blanks();
        if !words.eat(':')
            || words.take_while(|c| c != ';' && c != '$').trim().is_empty()
            || !words.eat(';')
        {
            return fault(span, "expected `:`, a type of C and `;` after this declaration");
        }
        let owners = declared.entry(name.clone()).or_default();
        for (Item { word, span }, _) in symbols {
            match word {
                Word::Nonterminal(owner) if owners.contains(&owner) => {
                    diagnostics.push(error(
                        codes::DUPLICATE,
                        span,
                        format!("`<{owner}>` has `${name}` already"),
                    ));
                }
                Word::Nonterminal(owner) if rules.iter().any(|rule| rule.left.text == owner) => {
                    owners.push(owner)
                }
                _ => diagnostics.push(error(
                    codes::UNDEFINED,
                    span,
                    "this is no nonterminal of the grammar",
                )),
            }
        }
    }
    Ok(declared)
}

fn check_rule(
    rule: &WrittenRule<'_>,
    declared: &Declared,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<()> {
    let mut words = rule.after.clone();
    let mut defined = Vec::new();
    let left = Word::Nonterminal(rule.left.text.clone());
    // The heading of a definition starts in column 1, and goes on after each comma.
    let mut heading_end = None;
    while next_dollar(&mut words) {
        if !words.rest()[1..].starts_with(is_in_identifier) {
            words.at += 1;
            continue;
        }
        let goes_on = heading_end.is_some_and(|end| words.text[end..words.at].trim() == ",");
        let is_heading = goes_on || words.is_in_first_column();
        let Attribute { name, symbols, span } = attribute(&mut words)?;
        heading_end = if is_heading { Some(words.at) } else { None };
        let [(Item { word, .. }, primes)] = &symbols[..] else {
            return fault(span, "an attribute is of one symbol here");
        };
        let occurrences =
            usize::from(*word == left) + rule.symbols().filter(|item| item.word == *word).count();
        let found = match (word, declared.get(&name)) {
            _ if occurrences == 0 => {
                error(codes::UNDEFINED, span, "this symbol is not in the rule")
            }
            _ if *primes >= occurrences => {
                error(codes::UNDEFINED, span, "this has too many primes")
                    .with_note("the first occurrence has none, and the left side comes first")
            }
            _ if is_heading && (*word != left || *primes > 0) => {
                error(codes::MISPLACED, span, "a rule defines only the attributes of its left side")
            }
            (Word::Nonterminal(owner), Some(owners)) if owners.contains(owner) => {
                if *word == left && *primes == 0 {
                    defined.push(name);
                }
                continue;
            }
            _ if OF_SYMBOLS.contains(&name.as_str()) => continue,
            (Word::Literal(_) | Word::Generic(_), _) if OF_TERMINALS.contains(&name.as_str()) => {
                continue;
            }
            (_, None) if !OF_TERMINALS.contains(&name.as_str()) => {
                let near = closest(&name, declared.keys().map(String::as_str).chain(OF_TERMINALS));
                let caption =
                    near.map(|near| format!("did you mean `${near}`?")).unwrap_or_default();
                error(codes::UNDEFINED, span, format!("`${name}` is not declared"))
                    .with_caption(caption)
            }
            _ => error(codes::UNDEFINED, span, format!("this symbol has no attribute `${name}`")),
        };
        diagnostics.push(found);
    }
    for (name, owners) in declared {
        if !owners.contains(&rule.left.text) || defined.contains(name) {
            continue;
        }
        // SEMC copies by default the attribute of that name from the right part.
        if !rule
            .symbols()
            .any(|item| matches!(&item.word, Word::Nonterminal(child) if owners.contains(child)))
        {
            diagnostics.push(warning(
                codes::UNDEFINED_ATTRIBUTE,
                rule.span(),
                format!("this rule gives `${name}` no value"),
            ));
        }
    }
    Ok(())
}

fn attribute(words: &mut Words<'_>) -> Fallible<Attribute> {
    let start = words.at;
    words.at += 1;
    let name = words.take_while(is_in_identifier).to_owned();
    let mut symbols = Vec::new();
    words.skip_blanks();
    let mut goes_on = words.eat('(');
    while goes_on {
        words.skip_blanks();
        let first = words.at;
        let mut item = if words.rest().starts_with(['<', '"']) { words.word()? } else { None };
        if item.is_none() && words.eat('%') {
            let name = format!("%{}", words.take_while(is_in_identifier));
            item = Some(Item { word: Word::Generic(name), span: words.span_from(first) });
        }
        let Some(Item { word, span }) = item else { break };
        let word = match word {
            Word::Literal(text)
                if text.strip_prefix('%').is_some_and(super::words::is_identifier) =>
            {
                Word::Generic(text)
            }
            word => word,
        };
        symbols.push((
            Item { word, span },
            words.take_while(|c| c == '\'' || c == ' ').matches('\'').count(),
        ));
        words.skip_blanks();
        goes_on = words.eat(',');
    }
    if goes_on || symbols.is_empty() || !words.eat(')') {
        return fault(words.span_from(start), "an attribute is written as in `$value(<Sum>)`");
    }
    Ok(Attribute { name, symbols, span: words.span_from(start) })
}

/// Moves to the next `$` that is in no comment, string or character of C.
fn next_dollar(words: &mut Words<'_>) -> bool {
    loop {
        words.skip_blanks();
        let rest = words.rest();
        let Some(first) = rest.chars().next() else { return false };
        words.at += match first {
            '$' => return true,
            '/' if rest.starts_with("/*") => rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
            '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
            '"' | '\'' => {
                let mut is_escaped = false;
                let closer = rest[1..].find(|c| {
                    let was_escaped = std::mem::take(&mut is_escaped);
                    is_escaped = c == '\\' && !was_escaped;
                    !was_escaped && (c == first || c == '\n')
                });
                closer.map_or(rest.len(), |end| end + 2)
            }
            _ => first.len_utf8(),
        };
    }
}
