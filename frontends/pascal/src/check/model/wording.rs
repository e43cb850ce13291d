//! Types and values as a program would write them.

use ramure::Tree;
use ramure::names::DeclarationId;

use super::{Model, Packing, Type, TypeId};

/// How many levels of an unnamed type are written out, and how many values of an enumeration. The
/// type then fits a line of a message.
const SHOWN: usize = 4;

impl Model {
    /// The name of a type, or else its structure.
    pub fn show_type(&self, tree: &Tree, ty: TypeId) -> String {
        self.show_within(tree, ty, SHOWN)
    }

    /// The value of an ordinal type that has this number.
    pub fn show_ordinal(&self, tree: &Tree, ty: TypeId, number: i64) -> String {
        match (&self[self.host(ty)], u8::try_from(number)) {
            (Type::Boolean, _) => (number != 0).to_string(),
            (Type::Char, Ok(b'\'')) => "''''".into(),
            (Type::Char, Ok(byte @ b' '..=b'~')) => format!("'{}'", char::from(byte)),
            (Type::Char, _) => format!("chr({number})"),
            (Type::Enumerated(constants), _) if (0..constants.len() as i64).contains(&number) => {
                self.name(tree, constants[number as usize]).into()
            }
            _ => number.to_string(),
        }
    }

    fn show_within(&self, tree: &Tree, ty: TypeId, levels: usize) -> String {
        let name = |declaration| self.name(tree, declaration);
        if let Some(declaration) = self.types[ty].name {
            return name(declaration).into();
        }
        let Some(levels) = levels.checked_sub(1) else { return "…".into() };
        let show = |ty| self.show_within(tree, ty, levels);
        let prefix = |packed| if packed { "packed " } else { "" };
        match self[ty] {
            Type::Unknown => "?".into(),
            Type::Integer => "integer".into(),
            Type::Real => "real".into(),
            Type::Boolean => "Boolean".into(),
            Type::Char => "char".into(),
            Type::Text => "text".into(),
            Type::Nil => "nil".into(),
            Type::EmptySet => "[]".into(),
            Type::Enumerated(ref constants) => {
                let mut shown: Vec<_> = constants.iter().take(SHOWN).map(|&id| name(id)).collect();
                if constants.len() > SHOWN {
                    shown.push("…");
                }
                format!("({})", shown.join(", "))
            }
            Type::Subrange { host, low, high } => {
                [low, high].map(|bound| self.show_ordinal(tree, host, bound)).join("..")
            }
            Type::Array(array) => {
                format!(
                    "{}array [{}] of {}",
                    prefix(array.packed),
                    show(array.index),
                    show(array.component)
                )
            }
            Type::Conformant(array) => format!(
                "{}array [{}..{}: {}] of {}",
                prefix(array.packed),
                name(array.low),
                name(array.high),
                show(array.index),
                show(array.component)
            ),
            Type::Record(ref record) => format!("{}record … end", prefix(record.packed)),
            Type::Set(set) => {
                format!("{}set of {}", prefix(set.packing == Packing::Packed), show(set.base))
            }
            Type::File { component, packed } => {
                format!("{}file of {}", prefix(packed), show(component))
            }
            Type::Pointer(domain) => format!("^{}", show(domain)),
        }
    }

    fn name<'t>(&self, tree: &'t Tree, declaration: DeclarationId) -> &'t str {
        match self.name_tokens[declaration] {
            Some(token) => tree.node(token).text(),
            None => "",
        }
    }
}
