//! A text with its keywords, literals and comments coloured.

use crate::Tree;
use crate::source::FileId;
use crate::tree::Piece;

/// How colours are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// The escape codes of a terminal.
    Ansi,
    /// A `<pre class="ramure">` element, in which each `<span>` has the class `keyword`, `string`,
    /// `number` or `comment`. [`STYLE_SHEET`] suits it.
    Html,
}

/// CSS for [`Markup::Html`].
pub const STYLE_SHEET: &str = "\
.ramure .keyword { font-weight: bold; color: #1c4587 }
.ramure .string { color: #27632a }
.ramure .number { color: #9c4a00 }
.ramure .comment { font-style: italic; color: #666 }
";

/// The source of a tree, unchanged but for its colours. To colour a formatted text, parse it.
pub fn highlight(tree: &Tree, markup: Markup) -> String {
    let mut shown =
        String::from(if markup == Markup::Html { "<pre class=\"ramure\">" } else { "" });
    for piece in tree.pieces(FileId::MAIN) {
        let text = tree.sources().text(piece.span());
        match (markup, Class::of(tree, piece)) {
            (Markup::Ansi, None) => shown += text,
            (Markup::Html, None) => escape(text, &mut shown),
            (Markup::Ansi, Some(class)) => {
                // A pager that starts at any line must find the colour on that line.
                for (index, line) in text.split('\n').enumerate() {
                    let start = if index == 0 { "\x1b[" } else { "\n\x1b[" };
                    shown.extend([start, class.code(), "m", line, "\x1b[0m"]);
                }
            }
            (Markup::Html, Some(class)) => {
                shown.extend(["<span class=\"", class.name(), "\">"]);
                escape(text, &mut shown);
                shown += "</span>";
            }
        }
    }
    shown + if markup == Markup::Html { "</pre>\n" } else { "" }
}

/// What a piece of text looks like.
#[allow(missing_docs)]
#[derive(Clone, Copy)]
pub enum Class {
    Keyword,
    String,
    Number,
    Comment,
}

impl Class {
    /// The class of a piece, unless it has no colour.
    pub fn of(tree: &Tree, piece: Piece<'_>) -> Option<Self> {
        let text = tree.sources().text(piece.span());
        match piece {
            Piece::Comment(_) => Some(Self::Comment),
            Piece::Token(token) if tree.schema().is_literal(token.terminal()?) => {
                if text.contains(char::is_alphabetic) { Some(Self::Keyword) } else { None }
            }
            Piece::Token(_)
                if text.contains(['"', '`', '‘', '“', '«']) || text.starts_with('\'') =>
            {
                Some(Self::String)
            }
            Piece::Token(_) => {
                let digits = text.trim_start_matches(['.', '-', '+']);
                if digits.starts_with(|c: char| c.is_ascii_digit()) {
                    Some(Self::Number)
                } else {
                    None
                }
            }
            Piece::Skipped(_) | Piece::Blank(_) => None,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Keyword => "keyword",
            Self::String => "string",
            Self::Number => "number",
            Self::Comment => "comment",
        }
    }

    fn code(self) -> &'static str {
        match self {
            Self::Keyword => "1;34",
            Self::String => "32",
            Self::Number => "33",
            Self::Comment => "2;3",
        }
    }
}

fn escape(text: &str, shown: &mut String) {
    for character in text.chars() {
        match character {
            '&' => *shown += "&amp;",
            '<' => *shown += "&lt;",
            '>' => *shown += "&gt;",
            _ => shown.push(character),
        }
    }
}
