//! The lexer's automaton as a table.
//!
//! Generated code makes the same moves far faster, but only tells which token wins. The table tells
//! what else matches, and what a token that the end of the text cuts off could become.

use alloc::vec::Vec;

use crate::Symbol;

/// A state, as the place of its record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct LexState(pub u32);

impl LexState {
    pub const START: Self = Self(128);
}

/// What the generator knows of a lexer.
pub struct Automaton {
    /// Numbers of four bytes. First comes, for each ASCII character, the state that it leads to from
    /// the start, or 0. The start state's record follows. A record has the number of its edges, that of
    /// the kinds that match there, and that of the kinds that more text can lead to. Then come the
    /// edges, each the place of a set and of a state, with any loop first, and the two lists of kinds.
    /// A set has a bit for each ASCII character, the number of its bounds, and then those: the sorted
    /// starts and exclusive ends of its ranges.
    pub words: &'static [u8],
    /// For each kind, the text of its literal, or else nothing. Keywords have no states.
    pub literals: &'static [&'static str],
    /// Whether literals match in any letter case.
    pub ignore_case: bool,
    /// How many bytes a scan can read past its match, unless it goes round a loop.
    pub overshoot: usize,
    /// The kinds that are `#[bounded]`.
    pub bounded: &'static [Symbol],
}

/// A set of characters.
pub struct SetRecord {
    pub ascii: u128,
    /// The ranges beyond ASCII.
    pub others: Vec<(u32, u32)>,
}

pub struct StateRecord {
    /// Each as the number of a set and that of a state.
    pub edges: Vec<(usize, usize)>,
    /// The winner first.
    pub matches: Vec<Symbol>,
    pub within_reach: Vec<Symbol>,
}

/// The words of an [`Automaton`], and the place of each state among them. The first is the start state.
pub fn write(states: &[StateRecord], sets: &[SetRecord]) -> (Vec<u8>, Vec<LexState>) {
    let (mut places, mut set_places, mut end) = (Vec::new(), Vec::new(), LexState::START.0);
    for state in states {
        places.push(LexState(end));
        end += (3 + 2 * state.edges.len() + state.matches.len() + state.within_reach.len()) as u32;
    }
    for set in sets {
        set_places.push(end);
        end += 5 + 2 * set.others.len() as u32;
    }
    let mut words = alloc::vec![0; 128];
    for &(set, next) in &states[0].edges {
        (0..128).filter(|byte| sets[set].ascii >> byte & 1 == 1).for_each(|byte| words[byte] = places[next].0);
    }
    for (own, StateRecord { edges, matches, within_reach }) in states.iter().enumerate() {
        words.extend([edges.len(), matches.len(), within_reach.len()].map(|len| len as u32));
        let edges = |loops: bool| edges.iter().filter(move |edge| (edge.1 == own) == loops);
        edges(true).chain(edges(false)).for_each(|&(set, next)| words.extend([set_places[set], places[next].0]));
        matches.iter().chain(within_reach).for_each(|kind| words.push(kind.0.into()));
    }
    for SetRecord { ascii, others } in sets {
        words.extend([0, 32, 64, 96].map(|shift| (ascii >> shift) as u32));
        words.push(2 * others.len() as u32);
        others.iter().for_each(|&(start, end)| words.extend([start, end]));
    }
    let mut bytes = Vec::new();
    words.iter().for_each(|word| bytes.extend_from_slice(&word.to_le_bytes()));
    (bytes, places)
}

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
    pub fn next(&self, state @ LexState(at): LexState, c: char) -> Option<LexState> {
        if state == LexState::START && c.is_ascii() {
            return Some(LexState(self.word(c.into()))).filter(|next| next.0 != 0);
        }
        let mut edges = (0..self.word(at)).map(|index| at + 3 + 2 * index);
        edges.find(|&edge| self.holds(self.word(edge), c.into())).map(|edge| LexState(self.word(edge + 1)))
    }

    /// Moves past the ASCII characters that keep a scan in a state with a loop.
    #[inline]
    pub fn run(&self, LexState(at): LexState, bytes: &[u8], position: usize) -> usize {
        let mask = self.words(self.word(at + 3), 4).as_flattened();
        let stays = |&&byte: &&u8| mask.get(usize::from(byte / 8)).is_some_and(|bits| bits >> (byte % 8) & 1 == 1);
        position + bytes.iter().skip(position).take_while(stays).count()
    }

    fn kinds(&self, at: u32, count: u32) -> impl Iterator<Item = Symbol> + use<> {
        self.words(at, count).iter().map(|&kind| Symbol(u32::from_le_bytes(kind) as u16))
    }

    /// The kinds of the matches that end in this state, the winner first. Without a lexicon that is
    /// the only one, and no keyword.
    #[inline]
    pub fn matches(&self, LexState(at): LexState) -> impl Iterator<Item = Symbol> + use<> {
        self.kinds(at + 3 + 2 * self.word(at), self.word(at + 1))
    }

    /// The kinds that match in the states that at least one more character leads to.
    pub fn within_reach(&self, LexState(at): LexState) -> impl Iterator<Item = Symbol> + use<> {
        self.kinds(at + 3 + 2 * self.word(at) + self.word(at + 1), self.word(at + 2))
    }

    /// The state after each character of `text`, as long as there is one.
    pub fn states(&self, text: &str) -> impl Iterator<Item = LexState> {
        text.chars().scan(LexState::START, |state, c| self.next(*state, c).inspect(|&next| *state = next))
    }

    /// The state after all of `text`.
    pub fn after(&self, text: &str) -> Option<LexState> {
        text.chars().try_fold(LexState::START, |state, c| self.next(state, c))
    }

    pub fn literal(&self, kind: Symbol) -> Option<&'static str> {
        self.literals.get(kind.index()).copied().filter(|literal| !literal.is_empty())
    }

    #[inline]
    pub fn spells(&self, text: &str, keyword: &str) -> bool {
        text == keyword || (self.ignore_case && text.eq_ignore_ascii_case(keyword))
    }

    /// The kinds that `text`, which leads to this state, can become if more follows. Some may come twice.
    pub fn growths(&self, state: LexState, text: &str) -> impl Iterator<Item = Symbol> {
        // SQL has hundreds of keywords, and one byte tells most of them apart.
        let last = text.bytes().next_back().map(|last| last | 0x20);
        let begins = move |literal: &str| {
            literal.len() > text.len()
                && last.is_none_or(|last| literal.as_bytes()[text.len() - 1] | 0x20 == last)
                && literal.get(..text.len()).is_some_and(|start| self.spells(text, start))
        };
        let keywords =
            (0..).map(Symbol).zip(self.literals).filter(move |(_, literal)| begins(literal)).map(|(kind, _)| kind);
        self.within_reach(state).chain(keywords)
    }
}
