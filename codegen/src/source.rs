//! Grammar files: decoding them, and showing places in them.

use std::path::Path;

use precede_engine::errors::excerpt::Excerpt;

use crate::diagnostic::{Diagnostic, Place};

/// A text file, with the name by which the user knows it.
pub struct Source {
    /// The path as given.
    pub name: String,
    /// The text, without a byte-order mark and with `\n` for every line end.
    pub text: String,
}

/// Some characters on one line of a [`Source`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Location {
    /// Counted from 1.
    pub line: usize,
    /// The first character, counted from 0.
    pub from: usize,
    /// The character after the last.
    pub to: usize,
}

impl From<Place> for Location {
    fn from(place: Place) -> Self {
        let (start, end) = (place.start.start(), place.end.end());
        Self { line: start.line, from: start.column, to: if end.line == start.line { end.column } else { usize::MAX } }
    }
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark, and drops the mark. An error is a line and a cause.
pub fn decode(bytes: &[u8]) -> Result<String, (usize, &'static str)> {
    let line = |before: &str| before.matches('\n').count() + 1;
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err((1, "this is UTF-32; save the file as UTF-8")),
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        [0, 1..=0x7F, 0, _, ..] | [1..=0x7F, 0, _, 0, ..] => {
            return Err((1, "this looks like UTF-16 without a byte-order mark; save the file as UTF-8"));
        }
        _ => {
            let body = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            let invalid = |error: std::str::Utf8Error| {
                (line(&String::from_utf8_lossy(&body[..error.valid_up_to()])), "invalid UTF-8; save the file as UTF-8")
            };
            return str::from_utf8(body).map(str::to_owned).map_err(invalid);
        }
    };
    let (pairs, odd) = bytes[2..].as_chunks::<2>();
    let mut text = String::new();
    for c in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(c.map_err(|_| (line(&text), "invalid UTF-16"))?);
    }
    if odd.is_empty() { Ok(text) } else { Err((line(&text), "the UTF-16 text stops in the middle of a character")) }
}

impl Source {
    /// Reads a file.
    ///
    /// # Errors
    /// A message that names the file and the cause.
    pub fn read(path: &Path) -> Result<Self, String> {
        let name = path.display().to_string();
        let bytes = std::fs::read(path).map_err(|error| format!("cannot read {name}: {error}"))?;
        Self::from_bytes(name, &bytes)
    }

    /// Decodes the contents of a file.
    ///
    /// # Errors
    /// A message that names the line and the cause.
    pub fn from_bytes(name: String, bytes: &[u8]) -> Result<Self, String> {
        let text = decode(bytes).map_err(|(line, cause)| format!("{name}:{line}: {cause}"))?;
        Ok(Self { name, text: text.replace("\r\n", "\n").replace('\r', "\n") })
    }

    /// A diagnostic in the compiler's manner: message, file, line and excerpt.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let related = diagnostic
            .related
            .as_ref()
            .map(|(place, message)| (Location::from(*place), message.trim_start_matches("…and ")));
        self.report(&diagnostic.message, diagnostic.place.into(), related)
    }

    /// The same for any message, whose first line is its headline.
    pub fn report(&self, message: &str, location: Location, related: Option<(Location, &str)>) -> String {
        let (headline, details) = message.split_once('\n').unwrap_or((message, ""));
        let mut text = format!("error: {headline}\n{}", self.excerpt(location));
        text.extend(related.map(|(location, note)| format!("note: {note}\n{}", self.excerpt(location))));
        text.extend(details.lines().flat_map(|line| ["  ", line, "\n"]));
        text
    }

    fn excerpt(&self, Location { line, from, to }: Location) -> String {
        let start: usize = self.text.split_inclusive('\n').take(line.saturating_sub(1)).map(str::len).sum();
        let own = self.text[start..].lines().next().unwrap_or("");
        let offset = |column: usize| start + own.char_indices().nth(column).map_or(own.len(), |(at, _)| at);
        let margin = " ".repeat(line.to_string().len());
        let excerpt = Excerpt::new(&self.text, offset(from)..offset(to)).wide();
        format!("{margin}--> {}:{line}:{}\n{excerpt}\n", self.name, from + 1)
    }
}
