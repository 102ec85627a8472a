//! The caller's tokens, kept so that they can be read twice.

use alloc::vec::{IntoIter, Vec};
use core::hint::cold_path;
use core::ops::Range;

use precede_format::{END, INVALID, Symbol};

use super::TokenSource;
use crate::lexer::scanned::ScannedToken;
use crate::parser::stack::Slots;

/// Fresh memory costs more than parsing, so this is as small as it can be.
pub struct Recording<T, E> {
    /// The last is the end.
    kinds: Vec<Symbol>,
    /// The low halves of the offsets, and for the few spans that need them, their indices and high halves.
    spans: Vec<[u32; 2]>,
    wide_spans: Vec<(usize, [u32; 2])>,
    /// Only those that some action takes.
    pub values: Vec<T>,
    /// Those of the lexer, each with its index.
    pub errors: Vec<(usize, Option<E>)>,
}

impl<T, E> Recording<T, E> {
    #[inline(always)]
    fn push(&mut self, kind: Symbol, span: Range<usize>) {
        let ends = [span.start as u64, span.end as u64];
        if (ends[0] | ends[1]) >> 32 != 0 {
            cold_path();
            self.wide_spans.push((self.kinds.len(), ends.map(|end| (end >> 32) as u32)));
        }
        self.kinds.push(kind);
        self.spans.push(ends.map(|end| end as u32));
    }

    #[inline(always)]
    fn span(&self, index: usize) -> Range<usize> {
        let wide = self.wide_spans.binary_search_by_key(&index, |wide| wide.0);
        let (low, high) = (self.spans[index], wide.map_or([0; 2], |at| self.wide_spans[at].1));
        let [start, end] = [0, 1].map(|side| (u64::from(high[side]) << 32 | u64::from(low[side])) as usize);
        start..end
    }

    pub fn lexemes(&self) -> Vec<ScannedToken> {
        let lexeme = |(index, &kind): (usize, &Symbol)| {
            let Range { start, end } = self.span(index);
            ScannedToken { kind, start, end }
        };
        self.kinds.iter().enumerate().map(lexeme).collect()
    }
}

/// Gives the kinds of the items to a parser without actions, and records the items.
pub struct Recorder<I, K, T, E> {
    tokens: I,
    /// Gives a token's kind, and whether its value is wanted.
    kind_of: K,
    recording: Recording<T, E>,
    end: usize,
}

impl<I, K, T, E> Recorder<I, K, T, E>
where
    I: Iterator<Item = (Result<T, E>, Option<Range<usize>>)>,
    K: Fn(&T) -> (Symbol, bool),
{
    pub fn new(tokens: I, kind_of: K) -> Self {
        // Growing from nothing would take longer than parsing a short sentence.
        let count = tokens.size_hint().0.clamp(32, 1 << 24) + 1;
        let (kinds, spans) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let recording = Recording { kinds, spans, wide_spans: Vec::new(), values: Vec::new(), errors: Vec::new() };
        Self { tokens, kind_of, recording, end: 0 }
    }

    #[inline(always)]
    fn record(&mut self) -> Symbol {
        let (token, span) = self.tokens.next().unzip();
        let kind = match token {
            Some(Ok(token)) => {
                let (kind, is_wanted) = (self.kind_of)(&token);
                if is_wanted {
                    self.recording.values.push(token);
                }
                kind
            }
            Some(Err(error)) => {
                cold_path();
                self.recording.errors.push((self.recording.kinds.len(), Some(error)));
                INVALID
            }
            None => END,
        };
        let span = span.flatten().unwrap_or(self.end..self.end);
        self.end = span.end;
        self.recording.push(kind, span);
        kind
    }

    /// Reads any items that are left.
    pub fn finish(mut self) -> Recording<T, E> {
        while self.recording.kinds.last() != Some(&END) {
            self.record();
        }
        self.recording
    }
}

impl<I, K, T, E> TokenSource for Recorder<I, K, T, E>
where
    I: Iterator<Item = (Result<T, E>, Option<Range<usize>>)>,
    K: Fn(&T) -> (Symbol, bool),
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

/// Reads a recording, whose values it has been given.
pub struct Replayer<'a, T, E> {
    pub recording: &'a Recording<T, E>,
    pub values: IntoIter<T>,
    pub index: usize,
}

impl<T, E> TokenSource for Replayer<'_, T, E> {
    type Token = T;

    #[inline(always)]
    fn peek(&mut self, _: Slots<'_>) -> Option<Symbol> {
        Some(self.recording.kinds[self.index])
    }

    #[inline(always)]
    fn value(&mut self) -> Option<T> {
        self.values.next()
    }

    #[inline(always)]
    fn take(&mut self, _: Symbol) -> Range<usize> {
        self.index += 1;
        self.recording.span(self.index - 1)
    }
}
