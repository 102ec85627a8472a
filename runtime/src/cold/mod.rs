//! Finding the exact error, once the parser has stopped.
//!
//! A parser without states can run past an error. So the tokens are replayed, without actions,
//! through a [`Recogniser`] that cannot. That takes linear time, and valid texts never pay for it.

mod prefixes;
pub(crate) mod recogniser;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use self::recogniser::{Move, Recogniser};
use crate::ErrorKind;
use crate::engine::plan::{END, INVALID, Plan, UNCLOSED};
use crate::engine::text::Lexeme;
use crate::engine::{FLOOR, Machine, Stop};
use crate::error::Details;

/// The error to report unless there is a syntax error before it.
#[derive(Clone, Copy)]
pub(crate) enum Suspicion {
    Syntax,
    TooDeep {
        max_depth: usize,
    },
    /// The action that should have put this symbol in this slot failed.
    Action {
        slot: usize,
        symbol: u16,
    },
}

impl Suspicion {
    pub(crate) fn new<E>(stop: Stop<E>, machine: &Machine) -> (Self, Option<E>) {
        match stop {
            Stop::Stuck => (Self::Syntax, None),
            Stop::TooDeep => (Self::TooDeep { max_depth: machine.symbols.limit - FLOOR }, None),
            Stop::Failed(symbol, error) => (Self::Action { slot: machine.symbols.len, symbol }, Some(error)),
        }
    }
}

/// Replays tokens up to the first error. Each comes with whether the parser stopped before shifting it.
/// Returns the error, with no summary yet if it is one of syntax, and the token at which it showed.
fn replay(
    recogniser: &mut Recogniser,
    tokens: &mut dyn Iterator<Item = (Lexeme, bool)>,
    suspicion: Suspicion,
) -> (Details, Lexeme) {
    for (lexeme, stopped) in tokens {
        let details = |kind: ErrorKind| Details {
            kind,
            span: lexeme.span(),
            expected: Vec::new(),
            summary: String::new(),
            line_and_column: None,
        };
        recogniser.mark();
        loop {
            match (recogniser.step(lexeme.kind, lexeme.span()), suspicion) {
                (None, _) => {
                    let kind = if lexeme.kind == END { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
                    return (Details { expected: recogniser.expected(), ..details(kind) }, lexeme);
                }
                (Some(Move::Shift), Suspicion::TooDeep { max_depth }) if stopped => {
                    let summary = format!(
                        "nested too deeply: the parser's stack is limited to {max_depth} symbols, which `max_depth` can raise"
                    );
                    return (Details { summary, ..details(ErrorKind::TooDeep) }, lexeme);
                }
                (Some(Move::Shift), _) => break,
                (Some(Move::Reduce(_)), Suspicion::Action { slot, symbol }) if stopped => {
                    let (top_slot, top, span) = recogniser.top();
                    if (top_slot, top) == (slot, symbol) {
                        return (Details { span, ..details(ErrorKind::Action) }, lexeme);
                    }
                }
                (Some(Move::Reduce(_)), _) => {}
            }
        }
    }
    unreachable!("the recogniser makes the parser's steps, so it stops no later")
}

/// The error in a text whose parser stopped at `position`.
pub(crate) fn in_text(
    plan: &'static Plan,
    bottom: u16,
    text: &str,
    lexemes: &mut dyn Iterator<Item = Lexeme>,
    position: usize,
    suspicion: Suspicion,
) -> Details {
    let mut tokens = lexemes.map(|lexeme| (lexeme, lexeme.start >= position));
    let (mut details, lexeme) = replay(&mut Recogniser::new(plan, bottom), &mut tokens, suspicion);
    if details.kind == ErrorKind::UnexpectedToken {
        let found = quote(&text[lexeme.span()]);
        let first = lexeme.start..text.ceil_char_boundary(lexeme.start + 1);
        (details.kind, details.span, details.summary) = match lexeme.kind {
            INVALID if lexeme.end == lexeme.start => {
                (ErrorKind::UnknownCharacter, first.clone(), format!("unknown character {}", quote(&text[first])))
            }
            INVALID => {
                let stumbled = &text[lexeme.start..text.ceil_char_boundary(lexeme.end + 1)];
                (ErrorKind::UnknownCharacter, first, format!("unfinished or malformed token {}", quote(stumbled)))
            }
            UNCLOSED => (ErrorKind::UnclosedToken, lexeme.span(), format!("{found} is never closed")),
            _ => (details.kind, lexeme.span(), format!("found {found}")),
        };
    } else if details.kind == ErrorKind::UnexpectedEnd {
        details.summary = "found end of input".into();
    }
    details.locate(text);
    details
}

/// A piece of text for a message: in quotes, escaped, and cut short.
fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    match text.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}

/// The recent tokens of the caller's lexer, which cannot be run again.
///
/// From time to time the parser's stack is checked. If it can still become a sentence, it replaces
/// the tokens that led to it, so memory depends on nesting alone.
pub(crate) struct Journal {
    plan: &'static Plan,
    bottom: u16,
    /// Where the parse stood before `recent`, unless that was its start.
    checkpoint: Option<Recogniser>,
    recent: Vec<Lexeme>,
}

impl Journal {
    const BATCH: usize = 2048;

    pub(crate) fn new(plan: &'static Plan, bottom: u16) -> Self {
        Self { plan, bottom, checkpoint: None, recent: Vec::new() }
    }

    #[inline]
    pub(crate) fn record(&mut self, lexeme: Lexeme) {
        self.recent.push(lexeme);
    }

    /// Call after each shift. Returns `false` if the parser turns out to have passed an error.
    #[inline]
    pub(crate) fn keep_up(&mut self, machine: &Machine) -> bool {
        // Waiting for as many tokens as the stack is high keeps the checks linear.
        self.recent.len() < Self::BATCH + machine.symbols.len || self.check(machine)
    }

    #[cold]
    fn check(&mut self, machine: &Machine) -> bool {
        let viable =
            self.checkpoint.get_or_insert_with(|| Recogniser::new(self.plan, self.bottom)).adopt(machine).is_some();
        if viable {
            self.recent.clear();
        }
        viable
    }

    /// The error of a parser that stopped at the last recorded token, which the lexer may have failed on.
    #[cold]
    pub(crate) fn diagnose(self, suspicion: Suspicion, lexer_failed: bool) -> Details {
        let mut recogniser = self.checkpoint.unwrap_or_else(|| Recogniser::new(self.plan, self.bottom));
        let mut tokens =
            self.recent.iter().enumerate().map(|(index, &lexeme)| (lexeme, index + 1 == self.recent.len()));
        let (mut details, lexeme) = replay(&mut recogniser, &mut tokens, suspicion);
        if matches!(details.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
            if lexer_failed && tokens.next().is_none() {
                details.kind = ErrorKind::Lexer;
            } else {
                details.summary = format!("found {}", self.plan.labels[usize::from(lexeme.kind)]);
            }
        }
        details
    }
}

/// For the command line: the tokens that could stand at the first error among these kinds.
pub fn expected_at_error(plan: &'static Plan, bottom: u16, kinds: &[u16]) -> Vec<&'static str> {
    let mut tokens = kinds.iter().chain(&[END]).map(|&kind| (Lexeme { kind, start: 0, end: 0 }, false));
    replay(&mut Recogniser::new(plan, bottom), &mut tokens, Suspicion::Syntax).0.expected
}
