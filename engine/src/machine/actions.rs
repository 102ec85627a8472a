//! The part of a parser that involves the grammar's types. Generated code implements it.

use core::ops::Range;

use super::spans::Spans;
use super::top::Top;
use crate::tables::plan::Plan;
use crate::tables::shapes::Shapes;
use crate::tables::spares::Spares;
use crate::values::stack::Exchange;

/// The result of the rule whose action [`Actions::reduce_short`] has run. If it were returned, it would be
/// kept in memory. If it were an enum, its unset fields would take registers all through the machine's loop.
#[derive(Default)]
pub struct Short {
    /// It stays 0 if the reduction is not a short one, or its handle is not there.
    pub left: u16,
    /// Where the row of `left` starts.
    pub row: u32,
}

/// A grammar's value stacks, one for each type, and the actions that work on them.
pub trait Actions<'input>: Sized {
    /// What actions fail with.
    type Error;
    /// What actions share.
    type State: ?Sized;
    /// What the lexer yields.
    type Token;
    /// The decisions.
    const PLAN: &'static Plan;
    /// The names in its trees.
    const SHAPES: &'static Shapes;
    /// What recovery may make up.
    const SPARES: &'static Spares = &Spares::NONE;
    /// Whether the span of each stack symbol is kept.
    const SPANS: bool;
    /// Whether values can nest without the stack growing, as those of `1 + 1 + …` do.
    const CHAINS: bool;

    /// Empty stacks.
    fn new() -> Self;

    /// Whether any rule may want the value of such a token.
    #[inline(always)]
    fn keeps(_kind: u16) -> bool {
        true
    }

    /// Pushes the value of a token that is kept.
    fn shift(&mut self, _kind: u16, _token: Self::Token) {}

    /// Replaces the values of a handle by that of its rule.
    /// They are all gone if an action fails.
    fn reduce(&mut self, _reduction: u32, _spans: &Spans, _state: &mut Self::State) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Makes a short reduction, spans and all, if that is what this is and its handle is there.
    /// Each has code of its own, with its symbols as constants. [`Self::reduce`] has the other actions.
    #[inline(always)]
    fn reduce_short(
        &mut self,
        _reduction: u32,
        _top: &mut Top<'_>,
        _short: &mut Short,
        _spans: &mut Spans,
        _state: &mut Self::State,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Pushes the value of a symbol's `#[recover]`.
    fn recover(&mut self, _symbol: u16, _span: Range<usize>, _state: &mut Self::State) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Applies an operation to the stack of this number here and in `other`.
    fn exchange(&mut self, _other: &mut Self, _stack: u16, _operation: Exchange) {}
}
