//! An alternative with its options, groups and inline rules in place: a tree of choices and sequences.

use std::rc::Rc;

use precede_grammar::{CollectVec, Level, Symbol, id};

use super::part::{Part, TermId};
use super::{ActionId, Bound, Operation};

pub(super) struct Shape {
    kind: Kind,
    /// How many plain rules it stands for.
    pub(super) ways: usize,
    pub(super) can_be_empty: bool,
    /// Whether an action is in it.
    acts: bool,
    /// How many nodes it has as a tree. Shapes share their parts, so that can be very many.
    pub(super) size: usize,
    pub(super) depth: usize,
}

enum Kind {
    Symbol(Symbol),
    Choice(Vec<Rc<Shape>>),
    Sequence(Vec<Member>, Option<Level>, Build),
}

pub(super) struct Member {
    pub(super) shape: Rc<Shape>,
    pub(super) part: Part,
    /// What messages call it, if it is a list.
    pub(super) list: Option<Rc<str>>,
}

/// How a sequence makes its value from the values and spans that it wants.
#[derive(Clone, Copy)]
pub(super) enum Build {
    /// The only one, or else a tuple.
    Plain,
    /// The same, through a function that checks its type.
    Checked(ActionId),
    With(Operation),
    /// By an action, which may also want the span of the whole.
    Call(ActionId, bool),
}

impl Shape {
    fn new(kind: Kind, ways: usize, can_be_empty: bool, acts: bool, parts: &[&Self]) -> Rc<Self> {
        let size = parts.iter().fold(1_usize, |size, part| size.saturating_add(part.size));
        let depth = 1 + parts.iter().map(|part| part.depth).max().unwrap_or(0);
        Rc::new(Self { kind, ways, can_be_empty, acts: acts || parts.iter().any(|part| part.acts), size, depth })
    }

    pub(super) fn symbol(symbol: Symbol) -> Rc<Self> {
        Self::new(Kind::Symbol(symbol), 1, false, false, &[])
    }

    pub(super) fn choice(options: Vec<Rc<Self>>) -> Rc<Self> {
        let parts: Vec<&Self> = options.iter().map(|option| &**option).collect_vec();
        let ways = parts.iter().fold(0_usize, |ways, part| ways.saturating_add(part.ways));
        Self::new(Kind::Choice(options.clone()), ways, parts.iter().any(|part| part.can_be_empty), false, &parts)
    }

    pub(super) fn sequence(members: Vec<Member>, prec: Option<Level>, build: Build) -> Rc<Self> {
        let shapes: Vec<Rc<Self>> = members.iter().map(|member| member.shape.clone()).collect_vec();
        let parts: Vec<&Self> = shapes.iter().map(|shape| &**shape).collect_vec();
        let ways = parts.iter().fold(1_usize, |ways, part| ways.saturating_mul(part.ways));
        let (empty, acts) = (parts.iter().all(|part| part.can_be_empty), matches!(build, Build::Call(..)));
        Self::new(Kind::Sequence(members, prec, build), ways, empty, acts, &parts)
    }
}

id!(pub(super) NodeId);

/// One occurrence of a shape. Nodes are numbered in the order of the text, parents first.
#[derive(Clone)]
pub(super) struct Node {
    pub(super) role: Role,
    pub(super) parent: Option<NodeId>,
    pub(super) children: Vec<NodeId>,
    /// The first node that is not inside this one.
    pub(super) end: NodeId,
    /// Where the text goes on after it. At the end, that is the node after the last.
    pub(super) next: NodeId,
    pub(super) ways: usize,
    pub(super) acts: bool,
    /// Whether anything receives its value, and its span.
    pub(super) wanted: bool,
    pub(super) spanned: bool,
    /// What its sequence wants of it.
    pub(super) part: Option<Part>,
    pub(super) list: Option<Rc<str>>,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Symbol(Symbol),
    Choice,
    /// With its `#[prec]`, unless one further out overrules that.
    Sequence(Option<Level>, Build),
}

impl Node {
    pub(super) fn term(&self) -> Option<TermId> {
        self.part.map(|part| part.term)
    }
}

/// The bindings that take in a node.
pub(super) fn bound(nodes: &[Node], id: NodeId) -> Bound {
    let (mut bound, mut next) = (Bound { fields: Vec::new(), passes: true }, Some(id));
    while let (Some(id), true) = (next, bound.passes) {
        if let Some(Part { tie, .. }) = nodes[id.index()].part {
            bound.fields.extend(tie.field);
            bound.passes = tie.passes;
        }
        next = nodes[id.index()].parent;
    }
    bound
}

/// The nodes of a shape whose value is wanted.
pub(super) fn nodes(shape: &Shape) -> Vec<Node> {
    let mut nodes = Vec::new();
    add(
        shape,
        &mut nodes,
        Context { parent: None, next: NodeId::new(shape.size), wanted: true, has_prec: false, part: None, list: None },
    );
    nodes
}

#[derive(Clone, Copy)]
struct Context<'a> {
    parent: Option<NodeId>,
    next: NodeId,
    wanted: bool,
    has_prec: bool,
    part: Option<Part>,
    list: Option<&'a Rc<str>>,
}

fn add(shape: &Shape, nodes: &mut Vec<Node>, context: Context<'_>) {
    let (index, Context { parent, next, wanted, has_prec, part, list }) = (nodes.len(), context);
    let role = match shape.kind {
        Kind::Symbol(symbol) => Role::Symbol(symbol),
        Kind::Choice(_) => Role::Choice,
        Kind::Sequence(_, prec, build) => Role::Sequence(prec.filter(|_| !has_prec), build),
    };
    let spanned = part.is_some_and(|part| part.span) || matches!(role, Role::Sequence(_, Build::Call(_, true)));
    let (end, ways, acts) = (NodeId::new(index + shape.size), shape.ways, shape.acts);
    nodes.push(Node {
        role,
        parent,
        children: Vec::new(),
        end,
        next,
        ways,
        acts,
        wanted,
        spanned,
        part,
        list: list.cloned(),
    });
    match &shape.kind {
        Kind::Symbol(_) => {}
        Kind::Choice(options) => {
            for option in options {
                let id = NodeId::new(nodes.len());
                nodes[index].children.push(id);
                add(option, nodes, Context { parent: Some(NodeId::new(index)), part: None, ..context });
            }
        }
        Kind::Sequence(members, prec, build) => {
            for member in members {
                let (id, after) = (NodeId::new(nodes.len()), NodeId::new(nodes.len() + member.shape.size));
                nodes[index].children.push(id);
                let context = Context {
                    parent: Some(NodeId::new(index)),
                    next: if after == end { next } else { after },
                    wanted: member.part.value && (wanted || matches!(build, Build::Call(..))),
                    has_prec: has_prec || prec.is_some(),
                    part: Some(member.part),
                    list: member.list.as_ref().or(list),
                };
                add(&member.shape, nodes, context);
            }
        }
    }
}
