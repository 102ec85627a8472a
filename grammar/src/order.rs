//! Collecting, sorting and grouping that are cheap to compile.
//!
//! Every user builds these crates. The standard sorts and B-trees are compiled anew for each
//! element type, and would be a fifth of that work.

use std::cmp::Ordering;

/// `collect` for a `Vec`. The standard one is compiled as some twenty functions at each call, and this as one.
pub trait CollectVec: Iterator + Sized {
    /// All the items.
    fn collect_vec(mut self) -> Vec<Self::Item> {
        let mut items = Vec::new();
        loop {
            let Some(item) = self.next() else { return items };
            items.push(item);
        }
    }
}

impl<I: Iterator> CollectVec for I {}

/// Stable sorts that share one compiled algorithm.
pub trait Order<T> {
    /// Sorts by a key.
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Sorts.
    fn order(&mut self)
    where
        T: Ord;
}

impl<T> Order<T> for [T] {
    fn order_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        permute(self, &|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        permute(self, &T::cmp);
    }
}

fn permute<T>(items: &mut [T], compare: &dyn Fn(&T, &T) -> Ordering) {
    for (a, b) in swaps(items.len(), &|a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

/// The swaps that sort `len` items.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    let mut swaps = Vec::new();
    for start in 0..len {
        // Carries the item that was here along its cycle, to the place that wants it.
        let mut place = start;
        while sources[place] != start && sources[place] != place {
            let source = std::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

/// Values collected by key, with the keys in order.
pub struct Groups<K, V>(pub Vec<(K, Vec<V>)>);

impl<K, V> Default for Groups<K, V> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<K: Ord, V> Groups<K, V> {
    /// Adds a value to the end of its key's group.
    pub fn add(&mut self, key: K, value: V) {
        let index = self.0.partition_point(|(other, _)| *other < key);
        if index == self.0.len() || self.0[index].0 != key {
            self.0.insert(index, (key, Vec::new()));
        }
        self.0[index].1.push(value);
    }
}

#[test]
fn order_equals_the_standard_stable_sort() {
    for len in 0..40_usize {
        let mut ours: Vec<(usize, usize)> = (0..len).map(|index| ((index * index * 31 + len) % 11, index)).collect();
        let mut standard = ours.clone();
        ours.order_by(|&(key, _)| key);
        standard.sort_by_key(|&(key, _)| key);
        assert_eq!(ours, standard);
    }
}
