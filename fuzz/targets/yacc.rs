//! Any yacc file is refused, or is analysed and survives conversion.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| precede_cli::exercise("input.y", bytes, false));
