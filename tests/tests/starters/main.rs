//! The grammars of `starters/`.

mod c89;
mod json;

use ramure_tests::{Project, root};

#[test]
fn the_samples_cover_every_rule_and_give_what_their_snapshots_hold() {
    for starter in ["c89", "json", "sprig"] {
        let folder = root().join("starters").join(starter);
        let outcome = Project::new(&[]).run(&format!("test {}", folder.display()));
        assert!(outcome.status == 0 && outcome.stdout.contains("cover every rule"), "{outcome}");
    }
}
