//! The [code](super::Diagnostic::code) of every message of the framework.
//!
//! A front end declares its own in the same way, with [`codes!`](crate::codes!).

/// Declares the codes of a front end's messages: a constant for each, and `ALL`, which lists them.
/// A test can then hold the front end's manual to that list.
///
/// ```
/// mod codes {
///     ramure::codes! {
///         /// `break` stands outside any loop.
///         STRAY_BREAK = "stray-break";
///     }
/// }
///
/// assert_eq!(codes::ALL, [codes::STRAY_BREAK]);
/// ```
#[macro_export]
macro_rules! codes {
    ($($(#[$attribute:meta])* $name:ident = $code:literal;)*) => {
        $($(#[$attribute])* pub const $name: &str = $code;)*

        /// Every code of this module.
        pub const ALL: &[&str] = &[$($name),*];
    };
}

codes! {
    // In a grammar, whatever its notation.
    /// A grammar file is malformed.
    SYNTAX = "syntax";
    /// A regular expression is malformed.
    REGEX = "regex";
    /// A name of a grammar is unknown.
    UNDEFINED = "undefined";
    /// A symbol is of the wrong sort for its place.
    WRONG_SYMBOL = "wrong-symbol";
    /// A rule with parameters has the wrong number of arguments.
    ARGUMENTS = "arguments";
    /// A mark has no meaning.
    UNKNOWN_MARK = "unknown-mark";
    /// A name is declared twice.
    DUPLICATE_NAME = "duplicate-name";
    /// Two rules match the same symbols.
    DUPLICATE_RULE = "duplicate-rule";
    /// A label stands twice in a rule.
    DUPLICATE_LABEL = "duplicate-label";
    /// A token stands in two levels.
    DUPLICATE_PRIORITY = "duplicate-priority";
    /// A symbol or a file of a grammar has no use.
    UNUSED = "unused";
    /// A nonterminal matches no text.
    UNPRODUCTIVE = "unproductive";
    /// A nonterminal can stand for just itself.
    CYCLIC = "cyclic";
    /// A grammar has no rule.
    NO_RULES = "no-rules";
    /// A pattern matches the empty text, or nothing.
    EMPTY_TOKEN = "empty-token";
    /// Other patterns take all the matches of one.
    HIDDEN_TOKEN = "hidden-token";
    /// A comment or a token runs on over the opener of another.
    SWALLOWED = "swallowed";
    /// A token has no pattern, and no scanner gives it.
    UNSCANNED = "unscanned";
    /// A clause or a mark can't do what it seems to.
    INEFFECTIVE = "ineffective";
    /// A file of a grammar can't be read.
    IMPORT = "import";
    /// A grammar imports itself.
    IMPORT_CYCLE = "import-cycle";
    /// The arguments of a rule grow for ever.
    ENDLESS_PARAMETERS = "endless-parameters";
    /// A hint for repair is malformed.
    REPAIR_HINT = "repair-hint";
    /// A `wording` declaration is malformed.
    WORDING = "wording";
    /// A mark or a declaration of layout is malformed.
    LAYOUT = "layout";
    /// A mark or a declaration of names is malformed.
    BAD_NAMES = "bad-names";
    /// Nothing declares names of this kind.
    UNKNOWN_KIND = "unknown-kind";
    /// A conflict was settled by default.
    CONFLICT = "conflict";
    /// The number of conflicts is not the expected one.
    CONFLICT_COUNT = "conflict-count";
    /// Actions and predicates have no code.
    NO_CODE = "no-code";
    /// A limit of size is passed.
    TOO_LARGE = "too-large";

    // In SYNTAX's files.
    /// A clause does not belong where it stands.
    MISPLACED = "misplaced";
    /// Something is given twice.
    DUPLICATE = "duplicate";
    /// A SEMAT rule lacks the name of its node.
    UNNAMED_NODE = "unnamed-node";
    /// Nodes of one name differ in their number of children.
    NODE_ARITY = "node-arity";
    /// A rule of a SEMAT list has the wrong shape.
    LIST_RULE = "list-rule";
    /// A SEMC rule leaves an attribute with no value.
    UNDEFINED_ATTRIBUTE = "undefined-attribute";
    /// A LECL scanner chooses by default.
    LEXICAL_CONFLICT = "lexical-conflict";
    /// A LECL scanner both keeps and erases a character.
    ERASE_CLASH = "erase-clash";

    // In the methods and the workbench.
    /// A method does not take a grammar as it is.
    METHOD_CONFLICT = "method-conflict";
    /// A conversion can't carry something over.
    NOT_CONVERTED = "not-converted";
    /// A grammar has no sentence that can be written out.
    NO_SENTENCE = "no-sentence";

    // In a text.
    /// A token is lacking.
    MISSING_TOKEN = "missing-token";
    /// A token is one too many.
    UNEXPECTED_TOKEN = "unexpected-token";
    /// A token stands in the place of another.
    WRONG_TOKEN = "wrong-token";
    /// A name should be a keyword.
    MISSPELT_KEYWORD = "misspelt-keyword";
    /// A keyword should be a name.
    RESERVED_WORD = "reserved-word";
    /// A closer is lacking.
    UNCLOSED = "unclosed";
    /// A closer has no opener.
    UNOPENED = "unopened";
    /// The text stops in the middle.
    EARLY_END = "early-end";
    /// A character starts no token.
    STRAY_CHARACTER = "stray-character";
    /// A string or the like is left open.
    UNCLOSED_TOKEN = "unclosed-token";
    /// A comment is left open.
    UNCLOSED_COMMENT = "unclosed-comment";
    /// A name is not declared as what its place needs.
    WRONG_KIND = "wrong-kind";
    /// A line is indented wrongly.
    INDENTATION = "indentation";
    /// A line end or a space stands where none may.
    MISPLACED_SPACE = "misplaced-space";
    /// A slip that the grammar describes.
    KNOWN_SLIP = "known-slip";
    /// A file can't be included.
    INCLUDE = "include";
    /// A phrase has several readings.
    AMBIGUOUS = "ambiguous";
    /// A search for a parse gave up.
    TOO_MANY_STEPS = "too-many-steps";

    // In a text that SYNTAX's engines read.
    /// The scanner corrected a character.
    WRONG_CHARACTER = "wrong-character";
    /// The text ends inside a token.
    UNFINISHED_TOKEN = "unfinished-token";
    /// A word should be a keyword, and is none.
    UNKNOWN_KEYWORD = "unknown-keyword";
    /// The parser corrected some tokens.
    CORRECTED = "corrected";
    /// No correction fits, so the parser skips.
    GLOBAL_RECOVERY = "global-recovery";
    /// The parser goes on from here.
    PARSING_RESUMES = "parsing-resumes";
    /// The parser found no place to go on.
    PARSING_STOPS = "parsing-stops";
    /// `@Release` makes no progress.
    SCANNER_LOOP = "scanner-loop";

    // In passes and tools.
    /// A use finds no declaration.
    UNDEFINED_NAME = "undefined-name";
    /// A declared name has no use.
    UNUSED_NAME = "unused-name";
    /// A limit of depth is passed.
    TOO_DEEP = "too-deep";
    /// An attribute depends on itself.
    ATTRIBUTE_CYCLE = "attribute-cycle";
    /// Circular attributes never settle.
    NO_FIXED_POINT = "no-fixed-point";
    /// A text can't be laid out safely.
    NOT_FORMATTED = "not-formatted";
    /// A name would be a keyword in another spelling.
    RESPELL_KEYWORD = "respell-keyword";
    /// Something can't be written in another spelling.
    RESPELL = "respell";
}
