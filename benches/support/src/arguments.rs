//! The command line of a benchmark: words that it knows, and folders.

use std::path::PathBuf;

use crate::files::Files;

pub struct Arguments {
    words: Vec<String>,
    pub files: Files,
}

impl Arguments {
    pub fn read(known: &[&str]) -> Result<Self, String> {
        let (words, folders): (Vec<String>, Vec<String>) =
            std::env::args().skip(1).partition(|word| known.contains(&&**word));
        if folders.is_empty() {
            return Err("no folder is given".into());
        }
        Ok(Self { words, files: Files::under(folders.into_iter().map(PathBuf::from).collect())? })
    }

    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|other| other == word)
    }

    /// Whether one of some choices is given, or none is.
    pub fn wants(&self, word: &str, choices: &[&str]) -> bool {
        self.has(word) || !choices.iter().any(|choice| self.has(choice))
    }
}
