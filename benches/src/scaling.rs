//! Ten times the text should take ten times as long.

use precede_examples::json::Json;

use crate::arithmetic::Calc;
use crate::inputs::{self, Files};
use precede_benches_support::race::{heading, race, sampler};

fn count_values(mut rest: &str) -> usize {
    let mut count = 0;
    while !rest.trim_start().is_empty() {
        let (_, end) = Json::value().prefix().parse(rest).expect("valid");
        (rest, count) = (&rest[end..], count + 1);
    }
    count
}

pub fn run(_: &Files) {
    const SIZES: [usize; 2] = [10_000_000, 100_000_000];
    heading("Scaling", &["input", "100 MB over 10 MB"]);
    let texts = SIZES.map(|bytes| inputs::records(bytes, false));
    println!(
        "| JSON | {:.1} |",
        race(&mut texts.each_ref().map(|text| sampler(text, |text| Json::value().parse(text).expect("valid")))).1[1]
    );
    let record = inputs::records(200, false) + "\n";
    let texts = SIZES.map(|bytes| record.repeat(bytes / record.len()));
    println!(
        "| a stream of JSON values, by `prefix` | {:.1} |",
        race(&mut texts.each_ref().map(|text| sampler(text, count_values))).1[1]
    );
    let texts = SIZES.map(|bytes| inputs::arithmetic(bytes, " "));
    println!(
        "| arithmetic | {:.1} |",
        race(&mut texts.each_ref().map(|text| sampler(text, |text| Calc::expr().parse(text).expect("valid")))).1[1]
    );
}
