//! The `ramure` command.

fn main() -> std::process::ExitCode {
    ramure_cli::driver().run()
}
