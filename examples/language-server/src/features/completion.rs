//! The keywords and identifiers that can stand at the cursor.

use std::collections::BTreeSet;

use precede::{Error, ErrorKind, Kind, Tree};
use serde_json::{Value, json};

use crate::document::Document;
use crate::params::Invalid;

const VARIABLE: u8 = 6;
const KEYWORD: u8 = 14;

pub(super) fn answer(document: &Document, params: &Value) -> Result<Value, Invalid> {
    let Document { language, tree, lines, .. } = document;
    let cursor = document.offset(&params["position"])?;
    let (mended, rest) = mend(document, cursor);
    let mut items = Vec::new();
    for completion in (language.completions)(&[&mended, rest].concat()) {
        // What it replaces must be in the editor's text, and not in a repair.
        let Some(start) = completion.span().start.checked_sub(mended.len()) else { continue };
        let typed = &rest[start..];
        let range = lines.range(cursor - typed.len()..cursor);
        let item = |text, kind| json!({ "label": text, "kind": kind, "textEdit": { "range": range, "newText": text } });
        match (completion.literal(), language.identifier) {
            // Punctuation is quicker to type than to pick.
            (Some(text), _) if text.contains(is_in_word) => items.push(item(text, KEYWORD)),
            (None, Some((name, kind))) if name == completion.name() => {
                let known = identifiers(tree, kind, cursor).into_iter().filter(|text| text.starts_with(typed));
                items.extend(known.map(|text| item(text, VARIABLE)));
            }
            _ => {}
        }
    }
    Ok(items.into())
}

/// The text before the cursor, as a part with its errors repaired and a rest that is unchanged.
///
/// A parser completes nothing after an error, and a text that is being written is seldom without one.
fn mend(document: &Document, cursor: usize) -> (String, &str) {
    let text = &document.tree.text()[..cursor];
    let word = text.trim_end_matches(is_in_word).len();
    // Recovery would bend the text to fit a word that is half typed, so it gets a copy with that blanked out.
    let mut blanked = document.tree.clone();
    blanked.edit(word..cursor, &" ".repeat(cursor - word)).expect("the word is a span of the text");
    let (mut mended, mut copied) = (String::new(), 0);
    for error in blanked.errors().take_while(|error| is_behind(document, error, cursor)) {
        for (span, new) in error.repair() {
            // A repair may reach beyond the cursor, but must leave the word.
            if (copied..=word).contains(&span.start) && span.start < cursor {
                mended.extend([&text[copied..span.start], new]);
                copied = span.end.min(word);
            }
        }
    }
    (mended, &text[copied..])
}

/// Whether the cursor has left an error's token. One that it is still in is only unfinished.
fn is_behind(Document { lines, .. }: &Document, error: &Error, cursor: usize) -> bool {
    // The span of the first two is only the opening, such as a string's quote.
    match error.kind() {
        ErrorKind::UnclosedToken => false,
        ErrorKind::UnknownCharacter => lines.line(error.span().start) < lines.line(cursor),
        _ => error.span().end < cursor,
    }
}

/// All but the one that is being typed.
fn identifiers(tree: &Tree, kind: Kind, cursor: usize) -> BTreeSet<&str> {
    let tokens = tree.root().descendants().filter(|node| node.kind() == kind && !node.is_missing());
    tokens.filter(|token| cursor < token.span().start || token.span().end < cursor).map(|token| token.text()).collect()
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}
