//! Parsing a text with the generated lexer.

use alloc::boxed::Box;

use precede_engine::errors::{StopReason, text};
use precede_engine::input::Lookahead;
use precede_engine::input::snapshot::EntryPoint;
use precede_engine::input::text::{Cursor, TextReader};
use precede_engine::input::watch::Watch;
use precede_engine::lexer::{Lexer, Scan};
use precede_engine::parser::actions::Actions;
use precede_engine::parser::probe::{Probe, Scratch};
use precede_engine::parser::stack::Stack;
use precede_engine::parser::{Progress, Run, Stop};
use precede_engine::sinks::limits::Limits;
use precede_engine::sinks::spans::Spans;
use precede_format::{END, State};

use super::Entry;
use crate::error::Error;

/// A grammar with a generated lexer.
#[diagnostic::on_unimplemented(
    message = "this grammar declares `extern token`, so it has no lexer for text",
    label = "call `.parse_tokens(tokens)` instead"
)]
pub trait ReadsText<'input>: Actions<'input, Token = &'input str> + Scan {
    /// Whether to call [`Self::run_direct`].
    const DIRECT: bool = false;

    /// Whether [`Self::run_direct`] can go on in this state.
    #[inline(always)]
    fn resumes_in(_state: State) -> bool {
        false
    }

    /// Makes the table's steps as compiled branches, for as long as nothing unusual happens. A worker's guess at a
    /// stack may lack a handle, so only its copy of the code looks for that.
    #[inline(always)]
    fn run_direct<const IS_GUESS: bool>(
        &mut self,
        _stacks: (&mut Stack, &mut Spans),
        _cursor: &mut Cursor<'input>,
        _state: &mut Self::State,
    ) -> Outcome<'input, Self> {
        Ok(Progress::Paused)
    }
}

pub(crate) type Outcome<'input, A> = Result<Progress, Stop<<A as Actions<'input>>::Error>>;

pub(crate) fn entry_point<'input, R: Entry<'input, Actions: ReadsText<'input>>>() -> EntryPoint {
    EntryPoint { table: R::Actions::TABLE, start: R::START, lexer: Lexer::of::<R::Actions>() }
}

/// A parser part of the way through a text.
pub(crate) struct TextRun<'input, A> {
    pub(crate) run: Run<A>,
    pub(crate) cursor: Cursor<'input>,
    pub(crate) watch: Option<Box<Watch>>,
}

impl<'input, A: ReadsText<'input>> TextRun<'input, A> {
    /// See [`Watch::new`] for `ends_early`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new(text: &'input str, start: State, limits: Limits, ends_early: bool) -> Self {
        // With no call after it, each large part is built in its place.
        let watch = Watch::new(A::TABLE, limits, ends_early);
        Self { watch, cursor: Cursor::new::<A>(text, A::TABLE, start), run: Run::new(start, limits.depth) }
    }

    /// Parses up to the cursor's limit, the end of the text, or a token that the watch refuses.
    #[inline(always)]
    pub(crate) fn advance(&mut self, state: &mut A::State) -> Outcome<'input, A> {
        self.advance_on::<false>(state)
    }

    /// The same on a whole stack, or on a worker's guess at the top of one.
    pub(crate) fn advance_on<const IS_GUESS: bool>(&mut self, state: &mut A::State) -> Outcome<'input, A> {
        let is_direct = A::DIRECT && self.watch.is_none();
        loop {
            if is_direct && self.run_direct::<IS_GUESS>(state)? == Progress::Accepted {
                return Ok(Progress::Accepted);
            }
            let progress = self.follow_table(state)?;
            if !is_direct || progress == Progress::Accepted || self.cursor.position >= self.cursor.limit {
                return Ok(progress);
            }
        }
    }

    #[inline(always)]
    pub(crate) fn run_direct<const IS_GUESS: bool>(&mut self, state: &mut A::State) -> Outcome<'input, A> {
        let Run { stack, spans, actions } = &mut self.run;
        actions.run_direct::<IS_GUESS>((stack, spans), &mut self.cursor, state)
    }

    /// Runs the fast loop, until any direct code can take over again.
    #[inline(never)]
    fn follow_table(&mut self, state: &mut A::State) -> Outcome<'input, A> {
        let resumes = |top: State| A::DIRECT && A::resumes_in(top);
        let mut reader = TextReader::<A, _>::new(&mut self.cursor, self.watch.as_deref_mut(), resumes);
        let outcome = self.run.parse(&mut reader, state);
        reader.finish();
        outcome
    }

    /// The result of a run that has ended.
    #[inline]
    pub(crate) fn finish<R>(
        &mut self,
        outcome: Outcome<'input, A>,
        limits: Limits,
        is_prefix: bool,
    ) -> Result<R::Output, Error<A::Error>>
    where
        R: Entry<'input, Actions = A, Error = A::Error>,
    {
        if let Ok(Progress::Accepted) = outcome {
            return Ok(R::finish(&mut self.run.actions));
        }
        core::hint::cold_path();
        let (reason, user) = StopReason::new(outcome, self.watch.as_deref(), limits);
        Err(Error::new(text::locate(entry_point::<R>(), &self.cursor, reason, is_prefix), user, R::annotate))
    }
}

/// The limits without a height that so short a text cannot reach. On the way down a tree, a nonterminal comes again
/// only with fewer tokens, and without `layout` each token has a byte.
#[inline(always)]
fn within_reach<'input, A: ReadsText<'input>>(limits: Limits, text: &str) -> Limits {
    let nonterminals = A::TABLE.symbols().len() - A::TABLE.kind_count();
    let is_low = Lexer::of::<A>().layout().is_none() && (text.len() + 1).saturating_mul(nonterminals) <= limits.height;
    if is_low { Limits { height: usize::MAX, ..limits } } else { limits }
}

pub(crate) fn parse<'input, R>(
    text: &'input str,
    state: &mut R::State,
    limits: Limits,
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let limits = within_reach::<R::Actions>(limits, text);
    let mut run = TextRun::<R::Actions>::new(text, R::START, limits, false);
    let outcome = run.advance(state);
    run.finish::<R>(outcome, limits, false)
}

/// Parses the sentence at the start of the text, and also gives its end.
///
/// Mostly the token after it causes only reductions that the end would cause too, and the parser just goes on with
/// the end. Otherwise each token is tried first.
pub(crate) fn parse_prefix<'input, R>(
    text: &'input str,
    state: &mut R::State,
    limits: Limits,
) -> Result<(R::Output, usize), Error<R::Error>>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let mut run = TextRun::<R::Actions>::new(text, R::START, limits, super::watches_prefix::<R::Actions>(limits));
    let mut outcome = run.advance(state);
    let mut probe = Probe { table: R::Actions::TABLE, view: run.run.stack.view(), scratch: &mut Scratch::default() };
    if super::may_end(&outcome, run.watch.as_deref()) && probe.admits_all([END]) {
        outcome = run.run.parse(&mut Lookahead::new(END), state);
    }
    run.finish::<R>(outcome, limits, true).map(|value| (value, run.cursor.end))
}
