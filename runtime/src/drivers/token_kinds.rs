//! What each lexeme of a text is, for `Parser::tokens`.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use precede_format::table::ParseTable;
use precede_format::{END, INVALID, UNCLOSED};

use super::lexemes::LexemesInContext;

/// What a lexeme of text is to the lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TokenKind {
    /// A token, named as in the grammar: `"+"` with its quotes, or `NUMBER`.
    Token(&'static str),
    /// Text that a `skip` matches, with the name from its `#[name]`, or else `skip`.
    Skipped(&'static str),
    /// Text that nothing matches, or a token that is never closed. Under `layout` an empty one follows a wrong indentation.
    Invalid,
}

/// The iterator that [`Parser::tokens`](crate::Parser::tokens) returns.
#[must_use = "iterators are lazy"]
pub struct Tokens<'input> {
    table: &'static ParseTable,
    lexemes: LexemesInContext<'input>,
    /// How far the items have covered the text.
    position: usize,
}

impl<'input> Tokens<'input> {
    #[inline]
    pub(crate) fn new(table: &'static ParseTable, lexemes: LexemesInContext<'input>) -> Self {
        Self { table, lexemes, position: 0 }
    }
}

impl Iterator for Tokens<'_> {
    type Item = (TokenKind, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (start, text) = (self.position, self.lexemes.lexemes.text);
        let (kind, end) = if start < self.lexemes.lexemes.position {
            // Only a byte-order mark is passed over.
            (TokenKind::Skipped("skip"), self.lexemes.lexemes.position)
        } else {
            let lexeme = self.lexemes.lexeme();
            match (lexeme.scanned.kind, lexeme.scanned.end.max(start)) {
                (END, _) => return None,
                (INVALID, _) if lexeme.is_made => (TokenKind::Invalid, start),
                // Going on from where the lexer got to, not from the next character, keeps this linear.
                (INVALID, end) => (TokenKind::Invalid, text.ceil_char_boundary(end.max(start + 1))),
                (UNCLOSED, _) => (TokenKind::Invalid, text.len()),
                (kind, end) if kind.is_skip() => (TokenKind::Skipped(self.table.label(kind)), end),
                (kind, end) => (TokenKind::Token(self.table.name(kind)), end),
            }
        };
        (self.position, self.lexemes.lexemes.position) = (end, end);
        Some((kind, start..end))
    }
}

impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("position", &self.position).finish_non_exhaustive()
    }
}
