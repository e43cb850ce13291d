//! Diagnostics, and their repairs as quick fixes.

use gen_lsp_types::{
    Code, CodeAction, CodeActionKind, CodeActionParams, Diagnostic, DiagnosticRelatedInformation,
    DiagnosticSeverity, DiagnosticTag,
};
use ramure::diagnostic::Phase;

use crate::lsp::view::View;

pub(in crate::lsp) fn convert(view: View<'_>, own: &ramure::Diagnostic) -> Diagnostic {
    let lines = [&own.message, &own.caption].into_iter().chain(&own.notes);
    let lines: Vec<_> = lines.map(String::as_str).filter(|line| !line.is_empty()).collect();
    let related = own.labels.iter().map(|label| DiagnosticRelatedInformation {
        location: view.location(label.span),
        message: label.message.clone(),
    });
    let severity =
        if own.is_error() { DiagnosticSeverity::Error } else { DiagnosticSeverity::Warning };
    Diagnostic {
        range: view.range(own.span),
        severity: Some(severity),
        code: Some(Code::String(own.code.to_string())),
        source: Some(view.tree().schema().name().to_owned()),
        message: lines.join("\n").into(),
        tags: if own.code.starts_with("unused") {
            Some(vec![DiagnosticTag::Unnecessary])
        } else {
            None
        },
        related_information: if own.labels.is_empty() { None } else { Some(related.collect()) },
        ..Diagnostic::default()
    }
}

/// The fixes of the diagnostics on the lines of a range, then the repair of all syntax errors.
pub(super) fn fixes(view: View<'_>, params: &CodeActionParams) -> Vec<CodeAction> {
    let all = view.analysis.diagnostics.iter().filter(|it| it.span.file() == view.file);
    let mendable: Vec<_> = all.filter_map(|it| Some((it, it.suggestion.as_ref()?))).collect();
    let line = |offset| view.source().position(offset).line as u32 - 1;
    let near = mendable.iter().filter(|(it, _)| {
        line(it.span.start()) <= params.range.end.line
            && params.range.start.line <= line(it.span.end())
    });
    let mut actions: Vec<_> = near
        .map(|(diagnostic, suggestion)| CodeAction {
            title: suggestion.message.clone(),
            kind: Some(CodeActionKind::QuickFix),
            diagnostics: Some(vec![convert(view, diagnostic)]),
            is_preferred: Some(suggestion.invented.is_empty()),
            edit: Some(view.workspace_edit(&suggestion.edits)),
            ..CodeAction::default()
        })
        .collect();

    // An editor may apply this one on saving, unseen, so it makes up no name.
    let is_sure = |(it, suggestion): &&(&ramure::Diagnostic, &ramure::diagnostic::Suggestion)| {
        it.phase == Phase::Syntax && suggestion.invented.is_empty()
    };
    let repairs: Vec<_> =
        mendable.iter().filter(is_sure).map(|(_, suggestion)| suggestion).collect();
    let only = params.context.only.as_ref();
    if repairs.len() > usize::from(only.is_none()) {
        let edits: Vec<_> = repairs.iter().flat_map(|it| it.edits.clone()).collect();
        actions.push(CodeAction {
            title: "repair all syntax errors".to_owned(),
            kind: Some(CodeActionKind::SourceFixAll),
            edit: Some(view.workspace_edit(&edits)),
            ..CodeAction::default()
        });
    }
    actions.retain(|action| {
        let kind = action.kind.as_ref().map(ToString::to_string).unwrap_or_default();
        only.is_none_or(|wanted| wanted.iter().any(|it| kind.starts_with(&it.to_string())))
    });
    actions
}
