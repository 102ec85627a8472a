//! Where the fast loop gets its tokens.

pub mod recorded;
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
    /// Whether to end a list only for a token that can come next. Otherwise a wrong token may end it by default.
    const IS_WARY: bool = false;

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

/// The same tokens, for a parse that is to go on after a wrong one.
pub struct Wary<'a, S>(pub &'a mut S);

impl<S: TokenSource> TokenSource for Wary<'_, S> {
    type Token = S::Token;
    const IS_WARY: bool = true;

    #[inline(always)]
    fn peek(&mut self, stack: Slots<'_>) -> Option<Symbol> {
        self.0.peek(stack)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<S::Token> {
        self.0.value()
    }

    #[inline(always)]
    fn take(&mut self, kind: Symbol) -> Range<usize> {
        self.0.take(kind)
    }

    #[inline(always)]
    fn overwrite(&mut self, slot: usize, old: State) {
        self.0.overwrite(slot, old);
    }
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
