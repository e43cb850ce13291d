//! The sections of a LECL file, with the names of units and terminals left as they are written.

use ramure::Span;
use ramure::internal::lecl::Priorities;
use ramure_grammar::model::LeclRegex;

use super::expressions::Expressions;
use crate::syntax::tokens::{Token, Tokens};
use crate::syntax::words::is_identifier;
use crate::syntax::{Fallible, fault};

const SECTIONS: [&str; 5] = ["CLASSES", "ABBREVIATIONS", "ZOMBIES", "TOKENS", "SYNONYMS"];

#[derive(Default)]
pub(super) struct File {
    pub units: Vec<Unit>,
    /// Terminals that only a user's action can give.
    pub zombies: Vec<Reference>,
    /// A terminal, then its other spellings.
    pub synonyms: Vec<(Reference, Vec<Reference>)>,
    pub codes: Option<(Vec<Option<u8>>, Span)>,
    pub first_hook: Option<Span>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Name {
    Comments,
    Include,
    Eof,
    /// In capitals, with its `%` if it has one.
    Identifier(String),
    Text(String),
}

#[derive(Clone)]
pub(super) struct Reference {
    pub name: Name,
    pub component: Option<String>,
    pub span: Span,
}

/// A unit, or one component of a union.
pub(super) struct Unit {
    pub name: Reference,
    pub regex: LeclRegex,
    pub clauses: Clauses,
}

#[derive(Clone, Default)]
pub(super) struct Clauses {
    pub keywords: Option<Selection>,
    pub context: Option<Selection>,
    pub is_unbounded: bool,
    pub priorities: Option<Priorities>,
    pub post_action: Option<u32>,
}

#[derive(Clone)]
pub(super) enum Selection {
    AllBut(Vec<Reference>),
    Only(Vec<Reference>),
}

pub(super) fn parse(tokens: &mut Tokens) -> Fallible<File> {
    let mut file = File::default();
    let mut expressions = Expressions::new();
    let mut section = "";
    while *tokens.peek() != Token::End {
        if let Some(next) =
            SECTIONS.into_iter().find(|&name| tokens.word(1) != "=" && tokens.eat(name))
        {
            section = next;
            continue;
        }
        match section {
            _ if tokens.word(1) != "=" && tokens.eat("FOR") => {
                representation(tokens, &expressions, &mut file)?
            }
            "CLASSES" => expressions.class_definition(tokens)?,
            "ABBREVIATIONS" => expressions.abbreviation(tokens)?,
            "ZOMBIES" => file.zombies.extend(tokens.list(reference)?),
            "SYNONYMS" => file.synonyms.push((
                reference(tokens)?,
                tokens.expect("=").and_then(|()| tokens.list(reference))?,
            )),
            "TOKENS" => {
                file.units.extend(units(tokens, &mut expressions)?);
                continue;
            }
            _ => return tokens.expected("`Classes`, `Abbreviations`, `Tokens` or `Synonyms`"),
        }
        tokens.expect(";")?;
    }
    Ok(File { first_hook: expressions.first_hook, ..file })
}

fn units(tokens: &mut Tokens, expressions: &mut Expressions) -> Fallible<Vec<Unit>> {
    let name = reference(tokens)?;
    tokens.expect("=")?;
    if !tokens.eat("UNION") {
        let regex = expressions.regex(tokens)?;
        return Ok(vec![Unit { name, regex, clauses: clauses(tokens, expressions)? }]);
    }
    let mut units = Vec::new();
    while units.is_empty() || !tokens.eat("END") {
        let component = tokens.word(0).to_owned();
        let span = tokens.span();
        if !is_identifier(&component) || tokens.word(1) != ":" {
            return tokens.expected("a component such as `name : expression ;`, or `End`");
        }
        tokens.advance();
        tokens.advance();
        let name = Reference { name: name.name.clone(), component: Some(component), span };
        units.push(Unit {
            name,
            regex: expressions.regex(tokens)?,
            clauses: clauses(tokens, expressions)?,
        });
    }
    let shared = clauses(tokens, expressions)?;
    for Unit { clauses, .. } in &mut units {
        if clauses.context.is_none() {
            clauses.context = shared.context.clone();
            clauses.is_unbounded = shared.is_unbounded;
        }
        clauses.keywords = clauses.keywords.take().or_else(|| shared.keywords.clone());
        clauses.priorities = clauses.priorities.or(shared.priorities);
        clauses.post_action = clauses.post_action.or(shared.post_action);
    }
    Ok(units)
}

/// Reads the `;` of an expression, and the clauses after it.
fn clauses(tokens: &mut Tokens, expressions: &mut Expressions) -> Fallible<Clauses> {
    let mut clauses = Clauses::default();
    loop {
        tokens.expect(";")?;
        if matches!(tokens.word(1), "=" | ":") {
            return Ok(clauses);
        } else if let Some(number) = expressions.hook(tokens, "@") {
            clauses.post_action = Some(number);
        } else if tokens.eat("PRIORITY") {
            let priorities = clauses.priorities.get_or_insert_default();
            tokens.list(|tokens| priority(tokens, priorities))?;
        } else if matches!(tokens.word(0), "CONTEXT" | "UNBOUNDED") {
            clauses.is_unbounded |= tokens.eat("UNBOUNDED");
            tokens.expect("Context")?;
            clauses.context = Some(match (clauses.context, selection(tokens)?) {
                (Some(Selection::AllBut(old)), Selection::AllBut(new)) => {
                    Selection::AllBut([old, new].concat())
                }
                (Some(Selection::Only(old)), Selection::Only(new)) => {
                    Selection::Only([old, new].concat())
                }
                (_, new) => new,
            });
        } else if tokens.eat("NOT") {
            tokens.expect("Keyword")?;
            clauses.keywords = Some(match selection(tokens)? {
                Selection::AllBut(names) => Selection::Only(names),
                Selection::Only(names) => Selection::AllBut(names),
            });
        } else if tokens.eat("KEYWORD") {
            clauses.keywords = Some(selection(tokens)?);
        } else {
            return Ok(clauses);
        }
    }
}

fn selection(tokens: &mut Tokens) -> Fallible<Selection> {
    if tokens.word(0) != ";" && !tokens.eat("ALL") {
        return Ok(Selection::Only(tokens.list(reference)?));
    }
    Ok(Selection::AllBut(if tokens.eat("BUT") { tokens.list(reference)? } else { Vec::new() }))
}

fn priority(tokens: &mut Tokens, priorities: &mut Priorities) -> Fallible<()> {
    match (tokens.word(0), tokens.word(1), tokens.word(2)) {
        ("REDUCE", ">", "REDUCE") => priorities.reduce_over_reduce = true,
        ("REDUCE", ">", "SHIFT") => priorities.reduce_over_shift = true,
        ("SHIFT", ">", "REDUCE") => priorities.shift_over_reduce = true,
        _ => return tokens.expected("`Reduce>Reduce`, `Reduce>Shift` or `Shift>Reduce`"),
    }
    for _ in 0..3 {
        drop(tokens.advance());
    }
    Ok(())
}

fn reference(tokens: &mut Tokens) -> Fallible<Reference> {
    let start = tokens.span();
    let name = match tokens.word(0) {
        _ if matches!(tokens.peek(), Token::Text(_)) => Name::Text(tokens.text()?),
        word => {
            let name = match word {
                "COMMENTS" => Name::Comments,
                "INCLUDE" => Name::Include,
                "EOF" | "END_OF_FILE" => Name::Eof,
                _ if is_identifier(word.strip_prefix('%').unwrap_or(word)) => {
                    Name::Identifier(word.to_owned())
                }
                _ => return tokens.expected("the name of a unit or of a terminal"),
            };
            tokens.advance();
            name
        }
    };
    let component = if tokens.word(0) == "." && is_identifier(tokens.word(1)) {
        Some(tokens.word(1).to_owned())
    } else {
        None
    };
    for _ in 0..2 * usize::from(component.is_some()) {
        drop(tokens.advance());
    }
    Ok(Reference { name, component, span: tokens.span_from(start) })
}

/// Reads what follows a `For`. The sizes of bytes and words only shaped SYNTAX's tables.
fn representation(tokens: &mut Tokens, expressions: &Expressions, file: &mut File) -> Fallible<()> {
    let start = tokens.span();
    if tokens.eat("BYTE") || tokens.eat("WORD") {
        tokens.expect("Use")?;
        tokens.number()?;
        return tokens.expect("Bits");
    }
    for word in ["Internal", "Code", "Use"] {
        tokens.expect(word)?;
    }
    let mut codes = Vec::new();
    tokens.list(|tokens| {
        let span = tokens.span();
        let count = tokens.numbered("");
        if count.is_some() || tokens.word(0) == "UNUSED" {
            tokens.expect("Unused")?;
            codes.extend((0..count.unwrap_or(1).min(257)).map(|_| None));
        } else {
            for character in expressions.characters(tokens)? {
                if codes.contains(&Some(character)) {
                    return fault(
                        span,
                        format!("`{}` has a code already", character.escape_ascii()),
                    );
                }
                codes.push(Some(character));
            }
        }
        if codes.len() > 256 { fault(span, "an internal code has 256 places") } else { Ok(()) }
    })?;
    file.codes = Some((codes, tokens.span_from(start)));
    Ok(())
}
