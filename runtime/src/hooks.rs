//! Ways into a parser for the command line, the tests and the benchmarks.

use crate::drivers::text::{ReadsText, Run};
use crate::drivers::trace::{Action, Trace};
use crate::drivers::{Entry, NoState};
use crate::machine::Progress;
use crate::parser::Parser;

/// Makes a step without copying the stack, and also gives the number of its rule.
pub fn advance(trace: &mut Trace<'_>) -> Option<(Action, Option<u16>)> {
    trace.advance()
}

/// How many stack symbols looping tests have read, beyond a fixed number in each step.
pub fn far_reads(trace: &Trace<'_>) -> usize {
    trace.far_reads()
}

/// Whether the parser has direct code.
pub fn is_direct<'input, R: Entry<'input, Actions: ReadsText<'input>>>(_: Parser<R>) -> bool {
    R::Actions::DIRECT
}

/// Runs direct code alone. An error is the position at which it hands back.
pub fn run_direct<'input, R>(parser: Parser<R>, text: &'input str) -> Result<(), usize>
where
    R: Entry<'input, State: NoState, Actions: ReadsText<'input>>,
{
    let Run { machine, actions, cursor, .. } = &mut Run::<R::Actions>::new(text, R::BOTTOM, parser.limits.depth);
    match R::Actions::DIRECT.then(|| actions.run_direct(machine, cursor, &mut { R::State::NONE })) {
        Some(Ok(Progress::Accepted)) => Ok(()),
        _ => Err(cursor.position),
    }
}

/// `parse_parallel` with these ascending cuts, all on this thread.
#[cfg(feature = "parallel")]
pub fn parse_cut<'input, R>(
    parser: Parser<R>,
    text: &'input str,
    cuts: &[usize],
    before_splicing: &mut dyn FnMut(),
) -> Result<R::Output, crate::error::Error<R::Error>>
where
    R: Entry<'input, State: NoState, Actions: ReadsText<'input>>,
{
    let cuts = if crate::lexer::Lexer::of::<R::Actions>().is_sequential() { &[] } else { cuts };
    crate::drivers::parallel::parse_cut::<R>(text, parser.limits.depth, cuts, before_splicing)
}
