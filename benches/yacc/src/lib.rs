//! Large yacc grammars beside Bison, on generated sentences as ready-made tokens.
//! They are compiled in from the folder that `PRECEDE_TEST_DATA` names at build time.

use std::hint::black_box;
use std::time::Instant;

use precede_benches_support::counting::bison_codes;
use precede_benches_support::race::{Sampler, heading, race};
use precede_reference::Rng;
use precede_reference::cfg::Cfg;

/// Too many for a processor to learn their branches by heart.
const TOKENS: usize = 500_000;
/// The free choices in a sentence.
const SIZE: usize = 400;
const SHORT_SIZE: usize = 60;

struct Subject {
    name: &'static str,
    actions: &'static str,
    bnf: &'static str,
    ours: fn(&[i32]) -> Result<usize, precede::Error>,
    bison: unsafe extern "C" fn(&mut *const i32, &mut usize) -> i32,
}

include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

/// Tokens, and then a 0.
struct Sentence(Vec<i32>);

/// The number of phrases, or the position of the error.
type Verdict = Result<usize, usize>;

impl Subject {
    fn ours(&self, sentence: &Sentence) -> Verdict {
        (self.ours)(&sentence.0[..sentence.0.len() - 1]).map_err(|error| error.span().start)
    }

    fn bison(&self, sentence: &Sentence) -> Verdict {
        let (mut next, mut count) = (sentence.0.as_ptr(), 0);
        // SAFETY: the parser reads no further than the 0 that ends the sentence.
        let failed = unsafe { (self.bison)(&mut next, &mut count) } != 0;
        if failed { Err((next.addr() - sentence.0.as_ptr().addr()) / size_of::<i32>() - 1) } else { Ok(count) }
    }

    /// Valid sentences, and for each a copy with one mistake. Both tools must agree on all that are drawn.
    fn draw(&self, cfg: &Cfg, size: usize, tokens: usize) -> (Vec<Sentence>, Vec<Sentence>) {
        let (mut rng, terminals, codes, mut total) = (Rng(1), cfg.terminals(), bison_codes(cfg), 0);
        let (mut valid, mut wrong) = (Vec::new(), Vec::new());
        while total < tokens {
            for symbols in cfg.sentences(&mut rng, 2000, size) {
                let [mutant, sentence] = [rng.mutate(&symbols, &terminals), symbols]
                    .map(|symbols| Sentence(symbols.into_iter().map(|symbol| codes[symbol]).chain([0]).collect()));
                let verdicts = [&sentence, &mutant].map(|sentence| self.bison(sentence));
                assert_eq!([self.ours(&sentence), self.ours(&mutant)], verdicts, "{}", self.name);
                // Declared levels refuse some sentences of the bare rules.
                if let [Ok(_), Err(_)] = verdicts {
                    total += sentence.0.len() - 1;
                    valid.push(sentence);
                    wrong.push(mutant);
                }
            }
        }
        (valid, wrong)
    }
}

/// Samples the mean time for one sentence.
fn sampler<'a>(sentences: &'a [Sentence], parse: impl Fn(&Sentence) -> Verdict + 'a) -> Sampler<'a> {
    Box::new(move || {
        let start = Instant::now();
        sentences.iter().for_each(|sentence| _ = black_box(parse(sentence)));
        start.elapsed().as_secs_f64() / sentences.len() as f64
    })
}

fn mean_length(sentences: &[Sentence]) -> f64 {
    sentences.iter().map(|sentence| sentence.0.len() - 1).sum::<usize>() as f64 / sentences.len() as f64
}

pub fn run() {
    if SUBJECTS.is_empty() {
        return println!("\nThe yacc grammars are left out, since PRECEDE_TEST_DATA was not set for the build.");
    }
    heading(
        "Yacc grammars on ready-made tokens",
        &[
            "grammar",
            "rules",
            "actions",
            "tokens in a sentence",
            "Precede, per token",
            "Bison",
            "a failure, to a success",
        ],
    );
    for subject in SUBJECTS {
        let cfg = Cfg::from_bnf(subject.bnf);
        for (size, tokens) in [(SIZE, TOKENS), (SHORT_SIZE, TOKENS / 5)] {
            let (valid, wrong) = subject.draw(&cfg, size, tokens);
            let (seconds, ratios) = race(&mut [
                sampler(&valid, |sentence| subject.ours(sentence)),
                sampler(&valid, |sentence| subject.bison(sentence)),
                sampler(&wrong, |sentence| subject.ours(sentence)),
            ]);
            let length = mean_length(&valid);
            println!(
                "| {} | {} | {} | {length:.0} | {:.1} ns | **{:.2}** | {:.1} |",
                subject.name,
                cfg.rules.len(),
                subject.actions,
                seconds / length * 1e9,
                ratios[1],
                ratios[2]
            );
        }
    }
}
