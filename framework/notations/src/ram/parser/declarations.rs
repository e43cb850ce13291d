use ramure::Span;
use ramure::diagnostic::closest;
use ramure::scan::native::Slip;
use ramure_grammar::error;
use ramure_grammar::model::{Associativity, Directive, Named};

use super::{Parsed, Parser};
use crate::ram::ast::{Declaration, Lexeme, ModeChange, Pattern, Role, Spelling};
use crate::ram::lexer::Kind;

/// The declarations that a constructor interprets.
const DIRECTIVES: &[&str] = &["tight", "layout", "names", "predefined", "repair", "wording"];
const KEYWORDS: &[&str] = &[
    "language",
    "import",
    "start",
    "ignore",
    "mode",
    "fragment",
    "token",
    "comment",
    "skip",
    "include",
    "contextual",
    "left",
    "right",
    "nonassoc",
    "precedence",
];

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Parsed<Declaration> {
        let second = self.tokens.get(1);
        if second
            .is_some_and(|token| matches!(token.text, "=" | "|=" | "<") || token.kind == Kind::Mark)
        {
            return self.definition().map(Declaration::Definition);
        }
        if self.tokens[0].kind != Kind::Name {
            return Err(self.expected("a rule or a declaration"));
        }
        let keyword = self.name()?;
        Ok(match keyword.text.as_str() {
            "language" => {
                let name = self.word()?.named().clone();
                let files =
                    if self.eat("files") { self.several(&[], Self::text)? } else { Vec::new() };
                Declaration::Language { name, files }
            }
            "import" => Declaration::Import(self.text()?),
            "start" => Declaration::Start(self.several(&[], Self::name)?),
            "ignore" => self.require("case").map(|()| Declaration::IgnoreCase)?,
            "mode" => Declaration::Modes(self.several(&[], Self::name)?),
            "fragment" => {
                let name = self.name()?;
                self.require("=")?;
                let regex = self
                    .regex()
                    .ok_or_else(|| self.expected("a regular expression between slashes"))?;
                Declaration::Fragment { name, regex }
            }
            "token" => {
                let role = Role::Token(self.word()?);
                let spellings = if self.eat("=") { self.spellings()? } else { Vec::new() };
                self.lexeme(role, spellings)?
            }
            "comment" => {
                self.spellings().and_then(|spellings| self.lexeme(Role::Comment, spellings))?
            }
            "skip" => self.spellings().and_then(|spellings| self.lexeme(Role::Skip, spellings))?,
            "include" => {
                let spellings = self.spellings()?;
                self.require("between")?;
                let role = Role::Include { open: self.text()?, close: self.text()? };
                self.lexeme(role, spellings)?
            }
            "contextual" => {
                let keywords = self.several(&["as"], Self::text)?;
                self.require("as")?;
                Declaration::Contextual { keywords, fallback: self.name()? }
            }
            "left" => self.priority(Associativity::Left)?,
            "right" => self.priority(Associativity::Right)?,
            "nonassoc" => self.priority(Associativity::Forbidden)?,
            "precedence" => self.priority(Associativity::Unspecified)?,
            word if DIRECTIVES.contains(&word) => Declaration::Directive(Directive {
                keyword,
                arguments: self.several(&[], Self::argument)?,
            }),
            word => {
                let diagnostic =
                    error("syntax", keyword.span, format!("`{word}` starts no declaration"));
                return Err(Box::new(
                    match closest(word, KEYWORDS.iter().chain(DIRECTIVES).copied()) {
                        Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
                        None => diagnostic.with_note(format!(
                            "a rule is written `{word} = …`, and its later lines are indented"
                        )),
                    },
                ));
            }
        })
    }

    fn priority(&mut self, associativity: Associativity) -> Parsed<Declaration> {
        Ok(Declaration::Priority(associativity, self.several(&[], Self::word)?))
    }

    fn lexeme(&mut self, role: Role, spellings: Vec<Spelling>) -> Parsed<Declaration> {
        let modes = if self.eat("in") {
            self.several(&["push", "switch", "pop", "error"], Self::name)?
        } else {
            Vec::new()
        };
        let mode_change = if self.eat("push") {
            Some(ModeChange::Push(self.name()?))
        } else if self.eat("switch") {
            Some(ModeChange::Switch(self.name()?))
        } else {
            self.eat("pop").then_some(ModeChange::Pop)
        };
        let slip = if self.eat("error") {
            Some(Slip { once: self.eat("once"), message: self.text()?.text })
        } else {
            None
        };
        Ok(Declaration::Lexeme(Lexeme {
            role,
            spellings,
            modes,
            mode_change,
            slip,
            docs: self.tokens[0].docs.clone(),
        }))
    }

    fn spellings(&mut self) -> Parsed<Vec<Spelling>> {
        let mut spellings = Vec::new();
        while spellings.is_empty() || self.eat("|") {
            let pattern = self.pattern()?;
            let start = self.last_span();
            let closer =
                if self.eat("...") { Some((self.pattern()?, self.eat("nested"))) } else { None };
            spellings.push(Spelling { pattern, closer, span: start.to(self.last_span()) });
        }
        Ok(spellings)
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        match self.regex() {
            Some(regex) => Ok(Pattern::Regex(regex)),
            None if self.peek().is_some_and(|token| token.kind == Kind::Text) => {
                self.text().map(Pattern::Literal)
            }
            None => Err(self.expected("a /regular expression/ or a \"literal\"")),
        }
    }

    fn regex(&mut self) -> Option<Named> {
        let token = self.take(Kind::Regex)?;
        let inside = Span::new(token.span.file(), token.span.start() + 1..token.span.end() - 1);
        Some(Named::new(&token.text[1..token.text.len() - 1], inside))
    }
}
