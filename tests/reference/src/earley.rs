//! Earley's recogniser, for the place of an error and the tokens expected there.

use std::collections::{BTreeSet, HashSet};

use crate::cfg::Cfg;

/// The position of the first token that cannot continue the text, and the terminals that could
/// stand there. `None` among them is the end of the input.
#[derive(Debug, PartialEq, Eq)]
pub struct Failure {
    pub position: usize,
    pub expected: BTreeSet<Option<usize>>,
}

/// A rule, a dot, and an origin.
type Item = (usize, usize, usize);

/// Every symbol of the grammar must derive something.
pub fn recognise(cfg: &Cfg, sentence: &[usize]) -> Result<(), Failure> {
    let (by_symbol, nullable) = (cfg.rules_by_symbol(), cfg.nullable());
    let next = |&(rule, dot, _): &Item| cfg.rules[rule].rhs.get(dot).copied();
    let advance = |&(rule, dot, origin): &Item| (rule, dot + 1, origin);
    let mut chart: Vec<Vec<Item>> = Vec::new();
    let mut pending: Vec<Item> = by_symbol[cfg.start()].iter().map(|&rule| (rule, 0, 0)).collect();
    for position in 0.. {
        let mut items = HashSet::new();
        let mut expected = BTreeSet::new();
        while let Some(item @ (rule, _, origin)) = pending.pop() {
            match next(&item) {
                _ if !items.insert(item) => {}
                Some(symbol) if by_symbol[symbol].is_empty() => drop(expected.insert(Some(symbol))),
                Some(symbol) => {
                    pending.extend(by_symbol[symbol].iter().map(|&rule| (rule, 0, position)));
                    pending.extend(nullable[symbol].then(|| advance(&item)));
                }
                None => {
                    let lhs = cfg.rules[rule].lhs;
                    expected.extend((origin == 0 && lhs == cfg.start()).then_some(None));
                    pending.extend(
                        chart
                            .get(origin)
                            .into_iter()
                            .flatten()
                            .filter(|&parent| next(parent) == Some(lhs))
                            .map(advance),
                    );
                }
            }
        }
        let token = sentence.get(position).copied();
        if !expected.contains(&token) {
            return Err(Failure { position, expected });
        }
        if token.is_none() {
            break;
        }
        pending = items.iter().filter(|&item| next(item) == token).map(advance).collect();
        chart.push(items.into_iter().collect());
    }
    Ok(())
}
