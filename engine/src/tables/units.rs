//! The fused unit rules, by their right sides.

use alloc::vec::Vec;

use super::plan::{FUSED, Plan};

/// Each as its right side and its number, sorted.
pub(crate) struct Units(Vec<(u16, u16)>);

impl Units {
    #[inline]
    pub(crate) fn new(plan: &Plan) -> Self {
        let fused = plan.rules().filter(|(_, rule)| rule.is(FUSED));
        let mut units: Vec<(u16, u16)> =
            fused.filter_map(|(number, rule)| Some((plan.right(rule).next()?, number))).collect();
        units.sort_unstable();
        Self(units)
    }

    /// The numbers of those that have this right side.
    #[inline]
    pub(crate) fn of(&self, symbol: u16) -> impl Iterator<Item = u16> {
        let from = self.0[self.0.partition_point(|unit| unit.0 < symbol)..].iter();
        from.take_while(move |unit| unit.0 == symbol).map(|&(_, rule)| rule)
    }
}
