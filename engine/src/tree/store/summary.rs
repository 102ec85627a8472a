//! What a search needs to know to pass over chunks.

/// The first token of a line.
#[derive(Clone, Copy)]
pub(crate) struct Line {
    pub(crate) indent: u16,
    /// That of its record, or 0 if it is a closer.
    pub(crate) key: usize,
}

impl Line {
    /// Every line reaches this.
    pub(crate) const ANY: Self = Self { indent: u16::MAX, key: 0 };

    /// Whether it is indented less than another, or as much and lies at least as high on the stack.
    #[inline]
    pub(crate) fn reaches(self, other: Self) -> bool {
        self.indent < other.indent || (self.indent == other.indent && self.key >= other.key)
    }

    /// The one that reaches the other.
    #[inline]
    pub(crate) fn outermost(first: Option<Self>, second: Option<Self>) -> Option<Self> {
        first.filter(|first| second.is_none_or(|second| first.reaches(second))).or(second)
    }
}

/// What is known of some chunks in a row. What concerns a whole run is in the summary of its first chunk.
#[derive(Clone, Copy)]
pub(crate) struct Summary {
    pub(crate) chunks: usize,
    /// How many have nothing but skipped text, which is the same in any state of the parser.
    pub(crate) skipped_chunks: usize,
    pub(crate) bytes: usize,
    pub(crate) tokens: usize,
    /// Among the records that are no trivia.
    pub(crate) least_key: usize,
    pub(crate) greatest_key: usize,
    /// The key of the lowest slot whose state has mattered to the runs. Those beneath may be any.
    pub(crate) floor: usize,
    /// The line that reaches all the others.
    pub(crate) line: Option<Line>,
    /// How far from their start the lexer has looked for them.
    pub(crate) lookahead_end: usize,
    pub(crate) has_checkpoint: bool,
    pub(crate) has_callbacks: bool,
}

impl Summary {
    pub(crate) const NONE: Self = Self {
        chunks: 0,
        skipped_chunks: 0,
        bytes: 0,
        tokens: 0,
        least_key: usize::MAX,
        greatest_key: 0,
        floor: usize::MAX,
        line: None,
        lookahead_end: 0,
        has_checkpoint: false,
        has_callbacks: false,
    };

    #[inline]
    pub(super) fn then(&self, next: &Self) -> Self {
        Self {
            chunks: self.chunks + next.chunks,
            skipped_chunks: self.skipped_chunks + next.skipped_chunks,
            bytes: self.bytes + next.bytes,
            tokens: self.tokens + next.tokens,
            least_key: self.least_key.min(next.least_key),
            greatest_key: self.greatest_key.max(next.greatest_key),
            floor: self.floor.min(next.floor),
            line: Line::outermost(self.line, next.line),
            lookahead_end: self.lookahead_end.max(self.bytes.saturating_add(next.lookahead_end)),
            has_checkpoint: self.has_checkpoint || next.has_checkpoint,
            has_callbacks: self.has_callbacks || next.has_callbacks,
        }
    }

    /// The same with an amount added to each key.
    #[inline]
    pub(super) fn lifted(&self, lift: isize) -> Self {
        let lifted = |key: usize, none: usize| if key == none { none } else { key.wrapping_add_signed(lift) };
        Self {
            least_key: lifted(self.least_key, usize::MAX),
            greatest_key: lifted(self.greatest_key, 0),
            floor: lifted(self.floor, usize::MAX),
            line: self.line.map(|line| Line { key: lifted(line.key, 0), ..line }),
            ..*self
        }
    }
}
