//! Writing a file for Bison.

use precede_grammar::Symbol;

use super::{Names, Spelling, is_identifier};
use crate::arguments::Notation;
use crate::read::GrammarFile;
use crate::read::yacc::literals::{character, string};

/// Bison's own symbols, and what its C would take for them.
const RESERVED: &str = "error YYerror YYEOF YYUNDEF YYEMPTY YYACCEPT";
/// The names in capitals that the headers of Bison's C define, whole or by their starts and ends.
const C_NAMES: &str =
    "NULL EOF FILE BUFSIZ NFDBITS WNOHANG WUNTRACED WSTOPPED WEXITED WCONTINUED WNOWAIT NZERO BYTE_ORDER PIPE_BUF";
const C_STARTS: &str = "YY EXIT_ SEEK_ FD_ MAX_ PTHREAD_";
const C_ENDS: &str = "_MAX _MIN _BIT _WIDTH _ENDIAN";

/// Each token's name becomes a constant in C, where keywords and the library's names are taken.
fn may_clash_in_c(name: &str) -> bool {
    name.contains(char::is_lowercase)
        || C_NAMES.split(' ').any(|other| name == other)
        || C_STARTS.split(' ').any(|start| name.starts_with(start))
        || C_ENDS.split(' ').any(|end| name.ends_with(end))
}

/// The start symbols that are written. Only a yacc file is sure to be meant for a Bison that takes several.
pub(crate) fn yacc_starts(file: &GrammarFile) -> &[Symbol] {
    &file.grammar.starts()[..if file.notation == Notation::Yacc { file.grammar.starts().len() } else { 1 }]
}

pub(crate) fn yacc(file: &GrammarFile) -> String {
    let (grammar, mut declarations, mut needs_prefix) = (&file.grammar, String::new(), false);
    let spelling = Spelling::new(grammar, Names(RESERVED.split(' ').map(String::from).collect()), |symbol, names| {
        let (name, text) = (grammar.name(symbol), file.text_of(symbol));
        if !grammar.is_terminal(symbol) {
            return names.identifier(name);
        }
        let written = file.terminals.get(&symbol);
        let alias = written.and_then(|terminal| terminal.alias.clone());
        let literal = match (written, &text.chars().collect::<Vec<char>>()[..]) {
            (Some(terminal), _) if terminal.spelling.starts_with('"') => Some(terminal.spelling.clone()),
            (Some(terminal), &[only]) if terminal.text.is_some() => character(only),
            (None, &[only]) if only.is_ascii() && !is_identifier(name) => character(only),
            _ => None,
        };
        let token = literal.filter(|literal| names.0.insert(literal.clone())).unwrap_or_else(|| {
            let token = names.identifier(if text.contains(char::is_alphanumeric) { &text } else { "TOKEN" });
            needs_prefix |= may_clash_in_c(&token);
            token
        });
        let is_named = is_identifier(&token);
        let alias =
            alias.or((is_named && token != name).then_some(text)).map(|alias| string(&alias.replace('\0', "\\0")));
        match alias.filter(|alias| names.0.insert(alias.clone())) {
            Some(alias) => declarations += &format!("%token {token} {alias}\n"),
            None if is_named => declarations += &format!("%token {token}\n"),
            None => {}
        }
        token
    });
    declarations.extend(spelling.no_level.iter().map(|label| format!("%token {label}\n")));
    let prefix = if needs_prefix { "%define api.token.prefix {TOKEN_}\n" } else { "" };
    let starts: Vec<&str> = yacc_starts(file).iter().map(|&start| spelling.of(start)).collect();
    let mut text = format!(
        "%define lr.type ielr\n{prefix}{declarations}{}%start {}\n\n%%\n",
        spelling.level_directives(),
        starts.join(" ")
    );
    // The order of the rules can matter to Bison, so they stay in it.
    let rules: Vec<_> = grammar.rules().map(|(_, rule)| rule).collect();
    for rules in rules.chunk_by(|first, second| first.lhs == second.lhs) {
        let alternatives: Vec<String> = rules.iter().map(|rule| spelling.alternative(rule, "%empty")).collect();
        text += &format!("\n{}\n    : {}\n    ;\n", spelling.of(rules[0].lhs), alternatives.join("\n    | "));
    }
    text
}
