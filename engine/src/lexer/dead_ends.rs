//! Keeps longest-match lexing linear, after Reps's "maximal munch" memo.
//!
//! With the tokens `x`, `y` and `[xy]*z`, each character of `xyxy…` starts a scan to the end of the
//! text. So where a scan has overshot, later scans note the loop states they pass, and stop at one
//! that is known to lead nowhere. Until a scan overshoots, this costs one comparison.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::callbacks::Callback;

/// Overshooting by less than this is cheaper to repeat than to remember.
pub(crate) const TOLERATED: usize = 32;

/// The places from which a scan is known to fail.
#[derive(Default)]
pub struct DeadEnds<'input> {
    /// The whole text, if scans are given only its start so that none can take long.
    /// One that needs more then finds no token.
    pub(crate) whole: Option<&'input str>,
    /// The last call of an `extend` function.
    pub(super) callback: Option<Callback>,
    /// How far a failed scan has got.
    horizon: usize,
    /// Whether one has got to the end of the text, however near that was.
    has_met_the_end: bool,
    /// Apart, since most parses never need it and so have less to set up.
    memo: Option<Box<Memo>>,
}

#[derive(Default)]
struct Memo {
    /// The position of the first bit in each row of `dead`.
    base: usize,
    /// For each state, one bit for each position.
    dead: Vec<Vec<u64>>,
    /// States and positions passed since the last failure.
    passed: Vec<(usize, usize)>,
}

impl<'input> DeadEnds<'input> {
    /// For scans that are given only the start of this text.
    #[inline]
    pub fn within(whole: &'input str) -> Self {
        Self { whole: Some(whole), ..Self::default() }
    }

    #[inline]
    pub(crate) fn horizon(&self) -> usize {
        self.horizon
    }

    #[inline(always)]
    pub(crate) fn has_met_the_end(&self) -> bool {
        self.has_met_the_end
    }

    /// Whether a scan at this position must call [`Self::is_dead`] at every step.
    #[inline(always)]
    pub fn covers(&self, position: usize) -> bool {
        position < self.horizon
    }

    /// Whether a scan in this state and position will find no further match.
    #[cold]
    pub fn is_dead(&mut self, state: usize, position: usize) -> bool {
        let memo = self.memo.get_or_insert_default();
        memo.passed.push((state, position));
        let Some(bit) = position.checked_sub(memo.base) else { return false };
        memo.dead.get(state).and_then(|row| row.get(bit / 64)).is_some_and(|word| word >> (bit % 64) & 1 == 1)
    }

    /// Whether a scan of `text` that gave up at `reached` may fall back to a match that ends at `end`.
    #[inline]
    pub fn fall_back(&mut self, text: &str, end: usize, reached: usize) -> bool {
        self.has_met_the_end |= reached == text.len();
        (reached - end <= TOLERATED && end >= self.horizon) || self.remember(text.len(), end, reached)
    }

    #[cold]
    fn remember(&mut self, len: usize, end: usize, reached: usize) -> bool {
        let memo = self.memo.get_or_insert_default();
        if self.whole.is_some() && reached == len {
            memo.passed.clear();
            return false;
        }
        if end >= self.horizon {
            memo.dead.clear();
            memo.base = end;
        }
        self.horizon = self.horizon.max(reached);
        // Anything up to `end` was passed on the way to a match, by this scan or an earlier one.
        for (state, position) in memo.passed.drain(..).filter(|&(_, position)| position > end.max(memo.base)) {
            let bit = position - memo.base;
            memo.dead.resize(memo.dead.len().max(state + 1), Vec::new());
            let row = &mut memo.dead[state];
            row.resize(row.len().max(bit / 64 + 1), 0);
            row[bit / 64] |= 1 << (bit % 64);
        }
        true
    }
}
