//! A parser without actions that also notes which tokens close which, and how they are indented.

use alloc::vec::Vec;

use super::token::{Origin, Token};
use crate::parser::stepper::Stepper;
use crate::sinks::Step;
use precede_format::insertions::InsertionTable;
use precede_format::{END, Symbol};

/// What is kept of the token in a slot.
#[derive(Clone, Copy, Default)]
pub(super) struct SlotToken {
    /// Its position among the tokens.
    pub(super) index: usize,
    /// That of the first token on its line.
    pub(super) line: usize,
    pub(super) indent: u16,
    starts_line: bool,
    pub(super) is_literal: bool,
}

impl SlotToken {
    /// Whether a closer does not line up with this opener.
    #[inline]
    pub(super) fn misfits(self, closer: Self) -> bool {
        closer.indent < self.indent || (closer.starts_line && closer.indent > self.indent)
    }
}

/// What the one reader that counts has seen.
#[derive(Default)]
pub struct Log {
    /// The tokens of the repaired input.
    pub(super) repaired_tokens: Vec<Token>,
    /// The openers and closers whose indentation hints that they are no pairs.
    pub(super) doubtful: Vec<(SlotToken, SlotToken)>,
    /// The tokens that start a line which is indented more than the last, though that has left no phrase open.
    pub(super) unopened: Vec<usize>,
    /// Whether edits also add their skipped parts to the repaired tokens.
    pub(super) has_skips: bool,
}

#[derive(Clone)]
pub(crate) struct PairTracker {
    pub(super) parser: Stepper,
    insertions: &'static InsertionTable,
    /// One for each slot.
    pub(super) slots: Vec<SlotToken>,
    /// How many more closers than in the log have not lined up with their openers, if the lines of those start at `floor` or later.
    pub(super) misfits: i64,
    pub(super) floor: usize,
    /// The position of the last token that started a line, and its indentation.
    pub(super) line: usize,
    indent: u16,
    /// The least indentation of a line that starts at `goal` or later, and not with a closer.
    pub(super) least_indent: u16,
    /// How many tokens have been read.
    pub(super) count: usize,
    /// Whether the last was one of the input, or there was none.
    pub(super) is_anchor: bool,
    /// How many tokens of the input have been read that start at `goal` or later.
    pub(super) passed: usize,
    pub(super) goal: usize,
    /// The start of the last token that it was given.
    pub(super) reach: usize,
    pub(super) is_done: bool,
}

impl PairTracker {
    #[inline]
    pub(super) fn new(parser: Stepper, insertions: &'static InsertionTable) -> Self {
        let slots = alloc::vec![SlotToken::default(); parser.len()];
        Self {
            parser,
            insertions,
            slots,
            misfits: 0,
            floor: 0,
            line: 0,
            indent: u16::MAX,
            least_indent: u16::MAX,
            count: 0,
            is_anchor: true,
            passed: 0,
            goal: 0,
            reach: 0,
            is_done: false,
        }
    }

    /// Makes all steps up to the shift of a token. If that cannot come next, it is of no further use.
    #[inline]
    pub(super) fn read(&mut self, token: Token, mut log: Option<&mut Log>) -> bool {
        self.reach = token.start;
        let (table, last) = (self.parser.table, self.slots[self.slots.len() - 1]);
        let (mut closer, mut pair) = (last.is_literal.then_some(last), None);
        let is_read = self.parser.tell(token.kind, &mut |Step { rule, len, slot, .. }| {
            // If the first step ends a phrase, its opener is the first literal before its last symbol.
            if let (Some(closer), Some(rule), 2..) = (closer.take(), rule, len) {
                let first =
                    table.right(table.rule(rule)).take(len - 1).position(|symbol| self.insertions.is_literal(symbol));
                pair = first.map(|first| (self.slots[slot + first], closer));
            }
            self.slots.resize(slot + 1, SlotToken::default());
            true
        });
        if let Some((opener, closer)) = pair {
            self.judge(opener, closer, token, log.as_deref_mut());
        }
        if !is_read {
            return false;
        }
        let Token { kind, origin, starts_line, indent, start, .. } = token;
        if starts_line && origin != Origin::Layout {
            self.start_line(token, log.as_deref_mut());
        }
        let mark = SlotToken {
            index: self.count,
            line: self.line,
            indent,
            starts_line,
            is_literal: self.insertions.is_literal(kind),
        };
        *self.slots.last_mut().expect("a token has been shifted") = mark;
        self.is_anchor = origin == Origin::Input;
        self.passed += usize::from(self.is_anchor && start >= self.goal);
        (self.count, self.is_done) = (self.count + 1, kind == END);
        log.into_iter().for_each(|log| log.repaired_tokens.push(token));
        true
    }

    /// Notes a token that has been shifted, and is not yet in its slot.
    #[inline]
    fn start_line(&mut self, Token { kind, indent, start, .. }: Token, log: Option<&mut Log>) {
        let has_opener =
            || self.slots.iter().rev().skip(1).take(8).any(|mark| mark.is_literal && mark.line == self.line);
        if let Some(log) = log.filter(|_| indent > self.indent && !has_opener()) {
            log.unopened.push(self.count);
        }
        if start >= self.goal && !self.insertions.is_closer(kind) {
            self.least_indent = self.least_indent.min(indent);
        }
        (self.line, self.indent) = (self.count, indent);
    }

    /// The openers whose closers are yet to come, from the top of the stack down, if their lines start at this token or later.
    #[inline]
    pub(super) fn open(&self, floor: usize) -> impl Iterator<Item = (Symbol, &SlotToken)> {
        let slots = self.parser.symbols().zip(self.slots.iter().rev()).take(64).filter(|(_, mark)| mark.is_literal);
        let mut later = Vec::new();
        slots.take_while(move |(_, mark)| mark.line >= floor).filter(move |&(symbol, _)| {
            let is_open = self.insertions.closers_of(symbol).any(|closer| !later.contains(&closer));
            later.push(symbol);
            is_open
        })
    }

    /// How many phrases that were opened among these tokens are still open, though a later line is indented no more.
    #[inline]
    pub(super) fn abandoned(&self, tokens: core::ops::Range<usize>) -> usize {
        let open = self.open(tokens.start).filter(|_| !self.is_done);
        open.filter(|(_, mark)| mark.index < tokens.end && mark.indent >= self.least_indent).count()
    }

    #[inline]
    fn judge(&mut self, opener: SlotToken, closer: SlotToken, next: Token, log: Option<&mut Log>) {
        self.misfits += i64::from(opener.line >= self.floor && opener.misfits(closer));
        if let Some(log) =
            log.filter(|_| closer.indent != opener.indent || (next.starts_line && next.indent > opener.indent))
        {
            log.doubtful.push((opener, closer));
        }
    }
}
