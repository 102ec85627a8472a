//! Sets of symbols, as bits.

use alloc::vec::Vec;

use crate::Symbol;
use crate::sections::Words;

/// A set in a table, as the place of its first word.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SetId(pub(super) u32);

#[derive(Clone, Copy)]
pub(super) struct Sets(pub(super) Words);

impl Sets {
    #[inline(always)]
    pub(super) fn contains(self, set: SetId, symbol: Symbol) -> bool {
        self.0.at(set.0 as usize + symbol.index() / 64) >> (symbol.index() % 64) & 1 == 1
    }
}

/// A set of the kinds of tokens. Or, for a table's writer, of any symbols.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Kinds(pub(super) Vec<u64>);

impl Kinds {
    /// The empty set, for this many kinds.
    #[inline]
    pub fn new(count: usize) -> Self {
        // Asking for zeroed memory takes the allocator longer than writing a few zeros.
        Self(core::iter::repeat_n(0, count.div_ceil(64)).collect())
    }

    /// Says whether the kind is new.
    #[inline(always)]
    pub fn insert(&mut self, kind: Symbol) -> bool {
        let (old, bit) = (self.0[kind.index() / 64], 1 << (kind.index() % 64));
        self.0[kind.index() / 64] = old | bit;
        old & bit == 0
    }

    pub fn contains(&self, kind: Symbol) -> bool {
        self.0[kind.index() / 64] >> (kind.index() % 64) & 1 == 1
    }

    pub fn remove(&mut self, kind: Symbol) {
        self.0[kind.index() / 64] &= !(1 << (kind.index() % 64));
    }

    #[expect(clippy::len_without_is_empty, reason = "no caller asks that")]
    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn words(&mut self) -> &mut [u64] {
        &mut self.0
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + Clone {
        let (mut next, mut word) = (0, 0_u64);
        core::iter::from_fn(move || {
            while word == 0 {
                word = *self.0.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(Symbol::new(64 * (next - 1) + bit))
        })
    }
}
