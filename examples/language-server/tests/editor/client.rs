//! An editor with one document, joined to a server in memory.

use std::thread::{self, JoinHandle};
use std::time::Duration;

use language_server::{Language, serve};
use lsp_server::{Connection, Message, Notification, Request};
use serde_json::{Value, json};

pub(crate) const URI: &str = "file:///test";

pub(crate) struct Client {
    connection: Connection,
    server: JoinHandle<bool>,
    legend: Value,
    /// The latest that were published.
    pub(crate) diagnostics: Vec<Value>,
}

impl Client {
    pub(crate) fn connect(language: &'static Language) -> Self {
        let (connection, other) = Connection::memory();
        let server = thread::spawn(move || serve(language, other).is_ok());
        Self { connection, server, legend: Value::Null, diagnostics: Vec::new() }
    }

    pub(crate) fn open(language: &'static Language, text: &str) -> Self {
        let actions = json!({ "codeActionLiteralSupport": { "codeActionKind": { "valueSet": ["quickfix"] } } });
        let own = json!({ "codeAction": actions, "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        Self::with(json!({ "textDocument": own }), language, text)
    }

    pub(crate) fn with(capabilities: Value, language: &'static Language, text: &str) -> Self {
        let mut client = Self::connect(language);
        let result = client.request("initialize", json!({ "capabilities": capabilities })).unwrap();
        client.legend = result["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        client.notify("initialized", json!({}));
        client.notify("textDocument/didOpen", json!({ "textDocument": { "uri": URI, "text": text } }));
        client.await_diagnostics();
        client
    }

    pub(crate) fn change(&mut self, changes: Value) {
        self.notify("textDocument/didChange", json!({ "textDocument": { "uri": URI }, "contentChanges": changes }));
        self.await_diagnostics();
    }

    /// Whether the server has ended well.
    pub(crate) fn exit(self) -> bool {
        self.notify("exit", Value::Null);
        self.server.join().unwrap()
    }

    pub(crate) fn notify(&self, method: &str, params: Value) {
        self.connection.sender.send(Notification::new(method.into(), params).into()).unwrap();
    }

    /// The next message. It goes through text, which fails if it nests too deeply.
    fn receive(&self) -> Message {
        let message = self.connection.receiver.recv_timeout(Duration::from_secs(60)).unwrap();
        serde_json::from_str(&serde_json::to_string(&message).unwrap()).unwrap()
    }

    pub(crate) fn notification(&self, method: &str) -> Value {
        match self.receive() {
            Message::Notification(note) if note.method == method => note.params,
            other => panic!("expected {method}, found {other:?}"),
        }
    }

    pub(crate) fn await_diagnostics(&mut self) {
        self.diagnostics = items(&self.notification("textDocument/publishDiagnostics")["diagnostics"]).to_vec();
    }

    /// The result, or the error's code.
    pub(crate) fn request(&self, method: &str, params: Value) -> Result<Value, i32> {
        self.connection.sender.send(Request::new(1.into(), method.into(), params).into()).unwrap();
        match self.receive() {
            Message::Response(response) => response.response_result.map_err(|error| error.code),
            other => panic!("expected a response, found {other:?}"),
        }
    }

    /// A request about the document.
    pub(crate) fn ask(&self, feature: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        self.request(&format!("textDocument/{feature}"), params).unwrap()
    }

    pub(crate) fn completions(&self, position: Value) -> Vec<String> {
        let found = self.ask("completion", json!({ "position": position }));
        items(&found).iter().map(|item| item["label"].as_str().unwrap().into()).collect()
    }

    /// The line, column, length and type of each.
    pub(crate) fn tokens(&self) -> Vec<(usize, usize, usize, &str)> {
        let (mut line, mut column) = (0, 0);
        let decode = |token: &[Value]| {
            let [down, right, len, kind] = [0, 1, 2, 3].map(|index| number(&token[index]));
            (line, column) = (line + down, if down == 0 { column + right } else { right });
            (line, column, len, self.legend[kind].as_str().unwrap())
        };
        items(&self.ask("semanticTokens/full", json!({}))["data"]).chunks(5).map(decode).collect()
    }

    /// From the inside out.
    pub(crate) fn selections(&self, position: Value) -> Vec<Value> {
        let found = self.ask("selectionRange", json!({ "positions": [position] }));
        std::iter::successors(found.get(0), |inner| inner.get("parent")).map(|each| each["range"].clone()).collect()
    }

    /// Such as `f:12(x:13)`, with the numbers of the kinds.
    pub(crate) fn outline(&self) -> String {
        fn show(symbols: &Value) -> String {
            let one = |symbol: &Value| {
                format!("{}:{}({})", symbol["name"].as_str().unwrap(), symbol["kind"], show(&symbol["children"]))
            };
            items(symbols).iter().map(one).collect::<Vec<_>>().join(" ").replace("()", "")
        }
        show(&self.ask("documentSymbol", json!({})))
    }
}

pub(crate) fn at(line: usize, character: usize) -> Value {
    json!({ "line": line, "character": character })
}

pub(crate) fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({ "start": at(start.0, start.1), "end": at(end.0, end.1) })
}

pub(crate) fn items(array: &Value) -> &[Value] {
    array.as_array().unwrap()
}

pub(crate) fn number(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}
