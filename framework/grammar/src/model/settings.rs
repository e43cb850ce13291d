//! Where notations differ in more than their look. Each reader fills these in, so that nothing
//! after it needs to know which notation a language was written in.

use ramure::Span;
use ramure::diagnostic::Severity;
use ramure::schema::TerminalId;

/// How a grammar is checked and made into a parser. The default is that of `.ram`.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// What `--method auto` builds.
    pub method: DefaultMethod,
    /// How priorities choose among several rules that may end at once.
    pub rival_reductions: RivalReductions,
    /// How the conflicts between reductions are counted.
    pub counting: Counting,
    /// The conflicts that the author accepts.
    pub expected: Option<ExpectedConflicts>,
    /// A terminal that rules may name, and that no text holds.
    pub error_terminal: Option<TerminalId>,
    /// Whether the last line must end with a line end, where the scanner reads those as tokens.
    pub needs_last_line_end: bool,
    /// How grave each fault of the grammar is.
    pub lints: Lints,
    /// The words with which a message says how to settle a conflict.
    pub advice: &'static Advice,
}

/// The method for a grammar whose user asks for none. A fixed one comes with the reason that
/// `ramure grammar` gives for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultMethod {
    /// LALR(1), unless it has conflicts and LR(1) has none.
    LalrOrLr1,
    /// LALR(1).
    Lalr(&'static str),
    /// LR(1).
    Lr1(&'static str),
    /// Generalized LR, or LALR(1) if the grammar has a cycle.
    Glr(&'static str),
}

/// What priorities do where several rules may end before one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RivalReductions {
    /// Nothing: they only compare each rule with the shift.
    NotCompared,
    /// If each rule has a priority, the highest win. A tie stays a conflict.
    HighestWin,
    /// If every action has a priority, the highest rule wins, and the earlier wins a tie. If one
    /// has none, priorities settle nothing at all there.
    HighestThenEarliest,
}

/// What a state adds to the number of reduce/reduce conflicts, on one terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Counting {
    /// One, unless a shift competes too: that is a shift/reduce conflict alone.
    OncePerTerminal,
    /// One for each reduction after the first.
    EachExtraReduction,
}

/// A declared number of conflicts. Either number makes the other 0 by default.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ExpectedConflicts {
    /// Those with a shift.
    pub shift_reduce: Option<usize>,
    /// Those between reductions.
    pub reduce_reduce: Option<usize>,
    /// Where the first of the two is declared.
    pub span: Span,
}

/// The checks of a grammar on which notations disagree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lints {
    /// A nonterminal that no start symbol leads to.
    pub unused: Severity,
    /// A nonterminal that matches no text.
    pub unproductive: Severity,
    /// A nonterminal that derives itself.
    pub cyclic: Severity,
    /// Two equal rules.
    pub duplicate: Severity,
    /// Whether to warn of a named token that no rule uses, or that no pattern gives.
    pub unused_tokens: bool,
    /// Whether to refuse a pattern whose matches all go to others.
    pub hidden_tokens: bool,
}

/// Advice on conflicts, in the terms of one notation.
#[derive(Debug)]
pub struct Advice {
    /// How to get an LR(1) parser.
    pub use_lr1: &'static str,
    /// What to do where several rules match one text.
    pub choose_a_rule: &'static str,
    /// How to say that the parser should go on. `{terminal}` stands for the next terminal.
    pub prefer_shift: &'static str,
    /// How to have the parser follow every reading.
    pub follow_all: &'static str,
    /// What stands before `left`, `right` and the like.
    pub level_prefix: &'static str,
    /// Where levels are declared, as the end of "give them priorities".
    pub levels_place: &'static str,
    /// What gives a rule a priority of its own.
    pub rule_priority: &'static str,
    /// Whether a literal of one character is written between single quotes.
    pub quotes_characters: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            method: DefaultMethod::LalrOrLr1,
            rival_reductions: RivalReductions::HighestWin,
            counting: Counting::OncePerTerminal,
            expected: None,
            error_terminal: None,
            needs_last_line_end: false,
            lints: Lints {
                unused: Severity::Warning,
                unproductive: Severity::Error,
                cyclic: Severity::Error,
                duplicate: Severity::Error,
                unused_tokens: true,
                hidden_tokens: true,
            },
            advice: &Advice {
                use_lr1: "use `--method lr1`",
                choose_a_rule: "let only one of these rules match this text, or give each a \
                    `@priority(…)`: the higher wins. If later tokens should decide, \
                                give each `@split`, and `@prefer` to the one that wins a tie",
                prefer_shift: "write `{terminal}@shift` where the rule goes on",
                follow_all: "write `@split` in each alternative that may end here",
                level_prefix: "",
                levels_place: "",
                rule_priority: "`@priority(…)`",
                quotes_characters: false,
            },
        }
    }
}
