//! A short way from a stack to the end of a sentence.

use alloc::vec::Vec;

use crate::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;
use precede_format::table::ParseTable;
use precede_format::{END, RuleId, Symbol};

/// The cost of a token that cannot be inserted, where a literal has 2.
const SCARCE: u32 = 1000;
/// How often the rules are consulted again after a level has refused one of their tokens.
const MAX_DETOURS: usize = 8;

pub(super) struct Endings {
    table: &'static ParseTable,
    /// For each symbol, the cost of its cheapest text and the rule for that.
    cheapest: Vec<(u32, RuleId)>,
    /// For each symbol, the rules and positions at which it stands.
    uses: Vec<Vec<(RuleId, usize)>>,
}

/// A symbol that a slot can come to hold, at what cost, and by which rule from which earlier waypoint.
struct Waypoint {
    slot: usize,
    symbol: Symbol,
    cost: u32,
    from: Option<(usize, RuleId, usize)>,
    is_settled: bool,
}

impl Endings {
    #[inline]
    pub(super) fn new(table: &'static ParseTable, insertions: &InsertionTable) -> Self {
        let cost = |symbol: Symbol| match symbol {
            _ if !table.is_token(symbol) => u32::MAX,
            _ if insertions.is_scarce(symbol) => SCARCE,
            _ => 2 + u32::from(insertions.varies(symbol)),
        };
        let cheapest = table.symbols().map(|symbol| (cost(symbol), RuleId(0))).collect();
        let mut this = Self { table, cheapest, uses: alloc::vec![Vec::new(); table.symbols().len()] };
        let mut pending: alloc::collections::VecDeque<RuleId> = table.rules().map(|(number, _)| number).collect();
        for (number, rule) in table.rules() {
            table.right(rule).enumerate().for_each(|(at, symbol)| this.uses[symbol.index()].push((number, at)));
        }
        while let Some(number) = pending.pop_front() {
            let (cost, left) = (this.cost(number, 0), table.rule(number).left().index());
            if cost < this.cheapest[left].0 {
                this.cheapest[left] = (cost, number);
                pending.extend(this.uses[left].iter().map(|&(user, _)| user));
            }
        }
        this
    }

    /// That of a rule's symbols from a position on.
    #[inline]
    fn cost(&self, rule: RuleId, from: usize) -> u32 {
        let rest = self.table.right(self.table.rule(rule)).skip(from);
        rest.fold(0, |sum, symbol| sum.saturating_add(self.cheapest[symbol.index()].0))
    }

    /// Adds the cheapest text of a rule's symbols from a position on, or its start if `kinds` would outgrow the limit.
    #[inline]
    fn write(&self, rule: RuleId, from: usize, kinds: &mut Vec<Symbol>, limit: usize) {
        let rest = |rule: RuleId, from: usize| self.table.right(self.table.rule(rule)).skip(from);
        let mut pending = alloc::vec![rest(rule, from)];
        while let Some(symbols) = pending.last_mut().filter(|_| kinds.len() < limit) {
            match symbols.next().map(|symbol| (symbol, self.cheapest[symbol.index()])) {
                Some((symbol, _)) if self.table.is_token(symbol) => kinds.push(symbol),
                Some((_, (0, _))) => {}
                Some((_, (_, rule))) => pending.push(rest(rule, 0)),
                None => _ = pending.pop(),
            }
        }
    }

    /// Adds the cheapest tokens that end a rule which began below this slot, and gives its slot and its left side.
    #[inline]
    fn descend(
        &self,
        parser: &Stepper,
        (slot, symbol): (usize, Symbol),
        kinds: &mut Vec<Symbol>,
        limit: usize,
    ) -> Option<(usize, Symbol)> {
        let mut waypoints = alloc::vec![Waypoint { slot, symbol, cost: 0, from: None, is_settled: false }];
        let last = loop {
            let (index, waypoint) = waypoints
                .iter_mut()
                .enumerate()
                .filter(|(_, waypoint)| !waypoint.is_settled)
                .min_by_key(|(_, waypoint)| waypoint.cost)?;
            if waypoint.slot < slot || waypoint.symbol == self.table.accept() {
                break index;
            }
            waypoint.is_settled = true;
            let before = waypoint.cost;
            for &(rule, at) in &self.uses[waypoint.symbol.index()] {
                let (left, cost) = (self.table.rule(rule).left(), before.saturating_add(self.cost(rule, at + 1)));
                if self.table.has_begun(&parser.view().below[..slot], self.table.rule(rule), at)
                    && !waypoints
                        .iter()
                        .any(|other| (other.slot, other.symbol) == (slot - at, left) && other.cost <= cost)
                {
                    waypoints.push(Waypoint {
                        slot: slot - at,
                        symbol: left,
                        cost,
                        from: Some((index, rule, at)),
                        is_settled: false,
                    });
                }
            }
        };
        let path: Vec<(usize, RuleId, usize)> =
            core::iter::successors(waypoints[last].from, |step| waypoints[step.0].from).collect();
        path.iter().rev().for_each(|&(_, rule, at)| self.write(rule, at + 1, kinds, limit));
        Some((waypoints[last].slot, waypoints[last].symbol))
    }

    /// At most `limit` tokens that the parser takes, and that lead towards the end. They reach it if they are fewer,
    /// unless levels are in the way. Adds the slots that it goes through to `work`.
    #[inline]
    pub(super) fn of(&self, parser: &Stepper, limit: usize, work: &mut usize) -> Vec<Symbol> {
        let (mut parser, mut kinds) = (parser.clone(), Vec::new());
        for detour in 0..MAX_DETOURS {
            let (taken, mut top) = (kinds.len(), Some((parser.len() - 1, parser.top())));
            while let Some(waypoint) = top.filter(|waypoint| waypoint.1 != self.table.accept() && kinds.len() < limit) {
                (top, *work) = (self.descend(&parser, waypoint, &mut kinds, limit), *work + 16);
            }
            let read = kinds[taken..].iter().take_while(|&&kind| parser.read(kind)).count();
            kinds.truncate(taken + read);
            if kinds.len() == limit || parser.admits(END) {
                break;
            }
            let others: Vec<Symbol> = parser.next_tokens().iter().collect();
            kinds.extend(others.iter().cycle().nth(detour).filter(|&&kind| parser.read(kind)));
        }
        kinds
    }
}
