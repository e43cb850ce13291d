//! Files: opening, reading and writing (6.6.5.2, 6.9).

use ramure::Node;
use ramure::names::DeclarationId;
use ramure::pass::Typed;
use ramure_backend::ir::Operand;

use crate::check::model::{Type, TypeId};
use crate::lower::expressions::{INTEGERS, Ordinal};
use crate::lower::places::{Access, Place};
use crate::lower::{Lowerer, Present};
use crate::syntax::ast;

/// The default widths of `write`. Each holds the longest value of its type, with its sign.
const INTEGER_WIDTH: i64 = 11;
const REAL_WIDTH: i64 = 22;
const BOOLEAN_WIDTH: i64 = 5;

impl<'t> Lowerer<'t> {
    /// Calls a function of the library on the file that is named, or else on the usual one.
    pub(super) fn on_file(
        &mut self,
        function: &str,
        node: Node<'t>,
        named: Option<Node<'t>>,
        usual: Option<DeclarationId>,
    ) -> Operand {
        let file = self.file(node, named, usual);
        self.file_call(function, node, file, &[])
    }

    pub(super) fn open(&mut self, function: &str, node: Node<'t>, file: Node<'t>) {
        let file = self.file(node, Some(file), None);
        let size = match self.model[file.ty] {
            Type::File { component, .. } => self.layouts[component].size.max(1),
            _ => 0,
        };
        self.file_call(function, node, file, &[size.into()]);
    }

    pub(super) fn put(&mut self, node: Node<'t>, named: Node<'t>) {
        let file = self.file(node, Some(named), None);
        let buffer = self.buffer(file, node);
        let layout = self.layouts[buffer.ty];
        if self.checks_all && !layout.is_empty {
            self.file_call("check_mode", node, file, &[self.module.constant("WRITING").into()]);
            let message = format!("the buffer variable of {} is undefined", self.quote(named));
            let address = self.code.address(buffer.address());
            self.check_defined(address, layout.size.into(), layout.size - 1, &message);
        }
        self.file_call("put", node, file, &[]);
    }

    pub(super) fn read(&mut self, node: Node<'t>, arguments: &[Node<'t>], ends_line: bool) {
        let (file, targets) = self.leading_file(node, arguments, self.model.input);
        for &target in targets {
            if file.ty == TypeId::TEXT {
                self.read_text(file, target)
            } else {
                self.read_component(file, target)
            }
        }
        if ends_line {
            self.file_call("read_line_end", node, file, &[]);
        }
    }

    pub(super) fn write(&mut self, node: Node<'t>, arguments: &[Node<'t>], ends_line: bool) {
        let (file, values) = self.leading_file(node, arguments, self.model.output);
        for &value in values {
            if file.ty == TypeId::TEXT {
                self.write_text(file, value);
                continue;
            }
            let buffer = self.buffer(file, value);
            let component = self.value_for(buffer.ty, value);
            self.store(buffer, component);
            self.file_call("put", value, file, &[]);
        }
        if ends_line {
            self.file_call("write_line_end", node, file, &[]);
        }
    }

    fn file(
        &mut self,
        node: Node<'t>,
        named: Option<Node<'t>>,
        usual: Option<DeclarationId>,
    ) -> Place<'t> {
        match named {
            Some(named) => self.place(named, Access::Write),
            None => Place::new(TypeId::TEXT, self.home(usual.present()), node),
        }
    }

    /// The file of a `read` or a `write`, which is found once, and the other arguments.
    fn leading_file<'a>(
        &mut self,
        node: Node<'t>,
        arguments: &'a [Node<'t>],
        usual: Option<DeclarationId>,
    ) -> (Place<'t>, &'a [Node<'t>]) {
        let is_file =
            |&first: &Node<'t>| self.model.file_component(self.model.type_of(first)).is_some();
        let named = arguments.first().copied().filter(is_file);
        let file = self.file(node, named, usual);
        (self.fixed(file), &arguments[usize::from(named.is_some())..])
    }

    fn file_call(
        &mut self,
        function: &str,
        node: Node<'t>,
        file: Place<'t>,
        more: &[Operand],
    ) -> Operand {
        let address = self.at(node).address(file.address());
        self.library(function, &[&[address], more].concat())
    }

    fn read_text(&mut self, file: Place<'t>, target: Node<'t>) {
        let place = self.place(target, Access::Write);
        let (function, range) = match self.model.host(place.ty) {
            TypeId::CHAR => ("read_char", self.range_of(TypeId::CHAR)),
            TypeId::REAL => ("read_real", INTEGERS),
            _ => ("read_integer", INTEGERS),
        };
        let operand = self.file_call(function, target, file, &[]);
        let value = self.converted(Ordinal { operand, range }, place.ty);
        self.store(place, value);
    }

    fn read_component(&mut self, file: Place<'t>, target: Node<'t>) {
        let place = self.whole_place(target, Access::Write);
        let buffer = self.buffer(file, target);
        self.file_call("reading", target, file, &[]);
        let value = match self.model[place.ty] {
            Type::Set(_) => self.stored_set_for(place.ty, buffer),
            _ if self.layouts[place.ty].cell.is_none() => self.code.address(buffer.address()),
            // A file from outside may hold anything, so the range of its type is not trusted.
            _ => {
                let value = self.load(buffer);
                self.converted(value.into(), place.ty)
            }
        };
        self.store(place, value);
        self.file_call("get", target, file, &[]);
    }

    fn write_text(&mut self, file: Place<'t>, argument: Node<'t>) {
        let format = ast::Formatted::cast(argument);
        let node = match format {
            Some(format) => format.value().present().into(),
            None => argument,
        };
        let (mut function, mut words, usual_width) = match self.model.host(self.model.type_of(node))
        {
            TypeId::INTEGER => ("write_integer", vec![self.word(node)], INTEGER_WIDTH.into()),
            TypeId::REAL => ("write_real", vec![self.real(node)], REAL_WIDTH.into()),
            TypeId::BOOLEAN => ("write_boolean", vec![self.word(node)], BOOLEAN_WIDTH.into()),
            TypeId::CHAR => ("write_char", vec![self.word(node)], 1.into()),
            _ => {
                let (address, length) = self.string(node);
                ("write_string", vec![address, length], length)
            }
        };
        let width = format.and_then(ast::Formatted::width);
        words.push(
            width.map_or(usual_width, |width| self.positive(width.into(), "the field width")),
        );
        if let Some(digits) = format.and_then(ast::Formatted::digits) {
            words.push(self.positive(digits.into(), "the number of fraction digits"));
            function = "write_fixed";
        }
        self.file_call(function, argument, file, &words);
    }

    fn positive(&mut self, node: Node<'t>, what: &str) -> Operand {
        let value = self.ordinal(node);
        self.at(node);
        self.limited(value, (1, INTEGERS.1), |_| format!("{what} is {{0}}, and must be at least 1"))
            .operand
    }
}
