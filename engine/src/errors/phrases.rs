//! Which of the tokens that can come next would start a phrase whose rule has a name.
//!
//! A token is shifted on some stack. The rules that have begun there lead down to it through the rules that it starts,
//! and the first of those with a name is the outermost. If some way down has none, the token is listed itself.

use alloc::vec::Vec;

use precede_format::table::{Kinds, ParseTable};
use precede_format::{RuleId, State, Symbol};

use crate::parser::stepper::Stepper;
use crate::sinks::Step;

/// A rule whose first `dot` symbols end in some slot, and the outermost name on the way to it.
#[derive(Clone, Copy)]
struct Item {
    rule: RuleId,
    dot: usize,
    slot: usize,
    name: Option<usize>,
}

/// A stack on which these tokens are shifted. The slots above `solid` hold empty phrases.
struct Shifting {
    states: Vec<State>,
    solid: usize,
    kinds: Kinds,
}

/// The names, in the order of their rules, and the tokens that they do not stand for.
pub(super) fn named_phrases(mut parser: Stepper) -> (Vec<&'static str>, Vec<Symbol>) {
    let (table, kinds, mut stacks) = (parser.table, parser.next_tokens(), Vec::<Shifting>::new());
    for kind in kinds.iter() {
        let (mut reduced, mut solid) = (parser.clone(), parser.len() - 1);
        reduced.reduce(kind, &mut |step: Step| {
            solid = solid.min(step.slot);
            true
        });
        let is_same =
            |other: &Shifting| other.solid == solid && reduced.view().states().eq(other.states.iter().copied());
        let at = stacks.iter().position(is_same).unwrap_or_else(|| {
            stacks.push(Shifting {
                states: reduced.view().states().collect(),
                solid,
                kinds: Kinds::new(table.kind_count()),
            });
            stacks.len() - 1
        });
        stacks[at].kinds.insert(kind);
    }
    let mut rules = alloc::vec![Vec::new(); table.symbols().len()];
    table.rules().for_each(|(id, rule)| rules[rule.left().index()].push(id));
    let (phrases, mut named, mut plain) =
        (table.names().phrases, Kinds::new(table.kind_count()), Kinds::new(table.kind_count()));
    let mut is_used = alloc::vec![false; phrases.len()];
    for stack in &stacks {
        stack.each_way(table, &rules, &mut |kind, name| match name {
            Some(name) => (is_used[name], _) = (true, named.insert(kind)),
            None => _ = plain.insert(kind),
        });
    }
    let mut names = Vec::new();
    for (&(_, name), _) in phrases.iter().zip(is_used).filter(|&(_, is_used)| is_used) {
        names.extend((!names.contains(&name)).then_some(name));
    }
    (names, kinds.iter().filter(|&kind| plain.contains(kind) || !named.contains(kind)).collect())
}

impl Shifting {
    /// Tells each of its tokens with each outermost name that it may come under, or with none. `rules` are by their left sides.
    fn each_way(&self, table: &ParseTable, rules: &[Vec<RuleId>], tell: &mut dyn FnMut(Symbol, Option<usize>)) {
        let (Self { states, solid, .. }, phrases) = (self, table.names().phrases);
        let mut pending: Vec<Item> = Vec::new();
        for (id, rule) in table.rules() {
            for (last, _) in
                table.right(rule).enumerate().take(*solid).filter(|&(_, symbol)| symbol == table.symbol(states[*solid]))
            {
                let has_begun = table.has_begun(&states[..*solid], rule, last);
                pending.extend(has_begun.then_some(Item { rule: id, dot: last + 1, slot: *solid, name: None }));
            }
        }
        // For each slot and name, the nonterminals whose rules have been added.
        let mut seen = alloc::vec![None::<Kinds>; (states.len() - solid) * (phrases.len() + 1)];
        while let Some(item @ Item { rule, dot, slot, name }) = pending.pop() {
            let Some(next) = table.right(table.rule(rule)).nth(dot) else { continue };
            if states.get(slot + 1).is_some_and(|&above| table.symbol(above) == next) {
                pending.push(Item { dot: dot + 1, slot: slot + 1, ..item });
            }
            if !table.is_token(next) {
                let name = name.or_else(|| phrases.iter().position(|phrase| phrase.0 == next));
                let seen = &mut seen[(slot - solid) * (phrases.len() + 1) + name.unwrap_or(phrases.len())];
                if seen.get_or_insert_with(|| Kinds::new(table.symbols().len())).insert(next) {
                    pending.extend(rules[next.index()].iter().map(|&rule| Item { rule, dot: 0, slot, name }));
                }
            } else if slot + 1 == states.len() && self.kinds.contains(next) {
                tell(next, name);
            }
        }
    }
}
