//! Cuts a Yacc file into tokens, of which a piece of code is one.

use logos::{Lexer, Logos};
use ramure::diagnostic::codes;
use ramure::source::FileId;
use ramure::{Diagnostic, Span};
use ramure_grammar::error;

use super::code::Host;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(extras = Host, skip r"[\s,]+")]
pub(super) enum Kind {
    #[regex(r"[.A-Za-z_][-.A-Za-z0-9_]*")]
    Identifier,
    #[regex(r"%[A-Za-z_][-A-Za-z0-9_]*")]
    Directive,
    #[regex(r"[0-9]+|0[xX][0-9A-Fa-f]+")]
    Number,
    #[regex(r"'([^'\\\n]|\\[^\n])*'")]
    Character,
    #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
    #[regex(r#"_\("([^"\\\n]|\\[^\n])*"\)"#)]
    String,
    #[token("<", |lexer| extend(lexer, 1, |_, text| tag(text)))]
    Tag,
    #[token("{", |lexer| extend(lexer, 1, Host::braces))]
    Code,
    #[token("%{", |lexer| extend(lexer, 2, Host::prologue))]
    Prologue,
    #[token("/*", |lexer| extend(lexer, 2, |_, text| comment(text)))]
    #[regex(r"//[^\n]*", allow_greedy = true)]
    Comment,
    #[regex(r"#line[ \t][^\n]*", allow_greedy = true)]
    Line,
    #[regex(r"[:;|=\[\]]|%%|%\?")]
    Punctuation,
    /// All that follows the second `%%`, unless it is blank.
    Epilogue,
}

pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    pub span: Span,
    /// The comments on lines of their own just above it.
    pub comments: Vec<&'a str>,
}

pub(super) fn tokens(text: &str) -> Result<Vec<Token<'_>>, Box<Diagnostic>> {
    let mut lexer = Kind::lexer(text);
    let mut tokens = Vec::<Token<'_>>::new();
    let mut comments = Vec::new();
    let mut separators = 0;
    let mut done = 0;
    while separators < 2
        && let Some(kind) = lexer.next()
    {
        let kind = kind.map_err(|()| fault(text, lexer.span().start))?;
        let span = Span::new(FileId::MAIN, lexer.span());
        let slice = lexer.slice();
        let line_ends = text[done..span.start()].matches('\n').count();
        done = span.end();
        match kind {
            Kind::Comment if line_ends > 0 => comments.push(slice),
            Kind::Comment | Kind::Line => {}
            _ => {
                if tokens.last().is_some_and(|last| matches!(last.text, "%language" | "%skeleton"))
                {
                    lexer.extras = Host::named(slice.trim_matches('"'));
                }
                separators += usize::from(slice == "%%");
                let comments = std::mem::take(&mut comments);
                tokens.push(Token { kind, text: slice, span, comments });
            }
        }
    }
    let rest = lexer.remainder().trim_start();
    if !rest.is_empty() {
        let span = Span::new(FileId::MAIN, text.len() - rest.len()..text.len());
        tokens.push(Token { kind: Kind::Epilogue, text: rest, span, comments });
    }
    Ok(tokens)
}

/// The text that a character or a string stands for, given what its quotes hold.
pub(super) fn unescape(written: &str) -> Option<String> {
    let mut text = String::new();
    let mut rest = written;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        text += plain;
        let number = |from: usize, radix, most| {
            let digits = escaped[from..].chars().take(most).take_while(|c| c.is_digit(radix));
            let end = from + digits.count();
            Some((char::from_u32(u32::from_str_radix(&escaped[from..end], radix).ok()?)?, end))
        };
        let (character, length) = match escaped.chars().next()? {
            '0'..='7' => number(0, 8, 3)?,
            'x' => number(1, 16, usize::MAX)?,
            'u' => number(1, 16, 4)?,
            'U' => number(1, 16, 8)?,
            'a' => ('\x07', 1),
            'b' => ('\x08', 1),
            'f' => ('\x0c', 1),
            'n' => ('\n', 1),
            'r' => ('\r', 1),
            't' => ('\t', 1),
            'v' => ('\x0b', 1),
            same @ ('\\' | '\'' | '"' | '?') => (same, 1),
            _ => return None,
        };
        text.push(character);
        rest = &escaped[length..];
    }
    Some(text + rest)
}

impl Token<'_> {
    /// Its comments, without their delimiters and the stars down their side.
    pub fn comment(&self) -> String {
        let lines = self.comments.iter().flat_map(|comment| {
            let inside = comment[2..].strip_suffix("*/").unwrap_or(&comment[2..]);
            inside.lines().map(|line| line.trim().trim_matches('*').trim())
        });
        lines.collect::<Vec<_>>().join("\n").trim().to_owned()
    }
}

/// Makes a token as long as `measure` finds it, from its opener on.
fn extend(
    lexer: &mut Lexer<'_, Kind>,
    opener: usize,
    measure: fn(Host, &[u8]) -> Option<usize>,
) -> bool {
    let text = &lexer.source().as_bytes()[lexer.span().start..];
    measure(lexer.extras, text).map(|length| lexer.bump(length - opener)).is_some()
}

fn comment(text: &[u8]) -> Option<usize> {
    text[2..].windows(2).position(|pair| pair == b"*/").map(|at| at + 4)
}

/// A type may have angle brackets and arrows of its own.
fn tag(text: &[u8]) -> Option<usize> {
    let mut depth = 1;
    for (at, pair) in text.windows(2).enumerate() {
        match pair {
            [_, b'<'] => depth += 1,
            [b'-', b'>'] => {}
            [_, b'>'] if depth == 1 => return Some(at + 2),
            [_, b'>'] => depth -= 1,
            _ => {}
        }
    }
    None
}

fn fault(text: &str, at: usize) -> Diagnostic {
    const OPENERS: &[(&str, &str)] = &[
        ("{", "this code has no closing `}`"),
        ("%{", "this code has no closing `%}`"),
        ("/*", "this comment has no closing `*/`"),
        ("<", "this type has no closing `>`"),
        ("\"", "this string is not closed on its line"),
        ("'", "this character is not closed on its line"),
    ];
    let rest = &text[at..];
    let first = &rest[..rest.chars().next().map_or(0, char::len_utf8)];
    let (length, message) = match OPENERS.iter().find(|(opener, _)| rest.starts_with(opener)) {
        Some((opener, message)) => (opener.len(), (*message).to_owned()),
        None => (first.len(), format!("`{}` has no meaning outside code", first.escape_debug())),
    };
    let diagnostic = error(codes::SYNTAX, Span::new(FileId::MAIN, at..at + length), message);
    match first {
        "?" | "*" | "+" | "(" | ")" => diagnostic.with_note(
            "Yacc has no regular operators; a character that is a token stands in quotes",
        ),
        _ => diagnostic,
    }
}
