//! The ways to run a parser, one to a file, and what they ask of generated code.

pub(crate) mod bounded;
pub(crate) mod completions;
mod in_context;
pub(crate) mod lexemes;
#[cfg(feature = "parallel")]
pub(crate) mod parallel;
pub(crate) mod recovering;
pub(crate) mod report;
mod salvage;
mod silent;
pub(crate) mod text;
pub(crate) mod token_kinds;
pub(crate) mod tokens;
pub(crate) mod trace;

use precede_engine::diagnosis::Suspicion;
use precede_engine::machine::actions::Actions;
use precede_engine::machine::gauge::Gauge;

use self::text::ReadsText;
use crate::table::Table;

/// What a parser refuses as too deep.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// Symbols on the stack.
    pub(crate) depth: usize,
    /// Levels of the tree, or `usize::MAX`.
    pub(crate) height: usize,
}

impl Limits {
    #[inline]
    pub(crate) fn has_height(self) -> bool {
        self.height != usize::MAX
    }

    /// That one of them is passed.
    fn excess(self, is_too_high: bool) -> Suspicion {
        if is_too_high {
            Suspicion::TooHigh { max_height: self.height }
        } else {
            Suspicion::TooDeep { max_depth: self.depth }
        }
    }

    #[inline]
    fn gauge<'input, R: Entry<'input>>(self) -> Option<Gauge> {
        self.has_height().then(|| Gauge::new(R::Actions::PLAN, R::BOTTOM, self.depth, self.height))
    }
}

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
    /// The table that the decisions come from. It is apart, so that only programs that show it carry it.
    #[doc(hidden)]
    const TABLE: Table;
    /// Takes the result of a finished parse.
    #[doc(hidden)]
    fn finish(actions: &mut Self::Actions) -> Self::Output;
}

/// An [`Entry`] of a grammar that has its own lexer: the bound for code that is generic over parsers of text.
///
/// Calls that take no state also need `State = ()`.
pub trait TextEntry<'input>: Entry<'input, Actions: ReadsText<'input>> {}

impl<'input, R: Entry<'input, Actions: ReadsText<'input>>> TextEntry<'input> for R {}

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
