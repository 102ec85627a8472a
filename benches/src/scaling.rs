//! Ten times the text should take ten times as long.

use precede_examples::json::Json;

use crate::arithmetic::Calc;
use crate::inputs::{self, Files};
use precede_benches_support::race::{heading, race, sampler};

pub fn run(_: &Files) {
    const SIZES: [usize; 2] = [10_000_000, 100_000_000];
    heading("Scaling", &["input", "100 MB over 10 MB"]);
    let texts = SIZES.map(|bytes| inputs::records(bytes, false));
    println!(
        "| JSON | {:.1} |",
        race(&mut texts.each_ref().map(|text| sampler(text, |text| Json::value().parse(text).expect("valid")))).1[1]
    );
    let texts = SIZES.map(|bytes| inputs::arithmetic(bytes, " "));
    println!(
        "| arithmetic | {:.1} |",
        race(&mut texts.each_ref().map(|text| sampler(text, |text| Calc::expr().parse(text).expect("valid")))).1[1]
    );
}
