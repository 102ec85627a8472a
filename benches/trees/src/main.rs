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
mod typing;

use std::process::ExitCode;

use languages::{JSON, LUA, Language, PYTHON};
use precede_benches_support::arguments::Arguments;
use texts::Corpus;

const PARTS: [&str; 4] = ["race", "typing", "scaling", "creep"];
const LANGUAGES: [(&str, &Language); 3] = [("lua", &LUA), ("json", &JSON), ("python", &PYTHON)];

fn main() -> ExitCode {
    // SAFETY: there is one thread, and it has not used tree-sitter yet.
    unsafe { memory::hook_tree_sitter() };
    let names = LANGUAGES.map(|(name, _)| name);
    let arguments = match Arguments::read(&[&PARTS[..], &names].concat()) {
        Ok(arguments) => arguments,
        Err(message) => return usage(&message),
    };
    let languages = LANGUAGES.into_iter().filter(|(name, _)| arguments.wants(name, &names));
    let corpora: Vec<Corpus> = match languages.map(|(_, language)| Corpus::find(language, &arguments.files)).collect() {
        Ok(corpora) => corpora,
        Err(message) => return usage(&message),
    };
    if arguments.wants("race", &PARTS) {
        corpora.iter().for_each(race::run);
    }
    if arguments.wants("typing", &PARTS) {
        typing::run(&corpora);
    }
    if arguments.wants("scaling", &PARTS) {
        let numbers = arguments.wants("json", &names).then(Corpus::numbers);
        scaling::run(corpora.iter().chain(&numbers));
    }
    if arguments.wants("creep", &PARTS) {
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
