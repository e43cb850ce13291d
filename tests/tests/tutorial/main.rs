//! Follows the tutorial as its reader would. It changes the current folder, so it is alone here.

use std::path::Path;
use std::{env, fs};

use ramure_tests::manual::{Block, blocks};
use ramure_tests::{Outcome, Project, pin_dependencies, shell};

fn run(project: &Project, line: &str) -> Outcome {
    match line.split_once(' ') {
        Some(("ramure", arguments)) => project.run(arguments),
        Some(("cd", folder)) => {
            env::set_current_dir(folder).unwrap();
            pin_dependencies(Path::new("."));
            Outcome { status: 0, stdout: String::new(), stderr: String::new() }
        }
        _ => shell(Path::new("."), line),
    }
}

/// The first line of a block names its file.
fn save(block: &Block) {
    let heading = block.text.lines().next().unwrap().strip_prefix("// ").unwrap();
    match heading.strip_prefix("add to ") {
        Some(file) => fs::write(file, fs::read_to_string(file).unwrap() + &block.text).unwrap(),
        None => fs::write(heading, &block.text).unwrap(),
    }
}

#[test]
fn each_command_prints_what_the_page_shows() {
    let project = Project::new(&[]);
    env::set_current_dir(project.path("")).unwrap();
    for block in blocks("docs/guide/tutorial.md") {
        match &*block.language {
            "sh" => {
                for line in block.text.lines() {
                    let outcome = run(&project, line);
                    assert!(
                        outcome.status == 0 && !outcome.stderr.contains("warning"),
                        "{outcome}"
                    );
                }
            }
            "console" => {
                for (line, shown) in block.commands() {
                    let Outcome { stdout, stderr, .. } = run(&project, line);
                    assert_eq!((stdout + &stderr).trim_end(), shown.trim_end(), "{line}");
                }
            }
            _ => save(&block),
        }
    }
    assert_eq!(run(&project, "cargo fmt --check").to_string(), "");
}
