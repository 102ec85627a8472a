//! Parsing a text with the generated lexer.

use core::ops::Range;

use super::plan::{END, INVALID, SKIP};
use super::{Machine, Stop};
use crate::generated::ReadsText;
use crate::lexer::BYTE_ORDER_MARK;
use crate::lexer::dead_ends::DeadEnds;
use crate::{Entry, Error, cold};

/// A position in a text.
pub struct Cursor<'input> {
    /// The whole text.
    pub text: &'input str,
    /// Every token that starts before this has been shifted, and no other.
    pub position: usize,
    /// The parser pauses before the first token that starts here or later.
    pub limit: usize,
    /// What the lexer has learnt about the text.
    pub dead_ends: DeadEnds,
}

/// How a run of the parser ended, if not in a [`Stop`].
#[derive(PartialEq, Eq)]
pub enum Sprint {
    /// There is more to do.
    Paused,
    /// The text is a sentence.
    Accepted,
}

/// A token, without its value.
#[derive(Clone, Copy)]
pub(crate) struct Lexeme {
    pub(crate) kind: u16,
    pub(crate) start: usize,
    pub(crate) end: usize,
}

impl Lexeme {
    #[inline]
    pub(crate) fn span(self) -> Range<usize> {
        self.start..self.end
    }
}

impl<'input> Cursor<'input> {
    #[inline]
    pub(crate) fn at(text: &'input str, position: usize) -> Self {
        Self { text, position, limit: usize::MAX, dead_ends: DeadEnds::default() }
    }

    /// The start of the text, past a byte-order mark that no pattern matches.
    #[inline]
    pub(crate) fn start<A: ReadsText<'input>>(text: &'input str) -> Self {
        let mut cursor = Self::at(text, 0);
        if text.starts_with(BYTE_ORDER_MARK) {
            let first = cursor.peek::<A>();
            cursor.position = if (first.kind, first.start) == (INVALID, 0) { BYTE_ORDER_MARK.len_utf8() } else { 0 };
        }
        cursor
    }

    /// Moves past skipped text, and returns the token there.
    pub(crate) fn peek<A: ReadsText<'input>>(&mut self) -> Lexeme {
        let mut start = self.position;
        let (kind, end) = loop {
            if start >= self.text.len() {
                break (END, start);
            }
            match A::scan(self.text, start, &mut self.dead_ends) {
                (SKIP.., end) => start = end,
                token => break token,
            }
        };
        self.position = start;
        Lexeme { kind, start, end }
    }
}

/// The tokens of a text, then its end for ever.
pub(crate) fn lexemes<'input, A: ReadsText<'input>>(text: &'input str) -> impl Iterator<Item = Lexeme> + 'input {
    let mut cursor = Cursor::start::<A>(text);
    let peek: fn(&mut Cursor<'input>) -> Lexeme = Cursor::peek::<A>;
    core::iter::from_fn(move || {
        let lexeme = peek(&mut cursor);
        cursor.position = lexeme.end;
        Some(lexeme)
    })
}

/// A parser part of the way through a text.
pub(crate) struct Run<'input, A> {
    pub(crate) machine: Machine,
    pub(crate) actions: A,
    pub(crate) cursor: Cursor<'input>,
}

impl<'input, A: ReadsText<'input>> Run<'input, A> {
    #[inline]
    pub(crate) fn new(text: &'input str, bottom: u16, max_depth: usize) -> Self {
        Self { machine: Machine::new(bottom, max_depth, A::SPANS), actions: A::new(), cursor: Cursor::start::<A>(text) }
    }

    /// Parses up to the cursor's limit or the end of the text.
    pub(crate) fn advance(&mut self, state: &mut A::State) -> Result<Sprint, Stop<A::Error>> {
        loop {
            if self.actions.sprint(&mut self.machine, &mut self.cursor, state)? == Sprint::Accepted {
                return Ok(Sprint::Accepted);
            }
            let lexeme = self.cursor.peek::<A>();
            if lexeme.start >= self.cursor.limit {
                return Ok(Sprint::Paused);
            }
            self.machine.reduce_before(&mut self.actions, state, lexeme.kind, None)?;
            if lexeme.kind == END {
                return Ok(Sprint::Accepted);
            }
            self.shift(lexeme)?;
        }
    }

    #[inline]
    pub(crate) fn shift(&mut self, lexeme: Lexeme) -> Result<(), Stop<A::Error>> {
        self.machine.shift(&mut self.actions, lexeme.kind, &self.cursor.text[lexeme.span()], lexeme.span())?;
        self.cursor.position = lexeme.end;
        Ok(())
    }

    /// The result of a run that has ended.
    #[inline]
    pub(crate) fn finish<R>(&mut self, outcome: Result<Sprint, Stop<A::Error>>) -> Result<R::Output, Error<A::Error>>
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
        let (suspicion, user) = cold::Suspicion::new(stop, &self.machine);
        let text = self.cursor.text;
        Error::new(cold::in_text(A::PLAN, bottom, text, &mut lexemes::<A>(text), self.cursor.position, suspicion), user)
    }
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
