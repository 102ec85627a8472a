//! Large yacc grammars beside Bison, on ready-made tokens: real text where there is some, and else random sentences.
//! They are compiled in from the folder that `PRECEDE_TEST_DATA` names at build time.

pub mod text;

use std::collections::HashMap;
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

struct Subject {
    name: &'static str,
    actions: &'static str,
    bnf: &'static str,
    /// The names of tokens, a sentence to a line. It may be empty.
    real: &'static str,
    ours: fn(&[i32]) -> Result<usize, precede::Error>,
    bison: unsafe extern "C" fn(&mut *const i32, &mut usize) -> i32,
}

include!(concat!(env!("OUT_DIR"), "/subjects.rs"));

/// Tokens, and then a 0.
struct Sentence<'a>(&'a [i32]);

/// The sentences of one array, which a lexer's output would be too.
fn split(tokens: &[i32]) -> Vec<Sentence<'_>> {
    tokens.split_inclusive(|&token| token == 0).map(Sentence).collect()
}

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

    /// Those sentences that are valid, and for each a copy with one mistake if that is wrong. Both tools must agree on all.
    fn check(&self, cfg: &Cfg, sentences: Vec<Vec<usize>>) -> (Vec<i32>, Vec<i32>) {
        let (mut rng, terminals, codes) = (Rng(1), cfg.terminals(), bison_codes(cfg));
        let (mut valid, mut wrong) = (Vec::new(), Vec::new());
        for symbols in sentences {
            let [mutant, sentence] = [rng.mutate(&symbols, &terminals), symbols]
                .map(|symbols| symbols.into_iter().map(|symbol| codes[symbol]).chain([0]).collect::<Vec<i32>>());
            let (mutant, sentence) = (Sentence(&mutant), Sentence(&sentence));
            let verdicts = [&sentence, &mutant].map(|sentence| self.bison(sentence));
            assert_eq!([self.ours(&sentence), self.ours(&mutant)], verdicts, "{}", self.name);
            // Declared levels refuse some sentences of the bare rules, and a test suite has some errors on purpose.
            valid.extend(if verdicts[0].is_ok() { sentence.0 } else { &[] });
            wrong.extend(if verdicts[1].is_err() { mutant.0 } else { &[] });
        }
        (valid, wrong)
    }

    fn inputs(&self, cfg: &Cfg) -> Vec<(&'static str, Vec<Vec<usize>>)> {
        let (mut rng, mut random, mut inputs) = (Rng(1), Vec::<Vec<usize>>::new(), Vec::new());
        if !self.real.is_empty() {
            let symbols: HashMap<&str, usize> = cfg.names.iter().map(String::as_str).zip(0..).collect();
            let line = |line: &str| line.split_whitespace().map(|name| symbols[name]).collect();
            let in_order: Vec<Vec<usize>> = self.real.lines().map(line).collect();
            let mut shuffled = in_order.clone();
            (1..shuffled.len()).rev().for_each(|last| shuffled.swap(last, rng.below(last + 1)));
            inputs.extend([("real, in order", in_order), ("real, shuffled", shuffled)]);
        }
        while random.iter().map(Vec::len).sum::<usize>() < TOKENS {
            random.extend(cfg.sentences(&mut rng, 2000, SIZE));
        }
        inputs.push(("random", random));
        inputs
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
            "input",
            "tokens in a sentence",
            "Precede, per token",
            "Bison",
            "a failure, to a success",
        ],
    );
    for subject in SUBJECTS {
        let cfg = Cfg::from_bnf(subject.bnf);
        for (input, sentences) in subject.inputs(&cfg) {
            let (valid, wrong) = subject.check(&cfg, sentences);
            let (valid, wrong) = (split(&valid), split(&wrong));
            let (seconds, ratios) = race(&mut [
                sampler(&valid, |sentence| subject.ours(sentence)),
                sampler(&valid, |sentence| subject.bison(sentence)),
                sampler(&wrong, |sentence| subject.ours(sentence)),
            ]);
            let length = mean_length(&valid);
            println!(
                "| {} | {} | {} | {input} | {length:.0} | {:.1} ns | **{:.2}** | {:.1} |",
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
