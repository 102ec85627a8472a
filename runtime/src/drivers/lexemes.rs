//! Running a lexer without a parser, or with as much of one as its context needs.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::lexer::Lexer;
use precede_engine::lexer::choice::{Anywhere, Nowhere};
use precede_engine::lexer::cursor::Lexeme;
use precede_engine::lexer::pieces::{Piece, Pieces};
use precede_engine::tables::plan::Plan;
use precede_engine::tables::{END, INVALID, SKIP, UNCLOSED};
use precede_engine::viable::Recogniser;

/// Gives the tokens of a text, then its end for ever.
pub(crate) struct Lexemes<'input> {
    pub(crate) pieces: Pieces<'input>,
    /// If a token is contextual, the parse so far, until that fails.
    recogniser: Option<Recogniser>,
}

impl<'input> Lexemes<'input> {
    #[inline]
    pub(crate) fn new(plan: &'static Plan, bottom: u16, lexer: Lexer, text: &'input str) -> Self {
        let is_contextual = lexer.lexicon.is_some_and(|lexicon| lexicon.is_contextual);
        let mut recogniser = is_contextual.then(|| Recogniser::new(plan, bottom));
        let pieces = match &mut recogniser {
            Some(recogniser) => Pieces::new(lexer, text, recogniser),
            None => Pieces::new(lexer, text, &mut Nowhere),
        };
        Self { pieces, recogniser }
    }

    /// The next token or skipped part.
    #[inline]
    pub(crate) fn piece(&mut self) -> Piece {
        let piece = match (&mut self.recogniser, self.pieces.lexer.lexicon) {
            (Some(recogniser), _) => self.pieces.read(recogniser),
            (None, Some(lexicon)) => self.pieces.read(&mut Anywhere(lexicon)),
            (None, None) => self.pieces.read(&mut Nowhere),
        };
        let kind = piece.lexeme.kind;
        self.recogniser.take_if(|recogniser| kind < SKIP && kind != END && !recogniser.read(kind));
        piece
    }
}

impl Iterator for Lexemes<'_> {
    type Item = Piece;

    #[inline]
    fn next(&mut self) -> Option<Piece> {
        core::iter::repeat_with(|| self.piece()).find(|piece| piece.lexeme.kind < SKIP)
    }
}

/// For the command line: the kinds and spans of a text's tokens, up to the first that is none or cannot be read there.
/// A wrong indentation is an invalid token without text.
#[inline]
pub fn split(plan: &'static Plan, bottom: u16, lexer: Lexer, text: &str) -> Vec<(u16, Range<usize>)> {
    let (mut lexemes, mut tokens) = (Lexemes::new(plan, bottom, lexer, text), Vec::new());
    while let Some(Piece { lexeme, is_made, .. }) = lexemes.next().filter(|piece| piece.lexeme.kind != END) {
        let is_token = !matches!(lexeme.kind, INVALID | UNCLOSED);
        tokens.push(match (!is_token && !is_made).then(|| lexemes.pieces.without_context(lexeme)) {
            Some(Lexeme { kind: INVALID | UNCLOSED | SKIP.., start, .. }) => {
                (INVALID, start..text.ceil_char_boundary(start + 1))
            }
            Some(other) => (other.kind, other.span()),
            None => (lexeme.kind, lexeme.span()),
        });
        if !is_token {
            break;
        }
    }
    tokens
}
