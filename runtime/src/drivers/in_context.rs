//! Feeding the machine from a lexer that heeds the machine's stack, guards or layout.

use core::ops::Range;

use precede_engine::lexer::Scan;
use precede_engine::lexer::choice::Context;
use precede_engine::lexer::cursor::{Cursor, Lexeme};
use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::lexer::lexicon::Lexicon;
use precede_engine::lexer::reading::Reading;
use precede_engine::machine::actions::Actions;
use precede_engine::machine::{Feed, Machine, Progress, Stop};
use precede_engine::tables::SKIP;
use precede_engine::tables::plan::Plan;
use precede_engine::viable::Recogniser;

/// What a run of such a parser keeps beside its machine.
pub(crate) struct InContext {
    pub(crate) reading: Reading,
    /// It catches up with the machine's stack whenever the lexer has a question.
    recogniser: Recogniser,
    /// The slots below this are as the recogniser last saw them.
    pub(crate) seen: usize,
}

impl InContext {
    /// Also gives where the text starts.
    pub(crate) fn new(plan: &'static Plan, bottom: u16, lexicon: &'static Lexicon, text: &str) -> (Self, usize) {
        let mut recogniser = Recogniser::new(plan, bottom);
        let (reading, start) = Reading::start(lexicon, text, &mut recogniser);
        (Self { reading, recogniser, seen: 0 }, start)
    }

    /// Runs the machine up to the cursor's limit or the end of the text.
    #[inline(always)]
    pub(crate) fn run<'input, A: Actions<'input, Token = &'input str> + Scan>(
        &mut self,
        machine: &mut Machine,
        actions: &mut A,
        cursor: &mut Cursor<'input>,
        state: &mut A::State,
    ) -> Result<Progress, Stop<A::Error>> {
        let Cursor { text, position, limit, ref mut dead_ends } = *cursor;
        let mut reader = Reader { text, position, start: position, end: position, limit, dead_ends, kept: self };
        let outcome = machine.run(actions, state, &mut reader);
        cursor.position = reader.position;
        outcome
    }
}

/// The machine's stack between two tokens.
struct Stack<'a> {
    slots: &'a [u16],
    recogniser: &'a mut Recogniser,
    seen: &'a mut usize,
}

impl Stack<'_> {
    #[inline]
    fn catch_up(&mut self) -> bool {
        // The top symbol may get another label when the next token is shifted.
        let seen = core::mem::replace(self.seen, self.slots.len() - 1);
        self.recogniser.catch_up(self.slots, seen)
    }
}

impl Context for Stack<'_> {
    #[inline(always)]
    fn top(&self) -> u16 {
        self.slots[self.slots.len() - 1]
    }

    #[inline]
    fn admits(&mut self, kind: u16) -> bool {
        self.catch_up() && self.recogniser.admits(kind)
    }

    fn admits_after(&mut self, before: (u16, usize), kind: u16) -> bool {
        self.catch_up() && self.recogniser.admits_after(before, kind)
    }
}

struct Reader<'a, 'input> {
    text: &'input str,
    position: usize,
    /// Where the next token stands, once it is read. The end of a line lies in text that has been skipped.
    start: usize,
    end: usize,
    limit: usize,
    dead_ends: &'a mut DeadEnds<'input>,
    kept: &'a mut InContext,
}

#[inline(always)]
fn lexicon<L: Scan>() -> &'static Lexicon {
    L::LEXICON.expect("only a grammar with a lexicon is read in context")
}

impl<'input, A: Actions<'input, Token = &'input str> + Scan> Feed<A> for Reader<'_, 'input> {
    #[inline(always)]
    fn read(&mut self, slots: &[u16]) -> Option<u16> {
        let (lexicon, text, InContext { reading, recogniser, seen }) = (lexicon::<A>(), self.text, &mut *self.kept);
        if lexicon.layout.is_some() && reading.count >= self.limit {
            return None;
        }
        loop {
            let (skip_blanks, scan) =
                (|start| A::skip_blanks(text, start), |start| A::scan(text, start, self.dead_ends));
            let stack = &mut Stack { slots, recogniser, seen };
            let Lexeme { kind, start, end } = reading.piece(lexicon, (text, self.position), skip_blanks, scan, stack);
            if kind < SKIP {
                (self.start, self.end) = (start, end);
                self.position = if lexicon.layout.is_some() { self.position } else { start };
                return (lexicon.layout.is_some() || start < self.limit).then_some(kind);
            }
            self.position = end;
        }
    }

    #[inline(always)]
    fn shift(&mut self, actions: &mut A, kind: u16) -> Range<usize> {
        if A::keeps(kind) {
            actions.shift(kind, &self.text[self.start..self.end]);
        }
        self.position = self.position.max(self.end);
        self.kept.reading.take(lexicon::<A>(), Lexeme { kind, start: self.start, end: self.end })
    }

    #[inline(always)]
    fn replaced(&mut self, slot: usize) {
        if lexicon::<A>().is_contextual {
            self.kept.seen = self.kept.seen.min(slot);
        }
    }

    fn progress(&self) -> usize {
        self.position + self.kept.reading.count
    }
}
