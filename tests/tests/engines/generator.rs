use ramure_build::Generator;
use ramure_tests::{Project, snapshot};

#[test]
fn a_faulty_grammar_fails_the_build_with_its_place() {
    let project = Project::new(&[("bad.ram", "List = \"[\" Itme \"]\"\nItem = \"x\"\n")]);
    let error = Generator::new(project.path("bad.ram")).write_to(project.path("")).unwrap_err();
    snapshot(
        "engines",
        "build_error",
        error.to_string().replace(project.path("").to_str().unwrap(), ""),
    );
    assert!(!project.path("bad.rs").exists());
}

#[test]
fn a_conflict_is_a_warning_and_the_module_is_written() {
    let project = Project::new(&[("sum.ram", "Sum = Sum \"+\" Sum | \"x\"\n")]);
    let warnings = Generator::new(project.path("sum.ram")).write_to(project.path("")).unwrap();
    assert!(warnings.contains("sum.ram:1:7: warning["), "{warnings}");
    assert!(project.path("sum.rs").exists());
}
