//! The lexer's automaton as the numbers that the runtime's `Automaton` reads.

use precede_grammar::{Interner, Order};

use super::put32;
use crate::lexer::{CharSet, Lexer, PatternId};

/// For each state, the kinds that at least one more character can lead to.
fn growths(lexer: &Lexer, kind: &dyn Fn(PatternId) -> u16) -> Vec<Vec<u32>> {
    let mut before = vec![Vec::new(); lexer.states.len()];
    let mut accepting: Vec<(u16, usize)> = Vec::new();
    for (index, state) in lexer.states.iter().enumerate() {
        state.edges.iter().for_each(|(_, next)| before[next.index()].push(index));
        accepting.extend(state.accepts.map(|pattern| (kind(pattern), index)));
    }
    accepting.order();
    let mut growths: Vec<Vec<u32>> = vec![Vec::new(); lexer.states.len()];
    for (kind, state) in accepting {
        let mut pending = before[state].clone();
        // No text is cut off before its first character, so the start state needs no list.
        while let Some(state) = pending.pop() {
            if state != 0 && growths[state].last() != Some(&kind.into()) {
                growths[state].push(kind.into());
                pending.extend(&before[state]);
            }
        }
    }
    growths
}

pub(crate) fn words(lexer: &Lexer, kind: &dyn Fn(PatternId) -> u16) -> Vec<u8> {
    let (growths, mut places, mut end) = (growths(lexer, kind), Vec::new(), 0);
    for (state, growths) in lexer.states.iter().zip(&growths) {
        places.push(end as u32);
        end += 3 + 2 * state.edges.len() + growths.len();
    }
    let (mut sets, mut set_places): (Interner<&CharSet>, Vec<u32>) = Default::default();
    let (mut records, mut bounds) = (Vec::new(), Vec::new());
    for (state, growths) in lexer.states.iter().zip(&growths) {
        put32(&mut records, &[state.accepts.map_or(0, kind).into(), state.edges.len() as u32, growths.len() as u32]);
        for (set, next) in &state.edges {
            let index = sets.intern(set);
            if index == set_places.len() {
                set_places.push((end + bounds.len() / 4) as u32);
                put32(&mut bounds, &[2 * set.0.len() as u32]);
                set.0.iter().for_each(|&(start, end)| put32(&mut bounds, &[start, end]));
            }
            put32(&mut records, &[set_places[index], places[next.index()]]);
        }
        put32(&mut records, growths);
    }
    [records, bounds].concat()
}
