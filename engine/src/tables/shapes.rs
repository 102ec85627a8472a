//! What a tree calls its nodes and their fields.

use super::plan::Plan;

/// Stands for the kind of a rule that makes no node.
const HIDDEN: u32 = u32::MAX;

/// The generator's tables for trees. Kinds are numbered: first the tokens, as in the plan, and then `names`.
pub struct Shapes {
    /// The first is that of text which recovery has passed over.
    names: &'static [&'static str],
    /// Sets of fields, each with spaces between its names.
    fields: &'static [&'static str],
    /// For each rule, the kind of its node.
    kinds: &'static [[u8; 4]],
    /// For each symbol of each right side, its role.
    roles: &'static [[u8; 4]],
    /// For each `skip` its kind, and last that of a byte-order mark.
    skips: &'static [[u8; 4]],
    /// The fields of each [`Delay`], sorted by rule and position, and then from the inside out.
    delays: &'static [[u8; 16]],
}

/// What a symbol is to the rule that has it: twice the number of a set of fields, plus one if it [`passes`](Self::passes).
#[derive(Clone, Copy)]
pub struct Role(u32);

impl Role {
    /// Whether it is also in the fields that its rule is in, if that makes no node.
    #[inline]
    pub fn passes(self) -> bool {
        self.0 % 2 == 1
    }
}

/// A unit rule that an operator-precedence parser applies only with the rule around it.
#[derive(Clone, Copy)]
pub(crate) struct Delay {
    pub(crate) rule: u16,
    pub(crate) position: usize,
    pub(crate) kind: u32,
    /// That of its child.
    pub(crate) role: Role,
}

#[inline]
const fn is_same(first: &str, second: &str) -> bool {
    let (first, second, mut at) = (first.as_bytes(), second.as_bytes(), 0);
    while at < first.len() && at < second.len() && first[at] == second[at] {
        at += 1;
    }
    at == first.len() && at == second.len()
}

impl Shapes {
    /// Stands in for those of a grammar that has compile errors.
    pub const NONE: Self = Self::new(&[], &[], &[], [0; 3]);

    /// `sizes` has how many kinds, roles and skips there are in `numbers`. The delays follow them.
    #[inline]
    pub const fn new(
        names: &'static [&'static str],
        fields: &'static [&'static str],
        numbers: &'static [u8],
        sizes: [usize; 3],
    ) -> Self {
        let (kinds, rest) = numbers.as_chunks().0.split_at(sizes[0]);
        let (roles, rest) = rest.split_at(sizes[1]);
        let (skips, rest) = rest.split_at(sizes[2]);
        Self { names, fields, kinds, roles, skips, delays: rest.as_flattened().as_chunks().0 }
    }

    #[inline]
    pub(crate) const fn name(&self, plan: &Plan, kind: u32) -> &'static str {
        match (kind as usize).checked_sub(plan.labels.len()) {
            Some(index) => self.names[index],
            None => plan.name(kind as u16),
        }
    }

    /// The kind with this name. In a grammar that has compile errors any will do, so that no others follow.
    #[inline]
    pub const fn find(&self, plan: &Plan, name: &str) -> Option<u32> {
        let mut kind = super::UNCLOSED as u32 + 1;
        while (kind as usize) < plan.labels.len() + self.names.len() {
            if is_same(self.name(plan, kind), name) {
                return Some(kind);
            }
            kind += 1;
        }
        if self.names.is_empty() { Some(0) } else { None }
    }

    #[inline]
    pub(crate) fn kind(&self, rule: u16) -> Option<u32> {
        Some(u32::from_le_bytes(self.kinds[usize::from(rule)])).filter(|&kind| kind != HIDDEN)
    }

    /// The kind of the `skip` with this number, or else that of a byte-order mark.
    #[inline]
    pub(crate) fn skip(&self, number: u16) -> u32 {
        u32::from_le_bytes(self.skips[usize::from(number).min(self.skips.len() - 1)])
    }

    /// That of the symbol at this place among all right sides.
    #[inline]
    pub(crate) fn role(&self, place: usize) -> Role {
        Role(u32::from_le_bytes(self.roles[place]))
    }

    #[inline]
    pub fn fields(&self, role: Role) -> impl Iterator<Item = &'static str> + use<> {
        self.fields[role.0 as usize / 2].split_terminator(' ')
    }

    #[inline]
    pub(crate) fn has_delays(&self) -> bool {
        !self.delays.is_empty()
    }

    #[inline]
    fn read(record: &[u8; 16]) -> Delay {
        let [rule, position, kind, role] = [0, 4, 8, 12].map(|at| u32::from_le_bytes(super::field(record, at)));
        Delay { rule: rule as u16, position: position as usize, kind, role: Role(role) }
    }

    #[inline]
    pub(crate) fn delay(&self, number: u32) -> Delay {
        Self::read(&self.delays[number as usize])
    }

    /// The numbers of the delays at a position of a rule.
    #[inline]
    pub(crate) fn delays(&self, rule: u16, position: usize) -> core::ops::Range<u32> {
        let before = |position: usize| {
            self.delays
                .partition_point(|record| (Self::read(record).rule, Self::read(record).position) < (rule, position))
                as u32
        };
        before(position)..before(position + 1)
    }
}
