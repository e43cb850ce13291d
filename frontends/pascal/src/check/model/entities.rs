use ramure::names::DeclarationId;
use ramure::tree::NodeId;

use super::{FieldListId, RequiredFunction, RequiredProcedure, TypeId, Value};

ramure::ids! {
    /// The parameters and the result of a procedure or a function.
    pub struct SignatureId;
}

/// What a declared name stands for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Entity {
    /// Its declaration has a fault.
    Unknown,
    /// The name of the program, which means nothing inside it.
    Program,
    /// A label.
    Label(Label),
    /// A constant, or a value of an enumerated type.
    Constant(Constant),
    /// A type.
    Type(TypeId),
    /// A variable, or a value or variable parameter.
    Variable(Variable),
    /// A field of a record.
    Field(Field),
    /// A bound of a conformant array, and its type.
    Bound(TypeId),
    /// A procedure or a function of the program, or a parameter that is one.
    Routine(Routine),
    /// A procedure that the standard defines.
    RequiredProcedure(RequiredProcedure),
    /// A function that the standard defines.
    RequiredFunction(RequiredFunction),
}

/// A label.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Label {
    /// The routine whose block declares it, or `None` for the program.
    pub owner: Option<DeclarationId>,
    /// Whether a `goto` leaves an inner routine to reach it.
    pub is_reached_from_inside: bool,
}

/// A value that is known before the program runs.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constant {
    /// Its type.
    pub ty: TypeId,
    /// The value.
    pub value: Value,
}

/// A variable, or a value or variable parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Variable {
    /// Its type.
    pub ty: TypeId,
    /// How it gets its place.
    pub storage: Storage,
    /// The routine that it belongs to, or `None` for the program.
    pub owner: Option<DeclarationId>,
    /// Whether a routine inside its owner names it.
    pub is_used_from_inside: bool,
}

/// How a variable gets its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// It is declared after `var` in a block, or it is `input` or `output`.
    Local,
    /// It is a copy of an argument.
    ValueParameter,
    /// It is an argument.
    VariableParameter,
}

/// A field of a record.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Field {
    /// Its type.
    pub ty: TypeId,
    /// The list of its record that it is in.
    pub list: FieldListId,
    /// Whether it selects the variant of that list.
    pub is_tag: bool,
    /// Whether its record is packed.
    pub is_packed: bool,
}

/// A procedure or a function.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Routine {
    /// Its parameters and its result.
    pub signature: SignatureId,
    /// Its `Block`, wherever `forward` puts it. A parameter has none.
    pub block: Option<NodeId>,
    /// The routine that declares it or has it as a parameter, or `None` for the program.
    pub owner: Option<DeclarationId>,
    /// Whether it is a parameter.
    pub is_parameter: bool,
}

/// The parameters and the result of a procedure or a function.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Signature {
    /// One for each argument, in order.
    pub parameters: Vec<Parameter>,
    /// The type of a function's result.
    pub result: Option<TypeId>,
}

/// A formal parameter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Parameter {
    /// An [`Entity::Variable`] or an [`Entity::Routine`].
    pub declaration: DeclarationId,
    /// Whether it is the first of its section, as `a` is in `a, b: integer`.
    pub starts_section: bool,
}
