//! The declarations `names` and `predefined`.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::name_rules::{NameKind, NameRules};
use ramure::names::{Case, SpaceId};
use ramure_grammar::model::{Argument, Directive, Value};
use ramure_grammar::{Language, error};

use super::Kinds;

const FORMS: &str = "after `names` comes `ignore case`, `space KIND…`, `whole block`, \
    `allow unused`, `allow duplicate` or `allow undefined`; the last four may list kinds";

pub(super) fn read(
    language: &Language,
    kinds: &mut Kinds,
    rules: &mut NameRules,
    faults: &mut Vec<Diagnostic>,
) {
    let named = |keyword| language.directives.iter().filter(move |one| one.keyword.text == keyword);
    // The kinds must all exist before a declaration can speak of all of them.
    for directive in named("predefined") {
        faults.extend(predefined(directive, kinds, rules));
    }
    for directive in named("names") {
        faults.extend(names(directive, kinds, rules));
    }
}

fn predefined(
    directive: &Directive,
    kinds: &mut Kinds,
    rules: &mut NameRules,
) -> Option<Diagnostic> {
    let [Argument { value: Value::Word(kind), .. }, names @ ..] = &directive.arguments[..] else {
        return Some(lacks_names(directive));
    };
    let kind = kinds.declare(kind);
    rules.predefined.extend(names.iter().map(|name| match &name.value {
        Value::Word(text) | Value::Text(text) => (kind, text.clone()),
        Value::Number(number) => (kind, number.to_string()),
    }));
    if !names.is_empty() {
        return None;
    }
    Some(lacks_names(directive))
}

fn lacks_names(directive: &Directive) -> Diagnostic {
    error(codes::BAD_NAMES, directive.keyword.span, "`predefined` takes a kind, then names")
        .with_note("for example: predefined function \"abs\" \"sqrt\"")
}

fn names(directive: &Directive, kinds: &mut Kinds, rules: &mut NameRules) -> Option<Diagnostic> {
    let mut words = Vec::new();
    for Argument { value, span } in &directive.arguments {
        let Value::Word(word) = value else {
            return Some(
                error(codes::BAD_NAMES, *span, "`names` takes bare words").with_note(FORMS),
            );
        };
        words.push((word.as_str(), *span));
    }
    let (set, listed): (fn(&mut NameKind), _) = match &words[..] {
        [("ignore", _), ("case", _)] => {
            rules.case = Case::Blind;
            return None;
        }
        [("space", _), listed @ ..] if !listed.is_empty() => {
            rules.spaces.push(listed[0].0.into());
            let space = SpaceId::new(rules.spaces.len());
            return listed.iter().find_map(|&(name, span)| {
                let kind = kinds.mention(name, span);
                let earlier = std::mem::replace(&mut kinds.table[kind].space, space);
                if earlier == SpaceId::MAIN {
                    return None;
                }
                Some(error(codes::BAD_NAMES, span, format!("`{name}` has a space already")))
            });
        }
        [("whole", _), ("block", _), listed @ ..] => {
            (|kind| kind.is_visible_in_whole_block = true, listed)
        }
        [("allow", _), ("unused", _), listed @ ..] => (|kind| kind.may_be_unused = true, listed),
        [("allow", _), ("duplicate", _), listed @ ..] => {
            (|kind| kind.may_be_duplicate = true, listed)
        }
        [("allow", _), ("undefined", _), listed @ ..] => {
            (|kind| kind.may_be_undefined = true, listed)
        }
        _ => {
            let span = words.iter().fold(directive.keyword.span, |all, &(_, span)| all.to(span));
            return Some(
                error(codes::BAD_NAMES, span, "this says nothing known of names").with_note(FORMS),
            );
        }
    };
    if listed.is_empty() {
        for kind in &mut kinds.table {
            set(kind);
        }
    }
    for &(name, span) in listed {
        let kind = kinds.mention(name, span);
        set(&mut kinds.table[kind]);
    }
    None
}
