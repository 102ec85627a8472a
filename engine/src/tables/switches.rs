//! Sparse maps from symbols to numbers, all laid into one array so that each fills the gaps of the others.
//!
//! A switch is a position in that array. Its default stands there, and its exception for a symbol
//! that many entries later. The high bits of an entry hold its symbol, or 0, which tells it from the
//! entries of other switches.

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Switch(pub(crate) u32);

#[derive(Clone, Copy)]
pub(super) struct Switches {
    bytes: &'static [u8],
    /// How many low bits of an entry hold its number. An entry has 4 bytes, or 8 if this is 32.
    bits: u32,
    /// It changes no symbol, and shows the compiler that none leads out of the array.
    mask: u16,
}

impl Switches {
    pub(super) const fn new(bytes: &'static [u8], bits: u32, symbols: usize) -> Self {
        Self { bytes, bits, mask: (symbols.next_power_of_two() - 1) as u16 | 0xFF }
    }

    /// A number above all positions of switches.
    pub(super) const fn end(self) -> u32 {
        (self.bytes.len() / if self.bits == 32 { 8 } else { 4 }).saturating_sub(self.mask as usize) as u32
    }

    /// A branch is quicker than a conditional move here: the processor goes on while the entry loads, and a
    /// wrong guess tells it much about the branches that follow.
    #[inline(always)]
    pub(super) fn get(self, switch: Switch, symbol: u16) -> u32 {
        let symbol = symbol & self.mask;
        if self.bits == 32 {
            let (default, other) = entries(self.bytes, switch, symbol);
            let (default, other) = (u64::from_le_bytes(*default), u64::from_le_bytes(*other));
            return if other >> 32 == u64::from(symbol) { other as u32 } else { default as u32 };
        }
        let (default, other) = entries(self.bytes, switch, symbol);
        if self.bits == 16 {
            let half = |entry: &[u8; 4], at: usize| u16::from_le_bytes(super::field(entry, at));
            return if half(other, 2) == symbol { half(other, 0).into() } else { u32::from_le_bytes(*default) };
        }
        let other = u32::from_le_bytes(*other);
        if other >> self.bits == u32::from(symbol) { other % (1 << self.bits) } else { u32::from_le_bytes(*default) }
    }
}

/// A switch's default, and the entry that may be its exception for a symbol.
#[inline(always)]
fn entries<const N: usize>(bytes: &[u8], switch: Switch, symbol: u16) -> (&[u8; N], &[u8; N]) {
    let (entries, start) = (bytes.as_chunks().0, switch.0 as usize);
    // In this order, one check of bounds covers both.
    let other = &entries[start + usize::from(symbol)];
    (&entries[start], other)
}

/// Only huge grammars have wide entries.
#[test]
fn a_wide_entry_holds_any_number() {
    const ENTRIES: [[u8; 8]; 4] =
        [[7, 0, 0, 0, 0, 0, 0, 0], [8, 0, 0, 0, 0, 0, 0, 0], [9, 0, 0, 255, 1, 0, 0, 0], [5, 0, 0, 0, 3, 0, 0, 0]];
    let get = |start, symbol| Switches::new(ENTRIES.as_flattened(), 32, 4).get(Switch(start), symbol);
    assert_eq!([get(0, 1), get(0, 2), get(0, 3), get(1, 1), get(1, 2)], [7, 7, 5, 0xFF00_0009, 8]);
}
