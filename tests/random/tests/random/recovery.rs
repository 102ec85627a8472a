//! Recovery on random grammars and random texts, against `parse` and Earley.

use precede::{Error, ErrorKind};
use precede_reference::cfg::Cfg;
use precede_reference::context::Lexicon;
use precede_reference::{Rng, earley, replaced};
use precede_tests_random::roles::{LOG, Runs};
use precede_tests_random::{ALIVE, CASES, context, roles};

fn repaired<E>(text: &str, errors: &[Error<E>]) -> String {
    replaced(text, errors.iter().flat_map(Error::repair))
}

/// Sentences with up to four mistakes, and strings of any tokens.
fn strings(cfg: &Cfg, rng: &mut Rng) -> Vec<Vec<usize>> {
    let (terminals, mut strings) = (cfg.terminals(), cfg.sentences(rng, 30, 20));
    strings.retain(|sentence| sentence.len() < 80);
    for string in &mut strings {
        (0..rng.below(5)).for_each(|_| *string = rng.mutate(string, &terminals));
    }
    strings.extend((0..5).map(|_| (0..rng.below(20)).map(|_| rng.pick(&terminals)).collect::<Vec<_>>()));
    strings
}

/// A tree without its spans.
fn shape(tree: &str) -> String {
    let is_span = |word: &&str| word.contains("..");
    tree.replace('(', " ( ")
        .replace(')', " ) ")
        .replace('@', " ")
        .split_whitespace()
        .filter(|word| !is_span(word))
        .collect()
}

#[test]
fn the_repairs_give_a_sentence_and_its_value() {
    let (mut rng, mut several) = (Rng(41), 0);
    for (case, recover) in CASES.iter().filter_map(|case| Some((case, case.subjects[0].recover?))) {
        let (cfg, subject) = (Cfg::from_bnf(case.bnf), &case.subjects[0]);
        // Levels may leave a grammar without any sentence.
        let has_sentence = cfg
            .sentences(&mut rng, 10, 5)
            .iter()
            .any(|sentence| (subject.parse)(&cfg.text(sentence), 1000, None).is_ok());
        for string in strings(&cfg, &mut rng).iter().filter(|_| has_sentence) {
            let text = cfg.text(string) + rng.pick(&["", "", " ", " ?", "?! a"]);
            let (about, (value, errors)) = (format!("{text:?} in\n{}", case.bnf), recover(&text));
            assert_eq!(errors.first(), (subject.parse)(&text, 10_000, None).err().as_ref(), "{about}");
            assert!(errors.is_sorted_by(|a, b| a.span().start < b.span().start), "{about}");
            let mended = repaired(&text, &errors);
            let wanted = (subject.parse)(&mended, 10_000, None)
                .unwrap_or_else(|error| panic!("{error} in {mended:?} for {about}"));
            assert_eq!(value.as_deref().map(shape), Some(shape(&wanted)), "{about}");
            let symbol = |c: char| cfg.names.iter().position(|name| *name == c.to_string()).unwrap();
            assert_eq!(
                earley::recognise(&cfg, &mended.replace(' ', "").chars().map(symbol).collect::<Vec<_>>()),
                Ok(()),
                "{about}"
            );
            several += usize::from(errors.len() > 1);
        }
    }
    assert!(several > 100 && ALIVE.get() == 0, "{several}");
}

#[test]
fn failed_actions_are_reported_and_each_runs_once() {
    let (mut rng, mut counts) = (Rng(43), [0; 3]);
    for case in roles::CASES.iter().filter(|case| !case.recover.is_empty()) {
        let cfg = Cfg::from_bnf(case.bnf);
        for text in strings(&cfg, &mut rng).iter().map(|string| cfg.text(string)) {
            for (input, runs) in [(0, Runs::Twice), (0, Runs::Once), (1, Runs::Once)] {
                let is_once = runs == Runs::Once;
                let (about, subject) = (format!("{text:?} by {input} in\n{}", case.bnf), &case.subjects[2 * input]);
                let first = (subject.parse)(&text, 10_000, &[]).err();
                LOG.take();
                let ((value, errors), log) = (case.recover[input](&text, runs), LOG.take());
                let is_syntax = |error: &Error<usize>| error.kind() != ErrorKind::Action;
                // Where actions run once, a phrase that a repair has changed cannot fail as it did in `parse`.
                if !is_once || first.as_ref().is_none_or(is_syntax) || !errors.iter().any(is_syntax) {
                    assert_eq!(errors.first(), first.as_ref(), "{about}");
                }
                let is_first_reported = errors.iter().any(|error| Some(error) == first.as_ref());
                assert!(!is_first_reported || errors.first() == first.as_ref(), "{about}");
                counts[0] += usize::from(errors.iter().filter(|error| !is_syntax(error)).count() > 1);
                if input == 1 || case.spans || !is_once {
                    continue;
                }
                let wanted = (subject.parse)(&repaired(&text, &errors), 10_000, &[]);
                assert!(!wanted.as_ref().is_err_and(is_syntax), "{about}");
                assert!(
                    if wanted.is_ok() {
                        (&value, &log) == (&wanted.clone().ok(), &LOG.take())
                    } else {
                        log.starts_with(&LOG.take())
                    },
                    "{about}"
                );
                counts[1 + usize::from(wanted.is_ok())] += 1;
            }
        }
    }
    assert!(counts[0] > 0 && counts[1] > 10 && counts[2] > 100 && ALIVE.get() == 0, "{counts:?}");
}

#[test]
fn eager_recovery_runs_the_actions_of_the_repaired_input_and_changes_nothing_before_an_error() {
    let (mut rng, mut counts) = (Rng(53), [0; 2]);
    for case in roles::CASES.iter().filter(|case| !case.recover.is_empty()) {
        let cfg = Cfg::from_bnf(case.bnf);
        for (text, input) in
            strings(&cfg, &mut rng).iter().flat_map(|string| [0, 1].map(|input| (cfg.text(string), input)))
        {
            let (about, subject) = (format!("{text:?} by {input} in\n{}", case.bnf), &case.subjects[2 * input]);
            LOG.take();
            let (first, parsed_log) = ((subject.parse)(&text, 10_000, &[]).err(), LOG.take());
            let ((value, errors), log) = (case.recover[input](&text, Runs::Eagerly), LOG.take());
            assert!(errors.first() == first.as_ref() && log.starts_with(&parsed_log), "{errors:?} {first:?} {about}");
            for error in &errors {
                let is_between = |(span, _): (std::ops::Range<usize>, _)| {
                    text[span.start.min(error.span().start)..error.span().start].trim().is_empty()
                };
                assert!(error.repair().all(is_between), "{error} for {about}");
            }
            // No action runs on an external token whose value would have to be made up. A help has its name in quotes.
            let lacks_value = errors.iter().any(|error| error.help().is_some_and(|help| help.contains('"')));
            if value.is_some() && !case.spans && !lacks_value {
                let letters: Vec<String> =
                    repaired(&text, &errors).replace(' ', "").chars().map(String::from).collect();
                let wanted = (subject.parse)(&letters.join(" "), 10_000, &[]);
                assert_eq!((value, log), (wanted.ok(), LOG.take()), "{letters:?} for {about}");
                counts[input] += errors.len();
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 20) && ALIVE.get() == 0, "{counts:?}");
}

#[test]
fn repairs_hold_with_context_and_guards() {
    let (mut rng, mut counts) = (Rng(47), [0; 2]);
    for case in context::CASES {
        let cfg = Cfg::from_bnf(case.bnf);
        let lexicon = Lexicon::random(&cfg, &mut Rng(case.seed));
        // A text without an ending uses up the search's whole allowance, so a few for each grammar must do.
        let most = counts[0] + 2;
        for text in strings(&cfg, &mut rng).iter().map(|string| lexicon.spell(string, &mut Rng(string.len() as u64))) {
            if counts[0] == most {
                break;
            }
            let (about, (value, errors)) =
                (format!("{text:?} in\n{}{}", lexicon.declarations(&cfg), case.bnf), (case.recover)(&text));
            assert_eq!(errors.first(), (case.parse)(&text, &[]).err().as_ref(), "{about}");
            // Such a lexer may leave no way to write an ending. Then there is no value.
            counts[usize::from(value.is_some())] += 1;
            let kinds = |tokens: context::Tokens| tokens.into_iter().map(|token| token.0).collect::<Vec<_>>();
            let mended = repaired(&text, &errors);
            assert_eq!(value.map(kinds), (case.parse)(&mended, &[]).ok().map(kinds), "{mended:?} for {about}");
        }
    }
    assert!(counts[1] > 500, "{counts:?}");
}
