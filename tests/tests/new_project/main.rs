//! `ramure new`, and the project that it makes.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use ramure_tests::{Outcome, Project, pin_dependencies, root, shell, snapshot};

/// Runs Cargo in the project, and gives all that it printed after whether it succeeded.
fn cargo(project: &Project, line: &str) -> (bool, String) {
    let Outcome { status, stdout, stderr } =
        shell(&project.path("my-lang"), &format!("cargo {line}"));
    (status == 0, stderr + &stdout)
}

#[test]
fn the_project_builds_passes_its_tests_and_has_the_commands() {
    let project = Project::new(&[]);
    assert_eq!(project.run("new ./my-lang").status, 0);
    pin_dependencies(&project.path("my-lang"));
    assert!(cargo(&project, "build").0);
    let (passed, said) = cargo(&project, "test");
    assert!(!said.contains("Compiling ramure"), "the tests build the framework again:\n{said}");
    assert!(passed && !said.contains("warning") && said.contains("1 passed"), "{said}");
    assert_eq!(cargo(&project, "fmt --check"), (true, String::new()));

    project.write("my-lang/a.txt", "let a=1<2 print a;");
    let lines = [
        "--help",
        "test samples",
        "fix a.txt",
        "tree --attributes a.txt",
        "fmt --check samples/squares.my-lang",
        "generate my-lang.ram",
    ];
    let shown = lines.map(|line| {
        format!("$ my-lang {line}\n{}\n", cargo(&project, &format!("run -q -- {line}")).1)
    });
    snapshot("new_project", "commands", shown.concat());

    // Every difference is left for `cargo insta review`, and not just the first.
    let changed = ["slips", "squares"].map(|stem| format!("{stem}.my-lang"));
    for name in &changed {
        project.write(&format!("my-lang/samples/{name}"), "print 1;");
    }
    assert!(!cargo(&project, "test").0);
    for name in changed {
        assert!(project.path(&format!("my-lang/samples/snapshots/{name}.snap.new")).exists());
    }
}

/// How many packages Cargo builds for one, itself included.
fn packages(folder: &Path, options: &str) -> usize {
    let tree = shell(folder, &format!("cargo tree --edges no-dev --prefix none {options}"));
    assert_eq!(tree.status, 0, "{tree}");
    tree.stdout.lines().map(|line| line.trim_end_matches(" (*)")).collect::<BTreeSet<_>>().len()
}

#[test]
fn a_user_compiles_few_packages() {
    let project = Project::new(&[]);
    project.run("new ./my-lang");
    pin_dependencies(&project.path("my-lang"));
    assert!(packages(&project.path("my-lang"), "") <= 95);
    assert!(packages(&root(), "-p ramure --no-default-features") <= 25);
}

#[test]
fn tables_that_need_a_missing_feature_name_it() {
    let manifest = format!(
        r#"[package]
name = "lean"
edition = "2024"
[dependencies]
ramure = {{ path = {:?}, default-features = false }}
[build-dependencies]
ramure-build = {{ path = {:?}, default-features = false }}
[workspace]"#,
        root().join("framework/runtime"),
        root().join("framework/build"),
    );
    let main = r#"ramure::include_language!("pair");
        fn main() { print!("{:?}", analyzer().parse(ramure::Source::new("", "(x)")).tree); }"#;
    let project = Project::new(&[
        ("my-lang/Cargo.toml", &manifest),
        ("my-lang/src/main.rs", main),
        ("my-lang/pair.ram", "S = In: \"(\" S \")\" | Leaf: \"x\"\n"),
    ]);
    pin_dependencies(&project.path("my-lang"));
    let run = |method: &str, features: &str| {
        let generator =
            format!("ramure_build::Generator::new(\"pair.ram\").with_method({method:?})");
        project.write("my-lang/build.rs", format!("fn main() {{ {generator}.run() }}"));
        cargo(&project, &format!("run -q {features}"))
    };
    let tree = (true, "(In (Leaf))".to_owned());
    assert_eq!(run("lalr", ""), tree);
    for (method, feature) in [("ll1", "top-down"), ("simple-precedence", "precedence")] {
        let (passed, said) = run(method, "");
        assert!(!passed && said.contains(&format!("need the feature `{feature}`")), "{said}");
    }
    // These tables come after those of the top-down methods, which this build lacks.
    assert_eq!(run("simple-precedence", "--features ramure/precedence"), tree);
}

#[test]
fn with_no_rust_it_is_a_grammar_and_its_tested_samples() {
    let project = Project::new(&[]);
    let shown = ["new --no-rust ./Tiny", "test ./Tiny", "check ./Tiny", "check ./Tiny/tiny.ram"];
    snapshot(
        "new_project",
        "no_rust",
        shown.map(|line| format!("$ ramure {line}\n{}\n", project.run(line))).concat(),
    );
    let mut files: Vec<_> =
        fs::read_dir(project.path("Tiny")).unwrap().map(|it| it.unwrap().file_name()).collect();
    files.sort();
    assert_eq!(files, ["ramure.toml", "samples", "tiny.ram"]);
}

#[test]
fn it_may_depend_on_a_repository() {
    let project = Project::new(&[]);
    project.run("new --git ssh://host/ramure.git ./a");
    let manifest = fs::read_to_string(project.path("a/Cargo.toml")).unwrap();
    assert_eq!(
        manifest.matches(r#" = { git = "ssh://host/ramure.git", "#).count(),
        3,
        "{manifest}"
    );
}

#[test]
fn what_it_refuses_leaves_nothing_behind() {
    let project = Project::new(&[("full/notes", "mine")]);
    let lines = [
        "./full",
        "./full/notes",
        "./9lives",
        "./ram",
        "./match",
        "--path ./full ./a",
        "--git nowhere ./a",
    ];
    snapshot(
        "new_project",
        "refusals",
        lines.map(|line| project.run(&format!("new {line}")).to_string()).concat(),
    );
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 1);
    assert_eq!(fs::read_dir(project.path("full")).unwrap().count(), 1);
}

/// `cargo package` builds each package apart from the others. It follows a symbolic link.
#[test]
fn no_build_script_reads_outside_its_package() {
    let entries = ignore::Walk::new(root()).map(Result::unwrap);
    let scripts: Vec<_> = entries.filter(|entry| entry.file_name() == "build.rs").collect();
    assert!(scripts.len() > 3, "{scripts:?}");
    for script in scripts.iter().filter(|it| !it.path().starts_with(root().join("benchmark"))) {
        assert!(!fs::read_to_string(script.path()).unwrap().contains("\"../"), "{script:?}");
    }
}
