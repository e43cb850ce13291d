//! Calls of the program's routines, and their arguments (6.6.3, 6.7.3, 6.8.2.3).

use ramure::Node;
use ramure::names::DeclarationId;
use ramure::pass::Typed;
use ramure_backend::ir::{Address, Binary, Cell, Operand};

use super::places::{Access, Place, Root};
use super::storage::Home;
use super::{Lowerer, Present};
use crate::check::model::{Entity, Parameter, Routine, Storage};
use crate::syntax::ast;

/// The name and the arguments of a call.
pub(super) fn parts(node: Node<'_>) -> Option<(ast::Name<'_>, Vec<Node<'_>>)> {
    if let Some(call) = ast::ProcedureCall::cast(node) {
        return Some((call.name()?, call.arguments().map(Into::into).collect()));
    }
    let call = ast::FunctionCall::cast(node)?;
    Some((call.name()?, call.arguments().map(Into::into).collect()))
}

impl<'t> Lowerer<'t> {
    /// Calls a routine, and gives its result if it has one.
    pub(super) fn call(
        &mut self,
        node: Node<'t>,
        name: ast::Name<'t>,
        routine: Routine,
        arguments: &[Node<'t>],
    ) -> Operand {
        let id = self.declaration(name);
        let signature = &self.model[routine.signature];
        let (code, link) = self.closure(id);
        let mut words = vec![link];
        let mut held = 0;
        for (&parameter, &argument) in signature.parameters.iter().zip(arguments) {
            held += self.pass(parameter, argument, &mut words);
        }
        self.at(node);
        let result = match self.routines.get(&id) {
            Some(defined) => self.code.call(defined.function, &words),
            None => {
                self.code.call_value(code, &words, signature.result.map(|ty| self.word_type(ty)))
            }
        };
        self.release(held);
        result
    }

    /// Notes a reference to a place that could cease to exist, and gives how many it noted.
    pub(super) fn hold(&mut self, place: Place<'t>) -> i64 {
        if !self.checks_all || place.root == Root::Lasting {
            return 0;
        }
        if let Root::Buffer(file) = place.root {
            self.code.store(Cell::I64, file.plus(self.module.constant("WAS_HELD")), 1);
        }
        let address = self.code.address(place.address());
        self.library("hold", &[address]);
        1
    }

    /// Forgets the last references.
    pub(super) fn release(&mut self, count: i64) {
        if count > 0 {
            let held = self.code.load(Cell::I64, self.reference_count());
            self.set_reference_count(held, -count);
        }
    }

    pub(super) fn set_reference_count(&mut self, base: Operand, more: i64) {
        let count = self.code.binary(Binary::Add, base, more);
        self.code.store(Cell::I64, self.reference_count(), count);
    }

    pub(super) fn reference_count(&self) -> Address {
        Address::new(self.module.constant("reference_count"), 0)
    }

    /// The code and the link of a routine.
    fn closure(&mut self, id: DeclarationId) -> (Operand, Operand) {
        if let Some(&Home::Closure { code, link }) = self.homes.get(&id) {
            return (self.kept(code), self.kept(link));
        }
        let defined = self.routines[&id];
        let link =
            if defined.outer_level == 0 { 0.into() } else { self.frame_of(defined.outer_level) };
        (defined.function.into(), link)
    }

    /// Adds the words of an argument, and gives how many references it holds.
    fn pass(&mut self, parameter: Parameter, argument: Node<'t>, words: &mut Vec<Operand>) -> i64 {
        let Entity::Variable(formal) = self.model[parameter.declaration] else {
            let (code, link) =
                self.closure(self.declaration(ast::Use::cast(argument).present().name().present()));
            words.extend([code, link]);
            return 0;
        };
        let mut actual = self.model.type_of(argument);
        for dimension in self.passed_dimensions(parameter, formal.ty) {
            let (low, high) = self.bounds(actual);
            let (least, greatest) = self.range_of(dimension.index);
            for bound in [low, high] {
                self.at(argument).check(
                    bound,
                    least,
                    greatest,
                    "the array's bound {0} is outside {1}..{2}",
                );
            }
            words.extend([low, high]);
            actual = self.model.array(actual).present().component;
        }
        if formal.storage == Storage::ValueParameter {
            words.push(self.value_for(formal.ty, argument));
            return 0;
        }
        let place = self.whole_place(argument, Access::Write);
        words.push(self.code.address(place.address()));
        self.hold(place)
    }
}
