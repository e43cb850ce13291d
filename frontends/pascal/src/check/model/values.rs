//! The values of constants and literals.

use ramure::Node;
use ramure::names::Names;
use ramure::pass::Typed;
use ramure::tree::NodeId;

use super::{Entity, Model};
use crate::syntax::ast;

/// The largest integer.
pub const MAXINT: i64 = i32::MAX as i64;

/// The value of a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// An integer, or the ordinal number of a character, a Boolean or an enumerated value.
    Ordinal(i64),
    /// A real.
    Real(f64),
    /// A string of two characters or more, by its token. See [`Value::characters`].
    String(NodeId),
}

impl Model {
    /// The value of a `Constant`, or of an expression that is written as one: a literal or the
    /// name of a constant, with a sign or not.
    pub fn value_of<'t>(&self, names: &Names, node: impl Into<Node<'t>>) -> Option<Value> {
        let node = node.into();
        let (negated, magnitude) = if let Some(signed) = ast::SignedConstant::cast(node) {
            (signed.sign()? == ast::SignedConstantSign::Minus, *signed.magnitude()?)
        } else if let Some(signed) = ast::Signed::cast(node) {
            (signed.sign()? == ast::SignedConstantSign::Minus, *signed.operand()?)
        } else {
            (false, node)
        };
        let name = ast::NamedConstant::cast(magnitude).and_then(ast::NamedConstant::name);
        let value = match name.or_else(|| ast::Use::cast(magnitude)?.name()) {
            Some(name) => match self.entity_at(names, name) {
                Entity::Constant(constant) => constant.value,
                _ => return None,
            },
            None => Value::of_literal(magnitude)?,
        };
        if negated { value.negated() } else { Some(value) }
    }
}

impl Value {
    /// The ordinal number, if it has one.
    pub fn ordinal(self) -> Option<i64> {
        if let Self::Ordinal(number) = self { Some(number) } else { None }
    }

    /// The characters that the token of a string stands for, without its quotes. A character
    /// outside ASCII counts for its bytes in UTF-8.
    pub fn characters(token: Node<'_>) -> impl Iterator<Item = u8> {
        let text = token.text();
        let mut bytes = text.bytes().take(text.len().saturating_sub(1)).skip(1);
        std::iter::from_fn(move || {
            let byte = bytes.next()?;
            if byte == b'\'' { bytes.next() } else { Some(byte) }
        })
    }

    /// Gives nothing for a number that is too large, or a token that the scanner has refused.
    pub(in crate::check) fn of_literal(token: Node<'_>) -> Option<Self> {
        match ast::Factor::cast(token)? {
            ast::Factor::Integer(_) => {
                token.text().parse::<i32>().ok().map(|number| Self::Ordinal(number.into()))
            }
            ast::Factor::Real(_) => {
                token.text().parse().ok().filter(|real: &f64| real.is_finite()).map(Self::Real)
            }
            ast::Factor::String(_) => {
                let inside = token.text().strip_prefix('\'')?.strip_suffix('\'')?;
                if inside.contains('\'') && inside.split("''").any(|run| run.contains('\'')) {
                    return None;
                }
                let mut characters = Self::characters(token);
                let first = Self::Ordinal(characters.next()?.into());
                Some(if characters.next().is_some() { Self::String(token.id()) } else { first })
            }
            _ => None,
        }
    }

    pub(in crate::check) fn negated(self) -> Option<Self> {
        match self {
            Self::Ordinal(number) => Some(Self::Ordinal(-number)),
            Self::Real(number) => Some(Self::Real(-number)),
            Self::String(_) => None,
        }
    }
}
