//! The recent tokens of the caller's lexer, which cannot be run again.
//!
//! From time to time the parser's stack is checked. If it can still become a sentence, it replaces
//! the tokens that led to it, so memory depends on nesting alone.

use alloc::vec::Vec;

use super::{Suspicion, among_tokens};
use crate::details::{Details, ErrorKind};
use crate::lexer::cursor::Lexeme;
use crate::machine::Machine;
use crate::machine::spans::Spans;
use crate::tables::plan::Plan;
use crate::viable::Recogniser;

/// The tokens between two checks of a low stack.
const BATCH: usize = 512;
/// How many tokens are recorded without an allocation.
const PAGE: usize = 64;

/// Tokens, in arrays that are quicker to fill than one of lexemes.
#[derive(Clone, Copy)]
struct Page {
    kinds: [u16; PAGE],
    starts: [usize; PAGE],
    ends: [usize; PAGE],
}

pub struct Journal {
    plan: &'static Plan,
    bottom: u16,
    /// Where the parse stood before the recorded tokens, unless that was its start.
    checkpoint: Option<(Recogniser, Spans)>,
    /// The tokens since then are these, and the first `len` of `latest`.
    recent: Vec<Page>,
    latest: Page,
    len: usize,
    /// How many tokens came before `latest`.
    earlier: usize,
}

impl Journal {
    #[inline(always)]
    pub fn new(plan: &'static Plan, bottom: u16) -> Self {
        let latest = Page { kinds: [0; PAGE], starts: [0; PAGE], ends: [0; PAGE] };
        Self { plan, bottom, checkpoint: None, recent: Vec::new(), latest, len: 0, earlier: 0 }
    }

    /// How many tokens have been recorded.
    #[inline]
    pub fn count(&self) -> usize {
        self.earlier.wrapping_add(self.len)
    }

    /// Whether [`Self::check`] must come before the next token.
    #[inline(always)]
    pub fn is_due(&self) -> bool {
        self.len >= PAGE
    }

    #[inline(always)]
    pub fn record(&mut self, Lexeme { kind, start, end }: Lexeme) {
        let (page, at) = (&mut self.latest, self.len % PAGE);
        (page.kinds[at], page.starts[at], page.ends[at], self.len) = (kind, start, end, at + 1);
    }

    /// Call when it [is due](Self::is_due). Returns `false` if the parser turns out to have passed an error.
    #[cold]
    #[inline]
    pub fn check(&mut self, machine: &Machine) -> bool {
        self.recent.reserve((BATCH / PAGE).saturating_sub(self.recent.len()));
        self.recent.push(self.latest);
        (self.earlier, self.len) = (self.count(), 0);
        // Waiting for as many tokens as the stack is high keeps the checks linear.
        if self.recent.len() * PAGE < BATCH.max(machine.symbols.len) {
            return true;
        }
        let (recogniser, spans) =
            self.checkpoint.get_or_insert_with(|| (Recogniser::new(self.plan, self.bottom), Spans::default()));
        let viable = recogniser.adopt(machine.symbols.as_slice());
        if viable {
            spans.0.clone_from(&machine.spans.0);
            self.recent.clear();
        }
        viable
    }

    /// The error of a parser that stopped at the last recorded token, which the lexer may have failed on.
    #[cold]
    #[inline]
    pub fn diagnose(&mut self, suspicion: Suspicion, lexer_failed: bool) -> Details {
        let (mut recogniser, spans) = match self.checkpoint.take() {
            Some((recogniser, spans)) => (recogniser, suspicion.spans().and(Some(spans))),
            None => (Recogniser::new(self.plan, self.bottom), suspicion.spans()),
        };
        let count = self.recent.len() * PAGE + self.len;
        let mut tokens = (0..count).map(|number| {
            let (page, at) = (self.recent.get(number / PAGE).unwrap_or(&self.latest), number % PAGE);
            (Lexeme { kind: page.kinds[at], start: page.starts[at], end: page.ends[at] }, number + 1 == count)
        });
        let details = among_tokens(&mut recogniser, spans, &mut tokens, suspicion);
        let is_last = details.kind == ErrorKind::UnexpectedToken && tokens.next().is_none();
        if lexer_failed && is_last { details.of_the_lexer() } else { details }
    }
}
