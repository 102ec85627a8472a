//! The ways to run a parser, one to a file, and what they ask of generated code.

pub(crate) mod completions;
pub(crate) mod eager;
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

use precede_engine::input::watch::Watch;
use precede_engine::parser::actions::Actions;
use precede_engine::parser::{Progress, Stop};
use precede_engine::sinks::limits::Limits;

use self::text::ReadsText;
use self::tokens::ReadsTokens;
use crate::table::Table;

/// Whether a parse of a prefix must try each token before it reduces for it. A limit on the height is kept that way too.
#[inline]
fn watches_prefix<'input, A: Actions<'input>>(limits: Limits) -> bool {
    A::END_HAS_RIVALS || limits.has_height()
}

/// Whether a parser has stopped only because the next token cannot continue the text.
fn may_end<E>(outcome: &Result<Progress, Stop<E>>, watch: Option<&Watch>) -> bool {
    matches!(outcome, Ok(Progress::Paused) | Err(Stop::Stuck)) && watch.and_then(Watch::excess).is_none()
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
    /// The state in which a parse starts.
    #[doc(hidden)]
    const START: precede_format::State;
    /// The table that the decisions come from. It is apart, so that only programs that show it carry it.
    #[doc(hidden)]
    const TABLE: Table;
    /// Takes the result of a finished parse.
    #[doc(hidden)]
    fn finish(actions: &mut Self::Actions) -> Self::Output;
    /// What the user's error says of itself, if it is a diagnostic.
    #[doc(hidden)]
    fn annotate(_error: &Self::Error) -> Option<alloc::boxed::Box<crate::annotations::Annotations>> {
        None
    }
}

/// An [`Entry`] of a grammar that has its own lexer: the bound for code that is generic over parsers of text.
///
/// Calls that take no state also need `State = ()`.
pub trait TextEntry<'input>: Entry<'input, Actions: ReadsText<'input>> {}

impl<'input, R: Entry<'input, Actions: ReadsText<'input>>> TextEntry<'input> for R {}

/// An [`Entry`] of a grammar that declares `extern token`: the bound for code that is generic over parsers of tokens.
///
/// Calls that take no state also need `State = ()`.
///
/// ```
/// # #[cfg(feature = "macros")] {
/// use precede::{Parser, TokenEntry};
///
/// fn accepts<'input, R: TokenEntry<'input, Token = char, State = ()>>(parser: Parser<R>, text: &str) -> bool {
///     parser.parse_tokens(text.char_indices().map(|(at, c)| (c, at..at + 1))).is_ok()
/// }
///
/// precede::grammar! { parser Pairs; extern token char { "(" => '(', ")" => ')' } pub Pair { "(" Pair? ")" } }
///
/// assert!(accepts(Pairs::pair(), "(())") && !accepts(Pairs::pair(), "(()"));
/// # }
/// ```
pub trait TokenEntry<'input>: Entry<'input, Actions: ReadsTokens<'input>> {}

impl<'input, R: Entry<'input, Actions: ReadsTokens<'input>>> TokenEntry<'input> for R {}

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
