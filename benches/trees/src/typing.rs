//! Typing a phrase key by key, which leaves the text broken after most keys.
//!
//! Each place starts from a new tree. The phrase goes on a new line before an item, or after the end of the text.

use precede::Tree;
use precede_benches_support::race::heading;

use crate::edits::Edit;
use crate::languages::Language;
use crate::peer::Peer;
use crate::texts::Corpus;
use crate::trial::{duration, percentile, timed};

const BYTES: usize = 1_000_000;
const WRONG_BYTES: usize = 16_000;
const COMMENT_LINES: usize = 4000;
/// In hundredths of the text.
const MIDDLE: [usize; 3] = [30, 50, 70];

pub fn run(corpora: &[Corpus]) {
    heading("Typing", &["text", "place", "keys", "mean key", "tree-sitter", "99th percentile", "tree-sitter"]);
    for corpus in corpora {
        let (language, text) = (corpus.language, corpus.excerpt(BYTES));
        let tree = (language.tree)(&text);
        let middle = MIDDLE.map(|share| item_from(language, &tree, text.len() * share / 100));
        row(language, &format!("{}, 1 MB | middle", corpus.name), &text, &middle, true);
        // Nothing can follow a value of JSON.
        let last = if language.comment.is_some() { text.len() } else { item_from(language, &tree, text.len() - 300) };
        row(language, &format!("{}, 1 MB | end", corpus.name), &text, &[last; 3], true);
        if let Some(comment) = language.comment {
            let lines = format!("{}\n", comment.trim_start()).repeat(COMMENT_LINES / 2);
            let text = [language.phrase, &lines, &lines, language.phrase].concat();
            let places = [0, 1, 2].map(|half| language.phrase.len() + half * lines.len());
            row(language, &format!("{}, {COMMENT_LINES} comments | among them", corpus.name), &text, &places, true);
        }
        for other in corpora.iter().filter(|other| other.name != corpus.name) {
            let text = other.text(1);
            let text = &text[..text.floor_char_boundary(WRONG_BYTES)];
            let line = |from: usize| text[..text.floor_char_boundary(from)].rfind('\n').map_or(0, |at| at + 1);
            let name = format!("16 kB of {} as {} | start, middle, end", other.name, corpus.name);
            row(language, &name, text, &[line(WRONG_BYTES / 10), line(WRONG_BYTES / 2), text.len()], false);
        }
    }
}

/// Where the first line from an offset on starts that has an item.
fn item_from(language: &Language, tree: &Tree, from: usize) -> usize {
    let text = tree.text();
    let from = text.floor_char_boundary(from);
    let mut lines = text[from..].match_indices('\n').map(|(at, _)| from + at + 1);
    let has_item = |&line: &usize| {
        let start = text.len() - text[line..].trim_start_matches([' ', '\t']).len();
        let nodes = tree.node_at(start).into_iter().flat_map(|leaf| leaf.ancestors());
        nodes.take_while(|node| node.span().start == start).any(|node| node.name() == language.items[0])
    };
    lines.find(has_item).expect("an item starts a line after that")
}

/// The keys that type the phrase at the start of a line. An editor puts in the indentation with the line break.
fn keys(language: &Language, text: &str, line: usize) -> Vec<Edit> {
    let indentation = &text[line..text.len() - text[line..].trim_start_matches([' ', '\t']).len()];
    let (mut keys, mut at) = (vec![Edit::insert(line, &format!("{indentation}\n"))], line + indentation.len());
    for key in language.phrase.trim_end().chars() {
        let new = if key == '\n' { format!("\n{indentation}") } else { key.into() };
        keys.push(Edit::insert(at, &new));
        at += new.len();
    }
    keys
}

fn row(language: &Language, name: &str, text: &str, places: &[usize], ends_valid: bool) {
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for &place in places {
        let (keys, mut tree, mut peer) =
            (keys(language, text, place), (language.tree)(text), Peer::new(language, text));
        ours.extend(keys.iter().map(|key| timed(|| key.apply(&mut tree)).0));
        theirs.extend(keys.iter().map(|key| peer.key(key)));
        assert!(tree == (language.tree)(tree.text()) && (!ends_valid || tree.errors().len() == 0), "{name} at {place}");
    }
    let cells = |measure: fn(&[f64]) -> f64| {
        format!("{} | **{:.2}**", duration(measure(&ours)), measure(&theirs) / measure(&ours))
    };
    let mean = cells(|times| times.iter().sum::<f64>() / times.len() as f64);
    println!("| {name} | {} | {mean} | {} |", ours.len(), cells(|times| percentile(99, times.iter().copied())));
}
