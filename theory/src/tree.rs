//! Parse trees, and the derivations that they stand for.

use precede_grammar::{Grammar, RuleId, Symbol, id};

id! {
    /// A node of one [`Tree`].
    pub NodeId
}

/// A terminal, or a nonterminal with its rule and children.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Node {
    /// The terminal, or the rule's left side.
    pub symbol: Symbol,
    /// `None` for a terminal.
    pub rule: Option<RuleId>,
    /// One for each symbol of the rule's right side.
    pub children: Vec<NodeId>,
}

/// A parse tree. It is built from the leaves up, and the last node added is the root.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tree {
    nodes: Vec<Node>,
}

impl Tree {
    /// Adds a terminal.
    pub fn add_leaf(&mut self, symbol: Symbol) -> NodeId {
        self.nodes.push(Node { symbol, rule: None, children: Vec::new() });
        self.root()
    }

    /// Adds a nonterminal above `children`.
    pub fn add_node(&mut self, grammar: &Grammar, rule: RuleId, children: Vec<NodeId>) -> NodeId {
        self.nodes.push(Node { symbol: grammar.rule(rule).lhs, rule: Some(rule), children });
        self.root()
    }

    /// Adds the subtree whose leftmost derivation applies these rules.
    pub(crate) fn add_derivation(&mut self, grammar: &Grammar, rules: &[RuleId]) -> NodeId {
        let mut built: Vec<NodeId> = Vec::new();
        for &rule in rules.iter().rev() {
            let child =
                |&symbol: &Symbol| if grammar.is_terminal(symbol) { Some(self.add_leaf(symbol)) } else { built.pop() };
            let children = grammar.rule(rule).rhs.iter().filter_map(child).collect();
            built.push(self.add_node(grammar, rule, children));
        }
        self.root()
    }

    /// The root.
    ///
    /// # Panics
    /// If the tree is empty.
    pub fn root(&self) -> NodeId {
        NodeId::new(self.nodes.len().checked_sub(1).expect("the tree has a node"))
    }

    /// One node.
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// Each node with its depth, parents first and from left to right.
    pub fn walk(&self) -> impl Iterator<Item = (NodeId, usize)> + '_ {
        let mut pending = vec![(self.root(), 0)];
        std::iter::from_fn(move || {
            let (id, depth) = pending.pop()?;
            pending.extend(self.node(id).children.iter().rev().map(|&child| (child, depth + 1)));
            Some((id, depth))
        })
    }

    /// The sentential forms of the leftmost derivation, from the root's symbol to the sentence.
    pub fn leftmost(&self) -> impl Iterator<Item = Vec<Symbol>> + '_ {
        self.derivation(false)
    }

    /// The sentential forms of the rightmost derivation.
    pub fn rightmost(&self) -> impl Iterator<Item = Vec<Symbol>> + '_ {
        self.derivation(true)
    }

    fn derivation(&self, from_right: bool) -> impl Iterator<Item = Vec<Symbol>> + '_ {
        let expand = move |form: &Vec<NodeId>| {
            let is_inner = |&id: &NodeId| self.node(id).rule.is_some();
            let at = if from_right { form.iter().rposition(is_inner) } else { form.iter().position(is_inner) }?;
            Some([&form[..at], &self.node(form[at]).children, &form[at + 1..]].concat())
        };
        std::iter::successors(Some(vec![self.root()]), expand)
            .map(|form| form.into_iter().map(|id| self.node(id).symbol).collect())
    }
}
