use ramure::Span;
use ramure::diagnostic::codes;
use ramure_grammar::error;
use ramure_grammar::model::Named;

use super::{Parsed, Parser, declarations};
use crate::yacc::ast::{Alternative, Definition, Key, Mention, Part, Unused};
use crate::yacc::lexer::Kind;

impl<'a> Parser<'_, 'a> {
    /// A definition, or one of the declarations that may stand among them.
    pub(super) fn definition(&mut self) -> Parsed<()> {
        let head = &self.tokens[self.next];
        if head.kind == Kind::Directive {
            return self.declaration();
        }
        if !self.is_definition(self.next) {
            let fault = self.expected("a rule");
            return Err(fault.with_note("a rule starts with a name and a colon").into());
        }
        self.next += 1;
        self.label()?;
        self.eat(":");
        let mut alternatives = vec![self.alternative(String::new())?];
        // Bison takes a `|` even after a `;`.
        while let Some(token) = self.peek().filter(|token| matches!(token.text, "|" | ";")) {
            self.next += 1;
            if token.text == "|" {
                alternatives.push(self.alternative(token.comment())?);
            }
        }
        let left = Mention { key: Key::Identifier(head.text), span: head.span };
        self.file.definitions.push(Definition { left, comment: head.comment(), alternatives });
        Ok(())
    }

    fn alternative(&mut self, comment: String) -> Parsed<Alternative<'a>> {
        let opener = self.last_span();
        let mut parts = Vec::new();
        let mut priority = None;
        let mut empty = None;
        // The last action so far, which is an inner one only if something follows it.
        let mut action = None;
        let mut covered = None::<Span>;
        while let Some(token) = self.peek().filter(|token| !matches!(token.text, "|" | ";"))
            && !self.is_at_boundary()
        {
            if let Some(symbol) = self.symbol()? {
                parts.extend(action.take().map(Part::Action));
                parts.push(Part::Symbol(symbol, self.label()?));
            } else if self.take(Kind::Directive).is_some() {
                match token.text {
                    "%empty" => empty = Some(token.span),
                    "%prec" if priority.is_none() => priority = Some(self.required_symbol()?),
                    "%prec" => {
                        let message = "an alternative has one `%prec` at most";
                        return Err(error(codes::SYNTAX, token.span, message).into());
                    }
                    "%merge" | "%dprec" | "%expect" | "%expect-rr" | "%expect_rr" => {
                        self.require(if token.text == "%merge" {
                            Kind::Tag
                        } else {
                            Kind::Number
                        })?;
                        self.file.unused.push((Unused::Directive(token.text), token.span));
                    }
                    _ => return Err(declarations::unknown(token)),
                }
            } else {
                parts.extend(action.replace(self.action()?).map(Part::Action));
                continue;
            }
            covered = Some(covered.unwrap_or(token.span).to(self.last_span()));
        }
        if let Some(empty) = empty
            && !parts.is_empty()
        {
            return Err(error(codes::SYNTAX, empty, "this alternative is not empty")
                .with_note("remove the `%empty`")
                .into());
        }
        Ok(Alternative { parts, priority, comment, span: covered.unwrap_or(opener) })
    }

    /// `{ … }`, with its type and name, or after the `%?` of a predicate or old Yacc's `=`. Gives
    /// the place of its opening brace.
    fn action(&mut self) -> Parsed<Span> {
        let has_prefix = self.take(Kind::Tag).is_some() || self.eat("%?") || self.eat("=");
        let code = match self.require(Kind::Code) {
            Err(_) if !has_prefix => return Err(self.expected("a symbol, an action, `|` or `;`")),
            code => code?.span,
        };
        self.label()?;
        let brace = Span::new(code.file(), code.start()..code.start() + 1);
        self.file.unused.push((Unused::Action, brace));
        Ok(brace)
    }

    fn label(&mut self) -> Parsed<Option<Named>> {
        if !self.eat("[") {
            return Ok(None);
        }
        let name = self.require(Kind::Identifier)?;
        if !self.eat("]") {
            return Err(self.expected("`]`"));
        }
        Ok(Some(Named::new(name.text, name.span)))
    }
}
