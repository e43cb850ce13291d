mod ast;
mod token;

use logos::Logos;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all)]
    grammar,
    "/bin/lalrpop-pascal/grammar.rs"
);

fn main() -> std::process::ExitCode {
    let text = ramure_benchmark::text();
    let tokens = token::Token::lexer(&text)
        .spanned()
        .map(|(token, span)| Ok((span.start, token?, span.end)));
    let tree = grammar::ProgramParser::new().parse(tokens);
    ramure_benchmark::finish(tree.is_ok(), tree)
}
