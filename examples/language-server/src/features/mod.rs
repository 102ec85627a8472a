//! What the server can do with a document, one feature to a file.

mod completion;
pub(crate) mod diagnostics;
mod fixes;
mod folding;
mod highlighting;
mod outline;
mod selection;

use serde_json::{Value, json};

use crate::Highlight;
use crate::document::Document;
use crate::params::Invalid;

/// Answers a request with these parameters.
type Feature = fn(&Document, &Value) -> Result<Value, Invalid>;

pub(crate) fn find(method: &str) -> Option<Feature> {
    Some(match method {
        "textDocument/codeAction" => fixes::answer,
        "textDocument/completion" => completion::answer,
        "textDocument/documentSymbol" => outline::answer,
        "textDocument/foldingRange" => folding::answer,
        "textDocument/selectionRange" => selection::answer,
        "textDocument/semanticTokens/full" => highlighting::answer,
        _ => return None,
    })
}

pub(crate) fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
        "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        "completionProvider": {},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "semanticTokensProvider": { "full": true, "legend": { "tokenTypes": Highlight::LEGEND, "tokenModifiers": [] } },
    })
}
