//! Parsing past errors: repair the input without actions, and then run them on what is left.

use alloc::vec::Vec;
use core::mem::take;
use core::ops::Range;

use precede_engine::errors::each_reduction;
use precede_engine::input::recorded::{Recorder, Replayer};
use precede_engine::lexer::Lexer;
use precede_engine::lexer::scanned::ScannedToken;
use precede_engine::parser::actions::Actions;
use precede_engine::parser::stack::FLOOR;
use precede_engine::parser::stepper::Stepper;
use precede_engine::parser::{Progress, Run, Stop};
use precede_engine::repair::source::Source;
use precede_engine::repair::text::Text;
use precede_engine::repair::token::{Origin, Token};
use precede_engine::repair::tokens::{Listed, index};
use precede_engine::repair::{Repaired, repair};
use precede_engine::sinks::limits::{Excess, Limiter, Limits};
use precede_engine::sinks::spans::Spans;
use precede_engine::tree::reparse::{Language, RUN};
use precede_format::{END, INVALID, RuleId, Symbol};

use super::Entry;
use super::report::{Report, note_unfinished, put_first, stop_at_own_excess};
use super::salvage::{Lack, Salvage, Stopped, lacks};
use super::silent::Silent;
use super::text::{ReadsText, TextRun, entry_point};
use super::tokens::{ReadsTokens, SpannedToken};
use crate::error::{Error, ErrorKind};

pub(crate) type Recovered<'input, R> = (Option<<R as Entry<'input>>::Output>, Vec<Error<<R as Entry<'input>>::Error>>);

/// The values that the fast loop has made, and how far it has come.
type Begun<'input, R> = (<R as Entry<'input>>::Actions, Stopped<<R as Entry<'input>>::Error>);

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
        // Only `#[recover]` sees the text that an inserted token has replaced.
        _ if token.is_inserted() && !matches!(lack, Lack::Missing(_)) => start..start,
        _ => start..end,
    }
}

/// Whether `parse` comes to a phrase of this rule and span in the input as it is.
fn is_parsed(mut source: impl Source, mut parser: Stepper, phrase: (RuleId, Range<usize>)) -> bool {
    let (mut cursor, mut spans, mut last_end) = (source.start(&mut parser), Spans::floor(FLOOR), 0);
    loop {
        let (token, mut is_found) = (source.next(&mut cursor, Some(&mut parser)), false);
        each_reduction(&mut parser, token.kind, |rule, len| {
            is_found = (rule, spans.reduced(len)) == phrase;
            !is_found
        });
        if is_found || token.kind == END || !parser.read(token.kind) {
            return is_found;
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
    stopped: Option<Begun<'input, R>>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R> {
    let mut parser = Stepper::new(R::Actions::TABLE, R::START);
    let is_as_written = may_pass_limit && stop_at_own_excess(&mut repaired, source(), parser.clone(), limits);
    let Repaired { repaired_tokens, syntax_errors, mut cut, .. } = repaired;
    let lacks = lacks(parser.clone(), R::Actions::INSERTIONS, &repaired_tokens);
    let (actions, stopped) =
        stopped.map_or_else(|| (R::Actions::new(), None), |(actions, stopped)| (actions, Some(stopped)));
    let mut salvage = Salvage::new(&parser, actions, Spans::default(), stopped);
    let mut limiter = Limiter::of_height(parser.table, limits);
    let is_parsed = &|rule, span| is_parsed(source(), Stepper::new(R::Actions::TABLE, R::START), (rule, span));
    let source = &source();
    let mut report = Report::new(source, syntax_errors, is_as_written, lexer_error, R::annotate);
    let (mut last, mut last_end, mut output) = (None, 0, None);
    for (at, (&token, lack)) in repaired_tokens.iter().zip(lacks).enumerate() {
        // An inserted token may stand before the place where the actions have stopped, but never comes before that token.
        let place = match () {
            () if token.is_inserted() => usize::MAX,
            () if source.layout().is_some() || !source.has_text() => at,
            () => token.start,
        };
        let outcome = salvage.read((&mut parser, &mut limiter), (token.kind, place), limits, state);
        salvage.failures.drain(..).for_each(|failure| report.add_failure(failure, last, is_parsed));
        if let Some(excess) =
            outcome.err().or((token.kind == END && cut.is_some()).then_some(Excess::Depth(limits.depth)))
        {
            report.add_excess(excess, token, last, cut.take());
            break;
        } else if token.kind == END {
            output = salvage.has_value().then(|| R::finish(&mut salvage.actions));
        } else {
            let span = span_of(source, token, lack, last_end);
            last = if token.is_inserted() { last } else { Some(token.start) };
            last_end = if token.origin == Origin::Layout { last_end } else { span.end };
            salvage.shift(token, span, lack, value(token));
        }
    }
    (output, report.finish())
}

fn recover_text<'input, R>(
    text: &'input str,
    stopped: Option<Begun<'input, R>>,
    may_pass_limit: bool,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let insertions = R::Actions::INSERTIONS;
    let repaired = Language { entry: entry_point::<R>(), insertions, max_depth: limits.depth, run: RUN }.repair(text);
    salvage_text::<R>(text, repaired, stopped, may_pass_limit, state, limits)
}

pub(super) fn salvage_text<'input, R>(
    text: &'input str,
    repaired: Repaired,
    stopped: Option<Begun<'input, R>>,
    may_pass_limit: bool,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let (insertions, source) =
        (R::Actions::INSERTIONS, || Text::new(Lexer::of::<R::Actions>(), R::Actions::INSERTIONS, text));
    let value = &mut |token: Token| {
        Some(if token.is_inserted() { insertions.text(token.kind) } else { &text[token.start..token.end] })
    };
    let input = Input { source: &source, value, lexer_error: &mut |_| None, may_pass_limit };
    let (output, mut errors) = salvage::<R, _>(repaired, input, stopped, state, limits);
    note_unfinished(&mut errors, entry_point::<R>(), text);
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
    let silent = TextRun::<Silent<R::Actions, _>>::new(text, R::START, limits, false).advance(&mut ());
    if !matches!(silent, Ok(Progress::Accepted)) {
        return recover_text::<R>(text, None, !matches!(silent, Err(Stop::Stuck)), state, limits);
    }
    match run_actions::<R>(text, state, limits.depth) {
        Ok(value) => (Some(value), Vec::new()),
        Err(stopped) => recover_text::<R>(text, Some(stopped), false, state, limits),
    }
}

/// Parses a text that is known to be a sentence within the limits.
fn run_actions<'input, R>(text: &'input str, state: &mut R::State, depth: usize) -> Result<R::Output, Begun<'input, R>>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let mut run = TextRun::<R::Actions>::new(text, R::START, Limits { depth, height: usize::MAX }, false);
    let Err(Stop::Failed(rule, slot, error)) = run.advance(state) else { return Ok(R::finish(&mut run.run.actions)) };
    let place = run.cursor.place(Lexer::of::<R::Actions>());
    Err((run.run.actions, Stopped { place, reduction: Some((rule, slot)), error: Some(error) }))
}

pub(crate) fn parse_tokens<'input, R>(
    tokens: impl Iterator<Item: SpannedToken<R::Token, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsTokens<'input>>,
{
    let is_wanted = |kind: Symbol| kind != INVALID && R::Actions::keeps(kind);
    let kind_of = |token: &R::Token| {
        let kind = R::Actions::kind(token);
        (kind, is_wanted(kind))
    };
    let mut recorder = Recorder::new(tokens.map(SpannedToken::split), kind_of);
    let is_sentence = !limits.has_height()
        && matches!(
            Run::<Silent<R::Actions, ()>>::new(R::START, limits.depth).parse(&mut recorder, &mut ()),
            Ok(Progress::Accepted)
        );
    let mut recording = recorder.finish();
    let (values, mut lexer_errors) = (take(&mut recording.values).into_iter(), take(&mut recording.errors));
    let mut replayer = Replayer { recording: &recording, values, index: 0 };
    let mut stopped = None;
    if is_sentence {
        let mut run = Run::<R::Actions>::new(R::START, limits.depth);
        let Err(Stop::Failed(rule, slot, error)) = run.parse(&mut replayer, state) else {
            return (Some(R::finish(&mut run.actions)), Vec::new());
        };
        stopped =
            Some((run.actions, Stopped { place: replayer.index, reduction: Some((rule, slot)), error: Some(error) }));
    }
    let lexemes = recording.lexemes();
    let value_of = |(index, lexeme): (usize, &ScannedToken)| {
        (index >= replayer.index && is_wanted(lexeme.kind)).then(|| replayer.values.next()).flatten()
    };
    let mut values: Vec<Option<R::Token>> = lexemes.iter().enumerate().map(value_of).collect();
    let source = || Listed::new(R::Actions::INSERTIONS, &lexemes);
    let repaired = repair(source(), R::Actions::TABLE, R::Actions::INSERTIONS, R::START, limits.depth);
    let value = &mut |token: Token| if token.is_inserted() { None } else { values[index(token.start)].take() };
    let lexer_error = &mut |position: usize| {
        let at = lexer_errors.binary_search_by_key(&index(position), |error| error.0).ok()?;
        lexer_errors[at].1.take()
    };
    salvage::<R, _>(
        repaired,
        Input { source: &source, value, lexer_error, may_pass_limit: true },
        stopped,
        state,
        limits,
    )
}
