//! The grammar that a parser really runs: the user's, with its ends marked.

use crate::order::CollectVec;
use crate::{Grammar, Order, RuleId, Symbol};

/// The user's rules behind a rule of an [`Augmented`] grammar.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The user's rule, or `None` for one that marks the ends of the input.
    pub rule: Option<RuleId>,
    /// Unit rules to apply first, in order, each to the symbol at a position of the right side.
    pub units: Vec<(usize, RuleId)>,
}

/// A grammar with the added rules `root → accept $` and, for each start `S`, `accept → bottom S`.
///
/// The user's symbols keep their ids. A bottom is a marker without rules: the parser starts with
/// it on the stack, so that the stack alone tells which entry point is running.
#[derive(Clone, Debug)]
pub struct Augmented {
    /// The symbols and rules.
    pub grammar: Grammar,
    /// The bottom marker of each start symbol.
    pub bottoms: Vec<Symbol>,
    /// The symbol left on the stack when a whole sentence has been reduced.
    pub accept: Symbol,
    /// The left side of the one rule that mentions `$`.
    pub root: Symbol,
    origins: Vec<Origin>,
}

/// How many rules delaying may produce.
const MAX_DELAYED_RULES: usize = 20_000;

impl Augmented {
    pub(crate) fn new(user: &Grammar) -> Self {
        let mut grammar = user.clone();
        let bottoms: Vec<Symbol> = user.starts().iter().map(|_| grammar.add_nonterminal("$")).collect_vec();
        let accept = grammar.add_nonterminal("$accept");
        let root = grammar.add_nonterminal("$root");
        for (&bottom, &start) in bottoms.iter().zip(user.starts()) {
            grammar.add_rule(accept, vec![bottom, start], None);
        }
        grammar.add_rule(root, vec![accept, Symbol::END], None);
        let origin = |id: RuleId| Origin { rule: (id.index() < user.rules().len()).then_some(id), units: Vec::new() };
        let origins = grammar.rules().map(|(id, _)| origin(id)).collect_vec();
        Self { grammar, bottoms, accept, root, origins }
    }

    /// Where a rule comes from.
    pub fn origin(&self, rule: RuleId) -> &Origin {
        &self.origins[rule.index()]
    }

    /// Folds the unit rule `unit` into every rule that uses its left side.
    ///
    /// An operator-precedence parser need not apply a unit rule until it has the handle around it,
    /// which lets it take grammars that one token of lookahead could not.
    pub(crate) fn delay(&self, unit: RuleId) -> Option<Self> {
        let (outer, inner) = (self.grammar.rule(unit).lhs, self.grammar.rule(unit).rhs[0]);
        let mut chain: Vec<RuleId> = self.origin(unit).units.iter().map(|&(_, rule)| rule).collect_vec();
        chain.extend(self.origin(unit).rule);
        let outer_remains = self.grammar.rules_of(outer).len() > 1;
        let mut next =
            Self { grammar: self.grammar.without_rules(), origins: Vec::new(), bottoms: self.bottoms.clone(), ..*self };
        for (id, rule) in self.grammar.rules().filter(|&(id, _)| id != unit) {
            let mut variants = vec![(rule.rhs.clone(), self.origin(id).clone())];
            for position in (0..rule.rhs.len()).filter(|&position| rule.rhs[position] == outer) {
                let mut folded = variants.clone();
                for (rhs, origin) in &mut folded {
                    rhs[position] = inner;
                    origin.units.splice(..0, chain.iter().map(|&rule| (position, rule)));
                }
                if !outer_remains {
                    variants.clear();
                }
                variants.append(&mut folded);
                if next.origins.len() + variants.len() > MAX_DELAYED_RULES {
                    return None;
                }
            }
            for (rhs, mut origin) in variants {
                origin.units.order_by(|&(position, _)| position);
                next.grammar.add_rule(rule.lhs, rhs, rule.prec);
                next.origins.push(origin);
            }
        }
        Some(next)
    }
}
