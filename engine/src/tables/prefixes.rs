//! Which stacks can still become a sentence: the LR(0) automaton of the rules.
//!
//! No step of a parse depends on it.

use super::field;
use super::switches::{Switch, Switches};

/// A class of viable stacks.
#[derive(Clone, Copy)]
pub(crate) struct Prefix(u32);

impl Prefix {
    /// The empty stack.
    pub(crate) const EMPTY: Self = Self(0);
}

/// Stands in a class's switch for the class that the symbol most often leads to.
const USUAL: u32 = 0;

pub(crate) struct Prefixes {
    pub(super) switches: Switches,
    /// For each class: its switch, where its two sets and its endings start, and whether it refuses.
    /// One more ends the last.
    pub(super) classes: &'static [[u8; 20]],
    /// Sets of symbols, as bits. The first is that of the tokens that levels can refuse.
    pub(super) sets: &'static [[u8; 8]],
    /// For each symbol, the class that it most often leads to.
    pub(super) usual: &'static [[u8; 4]],
    pub(super) endings: &'static [[u8; 6]],
}

/// A rule that needs no more tokens.
#[derive(Clone, Copy)]
pub(crate) struct Ending {
    /// How many of its symbols are on the stack: at least one.
    pub(crate) len: usize,
    pub(crate) left: u16,
}

impl Prefixes {
    #[inline]
    fn number(&self, prefix: Prefix, index: usize) -> u32 {
        u32::from_le_bytes(field(&self.classes[prefix.0 as usize], 4 * index))
    }

    fn words(&self, start: u32) -> impl Iterator<Item = u64> {
        self.sets[start as usize..].iter().map(|&word| u64::from_le_bytes(word))
    }

    /// The class of a stack with one more symbol, if that is viable.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn after(&self, prefix: Prefix, symbol: u16) -> Option<Prefix> {
        let word = u64::from_le_bytes(self.sets[self.number(prefix, 1) as usize + usize::from(symbol / 64)]);
        (word >> (symbol % 64) & 1 == 1).then(|| {
            let usual = u32::from_le_bytes(self.usual[usize::from(symbol)]);
            let next = self.switches.get(Switch(self.number(prefix, 0)), symbol);
            Prefix(core::hint::select_unpredictable(next == USUAL, usual, next))
        })
    }

    /// The tokens that can come next without ending a rule that has begun, followed by other bits.
    pub(crate) fn tokens(&self, prefix: Prefix) -> impl Iterator<Item = u64> {
        self.words(self.number(prefix, 2))
    }

    /// Whether a token can come next, if the class of the stack tells.
    #[inline]
    pub(crate) fn settles(&self, prefix: Prefix, kind: u16) -> Option<bool> {
        let has =
            |set: u32| u64::from_le_bytes(self.sets[set as usize + usize::from(kind / 64)]) >> (kind % 64) & 1 == 1;
        if has(self.number(prefix, 2)) {
            return (!has(0)).then_some(true);
        }
        (self.number(prefix, 3) == self.number(Prefix(prefix.0 + 1), 3)).then_some(false)
    }

    /// Whether a level may refuse a token here that could otherwise follow.
    pub(crate) fn refuses(&self, prefix: Prefix) -> bool {
        self.number(prefix, 4) != 0
    }

    /// The tokens that levels can refuse, followed by other bits.
    pub(crate) fn refusable(&self) -> impl Iterator<Item = u64> {
        self.words(0)
    }

    pub(crate) fn endings(&self, prefix: Prefix) -> impl Iterator<Item = Ending> {
        let (start, end) = (self.number(prefix, 3) as usize, self.number(Prefix(prefix.0 + 1), 3) as usize);
        self.endings[start..end].iter().map(|record| Ending {
            len: u32::from_le_bytes(field(record, 0)) as usize,
            left: u16::from_le_bytes(field(record, 4)),
        })
    }
}
