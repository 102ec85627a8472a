//! What generated lexers share, and the iterator that runs one alone.

pub(crate) mod dead_ends;
pub(crate) mod runs;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use self::dead_ends::DeadEnds;
use crate::engine::plan::{INVALID, Plan, SKIP, UNCLOSED};

pub(crate) const BYTE_ORDER_MARK: char = '\u{FEFF}';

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
    scan: Scan,
    text: &'input str,
    position: usize,
    dead_ends: DeadEnds,
}

type Scan = fn(&str, usize, &mut DeadEnds) -> (u16, usize);

impl<'input> Tokens<'input> {
    pub(crate) fn new(plan: &'static Plan, scan: Scan, text: &'input str) -> Self {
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

/// The text of a token.
#[inline(always)]
pub fn slice(text: &str, start: usize, end: usize) -> &str {
    &text[start..end]
}

/// The character that starts at `position`, as a number.
#[inline]
pub fn char_at(text: &str, position: usize) -> u32 {
    text[position..].chars().next().map_or(0, u32::from)
}

/// The length of the non-ASCII character that begins with this byte.
#[inline]
pub fn char_width(first: u8) -> usize {
    first.leading_ones() as usize
}

/// Whether `c` lies in one of the ranges, given as their sorted starts and exclusive ends.
pub fn in_ranges(c: u32, bounds: &[u32]) -> bool {
    bounds.partition_point(|&bound| bound <= c) % 2 == 1
}

/// Lets an `extend` function lengthen the match `start..end`.
/// A length that leaves the text or splits a character counts as finding no end.
#[inline]
pub fn extend(
    kind: u16,
    text: &str,
    start: usize,
    end: usize,
    function: fn(&str, &str) -> Option<usize>,
) -> (u16, usize) {
    let rest = &text[end..];
    match function(&text[start..end], rest) {
        Some(more) if rest.is_char_boundary(more) => (kind, end + more),
        _ => (UNCLOSED, end),
    }
}
