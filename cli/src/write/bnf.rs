//! Writing `.bnf` that reads back as the same grammar.

use std::collections::HashSet;

use precede_grammar::Grammar;

use super::{Names, Spelling};
use crate::read::{is_reserved, quoted, suggests_compact, unquoted};

/// A longer rule gets a line for each alternative.
const MAX_LINE: usize = 100;

pub(crate) fn bnf(grammar: &Grammar) -> String {
    let nonterminals: HashSet<&str> = grammar.nonterminals().map(|symbol| grammar.name(symbol)).collect();
    let all_short = grammar.rules().all(|(_, rule)| rule.rhs.len() < 2);
    let mut terminals = HashSet::new();
    let spelling = Spelling::new(grammar, Names::default(), |symbol, names| {
        let name = grammar.name(symbol);
        if !grammar.is_terminal(symbol) {
            let has_arrow = ["->", "→", "::="].iter().any(|arrow| name.contains(arrow));
            return if is_reserved(name) || has_arrow || name.starts_with('%') {
                names.identifier(name)
            } else {
                names.unique(name)
            };
        }
        // A literal "x" and a token x are two terminals.
        let text = [unquoted(name), name.into()].into_iter().find(|text| {
            (*text == name || grammar.terminals().all(|other| grammar.name(other) != text) || text == "$")
                && terminals.insert(text.clone())
        });
        let text = text.unwrap_or_else(|| names.identifier(name));
        if is_reserved(&text)
            || nonterminals.contains(text.as_str())
            || (all_short && suggests_compact(&text, &nonterminals))
        {
            return quoted(&text);
        }
        names.unique(&text)
    });
    let mut text: String = spelling.no_level.iter().map(|label| format!("%precedence {label}\n")).collect();
    text += &spelling.level_directives();
    match spelling.groups().next() {
        None => text += &format!("# The language is empty.\n%start {}\n", spelling.of(spelling.start())),
        Some((first, _)) if first != spelling.start() => text += &format!("%start {}\n", spelling.of(spelling.start())),
        Some(_) => {}
    }
    for (lhs, rules) in spelling.groups() {
        let alternatives: Vec<String> = rules.iter().map(|rule| spelling.alternative(rule, "ε")).collect();
        let is_long = alternatives.iter().map(|alternative| alternative.chars().count() + 3).sum::<usize>() > MAX_LINE;
        text += &format!("{} -> {}\n", spelling.of(lhs), alternatives.join(if is_long { "\n  | " } else { " | " }));
    }
    text
}
