use ramure::Source;
use ramure::names::Names;
use ramure::pipeline::{Analysis, Pass, Pipeline};
use ramure_tests::analyzer;

use crate::BLOCKS;

struct Count(usize);
struct Double(usize);

fn analyze(pipeline: &Pipeline, text: &str) -> Analysis {
    pipeline.run(analyzer(BLOCKS).parse(Source::new("t", text)))
}

fn count() -> Pass<Count> {
    Pass::new("count", |context| Count(context.get::<Names>().declarations().count()))
        .needs::<Names>()
}

fn double() -> Pass<Double> {
    Pass::new("double", |context| Double(2 * context.get::<Count>().0)).needs::<Count>()
}

#[test]
fn passes_run_after_those_that_they_need() {
    let shown =
        double().shows(
            |double, node| if node.name() == "Program" { Some(double.0.to_string()) } else { None },
        );
    let pipeline = Pipeline::new().with_pass(shown).with_pass(count());
    assert_eq!(pipeline.order().unwrap(), ["names", "count", "double"]);
    let mut analysis = analyze(&pipeline, "fun f(a) { f(a); }");
    assert_eq!(analysis.attributes(analysis.tree.root()).unwrap(), "6");
    assert_eq!(analysis.take::<Count>().unwrap().0, 3);
    assert!(analysis.get::<Count>().is_none());
}

#[test]
fn a_pass_that_needs_correct_text_is_left_out_with_its_followers() {
    let pipeline = Pipeline::new().with_pass(count().needs_correct_text()).with_pass(double());
    assert_eq!(analyze(&pipeline, "lost();").timings().len(), 1);
    assert_eq!(analyze(&pipeline, "let unused = 1;").timings().len(), 3);
}

#[test]
fn passes_with_no_order_are_explained() {
    let fault = |pipeline: Pipeline| {
        pipeline.order().unwrap_err().to_string().replace("names::pipeline::", "")
    };
    assert_eq!(
        fault(Pipeline::new().with_pass(double())),
        "the pass `double` needs a `Count`, which no pass gives"
    );
    assert_eq!(
        fault(Pipeline::new().with_pass(count()).with_pass(double().gives::<Count>())),
        "the passes `count` and `double` both give a `Count`"
    );
    assert_eq!(
        fault(Pipeline::new().with_pass(count().needs::<Double>()).with_pass(double())),
        "passes need each other: `count` needs `double` needs `count`"
    );
}
