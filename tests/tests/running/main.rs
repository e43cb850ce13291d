//! Pascal programs under `run`, `build` and `ir`.

mod errors;

use std::fs;
use std::io::{self, Read, Write};
use std::process::{Command, Stdio};
use std::sync::{Arc, Mutex};

use ramure_tests::{Outcome, Project, files, snapshot};

/// Builds `p.pas` with these options, and runs the native program in the project's folder.
fn native(project: &Project, options: &str, arguments: &[&str], input: &str) -> Outcome {
    let built = project.run(&format!("build ./p.pas -o ./program {options}"));
    assert_eq!(built.status, 0, "{built}");
    project.write("input", input);
    let done = Command::new(project.path("program"))
        .args(arguments)
        .current_dir(project.path(""))
        .stdin(Stdio::from(fs::File::open(project.path("input")).unwrap()))
        .output()
        .unwrap();
    let shown = |bytes: &[u8]| {
        String::from_utf8_lossy(bytes).replace(&*project.path("").to_string_lossy(), "")
    };
    Outcome {
        status: done.status.code().unwrap() as u8,
        stdout: shown(&done.stdout),
        stderr: shown(&done.stderr),
    }
}

#[test]
fn both_targets_agree_at_every_level() {
    for path in files("tests/tests/running/programs", "pas") {
        let project = Project::new(&[("p.pas", &fs::read_to_string(&path).unwrap())]);
        let input = " 12 -3.5e1\r\nlast";
        let wanted = project.run_with_input("run ./p.pas -O0", input);
        snapshot("running", &path.file_stem().unwrap().to_string_lossy(), &wanted);
        for options in ["-O0", "-O1", "-O2 --checks all"] {
            let interpreted = project.run_with_input(&format!("run ./p.pas {options}"), input);
            assert_eq!(interpreted, wanted, "{} {options}", path.display());
            assert_eq!(
                native(&project, options, &[], input),
                wanted,
                "{} {options}",
                path.display()
            );
        }
    }
}

#[test]
fn examples_print_what_stands_beside_them() {
    for path in files("examples-pascal", "pas") {
        let project = Project::new(&[("p.pas", &fs::read_to_string(&path).unwrap())]);
        let input = fs::read_to_string(path.with_extension("inp")).unwrap_or_default();
        let outcome = project.run_with_input("run ./p.pas", &input);
        let kept = fs::read_to_string(path.with_extension("out")).unwrap();
        assert_eq!(outcome.to_string(), kept, "{}", path.display());
        assert_eq!(native(&project, "", &[], &input), outcome, "{}", path.display());
    }
}

#[test]
fn program_parameters_are_the_files_of_the_command_line() {
    let program = "
        program p(source, output, numbers, copy);
        var source, copy: text; numbers: file of integer; n, sum: integer;
        begin
          reset(source); rewrite(numbers); rewrite(copy); sum := 0;
          while not eof(source) do begin readln(source, n); write(numbers, n); write(copy, n:2) end;
          reset(numbers);
          while not eof(numbers) do begin read(numbers, n); sum := sum + n end;
          writeln(sum:1)
        end.";
    let project = Project::new(&[("p.pas", program), ("in", "1\n2\r\n39")]);
    let outcome = project.run("run ./p.pas ./in ./numbers ./copy");
    assert_eq!(outcome.to_string(), "42\n");
    assert_eq!(native(&project, "", &["in", "numbers2", "copy2"], ""), outcome);
    let content = |name| fs::read(project.path(name)).unwrap();
    assert_eq!(content("numbers"), [1, 2, 39].map(i32::to_ne_bytes).concat());
    assert_eq!(content("copy"), b" 1 239\n");
    assert_eq!((content("numbers"), content("copy")), (content("numbers2"), content("copy2")));

    assert_eq!(project.run("run ./p.pas ./in").stdout, "42\n");
    let wrong = ["", "./absent", "./in ./a ./b ./c"]
        .map(|files| project.run(&format!("run ./p.pas {files}")).to_string());
    snapshot("running", "wrong-files", wrong.concat());
}

#[test]
fn a_prompt_is_shown_before_its_answer_is_awaited() {
    /// A screen and a keyboard, on which a line is typed only when the program waits for one.
    #[derive(Clone, Default)]
    struct Terminal(Arc<Mutex<Vec<u8>>>);
    impl Read for Terminal {
        fn read(&mut self, mut buffer: &mut [u8]) -> io::Result<usize> {
            self.write_all(b"7\n")?;
            buffer.write(b"7\n")
        }
    }
    impl Write for Terminal {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.lock().unwrap().write(bytes)
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let program = "program p(input, output); var a, b: integer;
        begin write('a? '); readln(a); write('b? '); readln(b); writeln(a * b:1) end.";
    let project = Project::new(&[("p.pas", program)]);
    let terminal = Terminal::default();
    let arguments = ["run".into(), project.path("p.pas")];
    ramure_cli::driver().run_with(
        arguments,
        &mut terminal.clone(),
        &mut terminal.clone(),
        &mut io::sink(),
    );
    assert_eq!(*terminal.0.lock().unwrap(), b"a? 7\nb? 7\n49\n");
}

#[test]
fn each_pass_shows_its_work() {
    let program = "program p(output);
var total: integer;
function f(a, b: integer): integer;
var i, k, sum, unused: integer;
begin
  k := 2 * 3; sum := a; unused := b;
  if k > 10 then sum := 0;
  for i := 1 to k do sum := sum mod 8 + a * b - a * b;
  f := sum
end;
begin total := f(3, 4) end.";
    let project = Project::new(&[("p.pas", program)]);
    let mut before = project.run("ir ./p.pas --checks cheap").to_string();
    snapshot("running", "ir", &before);
    for pass in ramure_backend::Level::Full.passes() {
        let after =
            project.run(&format!("ir ./p.pas --checks cheap --after {}", pass.name())).to_string();
        assert_ne!(after, before, "{pass:?}");
        before = after;
    }
    snapshot("running", "ir-optimised", before);
}

#[test]
fn build_never_overwrites_the_source() {
    let project = Project::new(&[("p.pas", "program p; begin end.")]);
    let outcome = project.run("build ./p.pas --emit c -o ./p.pas");
    assert_eq!(
        outcome.to_string(),
        "error: p.pas is the source itself: name another file with -o\n[exit 2]\n"
    );
}
