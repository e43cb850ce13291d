//! Passes run on repaired trees, and say nothing that the repair caused.

use ramure::diagnostic::Phase;
use ramure::pipeline::Pipeline;
use ramure::{Analyzer, Source};
use ramure_tests::{analyzer, root};

use crate::{BLOCKS, run};

/// Takes each token out of a correct text in turn, and gives the semantic messages that follow a
/// syntax error. A name whose declaration was taken out is truly undefined, and does not count.
fn echoes(analyzer: &Analyzer, pipeline: &Pipeline, source: &Source) -> Vec<String> {
    let mut echoes = Vec::new();
    for token in analyzer.parse(source.clone()).tree.tokens() {
        let mut text = source.text().to_owned();
        text.replace_range(token.span().range(), " ");
        let analysis = pipeline.run(analyzer.parse(Source::new("t", text)));
        let after = analysis.diagnostics.iter().skip_while(|one| one.phase != Phase::Syntax);
        let truth = format!("`{}` is not declared", token.text());
        let false_ones =
            after.filter(|one| one.phase == Phase::Semantic && !one.message.ends_with(&truth));
        echoes.extend(false_ones.map(|one| format!("without {token:?}: {}", one.message)));
    }
    echoes
}

#[test]
fn a_lost_token_causes_no_message_about_names() {
    let text = "\
let a = 1;
fun f(a, b) {
  let c = a + b;
  { let c = 2;
    print(c); }
  again:
  goto again;
}
fun g(c) {
  let b = c;
  for i in b {
    f(i, a);
  }
}
";
    assert_eq!(echoes(&analyzer(BLOCKS), &Pipeline::new(), &Source::new("t", text)), [""; 0]);
}

#[test]
fn a_lost_token_causes_no_message_from_the_pascal_checker() {
    let analyzer = ramure_pascal::syntax::analyzer();
    let pipeline = ramure_pascal::check::pipeline();
    for name in ["hanoi.pas", "queens.pas"] {
        let source = Source::read(root().join("examples-pascal").join(name)).unwrap();
        assert_eq!(echoes(analyzer, &pipeline, &source), [""; 0]);
    }
}

#[test]
fn a_fault_far_from_the_repair_is_still_reported() {
    let outcome = run("check --format short", BLOCKS, "let a = (;\nprint(a);\nprint(lost);\n");
    let lines: Vec<_> = outcome.stderr.lines().collect();
    assert_eq!(lines[1..], ["t:3:7: error[undefined-name]: `lost` is not declared"]);
}
