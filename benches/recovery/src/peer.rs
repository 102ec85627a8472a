//! grmtools' CPCT+, on tables built from the same plain rules and levels.
//!
//! - It reads the tokens of our lexer, which are fixed beforehand. So in Python it cannot mend layout: after a lost
//!   bracket, no line ends for it. Text that is no token is one that no rule uses, which it can delete.
//! - It has its defaults: every edit costs the same, and it gives up after half a second of searching in a file.
//! - It takes the first of its best repairs. Their order is that of a hash set, so its shares vary between runs.
//! - Its times have neither lexing nor actions, where ours have both. Nor can an action's failure count against it.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::time::Instant;

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use cfgrammar::{Span, TIdx};
use lrpar::{LexError, LexParseError, Lexeme, Lexer, LexerTypes, NonStreamingLexer, ParseRepair, RTParserBuilder};
use lrtable::{Minimiser, StateTable, from_yacc};
use precede_codegen::internal::Checked;
use precede_grammar::{Assoc, Grammar, Level, Symbol};

use crate::languages::Language;

pub struct Peer {
    grammar: YaccGrammar<u32>,
    table: StateTable<u32>,
    ids: HashMap<String, u32>,
    invalid: u32,
}

pub struct Repaired {
    pub seconds: f64,
    pub errors: usize,
    /// Missing if it gave up.
    pub ids: Option<Vec<u32>>,
}

impl Peer {
    pub fn new(language: &Language) -> Self {
        let (_, rest) = language.source.split_once("precede::grammar! {").expect("the file has a grammar");
        let (body, _) = rest.split_once("\n}\n").expect("the grammar ends");
        let ours = Checked::read(body.parse().unwrap()).model.grammar;
        let grammar = YaccGrammar::new(YaccKind::Original(YaccOriginalActionKind::NoAction), &yacc(&ours)).unwrap();
        let (_, table) = from_yacc(&grammar, Minimiser::Pager).unwrap();
        assert!(table.conflicts().is_none(), "grmtools finds conflicts in {}", language.name);
        let id = |name: &str| grammar.token_idx(name).unwrap().0;
        let ids = ours.terminals().map(|symbol| (ours.name(symbol).into(), id(&spell(symbol)))).collect();
        Self { invalid: id("INVALID"), grammar, table, ids }
    }

    pub fn ids(&self, kinds: &[&str]) -> Vec<u32> {
        kinds.iter().map(|&kind| self.ids.get(kind).copied().unwrap_or(self.invalid)).collect()
    }

    pub fn recover(&self, ids: &[u32]) -> Repaired {
        let parser = RTParserBuilder::<u32, Types>::new(&self.grammar, &self.table);
        let start = Instant::now();
        let (value, errors) = parser.parse_map(&Ids(ids), &|_| (), &|_, _| ());
        let seconds = start.elapsed().as_secs_f64();
        Repaired { seconds, errors: errors.len(), ids: value.map(|()| apply(ids, &errors)) }
    }
}

fn apply(ids: &[u32], errors: &[LexParseError<u32, Types>]) -> Vec<u32> {
    let (mut result, mut done) = (Vec::new(), 0);
    for error in errors {
        let LexParseError::ParseError(error) = error else { unreachable!("the tokens are given") };
        result.extend(&ids[done..error.lexeme().index]);
        done = error.lexeme().index;
        for repair in &error.repairs()[0] {
            match repair {
                ParseRepair::Insert(TIdx(id)) => result.push(*id),
                ParseRepair::Delete(_) => done += 1,
                ParseRepair::Shift(_) => {
                    result.push(ids[done]);
                    done += 1;
                }
            }
        }
    }
    result.extend(&ids[done..]);
    result
}

fn spell(symbol: Symbol) -> String {
    format!("S{}", symbol.index())
}

/// In plain yacc, without the aliases and the `%precedence` that `precede convert` writes for Bison.
fn yacc(grammar: &Grammar) -> String {
    let spell_all = |symbols: &mut dyn Iterator<Item = Symbol>| symbols.map(spell).collect::<Vec<_>>().join(" ");
    let start = grammar.starts()[0];
    let mut text = format!("%start {}\n%token INVALID {}\n", spell(start), spell_all(&mut grammar.terminals()));
    for (index, &assoc) in grammar.levels().iter().enumerate() {
        let keyword = if assoc == Assoc::Precedence { Assoc::Nonassoc } else { assoc }.keyword();
        let mut members = grammar.terminals().filter(|&symbol| grammar.level(symbol) == Some(Level::new(index)));
        writeln!(text, "%{keyword} L{index} {}", spell_all(&mut members)).unwrap();
    }
    text += "%%\n";
    let reachable = grammar.reachable_from(&[start]);
    for (_, rule) in grammar.rules().filter(|(_, rule)| reachable.contains(rule.lhs)) {
        let prec = rule.prec.map_or(String::new(), |level| format!(" %prec L{}", level.index()));
        writeln!(text, "{}: {}{prec};", spell(rule.lhs), spell_all(&mut rule.rhs.iter().copied())).unwrap();
    }
    text
}

#[derive(Clone, Debug)]
struct Types;

impl LexerTypes for Types {
    type LexemeT = Token;
    type StorageT = u32;
    type LexErrorT = Never;
}

/// Its span counts tokens, not bytes, so that an error tells its place among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Token {
    id: u32,
    index: usize,
    faulty: bool,
}

impl Lexeme<u32> for Token {
    fn new(id: u32, index: usize, _: usize) -> Self {
        Self { id, index, faulty: false }
    }

    fn new_faulty(id: u32, index: usize, _: usize) -> Self {
        Self { id, index, faulty: true }
    }

    fn tok_id(&self) -> u32 {
        self.id
    }

    fn span(&self) -> Span {
        Span::new(self.index, self.index + usize::from(!self.faulty))
    }

    fn faulty(&self) -> bool {
        self.faulty
    }
}

impl fmt::Display for Token {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

#[derive(Debug)]
enum Never {}

impl fmt::Display for Never {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {}
    }
}

impl std::error::Error for Never {}

impl LexError for Never {
    fn span(&self) -> Span {
        match *self {}
    }
}

struct Ids<'a>(&'a [u32]);

impl Lexer<Types> for Ids<'_> {
    fn iter<'a>(&'a self) -> Box<dyn Iterator<Item = Result<Token, Never>> + 'a> {
        Box::new(self.0.iter().enumerate().map(|(index, &id)| Ok(Token::new(id, index, 1))))
    }
}

// Only actions and messages ask for text.
impl NonStreamingLexer<'static, Types> for Ids<'_> {
    fn span_str(&self, _: Span) -> &'static str {
        ""
    }

    fn span_lines_str(&self, _: Span) -> &'static str {
        ""
    }

    fn line_col(&self, _: Span) -> ((usize, usize), (usize, usize)) {
        ((1, 1), (1, 1))
    }
}
