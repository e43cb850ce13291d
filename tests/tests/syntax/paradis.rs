use ramure_tests::Project;

const LECL: &str =
    r#"Tokens Comments = -{SP | EOL}+ | "{" {^"}"} "}" ; %ID = {LETTER}+ @Lower_Case ;"#;
const PARADIS: &str = "<block> = begin
              <statements>
          <rescue>
          end ~SKIP~ ~~;
<statements> = <statements>
               <statement> ;
<statements> = <statement> ;
<rescue> = ~INH~ ;
<rescue> = rescue ~COL(20)~ %ID ;
<statement> = %ID  :=  <sum> #; ;
<statement> = join %ID #; ;
<sum> = <sum>  +  %ID ;
<sum> = %ID ;";

fn project(text: &str) -> Project {
    Project::new(&[("l.paradis", PARADIS), ("l.lecl", LECL), ("text", text)])
}

fn format(options: &str, text: &str) -> String {
    let outcome = project(text).run(&format!("fmt {options} --grammar ./l.paradis ./text"));
    assert_eq!(outcome.stderr, "");
    outcome.stdout
}

#[test]
fn a_rule_is_a_picture_of_its_output() {
    assert_eq!(format("", "begin a:=b+c;d:=e;end"), "begin\n    a := b + c;\n    d := e;\nend\n");
    assert_eq!(
        format("", "begin a:=b; rescue c end"),
        "begin\n    a := b;\nrescue             c\nend\n"
    );
}

#[test]
fn comments_stay_with_their_tokens() {
    let text = "{head} begin a {left} := b; end {tail}";
    assert_eq!(format("", text), "{head}\n\nbegin\n    a {left}  := b;\nend\n{tail}\n");
}

#[test]
fn options_fold_lines_and_recase_keywords() {
    let text = "begin total := first + second + third; end";
    assert_eq!(
        format("--width 24 --keywords upper", text),
        "BEGIN\n    total := first +\n         second + third;\nEND\n"
    );
}

#[test]
fn joined_tokens_are_printed_but_never_written() {
    let text = "begin join a; end";
    assert_eq!(format("", text), "begin\n    joina;\nend\n");
    let project = project(text);
    assert_eq!(project.run("fmt --write --grammar ./l.paradis ./text").status, 1);
    assert_eq!(std::fs::read_to_string(project.path("text")).unwrap(), text);
}
