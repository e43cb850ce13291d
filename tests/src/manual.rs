//! Holds the pages of the manual to what is tested.

use std::fs::read_to_string;

use crate::root;

/// A block of code in a page.
pub struct Block {
    /// What follows its opening fence.
    pub language: String,
    /// Its lines.
    pub text: String,
}

/// The blocks of a page, which is given by its path in the repository.
pub fn blocks(page: &str) -> Vec<Block> {
    let page = read_to_string(root().join(page)).unwrap();
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    blocks.map(|(language, text)| Block { language: language.into(), text: text.into() }).collect()
}

/// Checks that each block in one of these languages stands, however it is indented, in one of these
/// files of the repository.
#[track_caller]
pub fn check_quotes(page: &str, languages: &[&str], files: &[&str]) {
    let unindented = |text: &str| text.lines().map(str::trim_start).collect::<Vec<_>>().join("\n");
    let read = |path| unindented(&read_to_string(root().join(path)).unwrap());
    let files: Vec<_> = files.iter().map(read).collect();
    let mut quotes = blocks(page);
    quotes.retain(|block| languages.contains(&block.language.as_str()));
    assert!(!quotes.is_empty());
    for Block { text, .. } in quotes {
        assert!(files.iter().any(|file| file.contains(&unindented(&text))), "not tested:\n{text}");
    }
}

impl Block {
    /// The commands of a `console` block, without their `$`, each with what it is said to print.
    pub fn commands(&self) -> Vec<(&str, &str)> {
        let transcript = self.text.strip_prefix("$ ").filter(|_| self.language == "console");
        let commands = transcript.into_iter().flat_map(|transcript| transcript.split("\n$ "));
        commands.map(|one| one.split_once('\n').unwrap_or((one, ""))).collect()
    }
}
