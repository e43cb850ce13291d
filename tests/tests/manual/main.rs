//! The manual keeps up with the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use ramure_tests::manual::blocks;
use ramure_tests::{Project, files_under, root};

/// The codes that each section of the manual's list names.
fn listed_codes() -> BTreeMap<String, BTreeSet<String>> {
    let page = fs::read_to_string(root().join("docs/reference/errors.md")).unwrap();
    let mut sections = BTreeMap::new();
    for section in page.split("\n## ").skip(1) {
        let (title, text) = section.split_once('\n').unwrap();
        let cells = text.lines().filter_map(|row| row.strip_prefix('|')?.split('|').next());
        let codes = cells.flat_map(|cell| cell.split('`').skip(1).step_by(2));
        sections.insert(title.to_owned(), codes.map(str::to_owned).collect());
    }
    sections
}

#[test]
fn the_list_of_codes_is_that_of_the_registries() {
    let owned = |codes: &[&str]| codes.iter().map(|&code| code.to_owned()).collect::<BTreeSet<_>>();
    let framework = owned(ramure::diagnostic::codes::ALL);
    let mut sections = listed_codes();
    for (title, declared) in [
        ("Pascal", ramure_pascal::codes::ALL),
        ("Algol 60", ramure_algol60::codes::ALL),
        ("FACE", ramure_face::codes::ALL),
    ] {
        // A front end may also use the codes of the framework.
        let own = &sections.remove(title).unwrap() - &framework;
        assert_eq!(own, owned(declared), "{title}");
    }
    assert_eq!(sections.into_values().flatten().collect::<BTreeSet<_>>(), framework);
}

#[test]
fn each_reference_page_starts_with_an_example() {
    for page in files_under("docs/reference", "md") {
        let text = fs::read_to_string(&page).unwrap();
        let opening = text.split("\n## ").next().unwrap();
        assert!(opening.contains("```"), "{}", page.display());
    }
}

#[test]
fn the_page_on_repair_shows_what_the_commands_print() {
    let blocks = blocks("docs/reference/repair.md");
    let project = Project::new(&[("a.tiny", &blocks[0].text), ("tiny.ram", &blocks[1].text)]);
    let commands = blocks[2].commands();
    assert_eq!(commands.len(), 2);
    for (line, shown) in commands {
        let line = line.replace("ramure ", "").replace("tiny.ram ", "./tiny.ram ./");
        let outcome = project.run(&line);
        assert_eq!((outcome.stderr + &outcome.stdout).trim_end(), shown.trim_end());
    }
}

#[test]
fn links_lead_to_a_page_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for page in files_under("docs", "md").into_iter().chain([root().join("README.md")]) {
        let text = fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|prose| prose.split("](").skip(1));
        for link in prose.filter_map(|rest| Some(rest.split_once(')')?.0)) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let has_heading = |text: String| {
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                headings.any(|heading| anchor(heading.trim_start_matches('#')) == wanted)
            };
            let leads = match wanted {
                "" => target.exists(),
                _ => fs::read_to_string(target).is_ok_and(has_heading),
            };
            if !leads && !link.contains("://") {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(broken.is_empty(), "{broken:#?}");
}
