//! Regular expressions, with `{fragment}` in them.

use indexmap::IndexMap;
use ramure::diagnostic::{closest, codes};
use ramure::{Diagnostic, Span};
use ramure_grammar::error;
use ramure_grammar::model::Named;
use regex_syntax::hir::{Hir, HirKind};

/// The bytes of a pattern with its fragments written out. Each level of fragments can double them.
const LONGEST_EXPANSION: usize = 100_000;

/// The fragments defined so far, each with those that it uses written out.
#[derive(Default)]
pub(super) struct Fragments<'a>(IndexMap<&'a str, (Span, String)>);

/// An expression with its fragments written out.
#[derive(Default)]
struct Expanded {
    text: String,
    /// For each byte, the offset in the file that it comes from.
    origins: Vec<usize>,
}

impl<'a> Fragments<'a> {
    pub fn define(&mut self, name: &'a Named, regex: &Named) -> Result<(), Box<Diagnostic>> {
        if let Some(&(first, _)) = self.0.get(name.text.as_str()) {
            let message = format!("the fragment `{}` is defined twice", name.text);
            return Err(error(codes::DUPLICATE_NAME, name.span, message)
                .with_label(first, "it is first defined here")
                .into());
        }
        let expanded = self.parse(regex).and_then(|_| self.expand(regex, &[]));
        // A faulty fragment is still defined, so that its uses add no messages.
        let text = expanded.as_ref().map_or("x", |expanded| &expanded.text);
        self.0.insert(&name.text, (name.span, format!("(?:{text})")));
        expanded.map(drop)
    }

    pub fn parse(&self, regex: &Named) -> Result<Hir, Box<Diagnostic>> {
        self.parse_closer(regex, &[])
    }

    /// `{name}` may also stand for one of these groups of an opener. It becomes an empty group.
    pub fn parse_closer(&self, regex: &Named, groups: &[String]) -> Result<Hir, Box<Diagnostic>> {
        let Expanded { text, origins } = self.expand(regex, groups)?;
        let hir = regex_syntax::parse(&text).map_err(|fault| {
            let (message, at) = match &fault {
                regex_syntax::Error::Parse(fault) => (fault.kind().to_string(), Some(fault.span())),
                regex_syntax::Error::Translate(fault) => {
                    (fault.kind().to_string(), Some(fault.span()))
                }
                _ => (fault.to_string(), None),
            };
            let origin = |offset: usize| origins.get(offset).copied().unwrap_or(regex.span.end());
            let place = |at: &regex_syntax::ast::Span| {
                Span::new(regex.span.file(), origin(at.start.offset)..origin(at.end.offset))
            };
            error(
                codes::REGEX,
                at.map_or(regex.span, place),
                format!("in this regular expression: {message}"),
            )
        })?;
        if !hir.properties().look_set().is_empty() {
            return Err(error(
                codes::REGEX,
                regex.span,
                "a token's pattern can't hold an anchor such as `^`, `$` or `\\b`",
            )
            .with_note("for the character itself, write `\\^` or `\\$`")
            .with_note("for a match in the first column only, write `at margin` after it")
            .with_note(
                "to say what must follow a match, write `before` or `unless before` after it",
            )
            .into());
        }

        Ok(hir)
    }

    fn expand(&self, regex: &Named, groups: &[String]) -> Result<Expanded, Box<Diagnostic>> {
        let mut expanded = Expanded::default();
        let mut at = 0;
        let mut class_depth = 0_usize;
        while let Some(first) = regex.text[at..].chars().next() {
            let rest = &regex.text[at..];
            let origin = regex.span.start() + at;
            let mut length = first.len_utf8();
            match first {
                '\\' => length = escape_length(rest),
                '[' => class_depth += 1,
                ']' => class_depth = class_depth.saturating_sub(1),
                _ => {}
            }
            let braced =
                rest.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(name, _)| name);
            match braced.filter(|name| class_depth == 0 && name.starts_with(char::is_alphabetic)) {
                Some(name) => {
                    length = name.len() + 2;
                    if groups.iter().any(|group| group == name) && !self.0.contains_key(name) {
                        expanded.text += &format!("(?<{name}>)");
                    } else {
                        expanded.text += self
                            .text_of(name, Span::new(regex.span.file(), origin..origin + length))?;
                    }
                    expanded.origins.resize(expanded.text.len(), origin);
                }
                None => {
                    expanded.text += &rest[..length];
                    expanded.origins.extend(origin..origin + length);
                }
            }
            at += length;
            if expanded.text.len() > LONGEST_EXPANSION {
                let message = format!(
                    "with its fragments, a pattern may have {LONGEST_EXPANSION} bytes at most"
                );
                return Err(error(codes::TOO_LARGE, regex.span, message).into());
            }
        }
        Ok(expanded)
    }

    fn text_of(&self, name: &str, span: Span) -> Result<&str, Box<Diagnostic>> {
        self.0.get(name).map(|(_, text)| text.as_str()).ok_or_else(|| {
            let diagnostic =
                error(codes::UNDEFINED, span, format!("there is no fragment `{name}`"));
            Box::new(match closest(name, self.0.keys().copied()) {
                Some(meant) => diagnostic.with_caption(format!("did you mean `{meant}`?")),
                None => diagnostic.with_note(
                    "define it above the fragments that use it, or write `\\{` for a brace",
                ),
            })
        })
    }
}

/// The length of the escape that starts a text, with its braces as in `\p{Greek}`.
fn escape_length(text: &str) -> usize {
    match text.as_bytes() {
        [_, b'p' | b'P' | b'u' | b'U' | b'x' | b'b', b'{', ..] => {
            text.find('}').map_or(text.len(), |end| end + 1)
        }
        _ => text.chars().take(2).map(char::len_utf8).sum(),
    }
}

/// The names of the groups of an expression.
pub(super) fn group_names(regex: &Hir) -> Vec<String> {
    let mut names: Vec<_> = regex.kind().subs().iter().flat_map(group_names).collect();
    if let HirKind::Capture(group) = regex.kind() {
        names.extend(group.name.as_deref().map(String::from));
    }
    names
}
