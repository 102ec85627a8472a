//! Choosing a token by its context and its guard.
//!
//! Generated code finds the winner among all patterns but the verbatim ones. That mostly stands.
//! Only if it has to give way, or where a verbatim token can come, is the table searched.

use alloc::vec::Vec;

use super::callbacks::{Callback, Function};
use super::dead_ends::TOLERATED;
use super::is_word_char;
use super::search::{Match, Search, Until};
use precede_format::automaton::LexState;
use precede_format::lexicon::{BEFORE_VERBATIM, CONDITIONAL, CONTEXTUAL, Guard, Lexicon, WORD};
use precede_format::{INVALID, Symbol, UNCLOSED};

/// The parse so far, as the lexer sees it.
pub trait Context {
    /// The symbol on top of the stack.
    fn top(&self) -> Symbol;

    /// Whether such a token can come next.
    fn admits(&mut self, kind: Symbol) -> bool;

    /// Whether it can come after this many tokens of another kind.
    fn admits_after(&mut self, _before: (Symbol, usize), kind: Symbol) -> bool {
        self.admits(kind)
    }
}

impl Context for &mut dyn Context {
    fn top(&self) -> Symbol {
        (**self).top()
    }

    fn admits(&mut self, kind: Symbol) -> bool {
        (**self).admits(kind)
    }

    fn admits_after(&mut self, before: (Symbol, usize), kind: Symbol) -> bool {
        (**self).admits_after(before, kind)
    }
}

/// Stands in for a parse that has failed: any token can come, but for verbatim ones.
pub struct Anywhere(pub &'static Lexicon);

impl Context for Anywhere {
    fn top(&self) -> Symbol {
        INVALID
    }

    fn admits(&mut self, kind: Symbol) -> bool {
        !self.0.verbatim.contains(&kind)
    }
}

/// The context of a lexer that asks for none.
pub struct Nowhere;

impl Context for Nowhere {
    fn top(&self) -> Symbol {
        INVALID
    }

    fn admits(&mut self, _: Symbol) -> bool {
        false
    }
}

/// Whether a verbatim token can come next.
#[inline(always)]
pub(super) fn is_verbatim(lexicon: &Lexicon, context: &mut (impl Context + ?Sized)) -> bool {
    !lexicon.verbatim.is_empty()
        && lexicon.flags(context.top()) & BEFORE_VERBATIM != 0
        && lexicon.verbatim.iter().any(|&kind| context.admits(kind))
}

#[derive(Default)]
pub struct Chooser {
    /// Before this, generated code is not run: it would find the same long match again and again.
    pub(super) searches_until: usize,
    /// Whether the parse so far is unknown, as to a worker. What depends on it is then no token.
    pub is_blind: bool,
    /// Whether a guard has looked as far as the end of the text, so that more text may change its mind.
    pub(super) doubts: bool,
    /// The calls of the user's functions, if someone takes them away.
    pub(super) callbacks: Option<Vec<Callback>>,
    /// The farthest end that an `extend` function has found. Finding none, it may have read all.
    pub(super) reach: usize,
    search: Search,
    /// The kinds that have been considered for the token at hand, and whether each is still in the running.
    considered: Vec<(Symbol, bool)>,
}

impl Chooser {
    /// One that has learnt nothing. If it only searches, it needs no generated code.
    pub(super) fn searching(only: bool) -> Self {
        Self { searches_until: if only { usize::MAX } else { 0 }, callbacks: Some(Vec::new()), ..Self::default() }
    }

    /// How far any search has read.
    #[inline]
    pub(crate) fn horizon(&self) -> usize {
        self.search.horizon
    }

    /// The token at `start`, where no verbatim one can come. `scan` is the generated lexer.
    #[inline(always)]
    pub(super) fn choose(
        &mut self,
        lexicon: &Lexicon,
        (text, start): (&str, usize),
        scan: impl FnOnce() -> Match,
        context: &mut impl Context,
    ) -> Match {
        let mut winner = None;
        if start >= self.searches_until {
            let (kind, end) = scan();
            match lexicon.flags(kind) & CONDITIONAL {
                0 => return (kind, end),
                CONTEXTUAL if !self.is_blind && context.admits(kind) => return (kind, end),
                _ => winner = Some((kind, end)),
            }
        }
        self.settle(lexicon, (text, start), winner, false, context)
    }

    /// The token at `start`, given the winner among all patterns if that is known.
    #[inline(never)]
    pub(super) fn settle(
        &mut self,
        lexicon: &Lexicon,
        (text, start): (&str, usize),
        winner: Option<Match>,
        is_verbatim: bool,
        context: &mut dyn Context,
    ) -> Match {
        if self.is_blind {
            return (INVALID, start);
        }
        self.search.pass(start);
        self.considered.clear();
        let mut is_tried = |considered: &mut Vec<(Symbol, bool)>, kind: Symbol| {
            if let Some(&(_, known)) = considered.iter().find(|&&(other, _)| other == kind) {
                return known;
            }
            let is_tried = match kind {
                _ if kind.is_skip() => !is_verbatim,
                _ => !(is_verbatim || lexicon.flags(kind) & CONTEXTUAL != 0) || context.admits(kind),
            };
            considered.push((kind, is_tried));
            is_tried
        };
        let (mut best, mut refused) = (winner.filter(|&(kind, _)| is_tried(&mut self.considered, kind)), start);
        loop {
            if best.is_none() {
                if let Some((_, end)) = winner.filter(|&(_, end)| end - start > TOLERATED) {
                    self.searches_until = end;
                }
                let (from, wants) =
                    ((LexState::START, Until::LongestMatch), &mut |kind| is_tried(&mut self.considered, kind));
                best = self.search.find(lexicon.automaton, from, text, start, wants).0;
            }
            let Some((kind, end)) = best.take() else { return (INVALID, refused) };
            if self.passes(lexicon, kind, text, start, end) {
                let Some(function) = lexicon.extender(kind) else { return (kind, end) };
                let more = self.ask(Function::Extend(function).ask(kind, text, start, end));
                self.reach = self.reach.max(more.map_or(usize::MAX, |more| end + more));
                return more.map_or((UNCLOSED, end), |more| (kind, end + more));
            }
            refused = refused.max(end);
            self.considered.retain(|&(other, _)| other != kind);
            self.considered.push((kind, false));
        }
    }

    fn ask(&mut self, callback: Callback) -> Option<usize> {
        self.callbacks.iter_mut().for_each(|callbacks| callbacks.push(callback));
        callback.answer
    }

    /// Whether the text after a match lets it stand.
    fn passes(&mut self, lexicon: &Lexicon, kind: Symbol, text: &str, start: usize, end: usize) -> bool {
        if lexicon.flags(kind) & WORD != 0 && text[end..].starts_with(is_word_char) {
            return false;
        }
        let Some((guard, wanted)) = lexicon.guard(kind) else { return true };
        let (holds, reached) = match guard {
            Guard::Function(function) => {
                (self.ask(Function::Guard(function).ask(kind, text, start, end)).is_some(), end)
            }
            Guard::Pattern(state) => {
                let from = (state, Until::FirstMatch);
                match self.search.find(lexicon.automaton, from, text, end, &mut |_| true) {
                    (Some(_), _) => return wanted,
                    (None, reached) => (false, reached),
                }
            }
        };
        self.doubts |= reached == text.len();
        holds == wanted
    }
}
