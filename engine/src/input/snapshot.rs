//! All that it takes to parse on from the end of a token.

use alloc::boxed::Box;

use precede_format::State;
use precede_format::table::ParseTable;

use crate::lexer::Lexer;
use crate::lexer::layout::Layout;
use crate::lexer::lexemes::Lexemes;
use crate::parser::stepper::Stepper;

/// The state of a parser and of its lexer, but for the position, which may change with an edit of the text.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) states: Box<[State]>,
    pub(crate) layout: Option<Box<Layout>>,
}

impl Snapshot {
    /// Whether the same text would be read in the same way from both.
    #[inline]
    pub(crate) fn is_alike(&self, other: &Self) -> bool {
        self.states == other.states && self.layout.iter().zip(&other.layout).all(|(own, other)| own.is_alike(other))
    }
}

/// An entry point of a grammar with a lexer.
#[derive(Clone, Copy)]
pub struct EntryPoint {
    pub table: &'static ParseTable,
    pub start: State,
    pub lexer: Lexer,
}

impl EntryPoint {
    /// The parser and the lexer at the start of a text.
    #[inline]
    pub fn begin(self, text: &str) -> (Stepper, Lexemes<'_>) {
        let mut parser = Stepper::new(self.table, self.start);
        let lexemes = Lexemes::new(self.lexer, text, &mut parser);
        (parser, lexemes)
    }

    /// The same at a snapshot with this position, if there is one.
    #[inline]
    pub(crate) fn resume<'a>(self, text: &'a str, from: Option<(&Snapshot, usize)>) -> (Stepper, Lexemes<'a>) {
        let Some((Snapshot { states, layout }, position @ 1..)) = from else { return self.begin(text) };
        (Stepper::resume(self.table, states), Lexemes::resume(self.lexer, text, position, layout.as_deref()))
    }
}
