//! Seeded random sentences.

use precede_grammar::{Grammar, RuleId, Shortest, Symbol};

use crate::Budget;
use crate::budget::Result;

/// SplitMix64. It is written out so that a seed gives the same sentences in every release.
fn below(state: &mut u64, bound: usize) -> usize {
    *state = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let mixed = [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB), (31, 1)]
        .into_iter()
        .fold(*state, |z, (shift, factor)| (z ^ (z >> shift)).wrapping_mul(factor));
    (mixed % bound as u64) as usize
}

/// `count` random sentences of at most `max_length` terminals, or none if the language has no such sentence.
///
/// # Errors
/// If the budget runs out.
pub fn random_sentences(
    grammar: &Grammar,
    count: usize,
    max_length: usize,
    mut seed: u64,
    budget: &mut Budget<'_>,
) -> Result<Vec<Vec<Symbol>>> {
    let (shortest, start) = (Shortest::new(grammar), crate::start(grammar));
    let Some(least) = shortest.length(&[start]).filter(|&least| least <= max_length) else { return Ok(Vec::new()) };
    let sentence = |_| {
        // Expanding at random places spreads the spare length over the whole sentence.
        let (mut form, mut spare) = (vec![start], below(&mut seed, (max_length - least).saturating_add(1)));
        let length = least + spare;
        for _ in 0..length.saturating_mul(20).saturating_add(100) {
            budget.spend(1 + form.len())?;
            let open: Vec<usize> = (0..form.len()).filter(|&at| !grammar.is_terminal(form[at])).collect();
            let Some(&at) = open.get(below(&mut seed, open.len().max(1))) else { break };
            let cost = |&rule: &RuleId| {
                Some((rule, shortest.length(&grammar.rule(rule).rhs)? - shortest.length(&form[at..=at])?))
            };
            let rules: Vec<(RuleId, usize)> =
                grammar.rules_of(form[at]).iter().filter_map(cost).filter(|&(_, cost)| cost <= spare).collect();
            // The longer of two draws, or most sentences would end at once.
            let [first, second] = [(); 2].map(|()| rules[below(&mut seed, rules.len())]);
            let (rule, cost) = if second.1 > first.1 { second } else { first };
            form.splice(at..=at, grammar.rule(rule).rhs.iter().copied());
            spare -= cost;
        }
        // Cycles and empty rules could go on for ever, so the rest is finished in the shortest way.
        budget.spend(length - spare)?;
        Ok(shortest.string(&form, usize::MAX).unwrap_or_default())
    };
    (0..count).map(sentence).collect()
}
