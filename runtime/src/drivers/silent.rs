//! A grammar without its actions, to tell at the fast loop's speed whether an input is a sentence.

use core::convert::Infallible;
use core::marker::PhantomData;

use precede_engine::lexer::Scan;
use precede_engine::lexer::dead_ends::DeadEnds;
use precede_engine::parser::actions::Actions;
use precede_format::Symbol;
use precede_format::automaton::Automaton;
use precede_format::lexicon::Lexicon;
use precede_format::schema::NodeSchema;
use precede_format::table::ParseTable;

use super::text::ReadsText;

/// `T` is what its source gives of a token.
pub(super) struct Silent<A, T>(PhantomData<(A, T)>);

impl<'input, A: Actions<'input>, T> Actions<'input> for Silent<A, T> {
    type Error = Infallible;
    type State = ();
    type Token = T;
    const TABLE: &'static ParseTable = A::TABLE;
    const SCHEMA: &'static NodeSchema = A::SCHEMA;
    const SPANS: bool = false;
    const CHAINS: bool = false;

    fn new() -> Self {
        Self(PhantomData)
    }

    #[inline(always)]
    fn keeps(_: Symbol) -> bool {
        false
    }
}

impl<A: Scan, T> Scan for Silent<A, T> {
    const AUTOMATON: &'static Automaton = A::AUTOMATON;
    const LEXICON: Option<&'static Lexicon> = A::LEXICON;

    #[inline(always)]
    fn scan(text: &str, start: usize, dead_ends: &mut DeadEnds<'_>) -> (Symbol, usize) {
        A::scan(text, start, dead_ends)
    }

    #[inline(always)]
    fn skip_blanks(text: &str, start: usize) -> usize {
        A::skip_blanks(text, start)
    }
}

impl<'input, A: ReadsText<'input>> ReadsText<'input> for Silent<A, &'input str> {}
