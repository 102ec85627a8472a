//! What the other ways to call a parser cost, beside a plain `parse`.

pub const COLUMNS: [&str; 5] = ["input", "`parse`", "`prefix`", "a failure at the end", "`max_height`"];

/// Prints a row for a text, and a token that cannot follow it.
#[macro_export]
macro_rules! calls {
    ($name:expr, $parser:expr, $text:expr, $wrong:expr) => {{
        use $crate::race::{race, sampler, speed};
        let (parser, text): (_, &str) = ($parser, &$text);
        // A long sum is as high as it is long. Other texts get a limit such as a user would set.
        let limit = if parser.max_height(500).parse(text).is_ok() { 500 } else { text.len() };
        let (broken, bounded) = (format!("{text} {}", $wrong), parser.max_height(limit));
        assert!(parser.parse(text).is_ok() && parser.prefix().parse(&broken).is_ok() && bounded.parse(text).is_ok());
        assert!(parser.parse(&broken).is_err_and(|error| error.span().start > text.len()));
        // A failure drops what it has built, so all do.
        let (seconds, ratios) = race(&mut [
            sampler(text, |text| std::hint::black_box(parser.parse(text)).is_ok()),
            sampler(&broken, |text| std::hint::black_box(parser.prefix().parse(text)).is_ok()),
            sampler(&broken, |text| std::hint::black_box(parser.parse(text)).is_ok()),
            sampler(text, |text| std::hint::black_box(bounded.parse(text)).is_ok()),
        ]);
        println!("| {} | {} | {:.2} | {:.2} | {:.2} |", $name, speed(text, seconds), ratios[1], ratios[2], ratios[3]);
    }};
}
