//! A grammar without its actions, to tell at the machine's speed whether a text is a sentence.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::text::ReadsText;
use crate::lexer::Scan;
use crate::lexer::dead_ends::DeadEnds;
use crate::lexer::lexicon::Lexicon;
use crate::machine::actions::Actions;
use crate::tables::plan::Plan;
use crate::tables::precedence::Table;
use crate::tables::shapes::Shapes;

pub(super) struct Silent<A>(PhantomData<A>);

impl<'input, A: Actions<'input>> Actions<'input> for Silent<A> {
    type Error = Infallible;
    type State = ();
    type Token = &'input str;
    const PLAN: &'static Plan = A::PLAN;
    const TABLE: Table = A::TABLE;
    const SHAPES: &'static Shapes = A::SHAPES;
    const SPANS: bool = false;
    const CHAINS: bool = false;

    fn new() -> Self {
        Self(PhantomData)
    }

    #[inline(always)]
    fn keeps(_: u16) -> bool {
        false
    }
}

impl<A: Scan> Scan for Silent<A> {
    const LEXICON: Option<&'static Lexicon> = A::LEXICON;

    #[inline(always)]
    fn scan(text: &str, start: usize, dead_ends: &mut DeadEnds<'_>) -> (u16, usize) {
        A::scan(text, start, dead_ends)
    }

    #[inline(always)]
    fn skip_blanks(text: &str, start: usize) -> usize {
        A::skip_blanks(text, start)
    }
}

impl<'input, A: ReadsText<'input>> ReadsText<'input> for Silent<A> {}
