//! Parsing a text only as far as a pass without actions has found it safe: to the end of a
//! sentence at its start, or to where its tree grows too high.

use super::text::{ReadsText, Run};
use super::{Entry, Limits};
use crate::diagnosis::Suspicion;
use crate::error::Error;
use crate::lexer::cursor::{Lexeme, lexemes};
use crate::machine::gauge::{Gauge, Reading};
use crate::machine::{FLOOR, Progress, Stop};
use crate::tables::END;
use crate::tables::plan::Plan;
use crate::viable::Recogniser;

/// How far the parser is to read.
#[derive(Clone, Copy)]
enum Bound {
    All,
    /// The text ends here, after a token.
    Sentence(usize),
    /// The token that starts here is an error.
    Error(usize),
}

/// Reads until a token cannot continue the text.
fn find_prefix(plan: &'static Plan, bottom: u16, max_depth: usize, lexemes: &mut dyn Iterator<Item = Lexeme>) -> Bound {
    let (mut recogniser, mut end) = (Recogniser::new(plan, bottom), 0);
    for lexeme in lexemes {
        if lexeme.kind == END || !recogniser.read(lexeme.kind) {
            return if recogniser.admits(END) { Bound::Sentence(end) } else { Bound::Error(lexeme.start) };
        } else if recogniser.len() - FLOOR > max_depth {
            break;
        }
        end = lexeme.end;
    }
    Bound::All
}

/// If the tree grows too high: the start of the token at which it does, and that of the one before.
fn find_excess(
    mut gauge: Gauge,
    bound: Bound,
    lexemes: &mut dyn Iterator<Item = Lexeme>,
) -> Option<(usize, Option<usize>)> {
    let mut previous = None;
    for lexeme in lexemes {
        let kind = match bound {
            Bound::Sentence(end) if lexeme.start >= end => END,
            Bound::Error(start) if lexeme.start > start => return None,
            _ => lexeme.kind,
        };
        match gauge.read(kind) {
            Reading::Shifts => previous = Some(lexeme.start),
            Reading::Ends => return None,
            Reading::TooHigh => return Some((lexeme.start, previous)),
        }
    }
    None
}

type Parsed<'input, R> = Result<<R as Entry<'input>>::Output, Error<<R as Entry<'input>>::Error>>;

fn parse_to<'input, R>(text: &'input str, state: &mut R::State, limits: Limits, bound: Bound) -> Parsed<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let mut run = Run::<R::Actions>::new(text, R::BOTTOM, limits.depth);
    let excess = limits.gauge::<R>().and_then(|gauge| find_excess(gauge, bound, &mut lexemes::<R::Actions>(text)));
    run.cursor.limit = match (excess, bound) {
        // Direct code makes the reductions that need no next token as soon as it has shifted one.
        (Some((_, previous)), _) => previous.unwrap_or(0),
        (None, Bound::All) => usize::MAX,
        (None, Bound::Sentence(end)) => end,
        (None, Bound::Error(start)) => start + 1,
    };
    let mut outcome = if run.cursor.limit == 0 { Ok(Progress::Paused) } else { run.advance(state) };
    if let Bound::Sentence(end) = bound {
        run.cursor.text = &text[..end];
        if excess.is_none() && matches!(outcome, Ok(Progress::Paused)) {
            (run.cursor.position, run.cursor.limit) = (end, usize::MAX);
            outcome = run.advance(state);
        }
        // The parser may have stopped past the blanks that follow.
        run.cursor.position = run.cursor.position.min(end);
    }
    match (outcome, excess) {
        (Ok(Progress::Paused), Some((start, _))) => {
            run.cursor.position = start.min(run.cursor.text.len());
            Err(run.diagnose(R::BOTTOM, Suspicion::TooHigh { max_height: limits.height }, None))
        }
        (Ok(Progress::Paused), None) => run.finish::<R>(Err(Stop::Stuck)),
        (outcome, _) => run.finish::<R>(outcome),
    }
}

/// Parses the whole text, under a limit on its height.
#[inline(never)]
pub(crate) fn parse<'input, R>(text: &'input str, state: &mut R::State, limits: Limits) -> Parsed<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    parse_to::<R>(text, state, limits, Bound::All)
}

/// Parses the sentence at the start of the text, and also gives its end.
pub(crate) fn parse_prefix<'input, R>(
    text: &'input str,
    state: &mut R::State,
    limits: Limits,
) -> Result<(R::Output, usize), Error<R::Error>>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let plan = <R::Actions as crate::machine::actions::Actions<'input>>::PLAN;
    let bound = find_prefix(plan, R::BOTTOM, limits.depth, &mut lexemes::<R::Actions>(text));
    let end = if let Bound::Sentence(end) = bound { end } else { text.len() };
    parse_to::<R>(text, state, limits, bound).map(|value| (value, end))
}
