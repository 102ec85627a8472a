//! A context-free grammar with declared levels.

use crate::order::CollectVec;
use crate::{Symbol, SymbolSet, id};

id! {
    /// A rule, numbered in the order of adding.
    pub RuleId
}
id! {
    /// A declared level. A greater level binds tighter.
    pub Level
}

impl Level {
    /// As a rule's `prec`: it has no level, whatever its last terminal has. Only yacc can say that.
    #[doc(hidden)]
    pub const NONE: Self = Self::new(u32::MAX as usize);
}

/// What a level does when a rule and a token both have it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assoc {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// The text is in error.
    Nonassoc,
    /// Nothing: the conflict stands.
    Precedence,
}

impl Assoc {
    /// Every associativity.
    pub const ALL: [Self; 4] = [Self::Left, Self::Right, Self::Nonassoc, Self::Precedence];

    /// The word that declares it.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::Nonassoc => "nonassoc",
            Self::Precedence => "precedence",
        }
    }
}

/// One production.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The left side.
    pub lhs: Symbol,
    /// The right side, which may be empty.
    pub rhs: Vec<Symbol>,
    /// The level given by `#[prec]` or `%prec`.
    pub prec: Option<Level>,
}

#[derive(Clone, Debug)]
struct SymbolData {
    name: String,
    terminal: bool,
    level: Option<Level>,
    rules: Vec<RuleId>,
}

/// Symbols, rules, levels and start symbols.
#[derive(Clone, Debug)]
pub struct Grammar {
    symbols: Vec<SymbolData>,
    rules: Vec<Rule>,
    levels: Vec<Assoc>,
    starts: Vec<Symbol>,
    /// Whether just what Bison calls a conflict is one, which is a little more than usual.
    pub(crate) follows_bison: bool,
}

impl Default for Grammar {
    fn default() -> Self {
        let mut grammar = Self {
            symbols: Vec::new(),
            rules: Vec::new(),
            levels: Vec::new(),
            starts: Vec::new(),
            follows_bison: false,
        };
        grammar.add_terminal("$");
        grammar
    }
}

impl Grammar {
    /// The most symbols that readers of grammars should allow. A table grows with their square.
    pub const MAX_SYMBOLS: usize = 5_000;
    /// The most rules that they should allow.
    pub const MAX_RULES: usize = 30_000;

    /// Adds a terminal. Names are for display and need not be unique.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> Symbol {
        self.add_symbol(name.into(), true)
    }

    /// Adds a nonterminal, as yet without rules.
    pub fn add_nonterminal(&mut self, name: impl Into<String>) -> Symbol {
        self.add_symbol(name.into(), false)
    }

    fn add_symbol(&mut self, name: String, terminal: bool) -> Symbol {
        self.symbols.push(SymbolData { name, terminal, level: None, rules: Vec::new() });
        Symbol::new(self.symbols.len() - 1)
    }

    /// Gives a symbol another name.
    pub fn rename(&mut self, symbol: Symbol, name: impl Into<String>) {
        self.symbols[symbol.index()].name = name.into();
    }

    /// Adds a rule.
    pub fn add_rule(&mut self, lhs: Symbol, rhs: Vec<Symbol>, prec: Option<Level>) -> RuleId {
        let id = RuleId::new(self.rules.len());
        self.symbols[lhs.index()].rules.push(id);
        self.rules.push(Rule { lhs, rhs, prec });
        id
    }

    /// Adds a level that binds tighter than all before it.
    pub fn add_level(&mut self, assoc: Assoc) -> Level {
        self.levels.push(assoc);
        Level::new(self.levels.len() - 1)
    }

    /// Puts a terminal on a level.
    pub fn set_level(&mut self, terminal: Symbol, level: Level) {
        self.symbols[terminal.index()].level = Some(level);
    }

    /// Adds a start symbol.
    pub fn add_start(&mut self, start: Symbol) {
        self.starts.push(start);
    }

    /// Makes this the only start symbol.
    pub fn set_start(&mut self, start: Symbol) {
        self.starts = vec![start];
    }

    /// Makes two more things conflicts, as in Bison: a rule that would lose to a shift which an earlier
    /// rule has already beaten, and, unless that method is asked for, an operator grammar beyond LR(1).
    /// A cycle that no start symbol reaches is then no defect.
    #[doc(hidden)]
    pub fn follow_bison(&mut self, follows: bool) {
        self.follows_bison = follows;
    }

    /// The same symbols, levels and starts, with no rules.
    pub fn without_rules(&self) -> Self {
        let mut copy = self.clone();
        copy.rules.clear();
        copy.symbols.iter_mut().for_each(|symbol| symbol.rules.clear());
        copy
    }

    /// The same symbols and starts, with no rules and no levels.
    pub fn without_rules_or_levels(&self) -> Self {
        let mut copy = self.without_rules();
        copy.levels.clear();
        copy.symbols.iter_mut().for_each(|symbol| symbol.level = None);
        copy
    }

    /// The number of symbols, `$` included.
    #[inline(always)]
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    /// All symbols, `$` first.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> + use<> {
        (0..self.symbols.len()).map(Symbol::new)
    }

    /// All terminals, `$` first.
    pub fn terminals(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.symbols().filter(|&symbol| self.is_terminal(symbol))
    }

    /// All nonterminals.
    pub fn nonterminals(&self) -> impl Iterator<Item = Symbol> + '_ {
        self.symbols().filter(|&symbol| !self.is_terminal(symbol))
    }

    /// Whether the symbol is a terminal.
    #[inline(always)]
    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        self.symbols[symbol.index()].terminal
    }

    /// The name of a symbol.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.symbols[symbol.index()].name
    }

    /// The start symbols.
    pub fn starts(&self) -> &[Symbol] {
        &self.starts
    }

    /// All rules with their ids.
    pub fn rules(&self) -> impl ExactSizeIterator<Item = (RuleId, &Rule)> {
        self.rules.iter().enumerate().map(|(index, rule)| (RuleId::new(index), rule))
    }

    /// One rule.
    #[inline(always)]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.index()]
    }

    /// The rules whose left side is `symbol`.
    #[inline(always)]
    pub fn rules_of(&self, symbol: Symbol) -> &[RuleId] {
        &self.symbols[symbol.index()].rules
    }

    /// Whether a rule's right side is one nonterminal.
    pub fn is_unit(&self, rule: RuleId) -> bool {
        matches!(self.rule(rule).rhs[..], [only] if !self.is_terminal(only))
    }

    /// The associativity of each level, loosest first.
    pub fn levels(&self) -> &[Assoc] {
        &self.levels
    }

    /// The level of a terminal.
    pub fn level(&self, terminal: Symbol) -> Option<Level> {
        self.symbols[terminal.index()].level
    }

    /// The last terminal on a rule's right side.
    pub fn last_terminal(&self, rule: RuleId) -> Option<Symbol> {
        self.rule(rule).rhs.iter().copied().rfind(|&symbol| self.is_terminal(symbol))
    }

    /// The level of a rule: its own, or else that of its last terminal, as in Bison.
    pub fn rule_level(&self, rule: RuleId) -> Option<Level> {
        self.rule(rule).prec.or_else(|| self.level(self.last_terminal(rule)?)).filter(|&level| level != Level::NONE)
    }

    /// A set of these symbols.
    pub fn set_of(&self, symbols: impl IntoIterator<Item = Symbol>) -> SymbolSet {
        let mut set = SymbolSet::new(self.symbol_count());
        for symbol in symbols {
            set.insert(symbol);
        }
        set
    }

    /// The symbols that occur in some sentential form of one of `roots`.
    pub fn reachable_from(&self, roots: &[Symbol]) -> SymbolSet {
        let mut reached = self.set_of(roots.iter().copied());
        let mut pending = roots.to_vec();
        while let Some(symbol) = pending.pop() {
            for &rule in self.rules_of(symbol) {
                pending.extend(self.rule(rule).rhs.iter().filter(|&&next| reached.insert(next)));
            }
        }
        reached
    }

    /// The rules that a start symbol can reach.
    pub fn reachable_rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        let reached = self.reachable_from(&self.starts);
        self.rules().filter(move |(_, rule)| reached.contains(rule.lhs))
    }

    /// The nonterminals that derive the empty string.
    pub fn nullable(&self) -> SymbolSet {
        self.deriving(self.set_of([]))
    }

    /// The symbols that derive a string of terminals.
    pub fn productive(&self) -> SymbolSet {
        self.deriving(self.set_of(self.terminals()))
    }

    /// Adds to `known` every nonterminal that derives a string of its members.
    fn deriving(&self, mut known: SymbolSet) -> SymbolSet {
        let mut waiting: Vec<Vec<RuleId>> = vec![Vec::new(); self.symbol_count()];
        let mut pending: Vec<RuleId> = self.rules().map(|(id, _)| id).collect_vec();
        while let Some(id) = pending.pop() {
            let rule = self.rule(id);
            match rule.rhs.iter().find(|&&symbol| !known.contains(symbol)) {
                Some(unknown) => waiting[unknown.index()].push(id),
                None if known.insert(rule.lhs) => pending.append(&mut waiting[rule.lhs.index()]),
                None => {}
            }
        }
        known
    }
}
