//! Texts that stop early or go on, and trees that grow too high, against the reference parsers.

use std::collections::BTreeSet;

use precede::ErrorKind;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::tree::Tree;
use precede_reference::{Rng, earley};
use precede_tests_random::{ALIVE, CASES, Subject};

/// Each grammar without levels, with short strings and with sentences that have another after them.
fn samples() -> impl Iterator<Item = (Cfg, &'static Subject, Vec<Vec<usize>>)> {
    let mut rng = Rng(23);
    CASES.iter().filter(|case| case.kind != "levels").map(move |case| {
        let cfg = Cfg::from_bnf(case.bnf);
        let (mut strings, sentences) = (cfg.short_strings(150), cfg.sentences(&mut rng, 20, 6));
        strings.extend(sentences.windows(2).map(<[Vec<usize>]>::concat).filter(|string| string.len() < 40));
        (cfg, &case.subjects[0], strings)
    })
}

#[test]
fn is_incomplete_and_completions_are_earleys() {
    let mut counts = [0; 2];
    for (cfg, subject, strings) in samples() {
        for string in strings {
            let text = cfg.text(&string);
            // No grammar has this token, so Earley's recogniser says what it expected in its place.
            let failure = earley::recognise(&cfg, &[&string[..], &[usize::MAX]].concat()).unwrap_err();
            let (is_viable, is_sentence) = (failure.position == string.len(), failure.expected.contains(&None));
            let incomplete = (subject.parse)(&text, 1000, None).err().map(|error| error.is_incomplete());
            assert_eq!(incomplete, (!(is_viable && is_sentence)).then_some(is_viable), "{text:?} in\n{}", cfg.to_bnf());
            let offered = |text: &str| {
                (subject.completions)(text)
                    .iter()
                    .map(|found| (found.literal().unwrap(), found.span().start))
                    .collect::<BTreeSet<_>>()
            };
            let next = failure
                .expected
                .iter()
                .flatten()
                .filter(|_| is_viable)
                .map(|&token| (&*cfg.names[token], text.len() + 1));
            assert_eq!(offered(&format!("{text} ")), next.collect(), "{text:?} in\n{}", cfg.to_bnf());
            if let Some(&last) = string.last().filter(|&&last| cfg.names[last] != ",") {
                let word = is_viable.then(|| (&*cfg.names[last], text.len() - 1));
                assert_eq!(offered(&text), word.into_iter().collect(), "{text:?} in\n{}", cfg.to_bnf());
            }
            counts[usize::from(is_viable)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 2000), "{counts:?}");
}

#[test]
fn a_prefix_is_the_longest_start_that_can_go_on_if_that_is_a_sentence() {
    let mut shorter = 0;
    for (cfg, subject, strings) in samples() {
        for string in strings {
            let can_go_on = |&length: &usize| {
                earley::recognise(&cfg, &string[..length]).err().is_none_or(|failure| failure.position == length)
            };
            let start = &string[..(0..=string.len()).rev().find(can_go_on).unwrap()];
            let (text, is_sentence) = (cfg.text(&string) + " ", earley::recognise(&cfg, start).is_ok());
            let wanted = (subject.parse)(&if is_sentence { cfg.text(start) } else { text.clone() }, 1000, None);
            assert_eq!(
                (subject.prefix)(&text, usize::MAX),
                wanted.map(|value| (value, cfg.text(start).len())),
                "{text:?} in\n{}",
                cfg.to_bnf()
            );
            shorter += usize::from(is_sentence && start.len() < string.len());
        }
    }
    assert!(shorter > 3000 && ALIVE.get() == 0, "{shorter}");
}

fn height(tree: &Tree) -> usize {
    match tree {
        Tree::Leaf(_) => 0,
        Tree::Node(_, children) => 1 + children.iter().map(height).max().unwrap_or(0),
    }
}

#[test]
fn the_limit_on_the_height_is_that_of_the_reference_tree() {
    let (mut rng, mut checked) = (Rng(29), 0);
    for case in CASES.iter().filter(|case| case.kind != "shorthand") {
        let cfg = Cfg::from_bnf(case.bnf);
        let Some(reference) = Lr1::new(&cfg) else { continue };
        for sentence in cfg.sentences(&mut rng, 20, 12) {
            let (Ok(tree), text, prefix) = (reference.parse(&sentence), cfg.text(&sentence), case.subjects[0].prefix)
            else {
                continue;
            };
            assert_eq!(prefix(&text, height(&tree)), prefix(&text, usize::MAX), "{text:?} in\n{}", case.bnf);
            let refused = prefix(&text, height(&tree) - 1).map_err(|error| error.kind());
            assert_eq!(refused, Err(ErrorKind::TooDeep), "{text:?} in\n{}", case.bnf);
            checked += 1;
        }
    }
    assert!(checked > 2000 && ALIVE.get() == 0, "{checked}");
}
