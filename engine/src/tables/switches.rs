//! Sparse maps from symbols to numbers, all laid into one array so that each fills the gaps of the others.
//!
//! A switch is a position in that array. Its default stands there, and its exception for a symbol
//! that many entries later. The high bits of an entry hold its symbol, or 0, which tells it from the
//! entries of other switches.

use core::hint::select_unpredictable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Switch(pub(crate) u32);

#[derive(Clone, Copy)]
pub(super) struct Switches {
    pub(super) bytes: &'static [u8],
    /// How many low bits of an entry hold its number. An entry has 4 bytes, or 8 if this is 32.
    pub(super) bits: u32,
}

impl Switches {
    #[inline(always)]
    pub(super) fn get(self, switch: Switch, symbol: u16) -> u32 {
        if self.bits == 32 {
            let (default, other) = entries(self.bytes, switch, symbol);
            let (default, other) = (u64::from_le_bytes(default), u64::from_le_bytes(other));
            return if other >> 32 == u64::from(symbol) { other as u32 } else { default as u32 };
        }
        let (default, other) = entries(self.bytes, switch, symbol);
        let exception = u32::from_le_bytes(other) ^ u32::from(symbol) << self.bits;
        select_unpredictable(exception < 1 << self.bits, exception, u32::from_le_bytes(default))
    }
}

/// A switch's default, and the entry that may be its exception for a symbol.
#[inline(always)]
fn entries<const N: usize>(bytes: &[u8], switch: Switch, symbol: u16) -> ([u8; N], [u8; N]) {
    let (entries, start) = (bytes.as_chunks().0, switch.0 as usize);
    // In this order, one check of bounds covers both.
    let other = entries[start + usize::from(symbol)];
    (entries[start], other)
}

/// Only huge grammars have wide entries.
#[test]
fn a_wide_entry_holds_any_number() {
    const ENTRIES: [[u8; 8]; 4] =
        [[7, 0, 0, 0, 0, 0, 0, 0], [8, 0, 0, 0, 0, 0, 0, 0], [9, 0, 0, 255, 1, 0, 0, 0], [5, 0, 0, 0, 3, 0, 0, 0]];
    let get = |start, symbol| Switches { bytes: ENTRIES.as_flattened(), bits: 32 }.get(Switch(start), symbol);
    assert_eq!([get(0, 1), get(0, 2), get(0, 3), get(1, 1), get(1, 2)], [7, 7, 5, 0xFF00_0009, 8]);
}
