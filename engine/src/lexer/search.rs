//! The longest match among some of the patterns, found in the lexer's table.
//!
//! A match can be passed over, so the same text may be scanned from many starts. At the first
//! character of each block a scan stops if nothing that it wants is within reach. Where an earlier
//! scan has been, it also notes its outcome for later ones, which keeps the total linear.

use alloc::vec::Vec;

use precede_format::Symbol;
use precede_format::automaton::{Automaton, LexState};

const BLOCK: usize = 32;

/// A kind, and the end of its match.
pub(super) type Match = (Symbol, usize);

/// What a scan finds beyond the start of a block, if it comes there in this state and wants these kinds.
#[derive(Clone)]
struct Outcome {
    state: LexState,
    wanted: Vec<Symbol>,
    found: Option<Match>,
}

#[derive(Default)]
pub struct Search {
    /// How far any scan has got.
    pub(super) horizon: usize,
    /// The number of the first block in `outcomes`.
    base: usize,
    outcomes: Vec<Vec<Outcome>>,
}

/// When a scan is over.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Until {
    FirstMatch,
    LongestMatch,
}

impl Search {
    /// Says that no later scan starts before this.
    pub(super) fn pass(&mut self, position: usize) {
        if position >= self.horizon {
            self.outcomes.clear();
            self.base = position / BLOCK;
        }
    }

    /// For the command line: what generated code finds at `start`, before any context, guard or function has its say.
    #[inline]
    pub fn winner(
        &mut self,
        automaton: &Automaton,
        verbatim: &[Symbol],
        text: &str,
        start: usize,
    ) -> Option<(Symbol, usize)> {
        self.pass(start);
        let wants = &mut |kind| !verbatim.contains(&kind);
        let (kind, end) = self.find(automaton, (LexState::START, Until::LongestMatch), text, start, wants).0?;
        let mut literals =
            (0..).map(Symbol).zip(if automaton.literal(kind).is_some() { &[] } else { automaton.literals });
        let keyword = literals.find(|&(kind, literal)| automaton.spells(&text[start..end], literal) && wants(kind));
        Some((keyword.map_or(kind, |(kind, _)| kind), end))
    }

    /// The match that is wanted, if any, and how far the scan went.
    pub(super) fn find(
        &mut self,
        automaton: &Automaton,
        (mut state, until): (LexState, Until),
        text: &str,
        mut position: usize,
        wants: &mut dyn FnMut(Symbol) -> bool,
    ) -> (Option<Match>, usize) {
        let (mut found, mut here, mut passed) = (None, None, Vec::new());
        // Early on, too many kinds are within reach to ask about them all.
        let mut block_end = (position + BLOCK / 2).next_multiple_of(BLOCK);
        while let Some(c) = text[position..].chars().next() {
            if position >= block_end {
                block_end = (position + 1).next_multiple_of(BLOCK);
                let mut wanted = automaton.within_reach(state).filter(|&kind| wants(kind)).peekable();
                if wanted.peek().is_none() {
                    break;
                }
                if let Some(block) = (position / BLOCK).checked_sub(self.base).filter(|_| position < self.horizon) {
                    let wanted: Vec<Symbol> = wanted.collect();
                    let mut known = self.outcomes.get(block).into_iter().flatten();
                    if let Some(known) = known.find(|known| known.state == state && known.wanted == wanted) {
                        found = known.found.or(found);
                        break;
                    }
                    passed.push((block, position, state, wanted));
                }
            }
            let Some(next) = automaton.next(state, c) else { break };
            position += c.len_utf8();
            if core::mem::replace(&mut state, next) == next {
                position = automaton.run(state, &text.as_bytes()[..block_end.min(text.len())], position);
            } else {
                here = automaton.matches(state).find(|&kind| wants(kind));
            }
            found = here.map(|kind| (kind, position)).or(found);
            if until == Until::FirstMatch && found.is_some() {
                break;
            }
        }
        self.horizon = self.horizon.max(position);
        for (block, position, state, wanted) in passed {
            self.outcomes.resize(self.outcomes.len().max(block + 1), Vec::new());
            self.outcomes[block].push(Outcome { state, wanted, found: found.filter(|&(_, end)| end > position) });
        }
        (found, position)
    }
}

/// For each block, where the scans that came to it in some state were at the end of the text.
#[derive(Default)]
pub(crate) struct Outcomes(Vec<Vec<(LexState, Option<LexState>)>>);

impl Outcomes {
    /// The state after all of `text` from `start` on. Doing so for each token takes linear time.
    pub(crate) fn at_end(&mut self, automaton: &Automaton, text: &str, start: usize) -> Option<LexState> {
        let (mut state, mut block, mut passed) = (Some(LexState::START), start / BLOCK, Vec::new());
        for (offset, c) in text[start..].char_indices() {
            let Some(here) = state else { break };
            if core::mem::replace(&mut block, (start + offset) / BLOCK) != block {
                // Counted from the end, so that a look at the last token costs no memory.
                let index = text.len() / BLOCK - block;
                if let Some(known) = self.0.get(index).and_then(|known| known.iter().find(|known| known.0 == here)) {
                    state = known.1;
                    break;
                }
                passed.push((index, here));
            }
            state = automaton.next(here, c);
        }
        for (index, here) in passed {
            self.0.resize(self.0.len().max(index + 1), Vec::new());
            self.0[index].push((here, state));
        }
        state
    }
}
