//! The tokens of LECL and RECOR files, and the steps that their parsers share.

use std::ops::Range;

use ramure::Span;
use ramure::internal::lecl::bytes_of;
use ramure::source::{Encoding, FileId};

use super::strings::{self, Element};
use super::words::{Words, is_in_identifier};
use super::{Fallible, fault};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Token {
    /// In capitals, with its `%`, `@`, `&` or `$` if it has one. So is a punctuation mark.
    Word(String),
    Text(Vec<Element>),
    Code(u8),
    End,
}

pub(super) struct Tokens {
    tokens: Vec<(Token, Span)>,
    next: usize,
    encoding: Encoding,
}

impl Tokens {
    pub fn new(file: FileId, text: &str, encoding: Encoding) -> Fallible<Self> {
        Self::between(file, text, 0..text.len(), encoding)
    }

    pub fn between(
        file: FileId,
        text: &str,
        range: Range<usize>,
        encoding: Encoding,
    ) -> Fallible<Self> {
        let text = &text[..range.end];
        let mut words = Words { file, text, at: range.start };
        let mut tokens = Vec::new();
        loop {
            words.take_while(|c| c <= ' ');
            let start = words.at;
            let rest = words.rest();
            let token = match rest.chars().next() {
                None => break,
                _ if rest.starts_with("--") => {
                    words.take_while(|c| c != '\n');
                    continue;
                }
                Some('"') => {
                    let (elements, end) = strings::read(file, text, start)?;
                    words.at = end;
                    Token::Text(elements)
                }
                Some('#') => {
                    words.at += 1;
                    match u8::from_str_radix(words.take_while(|c| c.is_ascii_digit()), 8) {
                        Ok(code) => Token::Code(code),
                        Err(_) => {
                            return fault(
                                words.span_from(start),
                                "expected an octal code from `#000` to `#377`",
                            );
                        }
                    }
                }
                Some(first) if is_in_identifier(first) || "%@&$".contains(first) => {
                    words.at += 1;
                    // SYNTAX's own paragraphers embolden a letter by striking it again.
                    words.take_while(|c| is_in_identifier(c) || c == '\u{8}');
                    let mut strokes = text[start..words.at].split('\u{8}');
                    let first = strokes.next().unwrap_or_default().to_owned();
                    let word =
                        strokes.fold(first, |word, more| word + more.get(1..).unwrap_or_default());
                    Token::Word(word.to_ascii_uppercase())
                }
                Some(first) => {
                    let is_double = rest.starts_with("..") || rest.starts_with("<=");
                    words.at += if is_double { 2 } else { first.len_utf8() };
                    Token::Word(text[start..words.at].to_owned())
                }
            };
            tokens.push((token, words.span_from(start)));
        }
        let end = tokens.last().map_or(words.span_from(0), |(_, span)| *span).at_end();
        tokens.push((Token::End, end));
        Ok(Self { tokens, next: 0, encoding })
    }

    pub fn peek(&self) -> &Token {
        &self.tokens[self.next].0
    }

    /// The word `ahead` places after the next token. It is empty if that is no word.
    pub fn word(&self, ahead: usize) -> &str {
        match self.tokens.get(self.next + ahead) {
            Some((Token::Word(word), _)) => word,
            _ => "",
        }
    }

    pub fn span(&self) -> Span {
        self.tokens[self.next].1
    }

    /// From `start` to the last token that was taken.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.tokens[self.next.saturating_sub(1)].1)
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += usize::from(token != Token::End);
        token
    }

    pub fn eat(&mut self, word: &str) -> bool {
        let found = self.word(0).eq_ignore_ascii_case(word);
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, word: &str) -> Fallible<()> {
        if self.eat(word) { Ok(()) } else { self.expected(&format!("`{word}`")) }
    }

    pub fn expected<T>(&self, what: &str) -> Fallible<T> {
        fault(self.span(), format!("expected {what}"))
    }

    /// Takes a number that comes just after `prefix`.
    pub fn numbered(&mut self, prefix: &str) -> Option<u32> {
        let number = self.word(0).strip_prefix(prefix)?.parse().ok()?;
        self.next += 1;
        Some(number)
    }

    pub fn number(&mut self) -> Fallible<u32> {
        self.numbered("").map_or_else(|| self.expected("a number"), Ok)
    }

    pub fn text(&mut self) -> Fallible<String> {
        let Token::Text(elements) = self.peek() else { return self.expected("a string") };
        let text = strings::to_text(elements);
        self.next += 1;
        Ok(text)
    }

    /// Takes a string or an octal code, as the bytes that it has in its file.
    pub fn bytes(&mut self) -> Option<Vec<u8>> {
        let of = |element: &Element| match *element {
            Element::Character(character) => self.bytes_of(character.encode_utf8(&mut [0; 4])),
            Element::Code(code) => vec![code],
        };
        let bytes = match self.peek() {
            Token::Text(elements) => elements.iter().flat_map(of).collect(),
            &Token::Code(code) => vec![code],
            _ => return None,
        };
        self.next += 1;
        Some(bytes)
    }

    pub fn bytes_of(&self, text: &str) -> Vec<u8> {
        bytes_of(text, self.encoding).into_owned()
    }

    /// Takes what `operand` reads, or a range between two such characters.
    pub fn range(
        &mut self,
        mut operand: impl FnMut(&mut Self) -> Fallible<Vec<u8>>,
    ) -> Fallible<Vec<u8>> {
        let start = self.span();
        let first = operand(self)?;
        if !self.eat("..") {
            return Ok(first);
        }
        match (&first[..], &operand(self)?[..]) {
            (&[low], &[high]) if low <= high => Ok((low..=high).collect()),
            _ => fault(self.span_from(start), "a range goes from one character up to another"),
        }
    }

    /// Takes one item or more, with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Fallible<T>) -> Fallible<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
