//! What the checker leaves for a back end.

use ramure::names::Names;
use ramure::pass::Typed;
use ramure_pascal::check::model::{Entity, Model, Type, TypeId, Value};
use ramure_pascal::syntax::ast;

#[test]
fn types_values_and_the_records_of_with() {
    let analysis = crate::analyze(
        "program p; const low = -3; it = 'it''s';
         var r: record n: low..9; s: packed array [1..4] of char end;
         begin with r do begin n := -low; s := it end end.",
    );
    assert_eq!(analysis.diagnostics, []);
    let model = analysis.get::<Model>().unwrap();
    let names = analysis.get::<Names>().unwrap();
    let assignment = |text| {
        let token = analysis.tree.tokens().rfind(|token| token.text() == text).unwrap();
        (token, token.ancestors().find_map(ast::Assignment::cast).unwrap())
    };

    let (field, number) = assignment("n");
    assert!(matches!(model.entity_at(names, field), Entity::Field(_)));
    assert_eq!(model.with_record(field).unwrap().text(), "r");
    let target = &model[model.type_of(number.target().unwrap())];
    assert!(matches!(target, Type::Subrange { host: TypeId::INTEGER, low: -3, high: 9 }));
    assert_eq!(model.value_of(names, number.value().unwrap()), Some(Value::Ordinal(3)));

    let text = assignment("s").1.value().unwrap();
    assert_eq!(model.string_length(model.type_of(text)), Some(4));
    let Some(Value::String(token)) = model.value_of(names, text) else { panic!() };
    assert!(Value::characters(analysis.tree.node(token)).eq(*b"it's"));
}
