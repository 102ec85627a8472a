//! The recent tokens of the caller's lexer, which cannot be run again.
//!
//! From time to time the parser's stack is checked. If it can still become a sentence, it replaces
//! the tokens that led to it, so memory depends on nesting alone.

use alloc::vec::Vec;

use super::{Suspicion, replay};
use crate::error::{Details, ErrorKind};
use crate::lexer::cursor::Lexeme;
use crate::machine::Machine;
use crate::machine::spans::Spans;
use crate::tables::plan::Plan;
use crate::viable::Recogniser;

/// The tokens between two checks of a low stack.
const BATCH: usize = 512;
/// Allocators are quickest with blocks of under a kilobyte, and many texts need no more.
const FIRST_BATCH: usize = 42;

pub(crate) struct Journal {
    plan: &'static Plan,
    bottom: u16,
    /// Where the parse stood before `recent`, unless that was its start.
    checkpoint: Option<(Recogniser, Spans)>,
    /// How many tokens came before `recent`.
    earlier: usize,
    recent: Vec<Lexeme>,
}

impl Journal {
    #[inline]
    pub(crate) fn new(plan: &'static Plan, bottom: u16) -> Self {
        Self { plan, bottom, checkpoint: None, earlier: 0, recent: Vec::with_capacity(FIRST_BATCH) }
    }

    /// How many tokens have been recorded.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        self.earlier.wrapping_add(self.recent.len())
    }

    /// Whether [`Self::check`] is due.
    #[inline(always)]
    pub(crate) fn is_full(&self) -> bool {
        self.recent.len() == self.recent.capacity()
    }

    #[inline(always)]
    pub(crate) fn record(&mut self, lexeme: Lexeme) {
        self.recent.push(lexeme);
    }

    /// Call after a shift. Returns `false` if the parser turns out to have passed an error.
    #[cold]
    pub(crate) fn check(&mut self, machine: &Machine) -> bool {
        if self.recent.len() < BATCH {
            self.recent.reserve_exact(BATCH - self.recent.len());
            return true;
        }
        let (recogniser, spans) =
            self.checkpoint.get_or_insert_with(|| (Recogniser::new(self.plan, self.bottom), Spans::default()));
        let viable = recogniser.adopt(machine.symbols.as_slice());
        if viable {
            spans.0.clone_from(&machine.spans.0);
            self.earlier = self.count();
            self.recent.clear();
            // Waiting for as many tokens as the stack is high keeps the checks linear.
            self.recent.reserve(machine.symbols.len);
        }
        viable
    }

    /// The error of a parser that stopped at the last recorded token, which the lexer may have failed on.
    #[cold]
    pub(crate) fn diagnose(self, suspicion: Suspicion, lexer_failed: bool) -> Details {
        let (mut recogniser, spans) = match self.checkpoint {
            Some((recogniser, spans)) => (recogniser, suspicion.spans().and(Some(spans))),
            None => (Recogniser::new(self.plan, self.bottom), suspicion.spans()),
        };
        let mut tokens =
            self.recent.iter().enumerate().map(|(index, &lexeme)| (lexeme, index + 1 == self.recent.len()));
        let (mut details, lexeme) = replay(&mut recogniser, spans, &mut tokens, suspicion);
        if matches!(details.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
            if lexer_failed && tokens.next().is_none() {
                details.kind = ErrorKind::Lexer;
            } else {
                details.summary = ["found ", self.plan.labels[usize::from(lexeme.kind)]].concat();
            }
        }
        details
    }
}
