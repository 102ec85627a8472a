//! What a tree needs to know of its grammar.

use alloc::vec::Vec;

use super::chunk::{PASSED, Record, Sort};
use precede_format::schema::{Fields, NodeSchema};
use precede_format::table::ParseTable;
use precede_format::{NodeKind, RuleId, Symbol};

/// The skipped unit rules that lead from some symbol to another. They make nodes, but have no records.
#[derive(Clone, Copy)]
pub(super) struct Chain {
    goal: Symbol,
    pub(super) first: RuleId,
    pub(super) last: RuleId,
}

pub struct Schema {
    table: &'static ParseTable,
    pub schema: &'static NodeSchema,
    chains: Vec<Chain>,
    /// For each symbol, where its chains start. One more ends the last.
    starts: Vec<usize>,
}

impl Schema {
    #[inline]
    pub fn new(table: &'static ParseTable, schema: &'static NodeSchema) -> Self {
        let uses = |symbol: Symbol| {
            table.unit_rules_of(symbol).map(|rule| Chain { goal: table.rule(rule).left(), first: rule, last: rule })
        };
        let (mut chains, mut starts): (Vec<Chain>, Vec<usize>) = (Vec::new(), alloc::vec![0]);
        for symbol in table.symbols() {
            let mut next = chains.len();
            chains.extend(uses(symbol));
            while let Some(&Chain { goal, first, .. }) = chains.get(next) {
                chains.extend(uses(goal).map(|chain| Chain { first, ..chain }));
                next += 1;
            }
            starts.push(chains.len());
        }
        Self { table, schema, chains, starts }
    }

    /// There is one at most, and none from a symbol to itself.
    #[inline]
    pub(super) fn chain(&self, from: Symbol, goal: Symbol) -> Option<Chain> {
        let chains = &self.chains[self.starts[from.index()]..self.starts[from.index() + 1]];
        chains.iter().take_while(|_| from != goal).find(|chain| chain.goal == goal).copied()
    }

    #[inline]
    pub(super) fn left(&self, rule: RuleId) -> Symbol {
        self.table.rule(rule).left()
    }

    #[inline]
    pub(super) fn len(&self, rule: RuleId) -> usize {
        self.table.rule(rule).len()
    }

    /// The right side of a unit rule.
    #[inline]
    pub(super) fn only(&self, rule: RuleId) -> Symbol {
        self.table.right(self.table.rule(rule)).next().expect("a unit rule has a symbol")
    }

    /// That of a token or a phrase.
    #[inline]
    pub(super) fn symbol(&self, record: Record) -> Symbol {
        if record.sort == Sort::Phrase { self.left(record.rule()) } else { Symbol(record.what) }
    }

    /// None for a phrase that makes no node.
    #[inline]
    pub(super) fn kind(&self, record: Record) -> Option<NodeKind> {
        match record.sort {
            Sort::Token | Sort::Missing => Some(NodeKind(record.what.into())),
            Sort::Trivia if record.what == PASSED => Some(NodeKind(self.table.kind_count() as u32)),
            Sort::Trivia => Some(self.schema.skip(record.what.into())),
            Sort::Phrase => self.schema.kind(record.rule()),
        }
    }

    #[inline]
    pub fn name(&self, kind: NodeKind) -> &'static str {
        self.schema.name(self.table, kind)
    }

    #[inline]
    pub(super) fn field(&self, rule: RuleId, position: usize) -> Fields {
        self.schema.fields(self.table.rule(rule).start() + position)
    }
}
