//! A short text for each pattern.

use std::collections::VecDeque;

use precede_grammar::{CollectVec, Order};

use super::{CharSet, Lexer, State, StateId};
use crate::lower::{Model, Purpose};
use crate::syntax::Text;

/// The characters to prefer. The second list is for where the first spells a keyword.
const FAVOURITES: [&str; 2] = ["xX1 ", "qQ7 "];

fn member(set: &CharSet, favourites: &str) -> Option<char> {
    let others = ('a'..='z').chain('0'..='9').chain('!'..='~');
    let found = favourites.chars().chain(others).find(|&c| set.contains(c));
    found.or_else(|| set.0.iter().find_map(|&(start, end)| (start..end).find_map(char::from_u32)))
}

/// Gives `visit` each state with a shortest text that leads there, nearest first, until it says `false`.
fn walk(states: &[State], favourites: &str, visit: &mut dyn FnMut(&State, &str) -> bool) {
    let (mut seen, mut queue) = (vec![false; states.len()], VecDeque::from([(StateId::START, String::new())]));
    while let Some((state, text)) = queue.pop_front().filter(|(state, text)| visit(&states[state.index()], text)) {
        let edges = states[state.index()].edges.iter();
        let mut steps: Vec<(char, StateId)> =
            edges.filter_map(|(set, next)| Some((member(set, favourites)?, *next))).collect_vec();
        steps.order_by(|&(c, _)| (!favourites.trim().contains(c), !c.is_ascii_alphanumeric()));
        for (c, next) in steps.into_iter().filter(|(_, next)| !std::mem::replace(&mut seen[next.index()], true)) {
            queue.push_back((next, format!("{text}{c}")));
        }
    }
}

impl Lexer {
    /// For each pattern a shortest text that it wins, or failing that one that it matches and can win.
    pub fn examples(&self, model: &Model) -> Vec<Option<String>> {
        let states = self.whole.as_ref().map_or(&self.states, |whole| &whole.states);
        let literal = |text: &Text| if let Text::Literal(text) = text { Some(text.clone()) } else { None };
        let mut examples: Vec<Option<String>> =
            model.patterns.iter().map(|pattern| literal(&pattern.text)).collect_vec();
        for (rivals, favourites) in [(1, FAVOURITES[0]), (1, FAVOURITES[1]), (usize::MAX, FAVOURITES[0])] {
            walk(states, favourites, &mut |state, text| {
                for pattern in state.matches.iter().take(rivals) {
                    let is_keyword = || self.keywords.iter().any(|keyword| keyword.text.eq_ignore_ascii_case(text));
                    if examples[pattern.index()].is_none() && !is_keyword() {
                        examples[pattern.index()] = Some(text.into());
                    }
                }
                examples.contains(&None)
            });
        }
        examples
    }

    /// Patterns, each with one that beats it. All their matches go to unguarded patterns, wherever those can come.
    #[cfg(feature = "build")]
    pub fn shadowed(model: &Model) -> Vec<(usize, usize)> {
        super::builder::Builder::new(model, &mut Vec::new()).0.shadowed()
    }

    /// Whether `layout` can ever see a line break.
    pub fn can_end_line(&self, model: &Model) -> bool {
        let mut patterns = model.patterns.iter().zip(self.whole.iter().flat_map(|whole| &whole.can_break_line));
        patterns.any(|(pattern, &can_break)| {
            matches!(pattern.purpose, Purpose::Skip(_))
                && !pattern.joins_lines
                && (can_break || pattern.extend.is_some())
        })
    }

    /// Patterns, each with a shortest text that it loses to another. One with few matches is taken to be
    /// a keyword, which is meant to win.
    #[cfg(feature = "build")]
    pub fn ties(model: &Model) -> Vec<(usize, String)> {
        let (mut ties, mut seen, mut diagnostics) = (Vec::new(), Vec::new(), Vec::new());
        let (mut builder, _) = super::builder::Builder::new(model, &mut diagnostics);
        let Some((dfa, _)) = builder.without_keywords() else { return ties };
        let endless = dfa.endless_winners();
        walk(&dfa.minimised(&builder.alphabet), FAVOURITES[0], &mut |state, text| {
            let Some((winner, losers)) = state.matches.split_first().filter(|(winner, _)| endless.contains(winner))
            else {
                return true;
            };
            for pair in losers.iter().map(|loser| (*winner, *loser)) {
                ties.extend((!seen.contains(&pair)).then(|| (pair.1.index(), text.into())));
                seen.push(pair);
            }
            true
        });
        ties
    }
}
