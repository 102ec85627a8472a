//! Quick fixes: the repairs that recovery has assumed.

use std::ops::Range;

use serde_json::{Value, json};

use super::diagnostics::{diagnostic, shown_span};
use crate::document::Document;
use crate::params::{self, Invalid};

pub(super) fn answer(document: &Document, params: &Value) -> Result<Value, Invalid> {
    let Document { lines, .. } = document;
    let (uri, asked) = (params::uri(params)?, document.span(&params["range"])?);
    if params["context"]["only"]
        .as_array()
        .is_some_and(|kinds| kinds.iter().all(|kind| kind != "quickfix" && kind != ""))
    {
        return Ok(json!([]));
    }
    // Anywhere on its line will do, so that the cursor need not hit an empty span.
    let is_near = |span: Range<usize>| {
        lines.line(span.start) <= lines.line(asked.end) && lines.line(asked.start) <= lines.line(span.end)
    };
    let mut fixes = Vec::new();
    for error in document.errors().iter().filter(|error| error.repair().next().is_some()) {
        if is_near(shown_span(document, error)) || error.repair().any(|(span, _)| is_near(span)) {
            let edits: Vec<_> =
                error.repair().map(|(span, new)| json!({ "range": lines.range(span), "newText": new })).collect();
            fixes.push(json!({
                "title": error.help(),
                "kind": "quickfix",
                "diagnostics": [diagnostic(document, error)],
                "edit": { "changes": { uri: edits } },
            }));
        }
    }
    Ok(fixes.into())
}
