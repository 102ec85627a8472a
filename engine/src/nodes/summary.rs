//! What a search needs to know to pass over pages.

/// What is known of some pages in a row.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub(crate) pages: usize,
    pub(crate) bytes: usize,
    pub(crate) tokens: usize,
    /// Among the records that are no extras.
    pub(crate) least_key: usize,
    /// How far from their start the lexer has looked for them.
    pub(crate) sight: usize,
    pub(crate) has_checkpoint: bool,
    pub(crate) has_questions: bool,
}

impl Summary {
    pub(crate) const NONE: Self = Self {
        pages: 0,
        bytes: 0,
        tokens: 0,
        least_key: usize::MAX,
        sight: 0,
        has_checkpoint: false,
        has_questions: false,
    };

    #[inline]
    pub(super) fn then(&self, next: &Self) -> Self {
        Self {
            pages: self.pages + next.pages,
            bytes: self.bytes + next.bytes,
            tokens: self.tokens + next.tokens,
            least_key: self.least_key.min(next.least_key),
            sight: self.sight.max(self.bytes.saturating_add(next.sight)),
            has_checkpoint: self.has_checkpoint || next.has_checkpoint,
            has_questions: self.has_questions || next.has_questions,
        }
    }
}
