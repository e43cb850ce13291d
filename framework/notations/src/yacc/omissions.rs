//! What the reader passes over, which matters only to someone who leaves the file behind.

use indexmap::IndexSet;
use ramure::diagnostic::codes;
use ramure::{Diagnostic, Source, Span};
use ramure_grammar::warning;

use super::ast::Unused;
use super::parser;

/// A warning for each kind of thing that a sound Yacc file says and its language does not hold.
pub(crate) fn omissions(source: &Source) -> Vec<Diagnostic> {
    let Some(file) = parser::parse(source.text(), &mut Vec::new()) else { return Vec::new() };
    let of = |kind| file.unused.iter().filter(move |(one, _)| *one == kind).map(|&(_, span)| span);
    let mut warnings = Vec::new();
    if let Some(first) = of(Unused::Action).next() {
        let message = match of(Unused::Action).count() {
            1 => "the code of this action is left out".to_owned(),
            count => format!("the code of {count} actions is left out"),
        };
        warnings.push(warning(codes::NOT_CONVERTED, first, message).with_note(
            "a pass over the tree does that work; an action inside a rule stays, as a name",
        ));
    }
    if let Some(code) = of(Unused::Code).next() {
        let line = source.text()[code.range()].lines().next().unwrap_or_default();
        let span = Span::new(code.file(), code.start()..code.start() + line.len());
        warnings.push(warning(
            codes::NOT_CONVERTED,
            span,
            "the code before and after the rules is left out",
        ));
    }
    let mut directives = file.unused.iter().filter_map(|&(one, span)| match one {
        Unused::Directive(name) => Some((format!("`{name}`"), span)),
        _ => None,
    });
    if let Some((first, span)) = directives.next() {
        let names: IndexSet<_> =
            [first].into_iter().chain(directives.map(|(name, _)| name)).collect();
        let message = format!("these are left out: {}", Vec::from_iter(names).join(", "));
        warnings.push(
            warning(codes::NOT_CONVERTED, span, message)
                .with_note("they concern the parser that Bison writes, as do the symbols' types"),
        );
    }
    warnings
}
