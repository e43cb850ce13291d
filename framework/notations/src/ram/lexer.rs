use logos::Logos;
use ramure::Span;
use ramure::source::FileId;
use ramure_grammar::model::Placement;

/// The columns between two tab stops, in the picture of a rule.
const TAB: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"\s+")]
pub(super) enum Kind {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")]
    Name,
    #[regex(r"@[a-z][a-z_]*")]
    Mark,
    #[regex(r"[0-9]+")]
    Number,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    Text,
    #[regex(r"/([^/\\\[\n]|\\[^\n]|\[([^\]\\\n]|\\[^\n])*\])+/")]
    Regex,
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"[=|:,?*+~&()<>{}]|\|=|\*\*|\+\+|\.\.\.")]
    Punctuation,
    Unknown,
}

pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    pub placement: Placement,
    /// The `///` comments before it.
    pub docs: String,
}

pub(super) fn tokens(file: FileId, text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut docs = Vec::new();
    let mut placement = Placement::default();
    let mut done = 0;
    for (kind, range) in Kind::lexer(text).spanned() {
        for character in text[done..range.start].chars() {
            placement.line_ends += u32::from(character == '\n');
            placement.column = match character {
                '\n' => 0,
                '\t' => (placement.column / TAB + 1) * TAB,
                _ => placement.column + 1,
            };
        }
        done = range.start;
        let kind = kind.unwrap_or(Kind::Unknown);
        let text = &text[range.clone()];
        if kind == Kind::Comment {
            if let Some(doc) = text.strip_prefix("///") {
                docs.push(doc.strip_prefix(' ').unwrap_or(doc).trim_end());
            }
            // A line that holds only a comment is no part of the picture.
            placement.line_ends = placement.line_ends.saturating_sub(1);
        } else {
            let docs = std::mem::take(&mut docs).join("\n");
            tokens.push(Token { kind, text, span: Span::new(file, range), placement, docs });
            placement.line_ends = 0;
        }
    }
    tokens
}
