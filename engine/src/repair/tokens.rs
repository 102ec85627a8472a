//! Recovery among the caller's tokens.
//!
//! Their spans may be anything, so the token at index `i` is taken to stand at `4 * i + 2`, with a length of one.

use alloc::vec::Vec;
use core::ops::Range;

use super::pairs::Log;
use super::source::{Configuration, Edit, Gap, Placement, Source, listed};
use super::token::{Origin, Token};
use crate::errors::details::Details;
use crate::errors::{StopReason, at_external_token};
use crate::lexer::scanned::ScannedToken;
use crate::parser::stepper::Stepper;
use precede_format::automaton::Automaton;
use precede_format::insertions::InsertionTable;
use precede_format::{END, Symbol};

pub struct Listed<'a> {
    insertions: &'static InsertionTable,
    /// The last is the end.
    lexemes: &'a [ScannedToken],
    work: usize,
}

/// The index of the token at a position, or else of the next.
#[inline]
pub fn index(position: usize) -> usize {
    (position + 1) / 4
}

impl<'a> Listed<'a> {
    #[inline]
    pub fn new(insertions: &'static InsertionTable, lexemes: &'a [ScannedToken]) -> Self {
        Self { insertions, lexemes, work: 0 }
    }
}

impl Source for Listed<'_> {
    type Cursor = usize;

    #[inline]
    fn len(&self) -> usize {
        4 * self.lexemes.len() - 2
    }

    #[inline]
    fn work(&self) -> usize {
        self.work
    }

    #[inline]
    fn text(&self) -> &str {
        ""
    }

    #[inline]
    fn has_text(&self) -> bool {
        false
    }

    #[inline]
    fn is_plain(&self, _: Token, _: bool) -> bool {
        true
    }

    #[inline]
    fn moves_layout(&self, _: Symbol) -> bool {
        false
    }

    #[inline]
    fn automaton(&self) -> Option<&'static Automaton> {
        None
    }

    #[inline]
    fn line(&mut self, _: usize, _: usize) -> Range<usize> {
        0..0
    }

    #[inline]
    fn layout(&self) -> Option<[Symbol; 3]> {
        None
    }

    #[inline]
    fn start(&self, _: &mut Stepper) -> usize {
        0
    }

    #[inline]
    fn position(cursor: &usize) -> usize {
        *cursor
    }

    #[inline]
    fn lookahead_end(cursor: &usize) -> usize {
        *cursor
    }

    #[inline]
    fn rereads(&mut self, _: &Configuration<Self>, _: &[&Edit], _: &[Token]) -> bool {
        true
    }

    #[inline]
    fn is_alike(first: &usize, second: &usize) -> bool {
        first == second
    }

    #[inline]
    fn next(&mut self, cursor: &mut usize, _: Option<&mut Stepper>) -> Token {
        let (kind, start) = (self.lexemes[index(*cursor)].kind, 4 * index(*cursor) + 2);
        (*cursor, self.work) = (start + usize::from(kind != END), self.work + 4);
        Token::new(kind, Origin::Input, start..*cursor)
    }

    #[inline]
    fn spell(&self, _: &usize, gap: &Gap, kinds: &[Symbol]) -> Vec<Edit> {
        let place = if let Placement::BeforeNext = gap.placement { gap.kept.start } else { gap.last_end };
        let (range, (text, made)) = (gap.dropped.clone().unwrap_or(place..place), listed(self.insertions, kinds));
        [Edit { anchor: range.start, range, text, made, origin: Origin::Inserted }].into()
    }

    #[inline]
    fn splice(
        &mut self,
        Configuration { tracker, cursor }: &mut Configuration<Self>,
        edit: &Edit,
        mut log: Option<&mut Log>,
    ) -> bool {
        let (start, end) = (edit.range.start, edit.range.end);
        let mut read = |token: Token| tracker.read(token, log.as_deref_mut());
        let inserted = |&(kind, _): &(Symbol, _)| Token::new(kind, edit.origin, start..end);
        self.work += 4 * edit.made.len();
        (index(*cursor)..index(start)).all(|_| read(self.next(cursor, None)))
            && edit.made.iter().map(inserted).all(&mut read)
            && {
                *cursor = end;
                read(self.next(cursor, None))
            }
    }

    #[inline]
    fn diagnose(&self, mut config: Configuration<Self>) -> Details {
        let (parser, rest) = (&mut config.tracker.parser, &self.lexemes[index(config.cursor)..]);
        let wrong = rest.iter().position(|scanned| !parser.read(scanned.kind)).expect("the reading has met an error");
        at_external_token(parser, (index(config.cursor) + wrong, rest[wrong]), StopReason::Syntax, 0..0)
    }

    #[inline]
    fn offset(&self, position: usize) -> usize {
        let scanned = self.lexemes[position / 4];
        if position % 4 == 3 { scanned.end } else { scanned.start }
    }
}
