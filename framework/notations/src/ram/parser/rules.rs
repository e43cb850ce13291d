use ramure::diagnostic::codes;
use ramure_grammar::error;
use ramure_grammar::model::{Minimum, Placement};

use super::{Parsed, Parser};
use crate::ram::ast::{Alternative, Definition, Item, ItemKind, Question, Reference};
use crate::ram::lexer::Kind;

/// How deep the groups of a rule may nest. The constructors recurse on them, and real rules have a
/// few levels.
const DEEPEST: usize = 64;

impl Parser<'_> {
    pub(super) fn definition(&mut self) -> Parsed<Definition> {
        let name = self.name()?;
        let mut parameters = Vec::new();
        let mut marks = Vec::new();
        if self.eat("<") {
            parameters = self.several(&[">"], Self::name)?;
            self.require(">")?;
        }
        while let Some(mark) = self.mark()? {
            marks.push(mark);
        }
        let is_addition = parameters.is_empty() && marks.is_empty() && self.eat("|=");
        if !is_addition {
            self.require("=")?;
        }
        let mut alternatives = vec![self.alternative()?];
        while self.is_at("|") {
            alternatives.push(self.alternative()?);
        }
        Ok(Definition {
            name,
            parameters,
            marks,
            alternatives,
            is_addition,
            docs: self.tokens[0].docs.clone(),
        })
    }

    fn alternative(&mut self) -> Parsed<Alternative> {
        let docs = self.peek().map(|token| token.docs.clone()).unwrap_or_default();
        self.eat("|");
        let is_named =
            self.is_at_label() && self.tokens[self.next].text.starts_with(char::is_uppercase);
        let name = if is_named { Some(self.name()?) } else { None };
        self.next += usize::from(is_named);
        let body = self.sequence()?;
        if !is_named && body.span.is_empty() {
            return Err(Box::new(
                self.expected("a symbol")
                    .with_note("an empty alternative is written `()`, or has a name"),
            ));
        }
        let span = match name.as_ref() {
            Some(name) => name.span.to(body.span),
            None => body.span,
        };
        Ok(Alternative { name, body, docs, span })
    }

    fn is_at_label(&self) -> bool {
        matches!(&self.tokens[self.next..], [name, colon, ..] if name.kind == Kind::Name && colon.text == ":")
    }

    fn sequence(&mut self) -> Parsed<Item> {
        let mut items = Vec::new();
        while self.peek().is_some_and(|token| !matches!(token.text, "|" | ")")) {
            items.push(self.item()?);
        }
        let (placement, span) = match &items[..] {
            [] => (Placement::default(), self.last_span().at_end()),
            [first, ..] => (first.placement, first.span.to(self.last_span())),
        };
        Ok(Item {
            kind: ItemKind::Sequence(items),
            label: None,
            marks: Vec::new(),
            placement,
            span,
        })
    }

    fn item(&mut self) -> Parsed<Item> {
        let start = self.next;
        let depth = self.depth;
        if let Some(mark) = self.mark()? {
            return Ok(self.finish(start, ItemKind::Mark(mark)));
        }
        if self.eat("~") {
            return Ok(self.finish(start, ItemKind::Join));
        }
        let label = if self.is_at_label() { Some(self.name()?) } else { None };
        if let Some(label) = label.as_ref()
            && label.text.starts_with(char::is_uppercase)
        {
            return Err(error(codes::SYNTAX, label.span, "a label starts with a small letter")
                .with_note("the name of an alternative starts with a capital, and stands just after its `|`")
                .into());
        }
        self.next += usize::from(label.is_some());
        let mut item = self.primary(start)?;
        while let Some(operator @ ("?" | "*" | "+" | "**" | "++")) =
            self.peek().map(|token| token.text)
        {
            self.next += 1;
            self.descend()?;
            let kind = if operator == "?" {
                ItemKind::Optional(Box::new(item))
            } else {
                let separator = if operator.len() == 2 {
                    Some(Box::new(self.primary(self.next)?))
                } else {
                    None
                };
                let minimum = if operator.starts_with('*') { Minimum::Zero } else { Minimum::One };
                ItemKind::List { item: Box::new(item), separator, minimum }
            };
            item = self.marked(start, kind)?;
        }
        self.depth = depth;
        Ok(Item { label, ..item })
    }

    fn primary(&mut self, start: usize) -> Parsed<Item> {
        let kind = if self.eat("(") {
            let opener = self.last_span();
            self.descend()?;
            let mut branches = vec![self.sequence()?];
            while self.eat("|") {
                branches.push(self.sequence()?);
            }
            self.depth -= 1;
            self.require(")").map_err(|error| error.with_label(opener, "to close this"))?;
            if branches.len() == 1 { branches.remove(0).kind } else { ItemKind::Choice(branches) }
        } else if self.eat("{") {
            let action = self.name()?;
            self.require("}")?;
            ItemKind::Action(action)
        } else if self.peek().is_some_and(|token| matches!(token.kind, Kind::Name | Kind::Text)) {
            ItemKind::Symbol(self.reference()?)
        } else {
            return Err(self.expected("a symbol"));
        };
        self.marked(start, kind)
    }

    fn reference(&mut self) -> Parsed<Reference> {
        let word = self.word()?;
        let mut arguments = Vec::new();
        if self.eat("<") {
            self.descend()?;
            arguments = self.several(&[">"], Self::reference)?;
            self.depth -= 1;
            self.require(">")?;
        }
        let question = if self.eat("&") { Some(self.question()?) } else { None };
        Ok(Reference { word, arguments, question })
    }

    fn question(&mut self) -> Parsed<Question> {
        let name = self.name()?;
        if !(self.touches() && self.eat("(")) {
            return Ok(Question::Predicate(name));
        }
        if name.text != "declared" {
            return Err(error(codes::SYNTAX, name.span, "a predicate takes no argument")
                .with_note("to ask what a name is declared as, write `Name&declared(KIND)`")
                .into());
        }
        let kind = self.name()?;
        self.require(")")?;
        Ok(Question::Declared(kind))
    }

    /// An item, with the marks that touch its end.
    fn marked(&mut self, start: usize, kind: ItemKind) -> Parsed<Item> {
        let mut item = self.finish(start, kind);
        while self.touches()
            && let Some(mark) = self.mark()?
        {
            item.marks.push(mark);
        }
        Ok(item)
    }

    fn finish(&self, start: usize, kind: ItemKind) -> Item {
        let first = &self.tokens[start];
        Item {
            kind,
            label: None,
            marks: Vec::new(),
            placement: first.placement,
            span: first.span.to(self.last_span()),
        }
    }

    fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth <= DEEPEST {
            return Ok(());
        }
        let message = format!("a rule may nest {DEEPEST} deep at most");
        Err(error(codes::TOO_LARGE, self.last_span(), message)
            .with_note("give the inner part a rule of its own")
            .into())
    }
}
