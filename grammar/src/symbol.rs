//! A terminal or a nonterminal, as a number.

use crate::id;

id! {
    /// A terminal or a nonterminal.
    pub Symbol
}

impl Symbol {
    /// The terminal `$`, which stands for both ends of the input.
    pub const END: Self = Self::new(0);
}
