//! Makes the parser that the manual's `include_parser!` sample includes.

fn main() -> Result<(), precede_codegen::Error> {
    precede_codegen::compile("src/calc.precede")
}
