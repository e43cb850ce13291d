use ramure::Diagnostic;
use ramure::diagnostic::{Severity, codes};
use ramure::internal::schema::TerminalForm;
use ramure::schema::Symbol;

use crate::{Bnf, Language, error, sets, warning};

pub(super) fn check(language: &Language, bnf: &Bnf, found: &mut Vec<Diagnostic>) {
    let productive = sets::productive(&bnf.schema);
    let reached = sets::reachable(bnf, |_| true);
    for (id, nonterminal) in language.nonterminals.iter_enumerated() {
        let name = &nonterminal.name.text;
        let span = nonterminal.name.span;
        if !productive[id] {
            let is_start = language.starts.contains(&id);
            found.push(
                error(codes::UNPRODUCTIVE, span, format!("`{name}` can match no text"))
                    .with_severity(if is_start {
                        Severity::Error
                    } else {
                        language.settings.lints.unproductive
                    })
                    .with_caption(
                        "each alternative needs itself, or another symbol that matches nothing",
                    )
                    .with_note("add an alternative that ends the recursion"),
            );
        } else if reached[id].is_empty() {
            found.push(
                error(codes::UNUSED, span, format!("`{name}` is never used"))
                    .with_severity(language.settings.lints.unused)
                    .with_note("use it in a rule, make it a start symbol, or remove it"),
            );
        }
    }

    if !language.settings.lints.unused_tokens {
        return;
    }
    let mut used = vec![false; language.terminals.len()];
    for part in bnf.schema.productions.iter().flat_map(|production| &production.right) {
        if let Symbol::Terminal(terminal) = part.symbol {
            used[bnf.schema.unguarded(terminal).index()] = true;
        }
    }
    for (terminal, _) in language.terminals.iter().zip(used).filter(|(_, used)| !used) {
        // A literal may be declared only to reserve its word.
        if matches!(terminal.form, TerminalForm::Generic | TerminalForm::Layout) {
            let message = format!("the token `{}` is never used", terminal.name.text);
            found.push(
                warning(codes::UNUSED, terminal.name.span, message)
                    .with_note("use it in a rule, or declare it with `skip` or `comment`"),
            );
        }
    }
}
