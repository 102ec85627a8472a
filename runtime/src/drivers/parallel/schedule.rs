//! Who parses which chunk, and when.
//!
//! Workers claim chunks a little ahead of the real parser, and leave it a gap to parse itself. When
//! it reaches a chunk it stops the worker, takes what is there, and goes on. So it never guesses
//! and hardly waits, the load evens out, and a wrong guess wastes only what fits in that window.

use alloc::collections::VecDeque;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::loan::lend;
use precede_format::State;

/// Shorter texts would not repay waking a thread.
const MIN_TEXT: usize = 128 << 10;
const MIN_CHUNK: usize = 32 << 10;
const MAX_CHUNK: usize = 1 << 20;
/// How many bytes the real parser covers between two looks at the workers.
const STEP: usize = 16 << 10;

/// The real parser. Its position is `usize::MAX` once it has a result.
pub(super) trait Lead<P> {
    /// Parses on to this offset, and gives its position.
    fn advance(&mut self, limit: usize) -> usize;
    /// Uses what a worker has parsed, and leaves in it what is to be dropped. Gives its position, and whether most was of use.
    fn splice(&mut self, parsed: &mut P) -> (usize, bool);
    /// The top of its stack.
    fn stack(&self) -> Vec<State>;
}

/// Parses a chunk from a guess at the stack, until it is done or the flag is set.
type Work<'a, P> = &'a (dyn Fn(Range<usize>, &[State], &AtomicBool) -> P + Sync);

struct Chunk<P> {
    start: usize,
    stop: AtomicBool,
    /// Locked for as long as the worker runs.
    parsed: Mutex<Option<P>>,
}

struct Board<P> {
    /// Where the real parser is, and the top of its stack there.
    position: usize,
    stack: Vec<State>,
    /// Everything before this is taken.
    frontier: usize,
    claimed: VecDeque<Arc<Chunk<P>>>,
    /// For workers to drop, which can take as long as building it did.
    garbage: Vec<P>,
    workers: usize,
    /// Through long tokens the real parser is faster alone, since workers can only guess wrong there.
    wants_help: bool,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<P> Board<P> {
    fn next_chunk(&self, len: usize, threads: usize) -> Option<Range<usize>> {
        // Growing with the text done so far keeps any waste in proportion to it.
        let left = len.checked_sub(self.position)?;
        let size = (self.position / (4 * threads)).min(left / threads).clamp(MIN_CHUNK, MAX_CHUNK);
        let start = self.frontier.max(self.position + size);
        (self.wants_help && start < len && start < self.position + (threads + 1) * size)
            .then(|| start..len.min(start + size))
    }
}

/// Takes `lead` through a text with the help of the current pool, or leaves it to go alone.
pub(super) fn share<P: Send>(len: usize, lead: &mut dyn Lead<P>, work: Work<'_, P>) {
    // Asking for the pool would start it, which a short text should not pay for.
    let threads = if len < MIN_TEXT { 1 } else { super::pool::threads() };
    if threads == 1 {
        return;
    }
    let board = Mutex::new(Board {
        position: 0,
        stack: Vec::new(),
        frontier: 0,
        claimed: VecDeque::new(),
        garbage: Vec::new(),
        workers: 0,
        wants_help: false,
    });
    lend(&|| help(&board, len, threads, work), |start_worker| {
        let (mut position, mut wants_help, mut garbage) = (0, false, None);
        // After a wasted chunk the workers rest, for twice as long each time, so that a hopeless text costs little.
        let (mut rest, mut resumes) = (0, 0);
        while position < len {
            let (stack, mut shared) = (lead.stack(), lock(&board));
            (shared.position, shared.stack, shared.wants_help) = (position, stack, wants_help && position >= resumes);
            shared.garbage.extend(garbage.take());
            while shared.workers + 1 < threads && shared.next_chunk(len, threads).is_some() {
                shared.workers += 1;
                start_worker();
            }
            if let Some(chunk) = shared.claimed.pop_front_if(|chunk| chunk.start <= position) {
                drop(shared);
                chunk.stop.store(true, Relaxed);
                garbage = lock(&chunk.parsed).take();
                let was_of_use;
                (position, was_of_use) = garbage.as_mut().map_or((position, true), |parsed| lead.splice(parsed));
                rest = if was_of_use { 0 } else { (2 * rest).clamp(MIN_CHUNK, len) };
                resumes = position.saturating_add(rest);
            } else {
                let limit = shared.claimed.front().map_or(len, |chunk| chunk.start).min(position + STEP);
                shared.frontier = shared.frontier.max(limit);
                drop(shared);
                let (start, from) = (Instant::now(), position);
                position = lead.advance(limit);
                // Only a scan through long tokens covers three bytes in a nanosecond.
                wants_help = start.elapsed() > Duration::from_nanos((position - from) as u64 / 3);
            }
        }
        let mut shared = lock(&board);
        shared.wants_help = false;
        shared.claimed.iter().for_each(|chunk| chunk.stop.store(true, Relaxed));
    });
}

/// Never waits, since an action that uses the pool may run this on the real parser's own thread.
fn help<P>(board: &Mutex<Board<P>>, len: usize, threads: usize, work: Work<'_, P>) {
    loop {
        let mut shared = lock(board);
        if let Some(garbage) = shared.garbage.pop() {
            drop(shared);
            drop(garbage);
            continue;
        }
        let Some(range) = shared.next_chunk(len, threads) else {
            shared.workers -= 1;
            return;
        };
        let chunk = Arc::new(Chunk { start: range.start, stop: AtomicBool::new(false), parsed: Mutex::new(None) });
        let mut parsed = lock(&chunk.parsed);
        shared.frontier = range.end;
        shared.claimed.push_back(Arc::clone(&chunk));
        let stack = shared.stack.clone();
        drop(shared);
        *parsed = Some(work(range, &stack, &chunk.stop));
    }
}
