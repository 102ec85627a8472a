//! Splitting the text to parse into a grammar's terminals.

use std::collections::HashMap;
use std::ops::Range;

use precede_codegen::internal::{Lexer, Model, Pattern, Purpose};
use precede_grammar::{Symbol, analyse};

use super::{GrammarFile, unquoted};
use crate::loaded::{Loaded, Scanner, Tokens};
use crate::{Failure, Result};

#[derive(Default)]
pub(crate) struct Sentence {
    pub(crate) symbols: Vec<Symbol>,
    pub(crate) spans: Vec<Range<usize>>,
    /// Where the text stops being tokens, if it does. A wrong indentation has no text.
    pub(crate) unknown: Option<Range<usize>>,
    /// Whether the grammar's own lexer was used.
    pub(crate) lexed: bool,
}

impl Sentence {
    pub(crate) fn of(tokens: Tokens) -> Self {
        let mut sentence = Self { lexed: true, ..Self::default() };
        for (symbol, span) in tokens {
            let Some(symbol) = symbol else {
                sentence.unknown = Some(span);
                break;
            };
            sentence.symbols.push(symbol);
            sentence.spans.push(span);
        }
        sentence
    }
}

pub(crate) fn split(file: &GrammarFile, text: &str) -> Result<Sentence> {
    match &file.original {
        Some((_, checked)) if let Some(lexer) = checked.lexer.as_ref().filter(|lexer| lexer.has_lexicon()) => {
            lex_in_context(file, lexer, &checked.model, text)
        }
        Some((_, checked)) if let Some(lexer) = &checked.lexer => {
            lex(&Scanner::new(&checked.model, lexer), &checked.model, text)
        }
        _ => Ok(Sentence { lexed: false, ..Sentence::of(by_names(file, text)) }),
    }
}

fn needs_function(text: &str, start: usize, functions: &str) -> Failure {
    let line = text[..start].matches('\n').count() + 1;
    Failure::bad(format!(
        "the token on line {line} of the text needs the Rust function `{functions}`, which only a compiled parser can run"
    ))
}

fn lex_in_context(file: &GrammarFile, lexer: &Lexer, model: &Model, text: &str) -> Result<Sentence> {
    let analysis = analyse(&file.grammar, None);
    let loaded = analysis.plan.as_ref().and_then(|plan| Loaded::new(plan, &analysis.table, None));
    let Some((lexer, loaded)) = loaded.and_then(|loaded| Some((loaded.lexer(model, lexer)?, loaded))) else {
        let cause = "contextual tokens, guards and layout need a grammar without conflicts";
        return Err(Failure::Bad(format!("{}error: {cause}\n", file.rendered(&analysis))));
    };
    loaded.split(lexer, 0, text).map(Sentence::of).map_err(|start| needs_a_function(model, text, start))
}

/// For a match that needs one of the grammar's functions.
pub(crate) fn needs_a_function(model: &Model, text: &str, start: usize) -> Failure {
    let functions: Vec<String> = model.patterns.iter().flat_map(Pattern::functions).map(ToString::to_string).collect();
    needs_function(text, start, &functions.join("` or `"))
}

pub(crate) fn lex(scanner: &Scanner, model: &Model, text: &str) -> Result<Sentence> {
    let (mut sentence, mut end) = (Sentence { lexed: true, ..Sentence::default() }, 0);
    for (pattern, span) in scanner.matches(text) {
        let pattern = &model.patterns[pattern];
        if let Some(function) = &pattern.extend {
            return Err(needs_function(text, span.start, &function.to_string()));
        }
        end = span.end;
        if let Purpose::Token(symbol) = pattern.purpose {
            sentence.symbols.push(symbol);
            sentence.spans.push(span);
        }
    }
    sentence.unknown = (end < text.len()).then(|| end..text.ceil_char_boundary(end + 1));
    Ok(sentence)
}

/// Takes the longest name of a terminal each time, so spaces are only needed where names run together.
pub(crate) fn by_names(file: &GrammarFile, text: &str) -> Tokens {
    let terminals = || file.grammar.terminals().skip(1).map(|symbol| (file.grammar.name(symbol), symbol));
    let mut names: HashMap<String, Symbol> =
        file.terminals.iter().filter_map(|(&symbol, terminal)| Some((terminal.alias.clone()?, symbol))).collect();
    names.extend(
        terminals()
            .map(|(name, symbol)| (unquoted(name), symbol))
            .chain(terminals().map(|(name, symbol)| (name.into(), symbol))),
    );
    let longest = names.keys().map(String::len).max().unwrap_or(0);
    let mut tokens = Tokens::new();
    let mut rest =
        if matches!(text.trim(), "ε" | "λ") && !names.contains_key(text.trim()) { "" } else { text.trim_start() };
    while !rest.is_empty() {
        let start = text.len() - rest.len();
        let found =
            (1..=longest.min(rest.len())).rev().find_map(|length| Some((length, *names.get(rest.get(..length)?)?)));
        let length = found.map_or_else(|| rest.find(char::is_whitespace).unwrap_or(rest.len()), |found| found.0);
        tokens.push((found.map(|found| found.1), start..start + length));
        rest = rest[length..].trim_start();
    }
    tokens
}
