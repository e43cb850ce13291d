//! Variable accesses (6.5), and reading and writing through them.

use ramure::Node;
use ramure::names::DeclarationId;
use ramure::pass::{Typed, descend};
use ramure_backend::ir::{Address, Binary, Cell, Operand, Primitive};

use super::storage::Location;
use super::variants::Part;
use super::{Lowerer, Present};
use crate::check::model::{Entity, FieldListId, Type, TypeId};
use crate::syntax::ast;

/// A variable, or a part of one, that has been found.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub ty: TypeId,
    pub location: Location,
    /// What names it in messages.
    pub node: Node<'t>,
    pub root: Root,
    /// The pointer to it, if it is a whole dynamic variable.
    pub pointer: Option<Operand>,
    /// The variant part that it is the tag of.
    pub selects: Option<Part<'t>>,
}

/// What may end a place while it is referenced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Root {
    Lasting,
    /// `dispose`, or a change of variant.
    Fleeting,
    /// An operation on the file at this address.
    Buffer(Address),
}

/// Writing to a field of a variant with no tag makes that variant active.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
}

impl<'t> Place<'t> {
    pub fn new(ty: TypeId, location: Location, node: Node<'t>) -> Self {
        Self { ty, location, node, root: Root::Lasting, pointer: None, selects: None }
    }

    pub fn address(&self) -> Address {
        self.location.address()
    }

    fn part(self, ty: TypeId, address: Address, node: Node<'t>) -> Self {
        Self { root: self.root, ..Self::new(ty, Location::Memory(address), node) }
    }
}

impl<'t> Lowerer<'t> {
    pub(super) fn place(&mut self, node: Node<'t>, access: Access) -> Place<'t> {
        descend(|| match ast::Variable::cast(node).present() {
            ast::Variable::Use(entire) => {
                let name = entire.name().present();
                match self.model.with_record(name) {
                    Some(record) => {
                        self.field(self.with_records[&record], self.declaration(name), node, access)
                    }
                    None => Place::new(
                        self.model.type_of(node),
                        self.home(self.declaration(name)),
                        node,
                    ),
                }
            }
            ast::Variable::Field(field) => {
                let record = self.place(field.record().present().into(), access);
                self.field(record, self.declaration(field.name().present()), node, access)
            }
            ast::Variable::Indexed(indexed) => {
                let array = self.place(indexed.array().present().into(), access);
                indexed
                    .indexes()
                    .fold(array, |array, index| self.component(array, index.into(), node))
            }
            ast::Variable::Dereference(access_through) => {
                let inner = access_through.pointer().present().into();
                if let Type::Pointer(domain) = self.model[self.model.type_of(inner)] {
                    return self.identified(inner, domain, node);
                }
                let file = self.place(inner, access);
                let address = self.code.address(file.address());
                self.at(node);
                self.library("fetch", &[address]);
                self.buffer(file, node)
            }
        })
    }

    /// A place that is used whole, which one made by the long form of `new` must not be (6.6.5.3).
    pub(super) fn whole_place(&mut self, node: Node<'t>, access: Access) -> Place<'t> {
        let place = self.place(node, access);
        if let (true, Some(pointer), Type::Record(record)) =
            (self.checks_all, place.pointer, &self.model[place.ty])
            && record.lists[FieldListId::OUTERMOST].variant_part.is_some()
        {
            let form = self.form_of(pointer);
            let message = format!(
                "{} was made for one variant only, and cannot be used whole",
                self.quote(node)
            );
            self.at(node).check(form, 0, 0, &message);
        }
        place
    }

    /// The same place, whatever is assigned from now on.
    pub(super) fn fixed(&mut self, mut place: Place<'t>) -> Place<'t> {
        let mut fix = |operand: &mut Operand| *operand = self.code.variable(*operand).into();
        if let Location::Memory(address) = &mut place.location {
            fix(&mut address.base);
        }
        if let Some(pointer) = &mut place.pointer {
            fix(pointer);
        }
        place
    }

    pub(super) fn buffer(&self, file: Place<'t>, node: Node<'t>) -> Place<'t> {
        let ty = self.model.file_component(file.ty).present();
        Place {
            root: Root::Buffer(file.address()),
            ..file.part(ty, file.address().plus(self.layouts.buffer), node)
        }
    }

    /// The variable that a pointer identifies.
    pub(super) fn identified(
        &mut self,
        pointer: Node<'t>,
        domain: TypeId,
        node: Node<'t>,
    ) -> Place<'t> {
        let value = self.word(pointer);
        let name = self.quote(pointer);
        let [good, bad] = [(); 2].map(|()| self.code.block());
        let copy = self.at(node).load(Cell::I64, value);
        let is_good = self.code.binary(Binary::Equal, copy, value);
        self.code.branch(is_good, good, bad);
        self.code.enter(bad);
        let is_nil = self.code.binary(Binary::Equal, value, 0);
        self.code.check(is_nil, 0, 0, &format!("the pointer {name} is nil"));
        self.code.fail(
            &format!("the pointer {name} leads to no variable: it was disposed of, or never set"),
            &[],
        );
        self.code.enter(good);
        let location = Location::Memory(Address::new(value, self.module.constant("HEADER")));
        Place { root: Root::Fleeting, pointer: Some(value), ..Place::new(domain, location, node) }
    }

    /// The component of an array at an index that is known to be right.
    pub(super) fn component_at(
        &mut self,
        array: Place<'t>,
        index: Operand,
        node: Node<'t>,
    ) -> Place<'t> {
        let component = self.model.array(array.ty).present().component;
        let Address { base, offset } = array.address();
        let (low, _) = self.bounds(array.ty);
        let size = self.size_of(component);
        let (index, offset) = match (low, size) {
            (Operand::Int(low), Operand::Int(size)) => {
                (index, offset.wrapping_sub(low.wrapping_mul(size)))
            }
            _ => (self.code.binary(Binary::Subtract, index, low), offset),
        };
        let distance = self.code.binary(Binary::Multiply, index, size);
        let address = match base {
            Operand::Int(base) => Address::new(distance, offset.wrapping_add(base)),
            _ => Address::new(self.code.binary(Binary::Add, base, distance), offset),
        };
        array.part(component, address, node)
    }

    pub(super) fn load(&mut self, place: Place<'t>) -> Operand {
        self.load_or(place, |this| this.no_value(place.node))
    }

    /// Reads a place of one cell, and fails with the message if it is undefined.
    pub(super) fn load_or(
        &mut self,
        place: Place<'t>,
        message: impl FnOnce(&Self) -> String,
    ) -> Operand {
        let cell = self.layouts[place.ty].cell.unwrap_or(Cell::I64);
        let message = if self.checks_all { Some(message(self)) } else { None };
        let code = self.at(place.node);
        match (place.location, message) {
            (Location::Register(register), message) => {
                if let Some((defined, message)) = register.defined.zip(message) {
                    code.check(defined, 1, 1, &message);
                }
                register.value.into()
            }
            (Location::Memory(address), Some(message)) => {
                code.load_defined(cell, address, &message)
            }
            (Location::Memory(address), None) => code.load(cell, address),
        }
    }

    /// Assigns a word, or for a larger type the value at an address.
    pub(super) fn store(&mut self, place: Place<'t>, value: Operand) {
        if let Some(part) = place.selects {
            self.before_tag_changes(part, place, value);
        }
        match (place.location, self.layouts[place.ty].cell) {
            (Location::Register(register), _) => {
                self.code.assign(register.value, value);
                if let Some(defined) = register.defined {
                    self.code.assign(defined, 1);
                }
            }
            (Location::Memory(address), Some(cell)) => self.code.store(cell, address, value),
            (Location::Memory(address), None) => {
                let size = self.size_of(place.ty);
                self.copy(address, value.into(), size);
            }
        }
    }

    /// Fails if more than so many of these bytes are undefined.
    pub(super) fn check_defined(
        &mut self,
        address: Operand,
        size: Operand,
        allowed: i64,
        message: &str,
    ) {
        if self.checks_all {
            let count = self.code.primitive(Primitive::CountUndefined, &[address, size]);
            self.code.check(count, 0, allowed, message);
        }
    }

    fn no_value(&self, node: Node<'t>) -> String {
        format!("{} is undefined", self.quote(node))
    }

    fn component(&mut self, array: Place<'t>, index: Node<'t>, node: Node<'t>) -> Place<'t> {
        let value = self.ordinal(index);
        let index_type = self.model.array(array.ty).present().index;
        self.at(index);
        let value = if let Type::Conformant(_) = self.model[array.ty] {
            let (low, high) = self.bounds(array.ty);
            self.code.check(value.operand, low, high, &self.outside("the index", index_type, None));
            value.operand
        } else {
            self.within(value, index_type, "the index").operand
        };
        self.component_at(array, value, node)
    }

    fn field(
        &mut self,
        record: Place<'t>,
        id: DeclarationId,
        node: Node<'t>,
        access: Access,
    ) -> Place<'t> {
        let Entity::Field(field) = self.model[id] else { unreachable!("a record has only fields") };
        let mut place = record.part(field.ty, record.address().plus(self.layouts.offset(id)), node);
        place.selects = if field.is_tag { Some(self.part_of(record, field.list)) } else { None };
        if field.list != FieldListId::OUTERMOST {
            self.enter_variant(record, field.list, node, access);
            place.root = if place.root == Root::Lasting { Root::Fleeting } else { place.root };
        }
        place
    }
}
