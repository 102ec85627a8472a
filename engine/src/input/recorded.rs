//! The caller's tokens, kept so that they can be read twice.

use alloc::vec::Vec;
use core::hint::cold_path;
use core::ops::Range;

use precede_format::{END, INVALID, Symbol};

use super::TokenSource;
use crate::lexer::scanned::ScannedToken;
use crate::parser::stack::Slots;

/// The tokens with the end, their values, and the lexer's errors with their indices.
type Recording<T, E> = (Vec<ScannedToken>, Vec<Option<T>>, Vec<(usize, Option<E>)>);

/// Gives the kinds of the items to a parser without actions, and keeps the items.
pub struct Recorder<I, K, T, E> {
    tokens: I,
    kind_of: K,
    recording: Recording<T, E>,
    end: usize,
}

impl<I: Iterator<Item = (Result<T, E>, Option<Range<usize>>)>, K: Fn(&T) -> Symbol, T, E> Recorder<I, K, T, E> {
    pub fn new(tokens: I, kind_of: K) -> Self {
        // Growing from nothing would take longer than parsing a short sentence.
        let count = tokens.size_hint().0.clamp(32, 1 << 24) + 1;
        Self { tokens, kind_of, recording: (Vec::with_capacity(count), Vec::with_capacity(count), Vec::new()), end: 0 }
    }

    #[inline(always)]
    fn record(&mut self) -> Symbol {
        let (lexemes, values, errors) = &mut self.recording;
        let Some((token, span)) = self.tokens.next() else {
            cold_path();
            lexemes.push(ScannedToken { kind: END, start: self.end, end: self.end });
            return END;
        };
        let (kind, Range { start, end }) =
            (token.as_ref().map_or(INVALID, &self.kind_of), span.unwrap_or(self.end..self.end));
        lexemes.push(ScannedToken { kind, start, end });
        values.push(token.map_err(|error| errors.push((values.len(), Some(error)))).ok());
        self.end = end;
        kind
    }

    /// Reads any items that are left.
    pub fn finish(mut self) -> Recording<T, E> {
        while self.recording.0.last().is_none_or(|last| last.kind != END) {
            self.record();
        }
        self.recording
    }
}

impl<I: Iterator<Item = (Result<T, E>, Option<Range<usize>>)>, K: Fn(&T) -> Symbol, T, E> TokenSource
    for Recorder<I, K, T, E>
{
    type Token = ();

    #[inline(always)]
    fn peek(&mut self, _: Slots<'_>) -> Option<Symbol> {
        Some(self.record())
    }

    #[inline(always)]
    fn value(&mut self) -> Option<()> {
        None
    }

    #[inline(always)]
    fn take(&mut self, _: Symbol) -> Range<usize> {
        0..0
    }
}

/// Reads what a [`Recorder`] has kept.
pub struct Replayer<'a, T> {
    pub lexemes: &'a [ScannedToken],
    pub values: &'a mut [Option<T>],
    pub index: usize,
}

impl<T> TokenSource for Replayer<'_, T> {
    type Token = T;

    #[inline(always)]
    fn peek(&mut self, _: Slots<'_>) -> Option<Symbol> {
        Some(self.lexemes[self.index].kind)
    }

    #[inline(always)]
    fn value(&mut self) -> Option<T> {
        self.values[self.index].take()
    }

    #[inline(always)]
    fn take(&mut self, _: Symbol) -> Range<usize> {
        self.index += 1;
        self.lexemes[self.index - 1].span()
    }
}
