//! Parsing a text with the generated lexer.

use alloc::boxed::Box;
use core::ops::Range;

use precede_engine::details::Details;
use precede_engine::diagnosis::{self, Suspicion};
use precede_engine::lexer::cursor::{Cursor, next_token};
use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::lexer::pieces::Cut;
use precede_engine::lexer::{Lexer, Scan};
use precede_engine::machine::actions::Actions;
use precede_engine::machine::{Feed, Machine, Progress, Stop};

use super::Entry;
use super::in_context::InContext;
use super::lexemes::Lexemes;
use crate::error::Error;

/// A grammar with a generated lexer.
#[diagnostic::on_unimplemented(
    message = "this grammar declares `extern token`, so it has no lexer for text",
    label = "call `.parse_tokens(tokens)` instead"
)]
pub trait ReadsText<'input>: Actions<'input, Token = &'input str> + Scan {
    /// Whether to call [`Self::run_direct`].
    const DIRECT: bool = false;

    /// Whether [`Self::run_direct`] can go on after such a token.
    #[inline(always)]
    fn resumes_after(_kind: u16) -> bool {
        false
    }

    /// Makes the plan's steps as compiled branches, for as long as nothing unusual happens.
    #[inline(always)]
    fn run_direct(
        &mut self,
        _machine: &mut Machine,
        _cursor: &mut Cursor<'input>,
        _state: &mut Self::State,
    ) -> Result<Progress, Stop<Self::Error>> {
        Ok(Progress::Paused)
    }
}

/// A cursor taken apart, so that its numbers can live in registers.
struct Reader<'a, 'input> {
    text: &'input str,
    position: usize,
    /// Where the token at `position` ends, once it is read.
    end: usize,
    limit: usize,
    dead_ends: &'a mut DeadEnds<'input>,
    hands_back: bool,
}

impl<'input, A: ReadsText<'input>> Feed<A> for Reader<'_, 'input> {
    #[inline(always)]
    fn read(&mut self, _: &[u16]) -> Option<u16> {
        if self.hands_back {
            return None;
        }
        let lexeme = next_token::<A>(self.text, self.position, self.dead_ends);
        (self.position, self.end) = (lexeme.start, lexeme.end);
        (lexeme.start < self.limit).then_some(lexeme.kind)
    }

    #[inline(always)]
    fn shift(&mut self, actions: &mut A, kind: u16) -> Range<usize> {
        let span = self.position..self.end;
        if A::keeps(kind) {
            actions.shift(kind, &self.text[span.clone()]);
        }
        (self.position, self.hands_back) = (self.end, A::DIRECT && A::resumes_after(kind));
        span
    }

    fn progress(&self) -> usize {
        self.position
    }
}

/// A parser part of the way through a text.
pub(crate) struct Run<'input, A> {
    pub(crate) machine: Machine,
    pub(crate) actions: A,
    pub(crate) cursor: Cursor<'input>,
    /// If the grammar has a lexicon.
    pub(super) in_context: Option<Box<InContext>>,
}

impl<'input, A: ReadsText<'input>> Run<'input, A> {
    #[inline]
    pub(crate) fn new(text: &'input str, bottom: u16, max_depth: usize) -> Self {
        let (in_context, cursor) = match A::LEXICON {
            Some(lexicon) => {
                let (in_context, start) = InContext::new(A::PLAN, bottom, lexicon, text);
                (Some(Box::new(in_context)), Cursor::at(text, start))
            }
            None => (None, Cursor::start::<A>(text)),
        };
        Self { machine: Machine::new(bottom, max_depth, A::SPANS), actions: A::new(), cursor, in_context }
    }

    /// The place of the next token, or any after that of the last. Under `layout` the cursor's limit is a place too.
    pub(crate) fn place(&self) -> usize {
        let counted = self.in_context.as_ref().filter(|_| A::LEXICON.is_some_and(|lexicon| lexicon.layout.is_some()));
        counted.map_or(self.cursor.position, |in_context| in_context.reading.count)
    }

    /// Ends the text of a parser that has paused after the token which ends here.
    pub(crate) fn end_at(&mut self, end: usize) {
        (self.cursor.text, self.cursor.position, self.cursor.limit) = (&self.cursor.text[..end], end, usize::MAX);
        self.in_context.iter_mut().for_each(|in_context| in_context.reading.layout.close());
    }

    /// Parses up to the cursor's limit or the end of the text.
    pub(crate) fn advance(&mut self, state: &mut A::State) -> Result<Progress, Stop<A::Error>> {
        if const { A::LEXICON.is_some() } {
            let in_context = self.in_context.as_mut().expect("it is made with the run");
            return in_context.run(&mut self.machine, &mut self.actions, &mut self.cursor, state);
        }
        loop {
            if A::DIRECT && self.actions.run_direct(&mut self.machine, &mut self.cursor, state)? == Progress::Accepted {
                return Ok(Progress::Accepted);
            }
            let progress = self.interpret(state)?;
            if progress == Progress::Accepted || self.cursor.position >= self.cursor.limit {
                return Ok(progress);
            }
        }
    }

    /// Reads the one token before a place, without direct code, which would go on to the reductions after it.
    pub(super) fn last_step(&mut self, place: usize, state: &mut A::State) -> Result<Progress, Stop<A::Error>> {
        self.cursor.limit = place;
        if const { A::DIRECT } { self.interpret(state) } else { self.advance(state) }
    }

    /// Runs the machine, until any direct code can take over again.
    #[inline(never)]
    fn interpret(&mut self, state: &mut A::State) -> Result<Progress, Stop<A::Error>> {
        let Cursor { text, position, limit, ref mut dead_ends } = self.cursor;
        let mut reader = Reader { text, position, end: position, limit, dead_ends, hands_back: false };
        let outcome = self.machine.run(&mut self.actions, state, &mut reader);
        self.cursor.position = reader.position;
        outcome
    }

    /// The result of a run that has ended.
    #[inline]
    pub(crate) fn finish<R>(&mut self, outcome: Result<Progress, Stop<A::Error>>) -> Result<R::Output, Error<A::Error>>
    where
        R: Entry<'input, Actions = A>,
    {
        match outcome {
            Ok(_) => Ok(R::finish(&mut self.actions)),
            Err(stop) => Err(self.error(R::BOTTOM, stop)),
        }
    }

    /// The exact error behind a stop.
    #[cold]
    fn error(&self, bottom: u16, stop: Stop<A::Error>) -> Error<A::Error> {
        let (suspicion, user) = Suspicion::new(stop, &self.machine);
        Error::new(Self::locate(self.cursor.text, bottom, None, self.place(), suspicion), user)
    }

    /// The error of a parser that stopped at this place.
    #[cold]
    pub(crate) fn locate(text: &str, bottom: u16, cut: Option<Cut>, place: usize, suspicion: Suspicion) -> Details {
        diagnosis::text::locate(A::PLAN, bottom, Lexer::of::<A>(), (text, cut), place, suspicion)
    }
}

/// The tokens that an entry point reads in a text.
pub(crate) fn lexemes<'input, R: Entry<'input, Actions: ReadsText<'input>>>(text: &'input str) -> Lexemes<'input> {
    Lexemes::new(R::Actions::PLAN, R::BOTTOM, Lexer::of::<R::Actions>(), text)
}

pub(crate) fn parse<'input, R>(
    text: &'input str,
    state: &mut R::State,
    max_depth: usize,
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input>,
    R::Actions: ReadsText<'input>,
{
    let mut run = Run::<R::Actions>::new(text, R::BOTTOM, max_depth);
    let outcome = run.advance(state);
    run.finish::<R>(outcome)
}
