//! Colours, as semantic tokens.

use serde_json::{Value, json};

use crate::document::Document;
use crate::lines::Position;
use crate::params::Invalid;

pub(super) fn answer(Document { language, tree, lines, .. }: &Document, _: &Value) -> Result<Value, Invalid> {
    let (mut data, mut previous) = (Vec::new(), Position::default());
    for leaf in tree.root().descendants().filter(|node| node.is_token() || node.is_skipped()) {
        let Some(highlight) = (language.highlight)(leaf) else { continue };
        // Not all editors take a token of several lines.
        for part in lines.split(leaf.span()) {
            // Five numbers to a token: its place relative to the one before, its length, its type and its modifiers.
            let at = lines.position(part.start);
            let column = if at.line == previous.line { at.column - previous.column } else { at.column };
            data.extend([at.line - previous.line, column, lines.units(part), highlight as usize, 0]);
            previous = at;
        }
    }
    Ok(json!({ "data": data }))
}
