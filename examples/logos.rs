//! Parses the tokens of a logos lexer: `cargo run --example logos -- "let x = 6; x * 7;"`.

use std::process::ExitCode;

use precede_examples::tally::run;

fn main() -> ExitCode {
    let Some(text) = std::env::args_os().nth(1) else {
        eprintln!("usage: logos \"let x = 6; x * 7;\"");
        return ExitCode::from(2);
    };
    let text = text.to_string_lossy();
    match run(&text) {
        Ok(total) => {
            println!("{total}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render(&text));
            ExitCode::FAILURE
        }
    }
}
