//! The outline, as document symbols.

use serde_json::{Value, json};

use crate::document::Document;
use crate::params::{self, Invalid};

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

/// The same as a list, in which each symbol names the one around it.
pub(super) fn flat(document: &Document, params: &Value) -> Result<Value, Invalid> {
    let (uri, nested, mut all) = (params::uri(params)?, answer(document, params)?, Vec::new());
    let mut pending: Vec<(&Value, Option<&Value>)> = children(&nested).map(|symbol| (symbol, None)).collect();
    while let Some((symbol, container)) = pending.pop() {
        let mut entry = json!({ "name": symbol["name"], "kind": symbol["kind"], "location": { "uri": uri, "range": symbol["range"] } });
        container.into_iter().for_each(|name| entry["containerName"] = name.clone());
        all.push(entry);
        pending.extend(children(&symbol["children"]).map(|child| (child, Some(&symbol["name"]))));
    }
    Ok(all.into())
}

/// The last comes first.
fn children(symbols: &Value) -> impl Iterator<Item = &Value> {
    symbols.as_array().into_iter().flatten().rev()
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
