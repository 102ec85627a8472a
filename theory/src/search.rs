//! The four backtracking parsers, which search among sentential forms.
//!
//! In their plain form they never end on left recursion (top-down), or on empty rules and cycles
//! (bottom-up). Here, applying a rule also decides which of its nullable symbols vanish, and every
//! other symbol must cover a token. So no form is longer than the sentence, and none is visited twice.

use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use precede_grammar::{Grammar, RuleId, Shortest, Symbol};

use crate::binary::EmptyRules;
use crate::budget::Result;
use crate::{Budget, NodeId, Tree};

/// A way to search for a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Expands the leftmost nonterminal, oldest form first.
    TopDownBreadth,
    /// Expands the leftmost nonterminal, and backtracks.
    TopDownDepth,
    /// Tries every reduction, oldest form first.
    BottomUpBreadth,
    /// Shifts and reduces, and backtracks.
    BottomUpDepth,
}

/// A rule without some of its nullable symbols. At least one symbol stays.
struct Variant {
    rule: RuleId,
    symbols: Vec<Symbol>,
    /// The positions of those symbols in the rule.
    kept: Vec<usize>,
}

/// A sentential form, and how much of it has been matched or shifted.
type State = (Vec<Symbol>, usize);

/// A variant, and the position in the form at which it is applied. A shift has none.
type Step = Option<(usize, usize)>;

struct ParseSearch<'a> {
    grammar: &'a Grammar,
    sentence: &'a [Symbol],
    variants: Vec<Variant>,
    shortest: Shortest<'a>,
    empty_rules: EmptyRules,
}

/// Searches for a tree of the sentence.
///
/// # Errors
/// If the budget runs out. The number of forms can be exponential in the sentence's length.
pub fn search(
    grammar: &Grammar,
    sentence: &[Symbol],
    strategy: Strategy,
    budget: &mut Budget<'_>,
) -> Result<Option<Tree>> {
    let mut search = ParseSearch {
        grammar,
        sentence,
        variants: Vec::new(),
        shortest: Shortest::new(grammar),
        empty_rules: EmptyRules::new(grammar),
    };
    let (start, mut tree) = (crate::start(grammar), Tree::default());
    if sentence.is_empty() {
        let nullable = search.empty_rules.of(start).is_some();
        return nullable.then(|| search.add_empty(&mut tree, start, budget).map(|_| tree)).transpose();
    }
    search.add_variants(budget)?;
    let Some(mut steps) = search.run(strategy, budget)? else { return Ok(None) };
    // Read backwards, a derivation is a series of reductions at the same positions.
    if matches!(strategy, Strategy::TopDownBreadth | Strategy::TopDownDepth) {
        steps.reverse();
    }
    let mut form: Vec<NodeId> = sentence.iter().map(|&symbol| tree.add_leaf(symbol)).collect();
    for (variant, at) in steps.into_iter().flatten() {
        let Variant { rule, kept, .. } = &search.variants[variant];
        let child = |(position, &symbol): (usize, &Symbol)| match kept.binary_search(&position) {
            Ok(offset) => Ok(form[at + offset]),
            Err(_) => search.add_empty(&mut tree, symbol, budget),
        };
        let children = grammar.rule(*rule).rhs.iter().enumerate().map(child).collect::<Result<_>>()?;
        form.splice(at..at + kept.len(), [tree.add_node(grammar, *rule, children)]);
    }
    Ok(Some(tree))
}

impl ParseSearch<'_> {
    fn add_variants(&mut self, budget: &mut Budget<'_>) -> Result<()> {
        for (id, rule) in self.grammar.reachable_rules().filter(|(_, rule)| self.shortest.length(&rule.rhs).is_some()) {
            let mut choices: Vec<Vec<usize>> = vec![Vec::new()];
            for (position, &symbol) in rule.rhs.iter().enumerate() {
                budget.spend(choices.len() * (position + 1))?;
                let without = if self.empty_rules.of(symbol).is_some() { choices.clone() } else { Vec::new() };
                choices.retain(|kept| kept.len() < self.sentence.len());
                choices.iter_mut().for_each(|kept| kept.push(position));
                choices.extend(without);
            }
            let variant = |kept: Vec<usize>| Variant {
                rule: id,
                symbols: kept.iter().map(|&position| rule.rhs[position]).collect(),
                kept,
            };
            self.variants.extend(choices.into_iter().filter(|kept| !kept.is_empty()).map(variant));
        }
        Ok(())
    }

    fn add_empty(&self, tree: &mut Tree, symbol: Symbol, budget: &mut Budget<'_>) -> Result<NodeId> {
        let (mut pending, mut rules) = (vec![symbol], Vec::new());
        while let Some(rule) = pending.pop().and_then(|symbol| self.empty_rules.of(symbol)) {
            budget.spend(8)?;
            rules.push(rule);
            pending.extend(self.grammar.rule(rule).rhs.iter().rev());
        }
        Ok(tree.add_derivation(self.grammar, &rules))
    }

    /// The steps from the first state to the goal.
    fn run(&self, strategy: Strategy, budget: &mut Budget<'_>) -> Result<Option<Vec<Step>>> {
        let (start, sentence) = (vec![crate::start(self.grammar)], self.sentence.to_vec());
        let top_down = matches!(strategy, Strategy::TopDownBreadth | Strategy::TopDownDepth);
        let depth_first = matches!(strategy, Strategy::TopDownDepth | Strategy::BottomUpDepth);
        let (first, goal) = if top_down { (start, sentence) } else { (sentence, start) };
        // For each state found, the one that it came from and how.
        let mut trail: Vec<(usize, Step)> = vec![(0, None)];
        let mut seen: HashSet<Rc<State>> = HashSet::new();
        let mut frontier = VecDeque::from([(Rc::new((first, 0)), 0)]);
        while let Some((state, mut index)) = if depth_first { frontier.pop_back() } else { frontier.pop_front() } {
            if state.0 == goal {
                let mut steps = Vec::new();
                while index > 0 {
                    steps.push(trail[index].1);
                    index = trail[index].0;
                }
                steps.reverse();
                return Ok(Some(steps));
            }
            let mut next = if top_down { self.expansions(&state) } else { self.reductions(&state, depth_first) };
            budget.spend(self.variants.len() + next.iter().map(|((form, _), _)| 4 + form.len()).sum::<usize>())?;
            if depth_first {
                next.reverse();
            }
            for (state, step) in next.into_iter().map(|(state, step)| (Rc::new(state), step)) {
                if seen.insert(Rc::clone(&state)) {
                    frontier.push_back((state, trail.len()));
                    trail.push((index, step));
                }
            }
        }
        Ok(None)
    }

    /// Prunes a form whose terminal prefix is not a prefix of the sentence, or that must become too long.
    fn expansions(&self, (form, matched): &State) -> Vec<(State, Step)> {
        let expand = |(index, variant): (usize, &Variant)| {
            form.get(*matched).filter(|&&symbol| symbol == self.grammar.rule(variant.rule).lhs)?;
            let next = [&form[..*matched], &variant.symbols, &form[matched + 1..]].concat();
            let prefix = next.iter().take_while(|&&symbol| self.grammar.is_terminal(symbol)).count();
            let least: usize = next.iter().map(|&symbol| self.shortest.length(&[symbol]).unwrap_or(1).max(1)).sum();
            (least <= self.sentence.len() && self.sentence.starts_with(&next[..prefix]))
                .then_some(((next, prefix), Some((index, *matched))))
        };
        self.variants.iter().enumerate().filter_map(expand).collect()
    }

    /// Reduces anywhere, or else only on top of the stack, with a shift as the last choice.
    fn reductions(&self, (form, shifted): &State, on_stack: bool) -> Vec<(State, Step)> {
        let mut next = Vec::new();
        for end in if on_stack { *shifted..=*shifted } else { 1..=form.len() } {
            for (index, variant) in
                self.variants.iter().enumerate().filter(|(_, variant)| form[..end].ends_with(&variant.symbols))
            {
                let at = end - variant.symbols.len();
                let reduced = [&form[..at], &[self.grammar.rule(variant.rule).lhs], &form[end..]].concat();
                next.push(((reduced, if on_stack { at + 1 } else { 0 }), Some((index, at))));
            }
        }
        next.extend((on_stack && *shifted < form.len()).then(|| ((form.clone(), shifted + 1), None)));
        next
    }
}
