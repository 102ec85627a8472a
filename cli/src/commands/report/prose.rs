//! Doc comments as HTML: the common part of Markdown, with no raw HTML.

use std::collections::HashMap;

use super::html::{escape, link};

/// The anchors of rules and tokens, by name.
pub(super) type Names<'a> = HashMap<&'a str, &'a str>;

/// How far a closing mark is looked for, so that a comment full of opening ones takes linear time.
const REACH: usize = 1000;

pub(super) fn prose(docs: &str, names: &Names<'_>) -> String {
    let is_fence = |line: &str| line.trim_start().starts_with("```");
    let starts_block = |line: &str| is_fence(line) || item(line).or(heading(line)).is_some() || line.trim().is_empty();
    let (mut html, mut lines) = (String::new(), docs.lines().peekable());
    while let Some(line) = lines.next() {
        if is_fence(line) {
            let indent = &line[..line.len() - line.trim_start().len()];
            let code = lines.by_ref().take_while(|line| !is_fence(line));
            let code: Vec<&str> = code.map(|line| line.strip_prefix(indent).unwrap_or(line)).collect();
            html += &format!("<pre>{}</pre>", escape(&code.join("\n")));
        } else if let Some(title) = heading(line) {
            html += &format!("<p><strong>{}</strong></p>", inline(title, names));
        } else if !line.trim().is_empty() {
            let rest = std::iter::from_fn(|| lines.next_if(|line| !starts_block(line)));
            let text: Vec<&str> = [item(line).unwrap_or(line)].into_iter().chain(rest).map(str::trim).collect();
            let text = inline(&text.join(" "), names);
            if item(line).is_none() {
                html += &format!("<p>{text}</p>");
            } else if let Some(list) = html.strip_suffix("</ul>") {
                html.insert_str(list.len(), &format!("<li>{text}</li>"));
            } else {
                html += &format!("<ul><li>{text}</li></ul>");
            }
        }
    }
    html
}

fn item(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix(['-', '*'])?.strip_prefix(' ')
}

fn heading(line: &str) -> Option<&str> {
    line.trim_start().strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')
}

fn inline(mut text: &str, names: &Names<'_>) -> String {
    let mut html = String::new();
    while let Some(at) = text.find(['`', '*', '[']) {
        html += &escape(&text[..at]);
        let near = &text[at..text.floor_char_boundary(at + REACH)];
        let (marked, len) = span(near, names).unwrap_or_else(|| (near[..1].into(), 1));
        html += &marked;
        text = &text[at + len..];
    }
    html + &escape(text)
}

/// The code, emphasis or link that a text starts with, and its length.
fn span(text: &str, names: &Names<'_>) -> Option<(String, usize)> {
    let named = |name: &str| names.get(name).map(|anchor| link(name, anchor));
    if let Some(rest) = text.strip_prefix('[') {
        let (label, after) = rest.split_once(']')?;
        let Some((address, _)) = after.strip_prefix('(').and_then(|after| after.split_once(')')) else {
            return Some((format!("<code>{}</code>", named(label.trim_matches('`'))?), label.len() + 2));
        };
        // Another scheme could run a script, and a path into rustdoc leads nowhere from here.
        let is_web = address.starts_with("https://") || address.starts_with("http://");
        let shown = escape(&label.replace('`', ""));
        let html = if is_web { format!("<a href=\"{}\">{shown}</a>", escape(address)) } else { shown };
        return Some((html, label.len() + address.len() + 4));
    }
    let rest = text.trim_start_matches(text.chars().next()?);
    let mark = &text[..text.len() - rest.len()];
    let (inner, _) = rest.split_once(mark)?;
    let html = match mark {
        _ if mark.starts_with('`') => format!("<code>{}</code>", named(inner).unwrap_or_else(|| escape(inner))),
        _ if inner.trim() != inner => return None,
        "*" => format!("<em>{}</em>", inline(inner, names)),
        _ => format!("<strong>{}</strong>", inline(inner, names)),
    };
    Some((html, inner.len() + 2 * mark.len()))
}
