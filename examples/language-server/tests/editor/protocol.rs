//! Messages that are wrong, or come at the wrong time.

use lsp_server::ErrorCode::{InvalidParams, InvalidRequest, MethodNotFound, ServerNotInitialized};
use serde_json::{Value, json};

use crate::client::{Client, URI, at, range};
use crate::lua::LUA;

#[test]
fn requests_wait_for_their_phase() {
    let client = Client::connect(&LUA);
    assert_eq!(client.request("shutdown", Value::Null), Err(ServerNotInitialized as i32));
    assert!(client.request("initialize", json!({})).is_ok());
    assert_eq!(client.request("initialize", json!({})), Err(InvalidRequest as i32));
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(client.request("textDocument/foldingRange", json!({})), Err(InvalidRequest as i32));
    assert!(client.exit());
    assert!(!Client::open(&LUA, "").exit());
}

#[test]
fn wrong_requests_get_errors() {
    let client = Client::open(&LUA, "x = 1");
    client.notify("unknown", json!(1));
    assert_eq!(client.request("unknown", Value::Null), Err(MethodNotFound as i32));
    let values = [json!(null), json!("x"), json!([1]), json!({ "line": -1, "character": 0.5 }), range((0, 2), (0, 1))];
    for (feature, key) in [("completion", "position"), ("codeAction", "range"), ("selectionRange", "positions")] {
        for value in &values {
            let elsewhere = json!({ "textDocument": { "uri": "file:///other" }, "position": at(0, 0) });
            for params in [value.clone(), json!({ "textDocument": { "uri": URI }, key: value }), elsewhere] {
                assert_eq!(client.request(&format!("textDocument/{feature}"), params), Err(InvalidParams as i32));
            }
        }
    }
    assert_eq!(client.tokens().len(), 2);
}

#[test]
fn a_document_ends_with_a_close_or_a_malformed_change() {
    let wrong = [json!(1), json!([{}]), json!([{ "range": range((0, 2), (0, 1)), "text": "" }])];
    for (method, changes) in wrong.map(|changes| ("didChange", changes)).into_iter().chain([("didClose", json!(null))])
    {
        let mut client = Client::open(&LUA, "x = ");
        let params = json!({ "textDocument": { "uri": URI }, "contentChanges": changes });
        client.notify(&format!("textDocument/{method}"), params.clone());
        if method == "didChange" {
            client.notification("window/logMessage");
        }
        client.await_diagnostics();
        assert!(client.diagnostics.is_empty());
        assert_eq!(client.request("textDocument/foldingRange", params), Err(InvalidParams as i32));
    }
}
