//! The recipe for one way through a shape.
//!
//! A tail runs no action. Its value is a record of what it read, so that the rule that it ends can
//! run all inline actions in their order.

use precede_grammar::{CollectVec, Symbol};

use super::shape::{Build, Node, NodeId, Role};
use super::{Operation, Recipe};

/// The right side of one plain rule.
#[derive(Clone)]
pub(super) struct Way {
    /// The first node, or that at which the tail starts whose rule this is.
    pub(super) start: NodeId,
    /// Each node on the way, in order, with the number of symbols before it.
    pub(super) visits: Vec<(NodeId, usize)>,
    pub(super) symbols: Vec<Symbol>,
    /// If the last symbol is a tail, where that starts.
    pub(super) tail: Option<NodeId>,
}

/// What a tail's record holds of a node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Field {
    /// A symbol's value if it was read, or the number of a choice's option.
    Reading,
    /// The span of as much of the node as lies in the tail.
    Span,
}

/// The fields of the tail that starts at a node, sorted.
pub(super) fn fields(nodes: &[Node], start: NodeId) -> Vec<(NodeId, Field)> {
    let mut fields = Vec::new();
    for (id, node) in nodes.iter().enumerate().map(|(index, node)| (NodeId::new(index), node)) {
        let is_read = match node.role {
            Role::Symbol(_) => node.wanted,
            Role::Choice => node.wanted || node.acts,
            Role::Sequence(..) => false,
        };
        fields.extend((is_read && id >= start).then_some((id, Field::Reading)));
        fields.extend((node.spanned && node.end > start).then_some((id, Field::Span)));
    }
    fields
}

struct Values<'a> {
    way: &'a Way,
    nodes: &'a [Node],
    /// Those of the way's tail.
    fields: Vec<(NodeId, Field)>,
}

impl Way {
    pub(super) fn recipe(&self, nodes: &[Node]) -> Recipe {
        let values = Values { way: self, nodes, fields: self.tail.map(|tail| fields(nodes, tail)).unwrap_or_default() };
        if self.start.index() == 0 {
            return values.value(self.start);
        }
        let field = |(node, field): (NodeId, Field)| match field {
            Field::Span => values.span(node),
            Field::Reading => values.reading(node),
        };
        Operation::Tuple.of(fields(nodes, self.start).into_iter().map(field).collect_vec())
    }
}

impl Values<'_> {
    fn in_tail(&self, node: NodeId, field: Field) -> Option<Recipe> {
        let index = self.fields.binary_search(&(node, field)).ok()?;
        Some(Operation::Field(self.way.symbols.len() - 1, index).of([]))
    }

    /// How many symbols come before the first node on the way that is not before this one.
    fn position(&self, node: NodeId) -> usize {
        let visits = &self.way.visits;
        let own = self.way.symbols.len() - usize::from(self.way.tail.is_some());
        visits.get(visits.partition_point(|&(other, _)| other < node)).map_or(own, |&(_, position)| position)
    }

    fn is_visited(&self, node: NodeId) -> bool {
        self.way.visits.binary_search_by_key(&node, |&(other, _)| other).is_ok()
    }

    /// The number of the option that the way takes, unless the choice is not on it.
    fn chosen(&self, choice: NodeId) -> Option<usize> {
        let visit = self.way.visits.binary_search_by_key(&choice, |&(other, _)| other).ok()?;
        self.nodes[choice.index()].children.binary_search(&self.way.visits[visit + 1].0).ok()
    }

    fn reading(&self, id: NodeId) -> Recipe {
        self.in_tail(id, Field::Reading).unwrap_or_else(|| match self.nodes[id.index()].role {
            Role::Symbol(_) if self.is_visited(id) => Operation::Present.of([self.value(id)]),
            Role::Symbol(_) => Operation::Absent.of([]),
            _ => Operation::Number(self.chosen(id).unwrap_or(0)).of([]),
        })
    }

    fn span(&self, id: NodeId) -> Recipe {
        let own = Operation::Span(self.position(id), self.position(self.nodes[id.index()].end)).of([]);
        match self.in_tail(id, Field::Span) {
            Some(rest) => Operation::Join.of([own, rest]),
            None => own,
        }
    }

    /// `each` for the option that was taken, which only the tail's record may tell.
    fn select(&self, choice: NodeId, each: &dyn Fn(NodeId) -> Recipe) -> Recipe {
        let options = &self.nodes[choice.index()].children;
        match self.chosen(choice) {
            Some(option) => each(options[option]),
            None => Operation::Select
                .of([self.reading(choice)].into_iter().chain(options.iter().map(|&option| each(option))).collect_vec()),
        }
    }

    fn value(&self, id: NodeId) -> Recipe {
        let node = &self.nodes[id.index()];
        let build = match node.role {
            Role::Symbol(_) if self.is_visited(id) => return Operation::Take(self.position(id)).of([]),
            Role::Symbol(_) => return Operation::Unwrap.of([self.reading(id)]),
            Role::Choice => return self.select(id, &|option| self.value(option)),
            Role::Sequence(_, build) => build,
        };
        let (mut outputs, mut effects): (Vec<Recipe>, Vec<Recipe>) = (Vec::new(), Vec::new());
        for &child in &node.children {
            match self.nodes[child.index()].part.filter(|part| part.value) {
                Some(part) => {
                    outputs.push(self.value(child).after(std::mem::take(&mut effects)));
                    outputs.extend(part.span.then(|| self.span(child)));
                }
                None => effects.extend(self.effects(child)),
            }
        }
        if let Some(last) = outputs.pop() {
            outputs.push(last.before(std::mem::take(&mut effects)));
        }
        let plain = |mut outputs: Vec<Recipe>| {
            if outputs.len() == 1 { outputs.remove(0) } else { Operation::Tuple.of(outputs) }
        };
        let value = match build {
            Build::Plain => plain(outputs),
            Build::Checked(check) => Operation::Check(check).of([plain(outputs)]),
            Build::With(operation) => operation.of(outputs),
            Build::Call(action, wants_span) => {
                outputs.extend(wants_span.then(|| self.span(id)));
                Operation::Call(action).of(outputs)
            }
        };
        value.after(effects)
    }

    /// What must still run of a node whose value is not wanted.
    fn effects(&self, id: NodeId) -> Vec<Recipe> {
        let node = &self.nodes[id.index()];
        match node.role {
            _ if !node.acts => Vec::new(),
            Role::Sequence(_, Build::Call(..)) => vec![self.value(id)],
            Role::Choice => self.select(id, &|option| Recipe::UNIT.after(self.effects(option))).effects(),
            _ => node.children.iter().flat_map(|&child| self.effects(child)).collect_vec(),
        }
    }
}
