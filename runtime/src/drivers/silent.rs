//! A grammar without its actions, to tell at the machine's speed whether a text is a sentence.

use core::convert::Infallible;
use core::marker::PhantomData;

use precede_engine::lexer::Scan;
use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::lexer::lexicon::Lexicon;
use precede_engine::machine::actions::Actions;
use precede_engine::tables::plan::Plan;
use precede_engine::tables::shapes::Shapes;

use super::text::ReadsText;

pub(super) struct Silent<A>(PhantomData<A>);

impl<'input, A: Actions<'input>> Actions<'input> for Silent<A> {
    type Error = Infallible;
    type State = ();
    type Token = &'input str;
    const PLAN: &'static Plan = A::PLAN;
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
