//! The shipped programs parse, and their trees stay as they are.

use ramure::Source;
use ramure::tree::Format;
use ramure_tests::{files, snapshot};

#[test]
fn pascal_trees() {
    for path in files("examples-pascal", "pas") {
        let parse = ramure_pascal::syntax::analyzer().parse(Source::read(&path).unwrap());
        assert_eq!(parse.diagnostics, [], "{}", path.display());
        let name = format!("{}.tree", path.file_stem().unwrap().display());
        snapshot("examples-pascal", &name, parse.tree.root().print(Format::Drawing));
    }
}
