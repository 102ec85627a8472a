//! Running a lexer without a parser, or with as much of one as its context needs.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::input::snapshot::EntryPoint;
use precede_engine::lexer::choice::{Anywhere, Nowhere};
use precede_engine::lexer::lexemes::{Lexeme, Lexemes};
use precede_engine::lexer::scanned::ScannedToken;
use precede_engine::parser::stepper::Stepper;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// Gives the tokens of a text, then its end for ever.
pub(crate) struct LexemesInContext<'input> {
    pub(crate) lexemes: Lexemes<'input>,
    /// If a token is contextual, the parse so far, until that fails.
    parser: Option<Stepper>,
}

impl<'input> LexemesInContext<'input> {
    #[inline]
    pub(crate) fn new(entry: EntryPoint, text: &'input str) -> Self {
        let (parser, lexemes) = entry.begin(text);
        Self { lexemes, parser: entry.lexer.lexicon.is_some_and(|lexicon| lexicon.is_contextual).then_some(parser) }
    }

    /// The next token or skipped part.
    #[inline]
    pub(crate) fn lexeme(&mut self) -> Lexeme {
        let lexeme = match (&mut self.parser, self.lexemes.lexer.lexicon) {
            (Some(parser), _) => self.lexemes.read(parser),
            (None, Some(lexicon)) => self.lexemes.read(&mut Anywhere(lexicon)),
            (None, None) => self.lexemes.read(&mut Nowhere),
        };
        let kind = lexeme.scanned.kind;
        self.parser.take_if(|parser| !kind.is_skip() && kind != END && !parser.read(kind));
        lexeme
    }
}

impl Iterator for LexemesInContext<'_> {
    type Item = Lexeme;

    #[inline]
    fn next(&mut self) -> Option<Lexeme> {
        core::iter::repeat_with(|| self.lexeme()).find(|lexeme| !lexeme.scanned.kind.is_skip())
    }
}

/// For the command line: the kinds and spans of a text's tokens, up to the first that is none or cannot be read there.
/// A wrong indentation is an invalid token without text.
#[inline]
pub fn split(entry: EntryPoint, text: &str) -> Vec<(Symbol, Range<usize>)> {
    let (mut lexemes, mut tokens) = (LexemesInContext::new(entry, text), Vec::new());
    while let Some(Lexeme { scanned, is_made, .. }) = lexemes.next().filter(|lexeme| lexeme.scanned.kind != END) {
        let is_token = !matches!(scanned.kind, INVALID | UNCLOSED);
        tokens.push(match (!is_token && !is_made).then(|| lexemes.lexemes.without_context(scanned)) {
            Some(ScannedToken { kind, start, .. }) if kind.is_skip() || matches!(kind, INVALID | UNCLOSED) => {
                (INVALID, start..text.ceil_char_boundary(start + 1))
            }
            Some(other) => (other.kind, other.span()),
            None => (scanned.kind, scanned.span()),
        });
        if !is_token {
            break;
        }
    }
    tokens
}
