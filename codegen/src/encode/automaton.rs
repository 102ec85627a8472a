//! The lexer's automaton as the numbers that the format's `Automaton` reads.

use precede_format::automaton::{LexState, SetRecord, StateRecord, write};
use precede_grammar::{CollectVec, Interner, Order};

use super::{Code, Codes};
use crate::lexer::{CharSet, Lexer, PatternId, State};
use crate::lower::{Model, Purpose};
use crate::syntax::Text;

/// The fields of the format's `Automaton`, which documents them.
#[allow(missing_docs)]
pub struct Automaton {
    pub words: Vec<u8>,
    pub literals: Vec<String>,
    pub ignore_case: bool,
    pub overshoot: usize,
    pub bounded: Vec<Code>,
    /// For each state, the place of its record.
    pub(super) places: Vec<LexState>,
}

/// What the runtime calls the match of a pattern.
pub(crate) fn kind(model: &Model, codes: &Codes, pattern: PatternId) -> Code {
    codes.kind(model.patterns[pattern.index()].purpose)
}

/// For each state, the kinds that at least one more character can lead to.
fn growths(states: &[State], kind: &dyn Fn(PatternId) -> Code) -> Vec<Vec<Code>> {
    let mut before = vec![Vec::new(); states.len()];
    let mut accepting: Vec<(Code, usize)> = Vec::new();
    for (index, state) in states.iter().enumerate() {
        state.edges.iter().for_each(|(_, next)| before[next.index()].push(index));
        accepting.extend(state.matches.iter().map(|&pattern| (kind(pattern), index)));
    }
    accepting.order();
    let mut growths: Vec<Vec<Code>> = vec![Vec::new(); states.len()];
    for (kind, state) in accepting {
        let mut pending = before[state].clone();
        while let Some(state) = pending.pop() {
            // Only a state that some character leads to needs a list.
            if !before[state].is_empty() && growths[state].last() != Some(&kind) {
                growths[state].push(kind);
                pending.extend(&before[state]);
            }
        }
    }
    growths
}

/// The words, and the place of each state among them.
fn words(states: &[State], kind: &dyn Fn(PatternId) -> Code) -> (Vec<u8>, Vec<LexState>) {
    let mut sets: Interner<&CharSet> = Interner::default();
    let mut records = Vec::new();
    for (state, within_reach) in states.iter().zip(growths(states, kind)) {
        let edges = state.edges.iter().map(|(set, next)| (sets.intern(set), next.index())).collect_vec();
        let matches = state.matches.iter().map(|&pattern| kind(pattern)).collect_vec();
        records.push(StateRecord { edges, matches, within_reach });
    }
    let sets = sets.values().iter().map(|set| SetRecord { ascii: set.ascii(), others: set.beyond_ascii().0 });
    write(&records, &sets.collect_vec())
}

impl Automaton {
    /// Of the whole automaton if there is one, and else of that which generated code runs.
    pub fn new(model: &Model, lexer: &Lexer, codes: &Codes) -> Self {
        let states = lexer.whole.as_ref().map_or(&lexer.states, |whole| &whole.states);
        let (words, places) = words(states, &|pattern| kind(model, codes, pattern));
        let mut literals = vec![String::new(); codes.kinds];
        for pattern in &model.patterns {
            if let (Text::Literal(text), Purpose::Token(symbol), None) =
                (&pattern.text, pattern.purpose, &pattern.extend)
            {
                literals[codes.of(symbol).index()].clone_from(text);
            }
        }
        let overshoot = 4 * lexer.states.iter().filter(|state| state.matches.is_empty()).count();
        let bounded = (0..model.patterns.len()).filter(|&index| model.patterns[index].is_bounded);
        let bounded = bounded.map(|index| kind(model, codes, PatternId::new(index))).collect_vec();
        Self { words, literals, ignore_case: lexer.ignore_case, overshoot, bounded, places }
    }
}
