//! Parsing the tokens of the caller's lexer.

use core::ops::Range;

use precede_engine::details;
use precede_engine::diagnosis::Suspicion;
use precede_engine::diagnosis::journal::Journal;
use precede_engine::lexer::cursor::Lexeme;
use precede_engine::machine::actions::Actions;
use precede_engine::machine::gauge::{Gauge, Reading};
use precede_engine::machine::{Feed, Machine, Progress, Stop};
use precede_engine::tables::{END, INVALID};

use super::{Entry, Limits};
use crate::error::Error;

/// A grammar whose tokens come from the caller.
#[diagnostic::on_unimplemented(
    message = "this grammar has its own lexer, so it takes text",
    label = "call `.parse(text)`, or declare `extern token` in the grammar"
)]
pub trait ReadsTokens<'input>: Actions<'input> {
    /// The terminal that a token matches.
    fn kind(token: &Self::Token) -> u16;
}

/// An item for [`Parser::parse_tokens`](crate::Parser::parse_tokens): a token `T` with its span,
/// or an error that converts to the grammar's error type `E`.
///
/// | item | as made by |
/// | --- | --- |
/// | `(T, Range<usize>)` | a lexer that cannot fail |
/// | `(Result<T, L>, Range<usize>)` | logos's `spanned()` |
/// | `Result<(T, Range<usize>), L>` | most hand-written lexers |
/// | `Result<(usize, T, usize), L>` | lexers written for LALRPOP |
///
/// An error without a span is placed at the end of the token before it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `{T}` with its span",
    note = "items are `(token, span)`, `(Result<token, error>, span)`, `Result<(token, span), error>` or `Result<(usize, token, usize), error>`, where a span is a `Range<usize>`",
    note = "the lexer's error must convert to `{E}`, the grammar's `error` type"
)]
pub trait SpannedToken<T, E> {
    /// The token or the error, and its span if it has one.
    fn split(self) -> (Result<T, E>, Option<Range<usize>>);
}

impl<T, E> SpannedToken<T, E> for (T, Range<usize>) {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        (Ok(self.0), Some(self.1))
    }
}

impl<T, E: From<L>, L> SpannedToken<T, E> for (Result<T, L>, Range<usize>) {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        (self.0.map_err(E::from), Some(self.1))
    }
}

impl<T, E: From<L>, L> SpannedToken<T, E> for Result<(T, Range<usize>), L> {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        match self {
            Ok((token, span)) => (Ok(token), Some(span)),
            Err(error) => (Err(error.into()), None),
        }
    }
}

impl<T, E: From<L>, L> SpannedToken<T, E> for Result<(usize, T, usize), L> {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        self.map(|(start, token, end)| (token, start..end)).split()
    }
}

/// The caller's tokens, and the one that has been read.
struct Reader<'a, I, T, E> {
    tokens: &'a mut I,
    token: Option<T>,
    span: Range<usize>,
    journal: &'a mut Journal,
    error: &'a mut Option<E>,
    /// It is dropped at the token that makes the tree too high.
    gauge: Option<&'a mut Gauge>,
}

impl<'input, A, I> Feed<A> for Reader<'_, I, A::Token, A::Error>
where
    A: ReadsTokens<'input>,
    I: Iterator<Item = (Result<A::Token, A::Error>, Option<Range<usize>>)>,
{
    #[inline(always)]
    fn read(&mut self, _: &[u16]) -> Option<u16> {
        if self.journal.is_due() {
            return None;
        }
        let after = self.span.end..self.span.end;
        let kind;
        (kind, self.span) = match self.tokens.next() {
            Some((Ok(token), span)) => {
                let kind = A::kind(&token);
                self.token = Some(token);
                (kind, span.unwrap_or(after))
            }
            Some((Err(error), span)) => {
                core::hint::cold_path();
                *self.error = Some(error);
                (INVALID, span.unwrap_or(after))
            }
            None => {
                core::hint::cold_path();
                (END, after)
            }
        };
        self.journal.record(Lexeme { kind, start: self.span.start, end: self.span.end });
        if let Some(gauge) = &mut self.gauge {
            core::hint::cold_path();
            if gauge.read(kind) == Reading::TooHigh {
                self.gauge = None;
                return None;
            }
        }
        Some(kind)
    }

    #[inline(always)]
    fn shift(&mut self, actions: &mut A, kind: u16) -> Range<usize> {
        if let Some(token) = self.token.take() {
            actions.shift(kind, token);
        }
        self.span.clone()
    }

    fn progress(&self) -> usize {
        self.journal.count()
    }
}

pub(crate) fn parse<'input, R>(
    tokens: impl Iterator<Item: SpannedToken<R::Token, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input>,
    R::Actions: ReadsTokens<'input>,
{
    let mut machine = Machine::new(R::BOTTOM, limits.depth, R::Actions::SPANS);
    let mut actions = R::Actions::new();
    let (mut journal, mut lexer_error) = (Journal::new(R::Actions::PLAN, R::BOTTOM), None);
    let mut gauge = limits.gauge::<R>();
    let (error, gauge) = (&mut lexer_error, gauge.as_mut());
    let mut tokens = tokens.map(SpannedToken::split);
    let mut reader = Reader { tokens: &mut tokens, token: None, span: 0..0, journal: &mut journal, error, gauge };
    let stop = loop {
        match machine.run(&mut actions, state, &mut reader) {
            Ok(Progress::Accepted) => return Ok(R::finish(&mut actions)),
            Ok(Progress::Paused) if limits.has_height() && reader.gauge.is_none() => break None,
            Ok(Progress::Paused) if reader.journal.check(&machine) => {}
            Ok(Progress::Paused) => break Some(Stop::Stuck),
            Err(stop) => break Some(stop),
        }
    };
    drop(reader);
    let (suspicion, action_error) =
        stop.map_or((Suspicion::TooHigh { max_height: limits.height }, None), |stop| Suspicion::new(stop, &machine));
    let details = journal.diagnose(suspicion, lexer_error.is_some());
    let user = if details.kind == details::ErrorKind::Lexer { lexer_error } else { action_error };
    Err(Error::new(details, user))
}
