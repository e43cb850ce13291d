//! The front end of Algol 60, and the spellings that it rests on.

mod checks;
mod examples;
mod notation;
mod running;
mod spellings;

use ramure_tests::{Outcome, Project, snapshot};

/// Runs a command on a program.
fn run(command: &str, program: &str) -> Outcome {
    Project::new(&[("test.a60", program)]).run(&format!("{command} ./test.a60"))
}

/// Compares what a command says of each program with one snapshot.
#[track_caller]
fn check(name: &str, command: &str, programs: &[&str]) {
    let transcript = |program: &&str| format!("=== {program}\n{}\n", run(command, program));
    snapshot("algol", name, programs.iter().map(transcript).collect::<String>());
}
