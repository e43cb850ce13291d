//! Reads the declarations and rules. After a fault, it goes on at the next one.

mod declarations;
mod rules;

use ramure::diagnostic::codes;
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::error;

use super::ast::{File, Key, Mention, Unused};
use super::lexer::{self, Kind, Token};

type Parsed<T> = Result<T, Box<Diagnostic>>;

struct Parser<'t, 'a> {
    tokens: &'t [Token<'a>],
    next: usize,
    file: File<'a>,
}

/// Gives nothing after an error.
pub(super) fn parse<'a>(text: &'a str, diagnostics: &mut Vec<Diagnostic>) -> Option<File<'a>> {
    let tokens = lexer::tokens(text).map_err(|fault| diagnostics.push(*fault)).ok()?;
    let mut parser = Parser { tokens: &tokens, next: 0, file: File::default() };
    if !tokens.iter().any(|token| token.text == "%%") {
        parser.next = (0..tokens.len()).find(|&at| parser.is_definition(at)).unwrap_or(0);
        let span = match parser.peek() {
            Some(token) => token.span,
            None => Span::new(FileId::MAIN, 0..0),
        };
        diagnostics.push(
            error(codes::SYNTAX, span, "this file has no `%%`")
                .with_note("the declarations come first, then a line `%%`, then the rules"),
        );
        return None;
    }
    let mut faults = parser.section(Parser::declaration);
    faults.extend(parser.section(Parser::definition));
    if let Some(epilogue) = parser.take(Kind::Epilogue) {
        parser.file.unused.push((Unused::Code, epilogue.span));
    }
    if faults.is_empty() && parser.file.definitions.is_empty() {
        let separator = tokens.iter().find(|token| token.text == "%%")?;
        faults.push(
            error(codes::NO_RULES, separator.span, "this grammar has no rule to start from")
                .with_note("a rule looks like `greeting: \"hello\" NAME ;`"),
        );
    }
    let file = if faults.is_empty() { Some(parser.file) } else { None };
    diagnostics.extend(faults);
    file
}

impl<'t, 'a> Parser<'t, 'a> {
    /// Reads items up to the next `%%`, and gives their faults.
    fn section(&mut self, item: fn(&mut Self) -> Parsed<()>) -> Vec<Diagnostic> {
        let mut faults = Vec::new();
        while self.peek().is_some() && !self.eat("%%") {
            let start = self.next;
            if !self.eat(";")
                && let Err(fault) = item(self)
            {
                faults.push(*fault);
                self.next = self.next.max(start + 1);
                while !self.is_at_boundary() {
                    self.next += 1;
                }
            }
        }
        faults
    }

    /// Whether a declaration, a definition or a section starts here, or the file ends.
    fn is_at_boundary(&self) -> bool {
        self.peek().is_none_or(|token| {
            token.text == "%%"
                || declarations::is_declaration(token.text)
                || self.is_definition(self.next)
        })
    }

    /// Whether `name:` or `name[other]:` stands at a position.
    fn is_definition(&self, at: usize) -> bool {
        let is = |ahead: usize, text| self.tokens.get(at + ahead).is_some_and(|t| t.text == text);
        self.tokens.get(at).is_some_and(|token| token.kind == Kind::Identifier)
            && (is(1, ":") || (is(1, "[") && is(3, "]") && is(4, ":")))
    }

    fn peek(&self) -> Option<&'t Token<'a>> {
        self.tokens.get(self.next)
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().is_some_and(|token| token.text == text);
        self.next += usize::from(found);
        found
    }

    fn take(&mut self, kind: Kind) -> Option<&'t Token<'a>> {
        let token = self.peek().filter(|token| token.kind == kind)?;
        if self.is_definition(self.next) {
            return None;
        }
        self.next += 1;
        Some(token)
    }

    fn require(&mut self, kind: Kind) -> Parsed<&'t Token<'a>> {
        self.take(kind).ok_or_else(|| self.expected(describe(kind)))
    }

    fn last_span(&self) -> Span {
        self.tokens[self.next - 1].span
    }

    fn number(&mut self) -> Parsed<usize> {
        let Token { text, span, .. } = self.require(Kind::Number)?;
        let parsed = match text.get(..2) {
            Some("0x" | "0X") => usize::from_str_radix(&text[2..], 16),
            _ => text.parse(),
        };
        Ok(parsed.map_err(|_| error(codes::SYNTAX, *span, "this number is too large"))?)
    }

    fn symbol(&mut self) -> Parsed<Option<Mention<'a>>> {
        let kinds = [Kind::Identifier, Kind::Character, Kind::String];
        let Some(&Token { kind, text, span, .. }) = kinds.into_iter().find_map(|k| self.take(k))
        else {
            return Ok(None);
        };
        if kind == Kind::Identifier {
            return Ok(Some(Mention { key: Key::Identifier(text), span }));
        }
        let quoted = match text.strip_prefix("_(") {
            Some(rest) => &rest[..rest.len() - 1],
            None => text,
        };
        let inside = &quoted[1..quoted.len() - 1];
        let value = lexer::unescape(inside)
            .ok_or_else(|| error(codes::SYNTAX, span, "this has an escape that C does not know"))?;
        let key = match (kind, value.parse()) {
            (Kind::String, _) => Key::String(inside),
            (_, Ok(character)) => Key::Character(character),
            (_, Err(_)) => {
                return Err(error(codes::SYNTAX, span, "single quotes hold exactly one character")
                    .with_note("a longer token stands between double quotes")
                    .into());
            }
        };
        Ok(Some(Mention { key, span }))
    }

    fn required_symbol(&mut self) -> Parsed<Mention<'a>> {
        self.symbol()?.ok_or_else(|| self.expected("a symbol"))
    }

    fn expected(&self, wanted: &str) -> Box<Diagnostic> {
        let Some(found) = self.peek() else {
            return error(codes::SYNTAX, self.last_span().at_end(), format!("expected {wanted}"))
                .into();
        };
        let shown = match found.kind {
            Kind::Code | Kind::Prologue => "code".to_owned(),
            _ if self.is_definition(self.next) => format!("the rule `{}`", found.text),
            _ => format!("`{}`", found.text),
        };
        error(codes::SYNTAX, found.span, format!("expected {wanted}, found {shown}")).into()
    }
}

fn describe(kind: Kind) -> &'static str {
    match kind {
        Kind::Identifier => "a name",
        Kind::Number => "a number",
        Kind::String => "a string",
        Kind::Tag => "a type in angle brackets",
        _ => "code in braces",
    }
}
