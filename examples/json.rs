//! Parses JSON files to a tree: `cargo run --release --example json -- [--parallel] FILE…`.

use std::process::ExitCode;

use precede_examples::files::{Legacy, check_each, render_all};
use precede_examples::json::{Json, Value};

fn main() -> ExitCode {
    check_each("json", Legacy::Refuse, |text, parallel| {
        let parsed = if parallel { Json::value().parse_parallel(text) } else { Json::value().parse(text) };
        parsed.map(|value| summary(&value)).map_err(|_| render_all(&Json::value().recovering().parse(text).1, text))
    })
}

fn summary(root: &Value<'_>) -> String {
    let (mut objects, mut arrays, mut strings, mut numbers, mut constants, mut deepest) = (0, 0, 0, 0, 0, 0);
    let mut pending = vec![(root, 1)];
    while let Some((value, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        match value {
            Value::Object(members) => {
                objects += 1;
                pending.extend(members.iter().map(|(_, value)| (value, depth + 1)));
            }
            Value::Array(items) => {
                arrays += 1;
                pending.extend(items.iter().map(|value| (value, depth + 1)));
            }
            Value::String(_) => strings += 1,
            Value::Number(_) => numbers += 1,
            Value::Null | Value::Bool(_) => constants += 1,
        }
    }
    format!(
        "objects {objects}, arrays {arrays}, strings {strings}, numbers {numbers}, constants {constants}, depth {deepest}"
    )
}
