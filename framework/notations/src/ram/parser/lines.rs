//! The declarations of line ends and of modes.

use ramure::internal::lines::LineEnds;

use super::{Parsed, Parser};
use crate::ram::ast::{Declaration, ModeChange, Modes, Newline, Word};

/// The words that start a clause of `newline`, and so end a list in the clause before.
const CLAUSES: &[&str] = &["when", "after", "unless", "before", "ignored", "kept", "continued"];

impl Parser<'_> {
    pub(super) fn newline(&mut self) -> Parsed<Declaration> {
        let mut newline = Newline::new(self.word()?);
        while let Some(clause) = self.clause(CLAUSES) {
            match clause {
                "when" if self.eat("expected") => newline.when = LineEnds::WhenExpected,
                "when" if self.eat("needed") => newline.when = LineEnds::WhenNeeded,
                "when" => return Err(self.expected("`expected` or `needed`")),
                "after" => newline.after.extend(self.several(CLAUSES, Self::word)?),
                "before" => newline.also_before.extend(self.several(CLAUSES, Self::word)?),
                "unless" if self.eat("after") => {
                    newline.unless_after.extend(self.several(CLAUSES, Self::word)?)
                }
                "unless" if self.eat("before") => {
                    newline.unless_before.extend(self.several(CLAUSES, Self::word)?)
                }
                "unless" => return Err(self.expected("`after` or `before`")),
                "ignored" => newline.ignored_in.extend(self.brackets()?),
                "kept" => newline.kept_in.extend(self.brackets()?),
                _ => newline.continuation = Some(self.text()?),
            }
        }
        Ok(Declaration::Newline(Box::new(newline)))
    }

    pub(super) fn modes(&mut self) -> Parsed<Declaration> {
        let names = self.several(&["extends", "else"], Self::name)?;
        let bases =
            if self.eat("extends") { self.several(&["else"], Self::name)? } else { Vec::new() };
        let otherwise = if !self.eat("else") {
            None
        } else if self.eat("switch") {
            Some(ModeChange::Switch(self.name()?))
        } else if self.eat("pop") {
            Some(ModeChange::Pop)
        } else {
            return Err(self.expected("`pop` or `switch`"));
        };
        Ok(Declaration::Modes(Modes { names, bases, otherwise }))
    }

    fn brackets(&mut self) -> Parsed<Vec<[Word; 2]>> {
        self.require("in")?;
        self.several(CLAUSES, |parser| Ok([parser.word()?, parser.word()?]))
    }
}
