//! Each rule that the manual shows gives the output that stands beside it.

use std::fs;

use ramure::paragraph::Paragrapher;
use ramure_tests::{analyzer, root};

use crate::format;

const TOKENS: &str = "language Sample\ntoken Name = /[a-z0-9]+/\nskip /\\s+/\nlayout width 32\n";

#[test]
fn rules_give_the_output_beside_them() {
    let page = fs::read_to_string(root().join("docs/formatting.md")).unwrap();
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let mut count = 0;
    for pair in blocks.windows(2) {
        if let (Some(rules), Some(output)) =
            (pair[0].strip_prefix("ram\n"), pair[1].strip_prefix("text\n"))
        {
            let on_one_line = output.split_whitespace().collect::<Vec<_>>().join(" ");
            let analyzer = analyzer(&format!("{TOKENS}{rules}"));
            assert_eq!(format(&analyzer, Paragrapher::new(), &on_one_line), output);
            count += 1;
        }
    }
    assert_eq!(count, page.matches("```ram\n").count());
}
