//! Repairing an input whose actions have been run up to the error.
//!
//! Nothing before the error can change then. Nor may external tokens be read ahead, since their lexer may be waiting for an action.

use alloc::vec::Vec;
use core::ops::Range;

use super::endings::Endings;
use super::nearby::insert;
use super::wording::Draft;
use crate::errors::details::Repair;
use crate::parser::stack::View;
use crate::parser::stepper::Stepper;
use crate::sinks::Step;
use precede_format::insertions::InsertionTable;
use precede_format::{END, INVALID, RuleId, Symbol};

/// How many tokens may be added to end the open phrases, but at the end of the input.
const MAX_ENDING: usize = 24;

/// Where the fast loop has stopped in a text.
#[derive(Clone, Copy)]
pub struct Stop<'a> {
    /// The [place](crate::lexer::lexemes::Lexeme::place) of the token that it has not shifted.
    pub place: usize,
    /// None if an action has failed.
    pub stack: Option<View<'a>>,
}

/// The reductions that the fast loop makes for a token before it finds that wrong. Their actions cannot be taken back.
pub struct Reductions {
    /// The parser before them.
    pub parser: Stepper,
    /// Each with its slot.
    pub rules: Vec<(RuleId, usize)>,
}

impl Reductions {
    /// Those for a token up to where the fast loop has stopped, or else all.
    #[inline]
    pub fn of(mut parser: Stepper, kind: Symbol, stop: Option<View<'_>>) -> Self {
        let mut rules = Vec::new();
        parser.probe().tell(kind, &mut |step: Step| {
            let is_made = stop.is_none_or(|stop| (stop.top, stop.below.len() + 1) != (step.top, step.slot + step.len));
            rules.extend(step.rule.map(|rule| (rule, step.slot)).filter(|_| is_made));
            is_made
        });
        Self { parser, rules }
    }

    /// Whether another token can come instead, and would have caused them too.
    #[inline]
    pub fn allow(&mut self, kind: Symbol) -> bool {
        let mut rules = self.rules.iter();
        self.parser.probe().tell(kind, &mut |step: Step| rules.next().is_none_or(|&made| step.rule == Some(made.0)))
    }
}

/// Chooses what to insert before an external token, with no look at the next.
pub struct Inserter {
    insertions: &'static InsertionTable,
    endings: Endings,
}

impl Inserter {
    #[inline]
    pub fn new(parser: &Stepper, insertions: &'static InsertionTable) -> Self {
        Self { insertions, endings: Endings::new(parser.table, insertions) }
    }

    /// The tokens after which one of this kind can come, unless it is better dropped. The first must pass a test.
    #[inline]
    pub fn before(
        &self,
        parser: &mut Stepper,
        kind: Symbol,
        can_start: &mut dyn FnMut(Symbol) -> bool,
    ) -> Option<Vec<Symbol>> {
        let insertions = self.insertions;
        // `,,` has one too many.
        if kind == INVALID || (kind == parser.top() && insertions.is_literal(kind)) {
            return None;
        }
        let limit = if kind == END { 1000 + 16 * parser.len() } else { MAX_ENDING };
        let mut firsts: Vec<Symbol> = parser.next_tokens().iter().filter(|&first| can_start(first)).collect();
        // A closer that is left over gets no opener.
        firsts.retain(|&first| {
            !insertions.is_closer(kind) || !insertions.is_opener(first) || insertions.is_closer(first)
        });
        firsts.sort_by_key(|&first| !insertions.is_separator(first));
        let shortest = |mut kinds: Vec<Symbol>, is_strict: bool| {
            let mut after = parser.clone();
            let mut read = |&next: &Symbol| {
                let is_read = if is_strict { insert(&mut after, insertions, false, next) } else { after.read(next) };
                is_read.then(|| after.admits(kind))
            };
            let len = 1 + kinds.iter().map_while(&mut read).position(|fits| fits)?;
            kinds.truncate(len);
            Some(kinds)
        };
        let ending = Some(self.endings.of(parser, limit, &mut 0))
            .filter(|kinds| kinds.first().is_some_and(|first| firsts.contains(first)));
        let with_ending = |&first: &Symbol| {
            let mut after = parser.clone();
            after.read(first);
            [&[first], &self.endings.of(&after, limit, &mut 0)[..]].concat()
        };
        let ended = ending.clone().and_then(|kinds| shortest(kinds, true));
        let single = || firsts.iter().find_map(|&first| shortest([first].into(), true));
        let found = if ended.as_ref().is_some_and(|kinds| kinds.len() == 1) { ended } else { single().or(ended) };
        // The end cannot be dropped, so there a value may go missing.
        let mut last_resorts = ending.into_iter().chain(firsts.iter().map(with_ending)).take_while(|_| kind == END);
        found.or_else(|| last_resorts.find_map(|kinds| shortest(kinds, false)))
    }

    /// The repair that puts new tokens in the place of so many, which have this span. `spans` are those of the slots.
    #[inline]
    pub fn repair(
        &self,
        stack: (&Stepper, &[Range<usize>]),
        dropped: (Range<usize>, usize),
        kinds: &[Symbol],
    ) -> Repair {
        Draft::at_error(stack, self.insertions, dropped, kinds).finish(None)
    }
}
