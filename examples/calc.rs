//! An integer calculator: `cargo run --example calc -- "2 * (3 + 4)"`.

use std::process::ExitCode;

precede::grammar! {
    /// Integer arithmetic.
    parser Calc;
    error &'static str;

    skip r"\s+";
    #[name("a number")]
    token NUMBER = r"[0-9]+";

    left "+" "-";
    left "*" "/";
    right NEGATE;

    pub Expr: i64 {
        a:Expr "+" b:Expr => a.checked_add(b).ok_or(TOO_LARGE)?,
        a:Expr "-" b:Expr => a.checked_sub(b).ok_or(TOO_LARGE)?,
        a:Expr "*" b:Expr => a.checked_mul(b).ok_or(TOO_LARGE)?,
        a:Expr "/" b:Expr => a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { TOO_LARGE })?,
        #[prec(NEGATE)] "-" e:Expr => e.checked_neg().ok_or(TOO_LARGE)?,
        "(" Expr ")",
        n:NUMBER => n.parse().map_err(|_| TOO_LARGE)?,
    }
}

const TOO_LARGE: &str = "this does not fit in 64 bits";

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let text = words.join(" ");
    match Calc::expr().parse(&text) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}
