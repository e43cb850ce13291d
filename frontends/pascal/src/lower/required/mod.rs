//! The procedures and functions that the standard defines (6.6.5, 6.6.6, 6.9).

mod functions;
mod transput;

use ramure::Node;
use ramure_backend::ir::{Address, Binary, Operand};

use super::places::Access;
use super::{Lowerer, Present};
use crate::check::model::{RequiredProcedure, Type, TypeId};

impl<'t> Lowerer<'t> {
    pub(super) fn required_procedure(
        &mut self,
        procedure: RequiredProcedure,
        node: Node<'t>,
        arguments: &[Node<'t>],
    ) {
        match procedure {
            RequiredProcedure::Rewrite => self.open("rewrite", node, arguments[0]),
            RequiredProcedure::Reset => self.open("reset", node, arguments[0]),
            RequiredProcedure::Get => {
                _ = self.on_file("get", node, arguments.first().copied(), None)
            }
            RequiredProcedure::Page => {
                _ = self.on_file("page", node, arguments.first().copied(), self.model.output)
            }
            RequiredProcedure::Put => self.put(node, arguments[0]),
            RequiredProcedure::Read => self.read(node, arguments, false),
            RequiredProcedure::Readln => self.read(node, arguments, true),
            RequiredProcedure::Write => self.write(node, arguments, false),
            RequiredProcedure::Writeln => self.write(node, arguments, true),
            RequiredProcedure::New => self.create(node, arguments[0], &arguments[1..]),
            RequiredProcedure::Dispose => self.dispose(node, arguments[0], &arguments[1..]),
            RequiredProcedure::Pack => {
                self.transfer(node, [arguments[0], arguments[1], arguments[2]], Access::Read)
            }
            RequiredProcedure::Unpack => {
                self.transfer(node, [arguments[1], arguments[2], arguments[0]], Access::Write)
            }
        }
    }

    /// The type that a pointer leads to. `nil` has none.
    fn domain(&self, pointer: Node<'t>) -> TypeId {
        if let Type::Pointer(domain) = self.model[self.model.type_of(pointer)] {
            domain
        } else {
            TypeId::INTEGER
        }
    }

    fn create(&mut self, node: Node<'t>, pointer: Node<'t>, constants: &[Node<'t>]) {
        let place = self.place(pointer, Access::Write);
        let domain = self.domain(pointer);
        self.at(node);
        let value = self.library(
            "new",
            &[self.layouts[domain].size.into(), self.form(domain, constants).into()],
        );
        self.initialize(Address::new(value, self.module.constant("HEADER")), domain);
        self.store(place, value);
    }

    fn dispose(&mut self, node: Node<'t>, pointer: Node<'t>, constants: &[Node<'t>]) {
        let domain = self.domain(pointer);
        let variable = self.identified(pointer, domain, node);
        let value = variable.pointer.present();
        let size = self.layouts[domain].size.into();
        if self.checks_all {
            self.library("check_disposal", &[value, size, self.form(domain, constants).into()]);
        }
        self.discard_files(variable.address(), domain);
        self.library("dispose", &[value, size]);
    }

    /// `pack` reads the unpacked array, and `unpack` writes it.
    fn transfer(
        &mut self,
        node: Node<'t>,
        [unpacked, start, packed]: [Node<'t>; 3],
        access: Access,
    ) {
        let unpacked = self.place(unpacked, access);
        let first = self.word(start);
        let packed =
            self.place(packed, if access == Access::Read { Access::Write } else { Access::Read });
        let (low, high) = self.bounds(unpacked.ty);
        let (packed_low, packed_high) = self.bounds(packed.ty);
        let array = self.model.array(unpacked.ty).present();
        let more = self.code.binary(Binary::Subtract, packed_high, packed_low);
        let last = self.code.binary(Binary::Add, first, more);
        for (index, what) in [(first, "the index"), (last, "the last index")] {
            let message = self.outside(what, array.index, None);
            self.at(start).check(index, low, high, &message);
        }
        let part = self.component_at(unpacked, first, node).address();
        let size = self.size_of(packed.ty);
        let (to, from) = if access == Access::Read {
            (packed.address(), part)
        } else {
            (part, packed.address())
        };
        let source = self.at(node).address(from);
        let message = "a component to be moved is undefined";
        match (self.layouts[array.component], size) {
            (component, _) if component.cell.is_some() => {
                self.check_defined(source, size, 0, message)
            }
            // A record may have gaps and variants, so it only must not be wholly undefined.
            (component, Operand::Int(all)) if !component.is_empty => {
                self.check_defined(source, size, all - 1, message)
            }
            _ => {}
        }
        self.copy(to, from, size);
    }
}
