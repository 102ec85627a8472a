//! What recovery reads and edits: a text, or the caller's tokens.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::pairs::{Log, PairTracker};
use super::token::{Origin, Token};
use crate::errors::details::Details;
use crate::parser::stepper::Stepper;
use precede_format::Symbol;
use precede_format::automaton::Automaton;
use precede_format::insertions::InsertionTable;

/// A place between two tokens, and what is to go from there.
#[derive(Clone)]
pub struct Gap {
    /// The end of the last token of the input before it.
    pub(crate) last_end: usize,
    /// Whether the token before it is one of `layout`, or there is none.
    pub(crate) is_after_layout: bool,
    /// The token after it.
    pub(crate) first: Token,
    /// The tokens of the input that go.
    pub(crate) dropped: Option<Range<usize>>,
    /// Whether the last to go is one of `layout`.
    pub(crate) drops_layout: bool,
    /// The first token that stays.
    pub(crate) kept: Token,
    pub(crate) placement: Placement,
    /// The text of the first new token, if that is not its shortest.
    pub(crate) spelling: Option<String>,
}

/// Where in the skipped text new tokens go.
#[derive(Clone, Copy)]
pub(crate) enum Placement {
    AfterLast,
    BeforeNext,
    /// After the last token, on a new line that is indented like the one which has this offset.
    OwnLine(usize),
}

/// One replacement.
#[derive(Clone, PartialEq, Eq)]
pub struct Edit {
    pub(crate) range: Range<usize>,
    pub(crate) text: String,
    /// The tokens in that text, but for those of `layout`.
    pub(crate) made: Vec<(Symbol, Range<usize>)>,
    pub(crate) origin: Origin,
    /// Where a reader starts on it: at the end of a token before it, so that it is seen whether the two run together.
    pub anchor: usize,
}

impl Edit {
    #[inline]
    pub(crate) fn shift(&mut self, to: &dyn Fn(usize) -> usize) {
        (self.anchor, self.range) = (to(self.anchor), to(self.range.start)..to(self.range.end));
    }
}

/// The text of an edit among external tokens, and where each of those stands in it.
#[inline]
pub(super) fn listed(insertions: &InsertionTable, kinds: &[Symbol]) -> (String, Vec<(Symbol, Range<usize>)>) {
    let (mut text, mut made) = (String::new(), Vec::new());
    for &kind in kinds {
        text += if made.is_empty() { "" } else { " " };
        made.push((kind, text.len()..text.len() + insertions.text(kind).len()));
        text += insertions.text(kind);
    }
    (text, made)
}

/// A parser and its place in the input.
pub struct Configuration<S: Source> {
    pub(crate) tracker: PairTracker,
    pub(crate) cursor: S::Cursor,
}

impl<S: Source> Clone for Configuration<S> {
    fn clone(&self) -> Self {
        Self { tracker: self.tracker.clone(), cursor: self.cursor.clone() }
    }
}

/// Positions are those of a text, or else numbers that only grow in the same way.
pub trait Source: Sized {
    type Cursor: Clone;

    /// The position of the end.
    fn len(&self) -> usize;

    /// How far scans have read in all.
    fn work(&self) -> usize;

    /// The text, or nothing.
    fn text(&self) -> &str;

    fn has_text(&self) -> bool;

    /// Whether a token that was read without context is also the next in any context, after an edit that may move the tokens of `layout` or not.
    fn is_plain(&self, token: Token, moves_layout: bool) -> bool;

    /// Whether adding or dropping a token of this kind may move those.
    fn moves_layout(&self, kind: Symbol) -> bool;

    fn automaton(&self) -> Option<&'static Automaton>;

    /// The text from a position to the end of its line, or so many bytes of it. That much then counts as looked at.
    fn line(&mut self, position: usize, max_len: usize) -> Range<usize>;

    /// The kinds that `layout` makes.
    fn layout(&self) -> Option<[Symbol; 3]>;

    fn start(&self, parser: &mut Stepper) -> Self::Cursor;

    fn position(cursor: &Self::Cursor) -> usize;

    /// How far the lexer may have looked for the tokens before a cursor. It cannot know about the user's functions.
    fn lookahead_end(cursor: &Self::Cursor) -> usize;

    /// Whether a configuration would still read these tokens next, were these edits made.
    fn rereads(&mut self, config: &Configuration<Self>, edits: &[&Edit], tokens: &[Token]) -> bool;

    /// Whether two cursors will read the same in the same context.
    fn is_alike(first: &Self::Cursor, second: &Self::Cursor) -> bool;

    /// The next token. Without a parser no context is heeded, and what is no token is passed in pieces of at most a line.
    fn next(&mut self, cursor: &mut Self::Cursor, parser: Option<&mut Stepper>) -> Token;

    /// Ways to write these tokens into a gap, the neatest first. The cursor stands at the gap.
    fn spell(&self, cursor: &Self::Cursor, gap: &Gap, kinds: &[Symbol]) -> Vec<Edit>;

    /// Reads on through an edit and the token after it. Says whether all were read as they were meant, and could come.
    fn splice(&mut self, config: &mut Configuration<Self>, edit: &Edit, log: Option<&mut Log>) -> bool;

    /// The first error from a configuration on, as `parse` would report it but for its line and column.
    fn diagnose(&self, config: Configuration<Self>) -> Details;

    /// A position as the caller knows it.
    fn offset(&self, position: usize) -> usize;
}
