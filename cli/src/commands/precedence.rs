//! Parsing by precedence, on the same engine as generated parsers.

use precede::__private::{Expected, INVALID, Symbol as Kind, advance, trace_kinds};
use precede::{Action, Step};
use precede_codegen::internal::Model;
use precede_grammar::{Grammar, Plan, RuleId, Table};
use precede_theory::{NodeId, Tree};

use crate::loaded::Loaded;
use crate::read::sentence::Sentence;

pub(super) struct Run<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    sentence: &'a Sentence,
    pub(super) loaded: Loaded<'a>,
    kinds: Vec<Kind>,
}

/// The position of the first token that cannot continue the text, and those that could.
pub(super) type Rejection = (usize, Vec<&'static str>);

impl<'a> Run<'a> {
    /// `None` if the plan is too large.
    pub(super) fn new(
        grammar: &'a Grammar,
        plan: &'a Plan,
        table: &Table,
        sentence: &'a Sentence,
        named: Option<&Model>,
    ) -> Option<Self> {
        let loaded = Loaded::new(plan, table, named)?;
        let kinds = sentence
            .symbols
            .iter()
            .map(|&symbol| loaded.codes.of(symbol))
            .chain(sentence.unknown.iter().map(|_| INVALID))
            .collect();
        Some(Self { grammar, plan, sentence, loaded, kinds })
    }

    /// The span of each step is the position of its token.
    fn trace(&self) -> precede::Trace<'_> {
        trace_kinds(
            self.loaded.parser(0),
            self.loaded.table,
            self.kinds.iter().zip(0..).map(|(&kind, at)| (kind, at..at + 1)),
        )
    }

    /// As in the textbook, unit rules are no steps of their own under the operator method.
    pub(super) fn steps(&self) -> impl Iterator<Item = Step> {
        let table = self.loaded.table;
        let is_hidden = move |action: &Action| matches!(action, Action::Reduce { right, .. } if table.method() == precede::Method::Operator && right.len() == 1 && !table.symbols().contains(&right[0]));
        self.trace().filter(move |step| !is_hidden(&step.action))
    }

    pub(super) fn tree(&self) -> Result<Tree, Rejection> {
        let (mut tree, mut stack, mut shifted, mut trace): (_, Vec<NodeId>, _, _) =
            (Tree::default(), Vec::new(), 0, self.trace());
        while let Some((action, rule)) = advance(&mut trace) {
            if action == Action::Error {
                let mut parser = self.loaded.parser(0);
                self.kinds[..shifted].iter().for_each(|&kind| _ = parser.read(kind));
                return Err((shifted, Expected::after(&mut parser).in_words()));
            }
            let Some(rule) = rule.map(|rule| RuleId::new(rule.index())) else {
                stack.push(tree.add_leaf(self.sentence.symbols[shifted]));
                shifted += 1;
                continue;
            };
            // The rule that accepts also spans the bottom marker, which has no node.
            let (origin, len) = (self.plan.augmented.origin(rule), self.plan.augmented.grammar.rule(rule).rhs.len());
            let below = stack.len();
            for &(position, unit) in &origin.units {
                stack[below + position - len] = tree.add_node(self.grammar, unit, vec![stack[below + position - len]]);
            }
            if let Some(rule) = origin.rule {
                let children = stack.split_off(below - len);
                stack.push(tree.add_node(self.grammar, rule, children));
            }
        }
        Ok(tree)
    }
}
