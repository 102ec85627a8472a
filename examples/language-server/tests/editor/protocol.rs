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
    let wrong = [json!(1), json!([{}]), json!([{ "range": 1, "text": "" }])];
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
        if method == "didChange" {
            client.change(json!([{ "text": "x = = 1" }]));
            assert_eq!(client.diagnostics.len(), 1);
        }
    }
}

#[test]
fn a_backwards_range_is_the_text_between_its_ends() {
    let mut client = Client::open(&LUA, "x = = 1");
    client.change(json!([{ "range": range((0, 4), (0, 2)), "text": "" }]));
    assert!(client.diagnostics.is_empty() && client.tokens().len() == 2);
}

#[test]
fn an_editor_gets_only_the_forms_that_it_has_asked_for() {
    let (text, asked) = ("local function f() local x = end", json!({ "range": range((0, 0), (0, 1)) }));
    let (plain, full) = (Client::with(json!({}), &LUA, text), Client::open(&LUA, text));
    assert!(plain.ask("codeAction", asked.clone()) == json!([]) && full.ask("codeAction", asked) != json!([]));
    let others = json!({ "range": range((0, 0), (0, 1)), "context": { "only": ["refactor"] } });
    assert_eq!(full.ask("codeAction", others), json!([]));
    let symbols = plain.ask("documentSymbol", json!({}));
    assert_eq!(
        symbols[0],
        json!({ "name": "f", "kind": 12, "location": { "uri": URI, "range": range((0, 0), (0, 32)) } })
    );
    assert_eq!((&symbols[1]["name"], &symbols[1]["containerName"]), (&json!("x"), &json!("f")));
}

#[test]
fn a_shebang_is_a_comment_for_as_long_as_it_starts_the_text() {
    let mut client = Client::open(&LUA, "#!/usr/bin/env lua\nx = 1");
    assert!(client.diagnostics.is_empty() && client.tokens()[0] == (0, 0, 18, "comment"));
    for (start, end, text, is_valid) in
        [(0, 0, " ", false), (0, 1, "", true), (1, 2, "-", false), (1, 2, "!", true), (2, 2, " ", true)]
    {
        client.change(json!([{ "range": range((0, start), (0, end)), "text": text }]));
        assert_eq!(client.diagnostics.is_empty(), is_valid, "{text:?}");
    }
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let open = r#"{"method":"textDocument/didOpen","params":{"textDocument":{"uri":"a","text":"x = '\ud800\ud83e\udd80' )"}}}"#;
    let bodies: [&[u8]; 9] = [
        br#"{"id":1,"method":"initialize","params":{}}"#,
        b"{",
        b"\"\xFF\"",
        b"[]",
        br#"{"id":7,"method":1}"#,
        br#"{"id":8,"result":null}"#,
        open.as_bytes(),
        br#"{"id":2,"method":"shutdown"}"#,
        br#"{"method":"exit"}"#,
    ];
    let input =
        bodies.map(|body| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()).concat();
    let mut output = Vec::new();
    assert!(language_server::serve_streams(&LUA, &input[..], &mut output).is_ok());
    let output = String::from_utf8(output).unwrap();
    let body = |frame: &str| serde_json::from_str(frame.split_once("\r\n\r\n").unwrap().1).unwrap();
    let replies: Vec<Value> = output.split("Content-Length").skip(1).map(body).collect();
    let errors: Vec<Value> = replies[1..5].iter().map(|reply| json!([reply["id"], reply["error"]["code"]])).collect();
    assert_eq!(Value::from(errors), json!([[null, -32700], [null, -32700], [null, -32600], [7, -32600]]));
    assert_eq!((replies.len(), &replies[5]["params"]["diagnostics"][0]["range"]["start"]), (7, &at(0, 10)));
    assert!(language_server::serve_streams(&LUA, &b"Length: 1\r\n\r\n1"[..], Vec::new()).is_err());
}
