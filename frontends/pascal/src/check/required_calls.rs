//! Calls of the required procedures and functions (6.6.5, 6.6.6), but for those on files.

use ramure::Node;
use ramure::names::Role;

use super::calls::Arguments;
use super::checker::Checker;
use super::expressions::Class;
use super::faults::error;
use super::model::{
    Array, FieldListId, RequiredFunction as Function, RequiredProcedure as Procedure, Type, TypeId,
};
use crate::codes;
use crate::syntax::ast::Visitor;

impl<'t> Checker<'t> {
    pub(super) fn required_procedure(&mut self, procedure: Procedure, arguments: &Arguments<'t>) {
        match procedure {
            Procedure::Rewrite | Procedure::Put | Procedure::Reset | Procedure::Get => {
                self.file_operation(arguments)
            }
            Procedure::Read | Procedure::Readln => {
                self.read(arguments, procedure == Procedure::Readln)
            }
            Procedure::Write | Procedure::Writeln => {
                self.write(arguments, procedure == Procedure::Writeln)
            }
            Procedure::Page => self.page(arguments),
            Procedure::New | Procedure::Dispose => self.allocation(procedure, arguments),
            Procedure::Pack | Procedure::Unpack => self.transfer(procedure, arguments),
        }
    }

    pub(super) fn required_function(
        &mut self,
        function: Function,
        arguments: &Arguments<'t>,
    ) -> Option<TypeId> {
        if matches!(function, Function::Eof | Function::Eoln) {
            self.file_test(arguments, function == Function::Eoln);
            return Some(TypeId::BOOLEAN);
        }
        if !self.has_count(arguments, 1..=1, None) {
            return None;
        }
        let node = arguments.nodes[0];
        let ty = self.visit(node, Role::Read).ty;
        let host = self.model.host(ty);
        let number = (self.model.is_number(host), "a number");
        let ordinal = (self.model.is_ordinal(host), "an ordinal value");
        let integer = (host == TypeId::INTEGER, "an integer");
        let ((fits, wanted), result) = match function {
            Function::Abs | Function::Sqr => (number, host),
            Function::Sin
            | Function::Cos
            | Function::Exp
            | Function::Ln
            | Function::Sqrt
            | Function::Arctan => (number, TypeId::REAL),
            Function::Trunc | Function::Round => {
                ((host == TypeId::REAL, "a real"), TypeId::INTEGER)
            }
            Function::Ord => (ordinal, TypeId::INTEGER),
            Function::Succ | Function::Pred => (ordinal, host),
            Function::Chr => (integer, TypeId::CHAR),
            Function::Odd | Function::Eof | Function::Eoln => (integer, TypeId::BOOLEAN),
        };
        if !fits {
            self.refuse_argument(arguments, node, wanted, ty);
        }
        if fits { Some(result) } else { None }
    }

    #[cold]
    pub(super) fn refuse_argument(
        &mut self,
        arguments: &Arguments<'t>,
        node: Node<'t>,
        wanted: &str,
        found: TypeId,
    ) {
        self.wrong_type(
            codes::BAD_ARGUMENT,
            node,
            &format!("`{}` takes {wanted}", arguments.name.text()),
            found,
        );
    }

    /// 6.6.5.3
    fn allocation(&mut self, procedure: Procedure, arguments: &Arguments<'t>) {
        if !self.has_count(arguments, 1..=usize::MAX, None) {
            return;
        }
        let pointer = arguments.nodes[0];
        let tags = &arguments.nodes[1..];
        let ty = match procedure {
            Procedure::New => self.variable_access(pointer, Role::Written).ty,
            _ => self.visit(pointer, Role::Read).ty,
        };
        let domain = match self.model[ty] {
            Type::Pointer(domain) => domain,
            Type::Nil => ty,
            _ => {
                self.refuse_argument(arguments, pointer, "a pointer", ty);
                TypeId::UNKNOWN
            }
        };
        let mut list = if domain.is_known() { Some(FieldListId::OUTERMOST) } else { None };
        for &tag in tags {
            match list {
                Some(outer) => list = self.selected_variant(domain, outer, tag),
                None => self.pass_over(&[tag]),
            }
        }
    }

    /// The fields that a constant of `new` or `dispose` selects.
    fn selected_variant(
        &mut self,
        domain: TypeId,
        list: FieldListId,
        node: Node<'t>,
    ) -> Option<FieldListId> {
        let operand = Some(self.visit(node, Role::Read)).filter(|operand| operand.ty.is_known())?;
        let part = match &self.model[domain] {
            Type::Record(record) => record.lists[list].variant_part.as_ref(),
            _ => None,
        };
        let fault = match (part, operand.class) {
            (None, _) => error(
                codes::BAD_VARIANT,
                node,
                format!("{} has no variant part for this to select from", self.show(domain)),
            ),
            (Some(part), _) if !self.model.are_compatible(part.tag_type, operand.ty) => {
                self.mismatch(node, part.tag_type, operand.ty)
            }
            (Some(part), Class::Constant(number)) => {
                let variant =
                    part.variants.iter().find(|variant| variant.constants.contains(&number.into()));
                if variant.is_some() || !part.tag_type.is_known() {
                    return variant.map(|variant| variant.fields);
                }
                error(
                    codes::BAD_VARIANT,
                    node,
                    format!(
                        "there is no variant for {}",
                        self.show_ordinal(operand.ty, number.into())
                    ),
                )
            }
            _ => error(codes::BAD_ARGUMENT, node, "a variant is selected by a constant"),
        };
        self.report(fault);
        None
    }

    /// 6.6.5.4
    fn transfer(&mut self, procedure: Procedure, arguments: &Arguments<'t>) {
        if !self.has_count(arguments, 3..=3, None) {
            return;
        }
        let nodes = &arguments.nodes;
        let packs = procedure == Procedure::Pack;
        let (target, index) = if packs { (nodes[2], nodes[1]) } else { (nodes[1], nodes[2]) };
        let faults = self.diagnostics.len();
        let from = self.array_argument(arguments, nodes[0], !packs, Role::Read);
        if self.diagnostics.len() > faults {
            return self.pass_over(&nodes[1..]);
        }
        let to = self.array_argument(arguments, target, packs, Role::Written);
        let unpacked = if packs { from } else { to };
        self.assigned(index, unpacked.map_or(TypeId::UNKNOWN, |array| array.index), None);
        let Some((from, to)) = from.zip(to).map(|(from, to)| (from.component, to.component)) else {
            return;
        };
        let message = if from != to {
            format!(
                "the arrays must have one type of component, not {} and {}",
                self.show(from),
                self.show(to)
            )
        } else if self.model.holds_file(from) {
            format!("the components cannot be copied: {} is or holds a file", self.show(from))
        } else {
            return;
        };
        self.report(
            error(codes::BAD_ARGUMENT, target, message)
                .with_label(nodes[0].span(), "copied from here"),
        );
    }

    fn array_argument(
        &mut self,
        arguments: &Arguments<'t>,
        node: Node<'t>,
        packed: bool,
        role: Role,
    ) -> Option<Array> {
        let ty = self.variable_access(node, role).ty;
        let array = self.model.array(ty).filter(|array| array.packed == packed);
        if array.is_none() {
            self.refuse_argument(
                arguments,
                node,
                if packed { "a packed array here" } else { "an unpacked array here" },
                ty,
            );
        }
        array
    }
}
