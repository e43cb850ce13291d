mod syntax {
    ramure::include_language!("json");
}

fn main() -> std::process::ExitCode {
    ramure_benchmark::parse_with(syntax::analyzer())
}
