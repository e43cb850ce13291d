//! The source keeps to what the architecture page says of it.

use std::fs;
use std::path::Path;

use ramure_tests::{files_under, root};

/// The modules that a crate's root declares, in order.
fn modules(source: &str) -> Vec<String> {
    let lib = fs::read_to_string(root().join(source).join("lib.rs")).unwrap();
    let declared =
        lib.lines().filter_map(|line| line.trim_start_matches("pub ").strip_prefix("mod "));
    declared.filter_map(|rest| rest.strip_suffix(';')).map(str::to_owned).collect()
}

/// The code of a file, without its comments and without the `pub use` that only give a path.
fn code_of(file: &Path) -> String {
    let text = fs::read_to_string(file).unwrap();
    let is_code = |line: &&str| !line.starts_with("//") && !line.starts_with("pub use ");
    text.lines().map(str::trim_start).filter(is_code).collect::<Vec<_>>().join("\n")
}

/// The first name of each path that starts with `crate::`.
fn names_under_root(code: &str) -> Vec<&str> {
    let mut names = Vec::new();
    for rest in code.split("crate::").skip(1) {
        let paths = match rest.strip_prefix('{') {
            Some(group) => group.split(';').next().unwrap().split(',').collect(),
            None => vec![rest],
        };
        for path in paths {
            names
                .extend(path.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next());
        }
    }
    names
}

/// Each use of a module by one that is declared before it. `homes` says in which module each name
/// of the root is defined.
fn upward_uses(source: &str, homes: &[(&str, &str)]) -> Vec<String> {
    let modules = modules(source);
    assert!(modules.len() > 10, "{modules:?}");
    let height = |name: &str| modules.iter().position(|module| module == name);
    let mut found = Vec::new();
    for file in files_under(source, "rs") {
        let path = file.strip_prefix(root().join(source)).unwrap();
        let top = Path::new(path.iter().next().unwrap()).with_extension("");
        let Some(own) = height(top.to_str().unwrap()) else { continue };
        for name in names_under_root(&code_of(&file)) {
            let home =
                homes.iter().find(|(known, _)| *known == name).map_or(name, |&(_, home)| home);
            if height(home) > Some(own) {
                found.push(format!("{} uses {name}", path.display()));
            }
        }
    }
    found
}

#[test]
fn no_module_of_the_runtime_uses_one_above_it() {
    let homes = [
        ("Analyzer", "parse"),
        ("Parse", "parse"),
        ("Diagnostic", "diagnostic"),
        ("Node", "tree"),
        ("Tree", "tree"),
    ];
    let mut found = upward_uses("framework/runtime/src", &homes);
    // A tree carries its analyzer for the floors above.
    found.retain(|line| line != "tree/mod.rs uses Analyzer");
    assert_eq!(found, [""; 0]);
    for file in files_under("framework/runtime/src/tree", "rs") {
        assert!(!code_of(&file).contains(".parts()"), "{} reads tables", file.display());
    }
}

#[test]
fn no_module_of_the_driver_uses_one_above_it() {
    let homes = [("Frontend", "frontend"), ("Console", "console"), ("Failure", "console")];
    let found = upward_uses("framework/driver/src", &homes);
    assert_eq!(found, [""; 0]);
}

#[test]
fn front_ends_use_nothing_internal() {
    let mut files = files_under("frontends", "rs");
    files.extend(files_under("framework/driver/template", "rs"));
    for file in files {
        assert!(!code_of(&file).contains("internal::"), "{}", file.display());
    }
}
