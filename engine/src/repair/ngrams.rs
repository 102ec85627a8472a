//! How usual a run of tokens is in the text around an error.

use precede_format::Symbol;

use alloc::vec::Vec;

/// How many sightings of a longer run it takes to count as much as the shorter run does.
const TRUST: f64 = 2.0;
/// The length of the longest run.
pub(super) const ORDER: usize = 4;

pub(super) struct NgramModel {
    /// Each run of that length as one number, sorted, so that all with the same start stand together.
    runs: Vec<u64>,
    kinds: usize,
}

impl NgramModel {
    /// From stretches of tokens, for a grammar with this many kinds.
    #[inline]
    pub(super) fn new(stretches: [&[Symbol]; 2], kinds: usize) -> Self {
        let mut runs: Vec<u64> = stretches.iter().flat_map(|stretch| stretch.windows(ORDER)).map(key).collect();
        runs.sort_unstable();
        Self { runs, kinds }
    }

    /// How often a run of kinds was seen.
    #[inline]
    fn count(&self, run: &[Symbol]) -> f64 {
        let (shift, wanted) = (16 * (ORDER - run.len()), key(run));
        let rest = &self.runs[self.runs.partition_point(|run| run >> shift < wanted)..];
        rest.partition_point(|run| run >> shift == wanted) as f64
    }

    /// The chance of the last kind after the others.
    #[inline]
    fn chance(&self, run: &[Symbol]) -> f64 {
        match run {
            [_, shorter @ ..] if !shorter.is_empty() => {
                (self.count(run) + TRUST * self.chance(shorter)) / (self.count(&run[..run.len() - 1]) + TRUST)
            }
            _ => (self.count(run) + 1.0) / (self.runs.len() + self.kinds) as f64,
        }
    }

    /// The surprise at the last kind after the others, in sixteenths of a bit.
    #[inline]
    pub(super) fn surprise(&self, run: &[Symbol]) -> i64 {
        // A float's exponent and first digits are near enough to its logarithm, which `core` lacks.
        (1.0_f64.to_bits() >> 48) as i64 - (self.chance(run).to_bits() >> 48) as i64
    }

    /// What to add for dropping a token. With little to go by, any token is a surprise, and shorter texts would always win.
    #[inline]
    pub(super) fn doubt(&self) -> i64 {
        (16 * 8 * self.kinds / (self.kinds + self.runs.len() / 4)) as i64
    }

    /// That at each kind that has a whole run before it.
    #[inline]
    pub(super) fn total(&self, kinds: &[Symbol]) -> i64 {
        kinds.windows(ORDER).map(|run| self.surprise(run)).sum()
    }
}

#[inline]
fn key(run: &[Symbol]) -> u64 {
    run.iter().fold(0, |key, &kind| key << 16 | u64::from(kind.0))
}
