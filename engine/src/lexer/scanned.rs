//! Reading the tokens of a text one after another.

use core::ops::Range;

use super::Scan;
use super::dead_ends::DeadEnds;
use precede_format::{END, Symbol};

/// A token, without its value.
#[derive(Clone, Copy)]
pub struct ScannedToken {
    pub kind: Symbol,
    pub start: usize,
    pub end: usize,
}

impl ScannedToken {
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

/// The first token from `start` on that is not skipped.
#[inline(always)]
pub fn next_token<L: Scan>(text: &str, mut start: usize, dead_ends: &mut DeadEnds<'_>) -> ScannedToken {
    loop {
        start = L::skip_blanks(text, start);
        if start >= text.len() {
            return ScannedToken { kind: END, start, end: start };
        }
        match L::scan(text, start, dead_ends) {
            (kind, end) if kind.is_skip() => start = end,
            (kind, end) => return ScannedToken { kind, start, end },
        }
    }
}
