//! A declaration starts in the first column and goes on over the indented lines, so a fault in one
//! does not spoil the next.

mod declarations;
mod lexemes;
mod lines;
mod rules;

use ramure::diagnostic::codes;
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::error;
use ramure_grammar::model::{Argument, Mark, Named, Value};

use super::ast::{Declaration, Word};
use super::lexer::{self, Kind, Token};

type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(super) fn parse(
    file: FileId,
    text: &str,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Declaration> {
    let tokens = lexer::tokens(file, text);
    let groups = tokens.chunk_by(|_, next| next.placement.column > 0 || next.text == "|");
    let parse_group = |tokens| {
        let mut parser = Parser { tokens, next: 0, depth: 0 };
        let declaration = parser.declaration()?;
        if parser.peek().is_some() {
            Err(parser.expected("the end of the declaration"))
        } else {
            Ok(declaration)
        }
    };
    groups
        .filter_map(|group| parse_group(group).map_err(|error| diagnostics.push(*error)).ok())
        .collect()
}

/// Reads the tokens of one declaration.
struct Parser<'a> {
    tokens: &'a [Token<'a>],
    next: usize,
    /// How many brackets and operators are open.
    depth: usize,
}

impl<'a> Parser<'a> {
    fn peek(&self) -> Option<&'a Token<'a>> {
        self.tokens.get(self.next)
    }

    fn is_at(&self, text: &str) -> bool {
        self.peek().is_some_and(|token| token.text == text)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.is_at(text);
        self.next += usize::from(found);
        found
    }

    fn take(&mut self, kind: Kind) -> Option<&'a Token<'a>> {
        let token = self.peek().filter(|token| token.kind == kind)?;
        self.next += 1;
        Some(token)
    }

    fn require(&mut self, text: &str) -> Parsed<()> {
        if self.eat(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn last_span(&self) -> Span {
        self.tokens[self.next.saturating_sub(1)].span
    }

    /// Whether the next token has no space before it.
    fn touches(&self) -> bool {
        self.peek().is_some_and(|token| token.span.start() == self.last_span().end())
    }

    fn name(&mut self) -> Parsed<Named> {
        let token = self.take(Kind::Name).ok_or_else(|| self.expected("a name"))?;
        Ok(Named::new(token.text, token.span))
    }

    fn text(&mut self) -> Parsed<Named> {
        let token =
            self.take(Kind::Text).ok_or_else(|| self.expected("a text between double quotes"))?;
        let text = unescape(&token.text[1..token.text.len() - 1]).ok_or_else(|| {
            error(codes::SYNTAX, token.span, "this text has an unknown escape")
                .with_note(r#"the escapes are \\ \" \n \r \t \0 and \u{2264}"#)
        })?;
        Ok(Named::new(text, token.span))
    }

    fn word(&mut self) -> Parsed<Word> {
        match self.peek().map(|token| token.kind) {
            Some(Kind::Name) => self.name().map(Word::Name),
            Some(Kind::Text) => self.text().map(Word::Literal),
            _ => Err(self.expected("a name, or a text between double quotes")),
        }
    }

    /// One item or more, with or without commas, up to the end or to one of `stops`.
    fn several<T>(&mut self, stops: &[&str], item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") || self.peek().is_some_and(|token| !stops.contains(&token.text)) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn argument(&mut self) -> Parsed<Argument> {
        let value = match self.take(Kind::Number) {
            Some(token) => Value::Number(
                token
                    .text
                    .parse()
                    .map_err(|_| error(codes::SYNTAX, token.span, "this number is too large"))?,
            ),
            None => match self.word()? {
                Word::Name(name) => Value::Word(name.text),
                Word::Literal(text) => Value::Text(text.text),
            },
        };
        Ok(Argument { value, span: self.last_span() })
    }

    fn mark(&mut self) -> Parsed<Option<Mark>> {
        let Some(token) = self.take(Kind::Mark) else { return Ok(None) };
        let mut arguments = Vec::new();
        if self.touches() && self.eat("(") {
            arguments = self.several(&[")"], Self::argument)?;
            self.require(")")?;
        }
        Ok(Some(Mark { name: Named::new(&token.text[1..], token.span), arguments }))
    }

    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let Some(found) = self.peek() else {
            return error(codes::SYNTAX, self.last_span().at_end(), format!("expected {wanted}"))
                .with_note("a declaration goes on only over lines that are indented")
                .into();
        };
        let diagnostic = match found.text.chars().next() {
            Some('"') if found.kind == Kind::Unknown => {
                error(codes::SYNTAX, found.span, "this text is not closed on its line")
            }
            Some('/') if found.kind == Kind::Unknown => error(
                codes::SYNTAX,
                found.span,
                "this regular expression, or a `[` in it, is not closed on its line",
            ),
            _ => error(
                codes::SYNTAX,
                found.span,
                format!("expected {wanted}, found `{}`", found.text),
            ),
        };
        Box::new(match found.text {
            "'" => diagnostic.with_note("a literal stands between double quotes"),
            ";" => {
                diagnostic.with_note("a declaration ends where the next one starts, with no `;`")
            }
            "=" => diagnostic.with_note("a new rule starts in the first column"),
            "[" => diagnostic.with_note("an optional part is written `( … )?`"),
            "#" => diagnostic.with_note("a comment starts with `//`"),
            _ if found.kind == Kind::Regex => {
                diagnostic.with_note("give the pattern a name, as in `token Name = /…/`")
            }
            _ => diagnostic,
        })
    }
}

fn unescape(written: &str) -> Option<String> {
    let mut text = String::new();
    let mut rest = written;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text += plain;
        rest = escaped.get(1..)?;
        text.push(match escaped.as_bytes()[0] {
            b'n' => '\n',
            b'r' => '\r',
            b't' => '\t',
            b'0' => '\0',
            b'u' => {
                let (digits, after) = rest.strip_prefix('{')?.split_once('}')?;
                rest = after;
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?
            }
            quoted @ (b'\\' | b'"') => quoted.into(),
            _ => return None,
        });
    }
    Some(text + rest)
}
