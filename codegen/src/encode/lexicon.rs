//! Contextual tokens, guards and layout as the numbers that the format's `Lexicon` holds.

use precede_format::automaton::LexState;
use precede_format::lexicon::{BEFORE_VERBATIM, BREAKS, CHECKED, CLOSES, CONTEXTUAL, JOINS, OPENS, WORD};
use precede_grammar::{CollectVec, Order, Plan, Sets, Symbol};

use super::automaton::{Automaton, kind};
use super::{Code, Codes};
use crate::lexer::{Lexer, PatternId};
use crate::lower::{Model, Purpose};
use crate::syntax::Text;

/// The fields of the format's `Lexicon`, which documents them. A function is the position of its pattern.
#[allow(missing_docs)]
#[derive(Default)]
pub struct Lexicon {
    pub symbols: Vec<u8>,
    pub skips: Vec<u8>,
    pub verbatim: Vec<Code>,
    pub guards: Vec<(Code, Guard, bool)>,
    pub extenders: Vec<(Code, usize)>,
    pub layout: Option<[Code; 3]>,
    pub is_contextual: bool,
    pub is_sequential: bool,
}

/// The format's `Guard`.
#[allow(missing_docs)]
#[derive(Clone, Copy)]
pub enum Guard {
    Pattern(LexState),
    Function(usize),
}

impl Lexicon {
    /// Returns `None` for a grammar that needs none.
    pub fn new(model: &Model, lexer: &Lexer, automaton: &Automaton, plan: &Plan, codes: &Codes) -> Option<Self> {
        let whole = lexer.whole.as_ref()?;
        let mut this = Self { symbols: vec![0; codes.count()], ..Self::default() };
        let mut verbatim: Vec<Symbol> = Vec::new();
        for (index, pattern) in model.patterns.iter().enumerate() {
            let (id, flag) = (PatternId::new(index), |flag: u8, holds: bool| if holds { flag } else { 0 });
            let kind = kind(model, codes, id);
            let flags = flag(CONTEXTUAL, pattern.is_contextual)
                | flag(CHECKED, pattern.guard.is_some() || (pattern.is_contextual && pattern.extend.is_some()))
                | flag(WORD, pattern.ends_word);
            match pattern.purpose {
                Purpose::Token(symbol) => {
                    this.symbols[kind.index()] = flags;
                    verbatim.extend(pattern.is_verbatim.then_some(symbol));
                }
                Purpose::Skip(_) if pattern.joins_lines => this.skips.push(flags | JOINS),
                Purpose::Skip(_) => {
                    this.skips.push(flags | flag(BREAKS, whole.can_break_line[index] || pattern.extend.is_some()))
                }
            }
            if let Some(guard) = &pattern.guard {
                let start = whole.guards.get(&id).map(|state| automaton.places[state.index()]);
                this.guards.push((kind, start.map_or(Guard::Function(index), Guard::Pattern), guard.wanted));
            }
            this.extenders.extend(pattern.extend.is_some().then_some((kind, index)));
            this.is_contextual |= pattern.is_contextual;
            this.is_sequential |=
                pattern.is_verbatim || (pattern.is_contextual && matches!(pattern.text, Text::Regex(_)));
        }
        this.guards.order_by(|guard| guard.0);
        this.extenders.order();
        let mut mark = |symbol: Symbol, flag: u8| this.symbols[codes.of(symbol).index()] |= flag;
        if !verbatim.is_empty() {
            let mut grammar = plan.augmented.grammar.clone();
            grammar.set_start(plan.augmented.root);
            let (sets, wanted) = (Sets::new(&grammar), grammar.set_of(verbatim.iter().copied()));
            let before = grammar.symbols().skip(1).filter(|&symbol| sets.follow(symbol).intersects(&wanted));
            before.for_each(|symbol| mark(symbol, BEFORE_VERBATIM));
        }
        for &[opener, closer] in model.layout.iter().flat_map(|layout| &layout.pairs) {
            mark(opener, OPENS);
            mark(closer, CLOSES);
        }
        this.verbatim = verbatim.iter().map(|&symbol| codes.of(symbol)).collect_vec();
        this.layout = model.layout.as_ref().map(|layout| layout.made.map(|symbol| codes.of(symbol)));
        this.is_sequential |= this.layout.is_some();
        Some(this)
    }
}
