//! The shipped programs keep their trees, diagnostics, layout and cross-references.

use ramure_cli::driver;
use ramure_driver::assert_samples;

#[test]
fn pascal() {
    assert_samples!(driver(), "../examples-pascal", "../snapshots/examples-pascal");
}

#[test]
fn algol() {
    assert_samples!(driver(), "../examples-algol", "../snapshots/examples-algol");
}

#[test]
fn the_command_takes_the_snapshots_that_insta_wrote() {
    let root = ramure_tests::root();
    let samples = root.join("examples-pascal");
    let snapshots = root.join("snapshots/examples-pascal");
    let arguments = ["test".into(), samples, "--snapshots".into(), snapshots];
    let mut stdout = Vec::new();
    let mut stderr = Vec::new();
    let status = driver().run_with(arguments, &mut &b""[..], &mut stdout, &mut stderr);
    let stdout = String::from_utf8(stdout).unwrap();
    assert!(
        status == 0 && stdout.ends_with(" passed, 0 changed, 0 missing, 0 stale\n"),
        "{stdout}"
    );
}
