//! A plan as the flat arrays that the runtime reads. `precede::__private::Plan` describes them.

use precede_grammar::{Decision, Grammar, Interner, Method, Order, Plan, Row, RuleId, Symbol, Table, TestId};

use crate::lower::{Model, TypeId};

const FIRST_TERMINAL: u16 = 3;
const REDUCE: u16 = 2;
const TEST: u16 = 0x8000;
const ALWAYS: u32 = 1 << 31;
const APPENDS: u16 = 1;
const TAKES_LIST: u16 = 2;
/// The kind of the first `skip` pattern.
pub(crate) const SKIP: u16 = 0x8000;
/// Symbols, rules, tests and skips are each numbered in 15 bits.
const MAX_COUNT: usize = 0x7FF0;

/// The numbers that the runtime knows symbols by: terminals first.
pub struct Codes(Vec<u16>);

impl Codes {
    /// The number of a symbol.
    pub fn of(&self, symbol: Symbol) -> u16 {
        self.0[symbol.index()]
    }
}

/// The fields of the runtime's `Plan`, which documents them.
#[allow(missing_docs)]
pub struct Encoded {
    pub codes: Codes,
    pub method: Method,
    pub table_symbols: Vec<String>,
    pub table_rows: Vec<String>,
    pub columns: u16,
    pub names: Vec<String>,
    pub labels: Vec<String>,
    pub rows: Vec<u32>,
    pub cells: Vec<u16>,
    pub tests: Vec<u32>,
    pub arms: Vec<u16>,
    pub loops: bool,
    pub rules: Vec<u32>,
    pub rule_data: Vec<u16>,
    pub stacks: Vec<u16>,
    pub(crate) stack_types: Vec<StackType>,
}

/// What one value stack holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct StackType {
    pub(crate) value: TypeId,
    /// The type of the items, if it holds the lists that shorthand is building.
    pub(crate) item: Option<TypeId>,
}

fn decision(decision: Decision) -> u16 {
    match decision {
        Decision::Error => 0,
        Decision::Shift => 1,
        Decision::Reduce(rule) => REDUCE + rule.index() as u16,
        Decision::Test(test) => TEST + test.index() as u16,
    }
}

impl Encoded {
    /// Returns `None` if the plan is too large. Without a model, no symbol has a value.
    pub fn new(plan: &Plan, table: &Table, model: Option<&Model>) -> Option<Self> {
        let grammar = &plan.augmented.grammar;
        let counts = [
            grammar.symbol_count(),
            grammar.rules().len(),
            plan.test_count(),
            model.map_or(0, |model| model.skips.len()),
        ];
        if counts.into_iter().any(|count| count > MAX_COUNT) {
            return None;
        }
        let info = |symbol: Symbol| model?.symbols.get(symbol.index());
        let order: Vec<Symbol> = grammar.terminals().skip(1).chain(grammar.nonterminals()).collect();
        let mut codes = Codes(vec![0; grammar.symbol_count()]);
        order.iter().zip(FIRST_TERMINAL..).for_each(|(symbol, code)| codes.0[symbol.index()] = code);
        let name = |symbol: Symbol| grammar.name(symbol).to_owned();
        let label = |symbol: Symbol| info(symbol).and_then(|info| info.label.clone()).unwrap_or_else(|| name(symbol));
        let mut stack_types: Interner<StackType> = Interner::default();
        let mut stack = |symbol: Symbol| {
            info(symbol)
                .filter(|info| info.kept)
                .map_or(0, |info| stack_types.intern(StackType { value: info.ty, item: info.item }) as u16 + 1)
        };
        let stacks = [0; 3].into_iter().chain(order.iter().map(|&symbol| stack(symbol))).collect();
        let digits = |&left: &Symbol| {
            table.symbols().iter().map(|&right| char::from(b'0' + table.cell(left, right).bits())).collect()
        };
        let mut this = Self {
            codes,
            method: table.method(),
            table_symbols: table.symbols().iter().map(|&symbol| table.grammar().name(symbol).into()).collect(),
            table_rows: table.symbols().iter().map(digits).collect(),
            columns: FIRST_TERMINAL + grammar.terminals().count() as u16 - 1,
            names: ["$", "<invalid>", "<unclosed>"]
                .map(String::from)
                .into_iter()
                .chain(order.iter().map(|&symbol| name(symbol)))
                .collect(),
            labels: ["end of input", "an unknown token", "an unclosed token"]
                .map(String::from)
                .into_iter()
                .chain(grammar.terminals().skip(1).map(label))
                .collect(),
            rows: vec![ALWAYS; FIRST_TERMINAL.into()],
            cells: Vec::new(),
            tests: vec![0],
            arms: Vec::new(),
            loops: plan.loops(),
            rules: vec![0],
            rule_data: Vec::new(),
            stacks,
            stack_types: stack_types.values().to_vec(),
        };
        this.add_rows(plan, &order);
        this.add_tests(plan);
        this.add_rules(plan, grammar, model);
        Some(this)
    }

    fn add_rows(&mut self, plan: &Plan, order: &[Symbol]) {
        let mut distinct: Interner<&[(Symbol, Decision)]> = Interner::default();
        let width = usize::from(self.columns);
        for &symbol in order {
            self.rows.push(match plan.row(symbol) {
                Row::Always(always) => ALWAYS | u32::from(decision(*always)),
                Row::ByToken(cells) => {
                    let start = distinct.intern(cells) * width;
                    if start == self.cells.len() {
                        self.cells.resize(start + width, 0);
                        cells.iter().for_each(|&(token, cell)| {
                            self.cells[start + usize::from(self.codes.of(token))] = decision(cell)
                        });
                    }
                    start as u32
                }
            });
        }
    }

    fn add_tests(&mut self, plan: &Plan) {
        for arms in (0..plan.test_count()).map(|test| plan.test(TestId::new(test))) {
            let mut outcomes: Vec<Decision> = arms.iter().map(|&(_, outcome)| outcome).collect();
            outcomes.order();
            let default =
                outcomes.chunk_by(|a, b| a == b).max_by_key(|run| run.len()).map_or(Decision::Error, |run| run[0]);
            self.arms.push(decision(default));
            for &(symbol, outcome) in arms.iter().filter(|&&(_, outcome)| outcome != default) {
                self.arms.extend([self.codes.of(symbol), decision(outcome)]);
            }
            self.tests.push(self.arms.len() as u32);
        }
    }

    fn add_rules(&mut self, plan: &Plan, grammar: &Grammar, model: Option<&Model>) {
        for (id, rule) in grammar.rules() {
            let flags = match model {
                Some(model) if appends(plan, model, id) => APPENDS,
                Some(model) if takes_list(plan, model, id) => TAKES_LIST,
                _ => 0,
            };
            self.rule_data.extend([self.codes.of(rule.lhs), flags]);
            self.rule_data.extend(rule.rhs.iter().map(|&symbol| self.codes.of(symbol)));
            self.rules.push(self.rule_data.len() as u32);
        }
    }

    /// The number of the stack that holds a symbol's values, if they are kept.
    pub(crate) fn stack(&self, symbol: Symbol) -> Option<usize> {
        usize::from(self.stacks[usize::from(self.codes.of(symbol))]).checked_sub(1)
    }
}

fn starts_with_list(plan: &Plan, model: &Model, rule: RuleId) -> bool {
    let first = plan.augmented.grammar.rule(rule).rhs.first();
    first.and_then(|first| model.symbols.get(first.index())).is_some_and(|info| info.item.is_some())
}

/// Whether a rule adds an item to the list that it starts with.
pub(crate) fn appends(plan: &Plan, model: &Model, id: RuleId) -> bool {
    let (rule, origin) = (plan.augmented.grammar.rule(id), plan.augmented.origin(id));
    starts_with_list(plan, model, id)
        && rule.rhs[0] == rule.lhs
        && origin.units.iter().all(|&(position, _)| position > 0)
}

/// Whether a rule does anything else with a list that it starts with.
pub(crate) fn takes_list(plan: &Plan, model: &Model, id: RuleId) -> bool {
    starts_with_list(plan, model, id) && !appends(plan, model, id)
}
