//! `ramure fmt`.

use std::fs;

use ramure_tests::{Project, snapshot};

const UNTIDY: &str = "program p;begin x:=1 end.\n";
const TIDY: &str = "program p;\n\nbegin\n  x := 1\nend.\n";

fn read(project: &Project, name: &str) -> String {
    fs::read_to_string(project.path(name)).unwrap()
}

#[test]
fn a_folder_is_checked_then_written() {
    let project = Project::new(&[
        ("src/a.pas", UNTIDY),
        ("src/b.pas", TIDY),
        ("src/faulty.pas", "program p;begin x:=1 y:=2 end."),
        ("src/made/c.pas", UNTIDY),
        ("src/.ignore", "made\n"),
    ]);
    let check = project.run("fmt --check ./src");
    assert_eq!((check.status, &*check.stdout), (1, "src/a.pas is not formatted\n"));
    let modified = || fs::metadata(project.path("src/b.pas")).unwrap().modified().unwrap();
    let before = modified();
    let write = project.run("fmt --write ./src");
    assert_eq!((write.status, &*write.stdout), (1, ""));
    assert!(write.stderr.contains("faulty.pas:1:"), "{write}");
    assert_eq!(read(&project, "src/a.pas"), TIDY);
    assert_eq!(read(&project, "src/faulty.pas"), "program p;begin x:=1 y:=2 end.");
    assert_eq!(read(&project, "src/made/c.pas"), UNTIDY);
    assert_eq!(modified(), before);
    assert_eq!(project.run("fmt --check ./src/a.pas ./src/b.pas").to_string(), "");
}

#[test]
fn diffs_colours_and_wrong_usage() {
    let project = Project::new(&[
        ("a.pas", "program p;\n\nbegin\nx := 1 { a < b }\nend.\n"),
        ("mixed.pas", &TIDY.replacen('\n', "\r\n", 1)),
        ("wrong/a.pas", UNTIDY),
        ("wrong/ramure.toml", "[fmt]\nwidth = \"wide\"\n"),
        ("unknown/a.pas", UNTIDY),
        ("unknown/ramure.toml", "[fmt]\nwidht = 70\n"),
    ]);
    let transcript = [
        "fmt --diff ./a.pas",
        "fmt --diff --check ./mixed.pas",
        "fmt --highlight html ./a.pas",
        "fmt --highlight ansi ./a.pas",
        "fmt --write ./wrong",
        "fmt ./unknown/a.pas",
        "fmt --width 0 ./a.pas",
        "fmt --indent wide ./a.pas",
        "fmt --write --lang pascal -",
    ]
    .map(|line| format!("$ {line}\n{}", project.run(line)).replace('\x1b', "␛"));
    snapshot("format", "command", transcript.join("\n"));
}

#[test]
fn standard_input_is_formatted() {
    assert_eq!(Project::new(&[]).run_with_input("fmt --lang pascal -", UNTIDY).to_string(), TIDY);
}

#[test]
fn options_come_before_the_nearest_settings() {
    let project = Project::new(&[
        ("ramure.toml", "[fmt]\nindent = \"tab\"\nkeywords = \"upper\"\n"),
        ("deep/er/a.pas", UNTIDY),
        ("own/ramure.toml", "[fmt]\nindent = 3\n"),
        ("own/a.pas", UNTIDY),
    ]);
    assert_eq!(project.run("fmt ./deep/er/a.pas").stdout, "PROGRAM p;\n\nBEGIN\n\tx := 1\nEND.\n");
    assert_eq!(project.run("fmt --indent 2 --keywords keep ./deep/er/a.pas").stdout, TIDY);
    assert_eq!(project.run("fmt ./own/a.pas").stdout, TIDY.replace("  ", "   "));
}

#[test]
fn writing_keeps_the_encoding_and_the_line_ends() {
    let project = Project::new(&[]);
    project.write("a.pas", b"program p;{\xe9}\r\nbegin end.\r\n\x1a");
    assert_eq!(project.run("fmt --write ./a.pas").to_string(), "");
    assert_eq!(
        fs::read(project.path("a.pas")).unwrap(),
        b"program p; {\xe9}\r\n\r\nbegin\r\nend.\r\n\x1a"
    );
}

#[cfg(unix)]
#[test]
fn writing_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let project = Project::new(&[("target", UNTIDY), ("one.pas", UNTIDY), ("locked.pas", UNTIDY)]);
    let set_mode =
        |name, mode| fs::set_permissions(project.path(name), PermissionsExt::from_mode(mode));
    set_mode("target", 0o751).unwrap();
    set_mode("locked.pas", 0o444).unwrap();
    symlink("target", project.path("link.pas")).unwrap();
    fs::hard_link(project.path("one.pas"), project.path("twin")).unwrap();
    let outcome = project.run("fmt --write ./link.pas ./locked.pas ./one.pas");
    assert_eq!(outcome.to_string(), "error: cannot write locked.pas: it is read-only\n[exit 2]\n");
    assert!(project.path("link.pas").is_symlink());
    assert_eq!(fs::metadata(project.path("target")).unwrap().permissions().mode() & 0o777, 0o751);
    assert_eq!(
        ["target", "twin", "locked.pas"].map(|name| read(&project, name)),
        [TIDY, TIDY, UNTIDY]
    );
    assert_eq!(fs::read_dir(project.path("")).unwrap().count(), 5, "no temporary file is left");
}
