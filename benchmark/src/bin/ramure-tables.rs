use ramure_notations::Notation;
use ramure_tables::{Analysis, Method};

fn main() -> std::process::ExitCode {
    let grammar =
        ramure::Source::read(ramure_benchmark::argument(1)).expect("the grammar can be read");
    let language = Notation::Ram.read(grammar).language.expect("the grammar is sound");
    let analysis = Analysis::new(&language, Method::Auto, &mut Vec::new());
    ramure_benchmark::parse_with(
        &analysis.and_then(|it| it.into_analyzer(&mut Vec::new())).expect("the grammar is sound"),
    )
}
