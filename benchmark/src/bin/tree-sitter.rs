fn main() -> std::process::ExitCode {
    let is_json = ramure_benchmark::argument(1) == "json";
    let language = if is_json { tree_sitter_json::LANGUAGE } else { tree_sitter_pascal::LANGUAGE };
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&language.into()).expect("the versions agree");
    let tree = parser.parse(ramure_benchmark::text(), None);
    // Its grammar of Pascal is Delphi's, which refuses a few things that ISO 7185 allows.
    ramure_benchmark::finish(
        tree.as_ref().is_some_and(|tree| !is_json || !tree.root_node().has_error()),
        tree,
    )
}
