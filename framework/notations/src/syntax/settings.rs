//! How SYNTAX treats a grammar.

use ramure::diagnostic::Severity;
use ramure_grammar::model::{Advice, Counting, DefaultMethod, Lints, RivalReductions, Settings};

pub(crate) const SETTINGS: Settings = Settings {
    method: DefaultMethod::Lalr("it is what SYNTAX builds"),
    rival_reductions: RivalReductions::HighestThenEarliest,
    counting: Counting::OncePerTerminal,
    expected: None,
    error_terminal: None,
    needs_last_line_end: true,
    lints: Lints {
        unused: Severity::Error,
        unproductive: Severity::Error,
        cyclic: Severity::Error,
        duplicate: Severity::Error,
        // Terminals are not declared: the rules name them, and LECL has its own checks.
        unused_tokens: false,
        hidden_tokens: false,
    },
    advice: &Advice {
        use_lr1: "use `--method lr1`",
        choose_a_rule: "let only one of these rules match this text, and tell the cases apart \
            in a pass",
        prefer_shift: "in the .prio file, give {terminal} a higher priority than the rule that \
            may end",
        follow_all: "use `--method glr`",
        level_prefix: "%",
        levels_place: " in the .prio file",
        rule_priority: "`%prec`",
        quotes_characters: false,
    },
};
