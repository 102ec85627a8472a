//! The reference for a `.bnf` or yacc file.

use std::collections::HashSet;
use std::path::Path;

use precede_codegen::internal::Subject;
use precede_grammar::{Grammar, RuleId, Symbol};

use super::html::anchor;
use super::reference::{Group, Kind, Level, Reference, Rule, Shape, Token, Word, visible};
use crate::arguments::Notation;
use crate::read::GrammarFile;

pub(super) fn reference(file: &GrammarFile) -> Reference {
    let grammar = &file.grammar;
    // The reader makes an empty rule of each action in the middle of an alternative.
    let actions: HashSet<Symbol> =
        file.made.iter().copied().filter(|&symbol| grammar.name(symbol).starts_with("$@")).collect();
    let word = |symbol: Symbol| match grammar.name(symbol) {
        _ if grammar.is_terminal(symbol) => token(file, symbol).word(),
        name => Word::new(Kind::Rule, name, Some(anchor("rule", name))),
    };
    let sequence = |symbols: &[Symbol], prec: Option<Word>| {
        let words = symbols.iter().copied().filter(|symbol| !actions.contains(symbol)).map(word);
        Shape::Sequence(words.chain(prec).map(Shape::Word).collect())
    };
    let alternative = |&id: &RuleId| {
        let prec = grammar.rule(id).prec.map(|level| match file.levels.get(level.index()).map(Vec::as_slice) {
            Some([(only, _)]) => Word::prec(only, Some(level.index())),
            Some(_) => Word::prec(&(level.index() + 1).to_string(), Some(level.index())),
            None => Word::new(Kind::Note, "no level", None),
        });
        sequence(&grammar.rule(id).rhs, prec)
    };
    // In a textbook's grammar the recursion is the point, but yacc has no other way to write a list.
    let shape = |symbol: Symbol| match list(grammar, symbol).filter(|_| file.notation == Notation::Yacc) {
        Some(List { item, separator, may_be_empty }) => {
            let list = Shape::Loop(Box::new(sequence(item, None)), Box::new(sequence(separator, None)));
            if may_be_empty { Shape::Optional(Box::new(list)) } else { list }
        }
        None => Shape::Choice(grammar.rules_of(symbol).iter().map(alternative).collect()),
    };
    let rule = |symbol: Symbol| Rule {
        name: grammar.name(symbol).into(),
        anchor: anchor("rule", grammar.name(symbol)),
        parameters: Vec::new(),
        is_entry: grammar.starts().contains(&symbol),
        is_inline: false,
        docs: String::new(),
        footnotes: Vec::new(),
        shape: shape(symbol),
        starts: grammar.rules_of(symbol).iter().map(|&rule| file.location(Subject::Rule(rule))).collect(),
    };
    let mut defined: Vec<Symbol> = grammar.nonterminals().filter(|symbol| !actions.contains(symbol)).collect();
    defined.sort_by_key(|&symbol| grammar.rules_of(symbol).first().map(|rule| rule.index()));
    let member =
        |(text, symbol): &(String, Option<Symbol>)| symbol.map_or_else(|| Word::new(Kind::Note, text, None), word);
    let levels = grammar.levels().iter().zip(&file.levels);
    Reference {
        title: Path::new(&file.source.name).file_name().unwrap_or_default().to_string_lossy().into(),
        rules: defined.into_iter().map(rule).collect(),
        tokens: grammar.terminals().filter(|&symbol| symbol != Symbol::END).map(|symbol| token(file, symbol)).collect(),
        levels: levels
            .map(|(&assoc, members)| Level {
                assoc,
                members: members.iter().map(member).collect(),
                docs: String::new(),
            })
            .collect(),
        ..Reference::default()
    }
}

struct List<'a> {
    item: &'a [Symbol],
    separator: &'a [Symbol],
    may_be_empty: bool,
}

/// Recognises `L: item | L separator item` and `L: %empty | L item`.
fn list(grammar: &Grammar, symbol: Symbol) -> Option<List<'_>> {
    let &[first, second] = grammar.rules_of(symbol) else { return None };
    let mut rules = [grammar.rule(first), grammar.rule(second)];
    rules.sort_by_key(|rule| rule.rhs.len());
    let (base, step) = (&rules[0].rhs[..], rules[1].rhs.strip_prefix(&[symbol])?);
    if step.contains(&symbol) || rules.iter().any(|rule| rule.prec.is_some()) {
        return None;
    }
    let item = if base.is_empty() { step } else { base };
    Some(List { item, separator: step.strip_suffix(item)?, may_be_empty: base.is_empty() })
}

fn token(file: &GrammarFile, symbol: Symbol) -> Token {
    let (name, terminal) = (file.grammar.name(symbol), file.terminals.get(&symbol));
    let (kind, shown) = match terminal {
        Some(terminal) if terminal.text.is_none() => (Kind::Token, name.into()),
        _ => (Kind::Literal, visible(&file.text_of(symbol))),
    };
    // Names need not be unique, but spellings are.
    let anchor = anchor("token", terminal.map_or(name, |terminal| &terminal.spelling));
    Token {
        label: terminal.and_then(|terminal| terminal.alias.clone()),
        ..Token::new(Group::Bare, kind, shown, anchor)
    }
}
