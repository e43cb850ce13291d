//! A `with` statement, added in Rust to what the marks say.

use std::collections::HashMap;

use ramure::names::{DeclarationId, Extension, Found, Resolver, ScopeId, follow_marks};
use ramure::pipeline::{Pass, Pipeline};
use ramure::tree::Child;
use ramure::{Node, Source};

mod syntax {
    ramure::include_language!("records");
}

#[derive(Default)]
struct With {
    fields: HashMap<DeclarationId, ScopeId>,
    record: Option<DeclarationId>,
}

impl<'t> Extension<'t> for With {
    fn declared(&mut self, _: Node<'t>, field: DeclarationId, resolver: &mut Resolver<'t>) {
        if let Some(record) = resolver.names().owner(field) {
            self.fields.insert(record, resolver.scope());
        }
    }

    fn used(&mut self, _: Node<'t>, found: Found, _: &mut Resolver<'t>) {
        self.record = Some(found.declaration);
    }

    fn watches(&self, child: Child<'t>) -> bool {
        child.label.is_some() && child.label == child.node.tree().schema().label("body")
    }

    fn enter(&mut self, body: Node<'t>, resolver: &mut Resolver<'t>) {
        match self.record.take().and_then(|record| self.fields.get(&record)) {
            Some(&fields) => resolver.expose(fields, body),
            None => _ = resolver.open(body, None),
        }
    }

    fn leave(&mut self, _: Node<'t>, resolver: &mut Resolver<'t>) {
        resolver.close();
    }
}

#[test]
fn fields_are_visible_only_inside_with() {
    let names = Pass::new("names", |context| follow_marks(context, &mut With::default()));
    let pipeline = Pipeline::new().with_pass(names);
    let text = "record point { x y } with point do show x show y";
    let analysis = pipeline.run(syntax::analyzer().parse(Source::new("t", text)));
    let messages: Vec<_> = analysis.diagnostics.iter().map(|one| &one.message).collect();
    assert_eq!(messages, ["field `y` is never used", "`y` is not declared"]);
}
