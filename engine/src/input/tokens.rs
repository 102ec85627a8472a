//! The tokens of the caller's lexer, which cannot be run again.

use core::hint::cold_path;
use core::marker::PhantomData;
use core::ops::Range;

use precede_format::{END, INVALID, State, Symbol};

use super::TokenSource;
use super::watch::Watch;
use crate::parser::actions::Actions;
use crate::parser::stack::{Slots, Stack};
use crate::values::stack as values;

/// How to put the stack back as it was before the last token.
pub struct Undo {
    len: usize,
    top: State,
    /// The slots that empty rules have written to since, and what they held.
    overwritten: values::Stack<(usize, State)>,
}

impl Default for Undo {
    #[inline(always)]
    fn default() -> Self {
        Self { len: 0, top: State::default(), overwritten: values::Stack::empty() }
    }
}

impl Undo {
    /// That stack, given the one that the parser has left.
    pub fn stack_before(&mut self, after: &Stack) -> Stack {
        let mut stack = after.clone();
        self.overwritten.as_mut_slice().iter().rev().for_each(|&(slot, old)| stack.slots()[slot] = old);
        (stack.len, stack.top) = (self.len, self.top);
        stack
    }
}

/// Reads items that each have a token or the lexer's error, and maybe a span.
pub struct TokenReader<'a, A, I, K, T, E> {
    tokens: &'a mut I,
    kind_of: K,
    value: Option<T>,
    error: &'a mut Option<E>,
    /// Those of the token that was read last.
    pub kind: Symbol,
    pub span: Range<usize>,
    undo: &'a mut Undo,
    watch: Option<&'a mut Watch>,
    actions: PhantomData<A>,
}

impl<'a, A, I, K, T, E> TokenReader<'a, A, I, K, T, E> {
    #[inline(always)]
    pub fn new(
        tokens: &'a mut I,
        kind_of: K,
        error: &'a mut Option<E>,
        undo: &'a mut Undo,
        watch: Option<&'a mut Watch>,
    ) -> Self {
        Self { tokens, kind_of, value: None, error, kind: END, span: 0..0, undo, watch, actions: PhantomData }
    }
}

impl<'input, A: Actions<'input>, I, K, T, E> TokenSource for TokenReader<'_, A, I, K, T, E>
where
    I: Iterator<Item = (Result<T, E>, Option<Range<usize>>)>,
    K: Fn(&T) -> Symbol,
{
    type Token = T;

    #[inline(always)]
    fn peek(&mut self, stack: Slots<'_>) -> Option<Symbol> {
        (self.undo.len, self.undo.top) = (stack.len, stack.top);
        self.undo.overwritten.clear();
        let (kind, after) = (&mut self.kind, self.span.end..self.span.end);
        (*kind, self.span) = match self.tokens.next() {
            Some((Ok(token), span)) => {
                let kind = (self.kind_of)(&token);
                self.value = Some(token);
                (kind, span.unwrap_or(after))
            }
            Some((Err(error), span)) => {
                cold_path();
                *self.error = Some(error);
                (INVALID, span.unwrap_or(after))
            }
            None => {
                cold_path();
                (END, after)
            }
        };
        if let Some(watch) = &mut self.watch {
            cold_path();
            return watch.allows::<A>(stack.view().below, stack.top, *kind).then_some(*kind);
        }
        Some(*kind)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<T> {
        self.value.take()
    }

    #[inline(always)]
    fn take(&mut self, _: Symbol) -> Range<usize> {
        self.span.clone()
    }

    #[inline(always)]
    fn overwrite(&mut self, slot: usize, old: State) {
        self.undo.overwritten.push((slot, old));
    }
}
