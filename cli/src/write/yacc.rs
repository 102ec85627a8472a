//! Writing a file for Bison.

use precede_grammar::Grammar;

use super::{Names, Spelling, is_identifier};
use crate::read::unquoted;

pub(crate) fn yacc(grammar: &Grammar) -> String {
    let mut declarations = String::new();
    let spelling = Spelling::new(grammar, Names(["error".into()].into()), |symbol, names| {
        let (name, text) = (grammar.name(symbol), unquoted(grammar.name(symbol)));
        if !grammar.is_terminal(symbol) {
            return names.identifier(name);
        }
        let escaped = text.replace('\\', "\\\\").replace('"', "\\\"").replace('\'', "\\'");
        if text.len() == 1 && !is_identifier(name) && names.0.insert(format!("'{text}'")) {
            return format!("'{escaped}'");
        }
        let token = names.identifier(if text.contains(char::is_alphanumeric) { &text } else { "TOKEN" });
        let alias = if token == name || !names.0.insert(format!("\"{text}\"")) {
            String::new()
        } else {
            format!(" \"{escaped}\"")
        };
        declarations += &format!("%token {token}{alias}\n");
        token
    });
    let mut text = format!(
        "%define lr.type ielr\n{declarations}{}%start {}\n\n%%\n",
        spelling.level_directives(),
        spelling.of(spelling.start())
    );
    for (lhs, rules) in spelling.groups() {
        let alternatives: Vec<String> = rules.iter().map(|rule| spelling.alternative(rule, "%empty")).collect();
        text += &format!("\n{}\n    : {}\n    ;\n", spelling.of(lhs), alternatives.join("\n    | "));
    }
    text
}
