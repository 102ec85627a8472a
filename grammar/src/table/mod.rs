//! Precedence relations.

mod operator;
mod simple;

use crate::moves::{Move, Settlement};
use crate::order::CollectVec;
use crate::{Decision, Grammar, Groups, Method, RuleId, Symbol, SymbolSet};

/// How a symbol on the stack relates to the one after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relation {
    /// `<`: the right symbol begins a handle.
    Less,
    /// `=`: both are in one handle.
    Equal,
    /// `>`: the left symbol ends a handle.
    Greater,
}

impl Relation {
    /// `<`, `=` or `>`.
    pub fn sign(self) -> char {
        ['<', '=', '>'][self as usize]
    }
}

/// The relations in one cell of a table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Cell(u8);

impl Cell {
    fn of(relation: Relation) -> Self {
        Self(1 << relation as u8)
    }

    /// Whether the relation holds.
    pub fn contains(self, relation: Relation) -> bool {
        self.0 & Self::of(relation).0 != 0
    }

    /// The relations, in the order `<`, `=`, `>`.
    pub fn iter(self) -> impl Iterator<Item = Relation> {
        [Relation::Less, Relation::Equal, Relation::Greater]
            .into_iter()
            .filter(move |&relation| self.contains(relation))
    }

    /// One bit for each relation, `<` lowest.
    pub fn bits(self) -> u8 {
        self.0
    }
}

/// One place in a rule, and the relations that follow from it.
#[derive(Clone, Debug)]
pub struct Fact {
    /// The rule, or `None` for `$ S $`.
    pub rule: Option<RuleId>,
    /// The two symbols of the rule that give rise to the relation.
    pub neighbours: (Symbol, Symbol),
    /// The relation holds between each of these…
    pub left: SymbolSet,
    /// …and each of these.
    pub right: SymbolSet,
    /// The relation.
    pub relation: Relation,
    /// Whether this `>` ends an empty handle, just above the left symbol.
    pub after_empty_rule: bool,
}

/// The precedence table of a grammar under one method.
#[derive(Clone, Debug)]
pub struct Table {
    method: Method,
    grammar: Grammar,
    symbols: Vec<Symbol>,
    prefix_forms: Vec<(Symbol, Symbol)>,
    facts: Vec<Fact>,
    /// The textbook's cells, before levels.
    cells: Vec<Cell>,
    settled: Vec<Cell>,
}

impl Table {
    /// The table with no cell settled by levels.
    pub fn textbook(grammar: &Grammar, method: Method) -> Self {
        Self::new(grammar, method, &[])
    }

    pub(crate) fn new(user: &Grammar, method: Method, settlements: &[Settlement]) -> Self {
        let (grammar, prefix_forms) = match method {
            Method::Operator => operator::split_prefix_uses(user),
            Method::Simple | Method::Mixed => (user.clone(), Vec::new()),
        };
        let facts = if method == Method::Operator { operator::facts(&grammar) } else { simple::facts(&grammar) };
        let reached = grammar.reachable_from(grammar.starts());
        let nonterminals = grammar.nonterminals().filter(|_| method != Method::Operator);
        let mut symbols: Vec<Symbol> =
            nonterminals.chain(grammar.terminals()).filter(|&symbol| reached.contains(symbol)).collect_vec();
        symbols.push(Symbol::END);
        let width = grammar.symbol_count();
        let mut rows = [(); 3].map(|()| vec![grammar.set_of([]); width]);
        for fact in &facts {
            for left in fact.left.iter() {
                rows[fact.relation as usize][left.index()].union(&fact.right);
            }
        }
        let mut cells = vec![Cell::default(); width * width];
        for (bit, rows) in rows.iter().enumerate() {
            for (left, row) in rows.iter().enumerate() {
                row.iter().for_each(|right| cells[left * width + right.index()].0 |= 1 << bit);
            }
        }
        let mut table = Self { method, grammar, symbols, prefix_forms, facts, settled: cells.clone(), cells };
        table.settle(settlements);
        table
    }

    /// Settles each cell in which levels always choose the same way.
    fn settle(&mut self, settlements: &[Settlement]) {
        let mut choices: Groups<(Symbol, Symbol), Cell> = Groups::default();
        for &Settlement { rule, token, winner } in settlements {
            let left = match self.method {
                Method::Operator => self.grammar.last_terminal(rule),
                Method::Simple | Method::Mixed => self.grammar.rule(rule).rhs.last().copied(),
            };
            let Some(left) = left else { continue };
            let choice = match winner {
                Move::Shift => Cell(self.unsettled(left, token).0 & !Cell::of(Relation::Greater).0),
                Move::Reduce(_) => Cell::of(Relation::Greater),
                Move::Refuse => Cell::default(),
            };
            choices.add((left, token), choice);
        }
        for ((left, right), choices) in choices.0 {
            if self.unsettled(left, right).0.count_ones() > 1 && choices.iter().all(|&choice| choice == choices[0]) {
                self.settled[left.index() * self.grammar.symbol_count() + right.index()] = choices[0];
            }
        }
    }

    /// The method whose relations these are. The mixed method has those of the simple one.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The grammar that names the table's symbols: the user's, plus any [prefix forms](Self::prefix_forms).
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The rows and columns, in display order.
    pub fn symbols(&self) -> &[Symbol] {
        &self.symbols
    }

    /// Each token that has a second row and column for its use as a prefix, with that symbol.
    pub fn prefix_forms(&self) -> &[(Symbol, Symbol)] {
        &self.prefix_forms
    }

    /// The relations between two symbols, with levels applied.
    pub fn cell(&self, left: Symbol, right: Symbol) -> Cell {
        self.settled[left.index() * self.grammar.symbol_count() + right.index()]
    }

    /// The relations between two symbols before levels are applied.
    pub fn unsettled(&self, left: Symbol, right: Symbol) -> Cell {
        self.cells[left.index() * self.grammar.symbol_count() + right.index()]
    }

    /// Every reason for every relation.
    pub fn facts(&self) -> &[Fact] {
        &self.facts
    }

    /// The reasons for the relations in one cell.
    pub fn reasons(&self, left: Symbol, right: Symbol) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.left.contains(left) && fact.right.contains(right))
    }

    /// The cells that hold more than one relation.
    ///
    /// `S = $` beside `S > $`, and `$ = S` beside `$ < S`, do not count: `$ S $` is never a handle.
    pub fn clashes(&self) -> Vec<(Symbol, Symbol)> {
        let inner = || self.symbols.iter().copied().filter(|&symbol| symbol != Symbol::END);
        let cells = inner().flat_map(|left| inner().map(move |right| (left, right)));
        cells.filter(|&(left, right)| self.cell(left, right).0.count_ones() > 1).collect_vec()
    }

    /// The decision, if the cell of the symbol on top of the stack makes it alone.
    /// A cell with `>` does not: the handle has yet to be found.
    pub(crate) fn decision(&self, top: Symbol, token: Symbol) -> Option<Decision> {
        let added = top.index() >= self.grammar.symbol_count() - self.prefix_forms.len();
        let split = self.prefix_forms.iter().any(|&(infix, _)| infix == top || infix == token);
        if added || split || token == Symbol::END || (self.method == Method::Operator && !self.grammar.is_terminal(top))
        {
            return None;
        }
        match self.unsettled(top, token) {
            Cell(0) => Some(Decision::Error),
            cell if cell.contains(Relation::Greater) => None,
            _ => Some(Decision::Shift),
        }
    }
}

/// The right side of each reachable rule, and `$ S $` for each start.
fn right_sides(grammar: &Grammar) -> impl Iterator<Item = (Option<RuleId>, Vec<Symbol>)> {
    let ends = grammar.starts().iter().map(|&start| (None, vec![Symbol::END, start, Symbol::END]));
    grammar.reachable_rules().map(|(id, rule)| (Some(id), rule.rhs.clone())).chain(ends)
}
