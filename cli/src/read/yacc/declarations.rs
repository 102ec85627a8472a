//! What the directives of a yacc file say, wherever they stand.

use std::collections::{HashMap, HashSet};

use precede_codegen::internal::Location;
use precede_grammar::Assoc;

use super::tokens::Token;
use super::{Notes, Tokens, literals};

/// The directives that have no bearing on the language or on conflicts.
const HARMLESS: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files header initial-action \
    language lex-param locations name-prefix no-lines nondeterministic-parser output param parse-param printer pure-parser \
    require skeleton token-table type union verbose yacc";

/// A symbol as it is written. Bison tells strings apart by their spelling, and characters by their value.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Name {
    Word(String),
    Char(char),
    String(String),
    /// The nonterminal for the mid-rule action with this number.
    Action(usize),
}

impl Name {
    pub(super) fn of(token: &Token) -> Option<Self> {
        match token {
            Token::Name(name) => Some(Self::Word(name.clone())),
            Token::Char(written) if let [only] = literals::decoded(written).chars().collect::<Vec<char>>()[..] => {
                Some(Self::Char(only))
            }
            // Bison has no longer text in single quotes, but grmtools does.
            Token::Char(written) if !written.is_empty() => Some(Self::String(written.clone())),
            Token::String(written) => Some(Self::String(written.clone())),
            _ => None,
        }
    }

    pub(super) fn word(name: &str) -> Self {
        Self::Word(name.into())
    }
}

/// A symbol where it stands.
pub(super) type Use = (Name, Location);

#[derive(Default)]
pub(super) struct Declarations {
    pub(super) tokens: HashSet<Name>,
    pub(super) nonterminals: HashSet<Name>,
    /// The token that each string is another name for.
    pub(super) aliases: HashMap<Name, Name>,
    pub(super) levels: Vec<(Assoc, Vec<Use>)>,
    pub(super) starts: Vec<Use>,
    /// The token with the number 0.
    end: Option<Name>,
    pub(super) no_default_prec: bool,
}

impl Declarations {
    /// The one name of a symbol that has several.
    pub(super) fn resolve(&self, name: &Name) -> Name {
        let alias = |name: &Name| self.aliases.get(name).unwrap_or(name).clone();
        match alias(name) {
            name if name == Name::word("YYerror") => Name::word("error"),
            name if self.end.as_ref().map(alias).as_ref() == Some(&name) => Name::word("YYEOF"),
            name => name,
        }
    }

    /// Reads one directive with its arguments.
    pub(super) fn read(&mut self, tokens: Tokens<'_>, notes: &mut Notes) {
        let [(Token::Directive(directive), Location { line, .. }), arguments @ ..] = tokens else { return };
        let directive = directive.replace('_', "-");
        let uses = || arguments.iter().filter_map(|(token, location)| Some((Name::of(token)?, *location)));
        let says =
            |word: &str| uses().any(|(name, _)| matches!(name, Name::Word(text) | Name::String(text) if text == word));
        let assoc = Assoc::ALL.into_iter().find(|assoc| assoc.keyword() == directive);
        match &*directive {
            "token" | "term" => self.declare(arguments, true),
            _ if let Some(assoc) = assoc.or((directive == "binary").then_some(Assoc::Nonassoc)) => {
                self.declare(arguments, false);
                self.levels.push((assoc, uses().collect()));
            }
            "nterm" => self.nonterminals.extend(uses().map(|(name, _)| name)),
            "start" => self.starts.extend(uses()),
            "default-prec" | "no-default-prec" => self.no_default_prec = directive != "default-prec",
            "expect" | "expect-rr" if matches!(arguments, [(Token::Number(0), _), ..]) => {}
            "expect" | "expect-rr" => notes.add("conflicts are errors here, despite `%expect`", *line),
            "glr-parser" | "dprec" | "merge" => {
                notes.add("there is no GLR parsing here, so conflicts stand despite the directives", *line)
            }
            "define" if says("lr.type") && says("lalr") => {
                notes.add("the tables here are as strong as `ielr`, despite `lalr`", *line)
            }
            "define" if says("lr.keep-unreachable-state") && !says("false") => {
                notes.add("conflicts that levels put out of reach do not count here, despite the `%define`", *line);
            }
            "define" => {}
            _ if HARMLESS.split_whitespace().any(|harmless| harmless == directive) => {}
            _ => notes.add("passed over what Bison does not know either", *line),
        }
    }

    fn declare(&mut self, arguments: Tokens<'_>, gives_aliases: bool) {
        let mut last: Option<Name> = None;
        for (token, _) in arguments {
            match (token, Name::of(token)) {
                (Token::Number(0), _) => self.end = last.clone().or(self.end.take()),
                // `_("…")` marks an alias for translation.
                (Token::Name(name), _) if name == "_" => {}
                // A token has at most one alias, and an alias one token.
                (Token::String(_), Some(alias)) if gives_aliases && last.is_some() => {
                    if let Some(name) = last.take().filter(|name| self.aliases.values().all(|other| other != name)) {
                        self.aliases.entry(alias).or_insert(name);
                    }
                }
                (_, Some(name)) => {
                    self.tokens.insert(name.clone());
                    last = Some(name);
                }
                _ => {}
            }
        }
    }
}
