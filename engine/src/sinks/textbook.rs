//! The moves of the textbook's precedence parser, which skips no unit rule and stops at a cell without `>`.
//!
//! On a token that can come next those are the stepper's own moves. On a wrong one, a state may reduce by default
//! where the precedence table would not, and no trace or error is to show that.

use precede_format::table::ParseTable;
use precede_format::{RuleId, State, Symbol};

use super::{Sink, Step};

/// Hands each move to a function: a rule, or `None` for the shift. The function says whether to go on.
pub struct Textbook<F> {
    pub table: &'static ParseTable,
    /// The symbol on top of the stack after the last move.
    pub top: Symbol,
    pub kind: Symbol,
    pub listener: F,
}

impl<F: FnMut(Option<RuleId>) -> bool> Textbook<F> {
    fn reduce(&mut self, rule: RuleId) -> bool {
        let top = core::mem::replace(&mut self.top, self.table.rule(rule).left());
        self.table.reduces(top, self.kind) && (self.listener)(Some(rule))
    }

    fn catch_up(&mut self, top: State) -> bool {
        self.table.unit_rules(self.top, self.table.symbol(top)).all(|rule| self.reduce(rule))
    }
}

impl<F: FnMut(Option<RuleId>) -> bool> Sink for Textbook<F> {
    fn step(&mut self, step: Step) -> bool {
        self.catch_up(step.top) && if let Some(rule) = step.rule { self.reduce(rule) } else { (self.listener)(None) }
    }

    fn reject(&mut self, top: State) {
        self.catch_up(top);
    }
}
