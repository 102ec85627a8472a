//! Compiles and runs the Rust samples of the manual. The other whole-product tests are in `tests/`.

#![cfg(doctest)]

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => { $(#[doc = include_str!($path)] mod $name {})* };
}

pages! {
    readme: "../../README.md",
    tutorial: "../../docs/tutorial.md",
    grammar: "../../docs/grammar.md",
    lexer: "../../docs/lexer.md",
    conflicts: "../../docs/conflicts.md",
    embedding: "../../docs/embedding.md",
    recovery: "../../docs/recovery.md",
    trees: "../../docs/trees.md",
    parallel: "../../docs/parallel.md",
    migrating: "../../docs/migrating.md",
}
