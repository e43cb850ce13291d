use ramure::Source;
use ramure::schema::Symbol;
use ramure_tests::{Project, snapshot};

use crate::{analyzer, messages, parse};

/// A grammar in which any of these terminals may follow any other.
fn any_of(terminals: &str) -> String {
    let rules = terminals.split(' ').map(|terminal| format!("<S> = <S> {terminal} ;\n"));
    rules.collect::<String>() + "<S> = ;"
}

#[track_caller]
fn check(terminals: &str, units: &str, text: impl AsRef<[u8]>, wanted: &str) {
    let lecl = format!("Tokens Comments = -{{SP | EOL}}+ ;\n{units}");
    let analyzer = analyzer(&[("bnf", &any_of(terminals)), ("lecl", &lecl)]);
    let scan = analyzer.parser().scan(Source::from_bytes("text", text.as_ref().into()).unwrap());
    let tokens = scan.tokens().map(|token| {
        match analyzer.schema().symbol_name(Symbol::Terminal(token.terminal)) {
            name if name.starts_with('%') => format!("{name}:{}", token.text),
            name => name.to_owned(),
        }
    });
    let faults = scan.diagnostics.iter().map(|fault| format!("!{}", fault.span.start()));
    assert_eq!(tokens.chain(faults).collect::<Vec<_>>().join(" "), wanted);
}

#[test]
fn keywords_and_synonyms_are_looked_up_in_the_kept_text() {
    let units =
        r#"%ID = {LETTER}+ @Upper_Case ; Dotted = -"." {UPPER}+ -"." ; Synonyms IF = WHEN ;"#;
    check("%ID IF", units, "if When iffy .IF. .NO.", "IF IF %ID:IFFY IF !18");
}

#[test]
fn the_scanner_never_backs_up_unless_the_context_is_unbounded() {
    let real = r#"%REAL = {DIGIT}+ "." {DIGIT}+ ; %INT = {DIGIT}+ ;"#;
    check("%INT %REAL ..", real, "1..2", "%REAL:1.2 !2");
    check(
        "%INT %REAL ..",
        &format!("{real} Unbounded Context All ;"),
        "1..2 1.2",
        "%INT:1 .. %INT:2 %REAL:1.2",
    );
    let release = r#"%REAL = {DIGIT}+ "." {DIGIT}+ ; %INT = {DIGIT}+ [@Mark "." "." @Release] ;"#;
    check("%INT %REAL ..", release, "1..2", "%INT:1 .. %INT:2");
}

#[test]
fn a_token_must_be_followed_by_what_the_grammar_allows() {
    let analyzer = analyzer(&[("bnf", "<S> = %ID = ( ) ;"), ("lecl", crate::WORDS)]);
    assert_eq!(messages(&parse(&analyzer, "x)=()")), ["1 stray character `)`"]);
    assert_eq!(messages(&parse(&analyzer, "x ) =()")), ["2 unexpected `)`"]);
}

#[test]
fn the_actions_are_those_of_the_path_that_wins() {
    let units = r#"%C = "a" @Put ("1") {"b"} "c" ; %D = -"a" {"b"} @Upper_Case "d" ;"#;
    check("%C %D", units, "abbc abbd", "%C:a1bbc %D:BBd");
}

#[test]
fn predicates_see_columns_and_counters() {
    let nested =
        r#"%N = "{" {^"{}" | "{" @Incr (0) | "}"&Is_Set (0) @Decr (0)} "}"&Is_Reset (0) ;"#;
    check("%N", nested, "{a{}{b}}{}", "%N:{a{}{b}} %N:{}");
    check("%L %W", "%W = LOWER ; %L = LOWER&Is_First_Col ;", "a b\nc", "%L:a %W:b %L:c");
    check("%Q", r#"%Q = "<" {ANY} ">"&True ;"#, "<a><b>", "%Q:<a> %Q:<b>");
}

#[test]
fn classes_are_of_the_bytes_of_the_file() {
    let units = "%W = {LOWER | #351}+ ; %U = #303 #251 ;";
    check("%W %U", units, b"\xe9t\xe9 x", "%W:été %W:x");
    check("%W %U", units, "é x", "%U:é %W:x");
    check("%W", "%W = {LOWER}+ ;", "a→b", "%W:ab !1");
    let code = r#"%W = {LOWER}+ ; For Internal Code Use 32 Unused, SP, 15 Unused, "abc" ; For Byte Use 8 Bits ;"#;
    check("%W", code, "012 20", "%W:abc %W:ca");
}

#[test]
fn nothing_is_read_after_an_eof_unit() {
    check("%W", r#"%W = {LOWER}+ ; Eof = "." ;"#, "a. b ?", "%W:a");
}

#[test]
fn endless_releases_are_stopped() {
    let analyzer = analyzer(&[("bnf", &any_of("%A")), ("lecl", r#"Tokens %A = "a" @Release ;"#)]);
    assert_eq!(parse(&analyzer, "aa").diagnostics[0].code, "scanner-loop");
}

#[test]
fn an_include_unit_reads_the_file_that_it_names() {
    let lecl = format!(r##"{} Include = -"#" {{^EOL}}+ -EOL ;"##, crate::WORDS);
    let files = [
        ("l.bnf", &*any_of("%ID")),
        ("l.lecl", &lecl),
        ("main", "a #part\nc"),
        ("part", "b #main\n"),
    ];
    snapshot("syntax", "include", Project::new(&files).run("tokens --grammar ./l.bnf ./main"));
}

#[test]
fn grammar_reports_lexical_conflicts() {
    let lecl = r#"Tokens %A = {"ab"}+ ; Priority Shift>Reduce ; %B = {"bc"}+ ; Context Eof ;
%Q = -"'" {LOWER | "'" -"'"} -"'" ;"#;
    let project = Project::new(&[("l.bnf", &any_of("%A %B %Q")), ("l.lecl", lecl)]);
    snapshot("syntax", "conflicts", project.run("grammar ./l.bnf").stderr);
}

#[test]
fn convert_keeps_true_and_flag_counters() {
    let lecl = r#"Tokens Comments = -({SP | EOL}+ | "/" "*" {ANY} "*" "/"&True) ;
%ID = {LETTER}+ @Upper_Case ; %RAW = LETTER&Is_Set (1) {LETTER} ; Context All But %RAW ;
"[" = -"[" @Set (1) ; "]" = -"]" @Reset (1) ;"#;
    let text = "if /* a ** b */ x [ y ] /**/ z";
    let project =
        Project::new(&[("l.bnf", &any_of("%ID %RAW IF [ ]")), ("l.lecl", lecl), ("text", text)]);
    project.write("l.ram", project.run("convert ./l.bnf").stdout);
    for grammar in ["l.bnf", "l.ram"] {
        assert_eq!(
            project.run(&format!("parse --rules --grammar ./{grammar} ./text")).stdout,
            "6 3 1 4 2 5 1\n"
        );
    }
}

#[test]
fn convert_leaves_out_a_unit_that_only_its_context_chose() {
    let lecl = r#"Tokens %KEY = {LETTER}+ ; Context ":" ; %WORD = {LETTER}+ ;"#;
    let project = Project::new(&[("l.bnf", &any_of("%KEY %WORD :")), ("l.lecl", lecl)]);
    let converted = project.run("convert ./l.bnf");
    assert!(converted.stderr.contains("a pattern of this token is left out"));
    project.write("l.ram", converted.stdout);
    assert_eq!(project.run("grammar ./l.ram").status, 0);
}
