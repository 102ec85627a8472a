//! The plain rules.

use super::{ParseTable, TableWriter};
use crate::{RuleId, State, Symbol};

/// What a rule is to the parser, beyond its symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleSort {
    Plain,
    /// It adds an item to a shorthand list.
    Appends,
    /// It is a unit rule that leaves the values as they are, and so has no step of its own.
    Skipped,
    /// It is the split-off end of a long alternative, and so is no level of the tree.
    Tail,
}

/// From the low bits up: 16 for its left side, 2 for its sort, 22 for its length, and where its right side starts.
#[derive(Clone, Copy)]
pub struct Rule(pub(super) u64);

impl Rule {
    #[inline(always)]
    pub fn left(self) -> Symbol {
        Symbol(self.0 as u16)
    }

    #[inline(always)]
    pub fn is(self, sort: RuleSort) -> bool {
        self.0 >> 16 & 3 == sort as u64
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        (self.0 >> 18) as usize % (1 << 22)
    }

    /// Where its right side starts among those of all rules.
    #[inline]
    pub fn start(self) -> usize {
        (self.0 >> 40) as usize
    }
}

impl TableWriter {
    /// Adds the next rule. The last must be `root → accept $`.
    pub fn add_rule(&mut self, left: Symbol, right: &[Symbol], sort: RuleSort) {
        if sort == RuleSort::Skipped {
            let unit = u64::from(right[0].0) << 16 | self.rules.len() as u64;
            self.units.insert(self.units.partition_point(|&other| other < unit), unit);
        }
        let extent = right.len() as u64 | (self.rights.len() as u64) << 22;
        self.rules.push(u64::from(left.0) | (sort as u64) << 16 | extent << 18);
        right.iter().for_each(|symbol| self.rights.push(symbol.0.into()));
    }
}

impl ParseTable {
    #[inline(always)]
    pub fn rule(&self, rule: RuleId) -> Rule {
        Rule(self.rules.at(rule.index()))
    }

    #[inline]
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, Rule)> {
        (0..).map(RuleId).zip(self.rules.range(0, self.rules.0.len()).map(Rule))
    }

    /// A rule's right side.
    #[inline]
    pub fn right(&self, rule: Rule) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        self.rights.range(rule.start(), rule.len()).map(|symbol| Symbol(symbol as u16))
    }

    /// Whether the top `len` symbols of a stack are the first of a rule, and its phrase can start beneath them.
    #[inline]
    pub fn has_begun(&self, states: &[State], rule: Rule, len: usize) -> bool {
        let Some(beneath) = states.len().checked_sub(len + 1) else { return false };
        self.right(rule).zip(&states[beneath + 1..]).all(|(symbol, &state)| self.symbol(state) == symbol)
            && (beneath == 0 || self.can_start(states[beneath], rule.left()))
    }

    /// The symbol that a whole sentence is reduced to.
    #[inline]
    pub fn accept(&self) -> Symbol {
        Symbol(self.rights.at(self.rights.0.len() - 2) as u16)
    }

    /// The skipped unit rules that have this right side.
    #[inline]
    pub fn unit_rules_of(&self, symbol: Symbol) -> impl Iterator<Item = RuleId> + use<> {
        let right = |unit: &[u8; 8]| Symbol((u64::from_le_bytes(*unit) >> 16) as u16);
        let from = self.units.0[self.units.0.partition_point(|unit| right(unit) < symbol)..].iter();
        from.take_while(move |unit| right(unit) == symbol).map(|&unit| RuleId(u64::from_le_bytes(unit) as u16))
    }

    /// The skipped unit rules that lead from one symbol to another. There is one way at most.
    #[inline]
    pub fn unit_rules(&self, from: Symbol, goal: Symbol) -> impl Iterator<Item = RuleId> {
        let first = move |from: Symbol| if from == goal { None } else { self.first_unit_rule(from, goal) };
        core::iter::successors(first(from), move |&rule| first(self.rule(rule).left()))
    }

    fn first_unit_rule(&self, from: Symbol, goal: Symbol) -> Option<RuleId> {
        let leads_there = |left: Symbol| left == goal || self.first_unit_rule(left, goal).is_some();
        self.unit_rules_of(from).find(|&rule| leads_there(self.rule(rule).left()))
    }
}
