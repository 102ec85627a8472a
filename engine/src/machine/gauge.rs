//! Measuring the height of the parse tree, ahead of the parser that builds it.
//!
//! A gauge makes exactly the machine's steps, also past an error, but runs no action.

use alloc::vec::Vec;

use super::Machine;
use super::decide::Step;
use crate::tables::END;
use crate::tables::plan::{APPENDS, Plan, TAIL};
use crate::tables::units::Units;

/// What the parser would do with a token.
#[derive(PartialEq, Eq)]
pub enum Reading {
    Shifts,
    /// It accepts the text, or finds it wrong.
    Ends,
    TooDeep,
    TooHigh,
}

pub struct Gauge {
    plan: &'static Plan,
    machine: Machine,
    /// The height of each symbol's tree. A token has none.
    heights: Vec<usize>,
    units: Units,
    max_height: usize,
}

impl Gauge {
    #[inline]
    pub fn new(plan: &'static Plan, bottom: u16, max_depth: usize, max_height: usize) -> Self {
        let units = Units::new(plan);
        let machine = Machine::new(bottom, max_depth, false);
        Self { plan, heights: alloc::vec![0; machine.symbols.len], machine, units, max_height }
    }

    /// How many fused rules lead from one symbol to another.
    #[inline]
    fn chain(&self, from: u16, goal: u16) -> Option<usize> {
        if from == goal {
            return Some(0);
        }
        self.units.of(from).find_map(|rule| self.chain(self.plan.rule(rule).left(), goal)).map(|length| length + 1)
    }

    /// Makes all steps up to the shift of a token.
    #[inline]
    pub fn read(&mut self, kind: u16) -> Reading {
        let (plan, ceiling) = (self.plan, self.heights.len() + self.plan.max_climb());
        loop {
            let (step, top) = (self.machine.decide(plan, kind), self.heights.len() - 1);
            if let Step::Error { .. } = step {
                return Reading::Ends;
            }
            let label = step.label();
            let written = core::mem::replace(&mut self.machine.symbols.slots()[top], label);
            self.heights[top] += self.chain(written, label).unwrap_or(0);
            let (base, symbol, height) = match step {
                Step::Reduce(reduction, len) => {
                    let (rule, result) = (plan.rule(plan.origin(reduction.number)), plan.result(reduction.number));
                    let (base, kept) = (top + 1 - len, usize::from(rule.is(APPENDS)));
                    let own = usize::from(!rule.is(TAIL) && result != plan.accept());
                    let children = self.heights[base + kept..].iter().max().unwrap_or(&0);
                    let list = if kept == 1 { self.heights[base] } else { 0 };
                    (base, result, list.max(children + own) + self.chain(rule.left(), result).unwrap_or(0))
                }
                _ => (top + 1, kind, 0),
            };
            if height.max(self.heights[top]) > self.max_height {
                return Reading::TooHigh;
            }
            self.machine.truncate(base);
            self.heights.truncate(base);
            if symbol == END || base > ceiling {
                return Reading::Ends;
            } else if !self.machine.symbols.push(symbol) {
                return Reading::TooDeep;
            }
            self.heights.push(height);
            if let Step::Shift { .. } = step {
                return Reading::Shifts;
            }
        }
    }
}
