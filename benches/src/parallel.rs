//! `parse_parallel` against `parse`, and against two independent parses at once, which show what a second core can give.

use std::time::Instant;

use precede::__private::parse_cut;
use precede_examples::json::Json;
use precede_examples::lua::Lua;

use crate::inputs::{self, Files};
use precede_benches_support::race::{heading, median, race, sampler, speed};

const BYTES: usize = 20_000_000;
const CHUNKS: usize = 32;

macro_rules! measure {
    ($name:expr, $parser:expr, $text:expr) => {{
        let (parser, text): (_, &str) = ($parser, &$text);
        assert!(parser.parse(text).is_ok() && parser.parse_parallel(text) == parser.parse(text));
        let twice = |text| {
            let mut other = None;
            let own = rayon::in_place_scope(|scope| {
                scope.spawn(|_| other = Some(parser.parse(text)));
                parser.parse(text)
            });
            (own, other)
        };
        let (seconds, ratios) = race(&mut [
            sampler(text, |text| parser.parse(text)),
            sampler(text, |text| parser.parse_parallel(text)),
            sampler(text, twice),
        ]);
        // All chunks are parsed on this thread first. What comes after is the part that no core can share.
        let cuts: Vec<usize> = (1..CHUNKS).map(|chunk| chunk * text.len() / CHUNKS).collect();
        let share = |_| {
            let (start, mut splicing) = (Instant::now(), None);
            let _value = parse_cut(parser, text, &cuts, &mut || splicing = Some(Instant::now()));
            splicing.expect("called").elapsed().as_secs_f64() / start.elapsed().as_secs_f64()
        };
        println!(
            "| {} | {} | {:.2} | {:.2} | {:.0}% | {:.1}% |",
            $name,
            speed(text, seconds),
            1.0 / ratios[1],
            2.0 / ratios[2],
            100.0 * ratios[2] / 2.0 / ratios[1],
            100.0 * median((0..5).map(share).collect())
        );
    }};
}

pub fn run(files: &Files) {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    heading(
        &format!("Parallel, on {cores} cores"),
        &["input", "`parse`", "speed-up", "of two parses at once", "reached", "sequential share at 32 chunks"],
    );
    let tricky = r#"[[1,2],{\"a\":[3,4]}],[5,6,[7]],[8,9],"#;
    measure!("20 MB of JSON, indented", Json::value(), inputs::records(BYTES, true));
    measure!("20 MB of JSON, on one line", Json::value(), inputs::records(BYTES, false));
    measure!(
        "20 MB of JSON, one flat list of numbers",
        Json::value(),
        inputs::array(BYTES, ",", |rng| format!("{}.{}", rng.below(100_000), rng.below(1000)))
    );
    let (name, lua) = files.lua(BYTES / 2);
    measure!(format!("10 MB of {name}"), Lua::block(), lua);
    measure!("one huge string of prose", Json::value(), format!("\"{}\"", "lorem ipsum ".repeat(BYTES / 12)));
    measure!("one huge string that reads as JSON", Json::value(), format!("\"{}\"", "[1,[2,3]],".repeat(BYTES / 10)));
    let ordinary = inputs::records(200_000, false);
    measure!(
        "the same after 200 kB of records",
        Json::value(),
        format!("[{ordinary},\"{}\"]", "[1,[2,3]],".repeat(BYTES / 10))
    );
    let half = inputs::records(BYTES / 2, false);
    measure!(
        "half of it after 10 MB of records",
        Json::value(),
        format!("[{half},\"{}\"]", "[1,[2,3]],".repeat(BYTES / 20))
    );
    let long_strings = inputs::array(BYTES, ",", |_| format!("\"{}\"", "[1,[2,3]],".repeat(10_000)));
    measure!("100 kB strings that read as JSON, after records", Json::value(), format!("[{ordinary},{long_strings}]"));
    measure!(
        "strings full of brackets and quotes",
        Json::value(),
        inputs::array(BYTES, ",", |rng| format!("\"{}\"", tricky.repeat(1 + rng.below(40))))
    );
    measure!(
        "strings that read as JSON inside out",
        Json::value(),
        inputs::array(BYTES, ",", |_| "\",[1,2],\"".into())
    );
    precede_benches_yacc::text::parallel();
}
