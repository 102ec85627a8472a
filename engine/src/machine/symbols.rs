//! The stack of grammar symbols.

use alloc::vec::Vec;

use crate::tables::plan::WINDOW;
use crate::tables::{HOLE, UNCLOSED};

/// The slots that the hole takes, so that there is a whole window beneath any symbol.
pub const HOLES: usize = WINDOW;

/// Slots that need no allocation.
pub(super) const INLINE: usize = 72;

/// A stack that starts with a hole and never outgrows its limit.
#[derive(Clone)]
pub struct Symbols {
    inline: [u16; INLINE],
    /// Replaces `inline` once that is too small.
    heap: Vec<u16>,
    pub len: usize,
    /// How many slots may be used before `grow` is called. It bounds the height reached so far.
    pub room: usize,
    pub limit: usize,
}

impl Symbols {
    #[inline]
    pub(crate) fn new(limit: usize) -> Self {
        Self { inline: [HOLE; INLINE], heap: Vec::new(), len: HOLES, room: limit.min(INLINE), limit }
    }

    #[inline]
    pub fn as_slice(&self) -> &[u16] {
        if self.heap.is_empty() { &self.inline[..self.len] } else { &self.heap[..self.len] }
    }

    #[inline]
    pub fn slots(&mut self) -> &mut [u16] {
        if self.heap.is_empty() { &mut self.inline[..self.room] } else { &mut self.heap[..self.room] }
    }

    /// Returns `false` at the limit.
    #[inline]
    #[must_use]
    pub fn push(&mut self, symbol: u16) -> bool {
        if self.len == self.room && !self.grow() {
            return false;
        }
        let len = self.len;
        self.slots()[len] = symbol;
        self.len += 1;
        true
    }

    /// Returns `false` at the limit.
    #[cold]
    pub(crate) fn grow(&mut self) -> bool {
        if self.room == self.limit {
            return false;
        }
        if self.heap.is_empty() {
            self.heap.extend(self.inline);
        }
        self.room = self.limit.min(self.room * 2);
        self.heap.resize(self.room.max(self.heap.len()), HOLE);
        true
    }
}

/// The stack as direct code sees it: small enough to live in registers.
///
/// Direct code holds the top symbol in its program counter. The stack has one more slot than
/// `slots`, so there is always room for it.
pub struct Track<'a> {
    pub(super) slots: &'a mut [u16],
    /// The number of symbols.
    pub len: usize,
}

impl Track<'_> {
    /// The symbol `depth` slots beneath the top one.
    #[inline(always)]
    pub fn peek(&self, depth: usize) -> u16 {
        match self.slots.get(self.len.wrapping_sub(depth + 1)) {
            Some(&symbol) => symbol,
            None => {
                core::hint::cold_path();
                HOLE
            }
        }
    }

    /// Returns `false`, and does nothing, if the slots are full.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, symbol: u16) -> bool {
        let fits = self.len < self.slots.len();
        if fits {
            self.slots[self.len] = symbol;
            self.len += 1;
        }
        fits
    }
}

/// Whether a symbol below 64 is in a set.
#[inline(always)]
pub fn is_among(symbol: u16, set: u64) -> bool {
    // No symbol is `UNCLOSED`. But given single bits, the compiler would join a chain of these tests
    // into a jump table, which is predicted worse.
    (set | 1 << UNCLOSED) >> (symbol % 64) & 1 == 1
}
