//! One step of a plan.

use crate::{RuleId, id};

id! {
    /// A test of one stack symbol.
    pub TestId
}

/// What the parser does next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Decision {
    /// The text is in error.
    Error,
    /// Push the token. Shifting `$` accepts.
    Shift,
    /// Check that the stack ends in this rule's right side, and replace that by its left side.
    Reduce(RuleId),
    /// Read the next symbol down the stack.
    Test(TestId),
}
