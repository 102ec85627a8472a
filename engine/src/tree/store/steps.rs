//! Moving among the symbols of the parse, which include lists and tails but no trivia.

use super::Nodes;
use super::chunk::{Record, Sort};
use super::place::Place;
use super::rope::Way;
use crate::parser::stack::FLOOR;
use precede_format::schema::Fields;
use precede_format::{NodeKind, RuleId, Symbol};

/// That of the rule that accepts, and that of an extra before all tokens or after them.
pub const BOTTOM_KEY: usize = 2 * (FLOOR - 1);

/// One record stands for its own symbol, and for the unit rules around that.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Level {
    Own,
    Skipped(RuleId),
    Delayed(u32),
}

#[derive(Clone, Copy)]
pub struct Spot<'a> {
    pub nodes: &'a Nodes,
    pub place: Place<'a>,
    pub level: Level,
}

impl<'a> Spot<'a> {
    #[inline]
    pub fn own(nodes: &'a Nodes, place: Place<'a>) -> Self {
        Self { nodes, place, level: Level::Own }
    }

    /// That of the rule that accepts.
    #[inline]
    pub fn accepting(nodes: &'a Nodes) -> Self {
        let end = Place::edge(&nodes.rope, 0..usize::MAX, Way::Back).expect("the end has a record");
        Self::own(nodes, end).reach(Way::Back, BOTTOM_KEY / 2).expect("the text is accepted")
    }

    #[inline]
    pub fn record(self) -> Record {
        self.place.record()
    }

    #[inline]
    fn slot(self) -> usize {
        self.record().key / 2
    }

    /// The next record on that way in this slot or below.
    #[inline]
    pub fn reach(self, way: Way, slot: usize) -> Option<Self> {
        Some(Self::own(self.nodes, self.place.low(&self.nodes.rope, way, 2 * slot + 1)?))
    }

    #[inline]
    pub fn step(self, way: Way) -> Option<Self> {
        Some(Self::own(self.nodes, self.place.step(&self.nodes.rope, way)?))
    }

    /// None if it makes no node.
    #[inline]
    pub fn kind(self) -> Option<NodeKind> {
        let schema = &self.nodes.schema;
        match self.level {
            Level::Own => schema.kind(self.record()),
            Level::Skipped(rule) => schema.schema.kind(rule),
            Level::Delayed(number) => Some(schema.schema.delay(number).kind),
        }
    }

    /// The phrase that takes this record off the stack, and its position there.
    #[inline]
    fn taker(self) -> (Self, usize) {
        let taker = self.reach(Way::On, self.slot()).expect("the rule that accepts takes all");
        (taker, self.slot() - taker.slot())
    }

    #[inline]
    fn label(self) -> Symbol {
        self.step(Way::On).expect("the end comes last").record().label
    }

    #[inline]
    fn delays(self) -> core::ops::Range<u32> {
        let schema = self.nodes.schema.schema;
        schema
            .has_delays()
            .then(|| self.taker())
            .map_or(0..0, |(taker, position)| schema.delays(taker.record().rule(), position))
    }

    /// The outermost skipped unit rule up to this symbol.
    #[inline]
    fn fused_to(self, symbol: Symbol) -> Self {
        let chain = self.nodes.schema.chain(self.nodes.schema.symbol(self.record()), symbol);
        Self { level: chain.map_or(Level::Own, |chain| Level::Skipped(chain.last)), ..self }
    }

    /// What the record is to the phrase that takes it.
    #[inline]
    pub fn outermost(self) -> Self {
        self.delays()
            .next_back()
            .map_or_else(|| self.fused_to(self.label()), |last| Self { level: Level::Delayed(last), ..self })
    }

    /// The unit rule right around it.
    #[inline]
    fn wrapper(self) -> Option<Self> {
        let schema = &self.nodes.schema;
        let fused = |symbol: Symbol| Some(Level::Skipped(schema.chain(symbol, self.label())?.first));
        let level = match self.level {
            Level::Own => fused(schema.symbol(self.record())),
            Level::Skipped(rule) => fused(schema.left(rule)),
            Level::Delayed(number) => {
                return self
                    .delays()
                    .contains(&(number + 1))
                    .then_some(Self { level: Level::Delayed(number + 1), ..self });
            }
        };
        Some(Self { level: level.or_else(|| self.delays().next().map(Level::Delayed))?, ..self })
    }

    #[inline]
    fn appends(self) -> bool {
        self.record().key % 2 == 1
    }

    /// The last addition to the list that this adds to, found without visiting those between.
    #[inline]
    fn whole_list(self) -> Self {
        let taker = self.place.low(&self.nodes.rope, Way::On, 2 * self.slot()).expect("a list is part of something");
        Self::own(self.nodes, taker).reach(Way::Back, self.slot()).expect("this is there")
    }

    /// The symbol that it is a part of, and its fields in that. The root has none.
    #[inline]
    pub fn outer(self) -> Option<(Self, Fields)> {
        let schema = &self.nodes.schema;
        if let Some(wrapper) = self.wrapper() {
            return match wrapper.level {
                Level::Delayed(number) => Some((wrapper, schema.schema.delay(number).fields)),
                Level::Skipped(rule) => Some((wrapper, schema.field(rule, 0))),
                Level::Own => unreachable!("that is the innermost"),
            };
        }
        let (taker, position) = self.taker();
        let field = schema.field(taker.record().rule(), position);
        (taker.record().key != BOTTOM_KEY).then(|| (if taker.appends() { taker.whole_list() } else { taker }, field))
    }

    /// Where a walk that way through its parts starts.
    #[inline]
    pub fn inner(self, way: Way) -> Option<Self> {
        let (schema, record) = (&self.nodes.schema, self.record());
        match self.level {
            Level::Delayed(number) if number > self.delays().start => {
                Some(Self { level: Level::Delayed(number - 1), ..self })
            }
            Level::Delayed(_) => Some(self.fused_to(self.label())),
            Level::Skipped(rule) => Some(self.fused_to(schema.only(rule))),
            Level::Own if record.sort != Sort::Phrase => None,
            // That is the start of the list, from which `beside` goes through the additions.
            Level::Own if way == Way::On && self.appends() => {
                Some(Self::own(self.nodes, self.place.low(&self.nodes.rope, Way::Back, 2 * self.slot())?))
            }
            Level::Own => {
                let last = schema.len(record.rule()).checked_sub(1)?;
                Some(self.reach(Way::Back, self.slot() + if way == Way::On { 0 } else { last })?.outermost())
            }
        }
    }

    /// The next symbol that way within the same node.
    #[inline]
    pub fn beside(mut self, way: Way) -> Option<Self> {
        while self.wrapper().is_none() {
            let (taker, position) = self.taker();
            if taker.record().key == BOTTOM_KEY {
                break;
            } else if way == Way::Back && position > 0 {
                return Some(self.reach(Way::Back, self.slot() - 1)?.outermost());
            } else if way == Way::On && position + 1 < self.nodes.schema.len(taker.record().rule()) {
                return Some(taker.reach(Way::Back, self.slot() + 1)?.outermost());
            } else if taker.kind().is_some() {
                break;
            }
            self = if way == Way::Back && taker.appends() { taker.whole_list() } else { taker };
        }
        None
    }

    /// The first symbol from this one on that makes a node, within the same node.
    #[inline]
    pub fn visible(mut self, way: Way) -> Option<Self> {
        while self.kind().is_none() {
            self = self.inner(way).or_else(|| self.beside(way))?;
        }
        Some(self)
    }

    /// The node that it is a part of.
    #[inline]
    pub fn host(self) -> Option<Self> {
        core::iter::successors(self.outer(), |(outer, _)| outer.outer())
            .map(|(outer, _)| outer)
            .find(|outer| outer.kind().is_some())
    }

    /// The first token of a phrase, or the token itself.
    #[inline]
    pub fn first_token(self) -> Option<Place<'a>> {
        let rope = &self.nodes.rope;
        if self.place.is_token() {
            return Some(self.place);
        }
        let token = match self.reach(Way::Back, self.slot() - 1) {
            Some(below) => below.place.token(rope, Way::On),
            None => Place::edge(rope, 0..1, Way::On)
                .and_then(|first| if first.is_token() { Some(first) } else { first.token(rope, Way::On) }),
        };
        token.filter(|&token| token < self.place)
    }
}
