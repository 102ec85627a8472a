//! Our tree beside tree-sitter's, on the same text and the same edits.
//!
//! An edit counts as valid or as breaking only if both parsers find it so.
//! Our memory includes a copy of the text, and our nodes include blanks. tree-sitter's do not.

use std::hint::black_box;

use precede::Tree;
use precede_benches_support::race::heading;

use crate::edits::{BREAKING, BREAKING_LOCALLY, Edit, TYPING, Typist};
use crate::languages::Language;
use crate::memory;
use crate::peer::{self, Peer};
use crate::texts::Corpus;
use crate::trial::{self, duration, percentile, timed, verdict};

const ROUNDS: usize = 5;
/// How many edits are tried.
const VALID_EDITS: usize = 400;
const BREAKING_EDITS: usize = 250;
const EDITS_AMONG_ERRORS: usize = 100;
const ERRORS: usize = 10;
/// An edit is elsewhere than an error if so many bytes lie between them.
const ELSEWHERE: usize = 1000;
/// The sides take turns at so many edits: they meet the same noise, but seldom each other's caches.
const TURN: usize = 50;

struct Sample {
    edit: Edit,
    ours: trial::Outcome,
    theirs: peer::Outcome,
}

pub fn run(corpus: &Corpus) {
    let (language, text) = (corpus.language, corpus.text(1));
    heading(
        &format!("{}: {:.2} MB from {} files", corpus.name, text.len() as f64 / 1e6, corpus.pieces.len()),
        &["measure", "Precede", "tree-sitter", "ratio", "target"],
    );
    let first = rounds(|| [timed(|| (language.tree)(&text)).0, timed(|| peer::first_tree(language, &text)).0]);
    time_row("first tree", first, Some(5.0));
    let tree = memory_and_walk(language, &text);

    let mut typist = Typist::new(language, &tree);
    let mut valid = samples(language, &text, typist.edits(&tree, TYPING, VALID_EDITS));
    valid.retain(|sample| sample.ours.errors == 0 && !sample.theirs.has_error);
    edit_rows("valid edit", &valid, |ours| ours.seconds, Some(2.0));
    let lead = first[0] / percentile(50, valid.iter().map(|sample| sample.ours.seconds));
    println!("| our first tree over our median valid edit | | | {} |", judged(lead, Some(100.0)));

    let mut breaking = samples(language, &text, typist.edits(&tree, BREAKING, BREAKING_EDITS));
    breaking.retain(|sample| sample.ours.errors > 0 && sample.theirs.has_error);
    edit_rows("breaking edit", &breaking, |ours| ours.seconds, Some(1.0));
    edit_rows("breaking edit and `errors()`", &breaking, |ours| ours.seconds_with_errors, None);

    let (broken, mistakes) = with_errors(&tree, &mut typist);
    let elsewhere = valid.iter().filter_map(|sample| among(&mistakes, &sample.edit)).take(EDITS_AMONG_ERRORS);
    let mut among_errors = samples(language, broken.text(), elsewhere.collect());
    among_errors.retain(|sample| sample.ours.errors == ERRORS && sample.theirs.has_error);
    edit_rows(&format!("valid edit among {ERRORS} errors"), &among_errors, |ours| ours.seconds, None);
}

/// Prints those two rows, and returns our tree.
fn memory_and_walk(language: &Language, text: &str) -> Tree {
    let (our_bytes, ours) = memory::of_rust(|| (language.tree)(text));
    let (their_bytes, theirs) = memory::of_tree_sitter(|| peer::first_tree(language, text));
    let [our_share, their_share] = [our_bytes as f64, their_bytes as f64].map(|bytes| bytes / text.len() as f64);
    let ratio = judged(their_share / our_share, Some(3.0));
    println!("| memory for a byte of text | {our_share:.1} B | {their_share:.1} B | {ratio} |");
    let walk = || ours.root().descendants().fold(0, |count, node| black_box((count + 1, node.kind())).0);
    let name = format!("walk of all nodes ({} and {})", walk(), peer::walk(&theirs));
    time_row(&name, rounds(|| [timed(walk).0, timed(|| peer::walk(&theirs)).0]), None);
    ours
}

/// Each side's median.
fn rounds(round: impl FnMut() -> [f64; 2]) -> [f64; 2] {
    let rounds: Vec<[f64; 2]> = std::iter::repeat_with(round).take(ROUNDS).collect();
    [0, 1].map(|side| percentile(50, rounds.iter().map(|round| round[side])))
}

/// Both sides start from fresh trees, which choosing the edits has not touched.
fn samples(language: &Language, text: &str, edits: Vec<Edit>) -> Vec<Sample> {
    let (mut tree, mut peer) = ((language.tree)(text), Peer::new(language, text));
    let (mut ours, mut theirs) = (Vec::new(), Vec::new());
    for turn in edits.chunks(TURN) {
        ours.extend(turn.iter().map(|edit| trial::ours(&mut tree, edit)));
        theirs.extend(turn.iter().map(|edit| peer.trial(edit)));
    }
    assert!(tree == (language.tree)(text), "undoing the edits gives another tree of {}", language.name);
    edits.into_iter().zip(ours).zip(theirs).map(|((edit, ours), theirs)| Sample { edit, ours, theirs }).collect()
}

/// A broken tree and its mistakes. These are insertions in the first text, and each makes one error.
fn with_errors(tree: &Tree, typist: &mut Typist) -> (Tree, Vec<Edit>) {
    let (mut broken, mut mistakes) = (tree.clone(), Vec::new());
    while mistakes.len() < ERRORS {
        let (mistake, mut next) = (typist.edit(tree, BREAKING_LOCALLY), broken.clone());
        let Some(edit) = among(&mistakes, &mistake) else { continue };
        edit.apply(&mut next);
        if next.errors().len() == mistakes.len() + 1 {
            broken = next;
            mistakes.push(mistake);
        }
    }
    (broken, mistakes)
}

/// The same edit in the text with the mistakes, if it is elsewhere than they are.
fn among(mistakes: &[Edit], edit: &Edit) -> Option<Edit> {
    let near = edit.span.start.saturating_sub(ELSEWHERE)..edit.span.end + ELSEWHERE;
    let earlier = mistakes.iter().filter(|mistake| mistake.span.start < edit.span.start);
    let is_elsewhere = !mistakes.iter().any(|mistake| near.contains(&mistake.span.start));
    is_elsewhere.then(|| edit.shifted(earlier.map(|mistake| mistake.new.len()).sum()))
}

fn edit_rows(name: &str, samples: &[Sample], ours: fn(trial::Outcome) -> f64, target: Option<f64>) {
    let at = |percent| {
        [
            percentile(percent, samples.iter().map(|sample| ours(sample.ours))),
            percentile(percent, samples.iter().map(|sample| sample.theirs.seconds)),
        ]
    };
    time_row(&format!("{name}, median of {}", samples.len()), at(50), target);
    time_row(&format!("{name}, 99th percentile"), at(99), None);
}

fn time_row(name: &str, [ours, theirs]: [f64; 2], target: Option<f64>) {
    println!("| {name} | {} | {} | {} |", duration(ours), duration(theirs), judged(theirs / ours, target));
}

/// The cells of a ratio and of its target.
fn judged(ratio: f64, target: Option<f64>) -> String {
    let target = target.map(|least| format!(" at least {least}: {}", verdict(ratio >= least)));
    format!("**{ratio:.2}** |{}", target.unwrap_or_default())
}
