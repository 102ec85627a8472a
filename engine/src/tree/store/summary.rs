//! What a search needs to know to pass over chunks.

/// What is known of some chunks in a row.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub(crate) chunks: usize,
    pub(crate) bytes: usize,
    pub(crate) tokens: usize,
    /// Among the records that are no trivia.
    pub(crate) least_key: usize,
    /// How far from their start the lexer has looked for them.
    pub(crate) lookahead_end: usize,
    pub(crate) has_checkpoint: bool,
    pub(crate) has_callbacks: bool,
}

impl Summary {
    pub(crate) const NONE: Self = Self {
        chunks: 0,
        bytes: 0,
        tokens: 0,
        least_key: usize::MAX,
        lookahead_end: 0,
        has_checkpoint: false,
        has_callbacks: false,
    };

    #[inline]
    pub(super) fn then(&self, next: &Self) -> Self {
        Self {
            chunks: self.chunks + next.chunks,
            bytes: self.bytes + next.bytes,
            tokens: self.tokens + next.tokens,
            least_key: self.least_key.min(next.least_key),
            lookahead_end: self.lookahead_end.max(self.bytes.saturating_add(next.lookahead_end)),
            has_checkpoint: self.has_checkpoint || next.has_checkpoint,
            has_callbacks: self.has_callbacks || next.has_callbacks,
        }
    }
}
