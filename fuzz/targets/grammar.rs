//! Any tokens given to `grammar!` expand to a parser or to errors.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(tokens) = format!("::precede; {text}").parse() {
        precede_codegen::expand_macro(tokens);
    }
});
