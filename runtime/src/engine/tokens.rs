//! Parsing the tokens of the caller's lexer.

use core::ops::Range;

use super::plan::{END, INVALID};
use super::text::Lexeme;
use super::{Machine, Stop};
use crate::cold::{Journal, Suspicion};
use crate::generated::{Actions, ReadsTokens};
use crate::{Entry, Error};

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
    note = "items are `(token, span)`, `(Result<token, error>, span)` or `Result<(token, span), error>`",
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

pub(crate) fn parse<'input, R>(
    mut tokens: impl Iterator<Item = (Result<R::Token, R::Error>, Option<Range<usize>>)>,
    state: &mut R::State,
    max_depth: usize,
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input>,
    R::Actions: ReadsTokens<'input>,
{
    let mut machine = Machine::new(R::BOTTOM, max_depth, R::Actions::SPANS);
    let mut actions = R::Actions::new();
    let mut journal = Journal::new(R::Actions::PLAN, R::BOTTOM);
    let mut end = 0;
    let mut lexer_error = None;
    let stop = loop {
        let (token, span) = tokens.next().map_or((None, None), |(token, span)| (Some(token), span));
        let span = span.unwrap_or(end..end);
        end = span.end;
        let (kind, token) = match token {
            Some(Ok(token)) => (R::Actions::kind(&token), Some(token)),
            Some(Err(error)) => {
                lexer_error = Some(error);
                (INVALID, None)
            }
            None => (END, None),
        };
        journal.record(Lexeme { kind, start: span.start, end });
        if let Err(stop) = machine.reduce_before(&mut actions, state, kind, None) {
            break stop;
        }
        let Some(token) = token else { return Ok(R::finish(&mut actions)) };
        if let Err(stop) = machine.shift(&mut actions, kind, token, span) {
            break stop;
        }
        if !journal.keep_up(&machine) {
            break Stop::Stuck;
        }
    };
    let (suspicion, action_error) = Suspicion::new(stop, &machine);
    let details = journal.diagnose(suspicion, lexer_error.is_some());
    let user = if details.kind == crate::ErrorKind::Lexer { lexer_error } else { action_error };
    Err(Error::new(details, user))
}
