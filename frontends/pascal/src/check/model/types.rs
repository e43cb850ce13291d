use ramure::names::{DeclarationId, ScopeId};
use typed_index_collections::TiVec;

ramure::ids! {
    /// A type. Two types are the same, in the standard's sense, when their ids are equal.
    pub struct TypeId;
    /// The fields of a record, or those of one of its variants.
    pub struct FieldListId;
}

impl TypeId {
    /// The type of whatever has a fault. It fits everywhere, so the fault is reported once.
    pub const UNKNOWN: Self = Self::new(0);
    /// `integer`.
    pub const INTEGER: Self = Self::new(1);
    /// `real`.
    pub const REAL: Self = Self::new(2);
    /// `Boolean`.
    pub const BOOLEAN: Self = Self::new(3);
    /// `char`.
    pub const CHAR: Self = Self::new(4);
    /// `text`.
    pub const TEXT: Self = Self::new(5);
    /// The type of `nil`.
    pub const NIL: Self = Self::new(6);
    /// The type of `[]`.
    pub const EMPTY_SET: Self = Self::new(7);
}

impl FieldListId {
    /// The list of the record itself.
    pub const OUTERMOST: Self = Self::new(0);
}

/// The form of a type (6.4).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Type {
    /// See [`TypeId::UNKNOWN`].
    Unknown,
    /// From `-maxint` to `maxint`.
    Integer,
    /// An IEEE double.
    Real,
    /// `false` is 0 and `true` is 1.
    Boolean,
    /// From 0 to 255.
    Char,
    /// A file of lines.
    Text,
    /// That of `nil`, which fits every pointer.
    Nil,
    /// That of `[]`, which fits every set.
    EmptySet,
    /// Its constants, whose values count from 0.
    Enumerated(Vec<DeclarationId>),
    /// A part of an ordinal type.
    Subrange {
        /// That type, which is no subrange.
        host: TypeId,
        /// The first value.
        low: i64,
        /// The last value.
        high: i64,
    },
    /// An array of one dimension. `array [a, b] of c` is an array of arrays, and a string is a
    /// packed array of `char`.
    Array(Array),
    /// One dimension of an array whose bounds come with the argument.
    Conformant(Conformant),
    /// A record.
    Record(Box<Record>),
    /// A set.
    Set(Set),
    /// A file other than `text`.
    File {
        /// What it is a sequence of.
        component: TypeId,
        /// Whether it is written `packed`.
        packed: bool,
    },
    /// A pointer to a variable of this type.
    Pointer(TypeId),
}

impl Type {
    /// In the order of the constants of [`TypeId`].
    pub(super) const BUILT_IN: [Self; 8] = [
        Self::Unknown,
        Self::Integer,
        Self::Real,
        Self::Boolean,
        Self::Char,
        Self::Text,
        Self::Nil,
        Self::EmptySet,
    ];
}

/// An array type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Array {
    /// An ordinal type.
    pub index: TypeId,
    /// What it holds.
    pub component: TypeId,
    /// Whether it is written `packed`.
    pub packed: bool,
}

/// The type that the parameters of one conformant-array section share (6.6.3.7).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Conformant {
    /// The type of the bounds.
    pub index: TypeId,
    /// The name of the lower bound.
    pub low: DeclarationId,
    /// The name of the upper bound.
    pub high: DeclarationId,
    /// What it holds, which may be conformant too.
    pub component: TypeId,
    /// Whether it is written `packed`.
    pub packed: bool,
}

/// A set type. That of a constructor or an operation has a host type as its base.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Set {
    /// An ordinal type.
    pub base: TypeId,
    /// Whether it is written `packed`.
    pub packing: Packing,
}

/// Packed and unpacked sets do not mix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Packing {
    /// It is written `packed`.
    Packed,
    /// It is not.
    Unpacked,
    /// It is made of constructors, which are whatever their context needs.
    Either,
}

/// A record type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// Its own list, then those of its variants. A list comes before those inside it.
    pub lists: TiVec<FieldListId, FieldList>,
    /// The scope of all its fields.
    pub scope: ScopeId,
    /// Whether it is written `packed`.
    pub packed: bool,
}

/// Fields that exist together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct FieldList {
    /// The fixed fields, in order, without the tag.
    pub fields: Vec<DeclarationId>,
    /// What follows them.
    pub variant_part: Option<VariantPart>,
    /// For the list of a variant, the list whose variant part it is in.
    pub parent: Option<FieldListId>,
}

/// The `case` of a record.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct VariantPart {
    /// The field that selects the variant, if it has a name.
    pub tag: Option<DeclarationId>,
    /// An ordinal type, each value of which selects one variant.
    pub tag_type: TypeId,
    /// The variants, in order.
    pub variants: Vec<Variant>,
}

/// One arm of a variant part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variant {
    /// The values of the tag that select it.
    pub constants: Vec<i64>,
    /// Its fields.
    pub fields: FieldListId,
}
