//! The grammars of `starters/`.

mod c89;
mod json;

use ramure_tests::{Project, root};

#[test]
fn the_samples_cover_every_rule_and_give_what_their_snapshots_hold() {
    for starter in ["c89", "go", "java", "javascript", "json", "lua", "python", "sprig"] {
        let folder = root().join("starters").join(starter);
        let outcome = Project::new(&[]).run(&format!("test {}", folder.display()));
        assert!(outcome.status == 0 && outcome.stdout.contains("cover every rule"), "{outcome}");
    }
}

#[test]
fn a_new_project_is_a_copy_of_one() {
    let project = Project::new(&[]);
    let made = project.run("new --from lua ./mine");
    assert!(made.status == 0 && project.path("mine/mine.ram").exists(), "{made}");
    let tested = project.run("test ./mine/samples");
    assert!(tested.status == 0 && tested.stdout.contains("2 passed"), "{tested}");

    let unknown = project.run("new --from cobol ./other");
    assert!(unknown.status == 2 && unknown.stderr.contains("there are c89, go,"), "{unknown}");
    assert!(!project.path("other").exists());
}
