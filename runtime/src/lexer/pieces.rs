//! Reading a text that may go on: its tokens and skipped parts, and which of them more text could change.

use super::automaton::{Automaton, Outcomes, State};
use super::cursor::{Cursor, Lexeme};
use super::dead_ends::{DeadEnds, TOLERATED};
use super::{Scan, Scanner};
use crate::tables::{END, UNCLOSED};

/// A token or a skipped part.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    pub(crate) lexeme: Lexeme,
    /// If the scan that found it went on to the end of the text, the state there.
    pub(crate) open: Option<State>,
}

pub(crate) struct Pieces<'input> {
    pub(crate) automaton: &'static Automaton,
    scan: Scanner,
    pub(crate) text: &'input str,
    position: usize,
    dead_ends: DeadEnds<'input>,
    outcomes: Outcomes,
}

impl<'input> Pieces<'input> {
    pub(crate) fn new<L: Scan>(text: &'input str) -> Self {
        let Cursor { position, .. } = Cursor::start::<L>(text);
        let (dead_ends, outcomes) = Default::default();
        Self { automaton: L::AUTOMATON, scan: L::scan, text, position, dead_ends, outcomes }
    }

    /// The next piece, and then the end for ever. Nothing follows one that is invalid or unclosed.
    pub(crate) fn next(&mut self) -> Piece {
        let (text, start) = (self.text, self.position);
        if start == text.len() {
            return Piece { lexeme: Lexeme { kind: END, start, end: start }, open: None };
        }
        let (kind, end) = (self.scan)(text, start, &mut self.dead_ends);
        self.position = end;
        // A scan that reads further past its match than this is remembered as a dead end.
        let is_near =
            text.len() - end <= self.automaton.overshoot.max(TOLERATED) || self.dead_ends.covers(text.len() - 1);
        let open = if is_near { self.automaton.at_end(text, start, &mut self.outcomes) } else { None };
        Piece { lexeme: Lexeme { kind, start, end }, open }
    }

    /// Whether the text ends inside the piece, or inside a longer token that starts where it does.
    pub(crate) fn is_unfinished(&self, piece: Piece) -> bool {
        piece.lexeme.kind == UNCLOSED || piece.open.is_some_and(|state| self.automaton.accepts(state).is_none())
    }

    /// The other kinds that more text can make of what starts at the piece.
    pub(crate) fn growths(&self, Piece { lexeme, open }: Piece) -> impl Iterator<Item = u16> {
        let opening = (lexeme.kind == UNCLOSED).then(|| self.automaton.after(&self.text[lexeme.span()])).flatten();
        let longer = open.into_iter().flat_map(move |state| self.automaton.growths(state, &self.text[lexeme.start..]));
        opening.and_then(|state| self.automaton.accepts(state)).into_iter().chain(longer)
    }

    /// Whether a letter typed after the last piece would become a part of it.
    pub(crate) fn takes_letter(&self, last: Lexeme) -> bool {
        let longer = [&self.text[last.span()], "x"].concat();
        let (kind, end) = (self.scan)(&longer, 0, &mut DeadEnds::default());
        kind == UNCLOSED || end == longer.len()
    }
}
