//! A grammar's tables in the runtime's hands, as a generated parser would have them.
//!
//! The runtime wants them `'static`, and the command makes few, so they are leaked.

use std::cell::Cell;
use std::collections::HashMap;
use std::ops::Range;

use precede::__private::{self as runtime, Extender};
use precede_codegen::internal::{Automaton, Codes, Encoded, Guard, Lexer, Lexicon, Model, Pattern};
use precede_grammar::{Method, Plan, Symbol, Table};

pub(crate) struct Loaded<'a> {
    pub(crate) source: &'a Plan,
    pub(crate) parse_table: &'static runtime::ParseTable,
    /// The state in which each entry point starts.
    pub(crate) starts: Vec<runtime::State>,
    pub(crate) table: precede::Table,
    pub(crate) codes: Codes,
}

pub(crate) fn strings(strings: Vec<String>) -> &'static [&'static str] {
    strings.into_iter().map(|string| &*string.leak()).collect::<Vec<&'static str>>().leak()
}

fn leak(Automaton { words, literals, ignore_case, overshoot, bounded, .. }: Automaton) -> &'static runtime::Automaton {
    let (words, literals, bounded) = (words.leak(), strings(literals), bounded.leak());
    Box::leak(Box::new(runtime::Automaton { words, literals, ignore_case, overshoot, bounded }))
}

/// A lexer without its context, guards, functions and layout. So it needs no plan, which a grammar with conflicts lacks.
pub(crate) struct Scanner {
    automaton: &'static runtime::Automaton,
    verbatim: Vec<runtime::Symbol>,
    /// The position of each kind's pattern.
    patterns: HashMap<runtime::Symbol, usize>,
}

impl Scanner {
    pub(crate) fn new(model: &Model, lexer: &Lexer) -> Self {
        let codes = Codes::new(&model.grammar);
        let kind = |pattern: &Pattern| codes.kind(pattern.purpose);
        Self {
            automaton: leak(Automaton::new(model, lexer, &codes)),
            verbatim: model.patterns.iter().filter(|pattern| pattern.is_verbatim).map(kind).collect(),
            patterns: model.patterns.iter().map(kind).zip(0..).collect(),
        }
    }

    /// The position of each winning pattern with its match, for as long as there is one.
    pub(crate) fn matches(&self, text: &str) -> impl Iterator<Item = (usize, Range<usize>)> {
        let (mut search, mut start) = (runtime::Search::default(), 0);
        std::iter::from_fn(move || {
            let (kind, end) = search.winner(self.automaton, &self.verbatim, text, start)?;
            Some((self.patterns[&kind], std::mem::replace(&mut start, end)..end))
        })
    }
}

thread_local! {
    /// How far from the end the first match starts that was handed to a function of the user's.
    static HANDED: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Stands in for a function of the user's, which the command cannot run.
fn absent<T: Default>(matched: &str, rest: &str) -> T {
    HANDED.set(HANDED.get().or(Some(matched.len() + rest.len())));
    T::default()
}

/// What comes of lexing a text. An error is the offset of a match that needs a function of the user's.
pub(crate) fn with_functions<T>(text: &str, lex: impl FnOnce() -> T) -> Result<T, usize> {
    HANDED.set(None);
    let result = lex();
    HANDED.get().map_or(Ok(result), |rest| Err(text.floor_char_boundary(text.len().saturating_sub(rest))))
}

/// Tokens, or `None` for what is no token.
pub(crate) type Tokens = Vec<(Option<Symbol>, Range<usize>)>;

impl<'a> Loaded<'a> {
    /// `None` if the plan is too large. With a model, errors call tokens by their `#[name]`.
    pub(crate) fn new(source: &'a Plan, table: &Table, named: Option<&Model>) -> Option<Self> {
        let encoded = Encoded::new(source, table, None, named)?;
        let method = match encoded.method {
            Method::Operator => precede::Method::Operator,
            Method::Simple => precede::Method::Simple,
            Method::Mixed => precede::Method::Mixed,
        };
        let table = precede::Table::new(method, strings(encoded.table_symbols), strings(encoded.table_rows));
        let phrases: Vec<_> = encoded.phrases.into_iter().map(|(symbol, name)| (symbol, &*name.leak())).collect();
        let names = runtime::Names {
            symbols: strings(encoded.names),
            labels: strings(encoded.labels),
            skips: &[],
            phrases: phrases.leak(),
            implicit: encoded.implicit.leak(),
        };
        let parse_table = Box::leak(Box::new(runtime::ParseTable::new(encoded.bytes.leak(), names)));
        Some(Self { source, parse_table, starts: encoded.starts, table, codes: encoded.codes })
    }

    /// A parser for the start symbol at this position.
    pub(crate) fn parser(&self, start: usize) -> runtime::Stepper {
        runtime::Stepper::new(self.parse_table, self.starts[start])
    }

    /// The lexer of a grammar that has contextual tokens, guards or layout.
    pub(crate) fn lexer(&self, model: &Model, lexer: &Lexer) -> Option<runtime::Lexer> {
        let automaton = Automaton::new(model, lexer, &self.codes);
        let lexicon = Lexicon::new(model, lexer, &automaton, self.source, &self.codes)?;
        let guards = lexicon.guards.iter().map(|&(kind, guard, wanted)| match guard {
            Guard::Pattern(state) => (kind, runtime::Guard::Pattern(state), wanted),
            Guard::Function(_) => (kind, runtime::Guard::Function(absent), wanted),
        });
        let extenders = lexicon.extenders.iter().map(|&(kind, _)| (kind, absent as Extender));
        Some(runtime::Lexer::interpreted(Box::leak(Box::new(runtime::Lexicon {
            automaton: leak(automaton),
            guards: guards.collect::<Vec<_>>().leak(),
            extenders: extenders.collect::<Vec<_>>().leak(),
            symbols: lexicon.symbols.leak(),
            skips: lexicon.skips.leak(),
            verbatim: lexicon.verbatim.leak(),
            layout: lexicon.layout,
            is_contextual: lexicon.is_contextual,
            is_sequential: lexicon.is_sequential,
        }))))
    }

    /// The tokens of a text, up to what is none. It fails as [`with_functions`] does.
    pub(crate) fn split(&self, lexer: runtime::Lexer, start: usize, text: &str) -> Result<Tokens, usize> {
        let entry = runtime::EntryPoint { table: self.parse_table, start: self.starts[start], lexer };
        let tokens = with_functions(text, || runtime::split(entry, text))?;
        Ok(tokens.into_iter().map(|(kind, span)| (self.codes.symbol(kind), span)).collect())
    }

    /// Whether these terminals are a sentence of the start symbol at this position.
    pub(crate) fn accepts(&self, start: usize, terminals: &[Symbol]) -> bool {
        self.admits(start, &[terminals, &[Symbol::END]].concat())
    }

    /// Whether they can begin one.
    pub(crate) fn admits(&self, start: usize, terminals: &[Symbol]) -> bool {
        self.parser(start).probe().admits_all(terminals.iter().map(|&symbol| self.codes.of(symbol)))
    }
}
