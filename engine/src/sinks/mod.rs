//! What the stepper tells its steps to. Trees, recovery and values have sinks of their own, beside their other code.

pub mod limits;
pub mod spans;
pub mod textbook;

use precede_format::table::ReductionId;
use precede_format::{RuleId, State};

/// A shift or a reduction. The end of the input is told as a shift.
#[derive(Clone, Copy)]
pub struct Step {
    /// The state before the step. Skipped unit rules may have led there from the last step's token or rule.
    pub top: State,
    /// `None` for a shift.
    pub rule: Option<RuleId>,
    /// What the actions know a reduction by.
    pub reduction: ReductionId,
    /// The length of the handle.
    pub len: usize,
    /// The slot of the stack that the token or the phrase fills.
    pub slot: usize,
}

/// Hears the steps for a token. The first reductions may be told before that token turns out to be wrong.
pub trait Sink {
    /// Says whether to go on.
    fn step(&mut self, step: Step) -> bool;

    /// This many unit rules, which change no value, are applied to the top symbol.
    #[inline(always)]
    fn skip_units(&mut self, _count: usize) {}

    /// The token has no step in this state.
    #[inline(always)]
    fn reject(&mut self, _top: State) {}
}

impl<F: FnMut(Step) -> bool> Sink for F {
    #[inline(always)]
    fn step(&mut self, step: Step) -> bool {
        self(step)
    }
}
