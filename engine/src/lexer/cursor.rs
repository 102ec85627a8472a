//! Reading the tokens of a text one after another.

use core::ops::Range;

use super::dead_ends::DeadEnds;
use super::{BYTE_ORDER_MARK, Scan};
use crate::tables::{END, INVALID, SKIP};

/// A position in a text.
pub struct Cursor<'input> {
    /// The text, of which a helper sees only the start.
    pub text: &'input str,
    /// Every token that starts before this has been shifted, and no other.
    pub position: usize,
    /// The parser pauses before the first token that starts here or later.
    pub limit: usize,
    /// What the lexer has learnt about the text.
    pub dead_ends: DeadEnds<'input>,
}

/// A token, without its value.
#[derive(Clone, Copy)]
pub struct Lexeme {
    pub kind: u16,
    pub start: usize,
    pub end: usize,
}

impl Lexeme {
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

impl<'input> Cursor<'input> {
    #[inline]
    pub fn at(text: &'input str, position: usize) -> Self {
        Self { text, position, limit: usize::MAX, dead_ends: DeadEnds::default() }
    }

    /// The start of the text, past a byte-order mark that no pattern matches.
    #[inline]
    pub fn start<L: Scan>(text: &'input str) -> Self {
        let mut cursor = Self::at(text, 0);
        if text.starts_with(BYTE_ORDER_MARK) {
            let first = cursor.peek::<L>();
            cursor.position = if (first.kind, first.start) == (INVALID, 0) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        }
        cursor
    }

    /// Moves past skipped text, and returns the token there.
    pub fn peek<L: Scan>(&mut self) -> Lexeme {
        let lexeme = next_token::<L>(self.text, self.position, &mut self.dead_ends);
        self.position = lexeme.start;
        lexeme
    }
}

/// The first token from `start` on that is not skipped.
#[inline(always)]
pub fn next_token<L: Scan>(text: &str, mut start: usize, dead_ends: &mut DeadEnds<'_>) -> Lexeme {
    loop {
        start = L::skip_blanks(text, start);
        if start >= text.len() {
            return Lexeme { kind: END, start, end: start };
        }
        match L::scan(text, start, dead_ends) {
            (SKIP.., end) => start = end,
            (kind, end) => return Lexeme { kind, start, end },
        }
    }
}
