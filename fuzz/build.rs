//! Draws the grammars of the `context` target as the tests draw theirs.

#[path = "../tests/random/build/context.rs"]
mod context;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let count = if std::env::var_os("CLIPPY_ARGS").is_some() { 2 } else { 40 };
    let file = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("context.rs");
    std::fs::write(file, context::cases(precede_reference::Rng(1), count)).unwrap();
}
