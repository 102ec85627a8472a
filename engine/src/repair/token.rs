//! A token of an input as it is repaired.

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
    #[inline]
    pub fn is_inserted(self) -> bool {
        matches!(self.origin, Origin::Inserted | Origin::Forced)
    }
}
