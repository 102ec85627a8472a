//! All that it takes to parse on from the end of a token.

use alloc::boxed::Box;

use precede_format::State;
use precede_format::table::ParseTable;

use crate::lexer::Lexer;
use crate::lexer::layout::Layout;
use crate::lexer::pieces::Pieces;
use crate::parser::stepper::Stepper;

/// The state of a parser and of its lexer, but for the position, which may change with an edit of the text.
pub struct Snapshot {
    pub(crate) states: Box<[State]>,
    pub(crate) layout: Option<Box<Layout>>,
}

impl Snapshot {
    #[inline]
    pub(crate) fn of(parser: &Stepper, pieces: &Pieces<'_>) -> Self {
        let layout = pieces.lexer.layout().and(pieces.layout());
        Self { states: parser.view().states().collect(), layout: layout.cloned().map(Box::new) }
    }

    /// Whether the same text would be read in the same way from here as by these two.
    #[inline]
    pub(crate) fn matches(&self, parser: &Stepper, pieces: &Pieces<'_>) -> bool {
        parser.view().states().eq(self.states.iter().copied())
            && pieces.layout().zip(self.layout.as_ref()).is_none_or(|(own, other)| own.is_alike(other))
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
    pub fn begin(self, text: &str) -> (Stepper, Pieces<'_>) {
        let mut parser = Stepper::new(self.table, self.start);
        let pieces = Pieces::new(self.lexer, text, &mut parser);
        (parser, pieces)
    }

    /// The same at a snapshot with this position, if there is one.
    #[inline]
    pub(crate) fn resume<'a>(self, text: &'a str, from: Option<(&Snapshot, usize)>) -> (Stepper, Pieces<'a>) {
        let Some((Snapshot { states, layout }, position @ 1..)) = from else { return self.begin(text) };
        (Stepper::resume(self.table, states), Pieces::resume(self.lexer, text, position, layout.as_deref()))
    }
}
