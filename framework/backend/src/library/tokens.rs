use logos::Logos;

use super::LibraryError;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"\s+")]
#[logos(skip(r"//[^\n]*", allow_greedy = true))]
pub(super) enum Kind {
    #[regex("[A-Za-z_][A-Za-z_0-9]*")]
    Word,
    #[regex("[0-9]+")]
    Integer,
    #[regex(r"[0-9]+\.[0-9]+(e-?[0-9]+)?")]
    Real,
    #[regex("'[ -~]'")]
    Character,
    #[regex(r#""[^"\n]*""#)]
    Text,
    #[regex(r"[-+*/%&|^<>=!(){}\[\],;:]|\*\*|<<|>>|[<>=!]=|&&|\|\||->|\.\.")]
    Sign,
    End,
}

/// The tokens of a library, and how far they have been read.
pub(super) struct Tokens<'a> {
    source: &'a str,
    tokens: Vec<(Kind, std::ops::Range<usize>)>,
    next: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Result<Self, LibraryError> {
        let mut tokens = Vec::new();
        for (kind, range) in Kind::lexer(source).spanned() {
            let stray = |()| LibraryError::new(source, range.start, "this is not a token".into());
            tokens.push((kind.map_err(stray)?, range));
        }
        tokens.push((Kind::End, source.len()..source.len()));
        Ok(Self { source, tokens, next: 0 })
    }

    pub fn kind(&self) -> Kind {
        self.tokens[self.next].0
    }

    pub fn peek(&self) -> &'a str {
        &self.source[self.tokens[self.next].1.clone()]
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.peek();
        self.next += usize::from(self.kind() != Kind::End);
        text
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        self.next += usize::from(found);
        found
    }

    pub fn expect(&mut self, text: &str) -> Result<(), LibraryError> {
        if self.eat(text) { Ok(()) } else { Err(self.error(format!("expected `{text}`"))) }
    }

    pub fn word(&mut self) -> Result<&'a str, LibraryError> {
        if self.kind() == Kind::Word {
            Ok(self.advance())
        } else {
            Err(self.error("expected a name"))
        }
    }

    pub fn text(&mut self) -> Result<&'a str, LibraryError> {
        if self.kind() != Kind::Text {
            return Err(self.error("expected a text in quotes"));
        }
        Ok(self.advance().trim_matches('"'))
    }

    pub fn error(&self, message: impl Into<String>) -> LibraryError {
        LibraryError::new(self.source, self.tokens[self.next].1.start, message.into())
    }
}
