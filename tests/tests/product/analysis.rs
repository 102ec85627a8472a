//! The analysis alone, on many more random grammars than can be compiled.

use precede_codegen::internal::Checked;
use precede_grammar::{Method, Problem, Symbol};
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};
use precede_reference::{Rng, brute_force, earley};

fn check(cfg: &Cfg, declarations: &str) -> Checked {
    Checked::new(
        format!("parser G; {declarations} {}", cfg.to_precede(|_| String::new(), |_, _| None)).parse().unwrap(),
    )
}

fn grammars(count: usize) -> impl Iterator<Item = Cfg> {
    let mut rng = Rng(11);
    [Family::Operator, Family::Solid, Family::Empty, Family::Levels]
        .into_iter()
        .cycle()
        .take(count)
        .map(move |family| reduced(&mut rng, family))
}

#[test]
fn the_first_method_that_fits_is_chosen() {
    for cfg in grammars(400) {
        let insisted =
            Method::ALL.map(|method| check(&cfg, &format!("method {};", method.keyword())).analysis.unwrap());
        let first = insisted.iter().find(|analysis| analysis.plan.is_some()).map(|analysis| analysis.table.method());
        assert_eq!(check(&cfg, "").encoded.map(|encoded| encoded.method), first, "{}", cfg.to_bnf());
        assert!(insisted.iter().all(|analysis| analysis.plan.is_some() || analysis.alternative == first));
    }
}

#[test]
fn ambiguous_grammars_are_refused_and_examples_are_true() {
    let (mut ambiguous, mut proven) = (0, 0);
    for cfg in grammars(800).filter(|cfg| cfg.levels.is_empty()) {
        let checked = check(&cfg, "");
        let language = brute_force::language(&cfg, 5);
        if language.values().any(|trees| trees.len() > 1) {
            assert!(
                checked.diagnostics.iter().any(|diagnostic| diagnostic.message.starts_with("conflict")),
                "{}",
                cfg.to_bnf()
            );
            ambiguous += 1;
        }
        let symbol = |&symbol: &Symbol| {
            cfg.names.iter().position(|name| name == checked.model.grammar.name(symbol).trim_matches('"')).unwrap()
        };
        for problem in &checked.analysis.as_ref().unwrap().problems {
            let Problem::Conflict(conflict) = problem else { continue };
            let Some(example) = &conflict.example else { continue };
            let sentences =
                example.readings.each_ref().map(|reading| reading.sentence.iter().map(symbol).collect::<Vec<_>>());
            assert!(
                sentences.iter().all(|sentence| earley::recognise(&cfg, sentence).is_ok()),
                "{example:?} in\n{}",
                cfg.to_bnf()
            );
            if example.ambiguous && sentences[0].len() <= 5 {
                assert_eq!(language[&sentences[0]].len(), 2, "{example:?} in\n{}", cfg.to_bnf());
                proven += 1;
            }
        }
    }
    assert!(ambiguous > 100 && proven > 50, "{ambiguous} ambiguous, {proven} proven");
}
