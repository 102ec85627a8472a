//! A parse plan as flat arrays.
//!
//! Symbols are numbered: the three special kinds below, the terminals, then the nonterminals.
//! A decision is [`ERROR`], [`SHIFT`], [`REDUCE`] plus a rule, or [`TEST`] plus a test.

use crate::Table;

/// The token kind for the end of the input.
pub const END: u16 = 0;
/// The token kind for text that matches nothing.
pub const INVALID: u16 = 1;
/// The token kind for text whose `extend` function failed.
pub const UNCLOSED: u16 = 2;
/// The kind of the first `skip` pattern. The others follow it.
pub const SKIP: u16 = 0x8000;
/// The stack symbol beneath which nothing is known. It shares the number of [`END`], which is never pushed.
pub const HOLE: u16 = 0;

pub(crate) const ERROR: u16 = 0;
pub(crate) const SHIFT: u16 = 1;
pub(crate) const REDUCE: u16 = 2;
pub(crate) const TEST: u16 = 0x8000;
/// Marks a row that has one decision for all tokens.
const ALWAYS: u32 = 1 << 31;

/// Flags a rule that adds an item to a shorthand list.
#[cfg(feature = "parallel")]
pub(crate) const APPENDS: u16 = 1;
/// Flags any other rule that begins with a shorthand list. It must not be reduced right above a
/// hole, where the list may be only the end of a longer one.
pub(crate) const TAKES_LIST: u16 = 2;

/// Everything about a grammar that does not involve its types.
pub struct Plan {
    /// The precedence table that was compiled into the rest.
    pub table: Table,
    /// The number of token kinds.
    pub columns: u16,
    /// The name of each symbol.
    pub names: &'static [&'static str],
    /// What messages call each token kind.
    pub labels: &'static [&'static str],
    /// The name of each `skip` pattern.
    pub skips: &'static [&'static str],
    /// For each symbol, where its row starts in `cells`; or `ALWAYS` plus its one decision.
    pub rows: &'static [u32],
    /// A decision for each token kind, row after row.
    pub cells: &'static [u16],
    /// Where each test starts in `arms`, and where the last one ends.
    pub tests: &'static [u32],
    /// For each test its default decision, then pairs of a symbol and a decision.
    pub arms: &'static [u16],
    /// Whether tests can read arbitrarily far down.
    pub loops: bool,
    /// Where each rule starts in `rule_data`, and where the last one ends. The last rule is `root → accept $`.
    pub rules: &'static [u32],
    /// For each rule its left side, its flags, then its right side.
    pub rule_data: &'static [u16],
    /// For each symbol, the number of its value stack plus one, or 0.
    pub stacks: &'static [u16],
}

/// One rule of a [`Plan`].
#[derive(Clone, Copy)]
pub(crate) struct Rule(&'static [u16]);

impl Rule {
    #[inline]
    pub(crate) fn left(self) -> u16 {
        self.0[0]
    }

    #[inline]
    pub(crate) fn is(self, flag: u16) -> bool {
        self.0[1] & flag != 0
    }

    #[inline]
    pub(crate) fn right(self) -> &'static [u16] {
        &self.0[2..]
    }
}

impl Plan {
    /// Stands in for the plan of a grammar that has compile errors.
    pub const NONE: Self = Self {
        table: Table::new(crate::Method::Mixed, &[], &[]),
        columns: 0,
        names: &[],
        labels: &[],
        skips: &[],
        rows: &[],
        cells: &[],
        tests: &[],
        arms: &[],
        loops: false,
        rules: &[],
        rule_data: &[],
        stacks: &[],
    };

    #[inline]
    pub(crate) fn cell(&self, top: u16, kind: u16) -> u16 {
        let row = self.rows[usize::from(top)];
        if row & ALWAYS != 0 { row as u16 } else { self.cells[row as usize + usize::from(kind)] }
    }

    /// Makes the test that `decision` names, on one stack symbol.
    #[inline]
    pub(crate) fn test(&self, decision: u16, symbol: u16) -> u16 {
        let index = usize::from(decision - TEST);
        let data = &self.arms[self.tests[index] as usize..self.tests[index + 1] as usize];
        for arm in data[1..].as_chunks::<2>().0 {
            if arm[0] == symbol {
                return arm[1];
            }
        }
        if symbol == HOLE { ERROR } else { data[0] }
    }

    #[inline]
    pub(crate) fn rule(&self, rule: u16) -> Rule {
        let index = usize::from(rule);
        Rule(&self.rule_data[self.rules[index] as usize..self.rules[index + 1] as usize])
    }

    pub(crate) fn rule_count(&self) -> u16 {
        self.rules.len() as u16 - 1
    }

    pub(crate) fn accept(&self) -> u16 {
        self.rule(self.rule_count() - 1).right()[0]
    }

    /// How far empty rules can raise the stack between two tokens of a sentence.
    /// Any higher and an item would repeat, so the parser would go on for ever.
    #[inline]
    pub(crate) fn max_climb(&self) -> usize {
        self.rule_data.len()
    }

    /// The number of the stack that holds a symbol's values.
    #[cfg(feature = "parallel")]
    pub(crate) fn stack(&self, symbol: u16) -> Option<u16> {
        self.stacks[usize::from(symbol)].checked_sub(1)
    }

    pub(crate) fn name(&self, symbol: u16) -> &'static str {
        self.names[usize::from(symbol)]
    }
}
