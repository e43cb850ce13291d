//! Morphologies become regular expressions.

use indexmap::IndexMap;
use ramure::Span;
use ramure::names::DeclarationId;

use super::{Checker, unquoted, word};
use crate::codes;
use crate::program::Morphology;
use crate::syntax::ast;

/// The size of a regular expression, with those that it mentions written out. Each level of
/// mentions can double it.
const MAX_BYTES: usize = 100_000;

enum State<'t> {
    Waiting(ast::Morphology<'t>),
    UnderWay,
    Done,
}

type States<'t> = IndexMap<DeclarationId, State<'t>>;

impl<'t> Checker<'t> {
    pub(super) fn morphologies(&mut self, all: impl Iterator<Item = ast::Morphology<'t>>) {
        let names = self.names;
        let waiting = |node: ast::Morphology<'t>| {
            Some((names.declaration_at(node.name()?.id())?, State::Waiting(node)))
        };
        let mut states: States<'t> = all.filter_map(waiting).collect();
        for id in states.keys().copied().collect::<Vec<_>>() {
            self.mention(id, self.tree.root().span(), &mut states);
        }
    }

    fn mention(&mut self, id: DeclarationId, at: Span, states: &mut States<'t>) -> Option<String> {
        match *states.get(&id)? {
            State::Waiting(node) => {
                states.insert(id, State::UnderWay);
                let morphology = self.morphology(node, states);
                states.insert(id, State::Done);
                self.program.morphologies.insert(id, morphology?);
            }
            State::UnderWay => {
                let message = "a morphology may not mention itself: use `*`, or a grammar";
                return self.refuse(codes::BAD_MORPHOLOGY, at, message);
            }
            State::Done => {}
        }
        Some(self.program.morphologies.get(&id)?.pattern.clone())
    }

    fn morphology(
        &mut self,
        node: ast::Morphology<'t>,
        states: &mut States<'t>,
    ) -> Option<Morphology> {
        let name = word(*node.name()?);
        let pattern = self.union(node.pattern()?, states)?;
        let Ok(regex) = regex_syntax::parse(&pattern) else { return self.too_large(name.span) };
        Some(Morphology {
            name,
            pattern,
            may_be_empty: regex.properties().minimum_len() == Some(0),
        })
    }

    fn union(&mut self, node: ast::Union<'t>, states: &mut States<'t>) -> Option<String> {
        let mut pattern = String::new();
        for (index, branch) in node.branches().enumerate() {
            pattern += if index == 0 { "" } else { "|" };
            for factor in branch.factors() {
                pattern += &self.factor(factor, states)?;
                if pattern.len() > MAX_BYTES {
                    return self.too_large(node.span());
                }
            }
        }
        Some(format!("(?:{pattern})"))
    }

    fn factor(&mut self, node: ast::Factor<'t>, states: &mut States<'t>) -> Option<String> {
        self.nested(node.span(), |this| match node {
            ast::Factor::Text(text) => Some(escaped(&unquoted(*text))),
            ast::Factor::Interval(interval) => {
                let low = unquoted(*interval.low()?);
                let high = unquoted(*interval.high()?);
                if low.chars().count() != 1 || high.chars().count() != 1 || low > high {
                    let message = "an interval goes from one character up to another";
                    return this.refuse(codes::BAD_MORPHOLOGY, node.span(), message);
                }
                Some(format!("[{}-{}]", escaped(&low), escaped(&high)))
            }
            ast::Factor::Except(except) => Some(match unquoted(*except.characters()?).as_str() {
                "" => "(?s:.)".to_owned(),
                characters => format!("[^{}]", escaped(characters)),
            }),
            ast::Factor::Mention(mention) => {
                let id = this.declaration(*mention.name()?, &["morphology"])?;
                this.mention(id, node.span(), states)
            }
            ast::Factor::Group(group) => this.union(group.pattern()?, states),
            ast::Factor::Repeat(repeat) => {
                let inner = this.factor(repeat.factor()?, states)?;
                Some(format!("(?:{inner}){}", repeat.operator_token()?.text()))
            }
        })
    }

    fn too_large<T>(&mut self, span: Span) -> Option<T> {
        let message = format!(
            "written out, this morphology passes the limit of {MAX_BYTES} bytes or 60 levels"
        );
        self.refuse(codes::TOO_LARGE, span, message)
    }
}

fn escaped(text: &str) -> String {
    let escape = |character: char| match character {
        plain if plain.is_ascii_alphanumeric() => plain.to_string(),
        other => format!("\\x{{{:x}}}", u32::from(other)),
    };
    text.chars().map(escape).collect()
}
