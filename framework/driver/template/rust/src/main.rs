fn main() -> std::process::ExitCode {
    __crate__::driver().run()
}
