//! Shorthand against the same grammar written out.

use std::collections::BTreeSet;

use precede_reference::Rng;
use precede_reference::cfg::Cfg;
use precede_tests_random::{TWINS, Twins};

#[test]
fn values_spans_errors_and_the_order_of_actions_are_the_same() {
    let (mut rng, mut accepted) = (Rng(5), 0);
    for Twins { bnf, parse: parsers, .. } in TWINS {
        let cfg = Cfg::from_bnf(bnf);
        for sentence in cfg.sentences(&mut rng, 300, 4) {
            for text in [cfg.text(&rng.mutate(&sentence, &cfg.terminals())), cfg.text(&sentence)] {
                let [short, full] = parsers.map(|parse| {
                    let mut log = Vec::new();
                    let result = parse(&text, &mut log).map(|value| (value, log));
                    result.map_err(|error| (error.span(), error.expected().collect::<BTreeSet<_>>()))
                });
                assert_eq!(short, full, "{text:?} in\n{bnf}");
                accepted += usize::from(full.is_ok());
            }
        }
    }
    assert!(accepted > 200 * TWINS.len(), "{accepted}");
}
