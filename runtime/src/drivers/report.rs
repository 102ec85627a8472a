//! Putting the errors of a repaired input in order.

use alloc::vec::{IntoIter, Vec};
use core::convert::Infallible;
use core::iter::Peekable;
use core::ops::Range;

use precede_engine::errors::details::{self, Details, Repair};
use precede_engine::errors::text::is_unfinished_before;
use precede_engine::input::snapshot::EntryPoint;
use precede_engine::parser::stepper::Stepper;
use precede_engine::repair::source::Source;
use precede_engine::repair::text::Text;
use precede_engine::repair::token::Token;
use precede_engine::repair::tokens::index;
use precede_engine::repair::{MAX_ERRORS, Repaired, SyntaxError};
use precede_engine::sinks::limits::{Excess, Limiter, Limits};
use precede_engine::tree::reparse::Language;
use precede_format::{END, RuleId};

use super::salvage::Failure;
use crate::annotations::Annotate;
use crate::error::{Error, ErrorKind};

/// In its methods, `last` is the position of the last token of the input that has been read.
pub(super) struct Report<'a, S, E> {
    source: &'a S,
    /// The error of the caller's lexer at a position.
    lexer_error: &'a mut dyn FnMut(usize) -> Option<E>,
    syntax_errors: Peekable<IntoIter<SyntaxError>>,
    /// Whether the tokens that are read have no repair among them.
    is_as_written: bool,
    errors: Vec<Error<E>>,
    failures: usize,
    annotate: Annotate<E>,
}

impl<'a, S: Source, E> Report<'a, S, E> {
    pub(super) fn new(
        source: &'a S,
        syntax_errors: Vec<SyntaxError>,
        is_as_written: bool,
        lexer_error: &'a mut dyn FnMut(usize) -> Option<E>,
        annotate: Annotate<E>,
    ) -> Self {
        Self {
            source,
            lexer_error,
            syntax_errors: syntax_errors.into_iter().peekable(),
            is_as_written,
            errors: Vec::new(),
            failures: 0,
            annotate,
        }
    }

    fn add_syntax_errors(&mut self, is_due: impl Fn(&SyntaxError) -> bool) {
        while let Some(syntax_error) = self.syntax_errors.next_if(&is_due) {
            let user = (self.lexer_error)(syntax_error.position);
            let details = syntax_error.details(self.source.has_text().then(|| self.source.text()));
            self.errors.push(Error::new(
                if user.is_some() { details.of_the_lexer() } else { details },
                user,
                self.annotate,
            ));
        }
    }

    fn add(&mut self, mut details: Details, user: Option<E>) {
        if self.source.has_text() {
            details.locate(self.source.text());
        }
        self.errors.push(Error::new(details, user, self.annotate));
    }

    /// `is_parsed` says whether the input as it is has a phrase of some rule and span.
    pub(super) fn add_failure(
        &mut self,
        Failure { error, span, rule }: Failure<E>,
        last: Option<usize>,
        is_parsed: &dyn Fn(RuleId, Range<usize>) -> bool,
    ) {
        // The first error is that of `parse`, which does not get to a phrase that only a repair has made.
        let first = self.syntax_errors.peek().filter(|_| self.errors.is_empty()).map(|first| first.position);
        let hidden = first.filter(|_| !is_parsed(rule, span.clone()));
        self.add_syntax_errors(|syntax_error| syntax_error.after < last || Some(syntax_error.position) == hidden);
        self.failures += 1;
        if self.failures <= MAX_ERRORS {
            self.add(Details::new(details::ErrorKind::Action, span), Some(error));
        }
    }

    /// Says that a limit is passed at this token.
    pub(super) fn add_excess(&mut self, limit: Excess, token: Token, last: Option<usize>, repair: Option<Repair>) {
        let span = self.source.offset(token.start)..self.source.offset(token.end);
        if !self.is_as_written {
            // `parse` does not pass the limit, so its error of syntax comes first, even from further on.
            let is_first = self.errors.iter().all(|error| error.kind() == ErrorKind::Action);
            let first = self.syntax_errors.peek().filter(|_| is_first).map(|first| first.position);
            self.add_syntax_errors(|syntax_error| syntax_error.after <= last || Some(syntax_error.position) == first);
        }
        let token_index = (!self.source.has_text()).then(|| index(token.start));
        self.add(
            Details {
                summary: limit.message(),
                repair,
                token_index,
                ..Details::new(details::ErrorKind::TooDeep, span)
            },
            None,
        );
    }

    pub(super) fn finish(mut self) -> Vec<Error<E>> {
        self.add_syntax_errors(|_| true);
        self.errors
    }
}

/// Makes the error of `parse` the first. It may be missing, since a repair can change the phrase in which it arose.
pub(super) fn put_first<E>(first: Error<E>, errors: &mut Vec<Error<E>>) {
    match errors.iter().position(|other| (other.kind(), other.span()) == (first.kind(), first.span())) {
        Some(at) => errors[..=at].rotate_right(1),
        None => errors.insert(0, first),
    }
}

/// Makes the repaired tokens those of the input as it is, if that passes a limit before its first error of syntax, and says so.
/// `parse` stops there, though a repair before that place might put the limit off.
pub(super) fn stop_at_own_excess(
    Repaired { repaired_tokens, syntax_errors, .. }: &mut Repaired,
    mut source: impl Source,
    mut parser: Stepper,
    limits: Limits,
) -> bool {
    if syntax_errors.is_empty() {
        return true;
    }
    let (mut cursor, mut limiter) = (source.start(&mut parser), Limiter::new(parser.table, limits));
    let mut tokens = Vec::new();
    loop {
        let token = source.next(&mut cursor, Some(&mut parser));
        tokens.push(token);
        if !parser.tell(token.kind, &mut limiter) {
            if limiter.excess.is_some() && parser.admits(token.kind) {
                break;
            }
            return false;
        } else if token.kind == END {
            return false;
        }
    }
    *repaired_tokens = tokens;
    true
}

/// As for `parse`, a first error that is not of syntax may only be in a comment that is yet to be closed.
#[inline]
pub(super) fn note_unfinished<E>(errors: &mut [Error<E>], entry: EntryPoint, text: &str) {
    if let Some(first) =
        errors.first_mut().filter(|first| matches!(first.kind(), ErrorKind::Action | ErrorKind::TooDeep))
    {
        first.set_incomplete(is_unfinished_before(entry, text, first.span().end));
    }
}

/// What `recovering` reports for a text, but for failed actions. Being inline, it is compiled only where it is called.
#[inline]
pub(crate) fn without_actions(language: &Language, text: &str, limits: Limits) -> Vec<Error> {
    let Language { entry, insertions, .. } = *language;
    let (mut parser, source) = (Stepper::new(entry.table, entry.start), || Text::new(entry.lexer, insertions, text));
    let mut repaired = language.repair(text);
    let is_as_written = stop_at_own_excess(&mut repaired, source(), parser.clone(), limits);
    let Repaired { repaired_tokens, syntax_errors, cut, .. } = repaired;
    let (source, lexer_error) = (source(), &mut |_| None::<Infallible>);
    let mut report = Report::new(&source, syntax_errors, is_as_written, lexer_error, |_| None);
    let mut limiter = Limiter::new(entry.table, limits);
    let stop = repaired_tokens.iter().position(|token| !parser.tell(token.kind, &mut limiter) || token.kind == END);
    if let Some(at) = stop.filter(|_| limiter.excess.is_some() || cut.is_some()) {
        let last = repaired_tokens[..at].iter().rfind(|token| !token.is_inserted()).map(|token| token.start);
        report.add_excess(limiter.excess.unwrap_or(Excess::Depth(limits.depth)), repaired_tokens[at], last, cut);
    }
    let mut errors = report.finish();
    note_unfinished(&mut errors, entry, text);
    errors
}
