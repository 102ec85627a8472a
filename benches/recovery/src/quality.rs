//! How often recovery finds the mistakes that were made, and no others.
//!
//! A case counts as having the right number of errors only if the tool got to the end of it.
//! Kinds are restored if the repaired text has the file's kinds of tokens, those of layout included.

use std::fmt::Write;

use precede_benches_support::race::heading;
use precede_reference::replaced;

use crate::cases::{Case, Damage};
use crate::languages::{Corpus, Language, Report};
use crate::peer::Peer;
use crate::slips::Slip;

const CASES: usize = 1000;
/// A case that takes longer is listed among the misses.
const SLOW_SECONDS: f64 = 0.1;

#[derive(Clone, Copy)]
pub struct Options {
    pub peer: bool,
    pub misses: bool,
}

struct Score {
    seconds: f64,
    finished: bool,
    errors: usize,
    counted: bool,
    restored: bool,
}

/// Returns how many of our repairs give no sentence.
pub fn run(corpus: &Corpus, options: Options) -> usize {
    let language = corpus.language;
    let peer = options.peer.then(|| Peer::new(language));
    if let Some(peer) = &peer {
        for file in &corpus.files {
            assert!(peer.recover(&peer.ids(&file.kinds)).errors == 0, "grmtools refuses {}", file.name);
        }
    }
    heading(
        &format!("Broken {}, from {} files", language.name, corpus.files.len()),
        &[
            "mistakes",
            "tool",
            "cases",
            "one error each",
            "most errors",
            "kinds restored",
            "not repaired",
            "mean",
            "99th percentile",
        ],
    );
    let mut damages = vec![("one".to_owned(), Damage::Any(1))];
    damages.extend(language.closer.map(|closer| (format!("a deleted `{closer}`"), Damage::Lost(closer))));
    damages.push(("three".into(), Damage::Any(3)));
    let slips = Slip::ALL.into_iter().filter(|(_, slip)| corpus.files.iter().any(|file| !slip.places(file).is_empty()));
    damages.extend(slips.map(|(name, slip)| (name.into(), Damage::Slip(slip))));
    let (mut faults, mut listing) = (0, String::new());
    for (name, damage) in damages {
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for (number, case) in damage.cases(corpus, CASES).enumerate() {
            let (score, errors) = our_score(language, &case);
            faults += usize::from(!score.finished);
            if let Some(verdict) = score.verdict().filter(|_| options.misses || !score.finished) {
                writeln!(listing, "- {verdict} ({name}, {number}) {}", describe(&case, &errors)).unwrap();
            }
            ours.push(score);
            // CPCT+ is given the kinds of tokens, and so cannot know how they were spelt.
            if let Some(peer) =
                peer.as_ref().filter(|_| number < language.peer_cases && !matches!(damage, Damage::Slip(_)))
            {
                theirs.push(their_score(peer, language, &case));
            }
        }
        row(&name, "Precede", &ours);
        if theirs.len() < ours.len() {
            row(&name, "Precede", &ours[..theirs.len()]);
        }
        row(&name, "CPCT+", &theirs);
    }
    if !listing.is_empty() {
        print!("\n{listing}");
    }
    faults
}

fn our_score(language: &Language, case: &Case<'_>) -> (Score, Vec<Report>) {
    let recovered = (language.recover)(&case.text);
    let edits = recovered.errors.iter().flat_map(|error| &error.repair);
    let text = replaced(&case.text, edits.map(|(range, new)| (range.clone(), &**new)));
    let finished = !language.has_syntax_error(&text);
    let score = Score {
        seconds: recovered.seconds,
        finished,
        errors: recovered.errors.len(),
        counted: finished && recovered.errors.len() == case.mistakes.len(),
        restored: language.kinds(&text) == case.file.kinds,
    };
    (score, recovered.errors)
}

fn their_score(peer: &Peer, language: &Language, case: &Case<'_>) -> Score {
    let repaired = peer.recover(&peer.ids(&language.kinds(&case.text)));
    // This checks our reading of its repairs.
    assert!(repaired.ids.as_ref().is_none_or(|ids| peer.recover(ids).errors == 0), "{}", describe(case, &[]));
    Score {
        seconds: repaired.seconds,
        finished: repaired.ids.is_some(),
        errors: repaired.errors,
        counted: repaired.ids.is_some() && repaired.errors == case.mistakes.len(),
        restored: repaired.ids == Some(peer.ids(&case.file.kinds)),
    }
}

impl Score {
    /// The worst that is wrong.
    fn verdict(&self) -> Option<&'static str> {
        let checks = [
            (self.finished, "NO SENTENCE"),
            (self.seconds < SLOW_SECONDS, "slow"),
            (self.counted, "count"),
            (self.restored, "kinds"),
        ];
        checks.into_iter().find(|(holds, _)| !holds).map(|(_, verdict)| verdict)
    }
}

fn row(mistakes: &str, tool: &str, scores: &[Score]) {
    let count = scores.len();
    if count == 0 {
        return;
    }
    let share = |holds: fn(&Score) -> bool| 100.0 * scores.iter().filter(|s| holds(s)).count() as f64 / count as f64;
    let mut times: Vec<f64> = scores.iter().map(|score| score.seconds * 1e3).collect();
    times.sort_by(f64::total_cmp);
    println!(
        "| {mistakes} | {tool} | {count} | {:.1}% | {} | {:.1}% | {:.1}% | {:.2} ms | {:.2} ms |",
        share(|score| score.counted),
        scores.iter().map(|score| score.errors).max().unwrap_or(0),
        share(|score| score.restored),
        share(|score| !score.finished),
        times.iter().sum::<f64>() / count as f64,
        times[(count * 99).div_ceil(100) - 1],
    );
}

/// The mistakes, and then our first few errors with their repairs.
fn describe(case: &Case<'_>, errors: &[Report]) -> String {
    let file = case.file;
    let mut text = file.name.clone();
    for (span, new) in &case.mistakes {
        write!(text, "\n    made  {}", excerpt(&file.text, span.start, span.end, new)).unwrap();
    }
    for error in errors.iter().take(case.mistakes.len() + 2) {
        write!(text, "\n    found {:?} on line {}", error.kind, line(&case.text, error.at)).unwrap();
        for (range, new) in error.repair.iter().take(4) {
            write!(text, "; {}", excerpt(&case.text, range.start, range.end, new)).unwrap();
        }
    }
    if errors.len() > case.mistakes.len() + 2 {
        write!(text, "\n    {} errors in all", errors.len()).unwrap();
    }
    text
}

fn line(text: &str, at: usize) -> usize {
    text[..at].matches('\n').count() + 1
}

/// A replacement within its line, as `12: before⟦old→new⟧after`.
fn excerpt(text: &str, start: usize, end: usize, new: &str) -> String {
    const WIDTH: usize = 30;
    let cut = |text: &str| {
        let kept = text.floor_char_boundary(WIDTH);
        text[..kept].replace('\n', "⏎") + if kept < text.len() { "…" } else { "" }
    };
    let before = text[..start].rsplit('\n').next().unwrap_or_default().trim_start();
    let before = &before[before.ceil_char_boundary(before.len().saturating_sub(WIDTH))..];
    let after = text[end..].lines().next().unwrap_or_default();
    format!("{}: {before}⟦{}→{}⟧{}", line(text, start), cut(&text[start..end]), cut(new), cut(after))
}
