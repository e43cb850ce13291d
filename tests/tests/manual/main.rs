//! The manual keeps up with the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use ramure_tests::root;

/// The functions whose first string is the code of a diagnostic.
const REPORTERS: &[&str] = &["error", "warning", "fault", "refuse", "report", "misuse"];

fn files_under(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut found = Vec::new();
    for path in paths {
        if path.is_dir() {
            found.extend(files_under(&path, extension));
        } else if path.extension().is_some_and(|own| own == extension) {
            found.push(path);
        }
    }
    found
}

/// The strings that are codes by where they stand: first in a call that reports, before the key of
/// a message, or hyphenated in a file that passes codes around.
fn codes_in(source: &str) -> Vec<&str> {
    let passes_codes = ["code,", "code.name()"].iter().any(|passed| {
        source.split("Phase::").skip(1).any(|call| {
            call.split_once(',').is_some_and(|(_, rest)| rest.trim_start().starts_with(passed))
        })
    });
    let code_at = |(quote, _): (usize, &str)| {
        let (text, after) = source[quote + 1..].split_once('"')?;
        let is_word = |part: &str| !part.is_empty() && part.bytes().all(|c| c.is_ascii_lowercase());
        let line = source[..quote].rsplit('\n').next()?;
        if !text.split('-').all(is_word) || line.trim_start().starts_with("//") {
            return None;
        }
        let (callee, earlier) = source[..quote].rsplit_once('(')?;
        let callee = callee.rsplit(|c: char| !c.is_alphanumeric()).next()?;
        let is_early = earlier.trim().is_empty()
            || earlier
                .trim()
                .strip_suffix(',')
                .is_some_and(|first| !first.contains([',', '"', ')']));
        let is_code = (is_early && REPORTERS.contains(&callee) && after.starts_with(','))
            || after.starts_with(", Message::")
            || (passes_codes && text.contains('-'));
        if is_code { Some(text) } else { None }
    };
    source.match_indices('"').filter_map(code_at).collect()
}

/// Each code of the source, with a file that has it.
fn codes_of_the_source() -> BTreeMap<String, PathBuf> {
    let mut codes = BTreeMap::new();
    for folder in ["framework", "frontends"] {
        // The codes of the template belong to its user's language.
        let is_ours = |path: &PathBuf| !path.starts_with(root().join("framework/driver/template"));
        for path in files_under(&root().join(folder), "rs").into_iter().filter(is_ours) {
            let source = fs::read_to_string(&path).unwrap();
            codes.extend(codes_in(&source).into_iter().map(|code| (code.to_owned(), path.clone())));
        }
    }
    codes
}

fn codes_of_the_manual() -> BTreeSet<String> {
    let page = fs::read_to_string(root().join("docs/errors.md")).unwrap();
    let cells = page.lines().filter_map(|row| row.strip_prefix('|')?.split('|').next());
    cells.flat_map(|cell| cell.split('`').skip(1).step_by(2)).map(str::to_owned).collect()
}

#[test]
fn every_code_is_in_the_manual() {
    let mut missing = codes_of_the_source();
    let listed = codes_of_the_manual();
    missing.retain(|code, _| !listed.contains(code));
    assert!(missing.is_empty(), "docs/errors.md lacks these: {missing:#?}");
}

/// This also fails if the search misses a way of writing codes.
#[test]
fn every_code_of_the_manual_is_in_the_source() {
    let mut stale = codes_of_the_manual();
    let found = codes_of_the_source();
    stale.retain(|code| !found.contains_key(code));
    assert!(stale.is_empty(), "docs/errors.md has codes that are never reported: {stale:?}");
}

#[test]
fn links_lead_to_a_page_and_a_heading() {
    let anchor = |heading: &str| {
        let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    let mut broken = Vec::new();
    for page in files_under(&root().join("docs"), "md") {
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
