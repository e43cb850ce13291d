//! What a program means: its types, what each name stands for, and the type of each expression.
//!
//! The [`Names`] of the program lead from a name's token to its declaration, and the [`Model`] from
//! a declaration to its [`Entity`]. In a program with no error, nothing is `Unknown`.

mod entities;
mod relations;
mod types;
mod values;
mod wording;

use std::ops::Index;

use ramure::names::{DeclarationId, Names};
use ramure::pass::SideTable;
use ramure::tree::NodeId;
use ramure::{Node, Tree};
use rustc_hash::FxHashMap;
use typed_index_collections::TiVec;

pub use entities::{
    Constant, Entity, Field, Label, Parameter, Routine, Signature, SignatureId, Storage, Variable,
};
pub use types::{
    Array, Conformant, FieldList, FieldListId, Packing, Record, Set, Type, TypeId, Variant,
    VariantPart,
};
pub use values::{MAXINT, Value};

pub use super::required::{RequiredFunction, RequiredProcedure};

/// The meaning of one program. Index it by a [`TypeId`], a [`DeclarationId`] or a [`SignatureId`].
pub struct Model {
    /// The variable `input`, if the program's heading names it.
    pub input: Option<DeclarationId>,
    /// The variable `output`, if the program's heading names it.
    pub output: Option<DeclarationId>,
    /// The variables that the program's heading names, in order, with `input` and `output`.
    pub parameters: Vec<DeclarationId>,
    pub(super) types: TiVec<TypeId, TypeEntry>,
    pub(super) entities: TiVec<DeclarationId, Entity>,
    /// So that a type can be written out with the model alone.
    pub(super) name_tokens: TiVec<DeclarationId, Option<NodeId>>,
    pub(super) signatures: TiVec<SignatureId, Signature>,
    pub(super) node_types: SideTable<TypeId>,
    pub(super) with_records: FxHashMap<NodeId, NodeId>,
}

pub(super) struct TypeEntry {
    pub form: Type,
    /// The first name that it was given.
    pub name: Option<DeclarationId>,
    /// Itself, unless it is a subrange.
    pub host: TypeId,
    pub holds_file: bool,
}

impl Model {
    pub(super) fn new(tree: &Tree) -> Self {
        let mut model = Self {
            input: None,
            output: None,
            parameters: Vec::new(),
            types: TiVec::new(),
            entities: TiVec::new(),
            name_tokens: TiVec::new(),
            signatures: TiVec::new(),
            node_types: SideTable::new(tree),
            with_records: FxHashMap::default(),
        };
        for form in Type::BUILT_IN {
            model.add_type(form);
        }
        model
    }

    /// The type of an expression, a variable, a constant or a written type.
    ///
    /// A variable has the type that it was declared with, which may be a subrange, and an operator
    /// gives a host type. The name of a function on the left of `:=` has the type of its result.
    /// A procedure or a function that is passed as an argument has none, and gives `Unknown`.
    pub fn type_of<'t>(&self, node: impl Into<Node<'t>>) -> TypeId {
        self.node_types.get(node).copied().unwrap_or(TypeId::UNKNOWN)
    }

    /// What the token of a name or a label declares or refers to.
    pub fn entity_at<'t>(&self, names: &Names, token: impl Into<Node<'t>>) -> Entity {
        match names.declaration_at(token.into().id()) {
            Some(id) => self[id],
            None => Entity::Unknown,
        }
    }

    /// For the token of a field that stands alone, the variable of the `with` that it belongs to.
    pub fn with_record<'t>(&self, token: impl Into<Node<'t>>) -> Option<Node<'t>> {
        let token = token.into();
        self.with_records.get(&token.id()).map(|&record| token.tree().node(record))
    }

    /// Every type. The parts of a type come before it, but for the domain of a pointer.
    pub fn types(&self) -> impl Iterator<Item = TypeId> + use<> {
        (0..self.types.len()).map(TypeId::new)
    }

    pub(super) fn add_type(&mut self, form: Type) -> TypeId {
        let id = self.types.next_key();
        let host = if let Type::Subrange { host, .. } = form { host } else { id };
        let holds_file = match &form {
            Type::Text | Type::File { .. } => true,
            Type::Array(Array { component, .. })
            | Type::Conformant(Conformant { component, .. }) => self.holds_file(*component),
            Type::Record(record) => record.lists.iter().flat_map(|list| &list.fields).any(
                |&field| matches!(self[field], Entity::Field(field) if self.holds_file(field.ty)),
            ),
            _ => false,
        };
        self.types.push(TypeEntry { form, name: None, host, holds_file });
        id
    }
}

impl Index<TypeId> for Model {
    type Output = Type;

    #[inline]
    fn index(&self, id: TypeId) -> &Type {
        &self.types[id].form
    }
}

impl Index<DeclarationId> for Model {
    type Output = Entity;

    #[inline]
    fn index(&self, id: DeclarationId) -> &Entity {
        &self.entities[id]
    }
}

impl Index<SignatureId> for Model {
    type Output = Signature;

    #[inline]
    fn index(&self, id: SignatureId) -> &Signature {
        &self.signatures[id]
    }
}
