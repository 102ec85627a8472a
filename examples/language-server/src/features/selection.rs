//! The ever larger phrases around a cursor.

use std::iter::once;

use serde_json::{Value, json};

use crate::document::Document;
use crate::params::{self, Invalid};

/// Each range holds the next. JSON is written, read and dropped by recursion, and some readers stop at 128 levels.
const MAX_RANGES: usize = 64;

pub(super) fn answer(document: &Document, params: &Value) -> Result<Value, Invalid> {
    let positions = params::array(params, "positions")?;
    positions.iter().map(|position| Ok(around(document, document.offset(position)?))).collect()
}

fn around(Document { tree, lines, .. }: &Document, offset: usize) -> Value {
    // A cursor just after a token means that, unless another follows at once.
    let (after, before) = (tree.node_at(offset), tree.node_at(offset.saturating_sub(1)));
    let token = [after, before].into_iter().flatten().find(|leaf| leaf.is_token());
    let leaf = token.or(after).or(before).unwrap_or(tree.root());
    let mut spans = Vec::new();
    for span in once(leaf).chain(leaf.ancestors()).map(|node| node.span()) {
        if spans.len() == MAX_RANGES {
            break;
        } else if spans.last() != Some(&span) {
            spans.push(span);
        }
    }
    // Even a list that is cut short ends with the whole text.
    spans.pop();
    let mut selection = json!({ "range": lines.range(tree.root().span()) });
    for span in spans.into_iter().rev() {
        selection = Value::from_iter([("range", lines.range(span)), ("parent", selection)]);
    }
    selection
}
