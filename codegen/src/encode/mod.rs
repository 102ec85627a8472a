//! A plan as the bytes that the runtime reads. Its module `tables` describes them.

pub(crate) mod automaton;
mod fusion;
pub(crate) mod lexicon;
mod prefixes;
pub(crate) mod rules;
pub(crate) mod shapes;
pub(crate) mod spares;
mod switches;

use std::ops::Range;

use precede_grammar::{CollectVec, FastMap, Grammar, Interner, Method, Plan, RuleId, Symbol, Table};

use self::prefixes::Prefixes;
use self::switches::Packing;
use crate::lower::{Model, Purpose, TypeId};

/// Also the number of the end.
const HOLE: u16 = 1;
const FIRST_TERMINAL: usize = 4;
/// The kind of the first `skip` pattern.
pub(crate) const SKIP: u16 = 0x8000;
/// Symbols, rules and skips are each numbered in 15 bits.
const MAX_COUNT: usize = 0x7FF0;

/// The numbers that the runtime knows symbols by: terminals first.
pub struct Codes {
    codes: Vec<u16>,
    /// The symbols from [`FIRST_TERMINAL`] on.
    order: Vec<Symbol>,
}

impl Codes {
    /// Those of a grammar's symbols.
    pub fn new(grammar: &Grammar) -> Self {
        let order: Vec<Symbol> = grammar.terminals().skip(1).chain(grammar.nonterminals()).collect_vec();
        let mut codes = vec![HOLE; grammar.symbol_count()];
        order.iter().zip(FIRST_TERMINAL as u16..).for_each(|(symbol, code)| codes[symbol.index()] = code);
        Self { codes, order }
    }

    /// The number of a symbol.
    #[inline(always)]
    pub fn of(&self, symbol: Symbol) -> u16 {
        self.codes[symbol.index()]
    }

    /// That of a token or of skipped text.
    pub fn kind(&self, purpose: Purpose) -> u16 {
        match purpose {
            Purpose::Token(symbol) => self.of(symbol),
            Purpose::Skip(number) => SKIP + number as u16,
        }
    }

    /// The symbol with this number. The kinds for faulty tokens have none, nor has 0.
    pub fn symbol(&self, code: usize) -> Option<Symbol> {
        if code == usize::from(HOLE) { Some(Symbol::END) } else { Some(self.order[code.checked_sub(FIRST_TERMINAL)?]) }
    }

    fn count(&self) -> usize {
        FIRST_TERMINAL + self.order.len()
    }
}

fn put16(bytes: &mut Vec<u8>, numbers: &[u16]) {
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes());
    }
}

fn put32(bytes: &mut Vec<u8>, numbers: &[u32]) {
    for number in numbers {
        bytes.extend_from_slice(&number.to_le_bytes());
    }
}

/// The arguments for the runtime's `Plan` and `Table`, which document them.
#[allow(missing_docs)]
pub struct Encoded {
    pub codes: Codes,
    pub method: Method,
    pub table_symbols: Vec<String>,
    pub table_rows: Vec<String>,
    pub names: Vec<String>,
    pub labels: Vec<String>,
    pub loops: bool,
    pub bytes: Vec<u8>,
    pub sizes: [usize; 11],
    pub bits: u32,
    /// For each symbol, where its row starts.
    pub(crate) rows: Vec<u32>,
    /// The rule of each reduction, sorted.
    reductions: Vec<RuleId>,
    /// For each symbol, the number of its value stack.
    stacks: Vec<Option<usize>>,
    pub(crate) stack_types: Vec<StackType>,
    /// For each rule, whether the value stacks are already as it would leave them.
    idle: Vec<bool>,
    /// For each rule, whether it is part of other steps.
    pub fused: Vec<bool>,
}

/// What one value stack holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct StackType {
    pub(crate) value: TypeId,
    /// The type of the items, if it holds the lists that shorthand is building.
    pub(crate) item: Option<TypeId>,
}

impl Encoded {
    /// Returns `None` if the plan is too large. Without a model, no symbol has a value and no rule is fused.
    /// `named` gives the tokens their `#[name]`.
    pub fn new(plan: &Plan, table: &Table, model: Option<&Model>, named: Option<&Model>) -> Option<Self> {
        let grammar = &plan.augmented.grammar;
        let counts = [grammar.symbol_count(), grammar.rules().len(), model.map_or(0, |model| model.skips.len())];
        if counts.into_iter().any(|count| count > MAX_COUNT) {
            return None;
        }
        let (codes, info) = (Codes::new(grammar), |symbol: Symbol| model?.symbols.get(symbol.index()));
        let name = |symbol: Symbol| grammar.name(symbol).to_owned();
        let label = |symbol: Symbol| {
            named.and_then(|model| model.symbols.get(symbol.index())?.label.clone()).unwrap_or_else(|| name(symbol))
        };
        let (mut stack_types, mut stacks) = (Interner::default(), vec![None; grammar.symbol_count()]);
        for &symbol in &codes.order {
            let kept = info(symbol).filter(|info| info.kept);
            stacks[symbol.index()] = kept.map(|info| stack_types.intern(StackType { value: info.ty, item: info.item }));
        }
        let is_idle = |rule: RuleId| model.is_some_and(|model| rules::changes_nothing(plan, model, &stacks, rule));
        let digits = |&left: &Symbol| {
            table.symbols().iter().map(|&right| char::from(b'0' + table.cell(left, right).bits())).collect::<String>()
        };
        let special = |names: [&str; FIRST_TERMINAL]| names.map(String::from).into_iter();
        let mut this = Self {
            method: table.method(),
            table_symbols: table.symbols().iter().map(|&symbol| table.grammar().name(symbol).into()).collect_vec(),
            table_rows: table.symbols().iter().map(digits).collect(),
            names: special(["", "$", "<invalid>", "<unclosed>"])
                .chain(codes.order.iter().map(|&symbol| name(symbol)))
                .collect_vec(),
            labels: special(["", "end of input", "an unknown token", "an unclosed token"])
                .chain(grammar.terminals().skip(1).map(label))
                .collect_vec(),
            loops: plan.loops(),
            bytes: Vec::new(),
            sizes: [0; 11],
            bits: 0,
            rows: Vec::new(),
            reductions: Vec::new(),
            idle: grammar.rules().map(|(rule, _)| is_idle(rule)).collect_vec(),
            fused: Vec::new(),
            codes,
            stacks,
            stack_types: stack_types.values().to_vec(),
        };
        this.add_arrays(plan, model);
        Some(this)
    }

    fn add_arrays(&mut self, plan: &Plan, model: Option<&Model>) {
        let (codes, columns) = (&self.codes, self.labels.len());
        let can_fuse =
            |rule: RuleId| self.is_idle(rule) && model.is_some_and(|model| rules::can_fuse(plan, model, rule));
        let wanted = plan.augmented.grammar.rules().map(|(rule, _)| can_fuse(rule)).collect_vec();
        let mut fused = fusion::fuse(plan, codes, columns, wanted);
        let prefixes = Prefixes::new(plan, codes, columns, &mut fused.switches);
        let Packing { starts, reductions, bits, entries } = Packing::new(&fused.switches, codes);
        let rows: Vec<u32> = fused.rows.iter().map(|row| starts[row.index()]).collect_vec();
        let [windows, records, origins] = rules::reductions(plan, codes, &rows, &reductions);
        let [rules, rights] = rules::records(plan, model, codes, &fused.rules);
        let [sets, classes, usual, endings] = prefixes.arrays(&starts);
        let symbols = self.symbols(&rows);
        let arrays = [entries, windows, records, symbols, sets, origins, rules, classes, usual, endings, rights];
        (self.bytes, self.sizes) = (arrays.concat(), arrays.each_ref().map(Vec::len));
        (self.bits, self.fused, self.rows) = (bits, fused.rules, rows);
        self.reductions = reductions.iter().map(|reduction| reduction.rule).collect_vec();
    }

    fn symbols(&self, rows: &[u32]) -> Vec<u8> {
        let (mut records, mut namesakes) = (Vec::new(), FastMap::default());
        for code in 0..self.codes.count() {
            // A faulty token is never shifted, and has the end's row, which is all errors.
            let symbol = self.codes.symbol(code).unwrap_or(Symbol::END);
            let stack = self.stack(symbol).map_or(0, |stack| stack as u16 + 1);
            let namesake = *namesakes.entry(self.labels.get(code)).or_insert(code as u16);
            put32(&mut records, &[rows[symbol.index()]]);
            put16(&mut records, &[stack, namesake]);
        }
        records
    }

    /// The number of the stack that holds a symbol's values, if they are kept.
    pub(crate) fn stack(&self, symbol: Symbol) -> Option<usize> {
        self.stacks[symbol.index()]
    }

    /// The numbers of a rule's reductions. An empty rule has one for each label.
    pub(crate) fn reductions(&self, rule: RuleId) -> Range<usize> {
        self.reductions.partition_point(|&other| other < rule)..self.reductions.partition_point(|&other| other <= rule)
    }

    /// Whether the value stacks are already as a rule would leave them.
    pub(crate) fn is_idle(&self, rule: RuleId) -> bool {
        self.idle[rule.index()]
    }
}
