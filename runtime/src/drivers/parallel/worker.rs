//! Parsing a chunk without knowing what comes before it.

use alloc::vec::Vec;
use core::ops::Range;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicBool, Ordering};

use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::lexer::scanned::{ScannedToken, next_token};
use precede_engine::parser::stepper::Stepper;
use precede_engine::parser::{Progress, Stop};
use precede_engine::sinks::limits::Limits;
use precede_engine::values::stack::Exchange;
use precede_format::lexicon::CONDITIONAL;
use precede_format::{END, INVALID, StackId, State, Symbol, UNCLOSED};

use super::guess::{Guesses, PROOF};
use crate::drivers::NoState;
use crate::drivers::text::{ReadsText, TextRun};

/// A guess at a token boundary is tried if this many tokens follow it without a lexer error.
const PROBE_TOKENS: usize = 16;
/// How often, in bytes, a worker looks whether it should stop.
const SLICE: usize = 2 << 10;
/// How far a guess is followed, and how far beyond its chunk a worker's tokens may end.
const REACH: usize = 16 << 10;
/// How much further the lexer is shown the text. It is more than any pattern without a loop can read.
const MARGIN: usize = 48 << 10;
/// The most bytes in a segment whose values can form a chain. What a wrong guess has built is
/// dropped, perhaps by recursion, so it must nest no deeper than the default `max_depth` allows.
const MAX_CHAIN: usize = 8 << 10;

/// The steps that any parser would make from the token at `start` on, if that is shifted in the state `base`.
pub(super) struct Segment {
    pub(super) start: usize,
    pub(super) kind: Symbol,
    pub(super) base: State,
    /// If the base is a shorthand list, the stack that has the items which were added to it. The real parser then
    /// joins two vectors where it would otherwise make a step for each item.
    pub(super) list: Option<StackId>,
    /// Where the token before `start` ends. The span of an empty symbol depends on it.
    pub(super) after: usize,
    /// Where the parser goes on.
    pub(super) end: usize,
    /// How many slots it leaves, that of the base included.
    pub(super) slots: usize,
    /// A bound on the slots that it used on the way.
    pub(super) height: usize,
}

/// Segments in order, with what they leave. The value stacks are upside down, earliest value on top.
pub(super) struct Batch<A> {
    pub(super) segments: Vec<Segment>,
    pub(super) states: Vec<State>,
    pub(super) spans: Vec<Range<usize>>,
    pub(super) actions: A,
    /// The values of the segments that turned out wrong.
    pub(super) discarded: A,
}

/// What a worker has made of the first `len` bytes of its chunk.
pub(super) struct Parsed<A> {
    pub(super) batches: Vec<Batch<A>>,
    pub(super) len: usize,
}

struct Worker<'a, 'input, A> {
    run: TextRun<'input, A>,
    guesses: Guesses,
    /// The cursor has only the start of it. On a wrong guess, a scan could otherwise run to the end.
    text: &'input str,
    end: usize,
    stop: &'a AtomicBool,
    /// How many more bytes guessing may scan.
    patience: usize,
    /// Its `actions` stay empty: the values are in `run` until the batch is closed.
    batch: Batch<A>,
}

pub(super) fn parse_chunk<'input, A>(
    text: &'input str,
    (start, limits): (State, Limits),
    chunk: Range<usize>,
    stack: &[State],
    stop: &AtomicBool,
) -> Parsed<A>
where
    A: ReadsText<'input, State: NoState>,
{
    let empty = || Batch {
        segments: Vec::new(),
        states: Vec::new(),
        spans: Vec::new(),
        actions: A::new(),
        discarded: A::new(),
    };
    let mut run = TextRun::new("", start, limits, false);
    run.cursor.checkpoint.due = usize::MAX;
    run.cursor.in_context.iter_mut().for_each(|in_context| in_context.reading.chooser.is_blind = true);
    let (guesses, patience) = (Guesses::new(A::TABLE, stack), 2 * chunk.len() + 8 * REACH);
    let mut worker = Worker { run, guesses, text, end: chunk.end, stop, patience, batch: empty() };
    let stacks =
        A::TABLE.symbols().filter_map(|symbol| A::TABLE.stack(symbol)).map(|stack| stack.0 + 1).max().unwrap_or(0);
    let mut batches = Vec::new();
    let mut resume = Some(chunk.start);
    while let Some(from) = resume {
        // If the guess was right, the real parser will meet the same panic.
        resume = std::panic::catch_unwind(AssertUnwindSafe(|| worker.parse_from(from))).unwrap_or(None);
        let mut batch = core::mem::replace(&mut worker.batch, empty());
        core::mem::swap(&mut batch.actions, &mut worker.run.run.actions);
        // What a failed segment left behind ends up at the bottom, where nothing reaches it.
        for stack in (0..stacks).map(StackId) {
            batch.actions.exchange(&mut worker.run.run.actions, stack, Exchange::Reverse);
        }
        if !batch.segments.is_empty() {
            batches.push(batch);
        }
    }
    let reached = if worker.is_wanted() { chunk.end } else { worker.run.cursor.position };
    Parsed { batches, len: reached.saturating_sub(chunk.start) }
}

impl<'input, A: ReadsText<'input, State: NoState>> Worker<'_, 'input, A> {
    fn is_wanted(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }

    /// Moves past skipped text, whatever its guard says, and gives the token there.
    fn peek(&mut self) -> ScannedToken {
        let cursor = &mut self.run.cursor;
        let scanned = next_token::<A>(cursor.text, cursor.position, &mut cursor.dead_ends);
        cursor.position = scanned.start;
        scanned
    }

    fn pass(&mut self, scanned: ScannedToken) {
        (self.run.cursor.position, self.run.cursor.end) = (scanned.end, scanned.end);
    }

    /// Fills the batch. If an action fails, returns where to start the next one.
    fn parse_from(&mut self, from: usize) -> Option<usize> {
        self.find_boundary(from)?;
        // The stack before the next token, if there is a guess. Only its top state has to be right.
        let mut guess: Option<Stepper> = None;
        // The least height at which the tokens have vouched for its top.
        let mut proven = 0;
        while self.is_wanted() {
            let first = self.peek();
            if first.start >= self.end || first.kind == END {
                break;
            } else if matches!(first.kind, INVALID | UNCLOSED) {
                self.spend(read_for(self.run.cursor.text, first) - first.start)?;
                self.find_boundary(first.start + 1)?;
                guess = None;
                continue;
            }
            // Only the real parser can tell whether a conditional match stands.
            let is_plain = A::LEXICON.is_none_or(|lexicon| lexicon.flags(first.kind) & CONDITIONAL == 0);
            let mut fits = guess.as_mut().is_some_and(|guess| guess.reduce(first.kind, &mut |_| true).is_some());
            // What lay beneath a segment's base is unproven: a `,` fits the members of an object and the items of an array.
            if let Some(guess) = guess.as_mut().filter(|guess| fits && guess.len() < proven) {
                proven = guess.len();
                fits = guess.probe().admits_all(self.proof(first)?);
            }
            let Some(parser) = guess.as_mut().filter(|_| fits && is_plain) else {
                // A new guess may well be wrong about this token, so the segments start after it.
                if !fits {
                    guess = self.guess(first)?;
                    proven = guess.as_ref().map_or(0, Stepper::len);
                }
                guess.iter_mut().for_each(|guess| _ = guess.read(first.kind));
                self.pass(first);
                continue;
            };
            let (base, after) = (parser.view().top, self.run.cursor.end);
            let list = A::TABLE.is_list(A::TABLE.symbol(base)).then(|| A::TABLE.stack(A::TABLE.symbol(base))).flatten();
            let outcome = self.segment(first, base, list);
            let end = self.run.cursor.position;
            let read = if outcome.is_ok() { end } else { self.peek().end };
            self.run.cursor.position = end;
            match outcome {
                // The last token that played a part may have been cut short. Or the limit on depth leaves no room.
                _ if read > self.end + REACH || end <= first.start => break,
                Err(Stop::Failed(..)) => return Some(end),
                _ => {}
            }
            let (stack, spans) = (&self.run.run.stack, &self.run.run.spans);
            let (start, kind, slots, height) = (first.start, first.kind, stack.len + 1, stack.room);
            self.batch.segments.push(Segment { start, kind, base, list, after, end, slots, height });
            self.batch.states.extend(stack.view().states());
            self.batch.spans.extend_from_slice(&spans.0);
            parser.extend(stack.view().states().skip(1));
        }
        None
    }

    /// Parses from `first` for as long as the base stays on the stack.
    fn segment(&mut self, first: ScannedToken, base: State, list: Option<StackId>) -> Result<(), Stop<A::Error>> {
        let TextRun { run, cursor, .. } = &mut self.run;
        run.stack.restart(base);
        run.spans.0.clear();
        run.spans.0.extend(A::SPANS.then_some(cursor.end..cursor.end));
        if let Some(list) = list {
            run.actions.exchange(&mut self.batch.actions, list, Exchange::OpenList);
        }
        let mut state = A::State::NONE;
        let end = if A::CHAINS { self.end.min(first.start + MAX_CHAIN) } else { self.end };
        while self.run.cursor.position < end && self.is_wanted() {
            self.run.cursor.limit = end.min(self.run.cursor.position + SLICE);
            if self.run.advance_on::<true>(&mut state)? == Progress::Accepted {
                break;
            }
        }
        Ok(())
    }

    /// A stack that this token and the next few can go on, if there is one. `None` means that it is time to give up.
    fn guess(&mut self, first: ScannedToken) -> Option<Option<Stepper>> {
        // Most tokens fail by themselves, and then the others need not be read.
        if self.guesses.fitting(&[first.kind]).is_none() {
            return Some(None);
        }
        let kinds = self.proof(first)?;
        Some(self.guesses.fitting(&kinds))
    }

    /// The kinds of this token and the next few. `None` means that it is time to give up.
    fn proof(&mut self, first: ScannedToken) -> Option<Vec<Symbol>> {
        let (cursor, mut kinds) = (&mut self.run.cursor, Vec::from([first.kind]));
        let mut last = first;
        while kinds.len() < PROOF && last.end < first.end + SLICE {
            last = next_token::<A>(cursor.text, last.end, &mut cursor.dead_ends);
            if matches!(last.kind, END | INVALID | UNCLOSED) {
                break;
            }
            kinds.push(last.kind);
        }
        self.spend(read_for(self.run.cursor.text, last) - first.end)?;
        Some(kinds)
    }

    /// Moves the cursor to a likely token boundary after `from`. A wrong guess only wastes time.
    fn find_boundary(&mut self, from: usize) -> Option<()> {
        let whole = self.text;
        for guess in (from..self.end).filter(|&guess| whole.is_char_boundary(guess)) {
            let (text, mut dead_ends) = self.view(guess + REACH);
            // The first token may be the tail of a longer one, so the second is the better start.
            let (mut position, mut second, mut read) = (guess, guess, guess);
            let plausible = (0..PROBE_TOKENS).all(|index| {
                let scanned = next_token::<A>(text, position, &mut dead_ends);
                (position, read) = (scanned.end, read_for(text, scanned));
                if index == 0 && scanned.kind != END {
                    second = scanned.end;
                }
                !matches!(scanned.kind, INVALID | UNCLOSED)
            });
            if plausible {
                (self.run.cursor.text, self.run.cursor.dead_ends) = self.view(self.end + REACH + MARGIN);
                self.run.cursor.position = second;
                return Some(());
            }
            self.spend(read - guess + 1)?;
        }
        None
    }

    /// Accounts for bytes that were scanned in vain. `None` means that it is time to give up.
    fn spend(&mut self, bytes: usize) -> Option<()> {
        self.patience = self.patience.checked_sub(bytes).filter(|_| self.is_wanted())?;
        Some(())
    }

    /// The text up to `edge`, and the memo for scans of that.
    fn view(&self, edge: usize) -> (&'input str, DeadEnds<'input>) {
        let text = &self.text[..self.text.ceil_char_boundary(edge)];
        (text, if text.len() < self.text.len() { DeadEnds::within(self.text) } else { DeadEnds::default() })
    }
}

/// How far the lexer may have read to find a token.
fn read_for(text: &str, scanned: ScannedToken) -> usize {
    if scanned.kind == UNCLOSED { text.len() } else { scanned.end }
}
