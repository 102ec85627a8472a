//! What a tree calls its nodes and their fields.

use alloc::vec::Vec;
use core::ops::Range;

use crate::sections::{self, Words};
use crate::table::ParseTable;
use crate::{FIRST_TERMINAL, NodeKind, RuleId, Symbol};

/// Stands for the kind of a rule that makes no node.
const HIDDEN: u64 = u64::MAX;

pub struct NodeSchema {
    /// Those of the kinds that are no tokens. The first is that of text which recovery has passed over.
    names: &'static [&'static str],
    /// Sets of fields, each with spaces between its names.
    field_sets: &'static [&'static str],
    kinds: Words,
    fields: Words,
    skips: Words,
    delays: Words,
}

#[derive(Default)]
pub struct SchemaWriter {
    /// For each rule, the kind of its node.
    pub kinds: Vec<Option<NodeKind>>,
    /// For each symbol of each right side.
    pub fields: Vec<Fields>,
    /// For each `skip` its kind, and last that of a byte-order mark.
    pub skips: Vec<NodeKind>,
    /// Sorted by rule and position, and then from the inside out.
    pub delays: Vec<Delay>,
}

/// The fields that a symbol is in, within the rule that has it.
#[derive(Clone, Copy)]
pub struct Fields(u32);

impl Fields {
    /// `set` is the number of a set of names.
    pub fn new(set: usize, inherits: bool) -> Self {
        Self(2 * set as u32 + u32::from(inherits))
    }

    /// Whether it is also in the fields that its rule is in, if that makes no node.
    #[inline]
    pub fn inherits(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A unit rule that an operator-precedence parser applies only with the rule around it.
#[derive(Clone, Copy)]
pub struct Delay {
    pub rule: RuleId,
    pub position: usize,
    pub kind: NodeKind,
    /// Those of its child.
    pub fields: Fields,
}

impl SchemaWriter {
    pub fn finish(self) -> Vec<u8> {
        let [mut kinds, mut fields, mut skips, mut delays] = [const { Vec::new() }; 4];
        self.kinds.iter().for_each(|kind| kinds.push(kind.map_or(HIDDEN, |kind| kind.0.into())));
        self.fields.iter().for_each(|own| fields.push(own.0.into()));
        self.skips.iter().for_each(|kind| skips.push(kind.0.into()));
        for Delay { rule, position, kind, fields } in self.delays {
            delays.extend([key(rule, position), u64::from(kind.0) << 32 | u64::from(fields.0)]);
        }
        sections::write([&kinds, &fields, &skips, &delays])
    }
}

#[inline]
fn key(rule: RuleId, position: usize) -> u64 {
    u64::from(rule.0) << 32 | position as u64
}

#[inline]
const fn is_same(first: &str, second: &str) -> bool {
    let (first, second, mut at) = (first.as_bytes(), second.as_bytes(), 0);
    while at < first.len() && at < second.len() && first[at] == second[at] {
        at += 1;
    }
    at == first.len() && at == second.len()
}

impl NodeSchema {
    /// Stands in for that of a grammar that has compile errors.
    pub const NONE: Self = Self::new(&[], &[], &[]);

    pub const fn new(
        bytes: &'static [u8],
        names: &'static [&'static str],
        field_sets: &'static [&'static str],
    ) -> Self {
        let [kinds, fields, skips, delays] = sections::read(bytes);
        Self { names, field_sets, kinds, fields, skips, delays }
    }

    #[inline]
    pub const fn name(&self, table: &ParseTable, kind: NodeKind) -> &'static str {
        match (kind.0 as usize).checked_sub(table.kind_count()) {
            Some(index) => self.names[index],
            None => table.name(Symbol(kind.0 as u16)),
        }
    }

    /// The kind with this name. In a grammar that has compile errors any will do, so that no others follow.
    #[inline]
    pub const fn find(&self, table: &ParseTable, name: &str) -> Option<NodeKind> {
        let mut kind = NodeKind(FIRST_TERMINAL as u32);
        while (kind.0 as usize) < table.kind_count() + self.names.len() {
            if is_same(self.name(table, kind), name) {
                return Some(kind);
            }
            kind.0 += 1;
        }
        if self.names.is_empty() { Some(NodeKind(0)) } else { None }
    }

    #[inline]
    pub fn kind(&self, rule: RuleId) -> Option<NodeKind> {
        Some(self.kinds.at(rule.index())).filter(|&kind| kind != HIDDEN).map(|kind| NodeKind(kind as u32))
    }

    /// The kind of the `skip` with this number, or else that of a byte-order mark.
    #[inline]
    pub fn skip(&self, number: usize) -> NodeKind {
        NodeKind(self.skips.at(number.min(self.skips.0.len() - 1)) as u32)
    }

    /// Those of the symbol at this place among all right sides.
    #[inline]
    pub fn fields(&self, place: usize) -> Fields {
        Fields(self.fields.at(place) as u32)
    }

    #[inline]
    pub fn names_of(&self, fields: Fields) -> impl Iterator<Item = &'static str> + use<> {
        self.field_sets[fields.0 as usize / 2].split_terminator(' ')
    }

    #[inline]
    pub fn has_delays(&self) -> bool {
        !self.delays.0.is_empty()
    }

    #[inline]
    pub fn delay(&self, number: u32) -> Delay {
        let [key, node] = [0, 1].map(|word| self.delays.at(2 * number as usize + word));
        let (kind, fields) = (NodeKind((node >> 32) as u32), Fields(node as u32));
        Delay { rule: RuleId((key >> 32) as u16), position: key as u32 as usize, kind, fields }
    }

    /// The numbers of the delays at a position of a rule.
    #[inline]
    pub fn delays(&self, rule: RuleId, position: usize) -> Range<u32> {
        let delays = self.delays.0.as_chunks::<2>().0;
        let before = |key: u64| delays.partition_point(|delay| u64::from_le_bytes(delay[0]) < key) as u32;
        before(key(rule, position))..before(key(rule, position + 1))
    }
}
