//! The outline, as document symbols.

use serde_json::{Value, json};

use crate::document::Document;
use crate::params::Invalid;

/// Deeper symbols are listed at this depth. Each takes two levels of JSON, which is written and read by recursion.
const MAX_DEPTH: usize = 32;

pub(super) fn answer(Document { language, tree, lines, .. }: &Document, _: &Value) -> Result<Value, Invalid> {
    let mut outline = Outline::default();
    for node in tree.root().descendants() {
        let Some(symbol) = (language.symbol)(node) else { continue };
        let name = tree.text()[symbol.name.clone()].split_whitespace().collect::<Vec<_>>().join(" ");
        // Recovery may have made the name up, and editors refuse an empty one.
        if name.is_empty() {
            continue;
        }
        let span = node.span();
        outline.close_before(span.start);
        let entry = json!({
            "name": name,
            "kind": symbol.kind as u8,
            "range": lines.range(span.clone()),
            "selectionRange": lines.range(symbol.name),
        });
        outline.open.push(Open { entry, end: span.end, children: Vec::new() });
    }
    outline.close_before(usize::MAX);
    Ok(outline.top.into())
}

#[derive(Default)]
struct Outline {
    top: Vec<Value>,
    /// The symbols that may get more children, from the outside in.
    open: Vec<Open>,
}

struct Open {
    entry: Value,
    end: usize,
    children: Vec<Value>,
}

impl Outline {
    /// Finishes the symbols that cannot hold one which starts at this offset.
    fn close_before(&mut self, offset: usize) {
        loop {
            let is_full = self.open.len() == MAX_DEPTH;
            let Some(mut last) = self.open.pop_if(|last| is_full || last.end <= offset) else { return };
            last.entry["children"] = last.children.into();
            self.open.last_mut().map_or(&mut self.top, |parent| &mut parent.children).push(last.entry);
        }
    }
}
