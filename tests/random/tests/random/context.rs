//! Contextual, verbatim and guarded tokens against a reference that lexes by Earley's expected set.

use precede_reference::Rng;
use precede_tests_random::context::CASES;
use precede_tests_random::expecting::Reference;

fn texts(Reference { cfg, lexicon, .. }: &Reference, rng: &mut Rng) -> Vec<String> {
    let mut sentences = cfg.sentences(rng, 40, 7);
    sentences.retain(|sentence| sentence.len() < 30);
    let mutants: Vec<_> = sentences.iter().map(|sentence| rng.mutate(sentence, &cfg.terminals())).collect();
    [&sentences, &sentences, &mutants].into_iter().flatten().map(|sentence| lexicon.spell(sentence, rng)).collect()
}

#[test]
fn results_errors_prefixes_and_tokens_are_the_references() {
    let (mut rng, mut counts) = (Rng(31), [0; 2]);
    for case in CASES {
        let reference = Reference::new(case);
        for text in texts(&reference, &mut rng) {
            counts[usize::from(reference.check(case, &text, rng.below(text.len() + 1)))] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 1000), "{counts:?}");
}

#[test]
fn every_start_of_a_valid_text_is_valid_or_incomplete() {
    let (mut rng, mut incomplete) = (Rng(37), 0);
    for case in CASES {
        let reference = Reference::new(case);
        for text in texts(&reference, &mut rng).iter().filter(|text| text.len() < 60 && (case.parse)(text, &[]).is_ok())
        {
            for error in text.char_indices().filter_map(|(end, _)| (case.parse)(&text[..end], &[]).err()) {
                let declarations = reference.lexicon.declarations(&reference.cfg);
                assert!(error.is_incomplete(), "{error} of {text:?} in\n{declarations}{}", case.bnf);
                incomplete += 1;
            }
        }
    }
    assert!(incomplete > 1000, "{incomplete}");
}
