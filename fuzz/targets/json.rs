//! The JSON parser gives the same result wherever a text is cut, and agrees with serde_json on what is valid.
#![no_main]

mod cuts;

use precede::__private::parse_cut;
use precede_examples::json::Json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((text, cuts)) = cuts::text_and_cuts(bytes) else { return };
    let whole = Json::value().parse(text);
    assert!(whole.is_ok() || serde_json::from_str::<serde_json::Value>(text).is_err());
    assert!(
        whole.is_err() || serde_json::from_str::<serde::de::IgnoredAny>(text.trim_start_matches('\u{FEFF}')).is_ok()
    );
    assert_eq!(parse_cut(Json::value(), text, &cuts, &mut || ()), whole);
    let shallow = Json::value().max_depth(12);
    assert_eq!(parse_cut(shallow, text, &cuts, &mut || ()), shallow.parse(text));
});
