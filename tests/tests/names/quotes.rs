use std::fs::read_to_string;

use ramure_tests::root;

/// Checks that each block of a page, unless it is a shell command, stands in a file under `tests/`.
pub fn check<'a>(page: &str, tested: impl IntoIterator<Item = &'a str>) {
    let unindented = |text: &str| text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n");
    let read = |path| unindented(&read_to_string(root().join("tests").join(path)).unwrap());
    let tested: Vec<_> = tested.into_iter().map(read).collect();
    let page = read_to_string(root().join("docs").join(page)).unwrap();
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    let quoted: Vec<_> = blocks.filter(|&(language, _)| language != "sh").collect();
    assert!(!quoted.is_empty());
    for (_, block) in quoted {
        assert!(
            tested.iter().any(|file| file.contains(&unindented(block))),
            "not tested:\n{block}"
        );
    }
}
