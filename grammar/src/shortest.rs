//! The shortest string of terminals that each symbol derives.

use crate::order::CollectVec;
use crate::{Grammar, RuleId, Symbol};

/// Lengths are capped here, so that sums cannot overflow.
const HUGE: usize = 1 << 30;

/// Shortest derivations for every symbol of a grammar.
pub struct Shortest<'g> {
    grammar: &'g Grammar,
    length: Vec<Option<usize>>,
    rule: Vec<Option<RuleId>>,
}

impl<'g> Shortest<'g> {
    /// Finds them, by relaxing every rule until nothing shortens.
    pub fn new(grammar: &'g Grammar) -> Self {
        let length = grammar.symbols().map(|symbol| grammar.is_terminal(symbol).then_some(1)).collect_vec();
        let mut this = Self { grammar, length, rule: vec![None; grammar.symbol_count()] };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, rule) in grammar.rules() {
                let Some(length) = this.length(&rule.rhs) else { continue };
                if this.length[rule.lhs.index()].is_none_or(|best| length < best) {
                    this.length[rule.lhs.index()] = Some(length);
                    this.rule[rule.lhs.index()] = Some(id);
                    changed = true;
                }
            }
        }
        this
    }

    /// The length of the shortest string that `symbols` derive, if they derive any.
    pub fn length(&self, symbols: &[Symbol]) -> Option<usize> {
        symbols.iter().try_fold(0, |sum, symbol| Some(HUGE.min(sum + self.length[symbol.index()]?)))
    }

    /// That string, unless there is none or it is longer than `limit`.
    pub fn string(&self, symbols: &[Symbol], limit: usize) -> Option<Vec<Symbol>> {
        self.length(symbols).filter(|&length| length <= limit)?;
        let mut string = Vec::new();
        let mut pending: Vec<Symbol> = symbols.iter().rev().copied().collect_vec();
        while let Some(symbol) = pending.pop() {
            match self.rule[symbol.index()] {
                // The tree of an empty string can be exponentially large.
                Some(_) if self.length[symbol.index()] == Some(0) => {}
                Some(rule) => pending.extend(self.grammar.rule(rule).rhs.iter().rev()),
                None => string.push(symbol),
            }
        }
        Some(string)
    }
}
