//! Running a lexer without a parser, or with as much of one as its context needs.

use crate::lexer::Lexer;
use crate::lexer::choice::{Anywhere, Context};
use crate::lexer::pieces::{Piece, Pieces};
use crate::tables::plan::Plan;
use crate::tables::{END, INVALID, SKIP};
use crate::viable::Recogniser;

/// Gives the tokens of a text, then its end for ever.
pub(crate) struct Lexemes<'input> {
    pub(crate) pieces: Pieces<'input>,
    /// If a token is contextual, the parse so far, until that fails.
    recogniser: Option<Recogniser>,
}

/// The context of a lexer that asks for none.
struct Nowhere;

impl Context for Nowhere {
    fn top(&self) -> u16 {
        INVALID
    }

    fn admits(&mut self, _: u16) -> bool {
        false
    }
}

impl<'input> Lexemes<'input> {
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

    fn next(&mut self) -> Option<Piece> {
        core::iter::repeat_with(|| self.piece()).find(|piece| piece.lexeme.kind < SKIP)
    }
}

/// For the command line: the kinds and spans of a text's tokens, up to its end or to what is no token.
/// Where the grammar has a lexicon, `lexer` needs no generated code.
pub fn split(
    plan: &'static Plan,
    bottom: u16,
    lexer: Lexer,
    text: &str,
) -> impl Iterator<Item = (u16, core::ops::Range<usize>)> {
    let mut is_over = false;
    Lexemes::new(plan, bottom, lexer, text)
        .map(|piece| (piece.lexeme.kind, piece.lexeme.span()))
        .take_while(move |&(kind, _)| kind != END && !core::mem::replace(&mut is_over, kind <= crate::tables::UNCLOSED))
}
