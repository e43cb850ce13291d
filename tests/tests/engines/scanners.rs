use fastrand::Rng;
use logos::Logos;
use ramure::internal::analyzer::ScannerTables;
use ramure::scan::{Scanner, Tokens};
use ramure::schema::{Schema, TerminalId};
use ramure::source::FileId;
use ramure::tree::Format;
use ramure::{Analyzer, Source, Span};
use ramure_notations::Notation;
use ramure_tables::{Analysis, Method};

#[derive(Logos)]
#[logos(skip " +")]
enum Token {
    #[regex("[0-9]+")]
    Number,
    #[regex("'[a-z]*'")]
    Quoted,
    #[token("+")]
    Plus,
}

struct LogosScanner<'a>(&'a Schema);

impl Scanner for LogosScanner<'_> {
    fn scan(&mut self, tokens: &mut Tokens<'_>) {
        let source = tokens.source().clone();
        let schema = self.0;
        for (token, range) in Token::lexer(source.text()).spanned() {
            let span = Span::new(FileId::MAIN, range.clone());
            match token {
                Ok(Token::Number) => tokens.push(schema.terminal("Value").unwrap(), span),
                Ok(Token::Quoted) => tokens.push_kept(
                    schema.terminal("Value").unwrap(),
                    span,
                    source.text()[range].trim_matches('\''),
                ),
                Ok(Token::Plus) => tokens.push(schema.literal("+").unwrap(), span),
                Err(()) => tokens.push(TerminalId::UNKNOWN, span),
            }
        }
        tokens.finish();
    }
}

#[test]
fn a_logos_scanner_can_feed_the_parser() {
    let analyzer = ramure_tests::analyzer("token Value\nSum = Value ++ \"+\"");
    let parse = |text| {
        analyzer
            .parser()
            .with_scanner(LogosScanner(analyzer.schema()))
            .parse(Source::new("in", text))
    };
    let tree = parse("12 + 'ab'").tree;
    assert_eq!(tree.root().print(Format::Sexp).to_string(), r#"(Sum (Value "12") (Value "ab"))"#);
    assert_eq!(tree.root().last_token().unwrap().span().range(), 5..9);
    assert_eq!(parse("1 + ? 2 + 3").diagnostics[0].message, "`?` has no place in this language");
}

const LEXICONS: &[&str] = &[
    "ignore case\ntoken N = /[A-Za-z][A-Za-z0-9]*/\ntoken I = /[0-9]+(\\.[0-9]+)?/\ncomment \"(*\" ... \"*)\"\nskip /[ \\n]+/",
    "token N = /[\\p{L}_][\\p{L}0-9_]*'?/\ntoken I = /[0-9]+|\"[^\"]*\"/\ncomment /--[^\\n]*/\nskip /\\s+/",
    "token N = /[a-z]+(-[a-z]+)*/\ntoken I = /[A-Z][A-Za-z]*|-[0-9]+/\nskip / /\nskip /\\n[ ]*/",
    "token N = /[a-z]+/\ntoken I = /'([^'\\n]|'')+'|0|[1-9][0-9]*(e[0-9]+)?/\ncomment \"(*\" ... \"*)\" nested\nskip \"@\" ... /@|`/\nskip /\\s+/",
    "token N = /[a-z_][a-z0-9_]*/\ntoken I = /[0-9]+|\"([^\"`]|`.)*\"/\ntoken I = \"'\" ... \"'\"\nskip / +/",
    "mode m\ntoken N = /[a-zA-Z@`]+/\ntoken I = /[0-9a-f]+/ in m pop\ntoken \"(\" push m\nskip /[ \\n]+\\*?/ in main, m",
    // A keyword of one letter that `@` folds to, and pairs that overlap.
    "token N = /[a-z`]+/\ntoken I = /[0-9]+/\nskip /\\s+/\nAll |= \"`\" \"@\" \"==\" \"=:\" \"--\"",
    // Quotes that a second closer prolongs, that can't be empty, and whose opener starts another token.
    "token N = /[a-z0-9]+/\ntoken I = /'[^']*'x?|\"[^\"]+\"/\ncomment \"@\" ... /`+/\ncomment \"*\" ... \"_\"\nskip /\\s+/\nAll |= \"*)\"",
];
const PIECES: &[&str] = &[
    " ",
    " ",
    "  ",
    "\n",
    "if",
    "IF",
    "iff",
    "i",
    "function",
    "functions",
    "functio",
    "procedure",
    "Procedurex",
    "end",
    "go to",
    "go",
    "x1",
    "_",
    "é",
    "\u{a0}",
    "12",
    "0",
    "1e5",
    "(*",
    "*)",
    ".",
    "..",
    "...",
    ":",
    ":=",
    "=",
    "-",
    "--",
    "(",
    ")",
    "*",
    "'",
    "\"",
    "@",
    "`",
    "\u{10}",
];

/// The same scanner twice: with its fast path, and as the plain automaton.
fn both_paths(lexicon: &str) -> [Analyzer; 2] {
    let rule = r#"All = (N | I | "if" | "function" | "procedure" | "end" | "go to" | "." | ".." | "..." | ":" | ":=" | "=" | "-" | "(" | ")")*"#;
    let language =
        Notation::Ram.read(Source::new("g.ram", format!("{rule}\n{lexicon}"))).language.unwrap();
    [true, false].map(|is_fast| {
        let mut analysis = Analysis::new(&language, Method::Auto, &mut Vec::new()).unwrap();
        let ScannerTables::Native(tables) = &mut analysis.scanner else { unreachable!() };
        assert!(tables.modes.iter().all(|mode| mode.shortcuts.is_some()));
        if !is_fast {
            for mode in &mut tables.modes {
                mode.shortcuts = None;
            }
        }
        analysis.into_analyzer(&mut Vec::new()).unwrap()
    })
}

#[test]
fn the_fast_path_agrees_with_the_automaton_at_every_alignment_and_end() {
    let mut rng = Rng::with_seed(1);
    for lexicon in LEXICONS {
        let analyzers = both_paths(lexicon);
        for round in 0..6 {
            let mut piece = |_| {
                if rng.u8(..150) == 0 {
                    "w".repeat(rng.usize(60..70))
                } else {
                    PIECES[rng.usize(..PIECES.len())].into()
                }
            };
            let body: String = (0..150).map(&mut piece).collect();
            for shift in 0..64 {
                let tail: String = (0..(shift + round) % 7).map(&mut piece).collect();
                let text = format!("{}{body}{tail}", " ".repeat(shift));
                let [fast, plain] =
                    analyzers.each_ref().map(|it| it.parser().scan(Source::new("in", &text)));
                assert!(fast.tokens().eq(plain.tokens()), "{lexicon}\n{text}");
                assert_eq!(fast.diagnostics, plain.diagnostics);
            }
            let [fast, plain] =
                analyzers.each_ref().map(|it| it.parse(Source::new("in", &body)).tree);
            assert!(fast.comments().eq(plain.comments()), "{lexicon}\n{body}");
        }
    }
}
