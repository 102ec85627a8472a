//! JSON to a tree with borrowed strings.
//!
//! All contestants check the same syntax, build the example's `Value`, and share its `unescape`
//! and the standard library's float parser.

mod by_hand;
mod with_chumsky;
mod with_lalrpop;
mod with_peg;
mod with_pest;
mod with_winnow;

use chumsky::Parser;
use precede_examples::json::{Json, Value};

use crate::inputs::{self, Files};
use precede_benches_support::race::{Contestant, heading, row, sampler};

mod large {
    use std::borrow::Cow;

    use precede_examples::json::{Value, unquote};

    include!(concat!(env!("OUT_DIR"), "/large_json.rs"));
}

fn inputs(files: &Files) -> Vec<(String, String)> {
    let made = [
        ("string-heavy", inputs::string_heavy(2_000_000)),
        ("minified", inputs::records(2_000_000, false)),
        ("20 bytes", r#"{"id":17,"ok":[1.5]}"#.into()),
    ];
    files.large_json().into_iter().chain(made.map(|(name, text)| (name.into(), text))).collect()
}

/// With more rules than direct code is made for.
pub fn with_unused_rules(files: &Files) {
    heading("JSON with 200 more rules", &["input", "Precede", "winnow", "lead"]);
    for (name, text) in &inputs(files) {
        row(
            name,
            text,
            &[("Precede", &|text| large::Json::value().parse(text).ok()), ("winnow", &with_winnow::parse)],
            None,
        );
    }
}

pub fn run(files: &Files) -> Vec<f64> {
    heading(
        "JSON",
        &["input", "Precede", "winnow", "peg", "LALRPOP", "pest", "chumsky", "by hand", "serde_json", "lead"],
    );
    let race = |(name, text): &(String, String)| {
        let chumsky = with_chumsky::parser();
        let contestants: [Contestant<'_, Option<Value<'_>>>; 7] = [
            ("Precede", &|text| Json::value().parse(text).ok()),
            ("winnow", &with_winnow::parse),
            ("peg", &with_peg::parse),
            ("LALRPOP", &with_lalrpop::parse),
            ("pest", &with_pest::parse),
            ("chumsky", &|text| chumsky.parse(text).into_output()),
            ("by hand", &by_hand::parse),
        ];
        assert!(contestants.iter().all(|(_, parse)| parse(text).is_some()
            && ["[01]", "[1,]", "\"\\x\"", "\"\n\"", "1 2"].into_iter().all(|bad| parse(bad).is_none())));
        row(name, text, &contestants, Some(("serde_json", sampler(text, serde_json::from_str::<serde_json::Value>))))
    };
    inputs(files).iter().filter_map(race).collect()
}
