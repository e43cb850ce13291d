//! The declarations of tokens, comments and spellings.

use ramure::Span;
use ramure::internal::scanner::Slip;
use ramure_grammar::model::{Anchor, Named};

use super::{Parsed, Parser};
use crate::ram::ast::{
    Body, Declaration, Form, Lexeme, ModeChange, Pattern, Role, Spelling, Stop, Trailer,
};
use crate::ram::lexer::Kind;

/// The words that start a clause of a lexeme, and so end a list in the clause before.
const CLAUSES: &[&str] = &[
    "in",
    "for",
    "push",
    "switch",
    "pop",
    "error",
    "between",
    "replace",
    "continued",
    "without",
    "at",
    "or",
];
/// These start a clause too, but a list may hold one as a name: what follows it tells which it is.
const CONDITIONS: &[&str] = &["when", "before", "unless", "first"];

const SPELLING_CLAUSES: &[&str] = &["in", "words", "letters", "capitals", "any", "without"];

impl Parser<'_> {
    pub(super) fn lexeme(&mut self, role: Role, forms: Vec<Form>) -> Parsed<Declaration> {
        let mut lexeme = Lexeme::new(role, forms, self.tokens[0].docs.clone());
        while let Some(clause) = self.clause(CLAUSES).or_else(|| self.clause(CONDITIONS)) {
            match clause {
                "when" => {
                    let start = self.last_span();
                    self.require("expected")?;
                    lexeme.asks_parser = Some(start.to(self.last_span()));
                }
                "before" => lexeme.before.extend(self.patterns()?),
                "unless" => {
                    self.require("before")?;
                    lexeme.unless_before.extend(self.patterns()?);
                }
                "first" => lexeme.is_first = true,
                "in" => lexeme.modes.extend(self.listed(Self::name)?),
                "for" => lexeme.spellings.extend(self.listed(Self::name_or_text)?),
                "push" => lexeme.mode_change = Some(ModeChange::Push(self.name()?)),
                "switch" => lexeme.mode_change = Some(ModeChange::Switch(self.name()?)),
                "pop" => lexeme.mode_change = Some(ModeChange::Pop),
                "error" => {
                    lexeme.slip = Some(Slip { once: self.eat("once"), message: self.text()?.text });
                    if !self.is_at_condition() && self.eat("unless") {
                        self.require("after")?;
                        lexeme.allowed_after = self.listed(Self::word)?;
                    }
                }
                "or" => lexeme.otherwise = Some(self.word()?),
                "between" => lexeme.between = Some(self.pair()?),
                "replace" => {
                    let texts = self.several(&["by"], Self::text)?;
                    self.require("by")?;
                    let kept = self.text()?.text;
                    lexeme.replacements.extend(texts.into_iter().map(|t| (t.text, kept.clone())));
                }
                "continued" => lexeme.continuation = Some(self.pattern()?),
                "without" => lexeme.without.extend(self.listed(Self::stop)?),
                _ if self.eat("start") => lexeme.anchor = Some(Anchor::Start),
                _ if self.eat("margin") => lexeme.anchor = Some(Anchor::Margin),
                _ => return Err(self.expected("`start` or `margin`")),
            }
        }
        Ok(Declaration::Lexeme(Box::new(lexeme)))
    }

    /// What follows `comment after`.
    pub(super) fn trailer(&mut self) -> Parsed<Declaration> {
        let after = self.word()?;
        self.require("until")?;
        let until = self.several(&["for"], Self::stop)?;
        let spellings =
            if self.eat("for") { self.several(&[], Self::name_or_text)? } else { Vec::new() };
        Ok(Declaration::Trailer(Trailer { after, until, spellings }))
    }

    pub(super) fn spelling(&mut self) -> Parsed<Declaration> {
        let mut spelling = Spelling::new(self.name_or_text()?);
        while let Some(clause) = self.clause(SPELLING_CLAUSES) {
            match clause {
                "in" => spelling.families = self.several(SPELLING_CLAUSES, Self::name_or_text)?,
                "words" => spelling.word_marks = self.pair()?,
                "letters" => spelling.letter_marks = self.pair()?,
                "capitals" => spelling.has_capitals = true,
                "any" => spelling.any_case = self.require("case").map(|()| true)?,
                _ => spelling.without = self.several(SPELLING_CLAUSES, Self::text)?,
            }
        }
        Ok(Declaration::Spelling(spelling))
    }

    pub(super) fn forms(&mut self) -> Parsed<Vec<Form>> {
        let mut forms = Vec::new();
        while forms.is_empty() || self.eat("|") {
            let pattern = self.pattern()?;
            let start = self.last_span();
            let closer = if self.eat("...") { Some((self.pattern()?, self.body())) } else { None };
            forms.push(Form { pattern, closer, span: start.to(self.last_span()) });
        }
        Ok(forms)
    }

    pub(super) fn regex(&mut self) -> Option<Named> {
        let token = self.take(Kind::Regex)?;
        let inside = Span::new(token.span.file(), token.span.start() + 1..token.span.end() - 1);
        Some(Named::new(&token.text[1..token.text.len() - 1], inside))
    }

    fn body(&mut self) -> Body {
        match self.clause(&["nested", "below"]) {
            Some("nested") => Body::Nested,
            Some(_) => Body::Below,
            None => Body::Flat,
        }
    }

    /// The items of a clause, up to the next clause.
    fn listed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",")
            || self
                .peek()
                .is_some_and(|token| !CLAUSES.contains(&token.text) && !self.is_at_condition())
        {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn is_at_condition(&self) -> bool {
        let [word, next, ..] = &self.tokens[self.next..] else { return false };
        matches!((word.text, next.text), ("when", "expected") | ("unless", "before"))
            || (word.text == "before" && matches!(next.kind, Kind::Text | Kind::Regex))
    }

    fn patterns(&mut self) -> Parsed<Vec<Pattern>> {
        let mut patterns = vec![self.pattern()?];
        while self.eat(",")
            || self.peek().is_some_and(|token| matches!(token.kind, Kind::Text | Kind::Regex))
        {
            patterns.push(self.pattern()?);
        }
        Ok(patterns)
    }

    pub(super) fn clause(&mut self, clauses: &[&'static str]) -> Option<&'static str> {
        clauses.iter().copied().find(|clause| self.eat(clause))
    }

    fn name_or_text(&mut self) -> Parsed<Named> {
        Ok(self.word()?.named().clone())
    }

    fn pair(&mut self) -> Parsed<(String, String)> {
        Ok((self.text()?.text, self.text()?.text))
    }

    fn stop(&mut self) -> Parsed<Stop> {
        match self.regex() {
            Some(regex) => Ok(Stop::Pattern(Pattern::Regex(regex))),
            None => self.word().map(Stop::Token),
        }
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        match self.regex() {
            Some(regex) => Ok(Pattern::Regex(regex)),
            None if self.eat("word") => self.text().map(Pattern::Word),
            None if self.peek().is_some_and(|token| token.kind == Kind::Text) => {
                self.text().map(Pattern::Literal)
            }
            None => Err(self.expected("a /regular expression/ or a \"literal\"")),
        }
    }
}
