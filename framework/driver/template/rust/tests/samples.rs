/// `cargo insta review` accepts a change, and so does `cargo run -- test --update samples`.
#[test]
fn samples_give_what_their_snapshots_hold() {
    ramure_driver::assert_samples!(__crate__::driver(), "samples");
}
