//! Writing a grammar's rules and levels in each format.

mod bnf;
mod skeleton;
mod yacc;

use std::collections::HashSet;

use precede_grammar::{Assoc, Grammar, Level, Rule, Symbol};

pub(crate) use self::bnf::bnf;
pub(crate) use self::skeleton::skeleton;
pub(crate) use self::yacc::{yacc, yacc_starts};

/// Hands out names, none twice.
#[derive(Default)]
struct Names(HashSet<String>);

impl Names {
    fn unique(&mut self, wanted: &str) -> String {
        let mut candidates =
            (1..).map(|number| if number == 1 { wanted.to_owned() } else { format!("{wanted}_{number}") });
        candidates.find(|name| self.0.insert(name.clone())).unwrap_or_default()
    }

    /// An identifier that is like `name`, and valid in Rust, C and yacc.
    fn identifier(&mut self, name: &str) -> String {
        let spell = |c: char| match c {
            '\'' | '′' => "_prime".into(),
            '+' => "_list".into(),
            '@' => "action".into(),
            _ if c.is_ascii_alphanumeric() => c.into(),
            _ if c.is_alphanumeric() => format!("u{:x}", u32::from(c)),
            _ => String::from("_"),
        };
        let spelt: String = name.chars().map(spell).collect();
        let words = if is_identifier(name) {
            name.into()
        } else {
            spelt.split('_').filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_")
        };
        self.unique(&if words.starts_with(|c: char| c.is_ascii_alphabetic()) { words } else { format!("n{words}") })
    }
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic()) && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Whether a rule is said to have no level, though its last terminal has one.
pub(crate) fn lacks_levels(grammar: &Grammar) -> bool {
    grammar.rules().any(|(_, rule)| rule.prec == Some(Level::NONE))
}

/// A grammar with every symbol and level spelt for one format.
struct Spelling<'g> {
    grammar: &'g Grammar,
    symbols: Vec<String>,
    /// For each level, the name by which rules refer to it, if any does.
    labels: Vec<Option<String>>,
    /// The name for the lack of a level, if a rule is said to have none.
    no_level: Option<String>,
    /// The terminals that rules use.
    terminals: Vec<Symbol>,
}

impl<'g> Spelling<'g> {
    fn new(grammar: &'g Grammar, mut names: Names, mut spell: impl FnMut(Symbol, &mut Names) -> String) -> Self {
        let used = grammar.set_of(
            grammar
                .rules()
                .flat_map(|(_, rule)| rule.rhs.iter().chain([&rule.lhs]).copied())
                .chain(grammar.starts().iter().copied()),
        );
        let mut symbols = vec![String::new(); grammar.symbol_count()];
        // Terminals choose first, since their names are part of the language.
        for symbol in grammar.terminals().chain(grammar.nonterminals()).filter(|&symbol| used.contains(symbol)) {
            symbols[symbol.index()] = spell(symbol, &mut names);
        }
        let label = |index: usize| {
            grammar
                .rules()
                .any(|(_, rule)| rule.prec == Some(Level::new(index)))
                .then(|| names.unique(&format!("LEVEL{}", index + 1)))
        };
        let labels = (0..grammar.levels().len()).map(label).collect();
        Self {
            grammar,
            symbols,
            labels,
            no_level: lacks_levels(grammar).then(|| names.unique("NO_LEVEL")),
            terminals: grammar.terminals().filter(|&symbol| used.contains(symbol)).collect(),
        }
    }

    fn of(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.index()]
    }

    fn start(&self) -> Symbol {
        self.grammar.starts()[0]
    }

    fn right_side(&self, rule: &Rule) -> String {
        rule.rhs.iter().map(|&symbol| self.of(symbol)).collect::<Vec<_>>().join(" ")
    }

    fn prec(&self, rule: &Rule) -> Option<&str> {
        self.labels.get(rule.prec?.index()).unwrap_or(&self.no_level).as_deref()
    }

    /// The levels that have members.
    fn levels(&self) -> impl Iterator<Item = (Assoc, String)> {
        self.grammar.levels().iter().enumerate().filter_map(|(index, &assoc)| {
            let terminals =
                self.terminals.iter().filter(|&&symbol| self.grammar.level(symbol) == Some(Level::new(index)));
            let members: Vec<&str> =
                terminals.map(|&symbol| self.of(symbol)).chain(self.labels[index].as_deref()).collect();
            (!members.is_empty()).then(|| (assoc, members.join(" ")))
        })
    }

    /// Each nonterminal with its rules, in the order of their first rules.
    fn groups(&self) -> impl Iterator<Item = (Symbol, Vec<&Rule>)> {
        let firsts = self.grammar.rules().filter(|&(id, rule)| self.grammar.rules_of(rule.lhs)[0] == id);
        firsts.map(|(_, rule)| {
            (rule.lhs, self.grammar.rules_of(rule.lhs).iter().map(|&id| self.grammar.rule(id)).collect())
        })
    }

    /// `%left …` lines, as both `.bnf` and yacc have them.
    fn level_directives(&self) -> String {
        self.levels().map(|(assoc, members)| format!("%{} {members}\n", assoc.keyword())).collect()
    }

    /// A right side with any `%prec`, as both `.bnf` and yacc have it.
    fn alternative(&self, rule: &Rule, empty: &str) -> String {
        let symbols = if rule.rhs.is_empty() { empty.into() } else { self.right_side(rule) };
        self.prec(rule).map_or_else(|| symbols.clone(), |label| format!("{symbols} %prec {label}"))
    }
}
