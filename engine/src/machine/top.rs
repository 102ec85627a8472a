//! The top of the stack of symbols, as the machine's loop holds it.
//!
//! A slice and an index would take three registers there, and a check of bounds in each step. This takes one register.

#![expect(unsafe_code)]

use core::marker::PhantomData;
use core::slice;

use super::decide::Stack;
use crate::tables::HOLE;
use crate::tables::plan::{WINDOW, Window};

/// A slot of a stack that has a whole window beneath it.
pub struct Top<'a> {
    /// All three point to slots of the borrowed slice, and `lowest <= slot <= highest`.
    slot: *mut u16,
    /// The slot numbered [`WINDOW`]. The one beneath it holds a [`HOLE`].
    lowest: *mut u16,
    highest: *mut u16,
    slots: PhantomData<&'a mut [u16]>,
}

impl<'a> Top<'a> {
    /// # Panics
    /// Unless the slots start with the hole, and `index` is that of a slot above it.
    #[inline(always)]
    pub fn new(slots: &'a mut [u16], index: usize) -> Self {
        assert!((WINDOW..slots.len()).contains(&index) && slots[WINDOW - 1] == HOLE);
        let (start, last) = (slots.as_mut_ptr(), slots.len() - 1);
        let (slot, lowest, highest) = (start.wrapping_add(index), start.wrapping_add(WINDOW), start.wrapping_add(last));
        Self { slot, lowest, highest, slots: PhantomData }
    }

    #[inline(always)]
    pub(super) fn index(&self) -> usize {
        (self.slot.addr() - self.lowest.addr()) / size_of::<u16>() + WINDOW
    }

    #[inline(always)]
    pub(super) fn set(&mut self, symbol: u16) {
        // SAFETY: the slot is in the slice, which is borrowed exclusively.
        unsafe { *self.slot = symbol }
    }

    /// Does what `replace(0)` does, with one comparison less, since every shift makes it.
    #[inline(always)]
    #[must_use]
    pub(super) fn rise(&mut self) -> bool {
        if self.slot == self.highest {
            core::hint::cold_path();
            return false;
        }
        self.slot = self.slot.wrapping_add(1);
        true
    }

    /// Moves to the first slot of a handle that ends here, and so up for an empty one. Returns `false`, and stays,
    /// if there is no such slot. A branch on the length would be mispredicted.
    #[inline(always)]
    #[must_use]
    pub(super) fn replace(&mut self, len: usize) -> bool {
        let slot = self.slot.wrapping_add(1).wrapping_sub(len);
        if slot < self.lowest || slot > self.highest {
            core::hint::cold_path();
            return false;
        }
        self.slot = slot;
        true
    }

    /// Moves down over the symbols of a handle before its last, if they are there. One that begins with a list
    /// must not stand right above the hole.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn sink<const N: usize>(&mut self, handle: [u16; N], takes_list: bool) -> bool {
        let (window, mut at) = (self.window(), 0);
        while at < N {
            if window[WINDOW - N + at] != handle[at] || handle[at] == HOLE {
                core::hint::cold_path();
                return false;
            }
            at += 1;
        }
        if takes_list && window[WINDOW - N - 1] == HOLE {
            return false;
        }
        // None of those slots is the one beneath `lowest`, so all are above that one.
        self.slot = self.slot.wrapping_sub(N);
        true
    }
}

impl Stack for Top<'_> {
    #[inline(always)]
    fn symbols(&self) -> &[u16] {
        // SAFETY: this is a prefix of the slice, which cannot be written while `self` is borrowed.
        unsafe { slice::from_raw_parts(self.lowest.sub(WINDOW), self.index() + 1) }
    }

    #[inline(always)]
    fn window(&self) -> &Window {
        // SAFETY: the slice has that many slots beneath `lowest`, and cannot be written while `self` is borrowed.
        unsafe { &*self.slot.sub(WINDOW).cast() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SLOTS: [u16; WINDOW + 4] = [HOLE, HOLE, HOLE, HOLE, HOLE, HOLE, HOLE, HOLE, 5, 6, 7, 8];

    /// Makes a move from each slot, and gives the slots that it leads to.
    fn moves(step: impl Fn(&mut Top<'_>) -> bool) -> [Option<usize>; 4] {
        core::array::from_fn(|start| {
            let mut slots = SLOTS;
            let mut top = Top::new(&mut slots, WINDOW + start);
            let (has_moved, index) = (step(&mut top), top.index());
            assert!(has_moved || index == WINDOW + start);
            assert_eq!((top.symbols(), &top.window()[..]), (&SLOTS[..=index], &SLOTS[index - WINDOW..index]));
            top.set(0);
            assert_eq!(slots.iter().position(|&symbol| symbol == 0), Some(index));
            has_moved.then(|| index - WINDOW)
        })
    }

    #[test]
    fn no_move_leaves_the_slots_or_enters_the_hole() {
        assert_eq!(moves(|top| top.rise()), [Some(1), Some(2), Some(3), None]);
        assert_eq!(moves(|top| top.replace(0)), [Some(1), Some(2), Some(3), None]);
        assert_eq!(moves(|top| top.replace(3)), [None, None, Some(0), Some(1)]);
        assert_eq!(moves(|top| top.replace(usize::MAX / 4)), [None; 4]);
        assert_eq!(moves(|top| top.sink([5, 6], false)), [None, None, Some(0), None]);
        assert_eq!(moves(|top| top.sink([HOLE, 5], false)), [None; 4]);
        assert_eq!(moves(|top| top.sink([5], true)), [None; 4]);
        assert_eq!(moves(|top| top.sink([], true)), [None, Some(1), Some(2), Some(3)]);
    }

    #[test]
    #[should_panic]
    fn slots_without_a_hole_are_refused() {
        Top::new(&mut [5; WINDOW + 1], WINDOW);
    }
}
