//! The parse table: for each state and token, one step.
//!
//! A step shifts a token or reduces a handle. It then skips the unit rules that change no value, as far as the
//! token and the state beneath tell which those are. A reduction also includes the empty rules at its end.

mod cell;
mod rows;
mod rules;
mod sets;

use alloc::vec::Vec;

pub use self::cell::{Cell, CellFlags, Goto, MAX_EMPTIES, MAX_UNITS, Reduction, ReductionId};
pub use self::rows::Row;
use self::rows::Rows;
pub use self::rules::{Rule, RuleSort};
use self::sets::Sets;
pub use self::sets::{Kinds, SetId};
use crate::sections::{self, Words};
use crate::{FIRST_TERMINAL, StackId, State, Symbol};

/// Flags a table in which some handle is too long for a cell to count it.
const LONG_RULES: u64 = 1;
const LISTS: u64 = 2;
const FUSED_RULES: u64 = 4;
const NAMESAKES: u64 = 8;

/// What symbols are called.
#[derive(Clone, Copy)]
pub struct Names {
    /// Each symbol, as in the grammar.
    pub symbols: &'static [&'static str],
    /// Each kind of token, as in messages.
    pub labels: &'static [&'static str],
    /// Each `skip` pattern. The command gives none.
    pub skips: &'static [&'static str],
    /// The nonterminals that have `#[name]`.
    pub phrases: &'static [(Symbol, &'static str)],
    /// The kinds that have `#[implicit]`.
    pub implicit: &'static [Symbol],
}

/// Everything about a parser that does not involve its types.
pub struct ParseTable {
    names: Names,
    rows: Rows,
    reductions: Words,
    columns: Words,
    /// Which of the rarer kinds of steps it has. As a constant this spares other tables a test in each step.
    flags: u64,
    links: Words,
    summaries: Words,
    sets: Sets,
    symbols: Words,
    rules: Words,
    rights: Words,
    units: Words,
}

/// Collects the parts of a [`ParseTable`]. Its caller sees to it that equal parts are added only once.
#[derive(Default)]
pub struct TableWriter {
    pub rows: Vec<Row>,
    pub reductions: Vec<Reduction>,
    /// The usual state of each column. Their numbers follow those of the kinds.
    pub columns: Vec<usize>,
    pub links: Vec<Link>,
    /// By symbol.
    pub symbols: Vec<SymbolRecord>,
    summaries: Vec<Summary>,
    summary_words: usize,
    sets: Vec<u64>,
    rules: Vec<u64>,
    rights: Vec<u64>,
    units: Vec<u64>,
}

/// One cell for many tokens, such as the keywords that can be names. Rows would be dense without these.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Link {
    pub tokens: SetId,
    pub inside: Cell,
    pub outside: Cell,
}

/// A state's row by sets of tokens, to find all that can come next at once.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Summary {
    /// The tokens that it shifts.
    pub shifts: SetId,
    /// The nonterminals that can stand on it.
    pub gotos: SetId,
    /// Each with a cell that skips no unit rule which depends on the token.
    pub reductions: Vec<(SetId, Cell)>,
}

pub struct SymbolRecord {
    /// The stack that holds its values.
    pub stack: Option<StackId>,
    /// The first kind that messages call as they do this one.
    pub namesake: Symbol,
    /// Whether one of its rules starts with it.
    pub is_left_recursive: bool,
    /// Whether it is a shorthand list.
    pub is_list: bool,
    /// Whether it is that, or is written as one: `Items -> Items Item`.
    pub is_sequence: bool,
    /// The tokens for which some handle ends with it on top: its cells with `>`, or all if it always ends one.
    pub reduces: SetId,
    /// What [`Cell::USUAL`] stands for, if it is a token.
    pub usual: Cell,
}

impl TableWriter {
    pub fn add_set(&mut self, set: &Kinds) -> SetId {
        self.sets.extend_from_slice(&set.0);
        SetId((self.sets.len() - set.0.len()) as u32)
    }

    /// Gives what a [`Row`] knows it by.
    pub fn add_summary(&mut self, summary: Summary) -> usize {
        let start = self.summary_words;
        self.summary_words += 2 + 2 * summary.reductions.len();
        self.summaries.push(summary);
        start
    }

    /// The bytes, and the state of each row, unless the table is too large.
    pub fn finish(self, kinds: usize) -> Option<(Vec<u8>, Vec<State>)> {
        let width = u16::try_from(kinds + self.columns.len()).ok()?;
        if self.reductions.len() > cell::MAX_REDUCTIONS || self.links.len().max(self.rights.len()) >= cell::LIMIT {
            return None;
        }
        let (rows, starts) = rows::write(&self.rows, width.into())?;
        let columns: Vec<u64> = self.columns.iter().map(|&usual| starts[usual].0.into()).collect();
        let any = |test: fn(Rule) -> bool| u64::from(self.rules.iter().any(|&rule| test(Rule(rule))));
        let flags = [(LONG_RULES * any(|rule| rule.len() >= cell::MANY))
            | (LISTS * any(|rule| rule.is(RuleSort::Appends)))
            | (NAMESAKES * u64::from((FIRST_TERMINAL..kinds).any(|kind| self.symbols[kind].namesake.index() != kind)))
            | (FUSED_RULES * u64::from(self.reductions.iter().any(|reduction| reduction.first.is_some())))];
        let (mut reductions, mut links, mut summaries, mut symbols) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        self.reductions.iter().for_each(|reduction| reductions.push(reduction.write(&starts)));
        for Link { tokens, inside, outside } in self.links {
            links.extend([tokens.0.into(), inside.placed(&starts), outside.placed(&starts)]);
        }
        for Summary { shifts, gotos, reductions } in self.summaries {
            summaries.extend([u64::from(shifts.0) | u64::from(gotos.0) << 32, reductions.len() as u64]);
            reductions.iter().for_each(|(tokens, cell)| summaries.extend([tokens.0.into(), cell.placed(&starts)]));
        }
        for SymbolRecord { stack, namesake, is_left_recursive, is_list, is_sequence, reduces, usual } in self.symbols {
            let stack = stack.map_or(0, |stack| u64::from(stack.0) + 1) << 1 | u64::from(is_left_recursive);
            let namesake = u64::from(namesake.0) << 1 | u64::from(is_list);
            symbols.extend([
                stack | namesake << 16 | u64::from(reduces.0) << 33 | u64::from(is_sequence) << 32,
                usual.placed(&starts),
            ]);
        }
        let (sets, rules, rights, units) = (&self.sets, &self.rules, &self.rights, &self.units);
        let parts =
            [&rows, &reductions, &columns, &links, &summaries, sets, &symbols, rules, rights, units, &flags[..]];
        Some((sections::write(parts), starts))
    }
}

impl ParseTable {
    /// Stands in for the table of a grammar that has compile errors.
    pub const NONE: Self = Self::new(&[], Names { symbols: &[], labels: &[], skips: &[], phrases: &[], implicit: &[] });

    pub const fn new(bytes: &'static [u8], names: Names) -> Self {
        let [rows, reductions, columns, links, summaries, sets, symbols, rules, rights, units, flags] =
            sections::read(bytes);
        let (rows, sets) = (Rows(rows), Sets(sets));
        let flags = if bytes.is_empty() { 0 } else { flags.at(0) };
        Self { names, rows, reductions, columns, flags, links, summaries, sets, symbols, rules, rights, units }
    }

    /// The step for a token, or a link to it.
    ///
    /// A branch is quicker than a conditional move here: the processor goes on while the cell loads.
    #[inline(always)]
    pub fn cell(&self, state: State, kind: Symbol) -> Cell {
        self.or_default(state, self.own_cell(state, kind))
    }

    /// The first half of [`Self::cell`], which has no branch: a cell, and whether it is the state's own.
    #[inline(always)]
    pub fn own_cell(&self, state: State, kind: Symbol) -> (Cell, bool) {
        self.rows.get(state, kind.index())
    }

    /// The second half.
    #[inline(always)]
    pub fn or_default(&self, state: State, (cell, is_own): (Cell, bool)) -> Cell {
        if is_own { cell } else { self.rows.default(state) }
    }

    /// The cell that a link has for a token. It may be another link.
    #[inline]
    pub fn follow(&self, link: Cell, kind: Symbol) -> Cell {
        let at = 3 * link.next().0 as usize;
        let is_inside = self.sets.contains(SetId(self.links.at(at) as u32), kind);
        let cell = Cell(self.links.at(at + 2 - usize::from(is_inside)));
        if cell == Cell::USUAL { Cell(self.symbols.at(2 * kind.index() + 1)) } else { cell }
    }

    #[inline(always)]
    pub fn reduction(&self, id: ReductionId) -> Reduction {
        Reduction::read(self.reductions.at(id.index()))
    }

    #[inline(always)]
    pub fn has_fused(&self) -> bool {
        self.flags & FUSED_RULES != 0
    }

    /// How many slots a cell's reduction pops, and whether its handle also has a list that stays.
    #[inline(always)]
    pub fn popped(&self, cell: Cell) -> (usize, bool) {
        let keeps_list = self.flags & LISTS != 0 && cell.keeps_list();
        match cell.reduction() {
            Some(id) if self.flags & LONG_RULES != 0 && cell.popped() == cell::MANY => {
                (self.rule(self.reduction(id).rule).len() - usize::from(keeps_list), keeps_list)
            }
            _ => (cell.popped(), keeps_list),
        }
    }

    /// The state after a reduction that keeps no list, given the one beneath its handle. If that is an exception,
    /// also how many unit rules are skipped on the way.
    #[inline(always)]
    pub fn goto(&self, beneath: State, cell: Cell) -> (State, Option<usize>) {
        if !cell.has_column() {
            return (cell.next(), None);
        }
        let column = cell.next().0 as usize;
        let usual = State(self.columns.at(column - self.kind_count()) as u32);
        let (exception, is_own) = self.rows.get(beneath, column);
        core::hint::select_unpredictable(is_own, (exception.next(), Some(exception.units())), (usual, None))
    }

    /// Whether a phrase of this nonterminal can start in a state.
    #[inline]
    pub fn can_start(&self, state: State, nonterminal: Symbol) -> bool {
        self.sets.contains(SetId((self.summaries.at(self.rows.summary(state)) >> 32) as u32), nonterminal)
    }

    /// The tokens that a state shifts.
    #[inline]
    pub fn shifts(&self, state: State) -> SetId {
        SetId(self.summaries.at(self.rows.summary(state)) as u32)
    }

    /// A state's reductions, each with its tokens.
    #[inline]
    pub fn reductions(&self, state: State) -> impl Iterator<Item = (SetId, Cell)> {
        let start = self.rows.summary(state) + 2;
        let places = (0..self.summaries.at(start - 1) as usize).map(move |index| start + 2 * index);
        places.map(|at| (SetId(self.summaries.at(at) as u32), Cell(self.summaries.at(at + 1))))
    }

    /// The words of a set of tokens, as in [`Kinds::words`].
    #[inline]
    pub fn set(&self, set: SetId) -> impl Iterator<Item = u64> + use<> {
        self.sets.0.range(set.0 as usize, self.kind_count().div_ceil(64))
    }

    /// The symbol on top of the stack in a state.
    #[inline(always)]
    pub fn symbol(&self, state: State) -> Symbol {
        self.rows.symbol(state)
    }

    #[inline]
    fn record(&self, symbol: Symbol) -> u64 {
        self.symbols.at(2 * symbol.index())
    }

    /// See [`SymbolRecord`] for this and the next five.
    #[inline]
    pub fn stack(&self, symbol: Symbol) -> Option<StackId> {
        (self.record(symbol) as u16 >> 1).checked_sub(1).map(StackId)
    }

    #[inline]
    pub fn namesake(&self, kind: Symbol) -> Symbol {
        Symbol((self.record(kind) as u32 >> 17) as u16)
    }

    #[inline]
    pub fn is_left_recursive(&self, symbol: Symbol) -> bool {
        self.record(symbol) & 1 == 1
    }

    #[inline]
    pub fn is_list(&self, symbol: Symbol) -> bool {
        self.record(symbol) >> 16 & 1 == 1
    }

    #[inline(always)]
    pub fn is_sequence(&self, symbol: Symbol) -> bool {
        self.record(symbol) >> 32 & 1 == 1
    }

    #[inline]
    pub fn reduces(&self, top: Symbol, kind: Symbol) -> bool {
        self.sets.contains(SetId((self.record(top) >> 33) as u32), kind)
    }

    #[inline]
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..self.names.symbols.len()).map(Symbol::new)
    }

    /// How many symbols are kinds of tokens, the special ones included.
    #[inline(always)]
    pub const fn kind_count(&self) -> usize {
        self.names.labels.len()
    }

    /// The grammar's own terminals.
    #[inline]
    pub fn terminals(&self) -> impl Iterator<Item = Symbol> + use<> {
        (FIRST_TERMINAL..self.kind_count()).map(Symbol::new)
    }

    #[inline]
    pub fn is_token(&self, symbol: Symbol) -> bool {
        symbol.index() < self.kind_count()
    }

    #[inline]
    pub const fn name(&self, symbol: Symbol) -> &'static str {
        self.names.symbols[symbol.index()]
    }

    /// Whether messages call two kinds the same.
    #[inline]
    pub fn has_namesakes(&self) -> bool {
        self.flags & NAMESAKES != 0
    }

    #[inline]
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// What messages call a kind of token or of skipped text.
    #[inline]
    pub fn label(&self, kind: Symbol) -> &'static str {
        match kind.skip_number() {
            Some(number) => self.names.skips.get(number).unwrap_or(&"skip"),
            None => self.names.labels[kind.index()],
        }
    }
}
