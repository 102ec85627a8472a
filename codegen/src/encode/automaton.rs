//! The lexer's automaton as the numbers that the runtime's `Automaton` reads.

use precede_grammar::{CollectVec, Interner, Order};

use super::{Codes, put32};
use crate::lexer::{CharSet, Lexer, PatternId, State, StateId};
use crate::lower::{Model, Purpose};
use crate::syntax::Text;

/// The fields of the runtime's `Automaton`, which documents them.
#[allow(missing_docs)]
pub struct Automaton {
    pub words: Vec<u8>,
    pub literals: Vec<String>,
    pub ignore_case: bool,
    pub overshoot: usize,
    pub bounded: Vec<u16>,
    /// For each state, the place of its record.
    pub(super) places: Vec<u32>,
}

/// What the runtime calls the match of a pattern.
pub(crate) fn kind(model: &Model, codes: &Codes, pattern: PatternId) -> u16 {
    codes.kind(model.patterns[pattern.index()].purpose)
}

/// For each state, the kinds that at least one more character can lead to.
fn growths(states: &[State], kind: &dyn Fn(PatternId) -> u16) -> Vec<Vec<u32>> {
    let mut before = vec![Vec::new(); states.len()];
    let mut accepting: Vec<(u16, usize)> = Vec::new();
    for (index, state) in states.iter().enumerate() {
        state.edges.iter().for_each(|(_, next)| before[next.index()].push(index));
        accepting.extend(state.matches.iter().map(|&pattern| (kind(pattern), index)));
    }
    accepting.order();
    let mut growths: Vec<Vec<u32>> = vec![Vec::new(); states.len()];
    for (kind, state) in accepting {
        let mut pending = before[state].clone();
        while let Some(state) = pending.pop() {
            // Only a state that some character leads to needs a list.
            if !before[state].is_empty() && growths[state].last() != Some(&kind.into()) {
                growths[state].push(kind.into());
                pending.extend(&before[state]);
            }
        }
    }
    growths
}

/// The words, and the place of each state among them.
fn words(states: &[State], kind: &dyn Fn(PatternId) -> u16) -> (Vec<u8>, Vec<u32>) {
    let (growths, mut places, mut end) = (growths(states, kind), Vec::new(), 128);
    for (state, growths) in states.iter().zip(&growths) {
        places.push(end as u32);
        end += 3 + 2 * state.edges.len() + state.matches.len() + growths.len();
    }
    let (mut sets, mut set_places): (Interner<&CharSet>, Vec<u32>) = Default::default();
    let (mut records, mut bounds, mut firsts) = (Vec::new(), Vec::new(), [0; 128]);
    for (set, next) in &states[0].edges {
        let mask = set.ascii();
        (0..128).filter(|byte| mask >> byte & 1 == 1).for_each(|byte| firsts[byte] = places[next.index()]);
    }
    put32(&mut records, &firsts);
    for (own, (state, growths)) in states.iter().zip(&growths).enumerate() {
        put32(&mut records, &[state.edges.len(), state.matches.len(), growths.len()].map(|len| len as u32));
        let edges = |loops: bool| state.edges.iter().filter(move |edge| (edge.1 == StateId::new(own)) == loops);
        for (set, next) in edges(true).chain(edges(false)) {
            let index = sets.intern(set);
            if index == set_places.len() {
                set_places.push((end + bounds.len() / 4) as u32);
                bounds.extend(set.ascii().to_le_bytes());
                let wide = set.beyond_ascii().0;
                put32(&mut bounds, &[2 * wide.len() as u32]);
                wide.iter().for_each(|&(start, end)| put32(&mut bounds, &[start, end]));
            }
            put32(&mut records, &[set_places[index], places[next.index()]]);
        }
        state.matches.iter().for_each(|&pattern| put32(&mut records, &[kind(pattern).into()]));
        put32(&mut records, growths);
    }
    ([records, bounds].concat(), places)
}

impl Automaton {
    /// Of the whole automaton if there is one, and else of that which generated code runs.
    pub fn new(model: &Model, lexer: &Lexer, codes: &Codes) -> Self {
        let states = lexer.whole.as_ref().map_or(&lexer.states, |whole| &whole.states);
        let (words, places) = words(states, &|pattern| kind(model, codes, pattern));
        let mut literals = vec![String::new(); super::FIRST_TERMINAL - 1 + model.grammar.terminals().count()];
        for pattern in &model.patterns {
            if let (Text::Literal(text), Purpose::Token(symbol), None) =
                (&pattern.text, pattern.purpose, &pattern.extend)
            {
                literals[usize::from(codes.of(symbol))].clone_from(text);
            }
        }
        let overshoot = 4 * lexer.states.iter().filter(|state| state.matches.is_empty()).count();
        let bounded = (0..model.patterns.len()).filter(|&index| model.patterns[index].is_bounded);
        let bounded = bounded.map(|index| kind(model, codes, PatternId::new(index))).collect_vec();
        Self { words, literals, ignore_case: lexer.ignore_case, overshoot, bounded, places }
    }
}
