//! A grammar's symbols, rules and decisions.
//!
//! They come as one string of bytes, which costs a user's build far less than arrays of numbers do.
//! It holds the arrays of [`Plan::new`] one after another. All numbers in it are little-endian.

use super::field;
use super::prefixes::Prefixes;
use super::switches::{Switch, Switches};

/// Flags a rule that adds an item to a shorthand list.
#[cfg(feature = "parallel")]
pub(crate) const APPENDS: u16 = 1;
/// Flags any other rule that begins with a shorthand list. It must not be reduced right above a
/// hole, where the list may be only the end of a longer one.
pub(crate) const TAKES_LIST: u16 = 2;
/// Flags a unit or empty rule that leaves the values as they are, and so is part of another step.
pub(crate) const FUSED: u16 = 4;

/// How many symbols beneath the top one are compared with a handle at once.
pub(crate) const WINDOW: usize = 8;

/// Everything about a grammar that does not involve its types.
pub struct Plan {
    /// The name of each symbol.
    names: &'static [&'static str],
    /// What messages call each token kind.
    pub(crate) labels: &'static [&'static str],
    /// The name of each `skip` pattern.
    pub(crate) skips: &'static [&'static str],
    /// Whether tests can read arbitrarily far down.
    pub(crate) loops: bool,
    rules: &'static [[u8; 32]],
    /// For each symbol its row, the number of its value stack plus one, and the first kind with its label.
    symbols: &'static [[u8; 8]],
    /// The rows and the tests.
    pub(crate) switches: Switches,
    pub(crate) prefixes: Prefixes,
    /// The right sides of the rules.
    rights: &'static [[u8; 2]],
}

/// One rule of a [`Plan`].
#[derive(Clone, Copy)]
pub(crate) struct Rule(&'static [u8; 32]);

impl Rule {
    /// The last [`WINDOW`] symbols before the last one, as the bytes of a stack that ends in them.
    #[inline(always)]
    pub(crate) fn window(self) -> u128 {
        u128::from_le_bytes(field(self.0, 0))
    }

    /// The row of the left side.
    #[inline(always)]
    pub(crate) fn row(self) -> Switch {
        Switch(u32::from_le_bytes(field(self.0, 16)))
    }

    #[inline(always)]
    pub(crate) fn len(self) -> usize {
        u32::from_le_bytes(field(self.0, 24)) as usize
    }

    #[inline(always)]
    pub(crate) fn left(self) -> u16 {
        u16::from_le_bytes(field(self.0, 28))
    }

    #[inline]
    pub(crate) fn is(self, flag: u16) -> bool {
        u16::from_le_bytes(field(self.0, 30)) & flag != 0
    }
}

/// Splits `count` records off the front.
const fn take<const N: usize>(bytes: &mut &'static [u8], count: usize) -> &'static [[u8; N]] {
    let (records, rest) = bytes.split_at(count * N);
    *bytes = rest;
    records.as_chunks().0
}

impl Plan {
    /// Stands in for the plan of a grammar that has compile errors.
    pub const NONE: Self = Self::new(&[], [0; 8], [&[]; 3], false);

    /// `counts` has the length of each array in `bytes`.
    pub const fn new(
        mut bytes: &'static [u8],
        counts: [usize; 8],
        [names, labels, skips]: [&'static [&'static str]; 3],
        loops: bool,
    ) -> Self {
        let bytes = &mut bytes;
        let (rules, symbols) = (take(bytes, counts[0]), take(bytes, counts[1]));
        let switches = Switches(take(bytes, counts[2]));
        let (sets, classes) = (take(bytes, counts[3]), take(bytes, counts[4]));
        let (usual, endings) = (take(bytes, counts[5]), take(bytes, counts[6]));
        let prefixes = Prefixes { switches, classes, sets, usual, endings };
        Self { names, labels, skips, loops, rules, symbols, switches, prefixes, rights: take(bytes, counts[7]) }
    }

    /// The decisions for this symbol on top of the stack, by the kind of the next token.
    #[inline(always)]
    pub(crate) fn row(&self, top: u16) -> Switch {
        Switch(u32::from_le_bytes(field(&self.symbols[usize::from(top)], 0)))
    }

    /// The number of the stack that holds a symbol's values.
    #[cfg(feature = "parallel")]
    pub(crate) fn stack(&self, symbol: u16) -> Option<u16> {
        u16::from_le_bytes(field(&self.symbols[usize::from(symbol)], 4)).checked_sub(1)
    }

    #[cfg(feature = "parallel")]
    pub(crate) fn stack_count(&self) -> u16 {
        (0..self.symbols.len() as u16).filter_map(|symbol| self.stack(symbol)).max().map_or(0, |last| last + 1)
    }

    /// The first kind that messages call as they do this one.
    #[inline]
    pub(crate) fn namesake(&self, kind: u16) -> u16 {
        u16::from_le_bytes(field(&self.symbols[usize::from(kind)], 6))
    }

    pub(crate) fn name(&self, symbol: u16) -> &'static str {
        self.names[usize::from(symbol)]
    }

    pub(crate) fn is_token(&self, symbol: u16) -> bool {
        usize::from(symbol) < self.labels.len()
    }

    #[inline(always)]
    pub(crate) fn rule(&self, rule: u16) -> Rule {
        Rule(&self.rules[usize::from(rule)])
    }

    /// The rules and their numbers. The last is `root → accept $`.
    pub(crate) fn rules(&self) -> impl Iterator<Item = (u16, Rule)> {
        (0..self.rules.len() as u16).map(|number| (number, self.rule(number)))
    }

    /// A rule's right side.
    pub(crate) fn right(&self, rule: Rule) -> impl Iterator<Item = u16> {
        let start = u32::from_le_bytes(field(rule.0, 20)) as usize;
        self.rights[start..start + rule.len()].iter().map(|&symbol| u16::from_le_bytes(symbol))
    }

    /// The symbol that a whole sentence is reduced to.
    pub(crate) fn accept(&self) -> u16 {
        u16::from_le_bytes(self.rights[self.rights.len() - 2])
    }

    /// How far empty rules can raise the stack between two tokens of a sentence.
    /// Any higher and an item would repeat, so the parser would go on for ever.
    #[inline]
    pub(crate) fn max_climb(&self) -> usize {
        self.rights.len() + self.rules.len()
    }
}
