//! A grammar's symbols, rules and decisions.
//!
//! They come as one string of bytes, which costs a user's build far less than arrays of numbers do.
//! It holds the arrays of [`Plan::new`] one after another. All numbers in it are little-endian.

use super::field;
use super::prefixes::Prefixes;
use super::switches::{Switch, Switches};

/// Flags a rule that adds an item to a shorthand list.
pub const APPENDS: u16 = 1;
/// Flags any other rule that begins with a shorthand list. It must not be reduced right above a
/// hole, where the list may be only the end of a longer one.
pub(crate) const TAKES_LIST: u16 = 2;
/// Flags a unit or empty rule that leaves the values as they are, and so needs no step of its own.
pub(crate) const FUSED: u16 = 4;
/// Flags a rule for the split-off end of a long alternative, which is no level of the tree.
pub(crate) const TAIL: u16 = 8;

/// How many symbols beneath the top one are compared with a handle at once.
pub const WINDOW: usize = 8;
/// The symbols beneath the top one.
pub(crate) type Window = [u16; WINDOW];

/// Everything about a grammar that does not involve its types.
pub struct Plan {
    /// The name of each symbol.
    names: &'static [&'static str],
    /// What messages call each token kind.
    pub labels: &'static [&'static str],
    /// The name of each `skip` pattern. The command gives none.
    skips: &'static [&'static str],
    /// Whether tests can read arbitrarily far down.
    pub(crate) loops: bool,
    /// For each reduction, a mask for the [`WINDOW`] symbols before its last one, and what it must leave of them.
    /// That of a longer handle never matches.
    windows: &'static [[u8; 32]],
    /// For each reduction the row of its result, its label, and its length up to `u16::MAX`.
    reductions: &'static [[u8; 8]],
    /// For each symbol its row, the number of its value stack plus one, and the first kind with its label.
    symbols: &'static [[u8; 8]],
    /// The rows and the tests.
    switches: Switches,
    /// The first decision that is no test.
    first_shift: u32,
    pub(crate) prefixes: Prefixes,
    /// For each reduction its rule and its result.
    origins: &'static [[u8; 4]],
    /// For each rule where its right side starts and how long it is, its left side, and its flags.
    rules: &'static [[u8; 12]],
    rights: &'static [[u8; 2]],
}

/// What to do, as a number. The tests come first, then a shift for each label, the reductions, and
/// an error for each label. A label is what fused unit rules make of the top symbol beforehand.
#[derive(Clone, Copy)]
pub(crate) struct Decision(u32);

/// A rule after fused unit rules. If it is empty and fused itself, more of those may follow it.
#[derive(Clone, Copy)]
pub struct Reduction {
    /// What the actions know it by.
    pub number: u32,
    record: u64,
}

impl Reduction {
    /// The row of its result.
    #[inline(always)]
    pub(crate) fn row(self) -> Switch {
        Switch(self.record as u32)
    }

    #[inline(always)]
    pub(crate) fn label(self) -> u16 {
        (self.record >> 32) as u16
    }

    /// Its length, if its handle is in the window.
    #[inline(always)]
    pub(crate) fn short_len(self) -> usize {
        (self.record >> 48) as usize
    }
}

/// One rule of a [`Plan`].
#[derive(Clone, Copy)]
pub struct Rule(&'static [u8; 12]);

impl Rule {
    /// Where its right side starts among those of all rules.
    pub(crate) fn start(self) -> usize {
        u32::from_le_bytes(field(self.0, 0)) as usize
    }

    pub(crate) fn len(self) -> usize {
        u32::from_le_bytes(field(self.0, 4)) as usize
    }

    pub fn left(self) -> u16 {
        u16::from_le_bytes(field(self.0, 8))
    }

    pub fn is(self, flag: u16) -> bool {
        u16::from_le_bytes(field(self.0, 10)) & flag != 0
    }
}

/// The arrays in a plan's bytes that have yet to be taken, and their sizes.
struct Arrays<'a>(&'static [u8], &'a [usize]);

impl Arrays<'_> {
    const fn take<const N: usize>(&mut self) -> &'static [[u8; N]] {
        let (array, rest) = self.0.split_at(self.1[0]);
        *self = Self(rest, self.1.split_at(1).1);
        array.as_chunks().0
    }
}

impl Plan {
    /// Stands in for the plan of a grammar that has compile errors.
    pub const NONE: Self = Self::new(&[], [0; 11], 0, [&[]; 3], false);

    /// `sizes` has the size of each array in `bytes`, and `bits` that of a number in a switch.
    pub const fn new(
        bytes: &'static [u8],
        sizes: [usize; 11],
        bits: u32,
        [names, labels, skips]: [&'static [&'static str]; 3],
        loops: bool,
    ) -> Self {
        let mut arrays = Arrays(bytes, &sizes);
        let entries = arrays.take::<1>().as_flattened();
        let (windows, reductions, symbols, sets) = (arrays.take(), arrays.take(), arrays.take(), arrays.take());
        let switches = Switches::new(entries, bits, symbols.len());
        let first_shift = switches.end();
        let (origins, rules, classes, usual) = (arrays.take(), arrays.take(), arrays.take(), arrays.take());
        let (prefixes, rights) = (Prefixes { switches, classes, sets, usual, endings: arrays.take() }, arrays.take());
        Self {
            names,
            labels,
            skips,
            loops,
            windows,
            reductions,
            symbols,
            switches,
            first_shift,
            prefixes,
            origins,
            rules,
            rights,
        }
    }

    /// The decisions for this symbol on top of the stack, by the kind of the next token.
    #[inline(always)]
    pub(crate) fn row(&self, top: u16) -> Switch {
        Switch(u32::from_le_bytes(field(&self.symbols[usize::from(top)], 0)))
    }

    /// Looks up a token in a row, or a stack symbol in a test.
    #[inline(always)]
    pub(crate) fn look_up(&self, switch: Switch, symbol: u16) -> Decision {
        Decision(self.switches.get(switch, symbol))
    }

    /// The test of the next symbol down the stack, if that is the decision.
    #[inline(always)]
    pub(crate) fn test(&self, decision: Decision) -> Option<Switch> {
        (decision.0 < self.first_shift).then_some(Switch(decision.0))
    }

    /// The label, if a decision that is no test shifts.
    #[inline(always)]
    pub(crate) fn shift(&self, decision: Decision) -> Option<u16> {
        (decision.0 < self.first_reduction()).then(|| (decision.0 - self.first_shift) as u16)
    }

    /// For a decision that neither tests nor shifts: the reduction, or else the error's label.
    #[inline(always)]
    pub(crate) fn reduction(&self, decision: Decision) -> Result<Reduction, u16> {
        let number = self.number(decision);
        match self.reductions.get(number as usize) {
            Some(&record) => Ok(Reduction { number, record: u64::from_le_bytes(record) }),
            None => Err((number as usize - self.reductions.len()) as u16),
        }
    }

    /// For a decision that neither tests nor shifts: the number of the reduction, or else of none.
    #[inline(always)]
    pub(crate) fn number(&self, decision: Decision) -> u32 {
        decision.0 - self.first_reduction()
    }

    #[inline(always)]
    fn first_reduction(&self) -> u32 {
        self.first_shift + self.symbols.len() as u32
    }

    /// A mask for the bytes of a stack's window, and the handle that it must leave.
    #[inline(always)]
    pub(crate) fn window(&self, reduction: Reduction) -> [u128; 2] {
        let record = &self.windows[reduction.number as usize];
        [u128::from_le_bytes(field(record, 0)), u128::from_le_bytes(field(record, 16))]
    }

    /// The number of a reduction's rule.
    #[inline]
    pub fn origin(&self, reduction: u32) -> u16 {
        u16::from_le_bytes(field(&self.origins[reduction as usize], 0))
    }

    /// The symbol that a reduction leaves.
    #[inline]
    pub fn result(&self, reduction: u32) -> u16 {
        u16::from_le_bytes(field(&self.origins[reduction as usize], 2))
    }

    /// The number of the stack that holds a symbol's values.
    pub fn stack(&self, symbol: u16) -> Option<u16> {
        u16::from_le_bytes(field(&self.symbols[usize::from(symbol)], 4)).checked_sub(1)
    }

    #[inline]
    pub fn stack_count(&self) -> u16 {
        (0..self.symbol_count()).filter_map(|symbol| self.stack(symbol)).max().map_or(0, |last| last + 1)
    }

    pub(crate) fn symbol_count(&self) -> u16 {
        self.symbols.len() as u16
    }

    /// The first kind that messages call as they do this one.
    #[inline]
    pub fn namesake(&self, kind: u16) -> u16 {
        u16::from_le_bytes(field(&self.symbols[usize::from(kind)], 6))
    }

    pub const fn name(&self, symbol: u16) -> &'static str {
        self.names[symbol as usize]
    }

    pub fn skip_name(&self, number: u16) -> &'static str {
        self.skips.get(usize::from(number)).unwrap_or(&"skip")
    }

    pub fn is_token(&self, symbol: u16) -> bool {
        usize::from(symbol) < self.labels.len()
    }

    pub fn rule(&self, rule: u16) -> Rule {
        Rule(&self.rules[usize::from(rule)])
    }

    /// The rules and their numbers. The last is `root → accept $`.
    pub fn rules(&self) -> impl Iterator<Item = (u16, Rule)> {
        (0..).zip(self.rules.iter().map(Rule))
    }

    /// A rule's right side.
    pub fn right(&self, rule: Rule) -> impl Iterator<Item = u16> {
        self.rights[rule.start()..][..rule.len()].iter().map(|&symbol| u16::from_le_bytes(symbol))
    }

    /// The numbers of the fused rules that lead from one symbol to another. There is one way at most.
    pub fn unit_rules(&self, from: u16, goal: u16) -> impl Iterator<Item = u16> {
        let first = move |from: u16| if from == goal { None } else { self.unit_rule(from, goal) };
        core::iter::successors(first(from), move |&rule| first(self.rule(rule).left()))
    }

    fn unit_rule(&self, from: u16, goal: u16) -> Option<u16> {
        let mut rules = self.rules().filter(|&(_, rule)| rule.is(FUSED) && self.right(rule).eq([from]));
        let found = rules.find(|(_, rule)| rule.left() == goal || self.unit_rule(rule.left(), goal).is_some());
        found.map(|(number, _)| number)
    }

    /// The symbol that a whole sentence is reduced to.
    pub fn accept(&self) -> u16 {
        u16::from_le_bytes(self.rights[self.rights.len() - 2])
    }

    /// How far empty rules can raise the stack between two tokens of a sentence.
    /// Any higher and an item would repeat, so the parser would go on for ever.
    #[inline]
    pub(crate) fn max_climb(&self) -> usize {
        self.rights.len() + self.rules.len()
    }
}
