//! The intermediate form and its targets, with no language in front of them.

mod random;

use std::process::Command;

use ramure::Source;
use ramure_backend::ir::{Binary, Module, Type};
use ramure_backend::{C, Interpreter, Level, Limits, Program, RunError, Streams, Target};
use ramure_tests::{Outcome, Project};

/// A program whose main function calls the `start` of a library.
fn program(library: &str, level: Level) -> Program {
    let mut module = Module::new();
    module.link(library).unwrap();
    let mut code = module.builder(module.main());
    code.call(module.function("start"), &[]);
    module.define(code);
    let program = Program::new(module, Source::new("none", "").into()).unwrap();
    program.optimize(level.passes()).unwrap()
}

fn interpreted(program: &Program, limits: Limits) -> Outcome {
    let mut stdout = Vec::new();
    let streams = Streams { input: &mut &b""[..], output: &mut stdout, errors: &mut Vec::new() };
    let (status, stderr) = match Interpreter.translate(program, limits).unwrap().run(&[], streams) {
        Ok(()) => (0, String::new()),
        Err(RunError::Fault(report)) => (3, report),
        Err(error) => panic!("{error}"),
    };
    Outcome { status, stdout: String::from_utf8(stdout).unwrap(), stderr }
}

fn native(program: &Program, limits: Limits) -> Outcome {
    let project = Project::new(&[]);
    C.translate(program, limits).unwrap().compile(&project.path("program")).unwrap();
    let done = Command::new(project.path("program")).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Outcome {
        status: done.status.code().unwrap() as u8,
        stdout: text(done.stdout),
        stderr: text(done.stderr),
    }
}

/// What a library prints, which must be the same on both targets, optimised or not.
#[track_caller]
fn output(library: &str, limits: Limits) -> String {
    let plain = interpreted(&program(library, Level::None), limits);
    let optimised = program(library, Level::Full);
    assert_eq!(interpreted(&optimised, limits), plain);
    assert_eq!(native(&optimised, limits), plain);
    plain.to_string()
}

#[test]
fn reals_are_written_as_c_writes_them() {
    let library = "
        fn show(x: real) {
            put_real(1, x, 'g', 12); put_byte(1, ' ');
            put_real(1, x, 'e', 2); put_byte(1, ' ');
            put_real(1, x, 'f', 0); put_byte(1, '|');
        }
        fn start() {
            show(6.0); show(0.000001); show(-2.5); show(999999999999.5); show(0.0001); show(0.0);
            show(1.0 / 0.0); show(parse_real(\"1e\", 2)); show(parse_real(\"-.5E1\", 5));
        }";
    assert_eq!(
        output(library, Limits::default()),
        "6 6.00e+00 6|1e-06 1.00e-06 0|-2.5 -2.50e+00 -2|1e+12 1.00e+12 1000000000000|\
         0.0001 1.00e-04 0|0 0.00e+00 0|inf inf inf|nan nan nan|-5 -5.00e+00 -5|"
    );
}

#[test]
fn no_operation_is_undefined() {
    let library = "
        fn show(x) { put_integer(1, x); put_byte(1, ' '); }
        fn all(least, zero, huge: real) {
            show(least / -1); show(least % -1); show(7 / zero); show(abs(least)); show(least - 1);
            show(1 << 65 + zero); show(truncate(huge)); show(truncate(huge * 0.0));
            i64[least - 4] = 5; show(i64[-4]); copy(-16, 64, 1000);
        }
        fn start() { all(1 << 63, 0, 1.0 / 0.0); }";
    let least = i64::MIN;
    let greatest = i64::MAX;
    assert_eq!(
        output(library, Limits::default()),
        format!("{least} 0 0 {least} {greatest} 2 {greatest} 0 5 ")
    );
}

#[test]
fn blocks_of_the_heap_are_reused_and_never_overlap() {
    let library = "
        fn start() {
            let size = 1;
            while size < 20000 {
                let first = allocate(size);
                let second = allocate(size);
                if abs(second - first) < size { fail \"{0} overlaps\", size; }
                release(first, size);
                if allocate(size) != first { fail \"{0} is not reused\", size; }
                size = size + 1 + size / 50;
            }
        }";
    assert_eq!(output(library, Limits::default()), "");
}

#[test]
fn endless_programs_end_in_a_message() {
    let small = Limits::default().with_memory(4);
    assert_eq!(
        output("fn start() { start(); put_byte(1, 0); }", small),
        "run-time error: the calls go too deep: the limit is 4 MiB, and --memory raises it\n[exit 3]\n"
    );
    assert_eq!(
        output("fn start() { while 1 { allocate(100); } }", small),
        "run-time error: the program is out of memory: the limit is 4 MiB, and --memory raises it\n[exit 3]\n"
    );
}

#[test]
fn calls_go_millions_deep() {
    let library = "
        fn depth(n, next) -> int { if !n { return 0; } return 1 + next(n - 1, next) -> int; }
        fn start() { put_integer(1, depth(3000000, depth)); }";
    assert_eq!(output(library, Limits::default()), "3000000");
}

#[test]
fn a_value_is_called_only_with_its_own_signature() {
    assert_eq!(
        output("fn f(x: real) {} fn g(h) { h(1); } fn start() { g(f); }", Limits::default()),
        "run-time error: the procedure called does not take these arguments\n[exit 3]\n"
    );
}

#[test]
fn messages_show_their_arguments() {
    assert_eq!(
        output(
            r#"fn start() { fail "{0:real} {1:char} {2:text} {1|no} {3} ??/ %s\", 0.1, 'a', "é"; }"#,
            Limits::default()
        ),
        "run-time error: 0.1 'a' é 97 {3} ??/ %s\\\n[exit 3]\n"
    );
}

#[test]
fn faults_of_a_front_end_are_reported() {
    let mut module = Module::new();
    let error = module.link("fn f() {\n g(); }").unwrap_err();
    assert_eq!(error.to_string(), "line 2 of the library: `g` is not declared above for this use");

    let missing = module.declare("missing", &[Type::Int], None);
    let mut code = module.builder(module.main());
    code.call(missing, &[1.into()]);
    module.define(code);
    assert!(module.verify().unwrap_err().to_string().contains("declared but not defined"));

    let mut code = module.builder(missing);
    code.binary(Binary::Add, 1, 2.0);
    module.define(code);
    assert!(module.verify().unwrap_err().to_string().ends_with("the types are wrong in `1 + 2.0`"));
}
