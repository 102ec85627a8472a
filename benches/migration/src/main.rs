//! Checks the promise of `docs/migrating.md` on random grammars: what LALRPOP takes has no conflict here.

mod grammars;
mod peer;

use std::process::ExitCode;
use std::{env, fs};

use grammars::{Grammar, Notation};
use precede_codegen::internal::Checked;
use precede_grammar::{Defect, Problem, analyse};
use precede_reference::Rng;

/// LALRPOP is slow on more rules than this.
const MAX_RULES: usize = 60;

/// Each must be in an eighth of the grammars that both take.
const FEATURES: [&str; 6] = ["?", "*", "+", "(\"", "<P0", "#[inline]"];

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let numbers: Result<Vec<usize>, _> = arguments.iter().map(|word| word.parse()).collect();
    match (&arguments[..], numbers.as_deref()) {
        ([flag, file], _) if flag == peer::FLAG => return peer::run(file),
        (_, Ok([])) => compare(0, 300),
        (_, Ok(&[seed, count])) => compare(seed as u64, count),
        _ => {
            eprintln!("usage: precede-benches-migration [SEED COUNT]");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

#[derive(PartialEq)]
enum Verdict {
    Taken,
    Refused,
    /// For a rule that derives no text.
    Endless,
}

/// `None` if the grammar is too large.
fn verdict(text: &str) -> Option<Verdict> {
    let Checked { model, diagnostics, .. } = Checked::read(text.parse().unwrap());
    if model.grammar.rules().len() > MAX_RULES {
        return None;
    }
    if !diagnostics.is_empty() {
        return Some(Verdict::Refused);
    }
    Some(match analyse(&model.grammar, None).problems[..] {
        [] => Verdict::Taken,
        [Problem::Defect(Defect::DerivesNothing(_)), ..] => Verdict::Endless,
        _ => Verdict::Refused,
    })
}

fn compare(seed: u64, count: usize) {
    let folder = env::temp_dir().join(format!("precede-migration-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let (mut rng, mut taken) = (Rng(seed), Vec::new());
    let (mut refused, mut only_here, mut endless, mut unused) = (0, 0, 0, 0);
    while taken.len() + refused + only_here + endless + unused < count {
        let mut grammar = Grammar::random(&mut rng);
        let text = grammar.spell(Notation::Precede);
        let Some(ours) = verdict(&text) else { continue };
        let Some(theirs) = peer::takes(&grammar.spell(Notation::Lalrpop), &folder) else {
            println!("passed over, as LALRPOP gives no verdict in time:\n{text}");
            continue;
        };
        match (theirs, ours) {
            (true, Verdict::Taken) => taken.push(text),
            (false, Verdict::Taken) => only_here += 1,
            (false, _) => refused += 1,
            // The manual's two exceptions.
            (true, Verdict::Endless) => endless += 1,
            (true, Verdict::Refused) => {
                grammar.remove_unused_rules();
                let text = grammar.spell(Notation::Precede);
                assert!(verdict(&text) != Some(Verdict::Refused), "LALRPOP takes this, and we do not:\n{text}");
                unused += 1;
            }
        }
    }
    fs::remove_dir_all(folder).unwrap();
    println!("taken by both: {}, by neither: {refused}, only here: {only_here}", taken.len());
    println!("only by LALRPOP: {endless} with a rule that derives no text, {unused} with a fault in an unused rule");
    assert!(taken.len().min(refused) >= count / 5, "too few grammars have one of the verdicts");
    for feature in FEATURES {
        let having = taken.iter().filter(|text| text.contains(feature)).count();
        assert!(having >= taken.len() / 8, "only {having} of the grammars that both take have `{feature}`");
    }
}
