//! Makes the parser that the manual's `include_parser!` sample includes, and writes a grammar too large to type.

use std::path::PathBuf;

use precede_reference::large;

fn main() -> Result<(), precede_codegen::Error> {
    let folder = PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo runs build scripts"));
    let source = format!("{}precede::grammar! {{ {} }}", large::types(), large::precede());
    std::fs::write(folder.join("large.rs"), source).expect("the folder is writable");
    precede_codegen::compile("src/calc.precede")
}
