//! The span of each stack symbol, for grammars that ask for spans.

use alloc::vec::Vec;
use core::ops::Range;

use super::{Sink, Step};

/// One span for each symbol on the stack. That of an empty symbol lies at the end of the token before it.
#[derive(Clone, Default)]
pub struct Spans(pub Vec<Range<usize>>);

impl Spans {
    /// The spans of `len` symbols before the text.
    pub fn floor(len: usize) -> Self {
        let mut spans = Vec::with_capacity(60);
        spans.resize(len, 0..0);
        Self(spans)
    }

    /// Adds the span of a shifted token.
    #[inline]
    pub fn push(&mut self, span: Range<usize>) {
        self.0.push(span);
    }

    /// The span of the symbols `from..to` in a handle of `len` symbols.
    #[inline]
    pub fn of(&self, len: usize, from: usize, to: usize) -> Range<usize> {
        let base = self.0.len() - len;
        let end = self.0[base + to - 1].end;
        // A leading empty symbol would drag in the blanks before the first token.
        let first = self.0[base + from..base + to].iter().find(|span| span.start != span.end);
        first.map_or(end, |span| span.start)..end
    }

    /// Replaces the spans of a handle by that of its rule.
    #[inline(always)]
    pub fn reduce(&mut self, len: usize) {
        if len == 1 {
            return;
        }
        let base = self.0.len().wrapping_sub(len);
        match self.0.get_mut(base..) {
            Some([first, .., last]) if first.start != first.end => {
                first.end = last.end;
                self.0.truncate(base + 1);
            }
            _ => self.reduce_from_empty(len),
        }
    }

    /// The same, and gives the rule's span.
    #[inline]
    pub fn reduced(&mut self, len: usize) -> Range<usize> {
        self.reduce(len);
        self.0[self.0.len() - 1].clone()
    }

    #[inline(never)]
    fn reduce_from_empty(&mut self, len: usize) {
        let span = self.of(len, 0, len);
        self.0.truncate(self.0.len() - len);
        self.0.push(span);
    }
}

/// The span of a token is left for the caller to push.
impl Sink for Spans {
    #[inline(always)]
    fn step(&mut self, step: Step) -> bool {
        if step.rule.is_some() {
            self.reduce(step.len);
        }
        true
    }
}

/// The span of the symbols of two neighbouring spans.
#[inline]
pub fn joined(first: &Range<usize>, second: &Range<usize>) -> Range<usize> {
    (if first.start == first.end { second.start } else { first.start })..second.end
}
