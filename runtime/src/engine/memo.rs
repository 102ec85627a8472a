//! Remembered results of tests that loop down the stack.
//!
//! Without them, each step could read the whole stack. Results are kept at every
//! [`STRIDE`]th slot, so a walk makes at most twice that many reads that it has made before.

use alloc::vec::Vec;

use super::plan::{Plan, TEST};

pub(super) const STRIDE: usize = 16;

#[derive(Default)]
pub(crate) struct Memo {
    /// For each `STRIDE`th slot, pairs of a test that was made there and the decision it led to.
    results: Vec<Vec<(u16, u16)>>,
    /// How many symbols long walks have read.
    pub(crate) reads: usize,
}

impl Memo {
    /// Forgets what depends on slots from `len` upwards.
    #[inline]
    pub(crate) fn truncate(&mut self, len: usize) {
        if self.results.len() * STRIDE >= len + STRIDE {
            self.results.truncate(len.div_ceil(STRIDE));
        }
    }

    /// Finishes a walk that is about to make the test `decision` on the last of `symbols`.
    #[cold]
    pub(super) fn walk(&mut self, plan: &Plan, symbols: &[u16], mut decision: u16) -> u16 {
        if self.results.len() * STRIDE < symbols.len() {
            self.results.resize(symbols.len().div_ceil(STRIDE), Vec::new());
        }
        let mut passed = Vec::new();
        let mut slot = symbols.len();
        while decision >= TEST {
            slot -= 1;
            if slot.is_multiple_of(STRIDE) {
                if let Some(&(_, known)) = self.results[slot / STRIDE].iter().find(|&&(test, _)| test == decision) {
                    decision = known;
                    break;
                }
                passed.push((slot / STRIDE, decision));
            }
            self.reads += 1;
            decision = plan.test(decision, symbols[slot]);
        }
        for (index, test) in passed {
            self.results[index].push((test, decision));
        }
        decision
    }
}
