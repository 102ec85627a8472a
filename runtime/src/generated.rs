//! The traits that generated code implements.

use crate::engine::plan::Plan;
use crate::engine::spans::Spans;
use crate::engine::stack::Exchange;
use crate::engine::text::{Cursor, Sprint};
use crate::engine::{Machine, Stop};
use crate::lexer::dead_ends::DeadEnds;

/// A `pub` rule of a grammar, for input that lives for `'input`.
///
/// Only generated code implements it. It names the types in the signatures of [`Parser`](crate::Parser).
pub trait Entry<'input> {
    /// The rule's type.
    type Output;
    /// The type of the grammar's `error` declaration, or else `Infallible`.
    type Error;
    /// The type of the grammar's `state` declaration.
    type State: ?Sized;
    /// The type of the grammar's `extern token` declaration, or else `&'input str`.
    type Token;

    #[doc(hidden)]
    type Actions: Actions<'input, Error = Self::Error, State = Self::State, Token = Self::Token>;
    /// The symbol that marks this entry point at the bottom of the stack.
    #[doc(hidden)]
    const BOTTOM: u16;
    /// Takes the result of a finished parse.
    #[doc(hidden)]
    fn finish(actions: &mut Self::Actions) -> Self::Output;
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
    /// Whether the span of each stack symbol is kept.
    const SPANS: bool;

    /// Empty stacks.
    fn new() -> Self;

    /// Pushes a token's value, if any rule wants it.
    fn shift(&mut self, _kind: u16, _token: Self::Token) {}

    /// Replaces the values of a rule's right side by that of its left side.
    /// They are all gone if an action fails.
    fn reduce(&mut self, _rule: u16, _spans: &Spans, _state: &mut Self::State) -> Result<(), Self::Error> {
        Ok(())
    }

    /// Applies an operation to the stack of this number here and in `other`.
    fn exchange(&mut self, _other: &mut Self, _stack: u16, _operation: Exchange) {}
}

/// A grammar with a generated lexer.
#[diagnostic::on_unimplemented(
    message = "this grammar declares `extern token`, so it has no lexer for text",
    label = "call `.parse_tokens(tokens)` instead"
)]
pub trait ReadsText<'input>: Actions<'input, Token = &'input str> {
    /// The kind and the end of the longest match at `start`, which is before the end of the text.
    /// Where nothing matches, the end is as far as any pattern got.
    fn scan(text: &str, start: usize, dead_ends: &mut DeadEnds) -> (u16, usize);

    /// Makes the plan's steps as compiled branches, for as long as nothing unusual happens.
    #[inline(always)]
    fn sprint(
        &mut self,
        _machine: &mut Machine,
        _cursor: &mut Cursor<'input>,
        _state: &mut Self::State,
    ) -> Result<Sprint, Stop<Self::Error>> {
        Ok(Sprint::Paused)
    }
}

/// A grammar whose tokens come from the caller.
#[diagnostic::on_unimplemented(
    message = "this grammar has its own lexer, so it takes text",
    label = "call `.parse(text)`, or declare `extern token` in the grammar"
)]
pub trait ReadsTokens<'input>: Actions<'input> {
    /// The terminal that a token matches.
    fn kind(token: &Self::Token) -> u16;
}

/// The state of a grammar that declares none.
#[diagnostic::on_unimplemented(
    message = "this grammar declares `state`, which this call cannot provide",
    label = "pass the state with `.parse_with(text, &mut state)` or `.parse_tokens_with(tokens, &mut state)`",
    note = "a grammar with `state` cannot be parsed in parallel"
)]
pub trait NoState: Sized {
    /// The one value.
    const NONE: Self;
}

impl NoState for () {
    const NONE: Self = ();
}

/// What an action may `return`: its value, or a `Result` of it.
#[diagnostic::on_unimplemented(
    message = "this action must return `{T}` or `Result<{T}, {E}>`, not `{Self}`",
    label = "returned here"
)]
pub trait Outcome<T, E> {
    /// The action's result.
    fn outcome(self) -> Result<T, E>;
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for T {
    #[inline]
    fn outcome(self) -> Result<T, E> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E> Outcome<T, E> for Result<T, E> {
    #[inline]
    fn outcome(self) -> Result<T, E> {
        self
    }
}
