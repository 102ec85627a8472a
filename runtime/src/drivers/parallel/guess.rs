//! Guessing the parser's stack at a token that the real parser has yet to come to.
//!
//! A text can only be long by repeating something. So the guess is that the token goes on one of the lists that
//! the real parser has open, a little earlier in the text.

use alloc::vec::Vec;

use precede_engine::parser::stack::View;
use precede_engine::parser::stepper::Stepper;
use precede_format::table::ParseTable;
use precede_format::{State, Symbol};

/// How many slots of the real parser's stack are looked at, how many lists among them, and how many slots beneath each.
const SLOTS: usize = 256;
const LISTS: usize = 8;
const CONTEXT: usize = 32;
/// How many tokens must fit a guess.
pub(super) const PROOF: usize = 8;

/// The top of a stack, from the bottom up.
pub(super) fn top_of(stack: View<'_>) -> Vec<State> {
    [&stack.below[stack.below.len().saturating_sub(SLOTS).max(1)..], &[stack.top]].concat()
}

/// The stacks to try, the innermost list first.
pub(super) struct Guesses(Vec<Stepper>);

impl Guesses {
    pub(super) fn new(table: &'static ParseTable, states: &[State]) -> Self {
        let repeats =
            |slot: usize| table.is_left_recursive(table.symbol(states[slot])) || states[..slot].contains(&states[slot]);
        let is_innermost = |&slot: &usize| !states[slot + 1..].contains(&states[slot]);
        let (lists, others): (Vec<usize>, Vec<usize>) =
            (0..states.len()).rev().filter(is_innermost).partition(|&slot| repeats(slot));
        let slots = if lists.is_empty() { others } else { lists };
        let stack = |&slot: &usize| Stepper::resume(table, &states[slot.saturating_sub(CONTEXT)..=slot]);
        Self(slots.iter().take(LISTS).map(stack).collect())
    }

    /// A stack that these tokens can go on.
    pub(super) fn fitting(&mut self, kinds: &[Symbol]) -> Option<Stepper> {
        self.0.iter_mut().find_map(|guess| guess.probe().admits_all(kinds.iter().copied()).then(|| guess.clone()))
    }
}
