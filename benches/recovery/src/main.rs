//! Measures error recovery on real files, with the examples' grammars as they are.

mod cases;
mod junk;
mod languages;
mod peer;
mod quality;
mod valid;

use std::path::PathBuf;
use std::process::ExitCode;

use languages::{JSON, LUA, PYTHON};
use precede_benches_support::files::Files;

const PARTS: [&str; 3] = ["quality", "valid", "junk"];
const NO_PEER: &str = "--no-peer";
const MISSES: &str = "--misses";

fn main() -> ExitCode {
    let (words, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| PARTS.contains(&&**word) || [NO_PEER, MISSES].contains(&&**word));
    if folders.is_empty() {
        return usage("no folder is given");
    }
    let files = match Files::under(folders.into_iter().map(PathBuf::from).collect()) {
        Ok(files) => files,
        Err(message) => return usage(&message),
    };
    let given = |word: &str| words.iter().any(|other| other == word);
    let wanted = |part: &str| given(part) || !PARTS.into_iter().any(given);
    let corpora = [&LUA, &JSON, &PYTHON].map(|language| language.corpus(&files));
    let found = || corpora.iter().filter(|corpus| !corpus.files.is_empty());
    let mut faults = 0;
    if wanted("quality") {
        let options = quality::Options { peer: !given(NO_PEER), misses: given(MISSES) };
        faults = found().map(|corpus| quality::run(corpus, options)).sum();
    }
    if wanted("valid") {
        valid::run(&corpora, &files);
    }
    if wanted("junk") {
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
