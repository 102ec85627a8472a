//! A grammar's tables, as `precede-format` lays them out.

pub(crate) mod automaton;
mod empties;
mod gotos;
pub(crate) mod insertions;
pub(crate) mod lexicon;
pub(crate) mod rules;
pub(crate) mod schema;
mod table;
mod units;

use precede_format::table::{Kinds, Reduction, SymbolRecord};
use precede_format::{END, FIRST_TERMINAL, MAX_COUNT, StackId, State, Symbol as Code};
use precede_grammar::{CollectVec, FastMap, Grammar, Interner, Method, Plan, RuleId, StateId, Symbol, Table};

use self::table::TableBuilder;
use crate::lower::{Model, Purpose, TypeId};

/// The numbers that the runtime knows symbols by: terminals first.
pub struct Codes {
    codes: Vec<Code>,
    /// How many are kinds of tokens.
    kinds: usize,
    /// The symbols from [`FIRST_TERMINAL`] on.
    order: Vec<Symbol>,
}

impl Codes {
    /// Those of a grammar's symbols.
    pub fn new(grammar: &Grammar) -> Self {
        let order: Vec<Symbol> = grammar.terminals().skip(1).chain(grammar.nonterminals()).collect_vec();
        let mut codes = vec![END; grammar.symbol_count()];
        order.iter().zip(FIRST_TERMINAL..).for_each(|(symbol, code)| codes[symbol.index()] = Code::new(code));
        Self { codes, kinds: FIRST_TERMINAL - 1 + grammar.terminals().count(), order }
    }

    /// The number of a symbol.
    #[inline(always)]
    pub fn of(&self, symbol: Symbol) -> Code {
        self.codes[symbol.index()]
    }

    /// That of a token or of skipped text.
    pub fn kind(&self, purpose: Purpose) -> Code {
        match purpose {
            Purpose::Token(symbol) => self.of(symbol),
            Purpose::Skip(number) => Code::skip(number),
        }
    }

    /// The symbol with this number. The kinds for faulty tokens have none, nor has 0.
    pub fn symbol(&self, code: Code) -> Option<Symbol> {
        if code == END { Some(Symbol::END) } else { Some(self.order[code.index().checked_sub(FIRST_TERMINAL)?]) }
    }

    fn count(&self) -> usize {
        FIRST_TERMINAL + self.order.len()
    }
}

fn rule_id(rule: RuleId) -> precede_format::RuleId {
    precede_format::RuleId(rule.index() as u16)
}

/// The arguments for the runtime's `ParseTable` and `Table`, which document them.
#[allow(missing_docs)]
pub struct Encoded {
    pub codes: Codes,
    pub method: Method,
    pub table_symbols: Vec<String>,
    pub table_rows: Vec<String>,
    pub names: Vec<String>,
    pub labels: Vec<String>,
    pub phrases: Vec<(Code, String)>,
    pub implicit: Vec<Code>,
    pub bytes: Vec<u8>,
    /// The state in which each entry point starts.
    pub starts: Vec<State>,
    /// What the table calls each state of the plan.
    pub(crate) states: Vec<State>,
    /// The rules of each reduction: any empty ones that are fused with it, and then its own.
    pub reductions: Vec<Vec<RuleId>>,
    /// For each symbol, the number of its value stack.
    stacks: Vec<Option<usize>>,
    pub(crate) stack_types: Vec<StackType>,
    /// For each rule, whether the value stacks are already as it would leave them.
    idle: Vec<bool>,
    /// For each rule, whether it is a unit rule that has no step of its own.
    pub skipped: Vec<bool>,
}

/// What one value stack holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct StackType {
    pub(crate) value: TypeId,
    /// The type of the items, if it holds the lists that shorthand is building.
    pub(crate) item: Option<TypeId>,
}

impl Encoded {
    /// Returns `None` if the table is too large. Without a model, no symbol has a value and no rule is skipped.
    /// `named` gives tokens and rules their `#[name]`.
    pub fn new(plan: &Plan, table: &Table, model: Option<&Model>, named: Option<&Model>) -> Option<Self> {
        let grammar = &plan.augmented.grammar;
        let counts = [grammar.symbol_count(), grammar.rules().len(), model.map_or(0, |model| model.skips.len())];
        if counts.into_iter().any(|count| count > MAX_COUNT) {
            return None;
        }
        let (codes, info) = (Codes::new(grammar), |symbol: Symbol| model?.symbols.get(symbol.index()));
        let name = |symbol: Symbol| grammar.name(symbol).to_owned();
        let written = |symbol: Symbol| named?.symbols.get(symbol.index());
        let label =
            |symbol: Symbol| written(symbol).and_then(|info| info.label.clone()).unwrap_or_else(|| name(symbol));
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
            phrases: (grammar.nonterminals())
                .filter_map(|symbol| Some((codes.of(symbol), written(symbol)?.label.clone()?)))
                .collect_vec(),
            implicit: (grammar.terminals())
                .filter(|&symbol| written(symbol).is_some_and(|info| info.is_implicit))
                .map(|symbol| codes.of(symbol))
                .collect_vec(),
            bytes: Vec::new(),
            starts: Vec::new(),
            states: Vec::new(),
            reductions: Vec::new(),
            idle: grammar.rules().map(|(rule, _)| is_idle(rule)).collect_vec(),
            skipped: Vec::new(),
            codes,
            stacks,
            stack_types: stack_types.values().to_vec(),
        };
        let can_skip =
            |rule: RuleId| this.is_idle(rule) && model.is_some_and(|model| rules::can_skip(plan, model, rule));
        this.skipped = grammar.rules().map(|(rule, _)| can_skip(rule)).collect_vec();
        units::keep_chains_simple(grammar, &mut this.skipped);
        let sorts = grammar.rules().map(|(rule, _)| rules::sort(plan, model, &this.skipped, rule)).collect_vec();
        let can_fuse = |rule: RuleId| {
            grammar.rule(rule).rhs.is_empty() && model.is_some_and(|model| !rules::can_fail(plan, model, rule))
        };
        let can_fuse = grammar.rules().map(|(rule, _)| can_fuse(rule)).collect_vec();
        let mut builder = TableBuilder::new(plan, &this.codes, &sorts, &can_fuse);
        for ((_, rule), &sort) in grammar.rules().zip(&sorts) {
            let right = rule.rhs.iter().map(|&symbol| this.codes.of(symbol)).collect_vec();
            builder.writer.add_rule(this.codes.of(rule.lhs), &right, sort);
        }
        let rules = |(reduction, empties): &(Reduction, Vec<RuleId>)| {
            [&empties[..], &[RuleId::new(reduction.rule.index())]].concat()
        };
        this.reductions = builder.reductions.values().iter().map(rules).collect_vec();
        builder.writer.symbols = this.symbols(plan, model, &mut builder);
        (this.bytes, this.states) = builder.finish()?;
        let start = |&bottom: &Symbol| {
            plan.automaton().state(StateId::new(0)).after(bottom).expect("each bottom starts a rule")
        };
        this.starts = plan.augmented.bottoms.iter().map(|bottom| this.states[start(bottom).index()]).collect_vec();
        Some(this)
    }

    fn symbols(&self, plan: &Plan, model: Option<&Model>, builder: &mut TableBuilder<'_>) -> Vec<SymbolRecord> {
        let grammar = &plan.augmented.grammar;
        // For each symbol the tokens for which it ends a handle, and whether it does so without a look at any.
        let mut ends = vec![(grammar.set_of([]), true); grammar.symbol_count()];
        for state in &plan.automaton().states {
            let (tokens, always) = &mut ends[state.symbol.index()];
            state.reductions.iter().for_each(|(_, more)| _ = tokens.union(more));
            *always &= state.only_reduction().is_some();
        }
        let (mut all, mut namesakes) = (Kinds::new(self.codes.kinds), FastMap::default());
        all.words().fill(u64::MAX);
        let record = |code: Code| {
            // A faulty token is never on the stack, and nor is the end.
            let symbol = self.codes.symbol(code).unwrap_or(Symbol::END);
            let (tokens, always) = &ends[symbol.index()];
            let is_list = model.is_some_and(|model| rules::is_list(model, symbol));
            let adds_item = |&rule: &RuleId| matches!(grammar.rule(rule).rhs[..], [first, item, ..] if first == symbol && !grammar.is_terminal(item));
            SymbolRecord {
                stack: self.stack(symbol).map(|stack| StackId(stack as u16)),
                namesake: *namesakes.entry(self.labels.get(code.index())).or_insert(code),
                is_left_recursive: grammar
                    .rules_of(symbol)
                    .iter()
                    .any(|&rule| grammar.rule(rule).rhs.first() == Some(&symbol)),
                is_list,
                is_sequence: is_list || grammar.rules_of(symbol).iter().any(adds_item),
                reduces: if *always { builder.set(all.clone()) } else { builder.set_of(tokens) },
                usual: builder.usual[symbol.index()],
            }
        };
        (0..self.codes.count()).map(Code::new).map(record).collect_vec()
    }

    /// The number of the stack that holds a symbol's values, if they are kept.
    pub(crate) fn stack(&self, symbol: Symbol) -> Option<usize> {
        self.stacks[symbol.index()]
    }

    /// Whether the value stacks are already as a rule would leave them.
    pub(crate) fn is_idle(&self, rule: RuleId) -> bool {
        self.idle[rule.index()]
    }
}
