//! Parsing one text on many cores.
//!
//! A step of the parser depends only on the top of the stack and the next token. So a worker can
//! start anywhere, with a hole beneath its stack, and every step that does not read the hole is
//! one that the real parser would make too. A run of such steps is a segment (see `worker`).
//!
//! The real parser takes chunks from the front of the text while workers take them from the back.
//! Where they meet it goes on alone, and splices in each segment that starts where it finds a
//! token (see `splice`). Whatever it cannot use, it parses itself. It alone reports errors.

mod splice;
mod worker;

use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use self::worker::{Batch, parse_chunk};
use crate::engine::Stop;
use crate::engine::text::{Run, Sprint};
use crate::generated::{NoState, ReadsText};
use crate::{Entry, Error};

/// Smaller chunks would not repay waking a thread.
const MIN_CHUNK: usize = 32 << 10;
/// Enough that little time is lost waiting for the last one.
const CHUNKS_PER_THREAD: usize = 16;

/// How the work is divided.
pub(crate) enum Schedule<'a> {
    /// Over the current rayon pool.
    Pool,
    /// At these offsets, all on this thread, with a call before the splicing. For tests and benchmarks.
    Cuts(&'a [usize], &'a mut dyn FnMut()),
}

pub(crate) fn parse<'input, R>(
    text: &'input str,
    max_depth: usize,
    schedule: Schedule<'_>,
) -> Result<R::Output, Error<R::Error>>
where
    R: Entry<'input>,
    R::Actions: ReadsText<'input> + Send,
    R::State: NoState,
{
    let mut state = R::State::NONE;
    let mut run = Run::<R::Actions>::new(text, R::BOTTOM, max_depth);
    let batches: Mutex<Vec<Batch<R::Actions>>> = Mutex::default();
    let mut outcome: Result<Sprint, Stop<R::Error>> = Ok(Sprint::Paused);
    let mut lead = |limit: usize| {
        run.cursor.limit = limit;
        outcome = run.advance(&mut state);
        if matches!(outcome, Ok(Sprint::Paused)) { run.cursor.position } else { usize::MAX }
    };
    let work = |chunk: Range<usize>, reached: &AtomicUsize| {
        let parsed = parse_chunk::<R::Actions>(text, chunk, max_depth, reached);
        lock(&batches).extend(parsed);
    };
    share(text.len(), schedule, &mut lead, &work);
    let mut batches = batches.into_inner().unwrap_or_else(PoisonError::into_inner);
    batches.sort_by_key(Batch::start);
    for batch in batches {
        if matches!(outcome, Ok(Sprint::Paused)) {
            outcome = run.splice(batch, &mut state);
        }
    }
    if matches!(outcome, Ok(Sprint::Paused)) {
        run.cursor.limit = usize::MAX;
        outcome = run.advance(&mut state);
    }
    run.finish::<R>(outcome)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Hands out the chunks. `lead` parses up to an offset and says how far it got; `work` parses a
/// chunk ahead, and may give up once the lead is past it.
fn share(
    len: usize,
    schedule: Schedule<'_>,
    lead: &mut dyn FnMut(usize) -> usize,
    work: &(dyn Fn(Range<usize>, &AtomicUsize) + Sync),
) {
    let reached = AtomicUsize::new(0);
    if let Schedule::Cuts(cuts, before_splicing) = schedule {
        lead(cuts.first().copied().unwrap_or(len));
        cuts.iter().zip(cuts.iter().skip(1).chain([&len])).for_each(|(&start, &end)| work(start..end, &reached));
        return before_splicing();
    }
    // Asking for the pool would start it, which a short text should not pay for.
    let threads = if len < 4 * MIN_CHUNK { 1 } else { rayon::current_num_threads() };
    if threads == 1 {
        return;
    }
    let size = MIN_CHUNK.max(len.div_ceil(threads * CHUNKS_PER_THREAD));
    let unclaimed = Mutex::new(0..len.div_ceil(size));
    let span = |chunk: usize| chunk * size..len.min((chunk + 1) * size);
    let claim = |from_back: bool| {
        let mut unclaimed = lock(&unclaimed);
        unclaimed.start = unclaimed.start.max(reached.load(Ordering::Relaxed) / size);
        if from_back { unclaimed.next_back() } else { unclaimed.next() }.map(span)
    };
    let mut next = claim(false);
    rayon::in_place_scope(|scope| {
        for _ in 1..threads.min(len / size) {
            scope.spawn(|_| core::iter::from_fn(|| claim(true)).for_each(|chunk| work(chunk, &reached)));
        }
        while let Some(chunk) = next {
            reached.store(lead(chunk.end), Ordering::Relaxed);
            next = claim(false);
        }
    });
}
