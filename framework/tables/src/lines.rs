//! What the parser must know of line ends and indentation.

use ramure::Diagnostic;
use ramure::diagnostic::codes;
use ramure::internal::analyzer::ScannerTables;
use ramure::internal::lines::{Bracket, LineEnds, LineRole, LineRules};
use ramure::internal::scanner::{ModeId, Role};
use ramure::schema::{Schema, TerminalId};
use ramure_grammar::model::Newline;
use ramure_grammar::{Language, error};

use crate::Construction;

/// Nothing for a grammar that asks nothing about white space.
pub(crate) fn build(
    language: &Language,
    schema: &Schema,
    scanner: &ScannerTables,
) -> Option<LineRules> {
    if let Some(newline) = &language.newline {
        return Some(LineRules {
            line_ends: newline.when,
            newline: newline.terminal,
            blocks: newline.blocks,
            continuation: newline.continuation.clone(),
            roles: schema.terminals.keys().map(|id| role(schema, newline, id)).collect(),
        });
    }
    let (line_ends, newline) = match scanned_line_end(language, scanner) {
        Some(terminal) => (LineEnds::Scanned, terminal),
        None => language.first_bond().map(|_| (LineEnds::Blank, TerminalId::UNKNOWN))?,
    };
    let role = LineRole { ends_line: true, ..LineRole::default() };
    let roles = vec![role; schema.terminals.len()].into();
    Some(LineRules { line_ends, newline, blocks: None, continuation: None, roles })
}

/// An error if the grammar asks something of the parser that only those of the LR family can do.
pub(crate) fn check_method(language: &Language, parser: &Construction) -> Option<Diagnostic> {
    let cut = language.terminals.iter().find(|terminal| !terminal.pieces.is_empty());
    let needs = [
        (language.newline.as_ref().map(|newline| newline.span), "can't follow line ends"),
        (language.first_bond(), "can't ask what lies between two tokens"),
        (cut.map(|terminal| terminal.name.span), "can't cut a token into pieces"),
    ];
    let (span, lack) = needs.into_iter().find_map(|(span, lack)| Some((span?, lack)))?;
    if parser.automaton().is_some() {
        return None;
    }
    let message = format!("the method `{}` {lack}", parser.method());
    Some(
        error(codes::METHOD_CONFLICT, span, message)
            .with_note("this needs `slr`, `lalr`, `lr1` or `glr`"),
    )
}

fn role(schema: &Schema, newline: &Newline, id: TerminalId) -> LineRole {
    // A contextual keyword may be a name.
    let own = schema.unguarded(id);
    let names = [Some(own), schema.terminals[own].fallback];
    let may_be_among = |list: &[TerminalId]| names.iter().flatten().any(|name| list.contains(name));
    let opens = |pairs: &[[TerminalId; 2]]| pairs.iter().any(|pair| pair[0] == own);
    let bracket = if opens(&newline.ignored_in) {
        Some(Bracket::Ignoring)
    } else if opens(&newline.kept_in) {
        Some(Bracket::Keeping)
    } else if newline.ignored_in.iter().chain(&newline.kept_in).any(|pair| pair[1] == own) {
        Some(Bracket::Closing)
    } else {
        None
    };
    LineRole {
        ends_line: own != newline.terminal
            && (newline.after.is_empty() || may_be_among(&newline.after))
            && !newline.unless_after.contains(&own),
        continues_line: newline.unless_before.contains(&own),
        implies_newline: newline.also_before.contains(&own),
        bracket,
    }
}

/// The token that the scanner makes of a lone line end.
fn scanned_line_end(language: &Language, scanner: &ScannerTables) -> Option<TerminalId> {
    if language.settings.needs_last_line_end {
        return None;
    }
    let tables = scanner.as_native()?;
    let state = tables.automaton.step(tables.modes[ModeId::MAIN].start, b'\n');
    let lexeme = &tables.lexemes[tables.automaton.accepted(state)?];
    // A pattern such as `[^<]+` is text that may hold a line end, and does not stand for one.
    let is_text = (b'!'..=b'~')
        .any(|byte| tables.automaton.step(state, byte) == state && byte.is_ascii_alphanumeric());
    match lexeme.role {
        Role::Token(terminal) if lexeme.slip.is_none() && !is_text => Some(terminal),
        _ => None,
    }
}
