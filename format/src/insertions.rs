//! What recovery may insert.

use crate::Symbol;

/// Flags a token whose text is not fixed, such as a name or a number.
pub const VARIES: u8 = 1;
/// Flags a token that cannot be inserted: an external one with a value, or one that a function lengthens.
pub const SCARCE: u8 = 2;
/// Flag the first and the second token of some pair.
pub const OPENER: u8 = 4;
pub const CLOSER: u8 = 8;

pub struct InsertionTable {
    /// For each kind a shortest text, or the name of an external token. Those of `layout` have none.
    pub texts: &'static [&'static str],
    /// The flags of each kind.
    pub flags: &'static [u8],
    /// A shortest text that is skipped, if there is one.
    pub blank: &'static str,
    /// The nonterminals that have `#[recover]`.
    pub recovered: &'static [Symbol],
    /// The literals that can open a phrase, each with one that can close it.
    pub pairs: &'static [(Symbol, Symbol)],
}

impl InsertionTable {
    /// Stands in for that of a grammar that has compile errors.
    pub const NONE: Self = Self { texts: &[], flags: &[], blank: "", recovered: &[], pairs: &[] };

    #[inline]
    pub fn text(&self, kind: Symbol) -> &'static str {
        self.texts[kind.index()]
    }

    #[inline]
    pub fn varies(&self, kind: Symbol) -> bool {
        self.flags[kind.index()] & VARIES != 0
    }

    #[inline]
    pub fn is_scarce(&self, kind: Symbol) -> bool {
        self.flags[kind.index()] & SCARCE != 0
    }

    /// Whether a symbol is a token that always has the same text.
    #[inline]
    pub fn is_literal(&self, symbol: Symbol) -> bool {
        self.flags.get(symbol.index()).is_some_and(|flags| flags & (VARIES | SCARCE) == 0)
            && !self.text(symbol).is_empty()
    }

    #[inline]
    pub fn is_separator(&self, kind: Symbol) -> bool {
        self.is_literal(kind) && matches!(self.text(kind), "," | ";")
    }

    #[inline]
    pub fn is_opener(&self, symbol: Symbol) -> bool {
        self.flags.get(symbol.index()).is_some_and(|flags| flags & OPENER != 0)
    }

    #[inline]
    pub fn is_closer(&self, symbol: Symbol) -> bool {
        self.flags.get(symbol.index()).is_some_and(|flags| flags & CLOSER != 0)
    }

    #[inline]
    pub fn closers_of(&self, opener: Symbol) -> impl Iterator<Item = Symbol> + use<> {
        self.pairs.iter().filter(move |pair| pair.0 == opener).map(|pair| pair.1)
    }
}
