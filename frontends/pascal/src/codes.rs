//! The codes of Pascal's own messages.

pub(crate) use ramure::diagnostic::codes::UNUSED_NAME;

ramure::codes! {
    /// A use of an outer name that a later declaration hides, or of a name in its own declaration.
    USED_BEFORE_DECLARATION = "used-before-declaration";
    /// A type where a value should be, a function called as a procedure, and the like.
    WRONG_KIND_OF_NAME = "wrong-kind-of-name";
    /// A field that the record lacks.
    NO_SUCH_FIELD = "no-such-field";
    /// A literal above `maxint` or the largest real.
    NUMBER_TOO_LARGE = "number-too-large";
    /// A faulty subrange, index, set, tag, file or value parameter.
    BAD_TYPE = "bad-type";
    /// Variants that do not match the values of the tag, or a constant of `new` or `dispose` that selects none.
    BAD_VARIANT = "bad-variant";
    /// A constant that is twice in one `case`.
    DUPLICATE_CASE = "duplicate-case";
    /// A value or a variable of the wrong type.
    TYPE_MISMATCH = "type-mismatch";
    /// Operands that an operator does not take.
    BAD_OPERAND = "bad-operand";
    /// A value where a variable is needed.
    NOT_A_VARIABLE = "not-a-variable";
    /// Too few or too many arguments.
    ARGUMENT_COUNT = "argument-count";
    /// Any other argument that a routine does not take.
    BAD_ARGUMENT = "bad-argument";
    /// A directive other than `forward`, a block that never comes, or a second heading that says too much.
    BAD_FORWARD = "bad-forward";
    /// A result that has no type or a structured one, is never set, or is set from outside.
    BAD_RESULT = "bad-result";
    /// A label above 9999, or that is not on exactly one statement of its block.
    BAD_LABEL = "bad-label";
    /// A jump into a statement.
    BAD_GOTO = "bad-goto";
    /// A variable that cannot control a `for`.
    BAD_CONTROL_VARIABLE = "bad-control-variable";
    /// A statement that may change a control variable.
    THREATENED_CONTROL_VARIABLE = "threatened-control-variable";
    /// A parameter of the program that is doubled, undeclared or lacking.
    BAD_PROGRAM_PARAMETER = "bad-program-parameter";
    /// A constant outside the subrange that it is assigned to or indexes.
    OUT_OF_RANGE = "out-of-range";
}
