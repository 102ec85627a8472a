//! From the bytes of a file to its text, by its byte-order mark and its coding line.

use super::encodings::{self, Encoding};
use crate::files::{self, Legacy};

const MARK: &[u8] = b"\xEF\xBB\xBF";

/// Decodes UTF-8, Latin-1 or ASCII. Of the other encodings that Python knows, only ASCII text is read here.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if u32::try_from(bytes.len()).is_err() {
        return Err("the file is too large: spans reach only 4 GiB".into());
    }
    if bytes.contains(&0) || matches!(bytes[..], [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]) {
        return Err("Python source cannot hold a zero byte; if this is UTF-16, save it as UTF-8".into());
    }
    let after_mark = bytes.strip_prefix(MARK);
    // The parser would skip the second.
    if after_mark.is_some_and(|rest| rest.starts_with(MARK)) {
        return Err("the file starts with two byte-order marks".into());
    }
    let name = coding(after_mark.unwrap_or(&bytes)).unwrap_or_else(|| "utf-8".into());
    // Editors add to a name, as in `utf-8-unix`.
    let is = |family| name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'));
    let encoding = match () {
        () if is("utf-8") => Some(Encoding::Utf8),
        () if after_mark.is_some() => {
            return Err(format!("the byte-order mark says `utf-8`, but the coding line says `{name}`"));
        }
        () if ["latin-1", "iso-8859-1", "iso-latin-1"].into_iter().any(is) => Some(Encoding::Latin1),
        () => encodings::find(&name),
    };
    match encoding {
        Some(Encoding::Utf8) => files::decode(bytes, Legacy::Refuse),
        Some(Encoding::Latin1) => Ok(bytes.into_iter().map(char::from).collect()),
        Some(Encoding::LikeAscii) if bytes.is_ascii() => files::decode(bytes, Legacy::Refuse),
        _ => Err(format!("cannot read this file as `{name}`; save it as UTF-8")),
    }
}

/// The name after `coding:` or `coding=` in a comment on one of the first two lines, with no code before it.
fn coding(mut bytes: &[u8]) -> Option<String> {
    for _ in 0..2 {
        let (line, rest) = bytes.split_at(memchr::memchr2(b'\n', b'\r', bytes).unwrap_or(bytes.len()));
        if !matches!(line.trim_ascii_start(), [] | [b'#', ..]) {
            return None;
        }
        let line = String::from_utf8_lossy(line);
        for after in line.match_indices("coding").map(|(at, word)| &line[at + word.len()..]) {
            let value = after.strip_prefix([':', '=']).unwrap_or_default().trim_start_matches([' ', '\t']);
            let length = value.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte)).count();
            if length > 0 {
                return Some(value[..length].to_ascii_lowercase().replace('_', "-"));
            }
        }
        bytes = rest.strip_prefix(b"\r\n").or(rest.get(1..))?;
    }
    None
}
