//! The part of a parser that involves the grammar's types. Generated code implements it.

use core::ops::Range;

use precede_format::insertions::InsertionTable;
use precede_format::schema::NodeSchema;
use precede_format::table::{ParseTable, ReductionId};
use precede_format::{StackId, Symbol};

use crate::sinks::spans::Spans;
use crate::values::stack::Exchange;

/// A grammar's value stacks, one for each type, and the actions that work on them.
pub trait Actions<'input>: Sized {
    /// What actions fail with.
    type Error;
    /// What actions share.
    type State: ?Sized;
    /// What the lexer yields.
    type Token;
    const TABLE: &'static ParseTable;
    const SCHEMA: &'static NodeSchema;
    const INSERTIONS: &'static InsertionTable = &InsertionTable::NONE;
    /// Whether the span of each stack symbol is kept.
    const SPANS: bool;
    /// Whether values can nest without the stack growing, as those of `1 + 1 + …` do.
    const CHAINS: bool;
    /// Whether a wrong token can cause a reduction in a state where the end of the input would cause another.
    const END_HAS_RIVALS: bool = true;

    /// Empty stacks.
    fn new() -> Self;

    /// Whether any rule may want the value of such a token.
    #[inline(always)]
    fn keeps(_kind: Symbol) -> bool {
        true
    }

    /// Pushes the value of a token that is kept.
    fn shift(&mut self, _kind: Symbol, _token: Self::Token) {}

    /// Replaces the values of a handle by that of its rule. If an action fails they are all gone, but for a list
    /// that was to grow.
    fn reduce(
        &mut self,
        _reduction: ReductionId,
        _spans: &mut Spans,
        _state: &mut Self::State,
    ) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Pushes the value of a symbol's `#[recover]`.
    fn recover(&mut self, _symbol: Symbol, _span: Range<usize>, _state: &mut Self::State) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Applies an operation to one stack here and to the same stack in `other`.
    fn exchange(&mut self, _other: &mut Self, _stack: StackId, _operation: Exchange) {}
}
