//! Parsing past errors: repair the input without actions, and then run them on what is left.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::lexer::Lexer;
use precede_engine::lexer::cursor::Lexeme;
use precede_engine::machine::actions::Actions;
use precede_engine::machine::decide::Step;
use precede_engine::machine::gauge::Reading;
use precede_engine::machine::spans::Spans;
use precede_engine::machine::{FLOOR, Stop};
use precede_engine::recovery::source::Source;
use precede_engine::recovery::text::Text;
use precede_engine::recovery::token::{Origin, Token};
use precede_engine::recovery::tokens::{Listed, index};
use precede_engine::recovery::{Repaired, repair};
use precede_engine::tables::plan::Plan;
use precede_engine::tables::{END, INVALID};
use precede_engine::viable::Recogniser;

use super::report::{Report, note_unfinished, put_first, stop_at_own_excess};
use super::salvage::{Lack, Outcome, Salvage, lacks};
use super::silent::Silent;
use super::text::{ReadsText, Run};
use super::tokens::{ReadsTokens, SpannedToken};
use super::{Entry, Limits, bounded};
use crate::error::{Error, ErrorKind};

pub(crate) type Recovered<'input, R> = (Option<<R as Entry<'input>>::Output>, Vec<Error<<R as Entry<'input>>::Error>>);

/// A run of the actions that stopped at one that failed.
struct Stopped<A, E> {
    actions: A,
    place: usize,
    result: (usize, u16),
    error: E,
}

/// What is known about the input beside its tokens.
struct Input<'a, S, T, E> {
    source: &'a dyn Fn() -> S,
    /// The value of a token, unless it has none.
    value: &'a mut dyn FnMut(Token) -> Option<T>,
    /// The error of the caller's lexer at a position.
    lexer_error: &'a mut dyn FnMut(usize) -> Option<E>,
    /// Whether it may pass a limit before its first error of syntax. Finding that out takes another pass.
    may_pass_limit: bool,
}

/// The span that a token has in a phrase, given the end of the one before.
fn span_of(source: &impl Source, token: Token, lack: Lack, last_end: usize) -> Range<usize> {
    let (start, end) = (source.offset(token.start), source.offset(token.end));
    match token.origin {
        Origin::Layout if source.layout().is_some_and(|[_, indent, _]| indent != token.kind) => last_end..last_end,
        // Only `#[recover]` sees the text that a made-up token has replaced.
        _ if token.is_made_up() && lack != Lack::Missing => start..start,
        _ => start..end,
    }
}

/// Whether the input as it is has a phrase of this symbol and span, before its first error of syntax.
fn is_parsed(mut source: impl Source, plan: &'static Plan, bottom: u16, phrase: (u16, Range<usize>)) -> bool {
    let (mut parser, mut spans, mut last_end) = (Recogniser::new(plan, bottom), Spans::floor(FLOOR), 0);
    let mut cursor = source.start(&mut parser);
    loop {
        let token = source.next(&mut cursor, Some(&mut parser));
        loop {
            match parser.step(token.kind) {
                Some(Step::Reduce(_, len)) => spans.reduce(len),
                Some(_) if token.kind != END => break,
                _ => return false,
            }
            if (parser.top(), spans.0.last()) == (phrase.0, Some(&phrase.1)) {
                return true;
            }
        }
        let span = span_of(&source, token, Lack::None, last_end);
        last_end = if token.origin == Origin::Layout { last_end } else { span.end };
        spans.push(span);
    }
}

fn salvage<'input, R: Entry<'input>, S: Source>(
    mut repaired: Repaired,
    Input { source, value, lexer_error, may_pass_limit }: Input<
        '_,
        S,
        <R::Actions as Actions<'input>>::Token,
        R::Error,
    >,
    stopped: Option<Stopped<R::Actions, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R> {
    let is_as_written =
        may_pass_limit && stop_at_own_excess(&mut repaired, source(), (R::Actions::PLAN, R::BOTTOM), limits);
    let Repaired { script, faults, mut cut, .. } = repaired;
    let (lacks, mut gauge) = (lacks(R::Actions::PLAN, R::Actions::SPARES, R::BOTTOM, &script), limits.gauge::<R>());
    let (actions, mut stop) = match stopped {
        Some(Stopped { actions, place, result, error }) => (actions, Some((place, result, error))),
        None => (R::Actions::new(), None),
    };
    let mut salvage = Salvage::new(actions, R::BOTTOM, limits.depth);
    salvage.is_catching_up = stop.is_some();
    let is_parsed = &|symbol, span| is_parsed(source(), R::Actions::PLAN, R::BOTTOM, (symbol, span));
    let source = &source();
    let mut report = Report::new(source, faults, is_as_written, lexer_error);
    let (mut failures, mut last, mut last_end, mut output) = (Vec::new(), None, 0, None);
    for (at, (&token, lack)) in script.iter().zip(lacks).enumerate() {
        let place = if source.layout().is_some() { at } else { token.start };
        let mut ran_to = |result| stop.take_if(|stop| place >= stop.0 && result == stop.1).map(|stop| stop.2);
        let is_too_high = gauge.as_mut().is_some_and(|gauge| gauge.read(token.kind) == Reading::TooHigh);
        let outcome =
            if is_too_high { Outcome::TooDeep } else { salvage.read(token.kind, state, &mut ran_to, &mut failures) };
        failures.drain(..).for_each(|failure| report.add_failure(failure, last, is_parsed));
        let span = span_of(source, token, lack, last_end);
        match outcome {
            Outcome::Shifted => {
                last = if token.is_made_up() { last } else { Some(token.start) };
                last_end = if token.origin == Origin::Layout { last_end } else { span.end };
                salvage.shift(token, span, lack, value(token));
            }
            Outcome::Accepted { has_value } if cut.is_none() => {
                output = has_value.then(|| R::finish(&mut salvage.actions))
            }
            _ => {
                report.add_excess(limits.excess(is_too_high), token, last, cut.take());
                break;
            }
        }
    }
    (output, report.finish())
}

fn recover_text<'input, R>(
    text: &'input str,
    stopped: Option<Stopped<R::Actions, R::Error>>,
    may_pass_limit: bool,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let (spares, source) = (R::Actions::SPARES, || Text::new(Lexer::of::<R::Actions>(), R::Actions::SPARES, text));
    let repaired = repair(source(), R::Actions::PLAN, spares, R::BOTTOM, limits.depth);
    let value = &mut |token: Token| {
        Some(if token.is_made_up() { spares.text(token.kind) } else { &text[token.start..token.end] })
    };
    let input = Input { source: &source, value, lexer_error: &mut |_| None, may_pass_limit };
    let (output, mut errors) = salvage::<R, _>(repaired, input, stopped, state, limits);
    note_unfinished(&mut errors, (R::Actions::PLAN, R::BOTTOM), Lexer::of::<R::Actions>(), text);
    (output, errors)
}

/// For a grammar without state, after `parse` has given this error. Its actions may run again.
pub(crate) fn after_error<'input, R>(
    text: &'input str,
    first: Error<R::Error>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let may_pass_limit = matches!(first.kind(), ErrorKind::TooDeep | ErrorKind::Action);
    let (output, mut errors) = recover_text::<R>(text, None, may_pass_limit, state, limits);
    put_first(first, &mut errors);
    (output, errors)
}

/// Runs no action before the text is known to need no repair, and none twice.
pub(crate) fn parse_with<'input, R>(text: &'input str, state: &mut R::State, limits: Limits) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let silent = Run::<Silent<R::Actions>>::new(text, R::BOTTOM, limits.depth).advance(&mut ());
    let may_pass_limit = matches!(silent, Err(Stop::TooDeep)) || bounded::is_too_high::<R>(text, limits);
    if may_pass_limit || silent.is_err() {
        return recover_text::<R>(text, None, may_pass_limit, state, limits);
    }
    let mut run = Run::<R::Actions>::new(text, R::BOTTOM, limits.depth);
    match run.advance(state) {
        Err(Stop::Failed(symbol, error)) => {
            let (place, result) = (run.place(), (run.machine.symbols.len, symbol));
            recover_text::<R>(text, Some(Stopped { actions: run.actions, place, result, error }), false, state, limits)
        }
        outcome => {
            run.finish::<R>(outcome).map_or_else(|error| (None, [error].into()), |value| (Some(value), Vec::new()))
        }
    }
}

pub(crate) fn parse_tokens<'input, R>(
    tokens: impl Iterator<Item: SpannedToken<R::Token, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsTokens<'input>>,
{
    let (mut lexemes, mut values, mut lexer_errors, mut end) = (Vec::new(), Vec::new(), Vec::new(), 0);
    for (token, span) in tokens.map(SpannedToken::split) {
        let span = span.unwrap_or(end..end);
        lexemes.push(Lexeme {
            kind: token.as_ref().map_or(INVALID, R::Actions::kind),
            start: span.start,
            end: span.end,
        });
        values.push(token.map_err(|error| lexer_errors.push((values.len(), Some(error)))).ok());
        end = span.end;
    }
    lexemes.push(Lexeme { kind: END, start: end, end });
    let source = || Listed::new(R::Actions::SPARES, &lexemes);
    let repaired = repair(source(), R::Actions::PLAN, R::Actions::SPARES, R::BOTTOM, limits.depth);
    let value = &mut |token: Token| if token.is_made_up() { None } else { values[index(token.start)].take() };
    let lexer_error = &mut |position: usize| {
        let at = lexer_errors.binary_search_by_key(&index(position), |error| error.0).ok()?;
        lexer_errors[at].1.take()
    };
    salvage::<R, _>(repaired, Input { source: &source, value, lexer_error, may_pass_limit: true }, None, state, limits)
}
