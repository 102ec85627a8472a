//! Parsing a text only as far as a pass without actions has found it safe: to the end of a
//! sentence at its start, or to where its tree grows too high.

use precede_engine::diagnosis::Suspicion;
use precede_engine::lexer::pieces::{Cut, Piece};
use precede_engine::machine::actions::Actions;
use precede_engine::machine::gauge::{Gauge, Reading};
use precede_engine::machine::{FLOOR, Progress, Stop};
use precede_engine::tables::END;
use precede_engine::viable::Recogniser;

use super::lexemes::Lexemes;
use super::text::{ReadsText, Run, lexemes};
use super::{Entry, Limits};
use crate::error::Error;

/// How far the parser is to read.
#[derive(Clone, Copy)]
enum Bound {
    All,
    Sentence(Cut),
    /// The token at this place is an error.
    Error(usize),
}

impl Bound {
    #[inline]
    fn cut(self) -> Option<Cut> {
        if let Self::Sentence(cut) = self { Some(cut) } else { None }
    }

    /// The first place that is not read.
    #[inline]
    fn limit(self) -> usize {
        match self {
            Self::All => usize::MAX,
            Self::Sentence(cut) => cut.place,
            Self::Error(place) => place + 1,
        }
    }
}

/// Where a tree grows too high.
struct Excess {
    /// That of the token at which it does.
    place: usize,
    /// That of the token before. Direct code makes the reductions that need no next token as soon as it has shifted one.
    limit: usize,
}

/// Reads until a token cannot continue the text.
#[inline]
fn find_prefix(mut recogniser: Recogniser, max_depth: usize, lexemes: Lexemes<'_>) -> Bound {
    let mut cut = Cut { place: 0, end: 0 };
    for Piece { lexeme, place, is_made, .. } in lexemes {
        if lexeme.kind == END || !recogniser.read(lexeme.kind) {
            return if recogniser.admits(END) { Bound::Sentence(cut) } else { Bound::Error(place) };
        } else if recogniser.len() - FLOOR > max_depth {
            break;
        }
        cut = Cut { place: place + 1, end: if is_made { cut.end } else { lexeme.end } };
    }
    Bound::All
}

#[inline]
fn find_excess(mut gauge: Gauge, bound: Bound, mut lexemes: Lexemes<'_>) -> Option<Excess> {
    let mut limit = 0;
    lexemes.pieces.cut = bound.cut();
    for Piece { lexeme, place, .. } in lexemes {
        match gauge.read(lexeme.kind) {
            _ if matches!(bound, Bound::Error(error) if place > error) => break,
            Reading::Shifts => limit = place,
            Reading::Ends | Reading::TooDeep => break,
            Reading::TooHigh => return Some(Excess { place, limit }),
        }
    }
    None
}

pub(super) fn is_too_high<'input, R>(text: &'input str, limits: Limits) -> bool
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    limits.gauge::<R>().and_then(|gauge| find_excess(gauge, Bound::All, lexemes::<R>(text))).is_some()
}

type Parsed<'input, R> = Result<<R as Entry<'input>>::Output, Error<<R as Entry<'input>>::Error>>;

fn parse_to<'input, R>(text: &'input str, state: &mut R::State, limits: Limits, bound: Bound) -> Parsed<'input, R>
where
    R: Entry<'input, Actions: ReadsText<'input>>,
{
    let mut run = Run::<R::Actions>::new(text, R::BOTTOM, limits.depth);
    let excess = limits.gauge::<R>().and_then(|gauge| find_excess(gauge, bound, lexemes::<R>(text)));
    run.cursor.limit = excess.as_ref().map_or(bound.limit(), |excess| excess.limit);
    let mut outcome = if run.cursor.limit == 0 { Ok(Progress::Paused) } else { run.advance(state) };
    match (&outcome, &excess, bound.cut()) {
        // An action that fails at the token before is the earlier error.
        (Ok(Progress::Paused), Some(excess), _) => outcome = run.last_step(excess.place.min(bound.limit()), state),
        (Ok(Progress::Paused), None, Some(cut)) => {
            run.end_at(cut.end);
            outcome = run.advance(state);
        }
        _ => {}
    }
    let (place, (suspicion, user)) = match (outcome, excess) {
        (Ok(Progress::Accepted), _) => return Ok(R::finish(&mut run.actions)),
        (Ok(Progress::Paused), Some(excess)) => (excess.place, (limits.excess(true), None)),
        (outcome, _) => (run.place(), Suspicion::new(outcome.err().unwrap_or(Stop::Stuck), &run.machine)),
    };
    Err(Error::new(Run::<R::Actions>::locate(text, R::BOTTOM, bound.cut(), place, suspicion), user))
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
    let bound = find_prefix(Recogniser::new(R::Actions::PLAN, R::BOTTOM), limits.depth, lexemes::<R>(text));
    let end = bound.cut().map_or(text.len(), |cut| cut.end);
    parse_to::<R>(text, state, limits, bound).map(|value| (value, end))
}
