//! Independent, slow and obvious parsers to test Precede against, and grammars to test it on.
//! Nothing here uses any Precede crate.

pub mod advice;
pub mod brute_force;
pub mod canonical;
pub mod cfg;
pub mod context;
pub mod earley;
pub mod large;
pub mod patterns;
pub mod random;
pub mod shorthand;
pub mod tree;

/// A seeded generator (SplitMix64).
pub struct Rng(pub u64);

impl Rng {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mut z = self.0;
        z = (z ^ (z >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((z ^ (z >> 31)) % bound as u64) as usize
    }

    pub fn percent(&mut self, chance: usize) -> bool {
        self.below(100) < chance
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// The sentence with one token dropped, added or replaced.
    pub fn mutate(&mut self, sentence: &[usize], terminals: &[usize]) -> Vec<usize> {
        let mut mutant = sentence.to_vec();
        let at = self.below(sentence.len() + 1);
        match self.below(3) {
            0 if at < sentence.len() => drop(mutant.remove(at)),
            1 if at < sentence.len() => mutant[at] = self.pick(terminals),
            _ => mutant.insert(at, self.pick(terminals)),
        }
        mutant
    }
}

/// A text with these replacements, which must not overlap.
pub fn replaced<'a>(text: &str, replacements: impl Iterator<Item = (std::ops::Range<usize>, &'a str)>) -> String {
    let (mut replacements, mut result, mut done) = (replacements.collect::<Vec<_>>(), String::new(), 0);
    replacements.sort_by_key(|(range, _)| (range.start, range.end));
    for (range, new) in replacements {
        result.extend([&text[done..range.start], new]);
        done = range.end;
    }
    result + &text[done..]
}

/// The folder of outside data that `PRECEDE_TEST_DATA` names.
pub fn test_data() -> std::path::PathBuf {
    std::env::var_os("PRECEDE_TEST_DATA").expect("set PRECEDE_TEST_DATA to the folder of outside data").into()
}

/// The name and text of each outside grammar that Bison accepts. The two largest come last.
pub fn accepted_grammars() -> Vec<(String, String)> {
    let read = |name: &str| (name.into(), std::fs::read_to_string(test_data().join("large").join(name)).unwrap());
    real_grammars("accept").into_iter().chain(["postgres.bnf", "verilator.bnf"].map(read)).collect()
}

/// The name and text of each outside grammar whose verdict in `SOURCES.md` starts with `verdict`.
pub fn real_grammars(verdict: &str) -> Vec<(String, String)> {
    let read = |name: &str| std::fs::read_to_string(test_data().join("grammars").join(name)).unwrap();
    let sources = read("SOURCES.md");
    let rows =
        sources.lines().map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect::<Vec<_>>());
    rows.filter(|cells| cells.len() > 3 && cells[3].starts_with(verdict))
        .map(|cells| (cells[1].into(), read(cells[1])))
        .collect()
}
