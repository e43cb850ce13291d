use ramure::diagnostic::{closest, codes};
use ramure_grammar::error;
use ramure_grammar::model::{Associativity, DefaultMethod, Directive};

use super::{Parsed, Parser};
use crate::ram::ast::{Declaration, Keywords, Role};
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
    "stray",
    "spelling",
    "include",
    "contextual",
    "split",
    "newline",
    "indentation",
    "method",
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
            "mode" => self.modes()?,
            "method" => self.method()?,
            "newline" => self.newline()?,
            "indentation" => Declaration::Indentation([self.name()?, self.name()?]),
            "split" => {
                let whole = self.word()?;
                self.require("into")?;
                Declaration::Split { whole, pieces: self.several(&[], Self::text)? }
            }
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
                let forms = if self.eat("=") { self.forms()? } else { Vec::new() };
                self.lexeme(role, forms)?
            }
            "spelling" => self.spelling()?,
            "stray" => self.forms().and_then(|forms| self.lexeme(Role::Stray, forms))?,
            "comment" if self.eat("after") => self.trailer()?,
            "comment" => self.forms().and_then(|forms| self.lexeme(Role::Comment, forms))?,
            "skip" => self.forms().and_then(|forms| self.lexeme(Role::Skip, forms))?,
            "include" => {
                let forms = self.forms()?;
                self.require("between")?;
                let role = Role::Include { open: self.text()?, close: self.text()? };
                self.lexeme(role, forms)?
            }
            "contextual" => {
                let keywords = if !self.eat("all") {
                    Keywords::Only(self.several(&["as"], Self::text)?)
                } else if self.eat("except") {
                    Keywords::AllExcept(self.several(&["as"], Self::text)?)
                } else {
                    Keywords::AllExcept(Vec::new())
                };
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
                    error(codes::SYNTAX, keyword.span, format!("`{word}` starts no declaration"));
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

    fn method(&mut self) -> Parsed<Declaration> {
        const REASON: &str = "the file asks for it";
        Ok(Declaration::Method(match self.clause(&["lalr", "lr1", "glr"]) {
            Some("lalr") => DefaultMethod::Lalr(REASON),
            Some("lr1") => DefaultMethod::Lr1(REASON),
            Some(_) => DefaultMethod::Glr(REASON),
            None => return Err(self.expected("`lalr`, `lr1` or `glr`")),
        }))
    }

    fn priority(&mut self, associativity: Associativity) -> Parsed<Declaration> {
        Ok(Declaration::Priority(associativity, self.several(&[], Self::word)?))
    }
}
