//! Where the fast loop gets its tokens.

pub mod snapshot;
pub mod text;
pub mod tokens;
pub mod watch;

use core::marker::PhantomData;
use core::ops::Range;

use precede_format::{State, Symbol};

use crate::parser::stack::Slots;

pub trait TokenSource {
    /// What actions get of a token.
    type Token;
    /// Whether to shift a token, rather than pause once it could be.
    const SHIFTS: bool = true;

    /// The kind of the next token, or `None` to pause before it.
    fn peek(&mut self, stack: Slots<'_>) -> Option<Symbol>;

    /// The value of that token.
    fn value(&mut self) -> Option<Self::Token>;

    /// Moves past that token, and gives the span that it has in a phrase.
    fn take(&mut self, kind: Symbol) -> Range<usize>;

    /// Notes that an empty rule has written to a slot, which held this state.
    #[inline(always)]
    fn overwrite(&mut self, _slot: usize, _old: State) {}
}

/// One token, for which the parser makes only the reductions. If it is the end, the parser accepts.
pub struct Lookahead<T>(Symbol, PhantomData<T>);

impl<T> Lookahead<T> {
    pub fn new(kind: Symbol) -> Self {
        Self(kind, PhantomData)
    }
}

impl<T> TokenSource for Lookahead<T> {
    type Token = T;
    const SHIFTS: bool = false;

    fn peek(&mut self, _: Slots<'_>) -> Option<Symbol> {
        Some(self.0)
    }

    fn value(&mut self) -> Option<T> {
        None
    }

    fn take(&mut self, _: Symbol) -> Range<usize> {
        0..0
    }
}
