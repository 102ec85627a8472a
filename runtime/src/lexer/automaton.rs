//! The lexer's automaton as a table, to tell what a token that the end of the text cuts off could become.
//!
//! Generated code makes the same moves far faster, but only tells what a token is.

use alloc::vec::Vec;

/// Scans are remembered at the first character of each block of this many bytes.
const BLOCK: usize = 64;

/// A state, as the place of its record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct State(u32);

/// What the generator knows of a lexer.
pub struct Automaton {
    /// Numbers of four bytes. The start state's record comes first. A record has the kind that the
    /// state accepts or 0, the number of its edges, and that of the kinds that more text can lead to.
    /// Then come the edges, each the place of a set and of a state, and those kinds. A set has the
    /// number of its bounds, and then those, as for [`in_ranges`](super::in_ranges).
    pub words: &'static [u8],
    /// For each kind, the text of its literal, or else nothing. Keywords have no states.
    pub literals: &'static [&'static str],
    /// Whether literals match in any letter case.
    pub ignore_case: bool,
    /// How many bytes a scan can read past its match, unless it goes round a loop.
    pub overshoot: usize,
}

/// For each block, where the scans that came to it in some state were at the end of the text.
#[derive(Default)]
pub(crate) struct Outcomes(Vec<Vec<(State, Option<State>)>>);

impl Automaton {
    /// Stands in for the lexer of a grammar that has compile errors.
    pub const NONE: Self = Self { words: &[0; 12], literals: &[], ignore_case: false, overshoot: 0 };

    fn words(&self, at: u32, count: u32) -> &'static [[u8; 4]] {
        &self.words.as_chunks().0[at as usize..][..count as usize]
    }

    fn word(&self, at: u32) -> u32 {
        u32::from_le_bytes(self.words(at, 1)[0])
    }

    pub(crate) fn next(&self, State(at): State, c: char) -> Option<State> {
        let holds = |&edge: &u32| {
            let set = self.word(edge);
            self.words(set + 1, self.word(set)).partition_point(|&bound| u32::from_le_bytes(bound) <= c.into()) % 2 == 1
        };
        (0..self.word(at + 1)).map(|index| at + 3 + 2 * index).find(holds).map(|edge| State(self.word(edge + 1)))
    }

    /// The kind of a match that ends in this state, keywords aside.
    pub(crate) fn accepts(&self, State(at): State) -> Option<u16> {
        Some(self.word(at) as u16).filter(|&kind| kind != 0)
    }

    /// The state after all of `text`.
    pub(crate) fn after(&self, text: &str) -> Option<State> {
        text.chars().try_fold(State(0), |state, c| self.next(state, c))
    }

    /// The state after all of `text` from `start` on. With `outcomes`, doing so for each token takes linear time.
    pub(crate) fn at_end(&self, text: &str, start: usize, outcomes: &mut Outcomes) -> Option<State> {
        let (mut state, mut block, mut passed) = (Some(State(0)), start / BLOCK, Vec::new());
        for (offset, c) in text[start..].char_indices() {
            let Some(here) = state else { break };
            if core::mem::replace(&mut block, (start + offset) / BLOCK) != block {
                // Counted from the end, so that a look at the last token costs no memory.
                let index = text.len() / BLOCK - block;
                if let Some(known) = outcomes.0.get(index).and_then(|known| known.iter().find(|known| known.0 == here))
                {
                    state = known.1;
                    break;
                }
                passed.push((index, here));
            }
            state = self.next(here, c);
        }
        for (index, here) in passed {
            outcomes.0.resize(outcomes.0.len().max(index + 1), Vec::new());
            outcomes.0[index].push((here, state));
        }
        state
    }

    pub(crate) fn literal(&self, kind: u16) -> Option<&'static str> {
        self.literals.get(usize::from(kind)).copied().filter(|literal| !literal.is_empty())
    }

    /// The kinds that `text`, which leads to this state, can become if more follows. Some may come twice.
    pub(crate) fn growths(&self, State(at): State, text: &str) -> impl Iterator<Item = u16> {
        let reached = self.words(at + 3 + 2 * self.word(at + 1), self.word(at + 2));
        let begins = move |literal: &str| match literal.get(..text.len()).filter(|_| literal.len() > text.len()) {
            Some(start) => start == text || (self.ignore_case && start.eq_ignore_ascii_case(text)),
            None => false,
        };
        let keywords = (0..).zip(self.literals).filter(move |(_, literal)| begins(literal)).map(|(kind, _)| kind);
        reached.iter().map(|&kind| u32::from_le_bytes(kind) as u16).chain(keywords)
    }
}
