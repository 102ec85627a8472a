//! Bitsets of symbols.

use crate::Symbol;

/// A set of the symbols of one grammar.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SymbolSet {
    words: Box<[u64]>,
}

impl SymbolSet {
    /// The empty set, for a grammar with this many symbols.
    pub fn new(symbols: usize) -> Self {
        Self { words: vec![0; symbols.div_ceil(64)].into() }
    }

    /// Adds a symbol, and says whether it is new.
    pub fn insert(&mut self, symbol: Symbol) -> bool {
        let new = !self.contains(symbol);
        self.words[symbol.index() / 64] |= 1 << (symbol.index() % 64);
        new
    }

    /// Whether the symbol is a member.
    #[inline(always)]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.words[symbol.index() / 64] >> (symbol.index() % 64) & 1 == 1
    }

    /// Adds all of `other`, and says whether anything was new.
    pub fn union(&mut self, other: &Self) -> bool {
        // An indexed loop: unoptimised iterator adapters are several times slower.
        let (mut index, mut new) = (0, 0);
        while index < other.words.len() {
            new |= other.words[index] & !self.words[index];
            self.words[index] |= other.words[index];
            index += 1;
        }
        new != 0
    }

    /// Whether the sets share a member.
    pub fn intersects(&self, other: &Self) -> bool {
        self.words.iter().zip(&other.words).any(|(a, b)| a & b != 0)
    }

    /// The members, in the grammar's order.
    pub fn iter(&self) -> impl Iterator<Item = Symbol> + '_ {
        let (mut next, mut word) = (0, 0_u64);
        std::iter::from_fn(move || {
            while word == 0 {
                word = *self.words.get(next)?;
                next += 1;
            }
            let bit = word.trailing_zeros() as usize;
            word &= word - 1;
            Some(Symbol::new((next - 1) * 64 + bit))
        })
    }
}

/// Grows `sets` until each contains all the sets that flow into it.
/// `flows[a]` lists the sets that must contain set `a`.
pub(crate) fn propagate(sets: &mut [SymbolSet], flows: &[Vec<usize>]) {
    let mut queued = vec![true; sets.len()];
    let mut queue: std::collections::VecDeque<usize> = (0..sets.len()).collect();
    while let Some(from) = queue.pop_front() {
        queued[from] = false;
        let source = std::mem::take(&mut sets[from]);
        for &to in &flows[from] {
            if to != from && sets[to].union(&source) && !queued[to] {
                queued[to] = true;
                queue.push_back(to);
            }
        }
        sets[from] = source;
    }
}
