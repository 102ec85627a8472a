//! Measures trees and their edits on real files, with the examples' grammars as they are.

mod creep;
mod edits;
mod languages;
mod memory;
mod peer;
mod race;
mod scaling;
mod texts;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;

use languages::{JSON, LUA, Language, PYTHON};
use precede_benches_support::files::Files;
use texts::Corpus;

const PARTS: [&str; 3] = ["race", "scaling", "creep"];
const LANGUAGES: [(&str, &Language); 3] = [("lua", &LUA), ("json", &JSON), ("python", &PYTHON)];

fn main() -> ExitCode {
    // SAFETY: there is one thread, and it has not used tree-sitter yet.
    unsafe { memory::hook_tree_sitter() };
    let names = LANGUAGES.map(|(name, _)| name);
    let (words, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| PARTS.contains(&&**word) || names.contains(&&**word));
    if folders.is_empty() {
        return usage("no folder is given");
    }
    let files = match Files::under(folders.into_iter().map(PathBuf::from).collect()) {
        Ok(files) => files,
        Err(message) => return usage(&message),
    };
    let given = |word: &str| words.iter().any(|other| other == word);
    let wanted = |word: &str, all: [&str; 3]| given(word) || !all.into_iter().any(given);
    let languages = LANGUAGES.into_iter().filter(|(name, _)| wanted(name, names));
    let corpora: Vec<Corpus> = match languages.map(|(_, language)| Corpus::find(language, &files)).collect() {
        Ok(corpora) => corpora,
        Err(message) => return usage(&message),
    };
    if wanted("race", PARTS) {
        corpora.iter().for_each(race::run);
    }
    if wanted("scaling", PARTS) {
        let numbers = wanted("json", names).then(Corpus::numbers);
        scaling::run(corpora.iter().chain(&numbers));
    }
    if wanted("creep", PARTS) {
        creep::run(&corpora);
    }
    ExitCode::SUCCESS
}

fn usage(message: &str) -> ExitCode {
    eprintln!(
        "{message}\nusage: precede-benches-trees [{}]… [{}]… FOLDER of .lua, .json and .py files…",
        PARTS.join("|"),
        LANGUAGES.map(|(name, _)| name).join("|")
    );
    ExitCode::from(2)
}
