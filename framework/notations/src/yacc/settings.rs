//! How Bison treats a grammar that says nothing else.

use ramure::diagnostic::Severity;
use ramure_grammar::model::{Advice, Counting, DefaultMethod, Lints, RivalReductions, Settings};

pub(super) const LALR: DefaultMethod = DefaultMethod::Lalr("it is what Yacc builds");
pub(super) const LR1: DefaultMethod = DefaultMethod::Lr1("the file asks for it");
pub(super) const GLR: DefaultMethod = DefaultMethod::Glr("the file asks for it");

pub(crate) const SETTINGS: Settings = Settings {
    method: LALR,
    rival_reductions: RivalReductions::NotCompared,
    counting: Counting::EachExtraReduction,
    expected: None,
    error_terminal: None,
    needs_last_line_end: true,
    lints: Lints {
        unused: Severity::Warning,
        unproductive: Severity::Warning,
        cyclic: Severity::Warning,
        duplicate: Severity::Warning,
        // A Yacc file declares tokens for its scanner's sake, and gives them no patterns.
        unused_tokens: false,
        hidden_tokens: false,
    },
    advice: &Advice {
        use_lr1: "write `%define lr.type ielr`, or use `--method lr1`",
        choose_a_rule: "let only one of these rules match this text, and tell the cases apart \
            in a pass",
        prefer_shift: "declare `%precedence SHORT`, then `%precedence {terminal}`,\nand write \
            `%prec SHORT` in the rule that may end; or count it in `%expect`",
        follow_all: "use `--method glr`",
        level_prefix: "%",
        levels_place: "",
        rule_priority: "`%prec`",
        quotes_characters: true,
    },
};
