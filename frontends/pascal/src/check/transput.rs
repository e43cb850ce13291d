//! Calls of the required procedures and functions on files (6.6.5.2, 6.6.6.5, 6.9).

use ramure::Node;
use ramure::names::Role;
use ramure::pass::Typed;

use super::blocks::StandardFile;
use super::calls::Arguments;
use super::checker::Checker;
use super::faults::error;
use super::model::TypeId;
use crate::codes;
use crate::syntax::ast::{self, Visitor};

impl<'t> Checker<'t> {
    /// `rewrite`, `put`, `reset` and `get`.
    pub(super) fn file_operation(&mut self, arguments: &Arguments<'t>) {
        if self.has_count(arguments, 1..=1, None) {
            self.file_argument(arguments, false, Role::Written);
        }
    }

    pub(super) fn page(&mut self, arguments: &Arguments<'t>) {
        self.optional_file(arguments, StandardFile::Output, true, Role::Written);
    }

    /// `eof` and `eoln`.
    pub(super) fn file_test(&mut self, arguments: &Arguments<'t>, needs_text: bool) {
        self.optional_file(arguments, StandardFile::Input, needs_text, Role::Read);
    }

    pub(super) fn read(&mut self, arguments: &Arguments<'t>, by_line: bool) {
        let first = arguments.nodes.first().map(|&node| self.changed_variable(node).ty);
        let (file, skipped) = self.file_of(arguments, first, StandardFile::Input, by_line);
        for (index, &node) in arguments.nodes.iter().enumerate().skip(skipped) {
            let ty = match first {
                Some(ty) if index == 0 => ty,
                _ => self.changed_variable(node).ty,
            };
            if file == TypeId::TEXT {
                if !self.model.is_number(ty) && self.model.host(ty) != TypeId::CHAR {
                    self.refuse_argument(
                        arguments,
                        node,
                        "a character or a number from a text file",
                        ty,
                    );
                }
            } else if let Some(component) = self.model.file_component(file)
                && !self.model.is_assignable(ty, component)
            {
                let message = format!(
                    "the file holds {}, which cannot be read into {}",
                    self.show(component),
                    self.show(ty)
                );
                self.report(error(codes::TYPE_MISMATCH, node, message));
            }
        }
    }

    pub(super) fn write(&mut self, arguments: &Arguments<'t>, by_line: bool) {
        let first = arguments.nodes.first().map(|&node| match ast::Formatted::cast(node) {
            Some(formatted) => self.formatted(arguments, formatted),
            None => self.visit(node, Role::Read).ty,
        });
        let (file, skipped) = self.file_of(arguments, first, StandardFile::Output, by_line);
        if skipped == 1 && ast::Variable::cast(arguments.nodes[0]).is_none() && file.is_known() {
            self.report(error(
                codes::NOT_A_VARIABLE,
                arguments.nodes[0],
                "expected a file variable, found a value",
            ));
        }
        for (index, &node) in arguments.nodes.iter().enumerate().skip(skipped) {
            match (ast::Formatted::cast(node), self.model.file_component(file)) {
                (_, None) => self.pass_over(&[node]),
                (_, Some(component)) if file != TypeId::TEXT => {
                    self.assigned(node, component, None)
                }
                (Some(_), _) if index == 0 => {}
                (Some(formatted), _) => {
                    self.formatted(arguments, formatted);
                }
                (None, _) => {
                    let ty = match first {
                        Some(ty) if index == 0 => ty,
                        _ => self.visit(node, Role::Read).ty,
                    };
                    self.writable(arguments, node, ty);
                }
            }
        }
    }

    /// The type of the file that a `read` or a `write` works on, and how many arguments name it.
    fn file_of(
        &mut self,
        arguments: &Arguments<'t>,
        first: Option<TypeId>,
        standard: StandardFile,
        by_line: bool,
    ) -> (TypeId, usize) {
        let name = arguments.name;
        let file = first.filter(|&ty| !ty.is_known() || self.model.file_component(ty).is_some());
        if !by_line
            && file != Some(TypeId::UNKNOWN)
            && arguments.nodes.len() == usize::from(file.is_some())
        {
            let what = if matches!(standard, StandardFile::Input) {
                "a variable to read into"
            } else {
                "a value to write"
            };
            self.report(error(
                codes::ARGUMENT_COUNT,
                name,
                format!("`{}` needs {what}", name.text()),
            ));
            return (TypeId::UNKNOWN, arguments.nodes.len());
        }
        match file {
            Some(file) if by_line && file != TypeId::TEXT => {
                self.refuse_argument(arguments, arguments.nodes[0], "a file of type `text`", file);
                (TypeId::UNKNOWN, 1)
            }
            Some(file) => (file, 1),
            None => {
                self.require_file(standard, *name);
                (TypeId::TEXT, 0)
            }
        }
    }

    /// Checks a value with its widths (6.9.3.1), and gives its type unless it has a fault.
    fn formatted(&mut self, arguments: &Arguments<'t>, node: ast::Formatted<'t>) -> TypeId {
        let ty = self.visit(node.value(), Role::Read).ty;
        let is_writable = node.value().is_some_and(|value| self.writable(arguments, *value, ty));
        for width in [node.width(), node.digits()].into_iter().flatten() {
            self.assigned(*width, TypeId::INTEGER, None);
        }
        if let Some(digits) = node.digits()
            && is_writable
            && ty != TypeId::REAL
        {
            self.wrong_type(
                codes::BAD_ARGUMENT,
                *digits,
                "a number of decimals goes with a `real`",
                ty,
            );
        }
        if is_writable { ty } else { TypeId::UNKNOWN }
    }

    fn writable(&mut self, arguments: &Arguments<'t>, node: Node<'t>, ty: TypeId) -> bool {
        let is_simple = matches!(
            self.model.host(ty),
            TypeId::INTEGER | TypeId::REAL | TypeId::CHAR | TypeId::BOOLEAN
        );
        let is_writable = is_simple || self.model.string_length(ty).is_some();
        if !is_writable {
            self.refuse_argument(
                arguments,
                node,
                "numbers, characters, Booleans and strings for a text file",
                ty,
            );
        }
        is_writable
    }

    fn optional_file(
        &mut self,
        arguments: &Arguments<'t>,
        standard: StandardFile,
        needs_text: bool,
        role: Role,
    ) {
        if arguments.nodes.is_empty() {
            self.require_file(standard, *arguments.name);
        } else if self.has_count(arguments, 0..=1, None) {
            self.file_argument(arguments, needs_text, role);
        }
    }

    fn file_argument(&mut self, arguments: &Arguments<'t>, needs_text: bool, role: Role) {
        let node = arguments.nodes[0];
        let ty = self.variable_access(node, role).ty;
        if needs_text && ty != TypeId::TEXT {
            self.refuse_argument(arguments, node, "a file of type `text`", ty);
        } else if self.model.file_component(ty).is_none() {
            self.refuse_argument(arguments, node, "a file", ty);
        }
    }
}
