//! Sparse maps from symbols, and their packing into the runtime's one array of entries.

use precede_grammar::{CollectVec, FastMap, Order, RuleId, Symbol, id};

use super::Codes;

id!(pub(super) SwitchId);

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

/// What a switch yields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Test(SwitchId),
    /// With this label for the top symbol.
    Shift(Symbol),
    Reduce(Reduction),
    Error(Symbol),
    /// The position of a class of viable stacks.
    Class(u32),
}

/// A rule, with what fused unit rules make of the top symbol before it, and of its left side after it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Reduction {
    pub(super) rule: RuleId,
    pub(super) label: Symbol,
    pub(super) result: Symbol,
}

/// Switches in their places.
pub(super) struct Packing {
    pub(super) starts: Vec<u32>,
    /// Those that the switches yield, sorted.
    pub(super) reductions: Vec<Reduction>,
    /// How many bits of an entry hold its number.
    pub(super) bits: u32,
    pub(super) entries: Vec<u8>,
}

impl Packing {
    /// Any symbol can be looked up in any switch.
    pub(super) fn new(switches: &[Switch<Entry>], codes: &Codes) -> Self {
        let (starts, symbols) = (starts(switches, codes.count()), codes.count());
        let first_shift = starts.iter().max().map_or(0, |&last| last as usize + 1);
        let (mut numbers, mut reductions, mut highest_class) = (FastMap::default(), Vec::new(), 0);
        for switch in switches {
            for &(_, entry) in switch.exceptions.iter().chain([&(0, switch.default)]) {
                match entry {
                    Entry::Reduce(reduction) if numbers.insert(reduction, 0).is_none() => reductions.push(reduction),
                    Entry::Class(class) => highest_class = highest_class.max(class as usize),
                    _ => {}
                }
            }
        }
        reductions.order();
        numbers.extend(reductions.iter().copied().zip(first_shift + symbols..));
        let first_error = first_shift + symbols + reductions.len();
        let number = |entry: Entry| match entry {
            Entry::Test(switch) => starts[switch.index()] as usize,
            Entry::Shift(label) => first_shift + usize::from(codes.of(label)),
            Entry::Reduce(reduction) => numbers[&reduction],
            Entry::Error(label) => first_error + usize::from(codes.of(label)),
            Entry::Class(class) => class as usize,
        };
        let narrow = (symbols as u32).leading_zeros();
        let bits = [16, narrow].into_iter().find(|&bits| highest_class.max(first_error + symbols) < 1 << bits);
        let (bits, width) = bits.map_or((32, 8), |bits| (bits, 4));
        // The runtime masks a symbol instead of checking bounds.
        let mut entries = vec![0; (first_shift + ((symbols.next_power_of_two() - 1) | 0xFF)) * width];
        for (switch, &start) in switches.iter().zip(&starts) {
            let mut write = |distance: usize, entry: Entry| {
                let (at, value) =
                    ((start as usize + distance) * width, (distance as u64) << bits | number(entry) as u64);
                entries[at..at + width].copy_from_slice(&value.to_le_bytes()[..width]);
            };
            write(0, switch.default);
            switch.exceptions.iter().for_each(|&(symbol, entry)| write(usize::from(symbol), entry));
        }
        Self { starts, reductions, bits, entries }
    }
}

/// Places the largest switches first.
fn starts(switches: &[Switch<Entry>], symbols: usize) -> Vec<u32> {
    let size_class = |index: usize| (switches[index].exceptions.len() + 1).pow(2).ilog2();
    let mut order: Vec<usize> = (0..switches.len()).collect_vec();
    order.order_by(|&index| u32::MAX - size_class(index));
    let (mut starts, mut taken) = (vec![0; switches.len()], Vec::new());
    let (mut class, mut word) = (u32::MAX, 0_usize);
    for index in order {
        // What did not fit the last switch seldom fits one of its size, so the search goes on from near there.
        word = if size_class(index) == class { word.saturating_sub(2) } else { 0 };
        class = size_class(index);
        let offsets = switches[index].exceptions.iter().map(|&(symbol, _)| usize::from(symbol));
        let start = claim(&mut taken, word, &offsets.chain([0]).collect_vec(), symbols);
        (starts[index], word) = (start as u32, start / 64);
    }
    starts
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

#[cfg(test)]
mod tests {
    use precede_grammar::Grammar;

    use super::*;

    #[test]
    fn every_lookup_finds_its_own_switchs_entry_in_any_width() {
        let mut grammar = Grammar::default();
        (0..150).for_each(|_| _ = grammar.add_terminal("t"));
        let codes = Codes::new(&grammar);
        let outcome =
            |switch: u32, symbol: u32| if symbol * symbol % (switch + 2) == 1 { switch + symbol } else { switch };
        for (base, wanted_bits, width) in [(0, 16, 4), (1 << 17, 24, 4), (1 << 30, 32, 8)] {
            let switch = |switch: u32| {
                let arms =
                    (1..codes.count() as u16).map(|code| (code, Entry::Class(base + outcome(switch, code.into()))));
                Switch::of(&arms.collect::<Vec<_>>())
            };
            let Packing { starts, bits, entries, .. } = Packing::new(&(0..300).map(switch).collect::<Vec<_>>(), &codes);
            let entry = |at: u32| {
                entries[at as usize * width..][..width].iter().rfold(0, |sum, &byte| sum << 8 | u64::from(byte))
            };
            assert_eq!(bits, wanted_bits);
            for (switch, &start) in (0..).zip(&starts) {
                for symbol in 1..codes.count() as u32 {
                    let at = if entry(start + symbol) >> bits == symbol.into() { start + symbol } else { start };
                    assert_eq!(entry(at) % (1 << bits), u64::from(base + outcome(switch, symbol)));
                }
            }
        }
    }
}
