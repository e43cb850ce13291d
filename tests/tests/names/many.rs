use std::io::{self, Write};

use ramure_tests::{Project, snapshot};

use crate::BLOCKS;

#[test]
fn a_folder_is_reported_in_order_past_what_cannot_be_read() {
    let project = Project::new(&[
        ("g.ram", BLOCKS),
        ("src/z.blocks", "z();"),
        ("src/a/deep.BLOCKS", "deep();"),
        ("src/b.blocks", "binary\0"),
        ("src/c.blocks", "print();"),
        ("src/notes.txt", "not a source"),
        ("src/.hidden/h.blocks", "hidden();"),
        ("empty/notes.txt", ""),
    ]);
    let line =
        "check --format short --grammar ./g.ram ./src ./gone.blocks - ./src/z.blocks ./empty";
    snapshot("names", "folder", project.run_with_input(line, "piped();"));
}

#[test]
fn order_does_not_depend_on_which_file_ends_first() {
    let project = Project::new(&[("g.ram", BLOCKS)]);
    for number in 0..40 {
        let ballast = "print();".repeat(if number % 8 == 0 { 5000 } else { 0 });
        project.write(&format!("src/{number:02}.blocks"), format!("{ballast}\nlost();"));
    }
    let outcome = project.run("check --format short --grammar ./g.ram ./src");
    let files: Vec<_> = outcome.stderr.lines().map(|line| line[4..6].parse().unwrap()).collect();
    assert_eq!((outcome.status, files), (1, (0..40).collect::<Vec<u32>>()));
}

#[test]
fn cross_references_of_several_files_have_headings_or_share_a_page() {
    let project = Project::new(&[
        ("g.ram", BLOCKS),
        ("s/a.blocks", "print();"),
        ("s/b.blocks", "fun f() { f(); }"),
    ]);
    assert_eq!(
        project.run("xref --format calls --grammar ./g.ram ./s").stdout,
        "== s/a.blocks ==\n(top level) -> print\n\n== s/b.blocks ==\nf -> f\n"
    );
    let page = project.run("xref --format html --grammar ./g.ram ./s").stdout;
    assert_eq!(
        ["<html>", "<section>", "id=\"s2-f0-l1\""].map(|tag| page.matches(tag).count()),
        [1, 2, 1]
    );
}

#[test]
fn timings_name_each_pass() {
    let project = Project::new(&[("g.ram", BLOCKS), ("a.blocks", ""), ("b.blocks", "")]);
    let outcome = project.run("check --timings --grammar ./g.ram ./a.blocks ./b.blocks");
    let passes: Vec<_> = outcome.stderr.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(passes, ["parse", "names", "total"]);
}

#[test]
fn a_closed_output_ends_the_command_quietly() {
    struct Closed;
    impl Write for Closed {
        fn write(&mut self, _: &[u8]) -> io::Result<usize> {
            Err(io::ErrorKind::BrokenPipe.into())
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let project =
        Project::new(&[("g.ram", BLOCKS), ("s/a.blocks", "print();"), ("s/b.blocks", "print();")]);
    let arguments = ["xref".into(), "--grammar".into(), project.path("g.ram"), project.path("s")];
    let mut stderr = Vec::new();
    let status =
        ramure_cli::driver().run_with(arguments, &mut io::empty(), &mut Closed, &mut stderr);
    assert_eq!((status, stderr), (0, Vec::new()));
}
