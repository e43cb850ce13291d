use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/bin/lalrpop-json/grammar.rs"
);

#[derive(Clone, Debug, Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number(&'a str),
    #[regex("true|false|null")]
    Word(&'a str),
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
}

pub enum Value<'a> {
    Object(Vec<(&'a str, Value<'a>)>),
    Array(Vec<Value<'a>>),
    String(&'a str),
    Number(&'a str),
    Word(&'a str),
}

fn main() -> std::process::ExitCode {
    let text = ramure_benchmark::text();
    let tokens =
        Token::lexer(&text).spanned().map(|(token, span)| Ok((span.start, token?, span.end)));
    let tree = grammar::ValueParser::new().parse(tokens);
    ramure_benchmark::finish(tree.is_ok(), tree)
}
