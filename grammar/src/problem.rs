//! Why a grammar gets no parser.

use crate::{Conflict, Defect, RuleId, Symbol};

/// A reason why a method cannot take a grammar.
#[derive(Clone, Debug)]
pub enum Problem {
    /// No method could.
    Defect(Defect),
    /// The rule is empty.
    EmptyRule(RuleId),
    /// The rule has these two nonterminals side by side.
    AdjacentNonterminals(RuleId, Symbol, Symbol),
    /// One handle fits both rules.
    SharedHandle(RuleId, RuleId),
    /// This cell of the table holds more than one relation.
    Clash(Symbol, Symbol),
    /// The whole stack and one token leave two moves.
    Conflict(Box<Conflict>),
    /// The analysis would outgrow its limits.
    TooLarge,
}
