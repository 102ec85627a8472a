//! TOML to a value, against the `toml` crate with its default features.
//!
//! All three keep a table in a `BTreeMap`. The crate's `Table` owns its keys and strings, where the example borrows.
//! Its `DeTable` borrows too, keeps a span for each key and value, and leaves numbers as text. The crate reads TOML 1.1.

use precede_benches_support::race::{heading, race, sampler, speed};
use precede_examples::toml::{Date, Datetime, Table, Time, Value, parse};
use toml::de::DeTable;
use toml::value::Offset;

use crate::inputs::Files;

const OWN_LOCKS: [&str; 2] = [include_str!("../../Cargo.lock"), include_str!("../Cargo.lock")];
const OWN_MANIFESTS: [&str; 8] = [
    include_str!("../../Cargo.toml"),
    include_str!("../../cli/Cargo.toml"),
    include_str!("../../codegen/Cargo.toml"),
    include_str!("../../examples/Cargo.toml"),
    include_str!("../../grammar/Cargo.toml"),
    include_str!("../../runtime/Cargo.toml"),
    include_str!("../../tests/Cargo.toml"),
    include_str!("../Cargo.toml"),
];

pub fn run(files: &Files) {
    heading("TOML", &["input", "Precede", "toml::Table", "toml::de::DeTable", "lead"]);
    row("our lock files", &OWN_LOCKS);
    row("our manifests", &OWN_MANIFESTS);
    // In a published crate, Cargo has rewritten `Cargo.toml`, and `Cargo.toml.orig` is what its author wrote.
    for (name, extension) in [("Cargo.lock", "lock"), ("Cargo.toml", "toml"), ("Cargo.toml.orig", "orig")] {
        let found = files.read(extension);
        let texts: Vec<&str> = found.iter().filter(|(other, _)| other == name).map(|(_, text)| &**text).collect();
        let valid: Vec<&str> = texts.iter().copied().filter(|text| parse(text).is_ok()).collect();
        if !valid.is_empty() {
            row(&format!("{name}, {} of {} files", valid.len(), texts.len()), &valid);
        }
    }
}

/// One sample parses each of the texts.
fn row(name: &str, texts: &[&str]) {
    for text in texts {
        assert!(same_table(&parse(text).unwrap(), &text.parse().unwrap()), "toml builds another value from {name}");
        assert!(DeTable::parse(text).is_ok());
    }
    let all = texts.concat();
    let (seconds, ratios) = race(&mut [
        sampler(&all, |_| texts.iter().map(|text| parse(text)).collect::<Vec<_>>()),
        sampler(&all, |_| texts.iter().map(|text| text.parse::<toml::Table>()).collect::<Vec<_>>()),
        sampler(&all, |_| texts.iter().map(|text| DeTable::parse(text)).collect::<Vec<_>>()),
    ]);
    let (owned, borrowed) = (ratios[1], ratios[2]);
    println!("| {name} | {} | {owned:.2} | {borrowed:.2} | **{:.2}** |", speed(&all, seconds), owned.min(borrowed));
}

fn same_table(ours: &Table<'_>, theirs: &toml::Table) -> bool {
    ours.len() == theirs.len() && ours.iter().all(|(key, a)| theirs.get(&**key).is_some_and(|b| same_value(a, b)))
}

fn same_value(ours: &Value<'_>, theirs: &toml::Value) -> bool {
    match (ours, theirs) {
        (Value::String(a), toml::Value::String(b)) => a == b,
        (Value::Integer(a), toml::Value::Integer(b)) => a == b,
        (Value::Float(a), toml::Value::Float(b)) => a == b || a.is_nan() && b.is_nan(),
        (Value::Boolean(a), toml::Value::Boolean(b)) => a == b,
        (Value::Datetime(a), toml::Value::Datetime(b)) => Some(*a) == datetime(b),
        (Value::Array(a), toml::Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_value(a, b))
        }
        (Value::Table(a), toml::Value::Table(b)) => same_table(a, b),
        _ => false,
    }
}

fn datetime(theirs: &toml::value::Datetime) -> Option<Datetime> {
    let date = theirs.date.map(|date| Date { year: date.year, month: date.month, day: date.day });
    let time = theirs.time.map(|time| Time {
        hour: time.hour,
        minute: time.minute,
        second: time.second.unwrap_or(0),
        nanosecond: time.nanosecond.unwrap_or(0),
    });
    Some(match (date, time, theirs.offset) {
        (_, _, Some(Offset::Z)) => Datetime::Offset(date?, time?, 0),
        (_, _, Some(Offset::Custom { minutes })) => Datetime::Offset(date?, time?, minutes),
        (Some(date), Some(time), None) => Datetime::Local(date, time),
        (Some(date), None, None) => Datetime::Date(date),
        (None, _, None) => Datetime::Time(time?),
    })
}
