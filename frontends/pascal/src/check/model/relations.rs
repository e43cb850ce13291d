//! Classes of types, and the relations between types that the standard defines.

use ramure::names::DeclarationId;
use ramure::pass::descend;

use super::{Array, Conformant, Entity, MAXINT, Model, Packing, SignatureId, Type, TypeId};

impl Model {
    /// The type that a subrange is a part of. Any other type is its own host.
    #[inline]
    pub fn host(&self, ty: TypeId) -> TypeId {
        self.types[ty].host
    }

    /// The first and the last value of an ordinal type.
    #[inline]
    pub fn range(&self, ty: TypeId) -> Option<(i64, i64)> {
        match self[ty] {
            Type::Integer => Some((-MAXINT, MAXINT)),
            Type::Boolean => Some((0, 1)),
            Type::Char => Some((0, 255)),
            Type::Enumerated(ref constants) => Some((0, constants.len() as i64 - 1)),
            Type::Subrange { low, high, .. } => Some((low, high)),
            _ => None,
        }
    }

    /// How many characters a string type has (6.4.3.2).
    pub fn string_length(&self, ty: TypeId) -> Option<usize> {
        let Type::Array(Array { index, component: TypeId::CHAR, packed: true }) = self[ty] else {
            return None;
        };
        match self[index] {
            Type::Subrange { host: TypeId::INTEGER, low: 1, high: high @ 2.. } => {
                Some(high as usize)
            }
            _ => None,
        }
    }

    /// Whether a type is a file, or has one among its parts. Such a value cannot be copied.
    #[inline]
    pub fn holds_file(&self, ty: TypeId) -> bool {
        self.types[ty].holds_file
    }

    /// The type of a file's buffer variable.
    pub fn file_component(&self, ty: TypeId) -> Option<TypeId> {
        match self[ty] {
            Type::Text => Some(TypeId::CHAR),
            Type::File { component, .. } => Some(component),
            _ => None,
        }
    }

    /// An array, conformant or not. The index of a conformant one is the type of its bounds.
    #[inline]
    pub fn array(&self, ty: TypeId) -> Option<Array> {
        match self[ty] {
            Type::Array(array) => Some(array),
            Type::Conformant(Conformant { index, component, packed, .. }) => {
                Some(Array { index, component, packed })
            }
            _ => None,
        }
    }

    #[inline]
    pub(in crate::check) fn is_ordinal(&self, ty: TypeId) -> bool {
        self.range(ty).is_some()
    }

    #[inline]
    pub(in crate::check) fn is_number(&self, ty: TypeId) -> bool {
        matches!(self.host(ty), TypeId::INTEGER | TypeId::REAL)
    }

    /// 6.4.5, with `nil` and `[]`.
    #[inline]
    pub(in crate::check) fn are_compatible(&self, a: TypeId, b: TypeId) -> bool {
        self.host(a) == self.host(b) || self.are_compatible_structures(a, b)
    }

    /// 6.4.6, without what only a run can tell.
    #[inline]
    pub(in crate::check) fn is_assignable(&self, target: TypeId, value: TypeId) -> bool {
        (self.are_compatible(target, value) && !(target == value && self.holds_file(target)))
            || (target == TypeId::REAL && self.host(value) == TypeId::INTEGER)
    }

    /// 6.6.3.6, and the same result.
    pub(in crate::check) fn are_congruent(&self, a: SignatureId, b: SignatureId) -> bool {
        let a = &self[a];
        let b = &self[b];
        let same_result = match (a.result, b.result) {
            (Some(a), Some(b)) => a.is_same(b),
            (a, b) => a == b,
        };
        same_result
            && a.parameters.len() == b.parameters.len()
            && a.parameters.iter().zip(&b.parameters).all(|(a, b)| {
                a.starts_section == b.starts_section
                    && self.parameters_match(a.declaration, b.declaration)
            })
    }

    fn parameters_match(&self, a: DeclarationId, b: DeclarationId) -> bool {
        match (self[a], self[b]) {
            (Entity::Variable(a), Entity::Variable(b)) => {
                a.storage == b.storage && self.are_equivalent(a.ty, b.ty)
            }
            (Entity::Routine(a), Entity::Routine(b)) => {
                descend(|| self.are_congruent(a.signature, b.signature))
            }
            (Entity::Unknown, _) | (_, Entity::Unknown) => true,
            _ => false,
        }
    }

    fn are_equivalent(&self, mut a: TypeId, mut b: TypeId) -> bool {
        while let (Type::Conformant(first), Type::Conformant(second)) = (&self[a], &self[b]) {
            if first.packed != second.packed || !first.index.is_same(second.index) {
                return false;
            }
            a = first.component;
            b = second.component;
        }
        a.is_same(b)
    }

    fn are_compatible_structures(&self, a: TypeId, b: TypeId) -> bool {
        match (&self[a], &self[b]) {
            (Type::Unknown, _) | (_, Type::Unknown) => true,
            (Type::Nil, Type::Pointer(_)) | (Type::Pointer(_), Type::Nil) => true,
            (Type::EmptySet, Type::Set(_)) | (Type::Set(_), Type::EmptySet) => true,
            (Type::Set(a), Type::Set(b)) => {
                self.host(a.base) == self.host(b.base)
                    && (a.packing == b.packing || [a.packing, b.packing].contains(&Packing::Either))
            }
            _ => self.string_length(a).is_some_and(|length| self.string_length(b) == Some(length)),
        }
    }
}

impl TypeId {
    #[inline]
    pub(in crate::check) fn is_known(self) -> bool {
        self != Self::UNKNOWN
    }

    /// Whether two types are the same, or one has a fault.
    #[inline]
    pub(in crate::check) fn is_same(self, other: Self) -> bool {
        self == other || !self.is_known() || !other.is_known()
    }
}
