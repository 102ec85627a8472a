//! A token of an input as it is repaired.

use core::ops::Range;

use precede_format::Symbol;

/// Where a token comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Input,
    Layout,
    Inserted,
    /// Made up to end a phrase whose text had to be dropped.
    Forced,
}

#[derive(Clone, Copy)]
pub struct Token {
    pub kind: Symbol,
    pub origin: Origin,
    pub(crate) starts_line: bool,
    /// That of its line.
    pub(crate) indent: u16,
    /// A token that is inserted has the range of its edit.
    pub start: usize,
    pub end: usize,
}

impl Token {
    /// One whose line does not matter.
    #[inline]
    pub fn new(kind: Symbol, origin: Origin, Range { start, end }: Range<usize>) -> Self {
        Self { kind, origin, starts_line: false, indent: 0, start, end }
    }

    #[inline]
    pub fn is_inserted(self) -> bool {
        matches!(self.origin, Origin::Inserted | Origin::Forced)
    }
}
