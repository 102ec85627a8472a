//! Rules and levels as a `.bnf` or yacc file lists them, before names become symbols.

use std::collections::{HashMap, HashSet};

use precede_codegen::internal::Location;
use precede_grammar::{Assoc, Grammar, Level, Symbol};

use super::{Fault, GrammarFile};

#[derive(Clone)]
pub(super) struct Word {
    pub(super) text: String,
    /// A quoted word is always a terminal.
    pub(super) quoted: bool,
    pub(super) location: Location,
}

/// Where a rule has its level from.
pub(super) enum Prec {
    /// Its last terminal.
    Default,
    Of(Word),
    None,
}

/// What a yacc file says of a terminal.
#[derive(Clone)]
pub(crate) struct Terminal {
    pub(super) name: String,
    /// As the file would write it.
    pub(crate) spelling: String,
    /// What a character or a string stands for.
    pub(crate) text: Option<String>,
    pub(crate) alias: Option<String>,
}

pub(super) struct ListedRule {
    pub(super) lhs: Vec<Word>,
    pub(super) rhs: Vec<Word>,
    pub(super) prec: Prec,
    pub(super) location: Location,
}

#[derive(Default)]
pub(crate) struct Listing {
    pub(super) rules: Vec<ListedRule>,
    pub(super) levels: Vec<(Assoc, Vec<Word>)>,
    pub(super) starts: Vec<Word>,
    pub(super) terminals: Vec<Terminal>,
    /// The nonterminals that the reader added.
    pub(super) made: Vec<String>,
    pub(super) notes: Vec<String>,
}

/// Gives each word its symbol, in order of first appearance.
struct Symbols<'a> {
    grammar: Grammar,
    nonterminals: HashSet<&'a str>,
    /// By text, and whether it is a terminal.
    known: HashMap<(&'a str, bool), Symbol>,
}

impl<'a> Symbols<'a> {
    fn new(nonterminals: impl Iterator<Item = &'a Word>) -> Self {
        Self {
            grammar: Grammar::default(),
            nonterminals: nonterminals.map(|word| word.text.as_str()).collect(),
            known: HashMap::new(),
        }
    }

    fn key(&self, word: &'a Word) -> (&'a str, bool) {
        (&word.text, word.quoted || !self.nonterminals.contains(word.text.as_str()))
    }

    fn of(&mut self, word: &'a Word) -> Symbol {
        let (text, terminal) = self.key(word);
        // The quotes stay where the name would be mistaken for another, or not be seen.
        let needs_quotes = self.nonterminals.contains(text) || text == "$" || text.contains(char::is_whitespace);
        *self.known.entry((text, terminal)).or_insert_with(|| match terminal {
            true => self.grammar.add_terminal(if needs_quotes { format!("{text:?}") } else { text.into() }),
            false => self.grammar.add_nonterminal(text),
        })
    }

    fn all(&mut self, words: &'a [Word]) -> Vec<Symbol> {
        words.iter().map(|word| self.of(word)).collect()
    }
}

/// The left and right side of a rule that need not be context-free.
type Sides = (Vec<Symbol>, Vec<Symbol>);

impl Listing {
    pub(super) fn fill(self, file: &mut GrammarFile) -> Result<(), Fault> {
        if let Some(rule) = self.rules.iter().find(|rule| rule.lhs.len() > 1) {
            return Err((
                "a left side is one symbol; only `precede classify` takes rules that are not context-free".into(),
                rule.lhs[1].location,
            ));
        }
        let nothing = Location { line: 1, from: 0, to: 0 };
        let start = self
            .starts
            .first()
            .or(self.rules.first().map(|rule| &rule.lhs[0]))
            .ok_or(("the file has no rules".into(), nothing))?;
        // `%start` alone stands for the empty language.
        let mut symbols =
            Symbols::new(self.rules.iter().map(|rule| &rule.lhs[0]).chain(self.rules.is_empty().then_some(start)));
        let starts: Vec<&Word> = [start].into_iter().chain(self.starts.iter().skip(1)).collect();
        if let Some(start) = starts.iter().find(|start| symbols.key(start).1) {
            return Err((format!("the start symbol `{}` has no rule", start.text), start.location));
        }
        let mut levels: HashMap<(&str, bool), Level> = HashMap::new();
        for (assoc, members) in &self.levels {
            let level = symbols.grammar.add_level(*assoc);
            for member in members {
                if !symbols.key(member).1 {
                    return Err((format!("`{}` has rules, but levels hold terminals", member.text), member.location));
                } else if levels.insert(symbols.key(member), level).is_some() {
                    return Err((format!("`{}` is given a level twice", member.text), member.location));
                }
            }
        }
        for rule in &self.rules {
            let prec = match &rule.prec {
                Prec::Default => None,
                Prec::None => Some(Level::NONE),
                Prec::Of(word) => Some(*levels.get(&symbols.key(word)).ok_or_else(|| {
                    (format!("`{0}` has no level; declare one, such as `%right {0}`", word.text), word.location)
                })?),
            };
            let (lhs, rhs) = (symbols.of(&rule.lhs[0]), symbols.all(&rule.rhs));
            if symbols.known.len() > Grammar::MAX_SYMBOLS || file.locations.len() == Grammar::MAX_RULES {
                return Err((
                    format!(
                        "the grammar has more than {} symbols or {} rules",
                        Grammar::MAX_SYMBOLS,
                        Grammar::MAX_RULES
                    ),
                    rule.location,
                ));
            }
            symbols.grammar.add_rule(lhs, rhs, prec);
            file.locations.push(rule.location);
        }
        for start in starts {
            let start = symbols.of(start);
            if !symbols.grammar.starts().contains(&start) {
                symbols.grammar.add_start(start);
            }
        }
        for (key, level) in levels {
            symbols.known.get(&key).into_iter().for_each(|&symbol| symbols.grammar.set_level(symbol, level));
        }
        let known = |name: &str, terminal: bool| symbols.known.get(&(name, terminal)).copied();
        file.terminals = self
            .terminals
            .iter()
            .filter_map(|terminal| Some((known(&terminal.name, true)?, terminal.clone())))
            .collect();
        file.made = self.made.iter().filter_map(|name| known(name, false)).collect();
        let member = |word: &Word| (word.text.clone(), known(&word.text, true));
        file.levels = self.levels.iter().map(|(_, members)| members.iter().map(member).collect()).collect();
        (file.grammar, file.notes) = (symbols.grammar, self.notes.clone());
        Ok(())
    }

    /// The symbols and start of a grammar whose left sides may be long, and its rules.
    pub(crate) fn unrestricted(&self) -> (Grammar, Vec<Sides>) {
        let is_nonterminal = |word: &Word, rule: &ListedRule| {
            !word.quoted && (rule.lhs.len() == 1 || word.text.starts_with(|c: char| c.is_uppercase() || c == '<'))
        };
        let mut symbols =
            Symbols::new(self.rules.iter().flat_map(|rule| rule.lhs.iter().filter(|word| is_nonterminal(word, rule))));
        let rules = self.rules.iter().map(|rule| (symbols.all(&rule.lhs), symbols.all(&rule.rhs))).collect();
        let start = symbols.of(self.starts.first().unwrap_or(&self.rules[0].lhs[0]));
        symbols.grammar.add_start(start);
        (symbols.grammar, rules)
    }
}
