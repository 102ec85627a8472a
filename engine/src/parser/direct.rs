//! The stack as direct code sees it.

use precede_format::State;

use super::stack::Stack;

/// The slots of a [`Stack`], small enough to live in registers.
///
/// Direct code mostly holds the top state in its program counter. Otherwise that state is in the last slot.
pub struct Track<'a> {
    slots: &'a mut [State],
    /// The number of slots in use.
    pub len: usize,
}

impl Stack {
    /// Lends the stack to direct code, with the top state in its slot, unless there is no room for that.
    #[inline(always)]
    pub fn lend(&mut self) -> Option<Track<'_>> {
        if self.len == self.room && !self.grow() {
            return None;
        }
        let (len, top) = (self.len, self.top);
        let mut track = Track { slots: self.slots(), len };
        track.push(top.0).then_some(track)
    }

    /// Takes the stack back, with the top state in the last of this many slots.
    #[inline(always)]
    pub fn restore(&mut self, len: usize) {
        let len = len.saturating_sub(1);
        (self.top, self.len) = (self.slots()[len], len);
    }

    /// Takes the stack back, along with the top state that direct code held.
    #[inline(always)]
    pub fn restore_with(&mut self, len: usize, top: u32) {
        (self.top, self.len) = (State(top), len);
    }
}

impl Track<'_> {
    /// The state in the last slot.
    #[inline(always)]
    pub fn last(&self) -> u32 {
        match self.slots.get(self.len.wrapping_sub(1)) {
            Some(state) => state.0,
            None => {
                core::hint::cold_path();
                0
            }
        }
    }

    #[inline(always)]
    pub fn states(&self) -> &[State] {
        self.slots.get(..self.len).unwrap_or_default()
    }

    /// Returns `false`, and does nothing, if the slots are full.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, state: u32) -> bool {
        let fits = self.len < self.slots.len();
        if fits {
            self.slots[self.len] = State(state);
            self.len += 1;
        }
        fits
    }
}

/// Whether the remainder of a number by 64 is in a set. The generator adds one that cannot arise: given single bits,
/// the compiler would join a chain of these tests into a jump table, which is predicted worse.
#[inline(always)]
pub fn is_among(number: u32, set: u64) -> bool {
    set >> (number % 64) & 1 == 1
}
