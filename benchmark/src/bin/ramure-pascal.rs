mod syntax {
    ramure::include_language!("pascal");
}

fn main() -> std::process::ExitCode {
    ramure_benchmark::parse_with(syntax::analyzer())
}
