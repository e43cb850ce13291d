//! What the contenders share. Each is a program that turns the file named last into a tree, and
//! ends without freeing it, as the one in C does.

use std::process::ExitCode;

/// The argument `back` places before the last.
pub fn argument(back: usize) -> String {
    std::env::args().rev().nth(back).expect("an argument is missing")
}

pub fn text() -> String {
    std::fs::read_to_string(argument(0)).expect("the input is UTF-8")
}

pub fn finish<T>(is_correct: bool, tree: T) -> ExitCode {
    std::mem::forget(std::hint::black_box(tree));
    if is_correct { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

pub fn parse_with(analyzer: &ramure::Analyzer) -> ExitCode {
    let parse = analyzer.parse(ramure::Source::read(argument(0)).expect("the input can be read"));
    finish(!parse.has_errors(), parse)
}
