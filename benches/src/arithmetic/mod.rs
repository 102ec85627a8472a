//! Arithmetic to an `i64`. All contestants wrap on overflow, and use the standard library's integer parser.

mod peers;

use chumsky::Parser;

use crate::inputs;
use precede_benches_support::race::{Contestant, heading, row};

precede::grammar! {
    pub parser Calc;
    error std::num::ParseIntError;

    skip r"[ \t\r\n]+";
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*";
    right NEGATE;

    pub Expr: i64 {
        a:Expr "+" b:Expr => a.wrapping_add(b),
        a:Expr "-" b:Expr => a.wrapping_sub(b),
        a:Expr "*" b:Expr => a.wrapping_mul(b),
        #[prec(NEGATE)] "-" e:Expr => e.wrapping_neg(),
        "(" Expr ")",
        n:NUMBER => n.parse()?,
    }
}

pub fn run() -> Vec<f64> {
    heading("Arithmetic", &["input", "Precede", "winnow", "peg", "LALRPOP", "pest", "chumsky", "by hand", "lead"]);
    let inputs = [
        ("spaced", inputs::arithmetic(1_000_000, " ")),
        ("dense", inputs::arithmetic(1_000_000, "")),
        ("20 bytes", "2 * (31 + -4) - 1000".into()),
    ];
    let race = |(name, text): &(&str, String)| {
        let chumsky = peers::with_chumsky();
        let contestants: [Contestant<'_, Option<i64>>; 7] = [
            ("Precede", &|text| Calc::expr().parse(text).ok()),
            ("winnow", &peers::with_winnow),
            ("peg", &peers::with_peg),
            ("LALRPOP", &peers::with_lalrpop),
            ("pest", &peers::with_pest),
            ("chumsky", &|text| chumsky.parse(text).into_output()),
            ("by hand", &peers::by_hand),
        ];
        assert!(contestants.iter().all(
            |(_, parse)| parse(text).is_some() && ["1 +", "(1", "1 2"].into_iter().all(|bad| parse(bad).is_none())
        ));
        row(name, text, &contestants, None)
    };
    inputs.iter().filter_map(race).collect()
}
