//! Cells that refer to each other in any order.

use std::cell::RefCell;
use std::collections::BTreeSet;

use ramure::attribute::{Attribute, Attributes, Fault, FaultKind};
use ramure::diagnostic::Renderer;
use ramure::names::Names;
use ramure::pass::Typed;
use ramure::pipeline::{Analysis, Context, Pass, Pipeline};
use ramure::{Diagnostic, Node, Source};
use ramure_tests::snapshot;
use syntax::ast;

mod syntax {
    ramure::include_language!("sheet");
}

static VALUE: Attribute<u64, Names> = Attribute::new("value", |attributes, cell| {
    let mut sum = numbers(cell).sum();
    for other in references(cell, attributes.data()) {
        sum += attributes.get(&VALUE, other)?;
    }
    Ok(sum)
});

/// The numbers that a cell leads to, through any references.
static INPUTS: Attribute<BTreeSet<u64>, Names> =
    Attribute::circular("inputs", BTreeSet::new, |attributes, cell| {
        let mut inputs: BTreeSet<_> = numbers(cell).collect();
        for other in references(cell, attributes.data()) {
            inputs.extend(attributes.get(&INPUTS, other)?);
        }
        Ok(inputs)
    });

fn values(context: &mut Context) -> Vec<Option<u64>> {
    let mut attributes = Attributes::with_data(context.tree(), context.get::<Names>());
    let cells = context.tree().root().children().nodes();
    let values: Vec<_> = cells.map(|cell| attributes.get(&VALUE, cell)).collect();
    let mut seen = std::collections::HashSet::new();
    let faults = values.iter().filter_map(|value| value.clone().err());
    context.extend(faults.filter(|fault| seen.insert(fault.clone())).map(Diagnostic::from));
    values.into_iter().map(Result::ok).collect()
}

fn terms(cell: Node<'_>) -> impl Iterator<Item = ast::Term<'_>> {
    ast::Cell::cast(cell).into_iter().flat_map(|cell| cell.terms())
}

fn numbers(cell: Node<'_>) -> impl Iterator<Item = u64> {
    terms(cell).filter_map(|term| term.text().parse().ok())
}

fn references<'t>(cell: Node<'t>, names: &'t Names) -> impl Iterator<Item = Node<'t>> {
    terms(cell).filter_map(move |term| {
        let ast::Term::Reference(reference) = term else { return None };
        let declaration = names.declaration_at(reference.name()?.id())?;
        cell.tree().node(names[declaration].node?).parent()
    })
}

fn analyze(text: &str) -> Analysis {
    let pipeline = Pipeline::new().with_pass(Pass::new("values", values).needs::<Names>());
    pipeline.run(syntax::analyzer().parse(Source::new("budget", text)))
}

/// An attribute of each cell, asked for in some order.
fn ask<V: Clone>(
    attribute: &'static Attribute<V, Names>,
    text: &str,
    order: &[usize],
) -> Vec<Result<V, Fault>> {
    let analysis = analyze(text);
    let cells: Vec<_> = analysis.tree.root().children().nodes().collect();
    let mut attributes = Attributes::with_data(&analysis.tree, analysis.get().unwrap());
    order.iter().map(|&index| attributes.get(attribute, cells[index])).collect()
}

#[test]
fn each_value_is_computed_once() {
    // Without that, this would take 2 to the 60 steps.
    let cells = (0..60).map(|n| format!("c{n} = c{0} + c{0};", n + 1));
    let analysis = analyze(&(cells.collect::<String>() + "c60 = 1;"));
    assert_eq!(analysis.get::<Vec<Option<u64>>>().unwrap()[0], Some(1 << 60));
}

#[test]
fn a_cycle_is_reported_once_with_its_path() {
    let analysis = analyze("total = net + tax;\nnet = 100;\ntax = base + 1;\nbase = total;\n");
    assert_eq!(analysis.get::<Vec<Option<u64>>>().unwrap(), &[None, Some(100), None, None]);
    let messages = Renderer::new(analysis.tree.sources()).render_all(&analysis.diagnostics);
    snapshot("attributes", "cycle", messages);
}

#[test]
fn a_circular_attribute_reaches_its_least_fixed_point_in_any_order() {
    /// The same sets, with an ordinary attribute on every cycle.
    static OUTER: Attribute<BTreeSet<u64>, Names> = Attribute::new("outer", |attributes, cell| {
        let mut inputs: BTreeSet<_> = numbers(cell).collect();
        for other in references(cell, attributes.data()) {
            inputs.extend(attributes.get(&INNER, other)?);
        }
        Ok(inputs)
    });
    static INNER: Attribute<BTreeSet<u64>, Names> =
        Attribute::circular("inner", BTreeSet::new, |attributes, cell| {
            attributes.get(&OUTER, cell)
        });

    for seed in 0..200 {
        let mut random = fastrand::Rng::with_seed(seed);
        let edges: Vec<Vec<_>> =
            (0..12).map(|_| (0..random.u8(..4)).map(|_| random.usize(..12)).collect()).collect();
        let cell = |n: usize| {
            format!(
                "c{n} = {n}{};",
                edges[n].iter().map(|to| format!("+c{to}")).collect::<String>()
            )
        };
        let text: String = (0..12).map(cell).collect();
        let reachable = |&from: &usize| {
            let mut seen = BTreeSet::new();
            let mut pending = vec![from];
            while let Some(next) = pending.pop() {
                if seen.insert(next as u64) {
                    pending.extend(&edges[next]);
                }
            }
            Ok(seen)
        };
        let mut order: Vec<_> = (0..12).collect();
        random.shuffle(&mut order);
        let expected: Vec<_> = order.iter().map(reachable).collect();
        for attribute in [&INPUTS, &OUTER, &INNER] {
            assert_eq!(ask(attribute, &text, &order), expected, "{text}");
        }
    }
}

#[test]
fn what_lies_outside_a_cycle_is_not_iterated() {
    thread_local!(static RUNS: RefCell<Vec<&'static str>> = RefCell::default());
    static LIMIT: Attribute<u64, Names> = Attribute::new("limit", |_, cell| {
        RUNS.with_borrow_mut(|runs| runs.push("limit"));
        Ok(numbers(cell).sum())
    });
    static CLIMB: Attribute<u64, Names> = Attribute::circular(
        "climb",
        || 0,
        |attributes, cell| {
            RUNS.with_borrow_mut(|runs| runs.push("climb"));
            Ok((attributes.get(&CLIMB, cell)? + 1).min(attributes.get(&LIMIT, cell)?))
        },
    );
    assert_eq!(ask(&CLIMB, "a = 2;", &[0, 0]), [Ok(2), Ok(2)]);
    assert_eq!(RUNS.take(), ["climb", "limit", "climb", "climb"]);
}

#[test]
fn a_cycle_that_never_settles_is_a_fault() {
    static FLIP: Attribute<bool, Names> =
        Attribute::circular("flip", || false, |attributes, cell| Ok(!attributes.get(&FLIP, cell)?));
    assert_eq!(ask(&FLIP, "a = 1;", &[0]).remove(0).unwrap_err().kind(), FaultKind::NoFixedPoint);
}
