//! Sparse maps from symbols to numbers, all laid into one array so that each fills the gaps of the others.
//!
//! A switch is a position in that array. Its default stands there, and its exception for a symbol
//! that many entries later. The high bits of an entry hold its symbol, or 0, which tells it from the
//! entries of other switches. The array goes on for `mask` entries after the last default.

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

/// Only large grammars have more than 16 bits.
#[test]
fn an_entry_of_any_width_holds_its_highest_number() {
    for (bits, width) in [(16, 4), (21, 4), (32, 8)] {
        let highest = u32::MAX >> (32 - bits);
        let entry = |(symbol, number): (u64, u32)| (symbol << bits | u64::from(number)).to_le_bytes();
        let entries = [(0, 7), (0, 8), (1, highest), (3, 5)].map(entry);
        let bytes: alloc::vec::Vec<u8> = entries.iter().flat_map(|entry| &entry[..width]).copied().collect();
        let switches = Switches::new(bytes.leak(), bits, 4);
        let get = |start, symbol| switches.get(Switch(start), symbol);
        assert_eq!([get(0, 1), get(0, 2), get(0, 3), get(1, 1), get(1, 2)], [7, 7, 5, highest, 8]);
    }
}
