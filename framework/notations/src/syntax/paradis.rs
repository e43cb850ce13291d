//! PARADIS: the right part of a rule, from its `=` to its `;`, is a picture of the output.

use ramure::diagnostic::codes;
use ramure::internal::paradis::{Operation, Pictures};
use ramure::source::{Encoding, FileId};
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Expr, ExprKind, LayoutSource, Placement, Rule};
use ramure_grammar::{Language, error};

use super::bnf::WrittenRule;
use super::tokens::{Token, Tokens};
use super::words::{Item, Word};
use super::{Fallible, fault};

/// The columns between two tab stops, as in PARADIS.
const TAB: i32 = 8;
/// The column of a rule's margin in the picture that `convert` draws. It leaves room for the rule's
/// name.
const MARGIN: i32 = 16;

pub(super) fn read(
    text: &str,
    language: &mut Language,
    written: &[WrittenRule<'_>],
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut pictures = Pictures::default();
    for (rule, written) in language.rules.iter_mut().zip(written) {
        let picture = picture(text, rule, written).unwrap_or_else(|fault| {
            diagnostics.push(*fault);
            Vec::new()
        });
        redraw(rule, &picture);
        pictures.rules.push(picture);
    }
    language.layout = LayoutSource::Paradis(pictures);
    let loss = "the layout keeps the line breaks, indentation and joins of the pictures, but not \
                their columns, wider spaces, pages or `INH`, nor PARADIS's placing of comments";
    language.extras.foreign.push((written[0].left.span, loss));
}

fn picture(text: &str, rule: &Rule, written: &WrittenRule<'_>) -> Fallible<Vec<Operation>> {
    let line_start = match text[..written.right_start].rfind('\n') {
        Some(end) => end + 1,
        None => 0,
    };
    let mut column = advance(0, &text[line_start..written.right_start]);
    let origin = column + 1;
    let mut done = written.right_start;
    let mut operations = Vec::new();
    let mut is_after_directive = false;
    let mut inhibit = None;
    let mut slots = rule.slots.iter().peekable();
    for Item { word, span } in &written.items {
        let gap = &text[done..span.start()];
        let lines = gap.split('\n').skip(1).filter(|line| !line.starts_with('*')).count();
        let before = column;
        let is_directive = *word == Word::Directive;
        column = advance(column, gap);
        if lines > 0 {
            operations.push(Operation::Skip(lines as u32));
        }
        if !is_directive && lines > 0 {
            operations.push(Operation::Margin(column - origin));
        } else if !is_directive && !is_after_directive && column - before > 1 {
            operations.push(Operation::Space(column - before - 1));
        }
        let mut own = if is_directive { directives(text, *span)? } else { Vec::new() };
        if slots.next_if(|slot| slot.span == *span).is_some() {
            own.push(Operation::Symbol);
        }
        for operation in own {
            if let Some(place) = inhibit {
                return Err(Box::new(error(
                    codes::MISPLACED,
                    place,
                    "`INH` must come last in its rule",
                )));
            }
            inhibit = if operation == Operation::Inhibit { Some(*span) } else { None };
            operations.push(operation);
        }
        column = advance(column, &text[span.range()]);
        done = span.end();
        is_after_directive = is_directive;
    }
    Ok(operations)
}

/// The column after a text that starts at `column`.
fn advance(column: i32, text: &str) -> i32 {
    text.chars().fold(column, |column, character| match character {
        '\n' => 0,
        '\t' => (column / TAB + 1).saturating_mul(TAB),
        _ => column.saturating_add(1),
    })
}

/// The operations between two tildes.
fn directives(text: &str, span: Span) -> Fallible<Vec<Operation>> {
    let mut tokens =
        Tokens::between(FileId::MAIN, text, span.start() + 1..span.end() - 1, Encoding::Utf8)?;
    let mut operations = Vec::new();
    while *tokens.peek() != Token::End {
        let span = tokens.span();
        let name = tokens.word(0).to_owned();
        tokens.advance();
        let is_bracketed = tokens.eat("(");
        let is_signed = matches!(tokens.word(0), "+" | "-");
        let sign = if tokens.eat("-") { -1 } else { 1 };
        tokens.eat("+");
        let count = if is_bracketed || is_signed { Some(tokens.number()?) } else { None };
        if is_bracketed {
            tokens.expect(")")?;
        }
        let n = count.unwrap_or(1);
        operations.push(match (name.as_str(), sign) {
            _ if n > 255 => return fault(tokens.span_from(span), "a directive takes 255 at most"),
            ("SPACE", _) => Operation::Space(sign * n as i32),
            ("MARGIN", _) => Operation::Margin(sign * count.unwrap_or(0) as i32),
            ("TAB", 1) if n > 0 => Operation::Tab(n),
            ("COL", 1) if n > 0 => Operation::Column(n - 1),
            ("SKIP", 1) if n > 0 => Operation::Skip(n),
            ("PAGE", 1) if n > 0 => Operation::Page(n),
            ("INH", _) if count.is_none() => Operation::Inhibit,
            _ => {
                let message = "expected `SPACE`, `TAB`, `COL`, `SKIP` or `PAGE`, perhaps with a number \
                               from 1 in brackets, or `MARGIN`, `MARGIN + n`, `MARGIN - n` or `INH`";
                return fault(tokens.span_from(span), message);
            }
        });
    }
    Ok(operations)
}

/// Says what it can of a picture in the terms of the native layout, for `convert`.
fn redraw(rule: &mut Rule, picture: &[Operation]) {
    let ExprKind::Sequence(parts) = &mut rule.body.kind else { return };
    let mut symbols = std::mem::take(parts).into_iter();
    let mut line_ends = 0;
    let mut column = MARGIN;
    let mut is_joined = false;
    for &operation in picture {
        match operation {
            Operation::Symbol => {
                let Some(symbol) = symbols.next() else { break };
                let placement = Placement { line_ends, column: column.max(0) as u32 };
                let join = Expr { placement, ..Expr::new(ExprKind::Join, symbol.span.at_start()) };
                if is_joined {
                    parts.push(join);
                }
                parts.push(Expr { placement, ..symbol });
                line_ends = 0;
                column += 2;
            }
            Operation::Skip(count) | Operation::Page(count) => {
                line_ends += count;
                column = MARGIN;
            }
            Operation::Margin(shift) => {
                line_ends = line_ends.max(u32::from(!parts.is_empty()));
                column = MARGIN + shift;
            }
            Operation::Tab(count) => column += TAB * count as i32,
            Operation::Space(count) => column += count,
            Operation::Column(_) | Operation::Inhibit => {}
        }
        is_joined = operation == Operation::Symbol;
    }
    parts.extend(symbols);
    rule.body.placement = Placement { line_ends: 0, column: MARGIN as u32 };
}
