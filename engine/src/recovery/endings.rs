//! A short way from a stack to the end of a sentence.

use alloc::vec::Vec;

use crate::tables::END;
use crate::tables::plan::Plan;
use crate::tables::spares::Spares;
use crate::viable::Recogniser;

/// The price of a token that cannot be made up, where a literal has 2.
const SCARCE: u32 = 1000;
/// How often the rules are consulted again after a level has refused one of their tokens.
const MAX_DETOURS: usize = 8;

pub(super) struct Endings {
    plan: &'static Plan,
    /// For each symbol, the price of its cheapest text and the rule for that.
    cheapest: Vec<(u32, u16)>,
    /// For each symbol, the rules and positions at which it stands.
    uses: Vec<Vec<(u16, usize)>>,
}

/// A symbol that a slot can come to hold, at what price, and by which rule from which earlier waypoint.
struct Waypoint {
    slot: usize,
    symbol: u16,
    price: u32,
    from: Option<(usize, u16, usize)>,
    is_settled: bool,
}

impl Endings {
    #[inline]
    pub(super) fn new(plan: &'static Plan, spares: &Spares) -> Self {
        let price = |symbol: u16| match symbol {
            _ if !plan.is_token(symbol) => u32::MAX,
            _ if spares.is_scarce(symbol) => SCARCE,
            _ => 2 + u32::from(spares.varies(symbol)),
        };
        let cheapest = (0..plan.symbol_count()).map(|symbol| (price(symbol), 0)).collect();
        let mut this = Self { plan, cheapest, uses: alloc::vec![Vec::new(); plan.symbol_count().into()] };
        let mut pending: alloc::collections::VecDeque<u16> = plan.rules().map(|(number, _)| number).collect();
        for (number, rule) in plan.rules() {
            plan.right(rule).enumerate().for_each(|(at, symbol)| this.uses[usize::from(symbol)].push((number, at)));
        }
        while let Some(number) = pending.pop_front() {
            let (price, left) = (this.price(number, 0), usize::from(plan.rule(number).left()));
            if price < this.cheapest[left].0 {
                this.cheapest[left] = (price, number);
                pending.extend(this.uses[left].iter().map(|&(user, _)| user));
            }
        }
        this
    }

    /// That of a rule's symbols from a position on.
    #[inline]
    fn price(&self, rule: u16, from: usize) -> u32 {
        let rest = self.plan.right(self.plan.rule(rule)).skip(from);
        rest.fold(0, |sum, symbol| sum.saturating_add(self.cheapest[usize::from(symbol)].0))
    }

    /// Adds the cheapest text of a rule's symbols from a position on, or its start if `kinds` would outgrow the limit.
    #[inline]
    fn write(&self, rule: u16, from: usize, kinds: &mut Vec<u16>, limit: usize) {
        let rest = |rule: u16, from: usize| self.plan.right(self.plan.rule(rule)).skip(from);
        let mut pending = alloc::vec![rest(rule, from)];
        while let Some(symbols) = pending.last_mut().filter(|_| kinds.len() < limit) {
            match symbols.next().map(|symbol| (symbol, self.cheapest[usize::from(symbol)])) {
                Some((symbol, _)) if self.plan.is_token(symbol) => kinds.push(symbol),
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
        parser: &Recogniser,
        (slot, symbol): (usize, u16),
        kinds: &mut Vec<u16>,
        limit: usize,
    ) -> Option<(usize, u16)> {
        let mut waypoints = alloc::vec![Waypoint { slot, symbol, price: 0, from: None, is_settled: false }];
        let last = loop {
            let (index, waypoint) = waypoints
                .iter_mut()
                .enumerate()
                .filter(|(_, waypoint)| !waypoint.is_settled)
                .min_by_key(|(_, waypoint)| waypoint.price)?;
            if waypoint.slot < slot || waypoint.symbol == self.plan.accept() {
                break index;
            }
            waypoint.is_settled = true;
            let before = waypoint.price;
            for &(rule, at) in &self.uses[usize::from(waypoint.symbol)] {
                let (left, price) = (self.plan.rule(rule).left(), before.saturating_add(self.price(rule, at + 1)));
                if parser.has_begun(slot, self.plan.right(self.plan.rule(rule)).take(at), at, left)
                    && !waypoints
                        .iter()
                        .any(|other| (other.slot, other.symbol) == (slot - at, left) && other.price <= price)
                {
                    waypoints.push(Waypoint {
                        slot: slot - at,
                        symbol: left,
                        price,
                        from: Some((index, rule, at)),
                        is_settled: false,
                    });
                }
            }
        };
        let path: Vec<(usize, u16, usize)> =
            core::iter::successors(waypoints[last].from, |step| waypoints[step.0].from).collect();
        path.iter().rev().for_each(|&(_, rule, at)| self.write(rule, at + 1, kinds, limit));
        Some((waypoints[last].slot, waypoints[last].symbol))
    }

    /// At most `limit` tokens that the parser takes, and that lead towards the end. They reach it if they are fewer,
    /// unless levels are in the way. Adds the slots that it goes through to `work`.
    #[inline]
    pub(super) fn of(&self, parser: &Recogniser, limit: usize, work: &mut usize) -> Vec<u16> {
        let (mut parser, mut kinds) = (parser.clone(), Vec::new());
        for detour in 0..MAX_DETOURS {
            let (taken, mut top) = (kinds.len(), Some((parser.len() - 1, parser.top())));
            while let Some(waypoint) = top.filter(|waypoint| waypoint.1 != self.plan.accept() && kinds.len() < limit) {
                (top, *work) = (self.descend(&parser, waypoint, &mut kinds, limit), *work + 16);
            }
            let read = kinds[taken..].iter().take_while(|&&kind| parser.read(kind)).count();
            kinds.truncate(taken + read);
            if kinds.len() == limit || parser.admits(END) {
                break;
            }
            let others: Vec<u16> = parser.next_tokens().iter().collect();
            kinds.extend(others.iter().cycle().nth(detour).filter(|&&kind| parser.read(kind)));
        }
        kinds
    }
}
