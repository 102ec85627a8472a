//! The loop that reads messages, and the documents that it keeps.

use std::collections::HashMap;
use std::error::Error;

use lsp_server::{Connection, ErrorCode, Message, Notification, Request, Response};
use serde_json::{Value, json};

use crate::document::Document;
use crate::features::Capabilities;
use crate::params::{self, Invalid};
use crate::{Language, features};

/// Answers an editor until it says `exit`. For one in another process, use [`serve_streams`](crate::serve_streams).
///
/// # Errors
/// If the editor leaves without a `shutdown`. The process should then end with a failure.
pub fn serve(language: &'static Language, connection: Connection) -> Result<(), Box<dyn Error>> {
    let mut server = Server::new(language);
    for reply in connection.receiver.iter().map_while(|message| server.handle(message)).flatten() {
        connection.sender.send(reply)?;
    }
    server.finish()
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

pub(crate) struct Server {
    language: &'static Language,
    phase: Phase,
    client: Capabilities,
    /// By their URIs. One whose text is unknown is `None`.
    documents: HashMap<String, Option<Document>>,
}

impl Server {
    pub(crate) fn new(language: &'static Language) -> Self {
        Self { language, phase: Phase::Starting, client: Capabilities::default(), documents: HashMap::new() }
    }

    /// What to send in reply, or `None` if it is time to exit.
    pub(crate) fn handle(&mut self, message: Message) -> Option<Vec<Message>> {
        Some(match message {
            Message::Request(request) => vec![self.respond(request).into()],
            Message::Notification(note) if note.method == "exit" => return None,
            Message::Notification(note) if self.phase == Phase::Running => {
                self.notice(&note).into_iter().map(Message::from).collect()
            }
            Message::Notification(_) | Message::Response(_) => Vec::new(),
        })
    }

    pub(crate) fn finish(self) -> Result<(), Box<dyn Error>> {
        if self.phase == Phase::ShutDown { Ok(()) } else { Err("the editor has left without a shutdown".into()) }
    }

    fn respond(&mut self, Request { id, method, params }: Request) -> Response {
        match self.answer(&method, &params) {
            Ok(result) => Response { id, response_result: Ok(result) },
            Err((code, message)) => Response::new_err(id, code as i32, format!("{method}: {message}")),
        }
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, (ErrorCode, String)> {
        match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.client) = (Phase::Running, Capabilities::of(&params["capabilities"]));
                Ok(json!({ "capabilities": features::capabilities(self.client) }))
            }
            (Phase::Starting, _) => Err((ErrorCode::ServerNotInitialized, "`initialize` must come first".into())),
            (Phase::Running, "initialize") => Err((ErrorCode::InvalidRequest, "the server is running".into())),
            (Phase::Running, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (Phase::Running, _) => {
                let feature =
                    features::find(method, self.client).ok_or((ErrorCode::MethodNotFound, "unknown method".into()))?;
                let result = self.document(params).and_then(|document| feature(document, params));
                result.map_err(|Invalid(message)| (ErrorCode::InvalidParams, message))
            }
            (Phase::ShutDown, _) => Err((ErrorCode::InvalidRequest, "the server has shut down".into())),
        }
    }

    fn document(&self, params: &Value) -> Result<&Document, Invalid> {
        let uri = params::uri(params)?;
        self.documents.get(uri).ok_or_else(|| not_open(uri))?.as_ref().ok_or_else(|| unknown(uri))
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
            let diagnostics =
                self.documents.get(uri).and_then(Option::as_ref).map(features::diagnostics::all).unwrap_or_default();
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
        self.documents.insert(uri.into(), Some(Document::new(self.language, text)));
        Ok(())
    }

    /// After a malformed change the text is unknown, and a fix could damage it. So the document waits for a whole text.
    fn change(&mut self, params: &Value) -> Result<(), Invalid> {
        let uri = params::uri(params)?;
        let slot = self.documents.get_mut(uri).ok_or_else(|| not_open(uri))?;
        let mut document = slot.take();
        for change in params::array(params, "contentChanges")? {
            match &mut document {
                Some(document) => document.change(change)?,
                None if change["range"].is_null() => {
                    document = Some(Document::new(self.language, params::string(change, "text")?));
                }
                None => {}
            }
        }
        *slot = Some(document.ok_or_else(|| unknown(uri))?);
        Ok(())
    }
}

fn unknown(uri: &str) -> Invalid {
    Invalid(format!("the text of {uri} is unknown after a malformed change; send all of it, or open it again"))
}

fn not_open(uri: &str) -> Invalid {
    Invalid(format!("{uri} is not open"))
}
