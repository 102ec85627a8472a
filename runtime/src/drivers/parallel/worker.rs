//! Parsing a chunk without knowing what comes before it.

use alloc::vec::Vec;
use core::ops::Range;
use core::panic::AssertUnwindSafe;
use core::sync::atomic::{AtomicBool, Ordering};

use precede_engine::lexer::cursor::{Cursor, Lexeme};
use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::lexer::lexicon::CONDITIONAL;
use precede_engine::machine::symbols::HOLES;
use precede_engine::machine::{Machine, Progress, Stop};
use precede_engine::tables::plan::{APPENDS, Plan};
use precede_engine::tables::{END, INVALID, UNCLOSED};
use precede_engine::values::stack::Exchange;

use crate::drivers::NoState;
use crate::drivers::text::{ReadsText, Run};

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

/// Steps that any parser would make once it has shifted the token at `start`, or, if there is a
/// `list`, once it has that list on top of its stack before that token.
pub(super) struct Segment {
    pub(super) start: usize,
    pub(super) kind: u16,
    /// The segment's first symbol is then this list, and holds only the items that it added.
    pub(super) list: Option<u16>,
    /// Where the token before `start` ends. The span of an empty symbol above a list depends on it.
    pub(super) after: usize,
    /// Where the parser goes on.
    pub(super) end: usize,
    /// How many symbols it leaves.
    pub(super) symbols: usize,
    /// A bound on the slots that it used on the way.
    pub(super) height: usize,
}

/// Segments in order, with what they leave. The value stacks are upside down, earliest value on top.
pub(super) struct Batch<A> {
    pub(super) segments: Vec<Segment>,
    pub(super) symbols: Vec<u16>,
    pub(super) spans: Vec<Range<usize>>,
    pub(super) actions: A,
    /// The values of the segments that turned out wrong.
    pub(super) discarded: A,
}

struct Worker<'a, 'input, A> {
    run: Run<'input, A>,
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
    bottom: u16,
    chunk: Range<usize>,
    max_depth: usize,
    stop: &AtomicBool,
) -> Vec<Batch<A>>
where
    A: ReadsText<'input, State: NoState>,
{
    let empty = || Batch {
        segments: Vec::new(),
        symbols: Vec::new(),
        spans: Vec::new(),
        actions: A::new(),
        discarded: A::new(),
    };
    let mut run = Run { machine: Machine::empty(max_depth), ..Run::new("", bottom, max_depth) };
    run.in_context.iter_mut().for_each(|in_context| in_context.reading.chooser.is_blind = true);
    let mut worker = Worker { run, text, end: chunk.end, stop, patience: 2 * chunk.len() + 8 * REACH, batch: empty() };
    let mut batches = Vec::new();
    let mut resume = Some(chunk.start);
    while let Some(from) = resume {
        // If the guess was right, the real parser will meet the same panic.
        resume = std::panic::catch_unwind(AssertUnwindSafe(|| worker.parse_from(from))).unwrap_or(None);
        let mut batch = core::mem::replace(&mut worker.batch, empty());
        core::mem::swap(&mut batch.actions, &mut worker.run.actions);
        // What a failed segment left behind ends up at the bottom, where nothing reaches it.
        for stack in 0..A::PLAN.stack_count() {
            batch.actions.exchange(&mut worker.run.actions, stack, Exchange::Reverse);
        }
        if !batch.segments.is_empty() {
            batches.push(batch);
        }
    }
    batches
}

impl<'input, A: ReadsText<'input, State: NoState>> Worker<'_, 'input, A> {
    fn is_wanted(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }

    /// Fills the batch. If an action fails, returns where to start the next one.
    fn parse_from(&mut self, from: usize) -> Option<usize> {
        self.find_boundary(from)?;
        let (mut list, mut after) = (None, 0);
        while self.is_wanted() {
            let first = self.run.cursor.peek::<A>();
            if first.start >= self.end {
                break;
            }
            if matches!(first.kind, INVALID | UNCLOSED) {
                self.spend(read_for(&self.run.cursor, first) - first.start)?;
                self.find_boundary(first.start + 1)?;
                list = None;
                continue;
            }
            // Only the real parser can tell whether such a match stands.
            if A::LEXICON.is_some_and(|lexicon| lexicon.flags(first.kind) & CONDITIONAL != 0) {
                (self.run.cursor.position, list) = (first.end, None);
                continue;
            }
            let outcome = self.segment(first, list, after);
            let end = self.run.cursor.position;
            let read = if outcome.is_ok() { end } else { self.run.cursor.peek::<A>().end };
            // That look has passed any `skip`, whatever its guard says.
            self.run.cursor.position = end;
            match outcome {
                // The last token that played a part may have been cut short.
                _ if read > self.end + REACH => break,
                Err(Stop::Failed(..)) => return Some(self.run.cursor.position.max(first.end)),
                // The limit on depth leaves no room for even one token.
                Err(_) if self.run.machine.symbols.len == HOLES => break,
                _ => {}
            }
            let machine = &self.run.machine;
            let symbols = &machine.symbols.as_slice()[HOLES..];
            let height = machine.symbols.room;
            self.batch.segments.push(Segment {
                start: first.start,
                kind: first.kind,
                list,
                after,
                end,
                symbols: symbols.len(),
                height,
            });
            self.batch.symbols.extend(symbols);
            self.batch.spans.extend(machine.spans.0.iter().skip(HOLES).cloned());
            after = machine.spans.0.last().map_or(0, |span| span.end);
            list = continued_list(A::PLAN, symbols).filter(|_| end > first.start);
        }
        None
    }

    /// Parses from `first` for as long as the hole allows.
    fn segment(&mut self, first: Lexeme, list: Option<u16>, after: usize) -> Result<(), Stop<A::Error>> {
        self.run.machine.clear();
        if A::SPANS {
            self.run.machine.spans.0.resize(HOLES + usize::from(list.is_some()), after..after);
        }
        let Run { machine, actions, cursor, .. } = &mut self.run;
        if !machine.symbols.push(list.unwrap_or(first.kind)) {
            return Err(Stop::TooDeep);
        }
        if list.is_none() {
            machine.spans.0.extend(A::SPANS.then(|| first.span()));
            if A::keeps(first.kind) {
                actions.shift(first.kind, &cursor.text[first.span()]);
            }
            cursor.position = first.end;
        } else if let Some(stack) = list.and_then(|list| A::PLAN.stack(list)) {
            actions.exchange(&mut self.batch.actions, stack, Exchange::OpenList);
        }
        let mut state = A::State::NONE;
        let end = if A::CHAINS { self.end.min(first.start + MAX_CHAIN) } else { self.end };
        while self.run.cursor.position < end && self.is_wanted() {
            self.run.cursor.limit = end.min(self.run.cursor.position + SLICE);
            if self.run.advance(&mut state)? == Progress::Accepted {
                break;
            }
        }
        Ok(())
    }

    /// Moves the cursor to a likely token boundary after `from`. A wrong guess only wastes time.
    fn find_boundary(&mut self, from: usize) -> Option<()> {
        let text = self.text;
        for guess in (from..self.end).filter(|&guess| text.is_char_boundary(guess)) {
            let mut probe = self.cursor(guess, guess + REACH);
            // The first token may be the tail of a longer one, so the second is the better start.
            let (mut second, mut read) = (guess, guess);
            let plausible = (0..PROBE_TOKENS).all(|index| {
                let lexeme = probe.peek::<A>();
                (probe.position, read) = (lexeme.end, read_for(&probe, lexeme));
                if index == 0 && lexeme.kind != END {
                    second = lexeme.end;
                }
                !matches!(lexeme.kind, INVALID | UNCLOSED)
            });
            if plausible {
                self.run.cursor = self.cursor(second, self.end + REACH + MARGIN);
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

    /// A cursor that sees the text up to `edge`.
    fn cursor(&self, position: usize, edge: usize) -> Cursor<'input> {
        let mut cursor = Cursor::at(&self.text[..self.text.ceil_char_boundary(edge)], position);
        if cursor.text.len() < self.text.len() {
            cursor.dead_ends = DeadEnds::within(self.text);
        }
        cursor
    }
}

/// How far the lexer may have read to find a token.
fn read_for(cursor: &Cursor<'_>, lexeme: Lexeme) -> usize {
    if lexeme.kind == UNCLOSED { cursor.text.len() } else { lexeme.end }
}

/// The list to which these symbols would be added as one item, if any.
///
/// The next segment then assumes that list. Its items go straight into a vector, and the real
/// parser joins two vectors where it would otherwise make a step for each item.
fn continued_list(plan: &Plan, symbols: &[u16]) -> Option<u16> {
    let mut rules = plan.rules().map(|(_, rule)| rule);
    rules.find(|&rule| rule.is(APPENDS) && plan.right(rule).skip(1).eq(symbols.iter().copied())).map(|rule| rule.left())
}
