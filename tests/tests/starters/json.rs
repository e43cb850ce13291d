//! The starter takes exactly the texts that serde_json does.

use fastrand::Rng;
use ramure::Source;
use serde_json::Value;

const PIECES: &[&str] = &[
    "[", "]", "{", "}", ",", ":", "\"", "\"a\"", "\"a\":", "\\", "\\n", "\\u00e9", "\\u12", "'",
    "0", "1", "-", "+", ".", "e", "true", "null", "Null", "x", "é", " ", "\n", "\t", "\u{c}",
    "\u{a0}", "\u{7f}", "/", "/**/",
];

#[test]
fn it_agrees_with_another_parser() {
    let analyzer = ramure_tests::analyzer(include_str!("../../../starters/json/json.ram"));
    let mut rng = Rng::with_seed(1);
    let mut correct = 0;
    for _ in 0..3000 {
        let middle: String =
            (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
        let frames = ["@", "[@]", "[1@]", "\"@\"", "{@}", "{\"k\":@}", "-@1"];
        let text = frames[rng.usize(..frames.len())].replace('@', &middle);
        let is_json = serde_json::from_str::<Value>(&text).is_ok();
        assert_eq!(!analyzer.parse(Source::new("t", &*text)).has_errors(), is_json, "{text:?}");
        correct += usize::from(is_json);
    }
    assert!(correct > 300, "{correct}");
}
