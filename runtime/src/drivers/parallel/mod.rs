//! Parsing one text on many cores.
//!
//! A step of the parser depends only on the top of the stack and the next token. So a worker can
//! start anywhere, with a hole beneath its stack, and every step that does not read the hole is
//! one that the real parser would make too. A run of such steps is a segment (see `worker`).
//!
//! The real parser goes through the text from the front, and splices in each segment that starts
//! where it finds a token (see `splice`). Whatever it cannot use, it parses itself. It alone
//! reports errors, so the result never depends on a guess or on the `schedule`.

mod loan;
mod schedule;
mod splice;
mod worker;

use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use precede_engine::machine::{Progress, Stop};

use self::schedule::{Lead, share};
use self::worker::{Batch, parse_chunk};
use super::text::{ReadsText, Run};
use super::{Entry, NoState};
use crate::error::Error;

/// The real parser, and how its last run ended.
struct Leader<'input, A: ReadsText<'input>> {
    run: Run<'input, A>,
    outcome: Result<Progress, Stop<A::Error>>,
}

impl<'input, A: ReadsText<'input, State: NoState>> Leader<'input, A> {
    fn new(text: &'input str, bottom: u16, max_depth: usize) -> Self {
        Self { run: Run::new(text, bottom, max_depth), outcome: Ok(Progress::Paused) }
    }

    /// Takes a step, unless there is a result already.
    fn step(&mut self, step: impl FnOnce(&mut Run<'input, A>, &mut A::State) -> Result<Progress, Stop<A::Error>>) {
        if self.position() != usize::MAX {
            let mut state = A::State::NONE;
            self.outcome = step(&mut self.run, &mut state);
        }
    }

    fn position(&self) -> usize {
        if matches!(self.outcome, Ok(Progress::Paused)) { self.run.cursor.position } else { usize::MAX }
    }

    fn finish<R: Entry<'input, Actions = A>>(mut self) -> Result<R::Output, Error<A::Error>> {
        self.advance(usize::MAX);
        self.run.finish::<R>(self.outcome)
    }
}

impl<'input, A: ReadsText<'input, State: NoState>> Lead<Vec<Batch<A>>> for Leader<'input, A> {
    fn advance(&mut self, limit: usize) -> usize {
        self.run.cursor.limit = limit;
        self.step(Run::advance);
        self.position()
    }

    fn splice(&mut self, batches: &mut Vec<Batch<A>>) -> usize {
        for batch in batches {
            self.step(|run, state| run.splice(batch, state));
        }
        self.position()
    }
}

/// Parses on the current rayon pool.
pub(crate) fn parse<'input, R>(text: &'input str, max_depth: usize) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, State: NoState>,
    R::Actions: ReadsText<'input> + Send,
{
    let mut leader = Leader::<R::Actions>::new(text, R::BOTTOM, max_depth);
    share(text.len(), &mut leader, &|chunk, stop| parse_chunk(text, R::BOTTOM, chunk, max_depth, stop));
    leader.finish::<R>()
}

/// Parses the chunks between `cuts` one after another on this thread, calls `before_splicing`, and splices.
pub(crate) fn parse_cut<'input, R>(
    text: &'input str,
    max_depth: usize,
    cuts: &[usize],
    before_splicing: &mut dyn FnMut(),
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input, State: NoState>,
    R::Actions: ReadsText<'input>,
{
    let mut leader = Leader::<R::Actions>::new(text, R::BOTTOM, max_depth);
    leader.advance(cuts.first().copied().unwrap_or(usize::MAX));
    let mut batches = Vec::new();
    for (index, &start) in cuts.iter().enumerate() {
        let end = cuts.get(index + 1).copied().unwrap_or(text.len());
        batches.append(&mut parse_chunk(text, R::BOTTOM, start..end, max_depth, &AtomicBool::new(false)));
    }
    before_splicing();
    leader.splice(&mut batches);
    leader.finish::<R>()
}
