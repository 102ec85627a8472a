//! Remembered results of tests that loop down the stack.
//!
//! Without them, each step could read the whole stack. Results are kept at every
//! [`STRIDE`]th slot, so a walk makes at most twice that many reads that it has made before.

use alloc::vec::Vec;

use crate::tables::plan::{Decision, Plan, WINDOW};
use crate::tables::switches::Switch;

const STRIDE: usize = 16;

#[derive(Clone, Default)]
pub(crate) struct Memo {
    /// For each `STRIDE`th slot, pairs of a test that was made there and the decision it led to.
    results: Vec<Vec<(Switch, Decision)>>,
    /// The highest slot that may have results.
    highest: usize,
    /// How many symbols long walks have read.
    pub(crate) reads: usize,
}

impl Memo {
    /// Forgets what depends on slots from `len` upwards.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        if len <= self.highest {
            self.resize(len);
        }
    }

    #[cold]
    fn resize(&mut self, len: usize) {
        self.results.resize(len.div_ceil(STRIDE), Vec::new());
        self.highest = (len - 1) / STRIDE * STRIDE;
    }

    /// Follows tests from beneath the stack's window down.
    #[cold]
    pub(super) fn walk(&mut self, plan: &Plan, stack: &[u16], mut decision: Decision) -> Decision {
        let mut symbols = &stack[..stack.len() - 1 - WINDOW];
        for reads in 0.. {
            let Some(test) = plan.test(decision) else { break };
            if plan.loops && reads == STRIDE {
                return self.walk_far(plan, symbols, decision);
            }
            decision = plan.look_up(test, *symbols.split_off_last().expect("no test reads past the hole"));
        }
        decision
    }

    fn walk_far(&mut self, plan: &Plan, symbols: &[u16], mut decision: Decision) -> Decision {
        if self.results.len() * STRIDE < symbols.len() {
            self.resize(symbols.len());
        }
        let mut passed = Vec::new();
        let mut slot = symbols.len();
        while let Some(test) = plan.test(decision) {
            slot -= 1;
            if slot.is_multiple_of(STRIDE) {
                if let Some(&(_, known)) = self.results[slot / STRIDE].iter().find(|&&(other, _)| other == test) {
                    decision = known;
                    break;
                }
                passed.push((slot / STRIDE, test));
            }
            self.reads += 1;
            decision = plan.look_up(test, symbols[slot]);
        }
        for (index, test) in passed {
            self.results[index].push((test, decision));
        }
        decision
    }
}
