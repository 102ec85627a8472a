//! The handle for parsing the start of a text.

use core::fmt;

use crate::drivers::text::{self, ReadsText};
use crate::drivers::tokens::{self, ReadsTokens, SpannedToken};
use crate::drivers::{Entry, NoState};
use crate::error::Error;
use crate::parser::Parser;

/// A parser that reads only as far as its rule goes. [`Parser::prefix`] makes one.
#[must_use = "a parser does nothing until it is given a text"]
pub struct Prefix<R>(Parser<R>);

impl<R> Parser<R> {
    /// The same parser, reading only as far as its rule goes.
    pub const fn prefix(self) -> Prefix<R> {
        Prefix(self)
    }
}

impl<R> Prefix<R> {
    /// Reads until a token cannot continue the text. If what came before is a sentence, gives its
    /// value and the end of its last token. It never goes back to a shorter sentence.
    ///
    /// # Errors
    /// Otherwise, the same as [`Parser::parse`].
    pub fn parse<'input>(self, text: &'input str) -> Result<(R::Output, usize), Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
        R::State: NoState,
    {
        let mut state = R::State::NONE;
        self.parse_with(text, &mut state)
    }

    /// Like [`parse`](Self::parse), with the value that the grammar's `state` declaration names.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse).
    pub fn parse_with<'input>(
        self,
        text: &'input str,
        state: &mut R::State,
    ) -> Result<(R::Output, usize), Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        text::parse_prefix::<R>(text, state, self.0.limits)
    }

    /// The same for a grammar that declares `extern token`. Gives the value, and how many tokens the sentence has.
    /// One more token has then been taken from the iterator, unless that has ended.
    ///
    /// # Errors
    /// Unless the tokens start with a sentence, the same as [`Parser::parse_tokens`].
    pub fn parse_tokens<'input, I>(self, tokens: I) -> Result<(R::Output, usize), Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        R::State: NoState,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        self.parse_tokens_with(tokens, &mut { R::State::NONE })
    }

    /// Like [`parse_tokens`](Self::parse_tokens), with the value that `state` names.
    ///
    /// # Errors
    /// As for [`parse_tokens`](Self::parse_tokens).
    pub fn parse_tokens_with<'input, I>(
        self,
        tokens: I,
        state: &mut R::State,
    ) -> Result<(R::Output, usize), Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        tokens::parse::<R, true>(tokens.into_iter(), state, self.0.limits)
    }
}

impl<R> Clone for Prefix<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Prefix<R> {}

impl<R> fmt::Debug for Prefix<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Prefix").field(&self.0).finish()
    }
}
