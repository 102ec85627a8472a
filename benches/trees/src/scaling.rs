//! How the time of an edit grows with the text.
//!
//! The long text is ten copies of the short one, and gets the same edits, each in a seeded copy.
//! They keep the length, so that no text moves.

use precede::Tree;
use precede_benches_support::race::heading;
use precede_reference::Rng;

use crate::edits::{BREAKING_IN_PLACE, Edit, TYPING_IN_PLACE, Typist};
use crate::texts::Corpus;
use crate::trial::{self, duration, percentile, verdict};

const COPIES: usize = 10;
const MAX_RATIO: f64 = 2.0;
/// How many edits are tried. One that breaks the text may have all of it parsed again.
const VALID_EDITS: usize = 1000;
const BREAKING_EDITS: usize = 50;

pub fn run<'a>(corpora: impl Iterator<Item = &'a Corpus>) {
    heading("Scaling", &["text", "edit", "edits", "median at 2 MB", "median at 20 MB", "ratio", "target"]);
    for corpus in corpora {
        let language = corpus.language;
        let model = (language.tree)(&corpus.text(1));
        let mut typist = Typist::new(language, &model);
        let mut trees = [1, COPIES].map(|copies| (language.tree)(&corpus.text(copies)));
        row(corpus, &mut trees, &typist.edits(&model, TYPING_IN_PLACE, VALID_EDITS), false);
        row(corpus, &mut trees, &typist.edits(&model, BREAKING_IN_PLACE, BREAKING_EDITS), true);
    }
}

fn row(corpus: &Corpus, [short, long]: &mut [Tree; 2], edits: &[Edit], breaks: bool) {
    let (mut rng, period) = (Rng(1), corpus.period());
    let mut time = |tree: &mut Tree, edit: &Edit, copies: usize| {
        let outcome = trial::ours(tree, &edit.shifted(rng.below(copies) * period));
        ((outcome.errors > 0) == breaks).then_some(outcome.seconds)
    };
    // One size after the other, or the second would find the caches ready for each edit.
    let in_short: Vec<(&Edit, f64)> = edits.iter().filter_map(|edit| Some((edit, time(short, edit, 1)?))).collect();
    let pairs: Vec<[f64; 2]> =
        in_short.into_iter().filter_map(|(edit, seconds)| Some([seconds, time(long, edit, COPIES)?])).collect();
    let [short, long] = [0, 1].map(|size| percentile(50, pairs.iter().map(|pair| pair[size])));
    println!(
        "| {} | {} | {} | {} | {} | **{:.2}** | at most {MAX_RATIO}: {} |",
        corpus.name,
        if breaks { "breaking" } else { "valid" },
        pairs.len(),
        duration(short),
        duration(long),
        long / short,
        verdict(long / short <= MAX_RATIO),
    );
}
