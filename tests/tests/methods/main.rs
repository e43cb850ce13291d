//! The parsing methods, the transformations, the generator and the workbench.

mod generate;
mod papers;
mod parsers;
mod random;
mod reference;
mod workbench;

use ramure_tests::{Project, snapshot};

const SUMS: &str = r#"
E = E "+" T | T
T = T "*" F | F
F = "(" E ")" | "id"
"#;

fn language(rules: &str) -> String {
    format!("language Test\nskip /\\s+/\n{rules}")
}

/// Runs commands on `./g.ram`, which holds these rules. What follows ` < ` is the standard input.
#[track_caller]
fn check(name: &str, rules: &str, commands: &[&str]) {
    let project = Project::new(&[("g.ram", &language(rules))]);
    let transcript = commands.iter().map(|command| {
        let (line, input) = command.split_once(" < ").unwrap_or((command, ""));
        let files = if line.starts_with("parse") { "--grammar ./g.ram -" } else { "./g.ram" };
        format!("$ {command}\n{}", project.run_with_input(&format!("{line} {files}"), input))
    });
    snapshot("methods", name, transcript.collect::<Vec<_>>().join("\n"));
}
