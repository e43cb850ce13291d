//! The program, its blocks and its routines (6.2, 6.6.1 to 6.6.3, 6.10).
//!
//! Every routine takes first its link: the frame of the routine that declares it, or 0 if the
//! program does, whose variables are static. A frame starts with a copy of the link.

use std::mem;

use ramure::names::DeclarationId;
use ramure::pass::descend;
use ramure_backend::ir::{self, Address, Cell, FunctionRef, Local, Operand, Primitive};

use super::expressions::Range;
use super::places::Place;
use super::statements::Target;
use super::storage::{Home, Location, Register, Slot};
use super::{Lowerer, Present};
use crate::check::model::{
    Conformant, Entity, Parameter, SignatureId, Storage, Type, TypeId, Variable,
};
use crate::syntax::ast;

/// What is known of the routine that is being lowered.
#[derive(Default)]
pub(super) struct Activation {
    /// How deep it is nested. The program is at 0.
    pub level: usize,
    /// How many references its open `with` statements hold.
    pub held: i64,
    /// How many references were held when it was called, if it has labels.
    pub held_before: Option<Operand>,
    /// The control variables of its open `for` statements, with a copy of each and its bounds.
    pub counters: Vec<(DeclarationId, Local, Range)>,
}

/// A routine of the program.
#[derive(Clone, Copy)]
pub(super) struct Defined {
    pub function: FunctionRef,
    /// That of the block which declares it.
    pub outer_level: usize,
}

impl<'t> Lowerer<'t> {
    pub(super) fn program(&mut self, program: ast::Program<'t>) {
        let model = self.model;
        let block = program.block().present();
        self.library("start_heap", &[]);
        let frame = self.code.frame();
        self.code.store(Cell::I64, Address::new(self.main_frame, 0), frame);
        self.declare_variables(block);
        for (stream, file) in [model.input, model.output].into_iter().enumerate() {
            let Some(file) = file else { continue };
            let slot = self.new_variable(file, TypeId::TEXT, true);
            self.homes.insert(file, Home::Direct(slot));
            let arguments = [self.whole_file(file), (stream as i64).into()];
            self.library("bind_standard", &arguments);
        }
        let is_bound = |&&id: &&DeclarationId| {
            ![model.input, model.output].contains(&Some(id))
                && matches!(model[id], Entity::Variable(file) if model.file_component(file.ty).is_some())
        };
        let files: Vec<_> = model.parameters.iter().filter(is_bound).collect();
        self.at(*program.name().present());
        self.library("check_arguments", &[(files.len() as i64).into()]);
        for (index, &&file) in (0..).zip(&files) {
            let arguments = [self.whole_file(file), Operand::Int(index)];
            self.library("bind_argument", &arguments);
        }
        self.block(block);
        for &file in files {
            let file = self.whole_file(file);
            self.library("end_writing", &[file]);
        }
    }

    /// The address of a file that the program's heading names.
    pub(super) fn whole_file(&mut self, file: DeclarationId) -> Operand {
        let address = self.home(file).address();
        self.code.address(address)
    }

    /// The frame of the routine around the current one that is nested `level` deep.
    pub(super) fn frame_of(&mut self, level: usize) -> Operand {
        if level == self.activation.level {
            return self.code.frame();
        } else if level == 0 {
            return self.code.load(Cell::I64, Address::new(self.main_frame, 0));
        }
        let link = self.code.parameter(0).into();
        (level + 1..self.activation.level)
            .fold(link, |frame: Operand, _| self.code.load(Cell::I64, frame))
    }

    /// The dimensions of a parameter's type whose bounds are passed with it. The parameters of one
    /// section share theirs.
    pub(super) fn passed_dimensions(
        &self,
        parameter: Parameter,
        mut ty: TypeId,
    ) -> Vec<Conformant> {
        let mut dimensions = Vec::new();
        while parameter.starts_section
            && let &Type::Conformant(array) = &self.model[ty]
        {
            dimensions.push(array);
            ty = array.component;
        }
        dimensions
    }

    /// The type of a parameter or a result that is passed in one word.
    pub(super) fn word_type(&self, ty: TypeId) -> ir::Type {
        self.layouts[ty].cell.map_or(ir::Type::Int, Cell::value_type)
    }

    fn declare_variables(&mut self, block: ast::Block<'t>) -> Vec<(Slot, TypeId)> {
        let declarations = block.variables().into_iter().flat_map(|part| part.declarations());
        let variables = declarations.flat_map(|declaration| declaration.names()).map(|name| {
            let id = self.declaration(name);
            let Entity::Variable(variable) = self.model[id] else {
                unreachable!("`var` declares variables")
            };
            let slot = self.new_variable(id, variable.ty, self.needs_address(id, variable));
            self.homes.insert(id, Home::Direct(slot));
            (slot, variable.ty)
        });
        variables.collect()
    }

    fn needs_address(&self, id: DeclarationId, variable: Variable) -> bool {
        variable.is_used_from_inside || self.is_passed_by_reference(id)
    }

    /// Lowers the routines and the statements of a block whose variables are declared.
    fn block(&mut self, block: ast::Block<'t>) {
        for token in block.labels().into_iter().flat_map(|part| part.labels()) {
            let id = self.declaration(token);
            let start = self.code.block();
            let from_inside =
                matches!(self.model[id], Entity::Label(label) if label.is_reached_from_inside);
            let landing = if from_inside { Some(self.code.landing(start)) } else { None };
            self.labels.insert(id, Target { start, landing, level: self.activation.level });
        }
        if self.checks_all && block.labels().is_some() {
            self.activation.held_before = Some(self.code.load(Cell::I64, self.reference_count()));
        }
        for routine in block.routines() {
            let name = match routine.heading().present() {
                ast::RoutineHeading::FunctionIdentification(heading) => heading.name(),
                ast::RoutineHeading::ProcedureHeading(heading) => heading.name(),
                ast::RoutineHeading::FunctionHeading(heading) => heading.name(),
            };
            let id = self.declaration(name.present());
            let Entity::Routine(entity) = self.model[id] else {
                unreachable!("a heading declares a routine")
            };
            if !self.routines.contains_key(&id) {
                self.declare_routine(id, entity.signature);
            }
            if let Some(block) = routine.block() {
                descend(|| self.define_routine(id, entity.signature, block));
            }
        }
        self.statement(*block.body().present());
    }

    fn declare_routine(&mut self, id: DeclarationId, signature: SignatureId) {
        let signature = &self.model[signature];
        let mut types = vec![ir::Type::Int];
        for &parameter in &signature.parameters {
            let Entity::Variable(variable) = self.model[parameter.declaration] else {
                types.extend([ir::Type::Int; 2]);
                continue;
            };
            types.extend(
                self.passed_dimensions(parameter, variable.ty)
                    .iter()
                    .flat_map(|_| [ir::Type::Int; 2]),
            );
            let by_value = variable.storage == Storage::ValueParameter;
            types.push(if by_value { self.word_type(variable.ty) } else { ir::Type::Int });
        }
        let result = signature.result.map(|ty| self.word_type(ty));
        let function = self.module.declare(self.names.name(self.tree, id), &types, result);
        self.routines.insert(id, Defined { function, outer_level: self.activation.level });
    }

    fn define_routine(&mut self, id: DeclarationId, signature: SignatureId, block: ast::Block<'t>) {
        let inner = Activation { level: self.activation.level + 1, ..Activation::default() };
        let outer_code =
            mem::replace(&mut self.code, self.module.builder(self.routines[&id].function));
        let outer = mem::replace(&mut self.activation, inner);

        let signature = &self.model[signature];
        let has_inner = block.routines().next().is_some();
        self.keep(self.code.parameter(0), has_inner && outer.level > 0);
        let mut position = 0;
        for &parameter in &signature.parameters {
            self.receive(parameter, &mut position, has_inner);
        }
        if let Some(ty) = signature.result {
            let slot = self.new_variable(id, ty, has_inner && self.is_assigned_inside(id, block));
            self.homes.insert(id, Home::Direct(slot));
        }
        let variables = self.declare_variables(block);
        self.block(block);

        let end = block.last_token().present();
        self.at(end);
        for (slot, ty) in variables {
            if self.model.holds_file(ty) {
                let address = self.slot_address(slot);
                self.discard_files(address, ty);
            }
        }
        let result = signature.result.map(|ty| {
            let place = Place::new(ty, self.home(id), end);
            let name = self.names.name(self.tree, id);
            self.load_or(place, |_| format!("the function `{name}` ends with no result"))
        });
        self.code.leave(result);
        self.activation = outer;
        self.module.define(mem::replace(&mut self.code, outer_code));
    }

    /// Whether a function is named within the routines of its block, which may assign its result.
    fn is_assigned_inside(&self, id: DeclarationId, block: ast::Block<'t>) -> bool {
        let body = *block.body().present();
        let mut uses = self.names.uses(id).iter().map(|occurrence| self.tree.node(occurrence.node));
        uses.any(|name| block.contains(name) && !body.contains(name))
    }

    /// Gives a home to a parameter, whose words follow `position`.
    fn receive(&mut self, parameter: Parameter, position: &mut usize, has_inner: bool) {
        let id = parameter.declaration;
        let mut next = |this: &Self| {
            *position += 1;
            this.code.parameter(*position)
        };
        let Entity::Variable(variable) = self.model[id] else {
            let [code, link] = [(); 2].map(|()| self.keep(next(self), has_inner));
            self.homes.insert(id, Home::Closure { code, link });
            return;
        };
        for bound in self
            .passed_dimensions(parameter, variable.ty)
            .iter()
            .flat_map(|array| [array.low, array.high])
        {
            let slot = self.keep(next(self), has_inner);
            self.homes.insert(bound, Home::Direct(slot));
        }
        let word = next(self);
        let layout = self.layouts[variable.ty];
        let home = if variable.storage == Storage::VariableParameter {
            Home::Indirect(self.keep(word, variable.is_used_from_inside))
        } else if let Type::Conformant(_) = self.model[variable.ty] {
            let size = self.size_of(variable.ty);
            let copy = self.code.primitive(Primitive::StackAllocate, &[size]);
            self.copy(copy.into(), Address::new(word, 0), size);
            self.code.assign(word, copy);
            Home::Indirect(self.keep(word, variable.is_used_from_inside))
        } else if layout.cell.is_some() && !self.needs_address(id, variable) {
            Home::Direct(Slot::Register(Register { value: word, defined: None }))
        } else {
            let slot = Slot::Frame {
                level: self.activation.level,
                offset: self.code.reserve(layout.size),
            };
            let address = self.slot_address(slot);
            match layout.cell {
                Some(cell) => self.code.store(cell, address, word),
                None => self.copy(address, Address::new(word, 0), layout.size),
            }
            Home::Direct(slot)
        };
        self.homes.insert(id, home);
    }

    /// Where a variable, or the result of a function, is.
    pub(super) fn home(&mut self, declaration: DeclarationId) -> Location {
        match self.homes[&declaration] {
            Home::Direct(slot) => self.locate(slot),
            Home::Indirect(slot) => Location::Memory(self.kept(slot).into()),
            Home::Closure { .. } => unreachable!("a routine is not a variable"),
        }
    }
}
