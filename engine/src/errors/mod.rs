//! Saying exactly what is wrong, once the fast loop has stopped.
//!
//! That loop never shifts a wrong token, but it may have reduced for one. So the token is given to a stepper that has
//! the stack as it was before. For a text that stepper comes from the last checkpoint.

pub mod details;
pub mod excerpt;
pub mod expected;
mod phrases;
#[cfg(feature = "miette")]
pub mod surroundings;
pub mod text;

use core::ops::Range;

use precede_format::{END, RuleId, Symbol};

use self::details::{Details, ErrorKind};
use self::expected::Expected;
use crate::input::watch::Watch;
use crate::lexer::scanned::ScannedToken;
use crate::parser::stepper::Stepper;
use crate::parser::{Progress, Stop};
use crate::sinks::limits::{Excess, Limits};
use crate::sinks::textbook::Textbook;

/// The error to report unless the token at which the parser stopped is wrong.
#[derive(Clone, Copy)]
pub enum StopReason {
    Syntax,
    Limit(Excess),
    /// The action of this rule failed, whose result was to go in this slot.
    Action(RuleId, usize),
}

impl StopReason {
    /// That of a run which has not accepted, and the error of its action if one has failed.
    pub fn new<E>(outcome: Result<Progress, Stop<E>>, watch: Option<&Watch>, limits: Limits) -> (Self, Option<E>) {
        match outcome {
            Ok(_) => (watch.and_then(Watch::excess).map_or(Self::Syntax, Self::Limit), None),
            Err(Stop::Stuck) => (Self::Syntax, None),
            Err(Stop::TooDeep) => (Self::Limit(Excess::Depth(limits.depth)), None),
            Err(Stop::Failed(rule, slot, error)) => (Self::Action(rule, slot), Some(error)),
        }
    }
}

/// Tells a function each reduction that the precedence table makes for a token, until the function says to stop.
pub fn each_reduction(parser: &mut Stepper, kind: Symbol, mut listener: impl FnMut(RuleId, usize) -> bool) {
    let (table, top) = (parser.table, parser.top());
    let listener = |rule: Option<RuleId>| rule.is_some_and(|rule| listener(rule, table.rule(rule).len()));
    parser.probe().tell(kind, &mut Textbook { table, top, kind, listener });
}

/// The error of a parser that stopped at this token, with no summary yet if it is one of syntax. `phrase` hears the
/// length of each handle up to that of a failed action, and gives the span of the phrase.
fn at_token(
    parser: &mut Stepper,
    scanned: ScannedToken,
    reason: StopReason,
    phrase: &mut dyn FnMut(usize) -> Range<usize>,
) -> Details {
    match reason {
        StopReason::Action(failed, slot) => {
            let (mut top, mut span) = (parser.len() - 1, None);
            each_reduction(parser, scanned.kind, |rule, len| {
                top = top + 1 - len;
                span = Some(phrase(len)).filter(|_| (rule, top) == (failed, slot));
                span.is_none()
            });
            if let Some(span) = span {
                return Details::new(ErrorKind::Action, span);
            }
        }
        StopReason::Limit(excess) if parser.admits(scanned.kind) => {
            return Details { summary: excess.message(), ..Details::new(ErrorKind::TooDeep, scanned.span()) };
        }
        _ => {}
    }
    let kind = if scanned.kind == END { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
    Details { expected: Expected::after(parser), ..Details::new(kind, scanned.span()) }
}

/// The same for a token of the caller's, and its index. `phrase` is the span of the handle whose action has failed, if one has.
#[cold]
pub fn at_external_token(
    parser: &mut Stepper,
    (index, scanned): (usize, ScannedToken),
    reason: StopReason,
    phrase: Range<usize>,
) -> Details {
    let mut details = at_token(parser, scanned, reason, &mut |_| phrase.clone());
    details.token_index = (details.kind != ErrorKind::Action).then_some(index);
    if details.is_of_syntax() {
        details.summary = ["found ", parser.table.label(scanned.kind)].concat();
    }
    details
}
