//! The `tight` and `layout` declarations.

use std::ops::RangeInclusive;

use ramure::paragraph::layout::Tightness;
use ramure::paragraph::{INDENTS, KeywordCase, WIDTHS};
use ramure::schema::{Schema, TerminalId};
use ramure::{Diagnostic, Span};
use ramure_grammar::model::{Argument, Value};
use ramure_grammar::{Language, error};
use typed_index_collections::TiVec;

#[derive(Default)]
pub(super) struct Directives {
    /// Nothing if the grammar has no `tight`.
    pub tightness: Option<TiVec<TerminalId, Tightness>>,
    pub width: Option<usize>,
    pub indent: Option<usize>,
    pub keywords: KeywordCase,
}

type Read<T> = Result<T, Box<Diagnostic>>;

impl Directives {
    pub fn read(language: &Language, schema: &Schema, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut directives = Self::default();
        for directive in &language.directives {
            let result = match directive.keyword.text.as_str() {
                "tight" => directives.tight(&directive.arguments, schema),
                "layout" => directive.arguments.chunks(2).try_for_each(|pair| directives.set(pair)),
                _ => continue,
            };
            diagnostics.extend(result.err().map(|error| *error));
        }
        directives
    }

    fn tight(&mut self, arguments: &[Argument], schema: &Schema) -> Read<()> {
        let table = self
            .tightness
            .get_or_insert_with(|| vec![Tightness::default(); schema.terminals.len()].into());
        let mut side = None;
        for Argument { value, span } in arguments {
            let terminal = match value {
                Value::Word(word) if word == "before" || word == "after" => {
                    side = Some(Tightness { before: word == "before", after: word == "after" });
                    continue;
                }
                Value::Word(name) => schema.terminal(name),
                Value::Text(text) => schema.literal(text),
                Value::Number(_) => None,
            };
            let side = side.ok_or_else(|| {
                fault(*span, "expected `before` or `after`")
                    .with_note("write it as in `tight before \",\" \")\"  after \"(\"`")
            })?;
            let terminal = terminal.ok_or_else(|| fault(*span, "the grammar has no such token"))?;
            table[terminal].before |= side.before;
            table[terminal].after |= side.after;
        }
        Ok(())
    }

    fn set(&mut self, pair: &[Argument]) -> Read<()> {
        let (name, given) = (&pair[0], &pair[pair.len() - 1]);
        match word(name) {
            "width" => self.width = Some(number(given, "width", WIDTHS)?),
            "indent" => self.indent = Some(number(given, "indent", INDENTS)?),
            "keywords" => self.keywords = word(given).parse().map_err(|e| fault(given.span, e))?,
            _ => {
                let error = fault(name.span, "expected `width`, `indent` or `keywords`");
                return Err(error
                    .with_note("write it as in `layout width 100  keywords lower`")
                    .into());
            }
        }
        Ok(())
    }
}

fn word(argument: &Argument) -> &str {
    if let Value::Word(word) = &argument.value { word } else { "" }
}

fn number(given: &Argument, name: &str, range: RangeInclusive<usize>) -> Read<usize> {
    match given.value {
        Value::Number(number) if range.contains(&(number as usize)) => Ok(number as usize),
        _ => {
            let (least, most) = range.into_inner();
            Err(fault(given.span, format!("`{name}` takes a number from {least} to {most}")).into())
        }
    }
}

fn fault(span: Span, message: impl Into<String>) -> Diagnostic {
    error("layout", span, message)
}
