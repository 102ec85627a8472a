//! Recovery among the caller's tokens.
//!
//! Their spans may be anything, so the token at index `i` is taken to stand at `4 * i + 2`, with a length of one.

use alloc::vec::Vec;

use super::follower::Log;
use super::source::{Edit, Gap, Placement, Source, Walker};
use super::token::{Origin, Token};
use crate::details::Details;
use crate::diagnosis::{self, Suspicion};
use crate::lexer::cursor::Lexeme;
use crate::tables::END;
use crate::tables::spares::Spares;
use crate::viable::Recogniser;

pub struct Listed<'a> {
    spares: &'static Spares,
    /// The last is the end.
    lexemes: &'a [Lexeme],
    work: usize,
}

/// The index of the token at a position, or else of the next.
#[inline]
pub fn index(position: usize) -> usize {
    (position + 1) / 4
}

impl<'a> Listed<'a> {
    #[inline]
    pub fn new(spares: &'static Spares, lexemes: &'a [Lexeme]) -> Self {
        Self { spares, lexemes, work: 0 }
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
    fn is_plain(&self, _: Token) -> bool {
        true
    }

    #[inline]
    fn layout(&self) -> Option<[u16; 3]> {
        None
    }

    #[inline]
    fn start(&self, _: &mut Recogniser) -> usize {
        0
    }

    #[inline]
    fn position(cursor: &usize) -> usize {
        *cursor
    }

    #[inline]
    fn sight(cursor: &usize) -> usize {
        *cursor
    }

    #[inline]
    fn rereads(&mut self, _: &Walker<Self>, _: &[&Edit], _: &[Token]) -> bool {
        true
    }

    #[inline]
    fn is_alike(first: &usize, second: &usize) -> bool {
        first == second
    }

    #[inline]
    fn next(&mut self, cursor: &mut usize, _: Option<&mut Recogniser>) -> Token {
        let (kind, start) = (self.lexemes[index(*cursor)].kind, 4 * index(*cursor) + 2);
        (*cursor, self.work) = (start + usize::from(kind != END), self.work + 4);
        Token { kind, origin: Origin::Input, starts_line: false, indent: 0, start, end: *cursor }
    }

    #[inline]
    fn spell(&self, _: &usize, gap: &Gap, kinds: &[u16]) -> Vec<Edit> {
        let place = if let Placement::BeforeNext = gap.placement { gap.kept.start } else { gap.last_end };
        let (range, texts) =
            (gap.dropped.clone().unwrap_or(place..place), kinds.iter().map(|&kind| self.spares.text(kind)));
        let (text, made) = (texts.collect::<Vec<&str>>().join(" "), kinds.iter().map(|&kind| (kind, 0..0)).collect());
        [Edit { anchor: range.start, range, text, made, origin: Origin::MadeUp }].into()
    }

    #[inline]
    fn splice(
        &mut self,
        Walker { follower, cursor }: &mut Walker<Self>,
        edit: &Edit,
        mut log: Option<&mut Log>,
    ) -> bool {
        let (start, end) = (edit.range.start, edit.range.end);
        let mut read = |token: Token| follower.read(token, log.as_deref_mut());
        let made_up =
            |&(kind, _): &(u16, _)| Token { kind, origin: edit.origin, starts_line: false, indent: 0, start, end };
        self.work += 4 * edit.made.len();
        (index(*cursor)..index(start)).all(|_| read(self.next(cursor, None)))
            && edit.made.iter().map(made_up).all(&mut read)
            && {
                *cursor = end;
                read(self.next(cursor, None))
            }
    }

    #[inline]
    fn diagnose(&self, mut walker: Walker<Self>) -> Details {
        let mut rest = self.lexemes[index(walker.cursor)..].iter().map(|&lexeme| (lexeme, false));
        diagnosis::among_tokens(&mut walker.follower.parser, None, &mut rest, Suspicion::Syntax)
    }

    #[inline]
    fn offset(&self, position: usize) -> usize {
        let lexeme = self.lexemes[position / 4];
        if position % 4 == 3 { lexeme.end } else { lexeme.start }
    }
}
