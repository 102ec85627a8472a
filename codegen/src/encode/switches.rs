//! Sparse maps from symbols, and their layout in the runtime's one array of entries.

use precede_grammar::{Order, id};

id!(pub(super) SwitchId);

/// Marks an entry that is no exception for any symbol.
const NO_SYMBOL: u64 = 0xFFFF;

/// A map from the numbers of symbols.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Switch<T> {
    pub(super) default: T,
    /// Sorted by symbol.
    pub(super) exceptions: Vec<(u16, T)>,
}

impl<T: Copy + Eq> Switch<T> {
    /// From arms sorted by symbol, of which there must be one. Any other symbol gets the most common outcome.
    pub(super) fn of(arms: &[(u16, T)]) -> Self {
        let mut counts: Vec<(T, usize)> = Vec::new();
        let mut last = 0;
        for &(_, outcome) in arms {
            // Runs are the rule, and macros run unoptimised.
            if last == counts.len() || counts[last].0 != outcome {
                last = counts.iter().position(|&(other, _)| other == outcome).unwrap_or(counts.len());
                counts.extend((last == counts.len()).then_some((outcome, 0)));
            }
            counts[last].1 += 1;
        }
        let default = counts.iter().max_by_key(|&&(_, count)| count).expect("there is an arm").0;
        let mut exceptions = arms.to_vec();
        exceptions.retain(|&(_, outcome)| outcome != default);
        Self { default, exceptions }
    }
}

/// An entry without its symbol.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Test(SwitchId),
    /// An operation, and its operands as one number.
    Plain(u16, u32),
}

/// Where each switch starts, and the entries. Any of the `symbols` can be looked up in any switch.
pub(super) fn lay_out(switches: &[Switch<Entry>], symbols: usize) -> (Vec<u32>, Vec<u64>) {
    let size_class = |index: usize| (switches[index].exceptions.len() + 1).pow(2).ilog2();
    let mut order: Vec<usize> = (0..switches.len()).collect();
    order.order_by(|&index| u32::MAX - size_class(index));
    let (mut starts, mut taken) = (vec![0; switches.len()], Vec::new());
    let (mut class, mut word) = (u32::MAX, 0_usize);
    for index in order {
        // What did not fit the last switch seldom fits one of its size, so the search goes on from near there.
        word = if size_class(index) == class { word.saturating_sub(2) } else { 0 };
        class = size_class(index);
        let offsets = switches[index].exceptions.iter().map(|&(symbol, _)| 1 + usize::from(symbol));
        let start = claim(&mut taken, word, &offsets.chain([0]).collect::<Vec<usize>>(), symbols);
        (starts[index], word) = (start as u32, start / 64);
    }
    let mut entries = vec![NO_SYMBOL; starts.iter().max().map_or(0, |&last| last as usize + 1 + symbols)];
    let bits = |entry: Entry| match entry {
        Entry::Test(switch) => u64::from(starts[switch.index()]) << 32,
        Entry::Plain(operation, operands) => u64::from(operands) << 32 | u64::from(operation) << 16,
    };
    for (switch, &start) in switches.iter().zip(&starts) {
        entries[start as usize] = bits(switch.default) | NO_SYMBOL;
        for &(symbol, entry) in &switch.exceptions {
            entries[start as usize + 1 + usize::from(symbol)] = bits(entry) | u64::from(symbol);
        }
    }
    (starts, entries)
}

/// Takes the first start from `64 * word` on at which all offsets are free. It tries 64 starts at once.
fn claim(taken: &mut Vec<u64>, mut word: usize, offsets: &[usize], symbols: usize) -> usize {
    let start = loop {
        if taken.len() < word + symbols / 64 + 3 {
            taken.resize(word + symbols / 64 + 3, 0);
        }
        let (taken, mut blocked, mut index) = (&taken[word..], taken[word], 0);
        while blocked != u64::MAX && index < offsets.len() {
            let (at, shift) = (offsets[index] / 64, offsets[index] % 64);
            blocked |= taken[at] >> shift | taken[at + 1] << 1 << (63 - shift);
            index += 1;
        }
        if blocked != u64::MAX {
            break 64 * word + blocked.trailing_ones() as usize;
        }
        word += 1;
    };
    for offset in offsets {
        taken[(start + offset) / 64] |= 1 << ((start + offset) % 64);
    }
    start
}
