//! PostgreSQL's grammar with a lexer for the names of its tokens, on all real statements as one text.

#[cfg(has_data)]
include!(concat!(env!("OUT_DIR"), "/text.rs"));

/// The valid statements, each of which ends in its `;`.
#[cfg(has_data)]
fn statements() -> String {
    let is_valid = |line: &&str| line.ends_with(" t5") && Sql::n0().parse(&format!("{line} t5")).is_ok();
    REAL.lines().filter(is_valid).collect::<Vec<_>>().join("\n")
}

/// Prints rows for [`precede_benches_support::calls`].
pub fn calls() {
    #[cfg(has_data)]
    {
        let text = statements();
        precede_benches_support::calls!("PostgreSQL, all statements", Sql::n0(), text, "t65");
        precede_benches_support::calls!(
            "PostgreSQL, the first",
            Sql::n0(),
            text.lines().next().expect("a line"),
            "t65"
        );
    }
}

/// Compares `parse_parallel` with `parse`, by the clock and by the processor time of all threads.
pub fn parallel() {
    #[cfg(has_data)]
    {
        use precede_benches_support::race::{heading, processor_sampler, race, sampler, speed};
        let (text, parser) = (statements().repeat(4), Sql::n0());
        assert!(parser.parse(&text).is_ok() && parser.parse_parallel(&text) == parser.parse(&text));
        let (seconds, ratios) = race(&mut [
            sampler(&text, |text| parser.parse(text)),
            sampler(&text, |text| parser.parse_parallel(text)),
            processor_sampler(|| parser.parse(&text)),
            processor_sampler(|| parser.parse_parallel(&text)),
        ]);
        heading("Parallel SQL", &["input", "`parse`", "speed-up", "processor time, over that of `parse`"]);
        let (size, speed) = (text.len() / 1_000_000, speed(&text, seconds));
        println!("| {size} MB of statements | {speed} | {:.2} | {:.2} |", 1.0 / ratios[1], ratios[3] / ratios[2]);
    }
}
