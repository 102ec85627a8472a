//! The handle for parsing past errors.

use alloc::vec::Vec;
use core::fmt;

use crate::drivers::text::ReadsText;
use crate::drivers::tokens::{ReadsTokens, SpannedToken};
use crate::drivers::{Entry, NoState};
use crate::drivers::{eager, recovering};
use crate::error::Error;
use crate::parser::Parser;

/// A parser that goes on after an error. [`Parser::recovering`] makes one.
///
/// Each call gives a value despite errors, unless one was needed that could not be had, and every error in order.
/// The first is the one that [`Parser::parse`] gives. With each [`Error::repair`] applied,
/// the text is a sentence. The repair of the 500th error of syntax drops the rest of the text.
#[must_use = "a parser does nothing until it is given a text"]
pub struct Recovering<R>(Parser<R>);

impl<R> Parser<R> {
    /// The same parser, going on after errors.
    pub const fn recovering(self) -> Recovering<R> {
        Recovering(self)
    }
}

impl<R> Recovering<R> {
    /// The same parser, for a lexer that hears from actions. See [`Eager`].
    pub const fn eagerly(self) -> Eager<R> {
        Eager(self.0)
    }

    /// Parses the whole text. If it has an error, actions may run twice.
    pub fn parse<'input>(self, text: &'input str) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
        R::State: NoState,
    {
        match self.0.parse(text) {
            Ok(value) => (Some(value), Vec::new()),
            Err(first) => recovering::after_error::<R>(text, first, &mut { R::State::NONE }, self.0.limits),
        }
    }

    /// Like [`parse`](Self::parse), with the value that the grammar's `state` declaration names. Each action runs once.
    pub fn parse_with<'input>(
        self,
        text: &'input str,
        state: &mut R::State,
    ) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        recovering::parse_with::<R>(text, state, self.0.limits)
    }

    /// Parses the tokens of the caller's lexer. They are all read first.
    pub fn parse_tokens<'input, I>(self, tokens: I) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        R::State: NoState,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        self.parse_tokens_with(tokens, &mut { R::State::NONE })
    }

    /// Like [`parse_tokens`](Self::parse_tokens), with the value that `state` names.
    pub fn parse_tokens_with<'input, I>(
        self,
        tokens: I,
        state: &mut R::State,
    ) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        recovering::parse_tokens::<R>(tokens.into_iter(), state, self.0.limits)
    }
}

impl<R> Clone for Recovering<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Recovering<R> {}

impl<R> fmt::Debug for Recovering<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Recovering").field(&self.0).finish()
    }
}

/// A parser that goes on after an error, and runs its actions as it reads. [`Recovering::eagerly`] makes one.
///
/// It reads a token only when [`Parser::parse_tokens`] would, and runs each action once. So an action can tell the lexer
/// something, as that of a `typedef` does in C. No repair changes what comes before its error, and among external tokens
/// it is chosen with no look at the next one. So repairs are right less often than those of [`Recovering`].
#[must_use = "a parser does nothing until it is given a text"]
pub struct Eager<R>(Parser<R>);

impl<R> Eager<R> {
    /// Parses the whole text.
    pub fn parse<'input>(self, text: &'input str) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
        R::State: NoState,
    {
        self.parse_with(text, &mut { R::State::NONE })
    }

    /// Like [`parse`](Self::parse), with the value that the grammar's `state` declaration names.
    pub fn parse_with<'input>(
        self,
        text: &'input str,
        state: &mut R::State,
    ) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        eager::parse::<R>(text, state, self.0.limits)
    }

    /// Parses the tokens of the caller's lexer.
    pub fn parse_tokens<'input, I>(self, tokens: I) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        R::State: NoState,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        self.parse_tokens_with(tokens, &mut { R::State::NONE })
    }

    /// Like [`parse_tokens`](Self::parse_tokens), with the value that `state` names.
    pub fn parse_tokens_with<'input, I>(
        self,
        tokens: I,
        state: &mut R::State,
    ) -> (Option<R::Output>, Vec<Error<R::Error>>)
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        eager::parse_tokens::<R>(tokens.into_iter(), state, self.0.limits)
    }
}

impl<R> Clone for Eager<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Eager<R> {}

impl<R> fmt::Debug for Eager<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Eager").field(&self.0).finish()
    }
}
