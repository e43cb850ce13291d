//! Type definitions, and all types but records (6.4).

use ramure::Node;
use ramure::names::{DeclarationId, Role};
use ramure::pass::descend;

use super::checker::Checker;
use super::faults::error;
use super::model::{Array, Constant, Entity, Packing, Set, Type, TypeId, Value};
use crate::codes;
use crate::syntax::ast;

impl<'t> Checker<'t> {
    pub(super) fn type_definition(&mut self, definition: ast::TypeDefinition<'t>) {
        let id = definition.name().map(|name| self.declare(name, "type"));
        let first_new = self.model.types.next_key();
        let ty = self.declared_type(*definition, definition.type_(), id);
        if let Some(id) = id {
            if ty >= first_new {
                self.model.types[ty].name = Some(id);
            }
            self.define(id, if ty.is_known() { Entity::Type(ty) } else { Entity::Unknown });
        }
    }

    /// The type in a declaration. `owner` is the name that it defines, if it is that of a type.
    pub(super) fn declared_type(
        &mut self,
        declaration: Node<'t>,
        node: Option<ast::Type<'t>>,
        owner: Option<DeclarationId>,
    ) -> TypeId {
        let ty = self.type_denoter(node, owner);
        if self.is_spoiled(declaration) { TypeId::UNKNOWN } else { ty }
    }

    pub(super) fn type_denoter(
        &mut self,
        node: Option<ast::Type<'t>>,
        owner: Option<DeclarationId>,
    ) -> TypeId {
        let Some(node) = node else { return TypeId::UNKNOWN };
        let ty = descend(|| match node {
            ast::Type::NamedType(named) => self.named_type(Some(named)),
            ast::Type::EnumeratedType(enumerated) => self.enumerated_type(enumerated),
            ast::Type::SubrangeType(subrange) => {
                self.subrange_type(subrange).unwrap_or(TypeId::UNKNOWN)
            }
            ast::Type::ArrayType(array) => self.array_type(array),
            ast::Type::RecordType(record) => self.record_type(record, owner),
            ast::Type::SetType(set) => self.set_type(set),
            ast::Type::FileType(file) => self.file_type(file),
            ast::Type::PointerType(pointer) => self.pointer_type(pointer),
        });
        self.model.node_types.insert(node, ty);
        ty
    }

    pub(super) fn named_type(&mut self, node: Option<ast::NamedType<'t>>) -> TypeId {
        let Some((node, name)) = node.and_then(|node| Some((node, node.name()?))) else {
            return TypeId::UNKNOWN;
        };
        let ty = self.type_named(name);
        self.model.node_types.insert(node, ty);
        ty
    }

    /// A type that must be ordinal, since it is that of `what`.
    pub(super) fn ordinal_type(
        &mut self,
        node: Option<impl Into<ast::Type<'t>>>,
        what: &str,
    ) -> TypeId {
        let node = node.map(Into::into);
        let ty = self.type_denoter(node, None);
        match node {
            Some(node) if !self.model.is_ordinal(ty) => {
                self.wrong_type(
                    codes::BAD_TYPE,
                    *node,
                    &format!("{what} must be of an ordinal type"),
                    ty,
                );
                TypeId::UNKNOWN
            }
            _ => ty,
        }
    }

    /// Ends a part of a block, in which a domain may be declared after its pointer (6.2.2.9).
    pub(super) fn resolve_pointers(&mut self) {
        for (pointer, name) in std::mem::take(&mut self.pointers) {
            self.model.types[pointer].form = Type::Pointer(self.type_named(name));
        }
    }

    fn type_named(&mut self, name: ast::Name<'t>) -> TypeId {
        match self.look_up(name, |_| Role::Read) {
            Some((_, Entity::Type(ty))) => return ty,
            Some((found, _)) => self.wrong_kind(*name, found.declaration, "a type"),
            None => {}
        }
        TypeId::UNKNOWN
    }

    fn enumerated_type(&mut self, node: ast::EnumeratedType<'t>) -> TypeId {
        let constants: Vec<_> = self.outside_records(|this| {
            node.names().map(|name| this.declare(name, "enumerated value")).collect()
        });
        let is_sound = !constants.is_empty() && !self.is_spoiled(*node);
        let ty = if is_sound {
            self.model.add_type(Type::Enumerated(constants.clone()))
        } else {
            TypeId::UNKNOWN
        };
        for (id, number) in constants.into_iter().zip(0..) {
            let constant = Entity::Constant(Constant { ty, value: Value::Ordinal(number) });
            self.define(id, if is_sound { constant } else { Entity::Unknown });
        }
        ty
    }

    fn subrange_type(&mut self, node: ast::SubrangeType<'t>) -> Option<TypeId> {
        let low = self.constant(node.low());
        let high = self.constant(node.high());
        let (host, low) = self.bound(node.low()?, low?)?;
        let (other, high) = self.bound(node.high()?, high?)?;
        let message = if host != other {
            format!(
                "the bounds of a subrange must have one type, not {} and {}",
                self.show(host),
                self.show(other)
            )
        } else if low > high {
            format!(
                "this subrange is empty: {} comes after {}",
                self.show_ordinal(host, low),
                self.show_ordinal(host, high)
            )
        } else {
            return Some(self.model.add_type(Type::Subrange { host, low, high }));
        };
        self.report(error(codes::BAD_TYPE, node, message));
        None
    }

    fn bound(
        &mut self,
        node: ast::Constant<'t>,
        Constant { ty, value }: Constant,
    ) -> Option<(TypeId, i64)> {
        if value.ordinal().is_none() {
            self.wrong_type(codes::BAD_TYPE, *node, "a bound must be of an ordinal type", ty);
        }
        Some((ty, value.ordinal()?))
    }

    fn array_type(&mut self, node: ast::ArrayType<'t>) -> TypeId {
        let indexes: Vec<_> =
            node.indexes().with_gaps().map(|index| self.ordinal_type(index, "an index")).collect();
        let component = self.type_denoter(node.component(), None);
        let packed = node.packed().is_some();
        if !component.is_known() || indexes.contains(&TypeId::UNKNOWN) {
            return TypeId::UNKNOWN;
        }
        indexes.into_iter().rfold(component, |component, index| {
            self.model.add_type(Type::Array(Array { index, component, packed }))
        })
    }

    fn set_type(&mut self, node: ast::SetType<'t>) -> TypeId {
        let base = self.ordinal_type(node.base(), "the members of a set");
        let packing = if node.packed().is_some() { Packing::Packed } else { Packing::Unpacked };
        if base.is_known() { self.model.add_type(Type::Set(Set { base, packing })) } else { base }
    }

    fn file_type(&mut self, node: ast::FileType<'t>) -> TypeId {
        let component = self.type_denoter(node.component(), None);
        match node.component() {
            Some(written) if self.model.holds_file(component) => {
                let message = format!(
                    "a file cannot hold files, and {} is or holds one",
                    self.show(component)
                );
                self.report(error(codes::BAD_TYPE, written, message));
                TypeId::UNKNOWN
            }
            _ if !component.is_known() => component,
            _ => self.model.add_type(Type::File { component, packed: node.packed().is_some() }),
        }
    }

    fn pointer_type(&mut self, node: ast::PointerType<'t>) -> TypeId {
        let ty = self.model.add_type(Type::Pointer(TypeId::UNKNOWN));
        self.pointers.extend(node.domain().and_then(|domain| Some((ty, domain.name()?))));
        ty
    }
}
