//! The protocol's frames on a pair of streams. The reader of `lsp_server` gives up at the first that is malformed.

use std::error::Error;
use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde_json::{Value, json};

use crate::Language;
use crate::server::Server;

/// Like [`serve`](crate::serve), on standard input and output or on a socket.
///
/// # Errors
/// Also if a stream fails, or a frame has no length, so that the next cannot be found.
pub fn serve_streams(
    language: &'static Language,
    mut input: impl BufRead,
    mut output: impl Write,
) -> Result<(), Box<dyn Error>> {
    let mut server = Server::new(language);
    while let Some(body) = frame(&mut input)? {
        match message(body) {
            Ok(message) => {
                let Some(replies) = server.handle(message) else { break };
                replies.into_iter().try_for_each(|reply| reply.write(&mut output))?;
            }
            Err(response) => {
                let body = response.to_string();
                write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
                output.flush()?;
            }
        }
    }
    server.finish()
}

/// The next body, or `None` at the end of the input.
fn frame(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut len: Option<u64> = None;
    loop {
        let mut line = String::new();
        if input.read_line(&mut line)? == 0 {
            return Ok(None);
        }
        match line.trim_end().split_once(':') {
            Some((name, value)) if name.eq_ignore_ascii_case("Content-Length") => len = value.trim().parse().ok(),
            None if line.trim_end().is_empty() => break,
            _ => {}
        }
    }
    let (len, mut body) = (len.ok_or_else(|| io::Error::other("a message has no `Content-Length`"))?, Vec::new());
    Ok((input.take(len).read_to_end(&mut body)? as u64 == len).then_some(body))
}

/// The message, or else the response that JSON-RPC asks for.
fn message(mut body: Vec<u8>) -> Result<Message, Value> {
    let refusal = |id: &Value, code: ErrorCode, message: String| json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } });
    replace_lone_surrogates(&mut body);
    let value: Value = serde_json::from_slice(&body)
        .map_err(|error| refusal(&Value::Null, ErrorCode::ParseError, error.to_string()))?;
    let id = Some(&value["id"]).filter(|id| id.is_string() || id.is_number()).cloned().unwrap_or_default();
    let is_response = value.get("method").is_none() && (value.get("result").is_some() || value.get("error").is_some());
    match serde_json::from_value(value) {
        Ok(message @ Message::Request(_)) => Ok(message),
        Ok(message @ Message::Notification(_)) if id.is_null() => Ok(message),
        Ok(message @ Message::Response(_)) if is_response => Ok(message),
        _ => Err(refusal(&id, ErrorCode::InvalidRequest, "this is no request, notification or response".into())),
    }
}

/// An editor's text may hold half of a surrogate pair, and Rust's cannot. U+FFFD is one unit too, so no position moves.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit = |json: &[u8], at: usize| {
        u16::from_str_radix(str::from_utf8(json.get(at..at + 6)?.strip_prefix(b"\\u")?).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(&byte) = json.get(at) {
        at += match unit(json, at) {
            Some(0xD800..=0xDBFF) if matches!(unit(json, at + 6), Some(0xDC00..=0xDFFF)) => 12,
            Some(0xD800..=0xDFFF) => {
                json[at + 2..at + 6].copy_from_slice(b"FFFD");
                6
            }
            _ => 1 + usize::from(byte == b'\\'),
        };
    }
}
