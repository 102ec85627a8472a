//! Any `.bnf` file is refused, or is analysed and survives conversion.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for compact in [false, true] {
        precede_cli::exercise("input.bnf", bytes, compact);
    }
});
