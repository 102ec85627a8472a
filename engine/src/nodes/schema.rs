//! What a tree needs to know of its grammar.

use alloc::vec::Vec;

use super::page::{PASSED, Record, Sort};
use crate::tables::plan::Plan;
use crate::tables::shapes::{Role, Shapes};
use crate::tables::units::Units;

/// The fused rules that lead from some symbol to another. They make nodes, but have no records.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    goal: u16,
    pub(super) first: u16,
    pub(super) last: u16,
}

pub struct Schema {
    plan: &'static Plan,
    pub shapes: &'static Shapes,
    chains: Vec<Chain>,
    /// For each symbol, where its chains start. One more ends the last.
    starts: Vec<usize>,
}

impl Schema {
    #[inline]
    pub fn new(plan: &'static Plan, shapes: &'static Shapes) -> Self {
        let units = Units::new(plan);
        let uses =
            |symbol: u16| units.of(symbol).map(|rule| Chain { goal: plan.rule(rule).left(), first: rule, last: rule });
        let (mut chains, mut starts): (Vec<Chain>, Vec<usize>) = (Vec::new(), alloc::vec![0]);
        for symbol in 0..plan.symbol_count() {
            let mut next = chains.len();
            chains.extend(uses(symbol));
            while let Some(&Chain { goal, first, .. }) = chains.get(next) {
                chains.extend(uses(goal).map(|chain| Chain { first, ..chain }));
                next += 1;
            }
            starts.push(chains.len());
        }
        Self { plan, shapes, chains, starts }
    }

    /// There is one at most, and none from a symbol to itself.
    #[inline]
    pub(super) fn chain(&self, from: u16, goal: u16) -> Option<Chain> {
        let chains = &self.chains[self.starts[usize::from(from)]..self.starts[usize::from(from) + 1]];
        chains.iter().take_while(|_| from != goal).find(|chain| chain.goal == goal).copied()
    }

    #[inline]
    pub(super) fn left(&self, rule: u16) -> u16 {
        self.plan.rule(rule).left()
    }

    #[inline]
    pub(super) fn len(&self, rule: u16) -> usize {
        self.plan.rule(rule).len()
    }

    /// The right side of a unit rule.
    #[inline]
    pub(super) fn only(&self, rule: u16) -> u16 {
        self.plan.right(self.plan.rule(rule)).next().expect("a unit rule has a symbol")
    }

    /// That of a token or a phrase.
    #[inline]
    pub(super) fn symbol(&self, record: Record) -> u16 {
        if record.sort == Sort::Phrase { self.left(record.what) } else { record.what }
    }

    /// None for a phrase that makes no node.
    #[inline]
    pub(super) fn kind(&self, record: Record) -> Option<u32> {
        match record.sort {
            Sort::Token | Sort::Missing => Some(record.what.into()),
            Sort::Extra if record.what == PASSED => Some(self.plan.labels.len() as u32),
            Sort::Extra => Some(self.shapes.skip(record.what)),
            Sort::Phrase => self.shapes.kind(record.what),
        }
    }

    #[inline]
    pub fn name(&self, kind: u32) -> &'static str {
        self.shapes.name(self.plan, kind)
    }

    #[inline]
    pub(super) fn role(&self, rule: u16, position: usize) -> Role {
        self.shapes.role(self.plan.rule(rule).start() + position)
    }
}
