//! Each rule that the manual shows gives the output that stands beside it.

use ramure::paragraph::Paragrapher;
use ramure_tests::{analyzer, manual};

use crate::format;

const TOKENS: &str = "language Sample\ntoken Name = /[a-z0-9]+/\nskip /\\s+/\nlayout width 32\n";

#[test]
fn rules_give_the_output_beside_them() {
    let blocks = manual::blocks("docs/reference/formatting.md");
    let examples = blocks.iter().zip(&blocks[1..]).filter(|(rules, _)| rules.language == "ram");
    assert!(examples.clone().count() > 5);
    for (rules, output) in examples {
        let on_one_line = output.text.split_whitespace().collect::<Vec<_>>().join(" ");
        let analyzer = analyzer(&format!("{TOKENS}{}", rules.text));
        assert_eq!(format(&analyzer, Paragrapher::new(), &on_one_line), output.text);
    }
}
