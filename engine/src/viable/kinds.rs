//! Sets of token kinds.

use alloc::vec::Vec;

use crate::tables::plan::Plan;

#[derive(Clone)]
pub struct Kinds(pub(super) Vec<u64>);

impl Kinds {
    pub fn new(plan: &Plan) -> Self {
        // Asking for zeroed memory takes the allocator longer than writing a few zeros.
        Self(core::iter::repeat_n(0, plan.labels.len().div_ceil(64)).collect())
    }

    /// Says whether the kind is new.
    #[inline]
    pub fn insert(&mut self, kind: u16) -> bool {
        let word = &mut self.0[usize::from(kind / 64)];
        core::mem::replace(word, *word | 1 << (kind % 64)) != *word
    }

    /// Says whether the kind was there.
    pub fn remove(&mut self, kind: u16) -> bool {
        let word = &mut self.0[usize::from(kind / 64)];
        core::mem::replace(word, *word & !(1 << (kind % 64))) != *word
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u16> {
        let (mut next, mut word) = (0, 0_u64);
        core::iter::from_fn(move || {
            while word == 0 {
                word = *self.0.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some((64 * (next - 1) + bit) as u16)
        })
    }
}
