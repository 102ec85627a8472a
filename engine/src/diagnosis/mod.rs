//! Finding the exact error, once the parser has stopped.
//!
//! A parser without states can run past an error. So the tokens are replayed, without actions,
//! through a [`Recogniser`] that cannot. That takes linear time, and valid texts never pay for it.

pub mod journal;
pub mod text;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::details::{Details, ErrorKind};
use crate::lexer::cursor::Lexeme;
use crate::machine::decide::Step;
use crate::machine::spans::Spans;
use crate::machine::{FLOOR, Machine, Stop};
use crate::tables::END;
use crate::tables::plan::Plan;
use crate::viable::Recogniser;
use crate::viable::kinds::Kinds;

/// The error to report unless there is a syntax error before it.
#[derive(Clone, Copy)]
pub enum Suspicion {
    Syntax,
    TooDeep {
        max_depth: usize,
    },
    TooHigh {
        max_height: usize,
    },
    /// The action that should have put this symbol in this slot failed.
    Action {
        slot: usize,
        symbol: u16,
    },
}

impl Suspicion {
    pub fn new<E>(stop: Stop<E>, machine: &Machine) -> (Self, Option<E>) {
        match stop {
            Stop::Stuck => (Self::Syntax, None),
            Stop::TooDeep => (Self::TooDeep { max_depth: machine.symbols.limit - FLOOR }, None),
            Stop::Failed(symbol, error) => (Self::Action { slot: machine.symbols.len, symbol }, Some(error)),
        }
    }

    /// The message, if a limit is suspected.
    pub fn summary(self) -> String {
        match self {
            Self::TooDeep { max_depth } => format!(
                "nested too deeply: the parser's stack is limited to {max_depth} symbols, which `max_depth` can raise"
            ),
            Self::TooHigh { max_height } => {
                format!("nested too deeply: the tree is limited to {max_height} levels, which `max_height` can raise")
            }
            _ => String::new(),
        }
    }

    /// The spans for a replay from the start of a text.
    fn spans(self) -> Option<Spans> {
        matches!(self, Self::Action { .. }).then(|| Spans::floor(FLOOR))
    }
}

/// Replays tokens up to the first error. Each comes with whether the parser stopped before shifting it.
/// Returns the error, with no summary yet if it is one of syntax, and the token at which it showed.
/// `spans` are those of the recogniser's stack, if the error may need them. `closers` are the kinds that
/// `layout` makes at the end of a line, which add nothing to a span.
fn replay(
    recogniser: &mut Recogniser,
    (mut spans, closers): (Option<Spans>, &[u16]),
    tokens: &mut dyn FnMut(&mut Recogniser) -> Option<(Lexeme, bool)>,
    suspicion: Suspicion,
) -> (Details, Lexeme) {
    while let Some((lexeme, stopped)) = tokens(recogniser) {
        let details = |kind: ErrorKind| Details::new(kind, lexeme.span());
        recogniser.mark();
        loop {
            let Some(step) = recogniser.step(lexeme.kind) else {
                let kind = if lexeme.kind == END { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
                recogniser.rewind();
                return (Details { expected: labels(recogniser), ..details(kind) }, lexeme);
            };
            let Step::Reduce(_, len) = step else {
                if let Some(spans) = &mut spans {
                    let last_end = spans.0.last().map_or(0, |last| last.end);
                    spans.push(if closers.contains(&lexeme.kind) { last_end..last_end } else { lexeme.span() });
                }
                break;
            };
            if let (Some(spans), Suspicion::Action { slot, symbol }) = (&mut spans, suspicion) {
                spans.reduce(len);
                if stopped && (recogniser.len(), recogniser.top()) == (slot + 1, symbol) {
                    return (Details { span: spans.0[slot].clone(), ..details(ErrorKind::Action) }, lexeme);
                }
            }
        }
        if stopped && matches!(suspicion, Suspicion::TooDeep { .. } | Suspicion::TooHigh { .. }) {
            return (Details { summary: suspicion.summary(), ..details(ErrorKind::TooDeep) }, lexeme);
        }
    }
    unreachable!("the recogniser makes the parser's steps, so it stops no later")
}

/// The first error among the caller's tokens, each with whether the parser stopped before shifting it.
pub(crate) fn among_tokens(
    recogniser: &mut Recogniser,
    spans: Option<Spans>,
    tokens: &mut dyn Iterator<Item = (Lexeme, bool)>,
    suspicion: Suspicion,
) -> Details {
    let (mut details, lexeme) = replay(recogniser, (spans, &[]), &mut |_| tokens.next(), suspicion);
    if matches!(details.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
        details.summary = ["found ", recogniser.plan.labels[usize::from(lexeme.kind)]].concat();
    }
    details
}

/// What messages call the tokens that can come next. The end comes last.
fn labels(recogniser: &mut Recogniser) -> Vec<&'static str> {
    let (plan, mut kinds) = (recogniser.plan, recogniser.next_tokens());
    let (ends, mut named) = (kinds.remove(END), Kinds::new(plan));
    let mut labels = Vec::with_capacity(kinds.len() + 1);
    // Several tokens may share a friendly name.
    for kind in kinds.iter().chain(ends.then_some(END)) {
        if named.insert(plan.namesake(kind)) {
            labels.push(plan.labels[usize::from(kind)]);
        }
    }
    labels
}

/// For the command line: the tokens that could stand at the first error among these kinds.
pub fn expected_at_error(plan: &'static Plan, bottom: u16, kinds: &[u16]) -> Vec<&'static str> {
    let mut tokens = kinds.iter().chain(&[END]).map(|&kind| (Lexeme { kind, start: 0, end: 0 }, false));
    replay(&mut Recogniser::new(plan, bottom), (None, &[]), &mut |_| tokens.next(), Suspicion::Syntax).0.expected
}
