//! How the time grows on text that is all errors.
//!
//! The limits on errors and on depth are the default ones, so the last error shows what ended the search.

use std::time::{Duration, Instant};

use precede_benches_support::race::{heading, median};
use precede_reference::Rng;

use crate::languages::{Corpus, Language};

const SMALL: usize = 1_000_000;
const LARGE: usize = 10 * SMALL;
const MAX_ROUNDS: usize = 11;
const TIME_PER_ROW: Duration = Duration::from_secs(3);

pub fn run<'a>(corpora: impl Iterator<Item = &'a Corpus>) {
    heading("Junk", &["language", "text", "errors in 10 MB", "last error", "1 MB", "10 MB", "10 MB over 1 MB"]);
    let mut rng = Rng(1);
    let bytes: Vec<u8> = (0..LARGE).map(|_| rng.below(256) as u8).collect();
    let noise = String::from_utf8_lossy(&bytes);
    for Corpus { language, files } in corpora {
        row(language, "random bytes", &noise);
        let tokens = filled(|rng, text| {
            let file = &files[rng.below(files.len())];
            text.extend([file.word(rng.below(file.words.len())), if rng.percent(10) { "\n" } else { " " }]);
        });
        row(language, "random tokens", &tokens);
        row(language, "random openers", &filled(|rng, text| text.push_str(rng.pick(language.openers))));
        // These have no error of syntax before the end, so they reach the limit on depth instead.
        let opener = language.openers[0];
        row(language, &format!("only `{opener}`"), &opener.repeat(LARGE));
    }
}

fn filled(mut extend: impl FnMut(&mut Rng, &mut String)) -> String {
    let (mut rng, mut text) = (Rng(1), String::new());
    while text.len() < LARGE {
        extend(&mut rng, &mut text);
    }
    text
}

fn row(language: &Language, name: &str, text: &str) {
    let recover = |bytes: usize| (language.recover)(&text[..text.floor_char_boundary(bytes)]);
    let (start, mut rounds, mut errors) = (Instant::now(), Vec::new(), Vec::new());
    while rounds.is_empty() || rounds.len() < MAX_ROUNDS && start.elapsed() < TIME_PER_ROW {
        let [small, large] = [SMALL, LARGE].map(recover);
        rounds.push([small.seconds * 1e3, large.seconds * 1e3]);
        errors = large.errors;
    }
    let last = errors.last().expect("junk has an error");
    let middle = |of: fn(&[f64; 2]) -> f64| median(rounds.iter().map(of).collect());
    println!(
        "| {} | {name} | {} | {:?} at byte {} | {:.1} ms | {:.1} ms | **{:.1}** |",
        language.name,
        errors.len(),
        last.kind,
        last.at,
        middle(|[small, _]| *small),
        middle(|[_, large]| *large),
        middle(|[small, large]| large / small),
    );
}
