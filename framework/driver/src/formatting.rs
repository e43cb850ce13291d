//! The settings of `fmt`: from its options, then from the nearest `ramure.toml`.

use std::num::NonZeroUsize;
use std::str::FromStr;

use ramure::Parse;
use ramure::internal::analyzer::{self, Paragraphing};
use ramure::paragraph::{INDENTS, Indent, KeywordCase, Paragrapher, Refusal, WIDTHS};
use serde::Deserialize;

#[derive(Clone, Copy, Default, clap::Args, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct Settings {
    /// The length of lines [default: the grammar's, or 80; 79 for a PARADIS grammar]
    #[arg(long, value_name = "N")]
    width: Option<Width>,
    /// The spaces of one step of indentation, or `tab` [default: the grammar's]
    #[arg(long, value_name = "N|tab")]
    indent: Option<IndentStep>,
    /// The case of keywords: keep, lower, upper or capitalized [default: the grammar's]
    #[arg(long, value_name = "CASE")]
    keywords: Option<KeywordCase>,
    /// The deepest indentation [default: half the width; two thirds for a PARADIS grammar]
    #[arg(long, value_name = "N")]
    margin_limit: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct Width(usize);

#[derive(Clone, Copy, Deserialize)]
#[serde(try_from = "toml::Value")]
struct IndentStep(Indent);

impl Settings {
    pub fn or(self, other: Self) -> Self {
        Self {
            width: self.width.or(other.width),
            indent: self.indent.or(other.indent),
            keywords: self.keywords.or(other.keywords),
            margin_limit: self.margin_limit.or(other.margin_limit),
        }
    }

    /// PARADIS prints what its pictures say, but may not put other tokens in a file.
    pub fn format_to_save(self, parse: &Parse) -> Result<String, Refusal> {
        let paragrapher = self.paragrapher();
        let tree = &parse.tree;
        let text = paragrapher.format(parse)?;
        if let Paragraphing::Paradis(_) = analyzer::parts(tree.analyzer()).paragraphing {
            paragrapher.verify(tree, &text)?;
        }
        Ok(text)
    }

    pub fn paragrapher(self) -> Paragrapher<'static> {
        let mut paragrapher = Paragrapher::new();
        if let Some(Width(width)) = self.width {
            paragrapher = paragrapher.with_width(width);
        }
        if let Some(IndentStep(indent)) = self.indent {
            paragrapher = paragrapher.with_indent(indent);
        }
        if let Some(limit) = self.margin_limit {
            paragrapher = paragrapher.with_margin_limit(limit.get());
        }
        match self.keywords {
            Some(case) => paragrapher.with_keywords(case),
            None => paragrapher,
        }
    }
}

impl FromStr for Width {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let width = text.parse().ok().filter(|width| WIDTHS.contains(width));
        let (least, most) = WIDTHS.into_inner();
        width.map(Self).ok_or_else(|| format!("the width is a number from {least} to {most}"))
    }
}

impl FromStr for IndentStep {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (least, most) = INDENTS.into_inner();
        match text.parse() {
            Ok(count) if INDENTS.contains(&count) => Ok(Self(Indent::Spaces(count))),
            _ if text == "tab" => Ok(Self(Indent::Tabs)),
            _ => Err(format!("the indentation is a number from {least} to {most}, or `tab`")),
        }
    }
}

impl TryFrom<toml::Value> for Width {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        as_option(value).parse()
    }
}

impl TryFrom<toml::Value> for IndentStep {
    type Error = String;

    fn try_from(value: toml::Value) -> Result<Self, String> {
        as_option(value).parse()
    }
}

/// A value as it would be written on the command line.
fn as_option(value: toml::Value) -> String {
    match value {
        toml::Value::Integer(number) => number.to_string(),
        toml::Value::String(text) => text,
        _ => String::new(),
    }
}
