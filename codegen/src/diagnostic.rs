//! Errors in a grammar, tied to the user's tokens.

use precede_grammar::CollectVec;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote_spanned;

/// A stretch of the user's grammar. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    /// The first token.
    pub start: Span,
    /// The last token.
    pub end: Span,
}

impl Place {
    pub(crate) fn to(self, other: Self) -> Self {
        Self { start: self.start, end: other.end }
    }
}

impl From<Span> for Place {
    fn from(span: Span) -> Self {
        Self { start: span, end: span }
    }
}

/// An error, and perhaps a second place that it concerns.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    /// The cause.
    pub place: Place,
    /// What is wrong, and what to do. It may have several lines.
    pub message: String,
    /// The second place, and what stands there.
    pub related: Option<(Place, String)>,
}

impl Diagnostic {
    pub(crate) fn new(place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { place: place.into(), message: message.into(), related: None }
    }

    pub(crate) fn related(self, place: impl Into<Place>, message: impl Into<String>) -> Self {
        Self { related: Some((place.into(), message.into())), ..self }
    }

    /// A `compile_error!` for each place. A macro has no other way to underline two.
    pub(crate) fn to_compile_errors(&self) -> TokenStream {
        let mut errors = compile_error(self.place, &self.message);
        errors.extend(self.related.iter().map(|(place, message)| compile_error(*place, message)));
        errors
    }
}

fn compile_error(place: Place, message: &str) -> TokenStream {
    let mut message = Literal::string(message);
    message.set_span(place.end);
    let mut call = quote_spanned!(place.start=> ::core::compile_error!);
    call.extend(quote_spanned!(place.end=> { #message }));
    call
}

/// The candidate that `name` is most likely a misspelling of.
pub(crate) fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let letters = |name: &str| name.to_lowercase().chars().collect_vec();
    let wanted = letters(name);
    let scored = candidates.into_iter().map(|candidate| (edit_distance(&wanted, &letters(candidate)), candidate));
    scored.filter(|&(distance, _)| distance <= (wanted.len() + 1) / 3).min().map(|(_, candidate)| candidate)
}

/// Insertions, deletions, substitutions and swaps of neighbours each count one.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect_vec()];
    for i in 0..a.len() {
        let mut row = vec![i + 1];
        for j in 0..b.len() {
            let mut best = (rows[i][j] + usize::from(a[i] != b[j])).min(rows[i][j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                best = best.min(rows[i - 1][j - 1] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
