//! A shortest sentence that has a terminal, or two side by side.

use precede_grammar::{Grammar, Symbol, SymbolSet};

/// No longer sentence is looked for.
const MAX_LEN: usize = 200;

/// How far a string has got: before the run, between its two terminals, or after it.
const STAGES: usize = 3;

/// For each two stages, a shortest string that leads from the one to the other.
type Passages = [[Option<Vec<Symbol>>; STAGES]; STAGES];

/// A shortest sentence of `usable` terminals that has this run of one or two, and the position of its start symbol among the grammar's.
pub fn sentence_with(grammar: &Grammar, run: &[Symbol], usable: &SymbolSet) -> Option<(Vec<Symbol>, usize)> {
    let mut best: Vec<Passages> = vec![Passages::default(); grammar.symbol_count()];
    for terminal in usable.iter() {
        for (from, to, holds) in
            [(0, 0, true), (0, 3 - run.len(), terminal == run[0]), (1, 2, run.get(1) == Some(&terminal)), (2, 2, true)]
        {
            best[terminal.index()][from][to] = holds.then(|| vec![terminal]);
        }
    }
    let (mut rounds, mut round) = (vec![0; grammar.symbol_count()], 0);
    // A rule is looked at again only if one of its symbols changed in this round or the last.
    while round == 0 || rounds.contains(&round) {
        round += 1;
        for (_, rule) in grammar.rules() {
            if round > 1 && rule.rhs.iter().all(|symbol| rounds[symbol.index()] + 1 < round) {
                continue;
            }
            for from in 0..STAGES {
                for (to, string) in passages(&rule.rhs, from, &best).into_iter().enumerate() {
                    if keep_shorter(&mut best[rule.lhs.index()][from][to], string) {
                        rounds[rule.lhs.index()] = round;
                    }
                }
            }
        }
    }
    let sentences = grammar
        .starts()
        .iter()
        .enumerate()
        .filter_map(|(index, start)| Some((best[start.index()][0][2].clone()?, index)));
    sentences.min_by_key(|(sentence, _)| sentence.len())
}

/// For each stage, a shortest string of these symbols that leads there.
fn passages(symbols: &[Symbol], from: usize, best: &[Passages]) -> [Option<Vec<Symbol>>; STAGES] {
    let mut reached: [Option<Vec<Symbol>>; STAGES] = std::array::from_fn(|stage| (stage == from).then(Vec::new));
    for symbol in symbols {
        for (before, onward) in std::mem::take(&mut reached).iter().zip(&best[symbol.index()]) {
            for (target, more) in reached.iter_mut().zip(onward) {
                keep_shorter(
                    target,
                    before.as_ref().zip(more.as_ref()).map(|(before, more)| [&before[..], more].concat()),
                );
            }
        }
    }
    reached
}

/// Says whether `offered` was taken.
fn keep_shorter(known: &mut Option<Vec<Symbol>>, offered: Option<Vec<Symbol>>) -> bool {
    let is_shorter = offered.as_ref().is_some_and(|offered| offered.len() < known.as_ref().map_or(MAX_LEN, Vec::len));
    if is_shorter {
        *known = offered;
    }
    is_shorter
}
