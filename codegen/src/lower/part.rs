//! The parts of a sequence.

use precede_grammar::id;

use super::LabelId;

id!(pub(super) TermId);

/// A term in a sequence, and what is wanted of it.
#[derive(Clone, Copy)]
pub(super) struct Part {
    pub(super) term: TermId,
    pub(super) value: bool,
    pub(super) span: bool,
    pub(super) tie: Tie,
}

/// How a part of a sequence is bound in a tree.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    pub(super) field: Option<LabelId>,
    /// Whether a binding of the whole sequence takes it in.
    pub(super) passes: bool,
}

impl Part {
    pub(super) fn new(term: TermId, value: bool) -> Self {
        Self { term, value, span: false, tie: Tie { field: None, passes: value } }
    }
}
