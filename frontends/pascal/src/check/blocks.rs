//! Programs and blocks (6.2.1, 6.10).

use ramure::Node;
use ramure::names::{DeclarationId, Name, Role};
use ramure::pass::descend;
use smallvec::SmallVec;

use super::checker::Checker;
use super::faults::error;
use super::model::{Entity, Storage, TypeId, Variable};
use crate::codes;
use crate::syntax::ast;

/// The files that a program has by naming them in its heading.
#[derive(Clone, Copy)]
pub(super) enum StandardFile {
    Input,
    Output,
}

impl StandardFile {
    fn named(name: ast::Name<'_>) -> Option<Self> {
        [Self::Input, Self::Output]
            .into_iter()
            .find(|file| name.text().eq_ignore_ascii_case(file.name()))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Input => "input",
            Self::Output => "output",
        }
    }
}

impl<'t> Checker<'t> {
    pub(super) fn program(&mut self, program: ast::Program<'t>) {
        let owner = program.name().map(|name| {
            let space = self.resolver.add_space("program");
            self.resolver.declare(Name::new(*name, space), "program");
            self.add_entity(Entity::Program)
        });
        self.resolver.open(*program, owner);
        let parameters = self.program_parameters(program);
        if let Some(block) = program.block() {
            self.block(block);
        }
        for name in parameters {
            self.program_parameter(name);
        }
        self.resolver.close();
    }

    pub(super) fn block(&mut self, block: ast::Block<'t>) {
        self.in_region(*block, |this| {
            let labels = block.labels().map(|part| this.declare_labels(part)).unwrap_or_default();
            for definition in block.constants().into_iter().flat_map(|part| part.definitions()) {
                this.unless_spoiled(*definition, |this| this.constant_definition(definition));
            }
            for definition in block.types().into_iter().flat_map(|part| part.definitions()) {
                this.unless_spoiled(*definition, |this| this.type_definition(definition));
            }
            this.resolve_pointers();
            for declaration in block.variables().into_iter().flat_map(|part| part.declarations()) {
                this.unless_spoiled(*declaration, |this| this.variable_declaration(declaration));
            }
            this.resolve_pointers();
            descend(|| this.routines(block.routines()));
            if let Some(body) = block.body() {
                this.sequence(body.statements(), *block);
            }
            this.check_labels(&labels);
        });
    }

    pub(super) fn variable(&self, ty: TypeId, storage: Storage) -> Entity {
        Entity::Variable(Variable { ty, storage, owner: self.routine, is_used_from_inside: false })
    }

    /// Checks that the file which a call leaves out exists. Its lack is reported once.
    pub(super) fn require_file(&mut self, file: StandardFile, user: Node<'t>) {
        let declaration = match file {
            StandardFile::Input => self.model.input,
            StandardFile::Output => self.model.output,
        };
        if declaration.is_some() || std::mem::replace(&mut self.missed_files[file as usize], true) {
            return;
        }
        let file = file.name();
        let text = user.text();
        let message = if text.eq_ignore_ascii_case(file) {
            format!("`{text}` is not a parameter of the program")
        } else {
            format!("`{text}` uses `{file}`, which is not a parameter of the program")
        };
        let mut fault = error(codes::BAD_PROGRAM_PARAMETER, user, message);
        if let Some(heading) = self.tree.root().first_token() {
            let name = heading.next_token().unwrap_or(heading);
            fault = fault
                .with_label(name.span(), format!("write `{file}` in parentheses after this name"));
        }
        self.report(fault);
    }

    /// Whether an undefined name is `input` or `output`, which have their own message.
    pub(super) fn missing_file_by_name(&mut self, name: ast::Name<'t>) -> bool {
        StandardFile::named(name).map(|file| self.require_file(file, *name)).is_some()
    }

    /// Declares `input` and `output`, and gives each parameter once.
    fn program_parameters(&mut self, program: ast::Program<'t>) -> Vec<ast::Name<'t>> {
        let mut seen = indexmap::IndexMap::new();
        for name in program.parameters() {
            let first = *seen.entry(name.text().to_ascii_lowercase()).or_insert(name);
            if *first != *name {
                let message = format!("`{}` is a parameter of the program twice", name.text());
                self.report(
                    error(codes::BAD_PROGRAM_PARAMETER, name, message)
                        .with_label(first.span(), "first here"),
                );
            } else if let Some(file) = StandardFile::named(name) {
                let id = self.declare(name, "variable");
                self.define(id, self.variable(TypeId::TEXT, Storage::Local));
                match file {
                    StandardFile::Input => self.model.input = Some(id),
                    StandardFile::Output => self.model.output = Some(id),
                }
            }
        }
        if !program.parameters().is_complete()
            || program.parameters().any(|name| self.is_spoiled(*name))
        {
            self.missed_files = [true; 2];
        }
        seen.into_values().collect()
    }

    fn program_parameter(&mut self, name: ast::Name<'t>) {
        let Some(id) = self.resolver.find_local(*name) else {
            let message =
                format!("the program's parameter `{}` is not declared as a variable", name.text());
            return self.report_across(error(codes::BAD_PROGRAM_PARAMETER, name, message));
        };
        if StandardFile::named(name).is_none() {
            self.resolver.record(*name, id, Role::Read);
        }
        match self.model[id] {
            Entity::Variable(_) | Entity::Unknown => self.model.parameters.push(id),
            _ => self.wrong_kind(*name, id, "a variable"),
        }
    }

    fn variable_declaration(&mut self, declaration: ast::VariableDeclaration<'t>) {
        let ids: SmallVec<[DeclarationId; 8]> =
            declaration.names().map(|name| self.declare(name, "variable")).collect();
        let ty = self.declared_type(*declaration, declaration.type_(), None);
        for id in ids {
            let entity = if self.is_spoiled(*declaration) {
                Entity::Unknown
            } else {
                self.variable(ty, Storage::Local)
            };
            self.define(id, entity);
        }
    }
}
