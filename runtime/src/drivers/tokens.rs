//! Parsing the tokens of the caller's lexer.

use core::ops::Range;

use precede_engine::errors::{StopReason, at_external_token};
use precede_engine::input::Lookahead;
use precede_engine::input::tokens::{TokenReader, Undo};
use precede_engine::input::watch::Watch;
use precede_engine::lexer::scanned::ScannedToken;
use precede_engine::parser::actions::Actions;
use precede_engine::parser::stepper::Stepper;
use precede_engine::parser::{Progress, Run};
use precede_engine::sinks::limits::Limits;
use precede_format::{END, INVALID, Symbol};

use super::Entry;
use crate::error::Error;

/// A grammar whose tokens come from the caller.
#[diagnostic::on_unimplemented(
    message = "this grammar has its own lexer, so it takes text",
    label = "call `.parse(text)`, or declare `extern token` in the grammar"
)]
pub trait ReadsTokens<'input>: Actions<'input> {
    /// The terminal that a token matches.
    fn kind(token: &Self::Token) -> Symbol;
}

/// An item for [`Parser::parse_tokens`](crate::Parser::parse_tokens): a token `T` with its span,
/// or an error that converts to the grammar's error type `E`.
///
/// | item | as made by |
/// | --- | --- |
/// | `(T, Range<usize>)` | a lexer that cannot fail |
/// | `(Result<T, L>, Range<usize>)` | logos's `spanned()` |
/// | `Result<(T, Range<usize>), L>` | most hand-written lexers |
/// | `(usize, T, usize)`, `Result<(usize, T, usize), L>` | lexers written for LALRPOP |
///
/// An error without a span is placed at the end of the token before it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a `{T}` with its span",
    note = "items are `(token, span)`, `(Result<token, error>, span)`, `Result<(token, span), error>`, `(usize, token, usize)` or `Result<(usize, token, usize), error>`, where a span is a `Range<usize>`",
    note = "the lexer's error must convert to `{E}`, the grammar's `error` type"
)]
pub trait SpannedToken<T, E> {
    /// The token or the error, and its span if it has one.
    fn split(self) -> (Result<T, E>, Option<Range<usize>>);
}

/// `From`, with an error in the grammar's terms.
#[diagnostic::on_unimplemented(
    message = "the lexer can fail with `{L}`, which does not convert to `{Self}`, the grammar's type of errors",
    label = "these tokens can hold an error",
    note = "declare `error {L};` in the grammar, or implement `From<{L}>` for the type that it declares"
)]
pub trait FromLexer<L> {
    /// Calls `From`.
    fn from_lexer(error: L) -> Self;
}

#[diagnostic::do_not_recommend]
impl<E: From<L>, L> FromLexer<L> for E {
    fn from_lexer(error: L) -> Self {
        error.into()
    }
}

impl<T, E> SpannedToken<T, E> for (usize, T, usize) {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        (Ok(self.1), Some(self.0..self.2))
    }
}

impl<T, E> SpannedToken<T, E> for (T, Range<usize>) {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        (Ok(self.0), Some(self.1))
    }
}

impl<T, E: FromLexer<L>, L> SpannedToken<T, E> for (Result<T, L>, Range<usize>) {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        (self.0.map_err(E::from_lexer), Some(self.1))
    }
}

impl<T, E: FromLexer<L>, L> SpannedToken<T, E> for Result<(T, Range<usize>), L> {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        match self {
            Ok((token, span)) => (Ok(token), Some(span)),
            Err(error) => (Err(E::from_lexer(error)), None),
        }
    }
}

impl<T, E: FromLexer<L>, L> SpannedToken<T, E> for Result<(usize, T, usize), L> {
    fn split(self) -> (Result<T, E>, Option<Range<usize>>) {
        self.map(|(start, token, end)| (token, start..end)).split()
    }
}

/// The kind and the span of an item, for a parse without actions.
pub(crate) fn scanned<'input, A: ReadsTokens<'input>>(
    item: impl SpannedToken<A::Token, A::Error>,
) -> (Symbol, Option<Range<usize>>) {
    let (token, span) = item.split();
    (token.map_or(INVALID, |token| A::kind(&token)), span)
}

/// Parses all tokens, or the sentence at their start. For that it also gives how many tokens the sentence has.
pub(crate) fn parse<'input, R, const IS_PREFIX: bool>(
    tokens: impl Iterator<Item: SpannedToken<R::Token, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Result<(R::Output, usize), Error<R::Error>>
where
    R: Entry<'input, Actions: ReadsTokens<'input>>,
{
    let (table, mut run) = (R::Actions::TABLE, Run::<R::Actions>::new(R::START, limits.depth));
    let mut watch = Watch::new(table, limits, IS_PREFIX && super::watches_prefix::<R::Actions>(limits));
    let (mut undo, mut lexer_error, mut count) = (Undo::default(), None, 0);
    let mut tokens = tokens.map(|item| {
        count += 1;
        item.split()
    });
    let mut reader = TokenReader::<R::Actions, _, _, _, _>::new(
        &mut tokens,
        R::Actions::kind,
        &mut lexer_error,
        &mut undo,
        watch.as_deref_mut(),
    );
    let mut outcome = run.parse(&mut reader, state);
    let mut next = ScannedToken { kind: reader.kind, start: reader.span.start, end: reader.span.end };
    drop(reader);
    if let Ok(Progress::Accepted) = outcome {
        return Ok((R::finish(&mut run.actions), count));
    }
    let index = count - usize::from(next.kind != END);
    let mut parser = Stepper::with(table, undo.stack_before(&run.stack));
    if IS_PREFIX && !parser.admits(next.kind) && parser.admits(END) {
        next.kind = END;
        if super::may_end(&outcome, watch.as_deref()) {
            outcome = run.parse(&mut Lookahead::new(END), state);
        }
        if let Ok(Progress::Accepted) = outcome {
            return Ok((R::finish(&mut run.actions), index));
        }
    }
    let (reason, action_error) = StopReason::new(outcome, watch.as_deref(), limits);
    let phrase = match reason {
        StopReason::Action(rule, _) => run.spans.reduced(table.rule(rule).len()),
        _ => 0..0,
    };
    let details = at_external_token(&mut parser, (index, next), reason, phrase);
    Err(match lexer_error.filter(|_| details.is_of_syntax()) {
        Some(error) => Error::new(details.of_the_lexer(), Some(error), R::annotate),
        None => Error::new(details, action_error, R::annotate),
    })
}
