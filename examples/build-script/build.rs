fn main() -> Result<(), precede_codegen::Error> {
    precede_codegen::compile("src/ini.precede")
}
