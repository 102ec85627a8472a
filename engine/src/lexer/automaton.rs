//! The lexer's automaton as a table.
//!
//! Generated code makes the same moves far faster, but only tells which token wins. The table tells
//! what else matches, and what a token that the end of the text cuts off could become.

use alloc::vec::Vec;

/// Scans are remembered at the first character of each block of this many bytes.
const BLOCK: usize = 64;

/// A state, as the place of its record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct State(u32);

impl State {
    pub(crate) const START: Self = Self(128);

    pub(super) fn at(place: u32) -> Self {
        Self(place)
    }
}

/// What the generator knows of a lexer.
pub struct Automaton {
    /// Numbers of four bytes. First comes, for each ASCII character, the state that it leads to from
    /// the start, or 0. The start state's record follows. A record has the number of its edges, that of
    /// the kinds that match there, and that of the kinds that more text can lead to. Then come the
    /// edges, each the place of a set and of a state, with any loop first, and the two lists of kinds.
    /// A set has a bit for each ASCII character, the number of its bounds, and then those, as for
    /// [`in_ranges`](super::in_ranges).
    pub words: &'static [u8],
    /// For each kind, the text of its literal, or else nothing. Keywords have no states.
    pub literals: &'static [&'static str],
    /// Whether literals match in any letter case.
    pub ignore_case: bool,
    /// How many bytes a scan can read past its match, unless it goes round a loop.
    pub overshoot: usize,
    /// The kinds that are `#[bounded]`.
    pub bounded: &'static [u16],
}

/// For each block, where the scans that came to it in some state were at the end of the text.
#[derive(Default)]
pub(crate) struct Outcomes(Vec<Vec<(State, Option<State>)>>);

impl Automaton {
    /// Stands in for the lexer of a grammar that has compile errors.
    pub const NONE: Self = Self { words: &[0; 4 * 131], literals: &[], ignore_case: false, overshoot: 0, bounded: &[] };

    #[inline]
    fn words(&self, at: u32, count: u32) -> &'static [[u8; 4]] {
        &self.words.as_chunks().0[at as usize..][..count as usize]
    }

    #[inline]
    fn word(&self, at: u32) -> u32 {
        u32::from_le_bytes(self.words(at, 1)[0])
    }

    #[inline]
    fn holds(&self, set: u32, c: u32) -> bool {
        if c < 128 {
            return self.word(set + c / 32) >> (c % 32) & 1 == 1;
        }
        self.words(set + 5, self.word(set + 4)).partition_point(|&bound| u32::from_le_bytes(bound) <= c) % 2 == 1
    }

    #[inline]
    pub(crate) fn next(&self, state @ State(at): State, c: char) -> Option<State> {
        if state == State::START && c.is_ascii() {
            return Some(State(self.word(c.into()))).filter(|next| next.0 != 0);
        }
        let mut edges = (0..self.word(at)).map(|index| at + 3 + 2 * index);
        edges.find(|&edge| self.holds(self.word(edge), c.into())).map(|edge| State(self.word(edge + 1)))
    }

    /// Moves past the ASCII characters that keep a scan in a state with a loop.
    #[inline]
    pub(super) fn run(&self, State(at): State, bytes: &[u8], position: usize) -> usize {
        let mask = self.words(self.word(at + 3), 4).as_flattened();
        let stays = |&&byte: &&u8| mask.get(usize::from(byte / 8)).is_some_and(|bits| bits >> (byte % 8) & 1 == 1);
        position + bytes.iter().skip(position).take_while(stays).count()
    }

    fn kinds(&self, at: u32, count: u32) -> impl Iterator<Item = u16> + use<> {
        self.words(at, count).iter().map(|&kind| u32::from_le_bytes(kind) as u16)
    }

    /// The kinds of the matches that end in this state, the winner first. Without a lexicon that is
    /// the only one, and no keyword.
    #[inline]
    pub(crate) fn matches(&self, State(at): State) -> impl Iterator<Item = u16> + use<> {
        self.kinds(at + 3 + 2 * self.word(at), self.word(at + 1))
    }

    /// The kinds that match in the states that at least one more character leads to.
    pub(super) fn within_reach(&self, State(at): State) -> impl Iterator<Item = u16> + use<> {
        self.kinds(at + 3 + 2 * self.word(at) + self.word(at + 1), self.word(at + 2))
    }

    /// The state after each character of `text`, as long as there is one.
    pub(super) fn states(&self, text: &str) -> impl Iterator<Item = State> {
        text.chars().scan(State::START, |state, c| self.next(*state, c).inspect(|&next| *state = next))
    }

    /// The state after all of `text`.
    pub(crate) fn after(&self, text: &str) -> Option<State> {
        text.chars().try_fold(State::START, |state, c| self.next(state, c))
    }

    /// The state after all of `text` from `start` on. With `outcomes`, doing so for each token takes linear time.
    pub(crate) fn at_end(&self, text: &str, start: usize, outcomes: &mut Outcomes) -> Option<State> {
        let (mut state, mut block, mut passed) = (Some(State::START), start / BLOCK, Vec::new());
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

    pub fn literal(&self, kind: u16) -> Option<&'static str> {
        self.literals.get(usize::from(kind)).copied().filter(|literal| !literal.is_empty())
    }

    #[inline]
    pub(super) fn spells(&self, text: &str, keyword: &str) -> bool {
        text == keyword || (self.ignore_case && text.eq_ignore_ascii_case(keyword))
    }

    /// The kinds that `text`, which leads to this state, can become if more follows. Some may come twice.
    pub(crate) fn growths(&self, state: State, text: &str) -> impl Iterator<Item = u16> {
        let begins = move |literal: &str| match literal.get(..text.len()).filter(|_| literal.len() > text.len()) {
            Some(start) => self.spells(text, start),
            None => false,
        };
        let keywords = (0..).zip(self.literals).filter(move |(_, literal)| begins(literal)).map(|(kind, _)| kind);
        self.within_reach(state).chain(keywords)
    }
}
