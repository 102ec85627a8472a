//! The algorithm of Cocke, Younger and Kasami, for any context-free grammar.
//!
//! `A` derives the tokens `i..j` by `A → B C` if some `k` ends a `B` that starts at `i` and starts
//! a `C` that ends at `j`. Those two sets of positions are bitsets, so 64 splits are tried at once.

use std::collections::VecDeque;

use precede_grammar::{Grammar, RuleId, Symbol};

use crate::binary::Binary;
use crate::budget::Result;
use crate::{Budget, Tree};

/// Which symbols derive which parts of a sentence.
pub struct Chart<'g> {
    original: &'g Grammar,
    binary: Binary,
    len: usize,
    /// By start position and symbol, the positions where the symbol can end. Empty until one is found.
    ends: Vec<Vec<Vec<u64>>>,
}

/// A symbol, and the tokens that it derives.
type Phrase = (Symbol, usize, usize);

/// A rule, and where its first symbol ends.
type Split = (RuleId, usize);

fn has(bits: &[u64], position: usize) -> bool {
    bits.get(position / 64).is_some_and(|word| word >> (position % 64) & 1 == 1)
}

impl<'g> Chart<'g> {
    /// Fills the chart for a sentence of the grammar's terminals.
    ///
    /// # Errors
    /// If the budget runs out.
    pub fn new(grammar: &'g Grammar, sentence: &[Symbol], budget: &mut Budget<'_>) -> Result<Self> {
        let (binary, len) = (Binary::new(grammar), sentence.len());
        let (symbols, words) = (binary.grammar.symbol_count(), len / 64 + 1);
        budget.spend(len.saturating_mul(len / 2 + 8 * symbols))?;
        let mut by_first: Vec<Vec<(Symbol, Symbol)>> = vec![Vec::new(); symbols];
        for (_, rule) in binary.grammar.rules().filter(|(_, rule)| rule.rhs.len() == 2) {
            by_first[rule.rhs[0].index()].push((rule.lhs, rule.rhs[1]));
        }
        let mut ends: Vec<Vec<Vec<u64>>> = vec![vec![Vec::new(); symbols]; len];
        // For each start position, the symbols that have been found there.
        let mut present: Vec<Vec<Symbol>> = vec![Vec::new(); len];
        let mut found: Vec<Symbol> = Vec::new();
        for end in 1..=len {
            // By symbol, where it can start if it ends at `end`.
            let mut starts = vec![0_u64; symbols * words];
            for start in (0..end).rev() {
                let (row, span) = (&mut ends[start], start / 64..end / 64 + 1);
                found.extend((start + 1 == end).then_some(sentence[start]));
                let mut steps = 0;
                for first in &present[start] {
                    let firsts = &row[first.index()][span.clone()];
                    for &(lhs, second) in &by_first[first.index()] {
                        let seconds = &starts[second.index() * words..][span.clone()];
                        found.extend(firsts.iter().zip(seconds).any(|(a, b)| a & b != 0).then_some(lhs));
                    }
                    steps += 1 + by_first[first.index()].len() * (1 + span.len() / 8);
                }
                while let Some(symbol) = found.pop() {
                    let bits = &mut row[symbol.index()];
                    if bits.is_empty() {
                        bits.resize(words, 0);
                        present[start].push(symbol);
                        steps += 4 * words;
                    }
                    if !has(bits, end) {
                        bits[end / 64] |= 1 << (end % 64);
                        starts[symbol.index() * words + start / 64] |= 1 << (start % 64);
                        found.extend(binary.parents[symbol.index()].iter().map(|&(parent, _)| parent));
                    }
                }
                budget.spend(steps)?;
            }
        }
        Ok(Self { original: grammar, binary, len, ends })
    }

    fn derives(&self, (symbol, start, end): Phrase) -> bool {
        if start == end {
            self.binary.empty_rules.of(symbol).is_some()
        } else {
            has(&self.ends[start][symbol.index()], end)
        }
    }

    /// Whether the start symbol derives the whole sentence.
    pub fn accepts(&self) -> bool {
        self.derives((crate::start(self.original), 0, self.len))
    }

    /// One cell of the triangle: the nonterminals that derive `length` tokens from `start` on.
    ///
    /// # Panics
    /// If `start` is not a position in the sentence.
    pub fn cell(&self, start: usize, length: usize) -> Vec<Symbol> {
        self.original.nonterminals().filter(|&symbol| self.derives((symbol, start, start + length))).collect()
    }

    /// A tree for the sentence in the original rules, and another one if it is ambiguous.
    ///
    /// # Errors
    /// If the budget runs out. Empty rules can make a tree exponentially large.
    pub fn trees(&self, budget: &mut Budget<'_>) -> Result<Vec<Tree>> {
        if !self.accepts() {
            return Ok(Vec::new());
        }
        let (first, _) = self.tree(false, budget)?;
        let (second, differs) = self.tree(true, budget)?;
        Ok([first].into_iter().chain(differs.then_some(second)).collect())
    }

    /// With `deviate`, takes another way at the first phrase that has two, and says whether there was one.
    fn tree(&self, deviate: bool, budget: &mut Budget<'_>) -> Result<(Tree, bool)> {
        let (mut pending, mut rules, mut deviated) =
            (vec![(crate::start(self.original), 0, self.len)], Vec::new(), false);
        while let Some(phrase) = pending.pop() {
            let Some(mut split) = self.direct_split(phrase) else { continue };
            budget.spend(64 + phrase.2 - phrase.1)?;
            if let Some(other) =
                (deviate && !deviated).then(|| self.splits(phrase).find(|&other| other != split)).flatten()
            {
                (split, deviated) = (other, true);
            }
            rules.extend(self.binary.originals[split.0.index()]);
            pending.extend(self.children(phrase, split).into_iter().rev());
        }
        let mut tree = Tree::default();
        tree.add_derivation(self.original, &rules);
        Ok((tree, deviated))
    }

    fn children(&self, (_, start, end): Phrase, (rule, middle): Split) -> Vec<Phrase> {
        self.binary
            .grammar
            .rule(rule)
            .rhs
            .iter()
            .zip([(start, middle), (middle, end)])
            .map(|(&symbol, (start, end))| (symbol, start, end))
            .collect()
    }

    /// Every way to derive a phrase in one step, the longest first symbol first.
    fn splits(&self, phrase @ (symbol, start, end): Phrase) -> impl Iterator<Item = Split> + '_ {
        let grammar = &self.binary.grammar;
        let candidates = grammar.rules_of(symbol).iter().flat_map(move |&rule| {
            let middles = if grammar.rule(rule).rhs.len() == 2 { start..=end } else { end..=end };
            middles.rev().map(move |middle| (rule, middle))
        });
        candidates.filter(move |&(rule, middle)| match grammar.rule(rule).rhs[..] {
            [] => start == end,
            [first, second] => self.derives((first, start, middle)) && self.derives((second, middle, end)),
            _ => self.children(phrase, (rule, middle)).into_iter().all(|child| self.derives(child)),
        })
    }

    /// The first step of a shortest way to smaller phrases, which cannot go round a cycle. `None` for a terminal.
    fn direct_split(&self, phrase @ (symbol, start, end): Phrase) -> Option<Split> {
        if start == end {
            return Some((self.binary.empty_rules.of(symbol)?, end));
        }
        let (mut queue, mut seen) = (VecDeque::from([(symbol, None)]), vec![symbol]);
        while let Some((symbol, first_step)) = queue.pop_front() {
            for split in self.splits((symbol, start, end)) {
                let whole = self
                    .children(phrase, split)
                    .into_iter()
                    .find(|&(child, from, to)| (from, to) == (start, end) && !self.binary.grammar.is_terminal(child));
                match whole {
                    None => return first_step.or(Some(split)),
                    Some((child, ..)) if !seen.contains(&child) => {
                        seen.push(child);
                        queue.push_back((child, first_step.or(Some(split))));
                    }
                    Some(_) => {}
                }
            }
        }
        None
    }
}

impl std::fmt::Debug for Chart<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Chart").field("tokens", &self.len).finish_non_exhaustive()
    }
}
