//! A language's sentences in order of length, and the questions that listing them answers.

use std::collections::{BTreeMap, BTreeSet};

use precede_grammar::{Grammar, Shortest, Symbol};

use crate::binary::Binary;
use crate::budget::Result;
use crate::{Budget, Chart, Tree};

/// The outcome of a search through ever longer sentences.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Searched<T> {
    /// What was found.
    pub found: T,
    /// All sentences up to this length were examined. `None` if not even the empty one was.
    pub length: Option<usize>,
    /// Whether the budget ended the search.
    pub out_of_budget: bool,
}

/// A sentence with two trees.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Ambiguity {
    /// The terminals.
    pub sentence: Vec<Symbol>,
    /// Two different trees.
    pub trees: Vec<Tree>,
}

/// A sentence that only one of two grammars has.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The names of the terminals.
    pub sentence: Vec<String>,
    /// Whether it is the first grammar that has it.
    pub in_first: bool,
}

/// Calls `examine` on each length in turn, until it says that the search is over.
fn by_length<T>(mut found: T, max_length: usize, mut examine: impl FnMut(&mut T) -> Result<bool>) -> Searched<T> {
    for length in 0..=max_length {
        match examine(&mut found) {
            Ok(false) => {}
            Ok(true) => return Searched { found, length: Some(length), out_of_budget: false },
            Err(_) => return Searched { found, length: length.checked_sub(1), out_of_budget: true },
        }
    }
    Searched { found, length: Some(max_length), out_of_budget: false }
}

/// A shortest sentence with two trees, among those of at most `max_length` terminals.
pub fn ambiguity(grammar: &Grammar, max_length: usize, budget: &mut Budget<'_>) -> Searched<Option<Ambiguity>> {
    let mut lister = Lister::new(grammar);
    by_length(None, max_length, |found| {
        if let Some((sentence, _)) = lister.next(budget)?.iter().find(|&(_, &trees)| trees > 1) {
            *found = Some(Ambiguity {
                trees: Chart::new(grammar, sentence, budget)?.trees(budget)?,
                sentence: sentence.clone(),
            });
        }
        Ok(found.is_some())
    })
}

/// The `count` shortest sentences of at most `max_length` terminals, or all if there are fewer.
pub fn shortest_sentences(
    grammar: &Grammar,
    count: usize,
    max_length: usize,
    budget: &mut Budget<'_>,
) -> Searched<Vec<Vec<Symbol>>> {
    let mut lister = Lister::new(grammar);
    by_length(Vec::new(), max_length, |found| {
        found.extend(lister.next(budget)?.keys().take(count - found.len()).cloned());
        Ok(found.len() == count || lister.is_exhausted())
    })
}

/// A shortest sentence of at most `max_length` terminals that only one grammar has. Terminals are matched by name.
pub fn difference(
    first: &Grammar,
    second: &Grammar,
    max_length: usize,
    budget: &mut Budget<'_>,
) -> Searched<Option<Difference>> {
    let (mut firsts, mut seconds) = (Lister::new(first), Lister::new(second));
    fn named<'g>(grammar: &'g Grammar, strings: &Strings) -> BTreeSet<Vec<&'g str>> {
        strings.keys().map(|string| string.iter().map(|&symbol| grammar.name(symbol)).collect()).collect()
    }
    by_length(None, max_length, |found| {
        let (a, b) = (named(first, firsts.next(budget)?), named(second, seconds.next(budget)?));
        let different = a.symmetric_difference(&b).next();
        *found = different.map(|sentence| Difference {
            sentence: sentence.iter().map(|&name| name.into()).collect(),
            in_first: a.contains(sentence),
        });
        Ok(found.is_some())
    })
}

/// Strings of one length, each with its number of trees: 1, or 2 for more.
type Strings = BTreeMap<Vec<Symbol>, u8>;

static NONE: Strings = Strings::new();

/// Builds each symbol's strings from shorter ones, and only as long as a sentence of the current length can hold.
struct Lister {
    binary: Binary,
    start: Symbol,
    /// Each useful symbol with the fewest terminals that stand around it in a sentence, most first.
    margins: Vec<(Symbol, usize)>,
    /// By symbol and length.
    strings: Vec<Vec<Strings>>,
    /// The length of the next sentences.
    length: usize,
    longest_found: usize,
}

impl Lister {
    fn new(grammar: &Grammar) -> Self {
        let (binary, start) = (Binary::new(grammar), crate::start(grammar));
        let (grammar, shortest) = (&binary.grammar, Shortest::new(&binary.grammar));
        let mut margins: Vec<Option<usize>> = grammar.symbols().map(|symbol| (symbol == start).then_some(0)).collect();
        let mut empty_trees = vec![0_u8; grammar.symbol_count()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (_, rule) in grammar.rules() {
                for (position, child) in rule.rhs.iter().enumerate() {
                    let sibling = shortest.length(rule.rhs.get(1 - position).map_or(&[], std::slice::from_ref));
                    let margin = margins[rule.lhs.index()].zip(sibling).map(|(outer, sibling)| outer + sibling);
                    if margin.is_some_and(|margin| margins[child.index()].is_none_or(|known| margin < known)) {
                        (margins[child.index()], changed) = (margin, true);
                    }
                }
            }
            for symbol in grammar.nonterminals() {
                let by_rule = grammar
                    .rules_of(symbol)
                    .iter()
                    .map(|&rule| grammar.rule(rule).rhs.iter().map(|child| empty_trees[child.index()]).product());
                let trees = by_rule.fold(0, |sum, trees: u8| (sum + trees).min(2));
                changed |= std::mem::replace(&mut empty_trees[symbol.index()], trees) != trees;
            }
        }
        let mut margins: Vec<(Symbol, usize)> =
            grammar.symbols().zip(margins).filter_map(|(symbol, margin)| Some((symbol, margin?))).collect();
        margins.sort_by_key(|&(_, margin)| std::cmp::Reverse(margin));
        let strings = empty_trees
            .into_iter()
            .map(|trees| vec![(trees > 0).then_some((Vec::new(), trees)).into_iter().collect()])
            .collect();
        Self { binary, start, margins, strings, length: 0, longest_found: 0 }
    }

    fn of(&self, symbol: Symbol, length: usize) -> &Strings {
        self.strings[symbol.index()].get(length).unwrap_or(&NONE)
    }

    /// Whether the language has no more sentences. A longer string would need a part of at least half its length.
    fn is_exhausted(&self) -> bool {
        self.length > self.margins[0].1 + 2 * self.longest_found + 2
    }

    /// The sentences of the next length.
    fn next(&mut self, budget: &mut Budget<'_>) -> Result<&Strings> {
        let (margins, length) = (self.margins.clone(), self.length);
        budget.spend(margins.len())?;
        for group in margins.chunk_by(|a, b| a.1 == b.1).filter(|group| group[0].1 < length) {
            self.extend(&group.iter().map(|&(symbol, _)| symbol).collect::<Vec<_>>(), length - group[0].1, budget)?;
        }
        self.length += 1;
        Ok(self.of(self.start, length))
    }

    /// Finds the strings of this length for symbols that may derive one another.
    fn extend(&mut self, group: &[Symbol], length: usize, budget: &mut Budget<'_>) -> Result<()> {
        let grammar = &self.binary.grammar;
        // Trees to be added: for which symbol and string, and how many.
        let mut pending: Vec<(Symbol, Vec<Symbol>, u8)> = Vec::new();
        for &symbol in group {
            pending.extend((length == 1 && grammar.is_terminal(symbol)).then(|| (symbol, vec![symbol], 1)));
            for &rule in grammar.rules_of(symbol) {
                // The group's own strings of this length are not there yet, so they are not counted twice.
                match grammar.rule(rule).rhs[..] {
                    [only] => {
                        budget.spend(self.of(only, length).len() * length)?;
                        pending.extend(
                            self.of(only, length).iter().map(|(string, &trees)| (symbol, string.clone(), trees)),
                        );
                    }
                    [first, second] => {
                        for middle in 0..=length {
                            let (heads, tails) = (self.of(first, middle), self.of(second, length - middle));
                            budget.spend(heads.len().saturating_mul(tails.len() * length).max(1))?;
                            let pairs = heads.iter().flat_map(|head| tails.iter().map(move |tail| (head, tail)));
                            pending.extend(
                                pairs.map(|((head, a), (tail, b))| (symbol, [&head[..], tail].concat(), a * b)),
                            );
                        }
                    }
                    _ => {}
                }
            }
        }
        for symbol in group {
            self.strings[symbol.index()].push(Strings::new());
        }
        while let Some((symbol, string, trees)) = pending.pop() {
            let known = self.of(symbol, length).get(&string).copied().unwrap_or(0);
            let added = trees.min(2 - known);
            if added > 0 {
                for &(parent, sibling) in
                    self.binary.parents[symbol.index()].iter().filter(|(parent, _)| group.contains(parent))
                {
                    budget.spend(length)?;
                    pending.push((
                        parent,
                        string.clone(),
                        added * sibling.map_or(1, |sibling| self.of(sibling, 0).values().sum()),
                    ));
                }
                self.strings[symbol.index()][length].insert(string, known + added);
                self.longest_found = self.longest_found.max(length);
            }
        }
        Ok(())
    }
}
