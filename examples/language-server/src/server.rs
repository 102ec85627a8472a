//! The loop that reads messages, and the documents that it keeps.

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::document::Document;
use crate::params::{self, Invalid};
use crate::{Language, features};

/// Answers an editor until it says `exit`.
///
/// # Errors
/// If the editor leaves without a `shutdown`. The process should then end with a failure.
pub fn serve(language: &'static Language, connection: Connection) -> Result<(), Box<dyn Error>> {
    let mut server = Server { language, phase: Phase::Starting, documents: HashMap::new() };
    for message in &connection.receiver {
        match message {
            Message::Request(request) => connection.sender.send(server.respond(request).into())?,
            Message::Notification(note) if note.method == "exit" => break,
            Message::Notification(note) if server.phase == Phase::Running => {
                for reply in server.notice(&note) {
                    connection.sender.send(reply.into())?;
                }
            }
            Message::Notification(_) | Message::Response(_) => {}
        }
    }
    if server.phase == Phase::ShutDown { Ok(()) } else { Err("the editor has left without a shutdown".into()) }
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server {
    language: &'static Language,
    phase: Phase,
    /// By their URIs.
    documents: HashMap<String, Document>,
}

impl Server {
    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        match self.answer(&method, &params) {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, format!("{method}: {message}")),
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, (ErrorCode, String)> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                Ok(json!({ "capabilities": features::capabilities() }))
            }
            (Phase::Starting, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
            (Phase::Running, "initialize") => Err((ErrorCode::InvalidRequest, "the server is running".into())),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                let feature = features::find(method).ok_or((ErrorCode::MethodNotFound, "unknown method".into()))?;
                let result = self.document(params).and_then(|document| feature(document, params));
                result.map_err(|Invalid(message)| (ErrorCode::InvalidParams, message))
            }
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server has shut down".into())),
        }
    }

    fn document(&self, params: &Value) -> Result<&Document, Invalid> {
        let uri = params::uri(params)?;
        self.documents.get(uri).ok_or_else(|| not_open(uri))
    }

    /// Acts on a notification, and returns those that follow from it.
    fn notice(&mut self, Notification { method, params }: &Notification) -> Vec<Notification> {
        let outcome = match method.as_str() {
            "textDocument/didOpen" => self.open(params),
            "textDocument/didChange" => self.change(params),
            "textDocument/didClose" => params::uri(params).map(|uri| drop(self.documents.remove(uri))),
            _ => return Vec::new(),
        };
        let mut replies = Vec::new();
        // A notification has no response, so its failure goes to the editor's log.
        if let Err(Invalid(message)) = outcome {
            let entry = json!({ "type": 1, "message": format!("{method}: {message}") });
            replies.push(Notification::new("window/logMessage".into(), entry));
        }
        if let Ok(uri) = params::uri(params) {
            let diagnostics = self.documents.get(uri).map(features::diagnostics::all).unwrap_or_default();
            let mut report = json!({ "uri": uri, "diagnostics": diagnostics });
            if let Some(version) = params["textDocument"]["version"].as_i64() {
                report["version"] = version.into();
            }
            replies.push(Notification::new("textDocument/publishDiagnostics".into(), report));
        }
        replies
    }

    fn open(&mut self, params: &Value) -> Result<(), Invalid> {
        let (uri, text) = (params::uri(params)?, params::string(&params["textDocument"], "text")?);
        self.documents.insert(uri.into(), Document::new(self.language, text));
        Ok(())
    }

    /// A malformed change closes the document: its text is then unknown, and a fix could damage it.
    fn change(&mut self, params: &Value) -> Result<(), Invalid> {
        let uri = params::uri(params)?;
        let mut document = self.documents.remove(uri).ok_or_else(|| not_open(uri))?;
        for change in params::array(params, "contentChanges")? {
            document.change(change)?;
        }
        self.documents.insert(uri.into(), document);
        Ok(())
    }
}

fn not_open(uri: &str) -> Invalid {
    Invalid(format!("{uri} is not open"))
}
