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

/// The forms of answers that an editor has said it can take.
#[derive(Clone, Copy, Default)]
pub(crate) struct Capabilities {
    /// Code actions with an edit. Otherwise it takes only commands, and this server has none.
    action_literals: bool,
    nested_symbols: bool,
}

impl Capabilities {
    pub(crate) fn of(capabilities: &Value) -> Self {
        let own = &capabilities["textDocument"];
        Self {
            action_literals: own["codeAction"]["codeActionLiteralSupport"].is_object(),
            nested_symbols: own["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
        }
    }
}

pub(crate) fn find(method: &str, client: Capabilities) -> Option<Feature> {
    Some(match method {
        "textDocument/codeAction" if client.action_literals => fixes::answer,
        "textDocument/codeAction" => |_, _| Ok(json!([])),
        "textDocument/completion" => completion::answer,
        "textDocument/documentSymbol" if client.nested_symbols => outline::answer,
        "textDocument/documentSymbol" => outline::flat,
        "textDocument/foldingRange" => folding::answer,
        "textDocument/selectionRange" => selection::answer,
        "textDocument/semanticTokens/full" => highlighting::answer,
        _ => return None,
    })
}

pub(crate) fn capabilities(client: Capabilities) -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
        "codeActionProvider": if client.action_literals { json!({ "codeActionKinds": ["quickfix"] }) } else { false.into() },
        "completionProvider": {},
        "documentSymbolProvider": true,
        "foldingRangeProvider": true,
        "selectionRangeProvider": true,
        "semanticTokensProvider": { "full": true, "legend": { "tokenTypes": Highlight::LEGEND, "tokenModifiers": [] } },
    })
}
