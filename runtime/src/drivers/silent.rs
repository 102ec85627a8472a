//! A grammar without its actions, to tell at the machine's speed whether a text is a sentence, or what its errors are.

use alloc::vec::Vec;
use core::convert::Infallible;
use core::marker::PhantomData;

use super::text::ReadsText;
use super::{Entry, Limits, recovering};
use crate::error::Error;
use crate::lexer::Scan;
use crate::lexer::automaton::Automaton;
use crate::lexer::dead_ends::DeadEnds;
use crate::lexer::lexicon::Lexicon;
use crate::machine::actions::Actions;
use crate::tables::plan::Plan;
use crate::tables::precedence::Table;
use crate::tables::shapes::Shapes;
use crate::tables::spares::Spares;

/// It wraps actions or an entry point for input that lives for `'own`, and takes any input.
pub(super) struct Silent<'own, A>(PhantomData<(&'own (), A)>);

impl<'input, 'own, A: Actions<'own>> Actions<'input> for Silent<'own, A> {
    type Error = Infallible;
    type State = ();
    type Token = &'input str;
    const PLAN: &'static Plan = A::PLAN;
    const TABLE: Table = A::TABLE;
    const SHAPES: &'static Shapes = A::SHAPES;
    const SPARES: &'static Spares = A::SPARES;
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

impl<A: Scan> Scan for Silent<'_, A> {
    const AUTOMATON: &'static Automaton = A::AUTOMATON;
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

impl<'own, A: ReadsText<'own>> ReadsText<'_> for Silent<'own, A> {}

impl<'input, 'own, R: Entry<'own>> Entry<'input> for Silent<'own, R> {
    type Output = ();
    type Error = Infallible;
    type State = ();
    type Token = &'input str;
    type Actions = Silent<'own, R::Actions>;
    const BOTTOM: u16 = R::BOTTOM;

    fn finish(_: &mut Self::Actions) {}
}

/// What `recovering` reports, but for failed actions.
pub(crate) fn errors_of_syntax<'own, R: Entry<'own, Actions: ReadsText<'own>>>(
    text: &str,
    limits: Limits,
) -> Vec<Error> {
    recovering::parse::<Silent<'own, R>>(text, &mut (), limits).1
}
