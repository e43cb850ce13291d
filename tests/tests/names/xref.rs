use std::collections::HashSet;

use ramure_tests::snapshot;

use crate::{BLOCKS, run};

const SAMPLE: &str = "\
let depth = 0;
/* Even & odd <b>call</b>
   each other. */
fun even(n) { odd(n + 1); }
fun odd(n) {
\tfun note(text) { print(text, depth); }
\tdepth = depth + 1;
\tnote(\"</div><script>\");
\teven(n);
}
even(depth + depth + depth + depth + depth + depth + depth + depth);
";

#[test]
fn every_form() {
    for format in ["text", "json", "calls", "dot"] {
        let outcome = run(&format!("xref --format {format}"), BLOCKS, SAMPLE);
        snapshot("names", &format!("xref-{format}"), outcome);
    }
}

#[test]
fn the_listing_points_at_faults() {
    let text =
        "let größe = 1;\n\n\tprint(\"日本\", gröse, lost);\nlet a = 1; let a = 2;\nlet b = 0;";
    snapshot("names", "xref-listing", run("xref --format listing", BLOCKS, text));
}

#[test]
fn the_page_holds_the_whole_text_escaped_and_no_dead_link() {
    let page = run("xref --format html", BLOCKS, SAMPLE).stdout;
    let after =
        |start: &'static str| page.split(start).skip(1).map(|rest| rest.split('"').next().unwrap());
    let anchors: HashSet<_> = after(" id=\"").collect();
    assert_eq!(anchors.len(), after(" id=\"").count());
    assert!(after(" href=\"#").count() > 20 && after(" href=\"#").all(|to| anchors.contains(to)));

    let source = page
        .split("<div class=\"source\">\n")
        .nth(1)
        .unwrap()
        .split("</div>\n<h2>")
        .next()
        .unwrap();
    let text: String =
        source.split('<').map(|part| part.split_once('>').map_or(part, |cut| cut.1)).collect();
    let entities = [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&amp;", "&")];
    assert_eq!(entities.iter().fold(text, |text, (from, to)| text.replace(from, to)), SAMPLE);
}

#[test]
fn the_decorated_tree_shows_what_names_mean() {
    snapshot("names", "attributes", run("tree --attributes", BLOCKS, "let a = 1; print(a);"));
}

#[test]
fn a_language_with_no_names_says_so() {
    let outcome = run("xref", "language Plain\nS = \"a\"\n", "a");
    assert_eq!(outcome.status, 2);
    assert!(outcome.stderr.contains("`@declares`"), "{outcome}");
}

#[test]
fn long_names_that_start_alike_are_in_order() {
    let sorted = [
        "a",
        "A",
        "abcdefghijklmno",
        "abcdefghijklmnop",
        "ABCDEFGHIJKLMNOPa",
        "abcdefghijklmnopb",
        "b",
    ];
    let text: String = [6, 5, 0, 4, 1, 3, 2].map(|index| format!("{} ", sorted[index])).concat();
    let grammar = "token Name = /\\w+/\nskip / /\nS = D*\nD = name:Name@declares(thing)\n";
    let table = run("xref", grammar, &text).stdout;
    let names: Vec<_> = table.lines().skip(1).filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(names, sorted);
}
