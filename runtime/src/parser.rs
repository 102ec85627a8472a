//! The handle through which programs run a generated parser.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use precede_engine::parser::actions::Actions;
use precede_engine::parser::stepper::Stepper;
use precede_engine::sinks::limits::Limits;
use precede_engine::tree::reparse::RUN;

use crate::drivers::completions::{Completion, after_tokens, completions};
use crate::drivers::lexemes::LexemesInContext;
use crate::drivers::text::{self, ReadsText, entry_point};
use crate::drivers::token_kinds::Tokens;
use crate::drivers::tokens::{self, ReadsTokens, SpannedToken};
use crate::drivers::trace::{Trace, trace_kinds};
use crate::drivers::{Entry, NoState};
use crate::error::Error;
use crate::node::Kind;
use crate::tree::Tree;

/// A parser for one `pub` rule of a grammar. It holds nothing but its limits, and is free to copy.
#[must_use = "a parser does nothing until it is given a text"]
pub struct Parser<R> {
    pub(crate) limits: Limits,
    rule: PhantomData<fn() -> R>,
}

impl<R> Parser<R> {
    #[doc(hidden)]
    pub const NEW: Self = Self { limits: Limits { depth: 10_000, height: usize::MAX }, rule: PhantomData };

    /// The same parser with another limit on the symbols on its stack. The default is 10,000.
    ///
    /// The parser itself never recurses. The limit protects the code that walks or drops the
    /// nested values it builds, and bounds its memory.
    pub const fn max_depth(self, symbols: usize) -> Self {
        Self { limits: Limits { depth: symbols, ..self.limits }, rule: PhantomData }
    }

    /// The same parser, refusing a text whose parse tree is higher than this, before such a value
    /// is built. By default there is no limit.
    ///
    /// `1 + 1 + …` keeps the stack flat, yet dropping its tree can overflow the thread's. Each rule
    /// is a level, and so is a shorthand list. Tokens, options, groups and inline rules are none.
    pub const fn max_height(self, levels: usize) -> Self {
        Self { limits: Limits { height: levels, ..self.limits }, rule: PhantomData }
    }

    /// Parses the whole text.
    ///
    /// # Errors
    /// The first error in the text, whether of the lexer, the syntax or an action.
    pub fn parse<'input>(self, text: &'input str) -> Result<R::Output, Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
        R::State: NoState,
    {
        let mut state = R::State::NONE;
        self.parse_with(text, &mut state)
    }

    /// Parses the whole text, with the value that the grammar's `state` declaration names.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse). Actions may by then have run on all that comes before the error.
    pub fn parse_with<'input>(self, text: &'input str, state: &mut R::State) -> Result<R::Output, Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        text::parse::<R>(text, state, self.limits)
    }

    /// Parses the whole text on rayon's current pool, with the same result as [`parse`](Self::parse).
    ///
    /// The values of all rules must be `Send`, and the grammar must declare no `state`. Actions
    /// may run out of order or twice, and on a wrong guess at where a token starts their results,
    /// errors and panics are discarded. Texts under 128 KiB are parsed on this thread, and so
    /// are all under [`max_height`](Self::max_height), or of a grammar with `layout`, a verbatim
    /// token, or a contextual one that is no literal.
    ///
    /// # Errors
    /// The same as for [`parse`](Self::parse).
    #[cfg(feature = "parallel")]
    pub fn parse_parallel<'input>(self, text: &'input str) -> Result<R::Output, Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input> + Send,
        R::State: NoState,
    {
        if self.limits.has_height() || entry_point::<R>().lexer.is_sequential() {
            return self.parse(text);
        }
        crate::drivers::parallel::parse::<R>(text, self.limits)
    }

    /// Parses the tokens of the caller's lexer, for a grammar that declares `extern token`.
    /// Tokens are read one at a time, as they are needed.
    ///
    /// # Errors
    /// The first error, whether of the lexer, the syntax or an action.
    pub fn parse_tokens<'input, I>(self, tokens: I) -> Result<R::Output, Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        R::State: NoState,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        let mut state = R::State::NONE;
        self.parse_tokens_with(tokens, &mut state)
    }

    /// Like [`parse_tokens`](Self::parse_tokens), with the value that `state` names.
    ///
    /// # Errors
    /// As for [`parse_tokens`](Self::parse_tokens).
    pub fn parse_tokens_with<'input, I>(self, tokens: I, state: &mut R::State) -> Result<R::Output, Error<R::Error>>
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        tokens::parse::<R, false>(tokens.into_iter(), state, self.limits).map(|(value, _)| value)
    }

    /// What can be typed at the end of the text. If that ends in a word, these are the tokens that
    /// the word can become. There are none inside a string or a comment, or after an error. No action is run.
    pub fn completions<'input>(self, text: &'input str) -> Vec<Completion>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        completions(entry_point::<R>(), R::Actions::INSERTIONS, text)
    }

    /// Like [`completions`](Self::completions), for a grammar that declares `extern token`: every token that can come
    /// after these, with an empty span at the end of the last. There are none after an error.
    pub fn completions_tokens<'input, I>(self, tokens: I) -> Vec<Completion>
    where
        R: Entry<'input>,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>>,
    {
        let tokens = tokens.into_iter().map(tokens::scanned::<R::Actions>);
        after_tokens(Stepper::new(R::Actions::TABLE, R::START), R::Actions::INSERTIONS, tokens)
    }

    /// The syntax tree of any text, broken or not. No action is run.
    pub fn tree<'input>(self, text: impl AsRef<str>) -> Tree
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        Tree::new::<R>(text.as_ref(), self.limits, RUN)
    }

    /// The kind of the nodes with this [name](crate::Node::name), if the grammar has any. As a constant it can be matched on.
    pub const fn kind<'input>(self, name: &str) -> Option<Kind>
    where
        R: Entry<'input>,
    {
        match R::Actions::SCHEMA.find(R::Actions::TABLE, name) {
            Some(kind) => Some(Kind(kind.0)),
            None => None,
        }
    }

    /// Runs the lexer alone. The spans cover the whole text, skipped and invalid parts included.
    ///
    /// Contextual tokens are read as in a parse up to the first syntax error, and without context after it.
    pub fn tokens<'input>(self, text: &'input str) -> Tokens<'input>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        Tokens::new(R::Actions::TABLE, LexemesInContext::new(entry_point::<R>(), text))
    }

    /// The steps of parsing the text, up to its first syntax error. No action is run.
    pub fn trace<'input>(self, text: &'input str) -> Trace<'input>
    where
        R: Entry<'input>,
        R::Actions: ReadsText<'input>,
    {
        let kinds =
            LexemesInContext::new(entry_point::<R>(), text).map(|lexeme| (lexeme.scanned.kind, lexeme.scanned.span()));
        trace_kinds(Stepper::new(R::Actions::TABLE, R::START), R::TABLE, kinds)
    }

    /// Like [`trace`](Self::trace), for a grammar that declares `extern token`.
    pub fn trace_tokens<'input, 'a, I>(self, tokens: I) -> Trace<'a>
    where
        'input: 'a,
        R: Entry<'input> + 'a,
        R::Actions: ReadsTokens<'input>,
        I: IntoIterator<Item: SpannedToken<R::Token, R::Error>, IntoIter: 'a>,
    {
        let kinds = tokens.into_iter().map(|item| {
            let (kind, span) = tokens::scanned::<R::Actions>(item);
            (kind, span.unwrap_or_default())
        });
        trace_kinds(Stepper::new(R::Actions::TABLE, R::START), R::TABLE, kinds)
    }
}

impl<R> Clone for Parser<R> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<R> Copy for Parser<R> {}

impl<R> fmt::Debug for Parser<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Parser");
        fields.field("max_depth", &self.limits.depth);
        if self.limits.has_height() {
            fields.field("max_height", &self.limits.height);
        }
        fields.finish()
    }
}
