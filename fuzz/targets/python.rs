//! Context and layout: a text's tokens spell it, and its errors can be repaired.
#![no_main]

mod recovery;

use bumpalo::Bump;
use precede_examples::python::{Builder, Python, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    assert_eq!(Python::module().tokens(text).map(|(_, span)| &text[span]).collect::<String>(), text);
    assert!(Python::module().completions(text).iter().all(|found| text.get(found.span()).is_some()));
    let arena = Bump::new();
    if let Err(error) = parse(text, &arena) {
        let errors = Python::module().recovering().parse_with(text, &mut Builder::new(&arena)).1;
        recovery::check(text, &error, errors, |text| parse(text, &Bump::new()).err());
    }
});
