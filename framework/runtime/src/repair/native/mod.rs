use std::ops::ControlFlow;

use super::Repairer;
use crate::diagnostic::{Diagnostic, Phase};
use crate::parse::lr::LrParser;
use crate::schema::{Schema, Symbol, TerminalId};

#[derive(Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct Hints {}

impl Hints {
    pub(super) fn start(&self) -> NativeRepairer {
        NativeRepairer
    }
}

/// Stops at the first error, and says what could have come there.
pub(super) struct NativeRepairer;

impl Repairer for NativeRepairer {
    fn repair(&mut self, parser: &mut LrParser<'_, '_>) -> ControlFlow<()> {
        parser.undo_reductions();
        let (schema, token) = (parser.session.schema, parser.peek(0));
        let expected: Vec<_> =
            parser.expected().into_iter().map(|id| describe(schema, id)).collect();
        let found = match token.terminal() {
            TerminalId::END => describe(schema, TerminalId::END),
            _ => format!("`{}`", parser.session.scanned.store.text(token).escape_debug()),
        };
        let span = parser.session.span(token);
        let error = Diagnostic::error(
            Phase::Syntax,
            "unexpected-token",
            span,
            format!("unexpected {found}"),
        );
        parser.session.report(error.with_note(format!("expected {}", expected.join(", "))));
        ControlFlow::Break(())
    }
}

fn describe(schema: &Schema, terminal: TerminalId) -> String {
    let name = schema.symbol_name(Symbol::Terminal(terminal));
    if schema.is_literal(terminal) { format!("`{name}`") } else { name.to_owned() }
}
