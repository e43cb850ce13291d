//! The codes of FACE's own messages.

pub(crate) use ramure::diagnostic::codes::{
    ARGUMENTS, METHOD_CONFLICT, NO_RULES, STRAY_CHARACTER, TOO_DEEP, TOO_LARGE, WRONG_KIND,
};

ramure::codes! {
    /// A procedure with no value is used as one.
    NO_VALUE = "no-value";
    /// A `return` does not fit its place.
    BAD_RETURN = "bad-return";
    /// A number is 0, too large, used twice, or that of no rule.
    RULE_NUMBER = "rule-number";
    /// A terminal can never be read.
    BAD_TERMINAL = "bad-terminal";
    /// A pattern is malformed.
    BAD_MORPHOLOGY = "bad-morphology";
    /// After some text, a word could go to two lexical procedures.
    LEXICAL_CLASH = "lexical-clash";
    /// A row does not match its grammar.
    ROW_MISMATCH = "row-mismatch";
    /// No method takes a grammar, or the one that was asked for does not.
    NO_METHOD = "no-method";
    /// The program called `error`.
    TEXT = "text";
    /// The program failed while it ran.
    RUN_TIME = "run-time";
}
