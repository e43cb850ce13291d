//! The `tight` and `layout` declarations.

use std::ops::RangeInclusive;

use ramure::diagnostic::codes;
use ramure::internal::layout::Tightness;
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
    pub tight_pairs: Vec<(TerminalId, TerminalId)>,
    pub width: Option<usize>,
    pub indent: Option<usize>,
    pub keywords: KeywordCase,
    pub keeps_spacing: bool,
    pub at_margin: Vec<String>,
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
            if let Some(error) = result.err() {
                diagnostics.push(*error);
            }
        }
        directives
    }

    fn tight(&mut self, arguments: &[Argument], schema: &Schema) -> Read<()> {
        let table = self
            .tightness
            .get_or_insert_with(|| vec![Tightness::default(); schema.terminals.len()].into());
        let opens_clause = |one: &Argument| ["before", "after", "between"].contains(&word(one));
        for clause in arguments.chunk_by(|_, next| !opens_clause(next)) {
            let tokens = clause[1..].iter().map(|one| terminal(one, schema));
            match (word(&clause[0]), &tokens.collect::<Read<Vec<_>>>()?[..]) {
                ("before", tokens) => {
                    for &token in tokens {
                        table[token].before = true;
                    }
                }
                ("after", tokens) => {
                    for &token in tokens {
                        table[token].after = true;
                    }
                }
                ("between", &[left, right]) => self.tight_pairs.push((left, right)),
                ("between", _) => {
                    return Err(fault(clause[0].span, "`between` takes two tokens").into());
                }
                _ => {
                    let error = fault(clause[0].span, "expected `before`, `after` or `between`");
                    return Err(error
                        .with_note("write it as in `tight before \",\" \")\"  after \"(\"`")
                        .into());
                }
            }
        }
        Ok(())
    }

    fn set(&mut self, pair: &[Argument]) -> Read<()> {
        let name = &pair[0];
        let given = &pair[pair.len() - 1];
        match word(name) {
            "width" => self.width = Some(number(given, "width", WIDTHS)?),
            "indent" => self.indent = Some(number(given, "indent", INDENTS)?),
            "keywords" => self.keywords = word(given).parse().map_err(|e| fault(given.span, e))?,
            "spacing" if word(given) == "keep" => self.keeps_spacing = true,
            "spacing" => return Err(fault(given.span, "`spacing` takes `keep`").into()),
            "margin" => match &given.value {
                Value::Text(opener) => self.at_margin.push(opener.clone()),
                _ => {
                    return Err(fault(
                        given.span,
                        "`margin` takes the start of a comment, in quotes",
                    )
                    .into());
                }
            },
            _ => {
                let error = fault(
                    name.span,
                    "expected `width`, `indent`, `keywords`, `spacing` or `margin`",
                );
                return Err(error
                    .with_note("write it as in `layout width 100  keywords lower`")
                    .into());
            }
        }
        Ok(())
    }
}

fn terminal(argument: &Argument, schema: &Schema) -> Read<TerminalId> {
    let found = match &argument.value {
        Value::Word(name) => schema.terminal(name),
        Value::Text(text) => schema.literal(text),
        Value::Number(_) => None,
    };
    found.ok_or_else(|| fault(argument.span, "the grammar has no such token").into())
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
    error(codes::LAYOUT, span, message)
}
