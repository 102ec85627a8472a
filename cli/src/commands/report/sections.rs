//! The parts of the page that are about the language: rules, tokens and levels.

use std::collections::HashMap;

use precede_grammar::Assoc;

use super::diagram::svg;
use super::html::{class, escape, link, phrase};
use super::prose::{Names, prose};
use super::reference::{Group, Kind, Level, Phrase, Reference, Rule, Token, Word, level_anchor};

/// The room for a diagram on a desk's screen and on a phone's, as `page.css` gives it.
const WIDE: i64 = 860;
const NARROW: i64 = 400;
/// More users of a symbol than this are folded away.
const MAX_USERS: usize = 8;

const CONTEXTUAL: &str = r#" <span class="tag" title="Read only where it can come">contextual</span>"#;
const UNUSED: &str = r#"<div class="users">No rule uses it, so it is an error wherever it is read.</div>"#;

pub(super) struct Sections<'a> {
    reference: &'a Reference,
    names: Names<'a>,
    /// By anchor, the names and anchors of all else that links there.
    users: HashMap<&'a str, Vec<(&'a str, &'a str)>>,
}

impl<'a> Sections<'a> {
    pub(super) fn new(reference: &'a Reference) -> Self {
        let (mut names, mut users) = (Names::new(), HashMap::<_, Vec<_>>::new());
        let mut note = |user: (&'a str, &'a str), phrase: &'a Phrase| {
            for anchor in phrase.anchors().filter(|&anchor| anchor != user.1) {
                let known = users.entry(anchor).or_default();
                known.extend((known.last() != Some(&user)).then_some(user));
            }
        };
        for token in &reference.tokens {
            let phrases = token.remarks.iter().map(|(_, phrase)| phrase).chain([&token.pattern]);
            phrases.for_each(|phrase| note((&token.name, &token.anchor), phrase));
            names.extend((token.group != Group::Skip).then_some((&*token.name, &*token.anchor)));
        }
        for rule in &reference.rules {
            rule.shape.each_word(&mut |word| note((&rule.name, &rule.anchor), &word.phrase));
            names.insert(&rule.name, &rule.anchor);
        }
        Self { reference, names, users }
    }

    pub(super) fn introduction(&self) -> String {
        prose(&self.reference.docs, &self.names)
    }

    pub(super) fn size(&self) -> String {
        let count = |count: usize, what: &str| format!("{count} {what}{}", if count == 1 { "" } else { "s" });
        let tokens = self.group(Group::Defined).count() + self.group(Group::Bare).count();
        format!("{} and {}", count(self.reference.rules.len(), "rule"), count(tokens, "token"))
    }

    pub(super) fn index(&self) -> String {
        let mut rules: Vec<&Rule> = self.reference.rules.iter().collect();
        rules.sort_by_cached_key(|rule| alphabetical(&rule.name));
        rules.iter().map(|rule| link(&rule.name, &rule.anchor)).collect()
    }

    pub(super) fn rules(&self) -> String {
        let mut kinds = Vec::new();
        for rule in &self.reference.rules {
            rule.shape.each_word(&mut |word| kinds.extend((!kinds.contains(&word.kind)).then_some(word.kind)));
        }
        let key = [
            (Kind::Literal, "exact text"),
            (Kind::Token, "token"),
            (Kind::Rule, "rule"),
            (Kind::Parameter, "parameter"),
        ];
        let key = key.iter().filter(|(kind, _)| kinds.contains(kind)).map(|(kind, text)| chip(*kind, text));
        let entries =
            self.reference.rules.iter().filter(|rule| rule.is_entry).map(|rule| link(&rule.name, &rule.anchor));
        format!(
            "<p>{}Follow a track from left to right; an arrow marks the way round a loop.</p>\n<p class=\"key\">{}</p>\n{}",
            around("A text starts at ", &entries.collect::<Vec<_>>().join(" or "), ". "),
            key.collect::<Vec<_>>().join(" "),
            self.reference.rules.iter().map(|rule| self.rule(rule)).collect::<String>()
        )
    }

    fn rule(&self, rule: &Rule) -> String {
        let mut heading = link(&rule.name, &rule.anchor);
        if !rule.parameters.is_empty() {
            heading += &escape(&format!("<{}>", rule.parameters.join(", ")));
        }
        for (_, tag) in [(rule.is_entry, "start"), (rule.is_inline, "inline")].iter().filter(|(holds, _)| *holds) {
            heading += &format!(" <span class=\"tag\">{tag}</span>");
        }
        let figure = match svg(&rule.shape, WIDE) {
            _ if rule.starts.is_empty() => "<p>It has no alternatives, so it matches nothing.</p>".into(),
            (only, ..=NARROW) => format!("<figure>{only}</figure>"),
            (wide, _) => {
                format!(
                    "<figure class=\"wide\">{wide}</figure><figure class=\"narrow\">{}</figure>",
                    svg(&rule.shape, NARROW).0
                )
            }
        };
        let footnotes: String =
            rule.footnotes.iter().map(|docs| format!("<li>{}</li>", prose(docs, &self.names))).collect();
        format!(
            "<article id=\"{}\"><h3>{heading}</h3>{}{figure}{}{}</article>\n",
            rule.anchor,
            prose(&rule.docs, &self.names),
            around("<ol>", &footnotes, "</ol>"),
            self.used_by(&rule.anchor, "Used by ")
        )
    }

    fn used_by(&self, anchor: &str, words: &str) -> String {
        let Some(users) = self.users.get(anchor) else { return String::new() };
        let links =
            |users: &[(&str, &str)]| users.iter().map(|(name, to)| link(name, to)).collect::<Vec<_>>().join(", ");
        let (first, rest) = users.split_at(if users.len() > MAX_USERS { MAX_USERS / 2 } else { users.len() });
        let more = around(&format!(" <details><summary>and {} more</summary>", rest.len()), &links(rest), "</details>");
        format!("<div class=\"users\">{words}{}{more}</div>", links(first))
    }

    fn group(&self, group: Group) -> impl Iterator<Item = &'a Token> + use<'a> {
        self.reference.tokens.iter().filter(move |token| token.group == group)
    }

    pub(super) fn tokens(&self) -> String {
        let defined = |group: Group| self.group(group).map(|token| self.definition(token)).collect::<String>();
        let bare = |wanted: &dyn Fn(&Token) -> bool| {
            let mut tokens: Vec<&Token> = self.group(Group::Bare).filter(|token| wanted(token)).collect();
            tokens.sort_by_cached_key(|token| alphabetical(&token.name));
            let entry = |token: &&Token| {
                format!("<li id=\"{}\">{}{}</li>\n", token.anchor, token_name(token), self.used_by(&token.anchor, ""))
            };
            tokens.iter().map(entry).collect::<String>()
        };
        let is_word = |token: &Token| token.name.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let has = |wanted: fn(&Token) -> bool| self.reference.tokens.iter().any(wanted);
        let mut html = String::new();
        if has(|token| !token.pattern.0.is_empty()) && !has(|token| token.is_external) {
            html += "<p>A pattern is a literal in quotes, or a regular expression. The longest match wins; on a tie a literal, then the earlier pattern.</p>\n";
        }
        if has(|token| token.is_contextual) {
            html += "<p>A contextual token is read only where it can continue the text, so such a keyword is not reserved.</p>\n";
        }
        [
            html,
            remarks(&self.reference.remarks),
            around("<dl class=\"tokens\">", &defined(Group::Defined), "</dl>\n"),
            around("<h3>Parts of patterns</h3><dl class=\"tokens\">", &defined(Group::Piece), "</dl>\n"),
            around("<h3>Skipped between tokens</h3><dl class=\"tokens\">", &defined(Group::Skip), "</dl>\n"),
            around("<h3>Words, and the rules that use them</h3><ul class=\"bare\">", &bare(&is_word), "</ul>\n"),
            around(
                "<h3>Symbols, and the rules that use them</h3><ul class=\"bare\">",
                &bare(&|token| !is_word(token)),
                "</ul>\n",
            ),
        ]
        .concat()
    }

    fn definition(&self, token: &Token) -> String {
        let is_refused = token.group == Group::Defined && !self.users.contains_key(&*token.anchor);
        let body = [
            prose(&token.docs, &self.names),
            around("<pre>", &phrase(&token.pattern), "</pre>"),
            remarks(&token.remarks),
            self.used_by(&token.anchor, "Used by "),
            if is_refused { UNUSED } else { "" }.into(),
        ];
        format!("<div id=\"{}\"><dt>{}</dt><dd>{}</dd></div>\n", token.anchor, token_name(token), body.concat())
    }

    pub(super) fn levels(&self) -> String {
        let row = |(position, level): (usize, &Level)| {
            let grouping = match level.assoc {
                Assoc::Left => "to the left",
                Assoc::Right => "to the right",
                Assoc::Nonassoc => "cannot be chained",
                Assoc::Precedence => "unspecified",
            };
            let members: Vec<String> = level.members.iter().map(word).collect();
            let anchor = level_anchor(position);
            format!(
                "<tr id=\"{anchor}\"><td>{}</td><td>{grouping}</td><td>{}{}{}</td></tr>\n",
                position + 1,
                members.join(" "),
                prose(&level.docs, &self.names),
                self.used_by(&anchor, "Given to an alternative of ")
            )
        };
        around(
            "<p>A later level binds tighter. An alternative has the level of its last token, unless its diagram names another.</p>\n\
             <table class=\"levels\"><tr><th>Level</th><th>Grouping</th><th>Members</th></tr>\n",
            &self.reference.levels.iter().enumerate().map(row).collect::<String>(),
            "</table>\n",
        )
    }
}

/// A key by which `t9` comes before `t10`.
fn alphabetical(name: &str) -> (String, usize, String) {
    (name.trim_end_matches(|c: char| c.is_ascii_digit()).to_lowercase(), name.len(), name.into())
}

/// Nothing, if the content is empty.
fn around(before: &str, content: &str, after: &str) -> String {
    if content.is_empty() { String::new() } else { [before, content, after].concat() }
}

fn chip(kind: Kind, html: &str) -> String {
    format!("<code class=\"chip {}\">{html}</code>", class(kind))
}

fn word(word: &Word) -> String {
    chip(word.kind, &phrase(&word.phrase))
}

fn token_name(token: &Token) -> String {
    let label = around(" <span class=\"label\">", &escape(token.label.as_deref().unwrap_or("")), "</span>");
    chip(token.kind, &escape(&token.name)) + &label + if token.is_contextual { CONTEXTUAL } else { "" }
}

fn remarks(remarks: &[(&str, Phrase)]) -> String {
    remarks
        .iter()
        .map(|(words, code)| format!("<p>{words}{}</p>", around(" <code>", &phrase(code), "</code>")))
        .collect()
}
