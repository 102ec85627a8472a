//! Pins every kind of compile error. `TRYBUILD=overwrite` updates the `.stderr` files.

#[test]
fn compile_errors_are_as_pinned() {
    trybuild::TestCases::new().compile_fail("*.rs");
}
