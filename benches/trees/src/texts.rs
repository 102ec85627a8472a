//! Long texts, made of real files.

use std::collections::HashSet;

use precede_benches_support::files::Files;
use precede_reference::Rng;

use crate::languages::{JSON, Language};
use crate::peer;

const BYTES: usize = 2_000_000;
/// A text may fall this far short.
const SLACK: usize = BYTES / 200;
/// Files with fewer lines, such as those of a conformance suite, are not what people edit.
const MIN_LINES: usize = 8;
/// So that no file dominates. Real JSON comes in few files, and so one that is cut down may have more.
const MAX_WHOLE: usize = BYTES / 10;
const MAX_SHORTENED: usize = BYTES / 4;

pub struct Corpus {
    pub name: &'static str,
    pub language: &'static Language,
    pub pieces: Vec<String>,
}

impl Corpus {
    /// A seeded choice of the files that both parsers accept, none twice.
    pub fn find(language: &'static Language, files: &Files) -> Result<Self, String> {
        let mut seen = HashSet::new();
        let mut texts: Vec<String> = files.read(language.extension).into_iter().map(|(_, text)| text).collect();
        texts.retain(|text| text.lines().count() >= MIN_LINES && seen.insert(text.clone()));
        let (mut rng, mut room) = (Rng(1), BYTES);
        let mut corpus = Self { name: language.name, language, pieces: Vec::new() };
        while room > SLACK && !texts.is_empty() {
            let mut text = texts.swap_remove(rng.below(texts.len()));
            let limit = room.min(if language.shorten.is_some() { MAX_SHORTENED } else { MAX_WHOLE });
            if let Some(shorten) = language.shorten.filter(|_| text.len() > limit) {
                text = shorten(&text, limit - SLACK / 2);
            }
            if text.len() <= limit && both_accept(language, &joined(language, &[&text])) {
                room -= text.len();
                corpus.pieces.push(text);
            }
        }
        if room > SLACK {
            return Err(format!("the folders have only {} of {BYTES} bytes of {}", BYTES - room, language.name));
        }
        assert!(both_accept(language, &corpus.text(1)), "the files of {} do not join", language.name);
        Ok(corpus)
    }

    /// One flat JSON array.
    pub fn numbers() -> Self {
        let mut rng = Rng(1);
        let numbers: Vec<String> =
            (0..BYTES / "12345, ".len()).map(|_| (10_000 + rng.below(90_000)).to_string()).collect();
        Self { name: "JSON, flat numbers", language: &JSON, pieces: vec![numbers.join(", ")] }
    }

    /// All the pieces, so many times over.
    pub fn text(&self, copies: usize) -> String {
        joined(self.language, &self.pieces.iter().map(String::as_str).collect::<Vec<_>>().repeat(copies))
    }

    /// How far one copy starts from the next.
    pub fn period(&self) -> usize {
        self.pieces.iter().map(|piece| piece.len() + self.language.joints[1].len()).sum()
    }

    /// A text of those pieces that fit in so many bytes.
    pub fn excerpt(&self, mut room: usize) -> String {
        let fitting =
            self.pieces.iter().filter(|piece| room.checked_sub(piece.len()).map(|left| room = left).is_some());
        joined(self.language, &fitting.map(String::as_str).collect::<Vec<_>>())
    }
}

fn joined(language: &Language, pieces: &[&str]) -> String {
    let [before, between, after] = language.joints;
    [before, &pieces.join(between), after].concat()
}

fn both_accept(language: &Language, text: &str) -> bool {
    (language.tree)(text).errors().len() == 0 && !peer::first_tree(language, text).root_node().has_error()
}
