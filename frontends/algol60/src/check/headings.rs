//! Formal parameters, their value part and their specifications (5.4).

use indexmap::IndexMap;
use ramure::Diagnostic;
use ramure::diagnostic::closest;

use super::error;
use super::model::{Formal, Kind, Type};
use crate::codes;
use crate::syntax::ast::{Name, OtherSpecifierWord, Procedure, Specifier};

/// What a heading says of one of its parameters.
#[derive(Default)]
struct Mentions<'t> {
    value: Option<Name<'t>>,
    specification: Option<(Name<'t>, Kind)>,
}

/// The formal parameters of a procedure, in order.
pub(super) fn formals(procedure: Procedure<'_>, faults: &mut Vec<Diagnostic>) -> Vec<Formal> {
    let mut mentions: IndexMap<_, _> =
        procedure.formals().map(|name| (name.text(), Mentions::default())).collect();
    let values = procedure.values().map(|name| (name, None));
    let specified = procedure.specifications().flat_map(|specification| {
        let kind = specification.specifier().map_or(Kind::Unspecified, kind_of);
        specification.names().map(move |name| (name, Some(kind)))
    });
    for (name, kind) in values.chain(specified) {
        let text = name.text();
        let Some(known) = mentions.get_mut(text) else {
            let fault =
                error(codes::NOT_A_FORMAL, name, format!("`{text}` is not a formal parameter"));
            faults.push(match closest(text, mentions.keys().copied()) {
                Some(meant) => fault.with_caption(format!("did you mean `{meant}`?")),
                None => fault.with_note("a local variable is declared after the body's `begin`"),
            });
            continue;
        };
        let (first, what) = match kind {
            None => (known.value.replace(name), "is in the value part twice"),
            Some(kind) => {
                let first = known.specification.replace((name, kind));
                (first.map(|(first, _)| first), "is specified twice")
            }
        };
        if let Some(first) = first {
            faults.push(
                error(codes::REPEATED_SPECIFICATION, name, format!("`{text}` {what}"))
                    .with_label(first.span(), "this is the first time"),
            );
        }
    }
    faults.extend(mentions.values().filter_map(check_value));

    let formal = |name: Name<'_>| {
        let Mentions { value, specification } = &mentions[name.text()];
        let kind = specification.map_or(Kind::Unspecified, |(_, kind)| kind);
        // A function called by value is a number, or a truth value, from then on.
        let kind = match kind {
            Kind::Procedure(Some(of)) if value.is_some() => Kind::Simple(of),
            _ => kind,
        };
        Formal { kind, by_value: value.is_some(), node: Some(name.id()) }
    };
    procedure.formals().map(formal).collect()
}

fn check_value(mentions: &Mentions<'_>) -> Option<Diagnostic> {
    let name = mentions.value?;
    let text = name.text();
    match mentions.specification {
        None => Some(
            error(
                codes::UNSPECIFIED_VALUE,
                name,
                format!("`{text}` is called by value, so it needs a specification"),
            )
            .with_note(format!("give its type after the value part, as in `real {text};`")),
        ),
        Some((specified, kind @ (Kind::Switch | Kind::String | Kind::Procedure(None)))) => Some(
            error(
                codes::NO_VALUE,
                name,
                format!("`{text}` is {kind}, so it can't be called by value"),
            )
            .with_label(specified.span(), "it is specified here"),
        ),
        Some(_) => None,
    }
}

fn kind_of(specifier: Specifier<'_>) -> Kind {
    match specifier {
        Specifier::Type(of) => Kind::Simple(Type::of(Some(of))),
        Specifier::ArraySpecifier(array) => Kind::Array(Type::of(array.type_())),
        Specifier::ProcedureSpecifier(procedure) => {
            Kind::Procedure(procedure.type_().map(|of| Type::of(Some(of))))
        }
        Specifier::OtherSpecifier(other) => match other.word() {
            Some(OtherSpecifierWord::Label) => Kind::Label,
            Some(OtherSpecifierWord::Switch) => Kind::Switch,
            Some(OtherSpecifierWord::String) => Kind::String,
            None => Kind::Unspecified,
        },
    }
}
