//! Generated parsers against the reference parsers, each other, and their own tables.

use std::collections::BTreeSet;

use precede::{Action, ErrorKind, Method, Relation};
use precede_reference::cfg::Cfg;
use precede_reference::{Rng, brute_force, canonical::Lr1, earley};
use precede_tests_random::{ALIVE, CASES, Case, Subject};

const DEPTH: usize = 10_000;

fn cases() -> impl Iterator<Item = (&'static Case, Cfg)> {
    CASES.iter().map(|case| (case, Cfg::from_bnf(case.bnf)))
}

/// Sentences, and one-token mutations of them.
fn samples(cfg: &Cfg, count: usize, size: usize) -> Vec<Vec<usize>> {
    let mut rng = Rng(1);
    let sentences = cfg.sentences(&mut rng, count, size).into_iter().filter(|sentence| sentence.len() < 8 * size);
    sentences.flat_map(|sentence| [rng.mutate(&sentence, &cfg.terminals()), sentence]).collect()
}

#[test]
fn there_are_enough_grammars_of_each_kind() {
    let count = |kind: &str| CASES.iter().filter(|case| case.kind == kind).count();
    assert!(count("empty") >= 100);
    assert!(["operator", "simple", "loops", "levels", "delayed", "shorthand"].into_iter().all(|kind| count(kind) > 0));
    assert!(CASES.iter().any(|case| case.subjects.len() == 3));
}

#[test]
fn verdicts_and_trees_equal_brute_force_on_all_short_strings() {
    for (case, cfg) in cases().filter(|(case, _)| case.kind != "levels") {
        let strings = cfg.short_strings(1400);
        let language = brute_force::language(&cfg, strings.last().unwrap().len());
        for string in &strings {
            let trees = language.get(string).map_or(&[][..], Vec::as_slice);
            assert!(trees.len() < 2, "an ambiguous grammar was accepted:\n{}", case.bnf);
            let wanted = trees.first().map(|tree| tree.show(&cfg, string, case.spans).replace(" ,", ""));
            for subject in case.subjects {
                assert_eq!(
                    (subject.parse)(&cfg.text(string), DEPTH, None).ok(),
                    wanted,
                    "{:?} in\n{}",
                    cfg.text(string),
                    case.bnf
                );
            }
        }
    }
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn levels_give_the_trees_and_error_places_of_canonical_lr() {
    for (case, cfg) in cases().filter(|(case, _)| case.kind == "levels") {
        let reference = Lr1::new(&cfg).unwrap();
        for string in cfg.short_strings(1400).into_iter().chain(samples(&cfg, 100, 10)) {
            let text = cfg.text(&string);
            let wanted = reference
                .parse(&string)
                .map(|tree| tree.show(&cfg, &string, case.spans))
                .map_err(|position| text.len().min(2 * position));
            assert_eq!(
                (case.subjects[0].parse)(&text, DEPTH, None).map_err(|error| error.span().start),
                wanted,
                "{text:?} in\n{}",
                case.bnf
            );
        }
    }
}

#[test]
fn errors_equal_earleys_and_need_no_depth_limit_to_end() {
    for (case, cfg) in cases().filter(|(case, _)| case.kind != "levels") {
        for string in samples(&cfg, 30, 12).into_iter().chain(cfg.short_strings(40)) {
            let text = cfg.text(&string);
            let wanted = earley::recognise(&cfg, &string).map_err(|failure| {
                let name = |token: &Option<usize>| {
                    token.map_or("end of input".into(), |token| format!("{:?}", cfg.names[token]))
                };
                (text.len().min(2 * failure.position), failure.expected.iter().map(name).collect::<BTreeSet<String>>())
            });
            let results: Vec<_> =
                case.subjects.iter().map(|subject| (subject.parse)(&text, usize::MAX, None)).collect();
            let found = results[0]
                .as_ref()
                .map(drop)
                .map_err(|error| (error.span().start, error.expected().map(String::from).collect()));
            assert_eq!(found, wanted, "{text:?} in\n{}", case.bnf);
            assert!(results.iter().all(|result| *result == results[0]), "methods differ on {text:?} in\n{}", case.bnf);
        }
    }
}

/// The trace interprets the plan, and `parse` runs direct code. The other tests tie `parse`
/// to the one right tree; this one ties the plan to the same verdict and to the published table.
#[test]
fn every_step_agrees_with_the_table() {
    for (case, cfg) in cases() {
        for (subject, string) in case
            .subjects
            .iter()
            .flat_map(|subject| samples(&cfg, 10, 10).into_iter().map(move |string| (subject, string)))
        {
            let text = cfg.text(&string);
            let steps: Vec<_> = (subject.trace)(&text).collect();
            let accepted = steps.last().unwrap().action == Action::Accept;
            assert_eq!(accepted, (subject.parse)(&text, DEPTH, None).is_ok());
            // Where the stack fits only one reading of a settled cell, the parser takes that one.
            for step in steps.iter().filter(|_| accepted && case.kind != "levels") {
                let holds = |relation: Relation| step.relation.is_some_and(|cell| cell.contains(relation));
                let agrees = match &step.action {
                    Action::Shift => holds(Relation::LESS) || holds(Relation::EQUAL),
                    // The operator table has no say in unit rules, whose one symbol it does not list.
                    Action::Reduce { right, .. }
                        if subject.table.method() == Method::Operator
                            && !right.iter().any(|name| subject.table.symbols().contains(name)) =>
                    {
                        true
                    }
                    Action::Reduce { .. } => holds(Relation::GREATER),
                    _ => true,
                };
                assert!(agrees, "{step} in\n{}\n{}", case.bnf, subject.table);
            }
        }
    }
}

/// The machine would give the same results, so no other test sees a needless return to it.
#[test]
fn direct_code_that_starts_a_sentence_finishes_it() {
    let mut finished = 0;
    for (case, cfg) in cases() {
        for text in cfg.sentences(&mut Rng(3), 10, 10).iter().map(|sentence| cfg.text(sentence)) {
            // Below this, the stack never has to grow.
            let is_plain = |subject: &&Subject| (subject.parse)(&text, 60, None).is_ok();
            for outcome in case.subjects.iter().filter(is_plain).map(|subject| (subject.direct)(&text)) {
                assert!(matches!(outcome, Ok(()) | Err(0)), "{outcome:?} for {text:?} in\n{}", case.bnf);
                finished += usize::from(outcome.is_ok());
            }
        }
    }
    assert!(finished > 5 * CASES.len(), "{finished}");
}

#[test]
fn the_depth_limit_is_the_highest_stack_of_the_trace() {
    for (case, cfg) in cases() {
        let subject = &case.subjects[0];
        for text in cfg.sentences(&mut Rng(2), 5, 60).iter().map(|sentence| cfg.text(sentence)) {
            let highest = (subject.trace)(&text).map(|step| step.stack.len() - 1).max().unwrap();
            if (subject.parse)(&text, DEPTH, None).is_ok() {
                assert!((subject.parse)(&text, highest, None).is_ok(), "{text:?} in\n{}", case.bnf);
                assert_eq!((subject.parse)(&text, highest - 1, None).unwrap_err().kind(), ErrorKind::TooDeep);
            }
        }
    }
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn a_cut_at_any_byte_changes_nothing() {
    for (case, cfg) in cases() {
        let subject = &case.subjects[0];
        for (index, string) in samples(&cfg, 6, 14).iter().enumerate() {
            let (text, depth) = (cfg.text(string), if index % 5 == 4 { index / 2 } else { DEPTH });
            let wanted = (subject.parse)(&text, depth, None);
            let many = (2..8).map(|step| (0..text.len()).step_by(step).collect());
            for cuts in (0..=text.len()).map(|cut| vec![cut]).chain(many) {
                assert_eq!(
                    (subject.parse)(&text, depth, Some(&cuts)),
                    wanted,
                    "{text:?} cut at {cuts:?} in\n{}",
                    case.bnf
                );
            }
        }
    }
    assert_eq!(ALIVE.get(), 0);
}
