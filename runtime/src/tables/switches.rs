//! Sparse maps from symbols, all laid into one array so that each fills the gaps of the others.
//!
//! A switch is a position in that array. Its default stands there, and its exception for a symbol
//! `1 + symbol` entries later. An entry names its symbol, which tells it from those of other switches.

use core::hint::select_unpredictable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Switch(pub(super) u32);

/// Four numbers of 16 bits: the symbol, an operation, and its two operands.
#[derive(Clone, Copy)]
pub(crate) struct Entry(u64);

/// Read the next symbol down the stack, and look it up in [`Entry::switch`].
pub(crate) const TEST: u16 = 0;
/// Push the token.
pub(crate) const SHIFT: u16 = 1;
/// Reduce by the rule [`Entry::operand`], if its handle is there.
pub(crate) const REDUCE: u16 = 2;
/// Push the symbol [`Entry::operand`], which derives nothing by way of fused rules.
pub(crate) const PAD: u16 = 3;
/// There is no step.
pub(crate) const ERROR: u16 = 4;

impl Entry {
    #[inline(always)]
    pub(crate) fn operation(self) -> u16 {
        (self.0 >> 16) as u16
    }

    /// What fused unit rules make of the top symbol before the operation.
    #[inline(always)]
    pub(crate) fn label(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline(always)]
    pub(crate) fn operand(self) -> u16 {
        (self.0 >> 48) as u16
    }

    /// Both operands as one number.
    #[inline(always)]
    pub(super) fn wide(self) -> u32 {
        (self.0 >> 32) as u32
    }

    #[inline(always)]
    pub(crate) fn switch(self) -> Switch {
        Switch(self.wide())
    }

    /// The same step, refused.
    pub(crate) fn refused(self) -> Self {
        Self(self.0 & !(0xFFFF << 16) | u64::from(ERROR) << 16)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Switches(pub(super) &'static [[u8; 8]]);

impl Switches {
    #[inline(always)]
    pub(crate) fn get(self, switch: Switch, symbol: u16) -> Entry {
        let start = switch.0 as usize;
        let exception = u64::from_le_bytes(self.0[start + 1 + usize::from(symbol)]);
        Entry(select_unpredictable(exception as u16 == symbol, exception, u64::from_le_bytes(self.0[start])))
    }
}
