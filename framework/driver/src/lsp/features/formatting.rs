//! Formatting, with the settings of `fmt` and not the editor's, so that the two agree.

use std::path::Path;
use std::time::Duration;

use gen_lsp_types::TextEdit;
use ramure::Span;
use ramure::paragraph::Refusal;
use ramure::source::Edit;
use similar::{DiffTag, TextDiff};

use crate::lsp::view::View;

/// After this long the edits get coarser. They give the same text.
const PATIENCE: Duration = Duration::from_millis(200);

/// Nothing for a text with syntax errors, which are shown already.
pub(super) fn edits(view: View<'_>) -> Result<Option<Vec<TextEdit>>, String> {
    let source = view.source();
    let loader = |path: &Path| view.documents.load(path);
    let parse = view.chosen.parser().with_loader(&loader).parse(source.clone());
    let text = match view.layout.format_to_save(&parse) {
        Ok(text) => text,
        Err(Refusal::SyntaxError(_)) => return Ok(None),
        Err(refusal) => return Err(refusal.to_string()),
    };
    // Lines that stay are left alone, and so are the cursor and the marks on them.
    let diff = TextDiff::configure().timeout(PATIENCE).diff_lines(source.text(), &text);
    let changes = diff.ops().iter().map(|op| op.as_tag_tuple());
    let edits = changes.filter(|(tag, ..)| *tag != DiffTag::Equal).map(|(_, old, new)| {
        let offsets = source.line_range(old.start).start..source.line_range(old.end).start;
        let span = Span::new(view.file, offsets);
        view.text_edit(&Edit { span, text: diff.new_slices()[new].concat() })
    });
    Ok(Some(edits.collect()))
}
