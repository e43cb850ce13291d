//! What identifiers stand for, and what expressions give.

use std::fmt;

use ramure::names::DeclarationId;
use ramure::pass::SideTable;
use ramure::tree::NodeId;
use typed_index_collections::TiVec;

use super::standard::Standard;
use crate::syntax::ast::{self, TypeWord};

/// The meaning of each declaration of the table of names.
pub(crate) struct Quantities(pub TiVec<DeclarationId, Quantity>);

/// The type of each expression.
pub(crate) struct Types(pub SideTable<Type>);

/// The Report's word for whatever an identifier can stand for (2.7).
#[derive(Clone, Debug)]
pub(crate) struct Quantity {
    pub kind: Kind,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Simple(Type),
    Array(Type),
    Label,
    Switch,
    /// With the type of its value, if it has one.
    Procedure(Option<Type>),
    String,
    /// A formal parameter with no specification, which only each call tells.
    Unspecified,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    /// A simple variable, a label or a switch.
    Declared,
    Array {
        dimensions: Option<usize>,
    },
    Procedure {
        declaration: NodeId,
        formals: Option<Vec<Formal>>,
    },
    Formal,
    Standard(&'static Standard),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Formal {
    pub kind: Kind,
    pub by_value: bool,
    /// Its name in the heading. Those of the environment have none.
    pub node: Option<NodeId>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Real,
    Boolean,
    Label,
    /// Integer or real, as formal parameters with no specification turn out.
    Arithmetic,
    /// Known only at run time, or lost to an error.
    #[default]
    Unknown,
}

impl Quantity {
    /// Its name in the environment, if it belongs there.
    pub fn standard_name(&self) -> Option<&'static str> {
        if let Origin::Standard(standard) = self.origin { Some(standard.name) } else { None }
    }

    /// The formal parameters of a procedure, if they are known.
    pub fn formals(&self) -> Option<&[Formal]> {
        match &self.origin {
            Origin::Procedure { formals, .. } => formals.as_deref(),
            Origin::Standard(standard) => Some(standard.formals),
            _ => None,
        }
    }
}

impl Kind {
    /// Its word in cross-references.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Simple(_) => "variable",
            Self::Array(_) => "array",
            Self::Label => "label",
            Self::Switch => "switch",
            Self::Procedure(_) => "procedure",
            Self::String => "string",
            Self::Unspecified => "parameter",
        }
    }
}

impl Type {
    /// The type that a declarator names. An array with none is real (5.2.3.3).
    pub fn of(declarator: Option<ast::Type<'_>>) -> Self {
        match declarator.map(ast::Type::word) {
            Some(Some(TypeWord::Integer)) => Self::Integer,
            Some(Some(TypeWord::Boolean)) => Self::Boolean,
            Some(Some(TypeWord::Real)) | None => Self::Real,
            Some(None) => Self::Unknown,
        }
    }

    pub fn is_arithmetic(self) -> bool {
        matches!(self, Self::Integer | Self::Real | Self::Arithmetic)
    }

    /// Whether a value of one type may stand for the other.
    pub fn suits(self, other: Self) -> bool {
        self == other
            || [self, other].contains(&Self::Unknown)
            || (self.is_arithmetic() && other.is_arithmetic())
    }

    /// The type of a sum, a difference, a product or a power (3.3.4).
    pub fn wider(self, other: Self) -> Self {
        match (self, other) {
            (Self::Integer, Self::Integer) => Self::Integer,
            (Self::Real, _) | (_, Self::Real) => Self::Real,
            _ => Self::Arithmetic,
        }
    }

    /// How messages speak of an expression of this type.
    pub fn described(self) -> &'static str {
        match self {
            Self::Integer => "an integer",
            Self::Real => "a real number",
            Self::Boolean => "a Boolean value",
            Self::Label => "a label",
            Self::Arithmetic => "a number",
            Self::Unknown => "a value",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Integer => "integer",
            Self::Real => "real",
            Self::Boolean => "Boolean",
            Self::Label => "label",
            Self::Arithmetic => "arithmetic",
            Self::Unknown => "unspecified",
        })
    }
}

/// With its article, as in "an integer array".
impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Simple(of) | Self::Array(of) | Self::Procedure(Some(of)) => {
                let is_vowel = of.to_string().starts_with(['a', 'i', 'u']);
                write!(f, "{} {of} {}", if is_vowel { "an" } else { "a" }, self.noun())
            }
            Self::Procedure(None) => f.write_str("a procedure with no type"),
            _ => write!(f, "a {}", self.noun()),
        }
    }
}
