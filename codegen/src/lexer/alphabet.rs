//! Sets of characters, and the classes of characters that no pattern tells apart.

use precede_grammar::{CollectVec, Interner, Order, id};

id!(pub(super) ClassId);

const SURROGATES: (u32, u32) = (0xD800, 0xE000);
const CHAR_END: u32 = 0x11_0000;

/// Sorted, disjoint ranges of characters, each with its end excluded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct CharSet(pub(crate) Vec<(u32, u32)>);

impl CharSet {
    pub(super) fn from_ranges(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.order();
        let mut merged: Vec<(u32, u32)> = Vec::new();
        for (start, end) in ranges {
            match merged.last_mut() {
                // No text holds a surrogate, so a range may as well span them.
                Some(last) if start <= last.1 || (last.1, start) == SURROGATES => last.1 = last.1.max(end),
                _ => merged.push((start, end)),
            }
        }
        Self(merged)
    }

    pub(super) fn contains(&self, c: char) -> bool {
        let index = self.0.partition_point(|&(_, end)| end <= u32::from(c));
        self.0.get(index).is_some_and(|&(start, _)| start <= u32::from(c))
    }

    /// One bit for each ASCII member.
    pub(crate) fn ascii(&self) -> u128 {
        self.0
            .iter()
            .take_while(|&&(start, _)| start < 128)
            .flat_map(|&(start, end)| start..end.min(128))
            .fold(0, |mask, c| mask | 1 << c)
    }

    /// The members outside ASCII.
    pub(crate) fn beyond_ascii(&self) -> Self {
        Self(self.0.iter().filter(|&&(_, end)| end > 128).map(|&(start, end)| (start.max(128), end)).collect_vec())
    }

    pub(crate) fn has_all_beyond_ascii(&self) -> bool {
        self.0.last().is_some_and(|&(start, end)| start <= 128 && end == CHAR_END)
    }
}

pub(super) struct Alphabet {
    /// The starts of the intervals in which no set begins or ends, and their classes.
    intervals: Vec<(u32, ClassId)>,
    /// The ranges of each class.
    ranges: Vec<Vec<(u32, u32)>>,
    /// The classes of each set.
    pub(super) classes: Vec<Vec<ClassId>>,
}

impl Alphabet {
    pub(super) fn new(sets: &[CharSet]) -> Self {
        let mut bounds: Vec<u32> =
            sets.iter().flat_map(|set| &set.0).flat_map(|&(start, end)| [start, end]).collect_vec();
        bounds.extend([0, SURROGATES.0, SURROGATES.1, CHAR_END]);
        bounds.order();
        bounds.dedup();
        let mut members: Vec<Vec<usize>> = vec![Vec::new(); bounds.len() - 1];
        for (index, set) in sets.iter().enumerate() {
            for &(start, end) in &set.0 {
                let first = bounds.partition_point(|&bound| bound < start);
                (first..)
                    .take_while(|&interval| bounds[interval] < end)
                    .for_each(|interval| members[interval].push(index));
            }
        }
        let mut signatures: Interner<Vec<usize>> = Interner::default();
        let mut this = Self { intervals: Vec::new(), ranges: Vec::new(), classes: vec![Vec::new(); sets.len()] };
        for (range, members) in
            bounds.windows(2).zip(members).filter(|(range, _)| !(SURROGATES.0..SURROGATES.1).contains(&range[0]))
        {
            let class = ClassId::new(signatures.intern(members));
            if class.index() == this.ranges.len() {
                this.ranges.push(Vec::new());
                signatures.values()[class.index()].iter().for_each(|&set| this.classes[set].push(class));
            }
            this.ranges[class.index()].push((range[0], range[1]));
            this.intervals.push((range[0], class));
        }
        this
    }

    pub(super) fn len(&self) -> usize {
        self.ranges.len()
    }

    pub(super) fn class_of(&self, c: char) -> ClassId {
        self.intervals[self.intervals.partition_point(|&(start, _)| start <= u32::from(c)) - 1].1
    }

    pub(super) fn set_of(&self, classes: &[ClassId]) -> CharSet {
        CharSet::from_ranges(classes.iter().flat_map(|class| self.ranges[class.index()].iter().copied()).collect_vec())
    }
}
