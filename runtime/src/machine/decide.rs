//! Finding the next step for a stack and a token.

use super::memo::Memo;
use crate::tables::plan::{Decision, Plan, Reduction, WINDOW};
use crate::tables::switches::Switch;

/// A step. It starts by giving the top symbol the label that fused unit rules make of it.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Shift {
        label: u16,
    },
    /// The handle is on the stack, and has this length.
    Reduce(Reduction, usize),
    Error {
        label: u16,
    },
}

/// `row` is that of the top symbol, and `beneath` the rest of the stack.
#[inline(always)]
pub(super) fn decide(plan: &Plan, memo: &mut Memo, beneath: &[u16], row: Switch, kind: u16) -> Step {
    let (rest, window) = beneath.split_last_chunk::<WINDOW>().expect("the hole fills a window");
    let decision = follow_tests(plan, memo, rest, window, plan.look_up(row, kind));
    if let Some(label) = plan.shift(decision) {
        return Step::Shift { label };
    }
    match plan.reduction(decision) {
        Ok(reduction) if is_in(window, plan.window(reduction)) => Step::Reduce(reduction, reduction.short_len()),
        Ok(reduction) => {
            let refusal = Step::Error { label: reduction.label() };
            long_handle(plan, beneath, reduction).map_or(refusal, |len| Step::Reduce(reduction, len))
        }
        Err(label) => Step::Error { label },
    }
}

#[inline(always)]
fn follow_tests(
    plan: &Plan,
    memo: &mut Memo,
    rest: &[u16],
    window: &[u16; WINDOW],
    mut decision: Decision,
) -> Decision {
    for &symbol in window.iter().rev() {
        let Some(test) = plan.test(decision) else { return decision };
        decision = plan.look_up(test, symbol);
    }
    memo.walk(plan, rest, decision)
}

/// Whether a reduction's handle is in the window. Its last symbol is on top, or the row would not have led here.
#[inline(always)]
fn is_in(window: &[u16; WINDOW], [mask, handle]: [u128; 2]) -> bool {
    let word = |at: usize| {
        let symbol = |index: usize| u64::from(window[at + index]) << (16 * index);
        u128::from(symbol(0) | symbol(1) | symbol(2) | symbol(3))
    };
    (word(0) | word(4) << 64) & mask == handle
}

/// The length of a handle that is not in the window, if it is there all the same.
#[cold]
fn long_handle(plan: &Plan, beneath: &[u16], reduction: Reduction) -> Option<usize> {
    let rule = plan.rule(plan.origin(reduction));
    let start = (beneath.len() + 1).checked_sub(rule.len())?;
    beneath[start..].iter().zip(plan.right(rule)).all(|(&found, wanted)| found == wanted).then_some(rule.len())
}
