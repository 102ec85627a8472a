//! The lines that an editor can hide.

use serde_json::{Value, json};

use crate::Fold;
use crate::document::Document;
use crate::params::Invalid;

pub(super) fn answer(Document { language, tree, lines, .. }: &Document, _: &Value) -> Result<Value, Invalid> {
    let (mut ranges, mut previous) = (Vec::new(), None);
    for node in tree.root().descendants() {
        let Some(fold) = (language.fold)(node) else { continue };
        let span = node.span();
        // The line of its last byte, since a node may end with a line end.
        let (first, last) = (lines.line(span.start), lines.line(span.end.saturating_sub(1)));
        let last = if fold == Fold::Inside { last.saturating_sub(1) } else { last };
        // A line has one handle for folding. The outermost node comes first, and takes it.
        if first < last && previous != Some(first) {
            previous = Some(first);
            let mut range = json!({ "startLine": first, "endLine": last });
            if fold == Fold::Comment {
                range["kind"] = "comment".into();
            }
            ranges.push(range);
        }
    }
    Ok(ranges.into())
}
