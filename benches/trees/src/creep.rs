//! Whether a tree's memory grows as it is edited.
//!
//! Edits come in bursts. After each, those that changed the length are undone, so that the text stays like real text.
//! An edit that breaks the text is mended at once. Undoing and mending count as edits.

use precede::Tree;
use precede_benches_support::race::heading;
use precede_reference::Rng;

use crate::edits::{BREAKING_LOCALLY, Edit, TYPING, Typist};
use crate::memory;
use crate::texts::Corpus;

const BYTES: usize = 50_000;
const EDITS: usize = 1_000_000;
/// How many edits wait to be undone at the end of a burst.
const BURST: usize = 100;
/// One edit in so many is meant to break the text. Recovery takes as long as dozens of valid edits.
const RARITY_OF_BREAKING: usize = 200;

pub fn run(corpora: &[Corpus]) {
    heading(
        "Creep",
        &[
            "text",
            "edits",
            "breaking",
            "text before",
            "text after",
            "tree before",
            "tree after",
            "fresh tree",
            "after over fresh",
        ],
    );
    for corpus in corpora {
        let (language, text) = (corpus.language, corpus.excerpt(BYTES));
        let (before, mut tree) = memory::of_rust(|| (language.tree)(&text));
        let mut typist = Typist::new(language, &tree);
        let (growth, (edits, breaking)) = memory::of_rust(|| wear(&mut tree, &mut typist));
        let (fresh, fresh_tree) = memory::of_rust(|| (language.tree)(tree.text()));
        assert!(tree == fresh_tree, "the edited tree of {} is not the fresh one", corpus.name);
        assert!(tree.errors().len() == 0, "the edits have left {} broken", corpus.name);
        let after = before + growth;
        let sizes = [text.len().cast_signed(), tree.text().len().cast_signed(), before, after, fresh];
        let sizes = sizes.map(|bytes| format!("{:.1} kB", bytes as f64 / 1e3)).join(" | ");
        println!("| {} | {edits} | {breaking} | {sizes} | **{:.2}** |", corpus.name, after as f64 / fresh as f64);
    }
}

/// Returns how many edits it has made, and how many of them broke the text.
fn wear(tree: &mut Tree, typist: &mut Typist) -> (usize, usize) {
    let (mut rng, mut waiting) = (Rng(2), Vec::<Edit>::new());
    let (mut edits, mut breaking) = (0, 0);
    while edits < EDITS {
        if waiting.len() == BURST {
            waiting.drain(..).rev().for_each(|undo| undo.apply(tree));
            edits += BURST;
        }
        let edit = typist.edit(tree, if rng.below(RARITY_OF_BREAKING) == 0 { BREAKING_LOCALLY } else { TYPING });
        let undo = edit.undo(tree.text());
        edit.apply(tree);
        edits += 1;
        if tree.errors().len() > 0 {
            undo.apply(tree);
            (edits, breaking) = (edits + 1, breaking + 1);
        } else if edit.new.len() != edit.span.len() {
            waiting.push(undo);
        }
    }
    (edits, breaking)
}
