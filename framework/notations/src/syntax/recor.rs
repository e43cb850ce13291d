//! RECOR: the models of correction and the messages, for the scanner and for the parser.

use ramure::diagnostic::codes;
use ramure::internal::recor::{
    Format, Message, MessagePart, Model, ModelItem, ParserRecor, ScannerRecor,
};
use ramure::internal::schema::TerminalForm;
use ramure::schema::TerminalId;
use ramure::source::{Encoding, FileId};
use ramure::{Diagnostic, Span};
use ramure_grammar::{Language, warning};

use super::tokens::{Token, Tokens};
use super::{Fallible, fault};

/// SYNTAX names no more terminals than this, whatever the file asks for.
const MAX_FOLLOWERS: usize = 5;
/// A model names its items by single digits.
const LONGEST_MODEL: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Characters,
    Tokens,
}

/// A `Local` part.
struct Local<T> {
    models: Vec<Model>,
    dont_delete: Vec<T>,
    dont_insert: Vec<T>,
}

pub(super) fn standard(language: &Language) -> (ScannerRecor, ParserRecor) {
    let tokens = Tokens::new(FileId::MAIN, include_str!("standard.recor"), Encoding::Utf8);
    tokens.and_then(|tokens| read(tokens, language, &mut Vec::new())).expect("a valid file")
}

/// Titles and the closing abstract are read and left aside: Ramure frames its messages itself.
pub(super) fn read(
    mut tokens: Tokens,
    language: &Language,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<(ScannerRecor, ParserRecor)> {
    let tokens = &mut tokens;
    tokens.expect("Titles")?;
    tokens.list(Tokens::text)?;
    tokens.expect(";")?;
    let scanner = scanner(tokens)?;
    let parser = parser(tokens, &scanner, &mut |tokens| terminal(tokens, language, diagnostics))?;
    if tokens.eat("Abstract") {
        tokens.text()?;
        tokens.expect(";")?;
    }
    if *tokens.peek() == Token::End {
        Ok((scanner, parser))
    } else {
        tokens.expected("the end of the file")
    }
}

fn scanner(tokens: &mut Tokens) -> Fallible<ScannerRecor> {
    tokens.expect("Scanner")?;
    let bytes = |tokens: &mut Tokens| {
        tokens.bytes().map_or_else(|| tokens.expected("a string or an octal code"), Ok)
    };
    let local = local(tokens, Level::Characters, &mut |tokens| tokens.range(bytes))?;
    tokens.expect("Global")?;
    Ok(ScannerRecor {
        models: local.models,
        dont_delete: local.dont_delete.into_iter().collect(),
        dont_insert: local.dont_insert.into_iter().collect(),
        detection: setting(tokens, "Detection")?,
        keyword: setting(tokens, "Keyword")?,
        eol: setting(tokens, "Eol")?.0,
        eof: setting(tokens, "Eof")?.0,
        halt: setting(tokens, "Halt")?,
    })
}

fn parser(
    tokens: &mut Tokens,
    scanner: &ScannerRecor,
    member: &mut dyn FnMut(&mut Tokens) -> Fallible<Vec<TerminalId>>,
) -> Fallible<ParserRecor> {
    tokens.expect("Parser")?;
    let Local { models, dont_delete, dont_insert } = local(tokens, Level::Tokens, member)?;
    tokens.expect("Forced_Insertion")?;
    let forced_insertion = message(tokens, LONGEST_MODEL)?;
    for word in ["Global", "Key_Terminals"] {
        tokens.expect(word)?;
    }
    let key_terminals = set(tokens, member)?;
    for word in ["Validation_Length", "="] {
        tokens.expect(word)?;
    }
    let span = tokens.span();
    let validation_length = tokens.number()? as usize;
    if validation_length > 9 {
        return fault(span, "`Validation_Length` is a single digit");
    }
    for word in [";", "Followers_Number", "<="] {
        tokens.expect(word)?;
    }
    Ok(ParserRecor {
        models,
        dont_delete,
        dont_insert,
        forced_insertion,
        key_terminals,
        validation_length,
        followers_number: MAX_FOLLOWERS.min(tokens.number()? as usize),
        followers: value(tokens)?,
        detection: setting(tokens, "Detection")?,
        restarting: setting(tokens, "Restarting")?,
        eof: if tokens.eat("Eof") { value(tokens)?.0 } else { scanner.eof.clone() },
        halt: setting(tokens, "Halt")?,
        keywords: Vec::new(),
    })
}

fn local<T>(
    tokens: &mut Tokens,
    level: Level,
    member: &mut dyn FnMut(&mut Tokens) -> Fallible<Vec<T>>,
) -> Fallible<Local<T>> {
    let mut local = Local { models: Vec::new(), dont_delete: Vec::new(), dont_insert: Vec::new() };
    let is_present = tokens.eat("Local");
    while is_present && !matches!(tokens.word(0), "GLOBAL" | "FORCED_INSERTION") {
        if tokens.eat("Dont_Delete") {
            local.dont_delete = set(tokens, member)?;
        } else if tokens.eat("Dont_Insert") {
            local.dont_insert = set(tokens, member)?;
        } else {
            local.models.push(model(tokens, level)?);
        }
    }
    // A `Local` part can't be empty, so people fill it with a model that changes nothing.
    local.models.retain(|model| !counts_from(&model.items, 0));
    Ok(local)
}

fn model(tokens: &mut Tokens, level: Level) -> Fallible<Model> {
    let start = tokens.span();
    let mut items = Vec::new();
    while items.is_empty() || tokens.word(0) != ";" {
        let word = tokens.word(0);
        if word.is_empty() || !word.bytes().all(|byte| matches!(byte, b'X' | b'S' | b'0'..=b'9')) {
            return tokens.expected("an item of a model: `X`, `S` or a digit");
        }
        for byte in word.bytes() {
            items.push(match (byte, items.last()) {
                (b'X', _) => ModelItem::Any,
                (b'S', Some(ModelItem::Source(before) | ModelItem::Spelling(before))) => {
                    ModelItem::Spelling(before + 1)
                }
                (b'S', _) => ModelItem::Spelling(items.len()),
                _ => ModelItem::Source(usize::from(byte - b'0')),
            });
        }
        tokens.advance();
    }
    check(&items, level, tokens.span_from(start))?;
    tokens.advance();
    Ok(Model { message: message(tokens, items.len())?, items })
}

fn check(items: &[ModelItem], level: Level, span: Span) -> Fallible<()> {
    let &[.., ModelItem::Source(last)] = items else {
        return fault(span, "a model ends with a digit");
    };
    let is_earlier = |item: &ModelItem| !matches!(*item, ModelItem::Source(index) | ModelItem::Spelling(index) if index >= last);
    let fault_found = match (level, items) {
        _ if items.len() > LONGEST_MODEL => "a model has 10 items at most",
        _ if counts_from(items, 0) => return Ok(()),
        (Level::Tokens, [before @ .., _]) if last > 0 && before.iter().all(is_earlier) => {
            return Ok(());
        }
        (Level::Tokens, _) => "the last digit of a model is its highest, and 1 at least",
        (_, [ModelItem::Any, rest @ ..]) if counts_from(rest, 0) || counts_from(rest, 1) => {
            return Ok(());
        }
        _ if counts_from(items, 1) => return Ok(()),
        _ => "a model of the scanner deletes (`1 2…`), replaces (`X 1…`) or inserts (`X 0…`)",
    };
    fault(span, fault_found)
}

fn counts_from(items: &[ModelItem], first: usize) -> bool {
    (first..).zip(items).all(|(index, &item)| item == ModelItem::Source(index))
}

fn message(tokens: &mut Tokens, items: usize) -> Fallible<Message> {
    let mut parts = Vec::new();
    while parts.is_empty() || !tokens.eat(";") {
        let span = tokens.span();
        let source = tokens.numbered("$").map(|index| MessagePart::Source(index as usize));
        parts.push(
            match source
                .or_else(|| tokens.numbered("%").map(|index| MessagePart::Model(index as usize)))
            {
                Some(MessagePart::Source(10..)) => return fault(span, "expected a single digit"),
                Some(MessagePart::Model(index)) if index >= items => {
                    return fault(
                        span,
                        format!("the items of this model count from 0 to {}", items - 1),
                    );
                }
                Some(part) => part,
                None => MessagePart::Text(tokens.text()?),
            },
        );
    }
    Ok(Message(parts))
}

fn set<T>(
    tokens: &mut Tokens,
    member: &mut dyn FnMut(&mut Tokens) -> Fallible<Vec<T>>,
) -> Fallible<Vec<T>> {
    for word in ["=", "{"] {
        tokens.expect(word)?;
    }
    let members = if tokens.word(0) == "}" { Vec::new() } else { tokens.list(member)? };
    for word in ["}", ";"] {
        tokens.expect(word)?;
    }
    Ok(members.into_iter().flatten().collect())
}

fn terminal(
    tokens: &mut Tokens,
    language: &Language,
    diagnostics: &mut Vec<Diagnostic>,
) -> Fallible<Vec<TerminalId>> {
    let span = tokens.span();
    let name = tokens.text()?;
    let named = language.terminals.iter_enumerated().filter(|(_, terminal)| match terminal.form {
        TerminalForm::Literal => terminal.name.text == name,
        TerminalForm::Generic => terminal.name.text.eq_ignore_ascii_case(&name),
        _ => false,
    });
    let found: Vec<_> = named.map(|(id, _)| id).collect();
    if found.is_empty() {
        diagnostics.push(warning(codes::UNDEFINED, span, "the grammar has no such terminal"));
    }
    Ok(found)
}

fn setting(tokens: &mut Tokens, name: &str) -> Fallible<Format> {
    tokens.expect(name)?;
    value(tokens)
}

fn value(tokens: &mut Tokens) -> Fallible<Format> {
    tokens.expect(":")?;
    let text = tokens.text()?;
    tokens.expect(";")?;
    Ok(Format(text))
}
