//! Errors of syntax.

use std::ops::Range;

use precede::Error;
use serde_json::{Value, json};

use crate::document::Document;

pub(crate) fn all(document: &Document) -> Vec<Value> {
    document.errors().iter().map(|error| diagnostic(document, error)).collect()
}

pub(super) fn diagnostic(document: &Document, error: &Error) -> Value {
    const ERROR: u8 = 1;
    let range = document.lines.range(shown_span(document, error));
    json!({ "range": range, "severity": ERROR, "source": document.language.name, "message": error.message() })
}

/// An error at the end moves back over blank lines, since some editors do not show the last of those.
pub(super) fn shown_span(document: &Document, error: &Error) -> Range<usize> {
    let (span, text) = (error.unfinished().unwrap_or_else(|| error.span()), document.tree.text());
    if span.start == text.len() { text.trim_end().len()..text.trim_end().len() } else { span }
}
