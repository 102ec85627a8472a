//! Measures error recovery on real files, with the examples' grammars as they are.

mod cases;
mod junk;
mod languages;
mod peer;
mod quality;
mod slips;
mod valid;

use std::process::ExitCode;

use languages::{JSON, LUA, PYTHON};
use precede_benches_support::arguments::Arguments;

const PARTS: [&str; 3] = ["quality", "valid", "junk"];
const NO_PEER: &str = "--no-peer";
const MISSES: &str = "--misses";

fn main() -> ExitCode {
    let arguments = match Arguments::read(&[&PARTS[..], &[NO_PEER, MISSES]].concat()) {
        Ok(arguments) => arguments,
        Err(message) => return usage(&message),
    };
    let corpora = [&LUA, &JSON, &PYTHON].map(|language| language.corpus(&arguments.files));
    let found = || corpora.iter().filter(|corpus| !corpus.files.is_empty());
    let mut faults = 0;
    if arguments.wants("quality", &PARTS) {
        let options = quality::Options { peer: !arguments.has(NO_PEER), misses: arguments.has(MISSES) };
        faults = found().map(|corpus| quality::run(corpus, options)).sum();
    }
    if arguments.wants("valid", &PARTS) {
        valid::run(&corpora, &arguments.files);
    }
    if arguments.wants("junk", &PARTS) {
        junk::run(found());
    }
    if faults > 0 {
        eprintln!("error: {faults} repaired texts have a syntax error");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn usage(message: &str) -> ExitCode {
    eprintln!(
        "{message}\nusage: precede-benches-recovery [{}]… [{NO_PEER}] [{MISSES}] FOLDER of .lua, .json, .py and .toml files…",
        PARTS.join("|")
    );
    ExitCode::from(2)
}
