//! Parsing past errors in one pass. The fast loop runs up to the first, and the stepper goes on from there.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::errors::details::{self, Details};
use precede_engine::errors::{StopReason, at_external_token};
use precede_engine::input::text::TextReader;
use precede_engine::input::tokens::{TokenReader, Undo};
use precede_engine::input::{TokenSource, Wary};
use precede_engine::lexer::Lexer;
use precede_engine::lexer::scanned::ScannedToken;
use precede_engine::parser::actions::Actions;
use precede_engine::parser::stepper::Stepper;
use precede_engine::parser::{Progress, Run, Stop};
use precede_engine::repair::eager::{self, Inserter, Reductions};
use precede_engine::repair::text::Text;
use precede_engine::repair::token::{Origin, Token};
use precede_engine::repair::{MAX_ERRORS, repair_eagerly};
use precede_engine::sinks::limits::{Excess, Limiter, Limits};
use precede_format::{END, INVALID, Symbol};

use super::Entry;
use super::recovering::{Recovered, salvage_text};
use super::salvage::{Failure, Lack, Salvage, Stopped, lacks};
use super::text::{ReadsText, TextRun};
use super::tokens::{ReadsTokens, SpannedToken};
use crate::error::{Error, ErrorKind};

/// The generated lexer hears from no action, so the search for a repair may read ahead in a text.
pub(crate) fn parse<'input, R>(text: &'input str, state: &mut R::State, limits: Limits) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let (mut run, lexer) = (TextRun::<R::Actions>::new(text, R::START, limits, false), Lexer::of::<R::Actions>());
    // Direct code would end a list for a wrong token.
    let mut reader = TextReader::<R::Actions, _>::new(&mut run.cursor, run.watch.as_deref_mut(), |_| false);
    let outcome = run.run.parse(&mut Wary(&mut reader), state);
    reader.finish();
    let is_too_high = run.watch.as_deref().is_some_and(|watch| watch.excess().is_some());
    if is_too_high || matches!(outcome, Ok(Progress::Accepted) | Err(Stop::TooDeep)) {
        return run
            .finish::<R>(outcome, limits, false)
            .map_or_else(|error| (None, [error].into()), |value| (Some(value), Vec::new()));
    }
    let (source, place) = (Text::new(lexer, R::Actions::INSERTIONS, text), run.cursor.place(lexer));
    let stack = (!matches!(outcome, Err(Stop::Failed(..)))).then(|| run.run.stack.view());
    let stop = eager::Stop { place, stack };
    let (repaired, last) =
        repair_eagerly(source, (R::Actions::TABLE, R::Actions::INSERTIONS, R::START), limits.depth, stop);
    let stopped = match outcome {
        Err(Stop::Failed(rule, slot, error)) => Stopped { place, reduction: Some((rule, slot)), error: Some(error) },
        _ => Stopped { place, reduction: last, error: None },
    };
    salvage_text::<R>(text, repaired, Some((run.run.actions, stopped)), false, state, limits)
}

/// A token or the error of its lexer, and maybe a span.
type Item<T, E> = (Result<T, E>, Option<Range<usize>>);

/// A token that has been read and not yet shifted.
struct Next<T, E> {
    index: usize,
    scanned: ScannedToken,
    /// The end has none.
    value: Option<Result<T, E>>,
}

/// The parse of external tokens from where the fast loop has stopped.
struct Rest<'input, 'a, R: Entry<'input>> {
    tokens: &'a mut dyn Iterator<Item = Item<R::Token, R::Error>>,
    next: Next<R::Token, R::Error>,
    /// Where the last token ends that has been shifted.
    last_end: usize,
    parser: Stepper,
    /// What the fast loop has done for its last token, until another is shifted.
    made: Option<Reductions>,
    limiter: Option<Limiter>,
    limits: Limits,
    salvage: Salvage<R::Actions, R::Error>,
    errors: Vec<Error<R::Error>>,
    failures: usize,
}

pub(crate) fn parse_tokens<'input, R>(
    tokens: impl Iterator<Item: SpannedToken<R::Token, R::Error>>,
    state: &mut R::State,
    limits: Limits,
) -> Recovered<'input, R>
where
    R: Entry<'input, Actions: ReadsTokens<'input>>,
{
    let (table, mut run) = (R::Actions::TABLE, Run::<R::Actions>::new(R::START, limits.depth));
    let (mut undo, mut lexer_error, mut count, mut ends) = (Undo::default(), None, 0, [0; 2]);
    let mut tokens = tokens.map(SpannedToken::split);
    let mut counted = tokens.by_ref().inspect(|(_, span)| {
        (count, ends) = (count + 1, [ends[1], span.as_ref().map_or(ends[1], |span| span.end)]);
    });
    let mut reader =
        TokenReader::<R::Actions, _, _, _, _>::new(&mut counted, R::Actions::kind, &mut lexer_error, &mut undo, None);
    // Only the stepper can tell the heights of the slots, so under that limit it does all.
    let outcome = if limits.has_height() { Ok(Progress::Paused) } else { run.parse(&mut Wary(&mut reader), state) };
    if let Ok(Progress::Accepted) = outcome {
        return (Some(R::finish(&mut run.actions)), Vec::new());
    }
    let scanned = ScannedToken { kind: reader.kind, start: reader.span.start, end: reader.span.end };
    let value = reader.value().filter(|_| !matches!(scanned.kind, END | INVALID)).map(Ok);
    drop(reader);
    let next = Next { index: count - usize::from(scanned.kind != END), scanned, value: value.or(lexer_error.map(Err)) };
    let (stop, is_stuck) = (run.stack.view(), matches!(outcome, Err(Stop::Stuck)));
    let mut before = || Stepper::with(table, undo.stack_before(&run.stack));
    let mut made =
        outcome.is_err().then(&mut before).map(|before| Reductions::of(before, scanned.kind, is_stuck.then_some(stop)));
    let (mut parser, mut is_failure_first) = (Stepper::with(table, run.stack.clone()), false);
    let mut salvage = Salvage::new(&parser, run.actions, run.spans, None);
    match (outcome, &mut made) {
        (Err(Stop::Failed(rule, slot, error)), Some(made)) => {
            let first = at_external_token(&mut made.parser, (0, scanned), StopReason::Action(rule, slot), 0..0);
            is_failure_first = !first.is_of_syntax();
            salvage.stopped = Some(Stopped { place: 0, reduction: Some((rule, slot)), error: Some(error) });
        }
        // Skipped unit rules may have ended a list, and those can be taken back.
        (Err(Stop::Stuck), Some(made)) => (parser, salvage.steps_made) = (made.parser.clone(), made.rules.len()),
        _ => {}
    }
    let mut rest = Rest::<R> {
        tokens: &mut tokens,
        last_end: ends[usize::from(scanned.kind == END)],
        next,
        limiter: Limiter::of_height(table, limits),
        limits,
        salvage,
        parser,
        made,
        errors: Vec::new(),
        failures: 0,
    };
    if limits.has_height() {
        rest.advance();
        rest.next.index = 0;
    }
    let output = rest.finish(state);
    let mut errors = rest.errors;
    // The first error is that of `parse`.
    if let Some(at) = errors.iter().position(|error| is_failure_first && error.kind() == ErrorKind::Action) {
        errors[..=at].rotate_right(1);
    }
    (output, errors)
}

impl<'input, R: Entry<'input, Actions: ReadsTokens<'input>>> Rest<'input, '_, R> {
    fn advance(&mut self) {
        let (value, span) = self.tokens.next().unzip();
        let kind = value.as_ref().map_or(END, |token| token.as_ref().map_or(INVALID, R::Actions::kind));
        let Range { start, end } = span.flatten().unwrap_or(self.next.scanned.end..self.next.scanned.end);
        self.next = Next { index: self.next.index + 1, scanned: ScannedToken { kind, start, end }, value };
    }

    fn fits(&mut self) -> bool {
        let kind = self.next.scanned.kind;
        self.made.as_mut().map_or_else(|| self.parser.admits(kind), |made| made.allow(kind))
    }

    /// Runs the actions for a token and shifts it. `None` if that passes a limit.
    fn read(&mut self, token: Token, lack: Lack, state: &mut R::State) -> Option<()> {
        let outcome = self.salvage.read((&mut self.parser, &mut self.limiter), (token.kind, 0), self.limits, state);
        for Failure { error, span, .. } in self.salvage.failures.drain(..) {
            self.failures += 1;
            let error = || Error::new(Details::new(details::ErrorKind::Action, span), Some(error), R::annotate);
            self.errors.extend((self.failures <= MAX_ERRORS).then(error));
        }
        self.made = None;
        if let Err(excess) = outcome {
            self.exceed(excess);
            return None;
        } else if token.kind != END {
            let value = self.next.value.take_if(|_| !token.is_inserted()).and_then(Result::ok);
            // Only `#[recover]` sees the tokens that an inserted one has replaced.
            let end = if token.is_inserted() && !matches!(lack, Lack::Missing(_)) { token.start } else { token.end };
            self.salvage.shift(token, token.start..end, lack, value);
        }
        Some(())
    }

    fn exceed(&mut self, excess: Excess) {
        let details = Details::new(details::ErrorKind::TooDeep, self.next.scanned.span());
        self.errors.push(Error::of_syntax(Details {
            summary: excess.message(),
            token_index: Some(self.next.index),
            ..details
        }));
    }

    /// Reports the next token, and drops and inserts tokens until the one that is then next can come. The last error drops the rest.
    fn repair(&mut self, inserter: &Inserter, is_last: bool, state: &mut R::State) -> Option<()> {
        let before = self.made.as_mut().map_or(&mut self.parser, |made| &mut made.parser);
        let mut details = at_external_token(before, (self.next.index, self.next.scanned), StopReason::Syntax, 0..0);
        let lexer_error = self.next.value.take_if(|value| value.is_err()).and_then(Result::err);
        let (first, mut dropped) = (self.next.index, self.next.scanned.start..self.next.scanned.start);
        let kinds = loop {
            let kind = self.next.scanned.kind;
            if kind == END || !is_last {
                if self.fits() {
                    break Some(Vec::new());
                }
                let can_start = &mut |first: Symbol| self.made.as_mut().is_none_or(|made| made.allow(first));
                let kinds = inserter.before(&mut self.parser, kind, can_start);
                if kinds.is_some() || kind == END {
                    break kinds;
                }
            }
            dropped.end = self.next.scanned.end;
            self.advance();
        };
        let count = self.next.index - first;
        let span = if count == 0 { self.last_end..self.last_end } else { dropped };
        let stack = (&self.parser, &self.salvage.spans.0[..]);
        details.repair = kinds.as_ref().map(|kinds| inserter.repair(stack, (span.clone(), count), kinds));
        let details = if lexer_error.is_some() { details.of_the_lexer() } else { details };
        self.errors.push(Error::new(details, lexer_error, R::annotate));
        let inserted = kinds?.into_iter().map(|kind| Token::new(kind, Origin::Inserted, span.clone()));
        let tokens: Vec<Token> = inserted.chain([Token::new(self.next.scanned.kind, Origin::Input, 0..0)]).collect();
        let lacks = lacks(self.parser.clone(), R::Actions::INSERTIONS, &tokens);
        tokens
            .into_iter()
            .zip(lacks)
            .filter(|(token, _)| token.is_inserted())
            .try_for_each(|(token, lack)| self.read(token, lack, state))
    }

    fn finish(&mut self, state: &mut R::State) -> Option<R::Output> {
        let (mut inserter, mut count) = (None, 0);
        loop {
            if !self.fits() {
                count += 1;
                let inserter = inserter.get_or_insert_with(|| Inserter::new(&self.parser, R::Actions::INSERTIONS));
                self.repair(inserter, count == MAX_ERRORS, state)?;
            }
            let scanned = self.next.scanned;
            self.read(Token::new(scanned.kind, Origin::Input, scanned.span()), Lack::None, state)?;
            if scanned.kind == END {
                return self.salvage.has_value().then(|| R::finish(&mut self.salvage.actions));
            }
            self.last_end = scanned.end;
            self.advance();
        }
    }
}
