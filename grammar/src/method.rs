//! The three methods.

/// A way to parse by precedence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// Floyd's: relations between terminals.
    Operator,
    /// Wirth and Weber's: relations between all symbols.
    Simple,
    /// The simple relations, with tests down the stack. Takes every LR(1) grammar.
    Mixed,
}

impl Method {
    /// The methods, in the order in which they are tried.
    pub const ALL: [Self; 3] = [Self::Operator, Self::Simple, Self::Mixed];

    /// The word for it in `method …;`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Operator => "operator",
            Self::Simple => "simple",
            Self::Mixed => "mixed",
        }
    }
}
