//! Putting the errors of a repaired input in order.

use alloc::vec::{IntoIter, Vec};
use core::convert::Infallible;
use core::iter::Peekable;
use core::ops::Range;

use precede_engine::details::{self, Details, Repair};
use precede_engine::diagnosis::{self, Suspicion};
use precede_engine::lexer::Lexer;
use precede_engine::machine::gauge::{Gauge, Reading};
use precede_engine::recovery::source::Source;
use precede_engine::recovery::text::Text;
use precede_engine::recovery::token::Token;
use precede_engine::recovery::{Fault, MAX_ERRORS, Repaired, repair};
use precede_engine::tables::plan::Plan;
use precede_engine::tables::spares::Spares;

use super::Limits;
use super::lexemes::Lexemes;
use super::salvage::Failure;
use crate::error::{Error, ErrorKind};

/// In its methods, `last` is the position of the last token of the input that has been read.
pub(super) struct Report<'a, S, E> {
    source: &'a S,
    /// The error of the caller's lexer at a position.
    lexer_error: &'a mut dyn FnMut(usize) -> Option<E>,
    faults: Peekable<IntoIter<Fault>>,
    errors: Vec<Error<E>>,
    failures: usize,
}

impl<'a, S: Source, E> Report<'a, S, E> {
    pub(super) fn new(source: &'a S, faults: Vec<Fault>, lexer_error: &'a mut dyn FnMut(usize) -> Option<E>) -> Self {
        Self { source, lexer_error, faults: faults.into_iter().peekable(), errors: Vec::new(), failures: 0 }
    }

    fn add_faults(&mut self, is_due: impl Fn(&Fault) -> bool) {
        while let Some(fault) = self.faults.next_if(&is_due) {
            let user = (self.lexer_error)(fault.position);
            let details = fault.details(self.source.has_text().then(|| self.source.text()));
            self.errors.push(Error::new(if user.is_some() { details.of_the_lexer() } else { details }, user));
        }
    }

    fn add(&mut self, mut details: Details, user: Option<E>) {
        if self.source.has_text() {
            details.locate(self.source.text());
        }
        self.errors.push(Error::new(details, user));
    }

    /// `is_parsed` says whether the input as it is has a phrase of some symbol and span.
    pub(super) fn add_failure(
        &mut self,
        Failure { error, span, symbol }: Failure<E>,
        last: Option<usize>,
        is_parsed: &dyn Fn(u16, Range<usize>) -> bool,
    ) {
        // The first error is that of `parse`, which does not get to a phrase that only a repair has made.
        let first = self.faults.peek().filter(|_| self.errors.is_empty()).map(|first| first.position);
        let hidden = first.filter(|_| !is_parsed(symbol, span.clone()));
        self.add_faults(|fault| fault.after < last || Some(fault.position) == hidden);
        self.failures += 1;
        if self.failures <= MAX_ERRORS {
            self.add(Details::new(details::ErrorKind::Action, span), Some(error));
        }
    }

    /// Says that a limit is passed at this token.
    pub(super) fn add_excess(&mut self, limit: Suspicion, token: Token, last: Option<usize>, repair: Option<Repair>) {
        let span = self.source.offset(token.start)..self.source.offset(token.end);
        self.add_faults(|fault| fault.after <= last);
        self.add(Details { summary: limit.summary(), repair, ..Details::new(details::ErrorKind::TooDeep, span) }, None);
    }

    pub(super) fn finish(mut self) -> Vec<Error<E>> {
        self.add_faults(|_| true);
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

/// What `recovering` reports for a text, but for failed actions. Being inline, it is compiled only where it is called.
#[inline]
pub(crate) fn without_actions(
    (plan, spares, lexer): (&'static Plan, &'static Spares, Lexer),
    bottom: u16,
    text: &str,
    limits: Limits,
) -> Vec<Error> {
    let (source, gauge) = (|| Text::new(lexer, spares, text), || Gauge::new(plan, bottom, limits.depth, limits.height));
    let Repaired { script, faults, cut, .. } = repair(source(), plan, spares, bottom, limits.depth);
    let (source, lexer_error) = (source(), &mut |_| None::<Infallible>);
    let mut report = Report::new(&source, faults, lexer_error);
    let stop = |kinds: &mut dyn Iterator<Item = (u16, usize)>| {
        let mut gauge = gauge();
        kinds.map(|(kind, place)| (gauge.read(kind), place)).find(|(reading, _)| *reading != Reading::Shifts)
    };
    let repaired = stop(&mut script.iter().map(|token| token.kind).zip(0..));
    if let Some((reading, at)) = repaired.filter(|(reading, _)| *reading != Reading::Ends || cut.is_some()) {
        let last = script[..at].iter().rfind(|token| !token.is_made_up()).map(|token| token.start);
        report.add_excess(limits.excess(reading == Reading::TooHigh), script[at], last, cut);
    }
    let mut errors = report.finish();
    let as_it_is = stop(&mut Lexemes::new(plan, bottom, lexer, text).map(|piece| (piece.lexeme.kind, piece.place)));
    if let Some((reading @ (Reading::TooHigh | Reading::TooDeep), place)) = as_it_is {
        let suspicion = limits.excess(reading == Reading::TooHigh);
        put_first(
            Error::new(diagnosis::text::locate(plan, bottom, lexer, (text, None), place, suspicion), None),
            &mut errors,
        );
    } else if let Some(first) = errors.iter().position(|error| error.kind() != ErrorKind::TooDeep) {
        errors[..=first].rotate_right(1);
    }
    errors
}
