//! RECOR's correction of one wrong character.

use super::choice::{Choice, Chooser, Thread};
use super::hooks::Scanning;
use super::tables::LeclTables;
use crate::diagnostic::{Diagnostic, Phase, codes};
use crate::source::{Edit, Span};
use crate::syntax_engines::recor::{Model, ModelItem, ScannerRecor};

#[derive(Default)]
pub(super) struct Corrector {
    /// Where the last correction was made. A trial does not run actions, so it may be wrong.
    last: Option<Span>,
}

/// A model, with the character for its `X`.
#[derive(Clone, Copy)]
struct Instance<'t> {
    model: &'t Model,
    added: Option<u8>,
}

impl Corrector {
    /// Reports and mends the next character. Gives nothing if the file ends inside a token.
    pub fn correct(
        &mut self,
        tables: &LeclTables,
        scanning: &mut Scanning,
        threads: &[Thread],
    ) -> Option<()> {
        let recor = &tables.recor;
        let at = scanning.input.cursor.at;
        let width = scanning.input.width();
        let is_written = scanning.input.cursor.pushed.is_empty();
        let span = scanning.input.span(at, if is_written { at + width } else { at });
        let is_new = is_written && self.last.replace(span) != Some(span);
        let found = if is_new { find(tables, scanning, threads) } else { None };
        let written = |index: usize| match scanning.input.source.text().get(span.range()) {
            Some(character) if index == 0 && width > 1 => character.to_owned(),
            _ => show(recor, scanning.peek(if index == 0 { 0 } else { index + width - 1 })),
        };
        let (code, message, added, removes) = match found {
            Some(Instance { model, added }) => {
                let item = |index: usize| match model.items[index] {
                    ModelItem::Source(index) => written(index),
                    _ => show(recor, added),
                };
                (codes::WRONG_CHARACTER, model.message.fill(written, item), added, model.removes(0))
            }
            None if scanning.peek(0).is_none() => {
                let fault = Diagnostic::error(
                    Phase::Syntax,
                    codes::UNFINISHED_TOKEN,
                    span,
                    recor.halt.fill(&[]),
                );
                let start = scanning.input.span(scanning.start, scanning.start + 1);
                scanning.report(fault.with_label(start, "the token starts here"));
                return None;
            }
            None => (codes::STRAY_CHARACTER, recor.detection.fill(&[&written(0)]), None, true),
        };
        let text = added.map(char::from).map(String::from).unwrap_or_default();
        let advice = match (removes, text.escape_debug()) {
            (true, _) if added.is_none() => "remove it".to_owned(),
            (true, text) => format!("replace it with `{text}`"),
            (false, text) => format!("insert `{text}`"),
        };
        let edit = Edit { span: if removes { span } else { span.at_start() }, text };
        let fault = Diagnostic::error(Phase::Syntax, code, span, message);
        scanning.report(fault.with_suggestion(advice, vec![edit]));
        edit_input(scanning, removes, added);
        if threads.is_empty() && added.is_none() {
            scanning.start = scanning.input.cursor.at;
        }
        Some(())
    }
}

/// The first instance that can be scanned, one that respects the two sets if there is any.
fn find<'t>(
    tables: &'t LeclTables,
    scanning: &mut Scanning,
    threads: &[Thread],
) -> Option<Instance<'t>> {
    let recor = &tables.recor;
    let wrong = scanning.peek(0);
    let mut unclean = None;
    for model in recor.models.iter().filter(|model| wrong.is_some() || !model.removes(0)) {
        let printable_first = (b' '..=b'~').chain(0..b' ').chain(0x7f..=u8::MAX).map(Some);
        let additions =
            if model.items[0] == ModelItem::Any { printable_first.collect() } else { vec![None] };
        for added in additions {
            let is_clean = !(added.is_some_and(|byte| recor.dont_insert.contains(byte))
                || wrong.is_some_and(|byte| model.removes(0) && recor.dont_delete.contains(byte)));
            if !is_clean && unclean.is_some() {
                continue;
            }
            let cursor = scanning.input.cursor.clone();
            edit_input(scanning, model.removes(0), added);
            let works = scans(tables, scanning, threads, model.items.len());
            scanning.input.cursor = cursor;
            if works && is_clean {
                return Some(Instance { model, added });
            } else if works {
                unclean = Some(Instance { model, added });
            }
        }
    }
    unclean
}

fn edit_input(scanning: &mut Scanning, removes: bool, added: Option<u8>) {
    let input = &mut scanning.input;
    for _ in 0..if removes { input.width() } else { 0 } {
        input.advance();
    }
    input.cursor.pushed.extend(added);
}

/// Whether the next `count` characters can be scanned.
fn scans(
    tables: &LeclTables,
    scanning: &mut Scanning,
    threads: &[Thread],
    mut count: usize,
) -> bool {
    let mut threads = threads.to_vec();
    let mut moves = Vec::new();
    while count > 0 && !(threads.is_empty() && scanning.peek(0).is_none()) {
        let chooser = Chooser { tables, scanning, hooks: None, is_trial: true, is_included: false };
        let Some(choice) = chooser.choose(&threads, &mut moves) else { return false };
        threads.clear();
        if choice == Choice::Continue {
            let thread = |position| Thread { position, step: None, counters: None };
            threads.extend(moves.iter().map(|way| thread(way.edge.to)));
            scanning.input.advance();
            count -= 1;
        }
    }
    true
}

fn show(recor: &ScannerRecor, character: Option<u8>) -> String {
    let Some(byte) = character else { return recor.eof.clone() };
    match byte {
        b'\n' => recor.eol.clone(),
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        8..=13 => format!("\\{}", char::from(b"btnvfr"[usize::from(byte - 8)])),
        b' '..=b'~' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    }
}
