//! Running a lexer without a parser, or with as much of one as its context needs.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::input::snapshot::EntryPoint;
use precede_engine::lexer::choice::{Anywhere, Nowhere};
use precede_engine::lexer::lexeme::Lexeme;
use precede_engine::lexer::pieces::{Piece, Pieces};
use precede_engine::parser::stepper::Stepper;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// Gives the tokens of a text, then its end for ever.
pub(crate) struct Lexemes<'input> {
    pub(crate) pieces: Pieces<'input>,
    /// If a token is contextual, the parse so far, until that fails.
    parser: Option<Stepper>,
}

impl<'input> Lexemes<'input> {
    #[inline]
    pub(crate) fn new(entry: EntryPoint, text: &'input str) -> Self {
        let (parser, pieces) = entry.begin(text);
        Self { pieces, parser: entry.lexer.lexicon.is_some_and(|lexicon| lexicon.is_contextual).then_some(parser) }
    }

    /// The next token or skipped part.
    #[inline]
    pub(crate) fn piece(&mut self) -> Piece {
        let piece = match (&mut self.parser, self.pieces.lexer.lexicon) {
            (Some(parser), _) => self.pieces.read(parser),
            (None, Some(lexicon)) => self.pieces.read(&mut Anywhere(lexicon)),
            (None, None) => self.pieces.read(&mut Nowhere),
        };
        let kind = piece.lexeme.kind;
        self.parser.take_if(|parser| !kind.is_skip() && kind != END && !parser.read(kind));
        piece
    }
}

impl Iterator for Lexemes<'_> {
    type Item = Piece;

    #[inline]
    fn next(&mut self) -> Option<Piece> {
        core::iter::repeat_with(|| self.piece()).find(|piece| !piece.lexeme.kind.is_skip())
    }
}

/// For the command line: the kinds and spans of a text's tokens, up to the first that is none or cannot be read there.
/// A wrong indentation is an invalid token without text.
#[inline]
pub fn split(entry: EntryPoint, text: &str) -> Vec<(Symbol, Range<usize>)> {
    let (mut lexemes, mut tokens) = (Lexemes::new(entry, text), Vec::new());
    while let Some(Piece { lexeme, is_made, .. }) = lexemes.next().filter(|piece| piece.lexeme.kind != END) {
        let is_token = !matches!(lexeme.kind, INVALID | UNCLOSED);
        tokens.push(match (!is_token && !is_made).then(|| lexemes.pieces.without_context(lexeme)) {
            Some(Lexeme { kind, start, .. }) if kind.is_skip() || matches!(kind, INVALID | UNCLOSED) => {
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
