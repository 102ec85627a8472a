//! The rows of the parse table, from the grammar's states.

use precede_format::table::{
    Cell, Goto, Kinds, Link, Reduction, ReductionId, Row, RuleSort, SetId, Summary, TableWriter,
};
use precede_grammar::{
    Automaton, CollectVec, FastMap, Grammar, Interner, Plan, RuleId, State, StateId, Symbol, SymbolSet,
};

use super::Codes;
use super::empties::{Fuser, Reductions, Steps};
use super::gotos::{Columns, Target, Targets};
use super::units::{Chains, Next};

/// A row with more cells than this has links, for each cell that this many tokens share.
const DENSE_ROW: usize = 64;
const LINKED_TOKENS: usize = 16;

pub(super) struct TableBuilder<'a> {
    automaton: &'a Automaton,
    grammar: &'a Grammar,
    codes: &'a Codes,
    sorts: &'a [RuleSort],
    chains: Chains<'a>,
    columns: Columns,
    pub(super) reductions: Reductions,
    links: Interner<Link>,
    summaries: FastMap<Summary, usize>,
    sets: FastMap<Kinds, SetId>,
    token_sets: FastMap<&'a SymbolSet, SetId>,
    /// For each token, whether it is one of many alternatives of a rule, and the shift to that alternative.
    is_keyword: Vec<bool>,
    pub(super) usual: Vec<Cell>,
    /// For one state beneath: by nonterminal, that state and the end of the chain from there.
    known_ends: Vec<Option<(StateId, Cell)>>,
    pub(super) writer: TableWriter,
}

impl<'a> TableBuilder<'a> {
    pub(super) fn new(plan: &'a Plan, codes: &'a Codes, sorts: &'a [RuleSort], can_fuse: &[bool]) -> Self {
        let (automaton, grammar) = (plan.automaton(), &plan.augmented.grammar);
        let mut this = Self {
            automaton,
            grammar,
            codes,
            sorts,
            chains: Chains::new(automaton, grammar, sorts),
            columns: Columns::new(codes.kinds, automaton.states.len()),
            reductions: Interner::default(),
            links: Interner::default(),
            summaries: FastMap::default(),
            sets: FastMap::default(),
            token_sets: FastMap::default(),
            is_keyword: vec![false; grammar.symbol_count()],
            usual: vec![Cell::ERROR; grammar.symbol_count()],
            known_ends: vec![None; grammar.symbol_count()],
            writer: TableWriter::default(),
        };
        let (mut gotos, mut reducers) = (vec![Vec::new(); grammar.symbol_count()], vec![0; grammar.symbol_count()]);
        let mut uses = vec![0_usize; automaton.states.len()];
        for (id, state) in automaton.ids().zip(&automaton.states) {
            for &(symbol, next) in &state.next {
                uses[next.index()] += 1;
                if !grammar.is_terminal(symbol) {
                    gotos[symbol.index()].push((id, next));
                }
            }
            for (rule, _) in state.reductions.iter().filter(|_| this.chains.unread(id).is_none()) {
                reducers[grammar.rule(*rule).lhs.index()] += 1;
            }
        }
        this.find_usual_shifts(&uses);
        let targets = gotos
            .iter()
            .zip(reducers)
            .map(|(gotos, reducers)| (!gotos.is_empty()).then(|| this.columns.targets(&this.chains, gotos, reducers)));
        let targets: Vec<Option<Targets>> = targets.collect_vec();
        let (rows, summaries): (Vec<Steps>, Vec<usize>) = automaton.ids().map(|id| this.steps(id, &targets)).unzip();
        let mut fuser =
            Fuser { grammar, can_fuse, rows: &rows, reductions: &mut this.reductions, indices: FastMap::default() };
        let fused = automaton.ids().map(|id| fuser.row(id, automaton.state(id))).collect_vec();
        for (((state, plain), fused), summary) in automaton.states.iter().zip(rows).zip(fused).zip(summaries) {
            let row = this.row(state, fused.unwrap_or(plain), summary);
            this.writer.rows.push(row);
        }
        this
    }

    fn find_usual_shifts(&mut self, uses: &[usize]) {
        let mut most = vec![0; self.grammar.symbol_count()];
        for (id, state) in self.automaton.ids().zip(&self.automaton.states) {
            let Some(rule) = state.default.map(|rule| self.grammar.rule(rule)) else { continue };
            let is_listed = rule.rhs == [state.symbol] && self.grammar.rules_of(rule.lhs).len() >= LINKED_TOKENS;
            self.is_keyword[state.symbol.index()] |= is_listed;
            if is_listed && self.chains.unread(id).is_none() && uses[id.index()] > most[state.symbol.index()] {
                most[state.symbol.index()] = uses[id.index()];
                self.usual[state.symbol.index()] = Cell::shift(id.index(), 0);
            }
        }
    }

    pub(super) fn set(&mut self, set: Kinds) -> SetId {
        *self.sets.entry(set).or_insert_with_key(|set| self.writer.add_set(set))
    }

    pub(super) fn set_of(&mut self, tokens: &SymbolSet) -> SetId {
        let mut kinds = Kinds::new(self.codes.kinds);
        tokens.iter().for_each(|token| _ = kinds.insert(self.codes.of(token)));
        self.set(kinds)
    }

    fn shift(&mut self, beneath: StateId, token: Symbol, next: StateId) -> Cell {
        let Some(left) = self.chains.unread(next) else {
            return if token == Symbol::END { Cell::ACCEPT } else { Cell::shift(next.index(), 0) };
        };
        match self.known_ends[left.index()] {
            Some((state, end)) if state.index() == beneath.index() => end,
            _ => self.known_ends[left.index()].insert((beneath, self.chains.end(beneath, next, Next::Unread, 0))).1,
        }
    }

    fn reduce(&mut self, id: RuleId, Target { goto, units }: Target) -> Cell {
        let (rule, sort) = (super::rule_id(id), self.sorts[id.index()]);
        let number = self.reductions.intern((
            Reduction { rule, is_skipped: sort == RuleSort::Skipped, units: units as u8, first: None },
            Vec::new(),
        ));
        let goto = if sort == RuleSort::Appends { Goto::List } else { goto };
        Cell::reduce(ReductionId::new(number), self.grammar.rule(id).rhs.len(), goto)
    }

    /// A state's steps, with no empty rule fused, and its summary.
    fn steps(&mut self, id: StateId, all_targets: &[Option<Targets>]) -> (Steps, usize) {
        let (state, codes) = (self.automaton.state(id), self.codes);
        let (mut cells, mut default): (Vec<(Symbol, Cell)>, Cell) = (Vec::new(), Cell::ERROR);
        let (mut shifts, mut gotos) = (Kinds::new(codes.kinds), Kinds::new(codes.count()));
        for &(symbol, next) in &state.next {
            if self.grammar.is_terminal(symbol) {
                shifts.insert(codes.of(symbol));
                cells.push((symbol, self.shift(id, symbol, next)));
            } else {
                gotos.insert(codes.of(symbol));
            }
        }
        cells.extend(state.refused.iter().map(|&token| (token, Cell::ERROR)));
        let mut summary = Summary { shifts: self.set(shifts), gotos: self.set(gotos), reductions: Vec::new() };
        for (rule, tokens) in &state.reductions {
            let (left, is_empty) = (self.grammar.rule(*rule).lhs, self.grammar.rule(*rule).rhs.is_empty());
            // The state beneath an empty handle is this one, so the whole chain is known.
            let own =
                state.after(left).filter(|_| is_empty).map(|next| self.columns.targets(&self.chains, &[(id, next)], 1));
            let targets =
                own.as_ref().or(all_targets[left.index()].as_ref()).expect("its left side can stand somewhere");
            let set = self.token_sets.get(tokens).copied().unwrap_or_else(|| self.set_of(tokens));
            self.token_sets.insert(tokens, set);
            let unread = self.reduce(*rule, targets.unread);
            summary.reductions.push((set, unread));
            // Other steps skip such a state. Only direct code leaves it on the stack.
            if self.chains.unread(id).is_some() {
                default = unread;
                continue;
            }
            let (other, mut listed, mut last) = (self.reduce(*rule, targets.other), self.grammar.set_of([]), None);
            for &(token, target) in targets.by_token.iter().filter(|(token, _)| tokens.contains(*token)) {
                let known = last.filter(|&(other, _)| other == target);
                cells.push((token, last.insert(known.unwrap_or_else(|| (target, self.reduce(*rule, target)))).1));
                listed.insert(token);
            }
            if state.default == Some(*rule) {
                default = other;
            } else {
                cells.extend(tokens.iter().filter(|&token| !listed.contains(token)).map(|token| (token, other)));
            }
        }
        let summary =
            *self.summaries.entry(summary).or_insert_with_key(|summary| self.writer.add_summary(summary.clone()));
        (Steps { default, cells }, summary)
    }

    fn row(&mut self, state: &State, Steps { mut default, mut cells }: Steps, summary: usize) -> Row {
        if cells.len() > DENSE_ROW {
            let mut own = self.grammar.set_of(cells.iter().map(|cell| cell.0));
            let tokens = state
                .reductions
                .iter()
                .filter(|(rule, _)| state.default == Some(*rule))
                .flat_map(|(_, tokens)| tokens.iter());
            let others = tokens.filter(|&token| own.insert(token)).map(|token| (token, default)).collect_vec();
            let linked = self.link(&mut cells, default);
            cells.extend(if linked == default { Vec::new() } else { self.likely(others) });
            default = linked;
        }
        let cells = cells.into_iter().map(|(token, cell)| (self.codes.of(token).0, cell)).collect_vec();
        Row { symbol: self.codes.of(state.symbol), summary, default, cells }
    }

    /// Those of some cells that a text is likely to need. They are spared the way through the links.
    fn likely(&self, mut cells: Vec<(Symbol, Cell)>) -> Vec<(Symbol, Cell)> {
        if cells.len() > DENSE_ROW {
            cells.retain(|cell| !self.is_keyword[cell.0.index()]);
        }
        cells.truncate(if cells.len() > DENSE_ROW { 0 } else { DENSE_ROW });
        cells
    }

    /// Takes out the cells that many tokens share, and gives the link that stands for them and for the default.
    fn link(&mut self, cells: &mut Vec<(Symbol, Cell)>, default: Cell) -> Cell {
        let mut groups: Vec<(Cell, Vec<(Symbol, Cell)>)> = Vec::new();
        let mut last = 0;
        for (token, cell) in cells.drain(..) {
            let shared = if cell == self.usual[token.index()] && cell.is_shift() { Cell::USUAL } else { cell };
            if last == groups.len() || groups[last].0 != shared {
                last = groups.iter().position(|group| group.0 == shared).unwrap_or(groups.len());
                groups.extend((last == groups.len()).then_some((shared, Vec::new())));
            }
            groups[last].1.push((token, cell));
        }
        let mut outside = default;
        for (inside, members) in groups {
            if members.len() < LINKED_TOKENS {
                cells.extend(members);
                continue;
            }
            let mut kinds = Kinds::new(self.codes.kinds);
            members.iter().for_each(|&(token, _)| _ = kinds.insert(self.codes.of(token)));
            cells
                .extend(self.likely(members.into_iter().filter(|cell| !self.is_keyword[cell.0.index()]).collect_vec()));
            let link = Link { tokens: self.set(kinds), inside, outside };
            outside = Cell::link(self.links.intern(link));
        }
        outside
    }

    /// The bytes, and the number that each state has in them, unless the table is too large.
    pub(super) fn finish(mut self) -> Option<(Vec<u8>, Vec<precede_format::State>)> {
        for ((usual, column), number) in self.columns.all.values().iter().zip(self.columns.first..) {
            self.writer.columns.push(*usual);
            column
                .iter()
                .for_each(|&(beneath, cell)| self.writer.rows[beneath.index()].cells.push((number as u16, cell)));
        }
        (self.writer.reductions, self.writer.links) =
            (self.reductions.values().iter().map(|reduction| reduction.0).collect_vec(), self.links.values().to_vec());
        self.writer.finish(self.columns.first)
    }
}
