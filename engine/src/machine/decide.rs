//! Finding the next step for a stack and a token.

use super::memo::Memo;
use crate::tables::plan::{Decision, Plan, Reduction, Window};
use crate::tables::switches::Switch;

/// A step. It starts by giving the top symbol the label that fused unit rules make of it.
#[derive(Clone, Copy)]
pub enum Step {
    Shift {
        label: u16,
    },
    /// The handle is on the stack, and has this length.
    Reduce(Reduction, usize),
    Error {
        label: u16,
    },
}

impl Step {
    pub fn label(self) -> u16 {
        match self {
            Self::Shift { label } | Self::Error { label } => label,
            Self::Reduce(reduction, _) => reduction.label(),
        }
    }
}

/// A stack, of which a step mostly reads only the window beneath the top symbol.
pub(super) trait Stack {
    fn window(&self) -> &Window;

    /// Up to and including the top symbol.
    fn symbols(&self) -> &[u16];

    /// Looks a token up in the top symbol's row, and follows the tests down the stack.
    #[inline(always)]
    fn decide(&self, plan: &Plan, memo: &mut Memo, row: Switch, kind: u16) -> Decision {
        let (window, mut decision) = (self.window(), plan.look_up(row, kind));
        for &symbol in window.iter().rev() {
            let Some(test) = plan.test(decision) else { return decision };
            decision = plan.look_up(test, symbol);
        }
        if plan.test(decision).is_some() { memo.walk(plan, self.symbols(), decision) } else { decision }
    }

    /// For a decision that neither tests nor shifts: the reduction and the length of its handle, if
    /// that is on the stack. Otherwise, the label for an error.
    #[inline(always)]
    fn reduction(&self, plan: &Plan, decision: Decision) -> Result<(Reduction, usize), u16> {
        let reduction = plan.reduction(decision)?;
        if is_in(self.window(), plan.window(reduction)) {
            return Ok((reduction, reduction.short_len()));
        }
        let len = long_handle(plan, self.symbols(), reduction);
        len.map(|len| (reduction, len)).ok_or(reduction.label())
    }
}

impl Stack for [u16] {
    #[inline(always)]
    fn window(&self) -> &Window {
        self[..self.len() - 1].last_chunk().expect("the hole fills a window")
    }

    #[inline(always)]
    fn symbols(&self) -> &[u16] {
        self
    }
}

/// Whether a reduction's handle is in the window. Its last symbol is on top, or the row would not have led here.
#[inline(always)]
fn is_in(window: &Window, [mask, handle]: [u128; 2]) -> bool {
    let word = |at: usize| {
        let symbol = |index: usize| u64::from(window[at + index]) << (16 * index);
        u128::from(symbol(0) | symbol(1) | symbol(2) | symbol(3))
    };
    (word(0) | word(4) << 64) & mask == handle
}

/// The length of a handle that is not in the window, if it is there all the same.
#[cold]
fn long_handle(plan: &Plan, stack: &[u16], reduction: Reduction) -> Option<usize> {
    let rule = plan.rule(plan.origin(reduction.number));
    let beneath = &stack[stack.len().checked_sub(rule.len())?..stack.len() - 1];
    beneath.iter().zip(plan.right(rule)).all(|(&found, wanted)| found == wanted).then_some(rule.len())
}
