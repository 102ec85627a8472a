//! A type for each kind of number.

/// A terminal, a nonterminal, or a `skip` pattern. That of a token is also called its kind.
///
/// The special kinds below come first, then the terminals, then the nonterminals.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(pub u16);

/// The kind of the end of the input.
pub const END: Symbol = Symbol(1);
/// The kind of text that matches nothing.
pub const INVALID: Symbol = Symbol(2);
/// The kind of text whose `extend` function found no end.
pub const UNCLOSED: Symbol = Symbol(3);
/// The number of the grammar's first terminal.
pub const FIRST_TERMINAL: usize = 4;
/// Symbols, rules and skips are each numbered in 15 bits.
pub const MAX_COUNT: usize = 0x7FF0;

impl Symbol {
    /// The kind of the first `skip` pattern. The others follow it.
    pub const SKIP: Self = Self(0x8000);

    #[inline(always)]
    pub const fn new(index: usize) -> Self {
        Self(index as u16)
    }

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The kind of the `skip` pattern with this number.
    #[inline]
    pub const fn skip(number: usize) -> Self {
        Self::new(Self::SKIP.index() + number)
    }

    #[inline(always)]
    pub const fn is_skip(self) -> bool {
        self.0 >= Self::SKIP.0
    }

    /// The number of its pattern, if this is the kind of skipped text.
    #[inline(always)]
    pub const fn skip_number(self) -> Option<usize> {
        self.index().checked_sub(Self::SKIP.index())
    }
}

/// A plain rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(pub u16);

impl RuleId {
    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A state of the parser. Its number is where its row starts in the parse table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct State(pub u32);

/// One of a parser's stacks of values. There is one for each type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StackId(pub u16);

/// The kind of a node in a tree. Those of tokens have the numbers of their symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeKind(pub u32);
