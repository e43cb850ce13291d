//! All that the formatter presumes of punctuation, where a grammar says nothing of its layout.
//! The manual's page on formatting has the same table.

use Habit::*;

/// What most languages do with a mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Habit {
    /// No space comes before it.
    TightBefore,
    /// No space comes after it.
    TightAfter,
    /// It touches the operand before it, as in `f(x)`, and the list after it stays on its line.
    OpensArguments,
    /// It stands between items, so it is never a prefix operator.
    Separates,
    /// A list that it separates, or whose items it ends, has one item on each line.
    PartsStatements,
    /// A rule that it ends is a statement or a declaration.
    EndsSentence,
    /// A block after it is not indented under what came before, as in `program p; …`.
    EndsHeading,
    /// It touches what comes before it, as in `name: value`, unless its rule also [`Asks`].
    EndsLabel,
    /// It starts the choice in `a ? b : c`.
    Asks,
    /// Before a lone operand, it touches that operand.
    Prefixes,
}

const HABITS: &[(&str, &[Habit])] = &[
    (",", &[TightBefore, Separates]),
    (";", &[TightBefore, Separates, PartsStatements, EndsSentence, EndsHeading]),
    (".", &[TightBefore, TightAfter, EndsSentence, EndsHeading]),
    (":", &[EndsLabel]),
    ("?", &[Asks]),
    ("(", &[TightAfter, OpensArguments]),
    ("[", &[TightAfter, OpensArguments]),
    (")", &[TightBefore]),
    ("]", &[TightBefore]),
    ("}", &[EndsSentence]),
    ("-", &[Prefixes]),
    ("+", &[Prefixes]),
    ("!", &[Prefixes]),
    ("~", &[Prefixes]),
    ("^", &[Prefixes]),
    ("'", &[Prefixes]),
];

impl Habit {
    /// Whether a mark has this habit.
    pub fn is_of(self, mark: &str) -> bool {
        HABITS.iter().any(|&(own, habits)| own == mark && habits.contains(&self))
    }
}
