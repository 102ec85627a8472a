//! Random contextual, verbatim and guarded tokens read any text as a reference does. The first byte picks the grammar.
#![no_main]

#[expect(unused, reason = "recovery and trees have targets of their own, and few grammars have a function")]
#[path = "../../tests/random/src/context.rs"]
mod context;
#[path = "../../tests/random/src/expecting.rs"]
mod expecting;

use std::sync::LazyLock;

use context::CASES;
use expecting::Reference;

static REFERENCES: LazyLock<Vec<Reference>> = LazyLock::new(|| CASES.iter().map(Reference::new).collect());

/// The characters of the patterns and one other, some in runs that cross the lexer's blocks.
fn spell(&byte: &u8) -> String {
    let character = ["x", "y", "-", " ", "é", "x", "-", "?"][usize::from(byte % 8)];
    character.repeat(if byte >= 240 { 33 } else { 1 })
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [grammar, cut, rest @ ..] = data else { return };
    let (index, text) = (usize::from(*grammar) % CASES.len(), rest.iter().take(24).map(spell).collect::<String>());
    // The reference takes cubic time.
    if text.len() < 100 && REFERENCES[index].check(&CASES[index], &text, usize::from(*cut)) {
        let start = &text[..text.floor_char_boundary(usize::from(*cut))];
        assert!(
            (CASES[index].parse)(start, &[]).err().is_none_or(|error| error.is_incomplete()),
            "{start:?} of {text:?}"
        );
    }
});
