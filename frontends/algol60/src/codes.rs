//! The codes of Algol 60's own messages.

pub(crate) use ramure::diagnostic::codes::{TOO_LARGE, UNDEFINED_NAME};

ramure::codes! {
    /// An operand, a condition, a subscript, a bound or an assigned value has the wrong type.
    WRONG_TYPE = "wrong-type";
    /// The left parts of an assignment differ in type.
    MIXED_LEFT_PARTS = "mixed-left-parts";
    /// A label, a switch, a string, or a procedure outside its body, is given a value.
    NOT_A_VARIABLE = "not-a-variable";
    /// A `for` variable is not an integer or real variable.
    CONTROLLED_VARIABLE = "controlled-variable";
    /// Subscripts are missing, unwanted or miscounted, in a formal array too.
    SUBSCRIPTS = "subscripts";
    /// A procedure with no type, a switch or a string is used as a value, or called by value.
    NO_VALUE = "no-value";
    /// What is called is no procedure.
    NOT_A_PROCEDURE = "not-a-procedure";
    /// A call has too few or too many parameters.
    PARAMETER_COUNT = "parameter-count";
    /// An actual parameter does not suit its formal.
    WRONG_PARAMETER = "wrong-parameter";
    /// A value part or a specification names no formal parameter.
    NOT_A_FORMAL = "not-a-formal";
    /// A formal parameter is specified twice.
    REPEATED_SPECIFICATION = "repeated-specification";
    /// A parameter that is called by value has no specification.
    UNSPECIFIED_VALUE = "unspecified-value";
    /// A label is named from outside its block, procedure or `for` statement.
    JUMP_INSIDE = "jump-inside";
    /// A bound uses a name of the array's own block.
    LOCAL_BOUND = "local-bound";
    /// A file has two programs.
    SECOND_PROGRAM = "second-program";
    /// A file has no program to run.
    NO_PROGRAM = "no-program";
    /// What follows an `end` looks like a statement, and is a comment.
    END_COMMENT = "end-comment";
}
