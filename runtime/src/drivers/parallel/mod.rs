//! Parsing one text on many cores.
//!
//! A worker thread guesses where a token starts, and the parser's state there (see `guess`). Every step that does not
//! pop that state is one that the real parser would make too, if the guess is right. A run of such steps is a
//! segment (see `worker`).
//!
//! The real parser goes through the text from the front, and splices in each segment that starts
//! at its token and in its state (see `splice`). Whatever it cannot use, it parses itself. It alone
//! reports errors, so the result never depends on a guess or on the `schedule`.

mod guess;
mod loan;
mod pool;
mod schedule;
mod splice;
mod worker;

use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use precede_engine::parser::Progress;
use precede_engine::sinks::limits::Limits;
use precede_format::State;

use self::schedule::{Lead, share};
use self::worker::{Parsed, parse_chunk};
use super::text::{Outcome, ReadsText, TextRun};
use super::{Entry, NoState};
use crate::error::Error;

/// The real parser, and how its last run ended.
struct Leader<'input, A: ReadsText<'input>> {
    run: TextRun<'input, A>,
    outcome: Outcome<'input, A>,
}

impl<'input, A: ReadsText<'input, State: NoState>> Leader<'input, A> {
    fn new(text: &'input str, start: State, limits: Limits) -> Self {
        let mut run = TextRun::new(text, start, limits, false);
        // What the workers' scans have seen of the end of the text is not known here, so an error is sought from the start.
        run.cursor.checkpoint.due = usize::MAX;
        Self { run, outcome: Ok(Progress::Paused) }
    }

    /// Takes a step, unless there is a result already.
    fn step(&mut self, step: impl FnOnce(&mut TextRun<'input, A>, &mut A::State) -> Outcome<'input, A>) {
        if self.position() != usize::MAX {
            let mut state = A::State::NONE;
            self.outcome = step(&mut self.run, &mut state);
        }
    }

    fn position(&self) -> usize {
        if matches!(self.outcome, Ok(Progress::Paused)) { self.run.cursor.position } else { usize::MAX }
    }

    fn finish<R: Entry<'input, Actions = A, Error = A::Error>>(
        mut self,
        limits: Limits,
    ) -> Result<R::Output, Error<A::Error>> {
        self.advance(usize::MAX);
        self.run.finish::<R>(self.outcome, limits, false)
    }
}

impl<'input, A: ReadsText<'input, State: NoState>> Lead<Parsed<A>> for Leader<'input, A> {
    fn advance(&mut self, limit: usize) -> usize {
        self.run.cursor.limit = limit;
        self.step(TextRun::advance);
        self.position()
    }

    fn splice(&mut self, parsed: &mut Parsed<A>) -> (usize, bool) {
        let mut used = 0;
        for batch in &mut parsed.batches {
            self.step(|run, state| run.splice(batch, &mut used, state));
        }
        (self.position(), 2 * used >= parsed.len)
    }

    fn stack(&self) -> Vec<State> {
        if self.position() == usize::MAX { Vec::new() } else { guess::top_of(self.run.run.stack.view()) }
    }
}

/// Parses on the current rayon pool.
pub(crate) fn parse<'input, R>(text: &'input str, limits: Limits) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, State: NoState>,
    R::Actions: ReadsText<'input> + Send,
{
    let mut leader = Leader::<R::Actions>::new(text, R::START, limits);
    share(text.len(), &mut leader, &|chunk, stack, stop| parse_chunk(text, (R::START, limits), chunk, stack, stop));
    leader.finish::<R>(limits)
}

/// Parses the chunks between `cuts` one after another on this thread, calls `before_splicing`, and splices.
pub(crate) fn parse_cut<'input, R>(
    text: &'input str,
    limits: Limits,
    cuts: &[usize],
    before_splicing: &mut dyn FnMut(),
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, State: NoState>,
    R::Actions: ReadsText<'input>,
{
    let mut leader = Leader::<R::Actions>::new(text, R::START, limits);
    leader.advance(cuts.first().copied().unwrap_or(usize::MAX));
    let (stack, stop) = (leader.stack(), AtomicBool::new(false));
    let chunk = |(index, &start): (usize, &usize)| {
        let end = cuts.get(index + 1).copied().unwrap_or(text.len());
        parse_chunk(text, (R::START, limits), start..end, &stack, &stop)
    };
    let mut chunks: Vec<Parsed<R::Actions>> = cuts.iter().enumerate().map(chunk).collect();
    before_splicing();
    chunks.iter_mut().for_each(|parsed| _ = leader.splice(parsed));
    leader.finish::<R>(limits)
}
