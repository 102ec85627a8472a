//! Running a lexer alone.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::dead_ends::DeadEnds;
use super::{BYTE_ORDER_MARK, Scanner};
use crate::tables::plan::Plan;
use crate::tables::{INVALID, SKIP, UNCLOSED};

/// What a piece of text is to the lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A token, named as in the grammar: `"+"` with its quotes, or `NUMBER`.
    Token(&'static str),
    /// Text that a `skip` matches, with the name from its `#[name]`, or else `skip`.
    Skipped(&'static str),
    /// Text that nothing matches, or a token that is never closed.
    Invalid,
}

/// The iterator that [`Parser::tokens`](crate::Parser::tokens) returns.
#[must_use = "iterators are lazy"]
pub struct Tokens<'input> {
    plan: &'static Plan,
    scan: Scanner,
    text: &'input str,
    position: usize,
    dead_ends: DeadEnds<'input>,
}

impl<'input> Tokens<'input> {
    pub(crate) fn new(plan: &'static Plan, scan: Scanner, text: &'input str) -> Self {
        Self { plan, scan, text, position: 0, dead_ends: DeadEnds::default() }
    }
}

impl Iterator for Tokens<'_> {
    type Item = (TokenKind, Range<usize>);

    fn next(&mut self) -> Option<Self::Item> {
        let start = self.position;
        if start == self.text.len() {
            return None;
        }
        let (kind, end) = match (self.scan)(self.text, start, &mut self.dead_ends) {
            (INVALID, _) if start == 0 && self.text.starts_with(BYTE_ORDER_MARK) => {
                (TokenKind::Skipped("skip"), BYTE_ORDER_MARK.len_utf8())
            }
            // Going on from where the lexer got to, not from the next character, keeps this linear.
            (INVALID, end) => (TokenKind::Invalid, self.text.ceil_char_boundary(end.max(start + 1))),
            (UNCLOSED, _) => (TokenKind::Invalid, self.text.len()),
            (kind @ SKIP.., end) => (TokenKind::Skipped(self.plan.skips[usize::from(kind - SKIP)]), end),
            (kind, end) => (TokenKind::Token(self.plan.name(kind)), end),
        };
        self.position = end;
        Some((kind, start..end))
    }
}

impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.position).finish_non_exhaustive()
    }
}
