//! What can be typed at the end of a text.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::lexer::pieces::{Piece, Pieces};
use precede_engine::lexer::{Lexer, is_word_char};
use precede_engine::tables::plan::Plan;
use precede_engine::tables::spares::Spares;
use precede_engine::tables::{END, INVALID, SKIP, UNCLOSED};
use precede_engine::viable::Recogniser;
use precede_engine::viable::kinds::Kinds;

/// A token that can be typed at the end of a text. [`Parser::completions`](crate::Parser::completions) lists them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Completion {
    name: &'static str,
    literal: Option<&'static str>,
    span: Range<usize>,
}

impl Completion {
    /// Its name, as in [`Error::expected`](crate::Error::expected).
    #[inline]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its text, if it is a literal.
    #[inline]
    pub fn literal(&self) -> Option<&'static str> {
        self.literal
    }

    /// The bytes that it would replace: what has been typed of it, which may be nothing.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

struct Completer<'input> {
    pieces: Pieces<'input>,
    recogniser: Recogniser,
    /// Where the word at the end of the text starts.
    last_word: usize,
    found: Vec<Completion>,
}

#[inline]
pub(crate) fn completions(
    plan: &'static Plan,
    bottom: u16,
    lexer: Lexer,
    spares: &Spares,
    text: &str,
) -> Vec<Completion> {
    let mut recogniser = Recogniser::new(plan, bottom);
    let mut pieces = Pieces::new(lexer, text, &mut recogniser);
    pieces.go_on();
    let mut completer =
        Completer { pieces, recogniser, last_word: text.trim_end_matches(is_word_char).len(), found: Vec::new() };
    // The end of the last token, and of the last before a piece whose guard may yet change its mind.
    let (mut last_end, mut settled) = (0, None);
    loop {
        let piece = completer.pieces.next(&mut completer.recogniser);
        if settled.is_none() && completer.pieces.is_in_doubt(piece, &mut completer.recogniser) {
            settled = Some(last_end);
        }
        let (kind, len) = (piece.lexeme.kind, completer.pieces.text.len());
        if kind == END {
            let mut kinds = completer.recogniser.next_tokens();
            // Nothing that is typed makes a line less indented.
            if let Some([_, _, dedent]) = lexer.lexicon.and_then(|lexicon| lexicon.layout) {
                kinds.remove(dedent);
            }
            completer.offer(&kinds, len);
            break;
        }
        let is_open = !piece.is_made && (piece.is_open() || piece.lexeme.end == len);
        if (is_open && !completer.at_the_end(piece)) || (kind < SKIP && !completer.recogniser.read(kind)) {
            break;
        }
        last_end = if kind < SKIP && !piece.is_made { piece.lexeme.end } else { last_end };
    }
    if let Some(settled) = settled.filter(|_| completer.last_word == text.len()) {
        completer.offer_to_guards(bottom, spares, settled);
    }
    completer.found
}

impl Completer<'_> {
    #[inline]
    fn offer(&mut self, kinds: &Kinds, start: usize) {
        let (plan, mut named) = (self.recogniser.plan, Kinds::new(self.recogniser.plan));
        for kind in kinds.iter().filter(|&kind| kind != END) {
            let (name, literal) = (plan.labels[usize::from(kind)], self.pieces.lexer.automaton.literal(kind));
            // Several tokens may share a friendly name.
            if literal.is_some() || named.insert(plan.namesake(kind)) {
                self.found.push(Completion { name, literal, span: start..self.pieces.text.len() });
            }
        }
    }

    /// Offers the tokens that can come because they change a guard's mind, about a token after the offset `settled`.
    /// One that is no literal is tried with a shortest text.
    #[inline]
    fn offer_to_guards(&mut self, bottom: u16, spares: &Spares, settled: usize) {
        let (plan, Pieces { lexer, text, .. }) = (self.recogniser.plan, &self.pieces);
        let mut before = Recogniser::new(plan, bottom);
        let mut pieces = Pieces::new(*lexer, text, &mut before);
        while pieces.position < settled {
            let kind = pieces.read(&mut before).lexeme.kind;
            _ = kind < SKIP && before.read(kind);
        }
        let (rest, mut kinds) = (&text[pieces.position..], Kinds::new(plan));
        for kind in 0..plan.labels.len() as u16 {
            let literal = lexer.automaton.literal(kind);
            let Some(sample) = literal.or(Some(spares.text(kind))).filter(|text| !text.is_empty()) else { continue };
            let longer = [rest, sample].concat();
            let (mut pieces, mut recogniser) = (pieces.moved(&longer, 0), before.clone());
            let is_read = loop {
                let Piece { lexeme, is_made, .. } = pieces.read(&mut recogniser);
                if lexeme.kind < SKIP && !recogniser.read(lexeme.kind) {
                    break false;
                } else if lexeme.end > rest.len() && !is_made {
                    break (lexeme.kind, lexeme.start) == (kind, rest.len());
                }
            };
            let is_same = |found: &Completion| (found.name, found.literal) == (plan.labels[usize::from(kind)], literal);
            if is_read && !self.found.iter().any(is_same) {
                kinds.insert(kind);
            }
        }
        self.offer(&kinds, text.len());
    }

    /// Offers what the rest of the text can become as one token. Says whether to read on after the piece.
    #[inline]
    fn at_the_end(&mut self, piece: Piece) -> bool {
        let (pieces, lexeme) = (&self.pieces, piece.lexeme);
        let (rest, is_unfinished) = (&pieces.text[lexeme.start..], pieces.is_unfinished(piece));
        let (mut kinds, mut can_be_skipped) = (Kinds::new(self.recogniser.plan), false);
        let own =
            Some(lexeme.kind).filter(|&kind| lexeme.end == pieces.text.len() && kind != INVALID && kind != UNCLOSED);
        for kind in pieces.growths(piece).chain(own) {
            let fits = pieces.fits(kind, &mut self.recogniser);
            can_be_skipped |= fits && kind >= SKIP;
            if fits && kind < SKIP {
                kinds.insert(kind);
            }
        }
        let mut takes = |c: char| pieces.after(piece, c, &mut self.recogniser).is_some();
        let is_inside = match own {
            _ if lexeme.kind == UNCLOSED => true,
            Some(kind) => {
                (kind >= SKIP || rest.ends_with(char::is_whitespace))
                    && pieces.takes_letter(piece, &mut self.recogniser)
            }
            None => is_unfinished && takes('x') && takes(' ') && (can_be_skipped || kinds.len() > 0),
        };
        if is_inside {
            self.found.clear();
            return false;
        }
        let is_word = match own {
            Some(kind) => kind < SKIP && rest.ends_with(is_word_char),
            None => lexeme.start >= self.last_word,
        };
        // Of marks, only those that are no use as they stand are completed, and only to a literal.
        if !is_word {
            let is_whole = own.is_some_and(|kind| kind >= SKIP || self.recogniser.admits(kind));
            for kind in kinds.clone().iter().filter(|&kind| is_whole || pieces.lexer.automaton.literal(kind).is_none())
            {
                kinds.remove(kind);
            }
        }
        self.offer(&kinds, lexeme.start);
        !(is_word && own.is_some())
    }
}
