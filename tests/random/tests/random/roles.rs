//! Fused steps, real and failing actions, spans and external tokens, against canonical LR(1).

use std::collections::BTreeSet;
use std::ops::Range;

use precede::{Action, ErrorKind};
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::tree::{Tree, node};
use precede_tests_random::ALIVE;
use precede_tests_random::roles::{CASES, Case, LOG, Role, is_refused};

const DEPTH: usize = 10_000;

/// Checks each case on its short strings, on sentences, and on mutations of those.
fn for_each_string(check: impl Fn(&Case, &Cfg, &Lr1, &[usize])) {
    for case in CASES {
        let (cfg, mut rng) = (Cfg::from_bnf(case.bnf), Rng(4));
        let (reference, mut strings) = (Lr1::new(&cfg).unwrap(), cfg.short_strings(130));
        for sentence in cfg.sentences(&mut rng, 25, 30).into_iter().filter(|sentence| sentence.len() < 100) {
            strings.extend([rng.mutate(&sentence, &cfg.terminals()), sentence]);
        }
        strings.iter().for_each(|string| check(case, &cfg, &reference, string));
    }
    assert_eq!(ALIVE.get(), 0);
}

/// Runs the actions of a tree, as the manual says that a parser does.
struct Evaluation<'a> {
    case: &'a Case,
    cfg: &'a Cfg,
    sentence: &'a [usize],
    next: usize,
    log: Vec<String>,
}

impl Evaluation<'_> {
    /// What a parent's action sees of a tree, or the rule and the span of the action that fails.
    fn value(&mut self, tree: &Tree) -> Result<String, (usize, Range<usize>)> {
        let (cfg, first) = (self.cfg, self.next);
        let Tree::Node(rule, children) = tree else {
            self.next += 1;
            return Ok(if cfg.names[self.sentence[first]] == "a" { " a".into() } else { String::new() });
        };
        let values = children.iter().map(|child| self.value(child)).collect::<Result<Vec<_>, _>>()?;
        let end = (2 * self.next).saturating_sub(1);
        let span = end.min(2 * first)..end;
        let value = if self.case.roles[*rule] == Role::Silent {
            values.into_iter().filter(|value| value != " a").collect()
        } else {
            let value = node(*rule, &values.concat(), self.case.spans.then(|| span.clone()));
            self.log.push(value.clone());
            if self.case.roles[*rule] == Role::Fails && is_refused(&value) {
                return Err((*rule, span));
            }
            value
        };
        Ok(if cfg.names[cfg.rules[*rule].lhs].starts_with('Q') { String::new() } else { value })
    }
}

#[test]
fn the_cases_reach_each_path() {
    let has = |len: usize, role: Role| {
        let has = |case: &&Case| {
            Cfg::from_bnf(case.bnf)
                .rules
                .iter()
                .zip(case.roles)
                .any(|(rule, &own)| (rule.rhs.len(), own) == (len, role))
        };
        CASES.iter().filter(has).count() >= 3
    };
    assert!(has(0, Role::Acts) && has(0, Role::Fails) && has(1, Role::Acts) && has(1, Role::Fails));
    assert!(CASES.iter().filter(|case| case.fused > 0).count() >= 3);
    assert!(CASES.iter().filter(|case| case.skipped > 1).count() >= 10);
    let direct = |subject: usize| {
        let reads_directly = |case: &&Case| {
            let cfg = Cfg::from_bnf(case.bnf);
            cfg.sentences(&mut Rng(1), 5, 5)
                .iter()
                .any(|sentence| (case.subjects[subject].is_direct)(&cfg.text(sentence)))
        };
        CASES.iter().filter(reads_directly).count()
    };
    assert!(direct(0) > CASES.len() / 2 && (direct(1) == 0 || !cfg!(debug_assertions)));
}

#[test]
fn each_action_of_a_sentence_runs_once_and_in_order_until_one_fails() {
    for_each_string(|case, cfg, reference, sentence| {
        let Ok(tree) = reference.parse(sentence) else { return };
        let mut evaluation = Evaluation { case, cfg, sentence, next: 0, log: Vec::new() };
        let (wanted, text) = (evaluation.value(&tree), cfg.text(sentence));
        for subject in &case.subjects {
            LOG.take();
            let found =
                (subject.parse)(&text, DEPTH, &[]).map_err(|error| (*error.user_error().unwrap(), error.span()));
            assert_eq!((&found, &LOG.take()), (&wanted, &evaluation.log), "{text:?} in\n{}", case.bnf);
        }
    });
}

#[test]
fn an_error_has_its_place_and_the_tokens_that_could_stand_there() {
    for_each_string(|case, cfg, reference, string| {
        let (Err(position), text) = (reference.parse(string), cfg.text(string)) else { return };
        let goes_on = |more: &[usize]| reference.parse(&[&string[..position], more].concat()).err() != Some(position);
        let tokens = cfg.terminals().into_iter().filter(|&token| goes_on(&[token]));
        let mut wanted: BTreeSet<String> = tokens.map(|token| format!("{:?}", cfg.names[token])).collect();
        wanted.extend(goes_on(&[]).then(|| "end of input".into()));
        let errors = case.subjects.each_ref().map(|subject| (subject.parse)(&text, DEPTH, &[]).unwrap_err());
        for error in &errors {
            let place = (2 * position).min(text.len());
            assert_eq!((error.kind(), error.span()), (errors[0].kind(), errors[0].span()), "{text:?} in\n{}", case.bnf);
            if error.kind() == ErrorKind::Action {
                assert!(error.span().end <= place, "{text:?} in\n{}", case.bnf);
            } else {
                let expected = error.expected().map(String::from).collect();
                assert_eq!((error.span().start, &expected), (place, &wanted), "{text:?} in\n{}", case.bnf);
            }
        }
    });
}

#[test]
fn an_error_is_the_same_from_a_checkpoint() {
    const GAP: usize = 150;
    for_each_string(|case, cfg, _, string| {
        // The verdict of an action depends on any span in its value.
        let (text, is_comparable) = (cfg.text(string), !case.spans || !case.roles.contains(&Role::Fails));
        for subject in case.subjects[..2].iter().filter(|_| is_comparable) {
            let Err(near) = (subject.parse)(&text, DEPTH, &[]) else { continue };
            let far = (subject.parse)(&text.replace(' ', &" ".repeat(GAP - 1)), DEPTH, &[]).unwrap_err();
            let spread = |at: usize| at / 2 * GAP + at % 2;
            let span = spread(near.span().start)..spread(near.span().end);
            assert_eq!((far.kind(), far.span()), (near.kind(), span), "{text:?} in\n{}", case.bnf);
            assert!(far.expected().eq(near.expected()) && far.user_error() == near.user_error());
        }
    });
}

#[test]
fn a_prefix_runs_the_actions_of_its_sentence_and_no_others() {
    for_each_string(|case, cfg, reference, string| {
        let len = reference.parse(string).err().unwrap_or(string.len());
        let (text, tree) = (cfg.text(string), reference.parse(&string[..len]));
        for prefix in case.partial.prefix {
            LOG.take();
            let found = prefix(&text).map_err(|error| (error.user_error().copied(), error.span()));
            let Ok(tree) = &tree else {
                let wanted = (case.subjects[0].parse)(&text, DEPTH, &[]).unwrap_err();
                assert_eq!(found, Err((wanted.user_error().copied(), wanted.span())), "{text:?} in\n{}", case.bnf);
                continue;
            };
            let mut evaluation = Evaluation { case, cfg, sentence: string, next: 0, log: Vec::new() };
            let wanted = evaluation.value(tree).map(|value| (value, len)).map_err(|(rule, span)| (Some(rule), span));
            assert_eq!((found, LOG.take()), (wanted, evaluation.log), "{text:?} in\n{}", case.bnf);
        }
    });
}

#[test]
fn the_completions_of_tokens_are_those_that_can_come_next() {
    for_each_string(|case, cfg, reference, string| {
        let goes_on =
            |&token: &usize| reference.parse(&[string, &[token]].concat()).err().is_none_or(|at| at > string.len());
        let wanted: BTreeSet<_> =
            cfg.terminals().into_iter().filter(goes_on).map(|token| format!("{:?}", cfg.names[token])).collect();
        let text = cfg.text(string);
        let found = (case.partial.completions_tokens)(&text);
        assert_eq!(
            found.iter().map(|found| found.name().to_owned()).collect::<BTreeSet<_>>(),
            wanted,
            "{text:?} in\n{}",
            case.bnf
        );
        assert!(found.iter().all(|found| found.span() == (text.len()..text.len())));
    });
}

fn textbook_steps(cfg: &Cfg, tree: &Tree, steps: &mut Vec<String>) {
    let Tree::Node(rule, children) = tree else { return steps.push("shift".into()) };
    children.iter().for_each(|child| textbook_steps(cfg, child, steps));
    let rule = &cfg.rules[*rule];
    let right = if rule.rhs.is_empty() { "ε".into() } else { cfg.text(&rule.rhs) };
    steps.push(format!("reduce {} -> {right}", cfg.names[rule.lhs]));
}

#[test]
fn a_trace_shows_each_step_and_its_highest_stack_is_the_depth() {
    for_each_string(|case, cfg, reference, string| {
        let text = cfg.text(string);
        for subject in &case.subjects {
            let steps: Vec<_> = (subject.trace)(&text).collect();
            let tree = match reference.parse(string) {
                Ok(tree) => tree,
                Err(position) => {
                    assert_eq!(steps.iter().filter(|step| step.action == Action::Shift).count(), position);
                    assert_eq!(steps.last().unwrap().action, Action::Error);
                    continue;
                }
            };
            let mut wanted = Vec::new();
            textbook_steps(cfg, &tree, &mut wanted);
            wanted.push("accept".into());
            let found: Vec<String> = steps.iter().map(|step| step.action.to_string().replace('"', "")).collect();
            assert_eq!(found, wanted, "{text:?} in\n{}", case.bnf);
            let highest = steps.iter().map(|step| step.stack.len() - 1).max().unwrap();
            if (subject.parse)(&text, DEPTH, &[]).is_ok() {
                assert!((subject.parse)(&text, highest, &[]).is_ok(), "{text:?} in\n{}", case.bnf);
                assert_eq!((subject.parse)(&text, highest - 1, &[]).unwrap_err().kind(), ErrorKind::TooDeep);
            }
        }
    });
}

#[test]
fn workers_make_the_same_fused_steps() {
    for_each_string(|case, cfg, _, string| {
        let text = cfg.text(string);
        for subject in &case.subjects[..2] {
            let wanted = (subject.parse)(&text, DEPTH, &[]);
            let many = [5, 8].map(|step| (0..=text.len()).step_by(step).collect());
            for cuts in (0..text.len()).step_by(1 + text.len() / 4).map(|cut| vec![cut]).chain(many) {
                assert_eq!((subject.parse)(&text, DEPTH, &cuts), wanted, "{text:?} cut at {cuts:?} in\n{}", case.bnf);
            }
        }
    });
}
