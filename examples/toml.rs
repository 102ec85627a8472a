//! Parses TOML files to a value: `cargo run --release --example toml -- FILE…`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use precede_examples::files::read_utf8;
use precede_examples::toml::{self, Table, Value};

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: toml FILE…");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for path in &paths {
        match check(path) {
            // A closed pipe is no reason to panic.
            Ok(summary) => drop(writeln!(std::io::stdout(), "{}: {summary}", path.display())),
            Err(message) => {
                eprintln!("{}: {message}", path.display());
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}

fn check(path: &Path) -> Result<String, String> {
    let text = read_utf8(path)?;
    toml::parse(&text).map(|root| summary(&root)).map_err(|error| error.render(&text))
}

fn summary(root: &Table<'_>) -> String {
    let (mut tables, mut arrays, mut others) = (1, 0, 0);
    let mut pending: Vec<&Value<'_>> = root.values().collect();
    while let Some(value) = pending.pop() {
        match value {
            Value::Table(table) => {
                tables += 1;
                pending.extend(table.values());
            }
            Value::Array(items) => {
                arrays += 1;
                pending.extend(items);
            }
            _ => others += 1,
        }
    }
    format!("tables {tables}, arrays {arrays}, other values {others}")
}
