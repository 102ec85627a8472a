//! Filters a CSV file with SQL:
//! `cargo run --example sql -- "SELECT name FROM 'examples/data/planets.csv' WHERE moons > 2"`.

use std::process::ExitCode;

use precede_examples::files::{Legacy, read};
use precede_examples::sql::{Sql, run};

fn main() -> ExitCode {
    let Some(text) = std::env::args_os().nth(1) else {
        eprintln!("usage: sql \"SELECT columns FROM 'FILE.csv' [WHERE …] [ORDER BY …] [LIMIT n]\"");
        return ExitCode::from(2);
    };
    match answer(&text.to_string_lossy()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn answer(text: &str) -> Result<(), String> {
    let query = Sql::query().parse(text).map_err(|error| error.render(text))?;
    let in_file = |message: String| format!("{}: {message}", query.file);
    let table = read(query.file.as_ref(), Legacy::Refuse).map_err(in_file)?;
    let rows = run(&query, &table).map_err(in_file)?;
    let mut output = csv::Writer::from_writer(std::io::stdout());
    rows.iter().try_for_each(|row| output.write_record(row)).map_err(|error| error.to_string())?;
    output.flush().map_err(|error| error.to_string())
}
