//! The sets from which precedence relations are read.

use crate::symbol_set::propagate;
use crate::{Grammar, Symbol, SymbolSet};

/// Leading, trailing, head, tail, first and follow, for every symbol of a grammar.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: SymbolSet,
    start: Side,
    end: Side,
    follow: Vec<SymbolSet>,
}

/// The sets that describe one end of what a symbol derives. The other end is its mirror image.
#[derive(Clone, Debug)]
struct Side {
    /// Head or tail.
    symbols: Vec<SymbolSet>,
    /// First or last.
    terminals: Vec<SymbolSet>,
    /// Leading or trailing.
    operators: Vec<SymbolSet>,
}

impl Sets {
    /// Computes all the sets.
    pub fn new(grammar: &Grammar) -> Self {
        let nullable = grammar.nullable();
        let start = Side::new(grammar, &nullable, false);
        let end = Side::new(grammar, &nullable, true);
        let follow = follow(grammar, &nullable, &start.terminals);
        Self { nullable, start, end, follow }
    }

    /// Whether `A ⇒* ε`.
    pub fn is_nullable(&self, symbol: Symbol) -> bool {
        self.nullable.contains(symbol)
    }

    /// The terminals `a` with `A ⇒+ a …` or `A ⇒+ B a …`.
    pub fn leading(&self, symbol: Symbol) -> &SymbolSet {
        &self.start.operators[symbol.index()]
    }

    /// The terminals `a` with `A ⇒+ … a` or `A ⇒+ … a B`.
    pub fn trailing(&self, symbol: Symbol) -> &SymbolSet {
        &self.end.operators[symbol.index()]
    }

    /// The symbols `X` with `A ⇒+ X …`.
    pub fn head(&self, symbol: Symbol) -> &SymbolSet {
        &self.start.symbols[symbol.index()]
    }

    /// The symbols `X` with `A ⇒+ … X`.
    pub fn tail(&self, symbol: Symbol) -> &SymbolSet {
        &self.end.symbols[symbol.index()]
    }

    /// The terminals `a` with `X ⇒* a …`.
    pub fn first(&self, symbol: Symbol) -> &SymbolSet {
        &self.start.terminals[symbol.index()]
    }

    /// The terminals that can stand right after the symbol, `$` included.
    pub fn follow(&self, symbol: Symbol) -> &SymbolSet {
        &self.follow[symbol.index()]
    }

    /// Adds the terminals that can begin `symbols` to `set`, and says whether they are all nullable.
    pub fn add_first(&self, symbols: &[Symbol], set: &mut SymbolSet) -> bool {
        add_first(symbols, &self.nullable, &self.start.terminals, set)
    }
}

fn add_first(symbols: &[Symbol], nullable: &SymbolSet, first: &[SymbolSet], set: &mut SymbolSet) -> bool {
    for &symbol in symbols {
        set.union(&first[symbol.index()]);
        if !nullable.contains(symbol) {
            return false;
        }
    }
    true
}

impl Side {
    fn new(grammar: &Grammar, nullable: &SymbolSet, mirrored: bool) -> Self {
        let empty = vec![grammar.set_of([]); grammar.symbol_count()];
        let (mut symbols, mut terminals, mut operators) = (empty.clone(), empty.clone(), empty);
        let mut flows = vec![Vec::new(); grammar.symbol_count()];
        // Each symbol that can be outermost in a rule, with the symbols further in.
        let mut outermost: Vec<(Symbol, Symbol, Vec<Symbol>)> = Vec::new();
        for (_, rule) in grammar.rules() {
            let mut rhs = rule.rhs.clone();
            if mirrored {
                rhs.reverse();
            }
            for (position, &symbol) in rhs.iter().enumerate() {
                symbols[rule.lhs.index()].insert(symbol);
                flows[symbol.index()].push(rule.lhs.index());
                outermost.push((rule.lhs, symbol, rhs[position + 1..].to_vec()));
                if !nullable.contains(symbol) {
                    break;
                }
            }
        }
        for terminal in grammar.terminals() {
            terminals[terminal.index()].insert(terminal);
        }
        propagate(&mut symbols, &flows);
        propagate(&mut terminals, &flows);
        for (lhs, symbol, rest) in outermost {
            if grammar.is_terminal(symbol) {
                operators[lhs.index()].insert(symbol);
            } else {
                add_first(&rest, nullable, &terminals, &mut operators[lhs.index()]);
            }
        }
        propagate(&mut operators, &flows);
        Self { symbols, terminals, operators }
    }
}

fn follow(grammar: &Grammar, nullable: &SymbolSet, first: &[SymbolSet]) -> Vec<SymbolSet> {
    let mut follow = vec![grammar.set_of([]); grammar.symbol_count()];
    let mut flows = vec![Vec::new(); grammar.symbol_count()];
    for start in grammar.starts() {
        follow[start.index()].insert(Symbol::END);
    }
    for (_, rule) in grammar.reachable_rules() {
        for (position, symbol) in rule.rhs.iter().enumerate() {
            if add_first(&rule.rhs[position + 1..], nullable, first, &mut follow[symbol.index()]) {
                flows[rule.lhs.index()].push(symbol.index());
            }
        }
    }
    propagate(&mut follow, &flows);
    follow
}
