//! What recovery may make up.

/// Flags a token whose text is not fixed, such as a name or a number.
const VARIES: u8 = 1;
/// Flags a token that cannot be made up: an external one with a value, or one that a function lengthens.
const SCARCE: u8 = 2;

/// The generator's stock for recovery.
pub struct Spares {
    /// For each kind a shortest text, or the name of an external token. Those of `layout` have none.
    pub texts: &'static [&'static str],
    /// The flags of each kind.
    pub flags: &'static [u8],
    /// A shortest text that is skipped, if there is one.
    pub blank: &'static str,
    /// The nonterminals that have `#[recover]`.
    pub recovered: &'static [u16],
}

impl Spares {
    /// Stands in for those of a grammar that has compile errors.
    pub const NONE: Self = Self { texts: &[], flags: &[], blank: "", recovered: &[] };

    pub fn text(&self, kind: u16) -> &'static str {
        self.texts[usize::from(kind)]
    }

    pub fn varies(&self, kind: u16) -> bool {
        self.flags[usize::from(kind)] & VARIES != 0
    }

    pub fn is_scarce(&self, kind: u16) -> bool {
        self.flags[usize::from(kind)] & SCARCE != 0
    }

    /// Whether a symbol is a token that always has the same text.
    pub(crate) fn is_literal(&self, symbol: u16) -> bool {
        self.flags.get(usize::from(symbol)) == Some(&0) && !self.text(symbol).is_empty()
    }
}
