//! Text, links and anchors, for HTML and SVG alike.

use super::reference::{Kind, Phrase};

/// Control characters are spelt out, since a browser would drop or hide them.
pub(super) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if c.is_control() && c != '\n' && c != '\t' => escaped.extend(c.escape_debug()),
            _ => escaped.push(c),
        }
    }
    escaped
}

/// An `id` that needs no escaping. It depends only on the name, so a link from elsewhere survives a change of the grammar.
pub(super) fn anchor(prefix: &str, name: &str) -> String {
    let spell =
        |c: char| if c.is_ascii_alphanumeric() || c == '_' { c.into() } else { format!("-{:x}-", u32::from(c)) };
    format!("{prefix}-{}", name.chars().map(spell).collect::<String>())
}

pub(super) fn link(text: &str, anchor: &str) -> String {
    format!("<a href=\"#{anchor}\">{}</a>", escape(text))
}

pub(super) fn phrase(phrase: &Phrase) -> String {
    phrase.0.iter().map(|(text, anchor)| anchor.as_ref().map_or_else(|| escape(text), |to| link(text, to))).collect()
}

pub(super) fn class(kind: Kind) -> &'static str {
    match kind {
        Kind::Literal => "literal",
        Kind::Token => "token",
        Kind::Rule => "rule",
        Kind::Parameter => "parameter",
        Kind::Note => "note",
    }
}
