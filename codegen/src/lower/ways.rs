//! Writing a shape out: one plain rule for each way through it.
//!
//! Where that would make too many, all that follows some point becomes a *tail*: a nonterminal that
//! is never empty. A tail reaches to the very end of the rule and takes the rule's level, so it is
//! reduced just when the whole rule would be. It adds no conflict, and the rules stay linear in number.

use precede_grammar::{CollectVec, Interner, Level, Method, Symbol};

use super::shape::{Node, NodeId, Role, Shape, bound, nodes};
use super::way_values::{Field, Way, fields};
use super::{Bound, Lowering, Production, Source, TypeId};
use crate::diagnostic::{Diagnostic, Place};

/// How many ways from one point are fine.
const MAX_WAYS: usize = 16;
/// The textbook's methods would take a tail for a real nonterminal, so for them this many are written out.
const MAX_TEXTBOOK_WAYS: usize = 8192;
/// How many symbols and recipe steps may be written in all.
pub(super) const MAX_EXPANSION: usize = 2_000_000;

/// What lies ahead of a node.
#[derive(Clone, Copy)]
struct Ahead {
    /// The ways on from it, where a tail counts as one.
    ways: usize,
    /// How many of them have no symbol, and whether any has one.
    empty: usize,
    solid: bool,
    is_tail: bool,
}

/// What decides a rule's level, so far: the last `#[prec]`, or else the level of the last token.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Levels {
    prec: Option<Level>,
    token: Option<Level>,
}

fn look_ahead(nodes: &[Node], limit: usize) -> Vec<Ahead> {
    let mut ways_before = vec![0; nodes.len() + 1];
    for node in nodes.iter().filter(|node| matches!(node.role, Role::Choice)) {
        ways_before[node.next.index()] = node.ways.max(ways_before[node.next.index()]);
    }
    let mut ahead = vec![Ahead { ways: 1, empty: 1, solid: false, is_tail: false }; nodes.len() + 1];
    for (index, node) in nodes.iter().enumerate().rev() {
        let mut here = match node.role {
            Role::Symbol(_) => Ahead { empty: 0, solid: true, ..ahead[node.next.index()] },
            Role::Sequence(..) => ahead[node.children.first().unwrap_or(&node.next).index()],
            Role::Choice => node.children.iter().map(|child| ahead[child.index()]).fold(
                Ahead { ways: 0, empty: 0, solid: false, is_tail: false },
                |sum, child| Ahead {
                    ways: sum.ways.saturating_add(child.ways),
                    empty: sum.empty.saturating_add(child.empty),
                    solid: sum.solid || child.solid,
                    ..sum
                },
            ),
        };
        here.is_tail = ways_before[index] > 1
            && here.ways > 2
            && here.solid
            && ways_before[index].saturating_mul(here.ways) > limit;
        if here.is_tail {
            here.ways = here.empty.saturating_add(1);
        }
        ahead[index] = here;
    }
    ahead
}

/// The writing out of one shape.
struct Writer<'a> {
    nodes: &'a [Node],
    ahead: Vec<Ahead>,
    /// The rule itself and its tails: where each starts, with what level, and its left side.
    starts: Interner<(NodeId, Levels)>,
    symbols: Vec<Symbol>,
    source: Source,
}

/// A way that is being followed.
#[derive(Clone)]
struct Walk {
    at: NodeId,
    way: Way,
    levels: Levels,
    /// Whether a tail has been left out, so that only empty ways remain.
    must_stay_empty: bool,
}

impl Lowering<'_> {
    pub(super) fn write_out(&mut self, lhs: Symbol, shape: &Shape, source: Source) {
        if !self.spend(shape.size, source.place) {
            return;
        }
        let is_textbook = matches!(self.model.header.method, Some(Method::Operator | Method::Simple));
        let limit = if is_textbook && shape.ways <= MAX_TEXTBOOK_WAYS { MAX_TEXTBOOK_WAYS } else { MAX_WAYS };
        let nodes = nodes(shape);
        let ahead = look_ahead(&nodes, limit);
        let mut writer = Writer { nodes: &nodes, ahead, starts: Interner::default(), symbols: vec![lhs], source };
        writer.starts.intern((NodeId::new(0), Levels::default()));
        let mut done = 0;
        while let Some(&(start, levels)) = writer.starts.values().get(done) {
            let way = Way { start, visits: Vec::new(), symbols: Vec::new(), tail: None };
            let mut pending = vec![Walk { at: start, way, levels, must_stay_empty: false }];
            while let Some(walk) = pending.pop().filter(|_| self.budget > 0) {
                self.follow(&mut writer, done, walk, &mut pending);
            }
            done += 1;
        }
    }

    /// Goes on to the next choice, whose options join `pending`, or to the end of the rule.
    fn follow(&mut self, writer: &mut Writer<'_>, owner: usize, mut walk: Walk, pending: &mut Vec<Walk>) {
        while let Some(node) = writer.nodes.get(walk.at.index()) {
            let ahead = writer.ahead[walk.at.index()];
            if ahead.is_tail && ahead.ways > 0 && walk.at != walk.way.start && !walk.must_stay_empty {
                let mut way = Way { tail: Some(walk.at), ..walk.way.clone() };
                way.symbols.push(self.tail(writer, walk.at, walk.levels));
                self.add_rule(writer, owner, way, walk.levels);
                walk.must_stay_empty = true;
            }
            if ahead.ways == 0 || (walk.must_stay_empty && ahead.empty == 0) {
                return;
            }
            walk.way.visits.push((walk.at, walk.way.symbols.len()));
            walk.at = match node.role {
                Role::Symbol(symbol) => {
                    walk.way.symbols.push(symbol);
                    if self.model.grammar.is_terminal(symbol) {
                        walk.levels.token = self.model.grammar.level(symbol);
                    }
                    node.next
                }
                Role::Sequence(prec, _) => {
                    walk.levels.prec = prec.or(walk.levels.prec);
                    *node.children.first().unwrap_or(&node.next)
                }
                Role::Choice => {
                    return pending.extend(node.children.iter().rev().map(|&at| Walk { at, ..walk.clone() }));
                }
            };
        }
        if owner == 0 || !walk.way.symbols.is_empty() {
            self.add_rule(writer, owner, walk.way, walk.levels);
        }
    }

    fn tail(&mut self, writer: &mut Writer<'_>, start: NodeId, levels: Levels) -> Symbol {
        let levels = Levels { token: levels.token.filter(|_| levels.prec.is_none()), ..levels };
        let index = writer.starts.intern((start, levels));
        if index == writer.symbols.len() {
            let field_type = |(node, field): (NodeId, Field)| match (field, writer.nodes[node.index()].role) {
                (Field::Span, _) => TypeId::SPAN,
                (_, Role::Symbol(symbol)) => self.model.types.optional(self.model.symbols[symbol.index()].ty),
                _ => self.model.types.intern(quote::quote!(::core::primitive::u32)),
            };
            let types: Vec<TypeId> = fields(writer.nodes, start).into_iter().map(field_type).collect_vec();
            let ty = self.model.types.tuple(&types);
            let rest =
                std::iter::successors(writer.nodes.get(start.index()), |node| writer.nodes.get(node.next.index()));
            let terms = rest.filter_map(Node::term).take(4).collect_vec();
            let name = format!(
                "({}{})",
                self.names(&terms[..terms.len().min(3)], " "),
                if terms.len() > 3 { " …" } else { "" }
            );
            let symbol = self.add_symbol(name, false, writer.source.place, ty);
            self.model.symbols[symbol.index()].tail_of = Some(writer.symbols[0]);
            writer.symbols.push(symbol);
        }
        writer.symbols[index]
    }

    fn add_rule(&mut self, writer: &Writer<'_>, owner: usize, way: Way, levels: Levels) {
        let recipe = way.recipe(writer.nodes);
        if !self.spend(1 + way.symbols.len() + recipe.size(), writer.source.place) {
            return;
        }
        let is_list = |symbol: Symbol| self.model.symbols[symbol.index()].item.is_some();
        let lists = way.visits.iter().filter_map(|&(node, position)| match &writer.nodes[node.index()] {
            Node { role: Role::Symbol(symbol), list: Some(list), .. } if is_list(*symbol) => {
                Some((position, list.clone()))
            }
            _ => None,
        });
        let symbols = way.visits.iter().filter(|(node, _)| matches!(writer.nodes[node.index()].role, Role::Symbol(_)));
        let mut bounds: Vec<Bound> = symbols.map(|&(node, _)| bound(writer.nodes, node)).collect_vec();
        bounds.extend(way.tail.map(|_| Bound { fields: Vec::new(), passes: true }));
        self.model.productions.push(Production { source: writer.source, recipe, lists: lists.collect_vec(), bounds });
        let has_token = way.symbols.iter().any(|&symbol| self.model.grammar.is_terminal(symbol));
        let prec = levels.prec.or(levels.token.filter(|_| !has_token));
        self.model.grammar.add_rule(writer.symbols[owner], way.symbols, prec);
    }

    fn spend(&mut self, amount: usize, place: Place) -> bool {
        if self.budget > 0 && self.budget <= amount {
            self.fatal(Diagnostic::new(place, "the grammar grows too large as its shorthand and inline rules are written out; give a part of this a rule of its own"));
        }
        self.budget = self.budget.saturating_sub(amount);
        self.budget > 0
    }
}
