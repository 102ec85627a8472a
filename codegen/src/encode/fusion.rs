//! The plan's rows and tests as switches, with chains of unit and empty rules fused.
//!
//! A unit rule changes only the top symbol, so the tests of all the decisions in a chain read the
//! same symbols in the same order. They are made in lockstep, as one test, and the step at its end
//! relabels the top symbol first. On any stack, even a wrong one, that is just what the chain would do.

use precede_grammar::{CollectVec, Decision, Grammar, Interner, Order, Plan, Row, RuleId, Symbol, TestId, id};

use super::switches::{Entry, Reduction, Switch, SwitchId};
use super::{Codes, HOLE};

/// The longest chain. It bounds the recursion here and in a trace.
const MAX_CHAIN: usize = 64;
/// How many arms fusing may make for each that the plan has, and how many besides.
const GROWTH: usize = 16;
const SPARE_ARMS: usize = 100_000;

id!(ResidueId);

/// What remains to be done for a token, once some of the stack has been read.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Residue {
    Step(Entry),
    /// Make this test, with this label on top. `then` has what follows each fused rule that it can lead to.
    Test {
        label: Symbol,
        test: TestId,
        then: Vec<ResidueId>,
    },
}

/// A plan as switches.
pub(super) struct Fused {
    /// Whether each rule is part of other steps.
    pub(super) rules: Vec<bool>,
    /// The row of each symbol.
    pub(super) rows: Vec<SwitchId>,
    pub(super) switches: Vec<Switch<Entry>>,
}

struct Fuser<'a> {
    plan: &'a Plan,
    codes: &'a Codes,
    columns: usize,
    fused: &'a [bool],
    tests: &'a [Switch<Decision>],
    /// For each test, the fused rules that it can lead to, sorted.
    outcomes: Vec<Vec<RuleId>>,
    residues: Interner<Residue>,
    /// For each symbol, a residue for each kind of token; or one for all, or none yet.
    rows: Vec<Vec<ResidueId>>,
    /// For each residue that tests, what it becomes by the next symbol down, once that is known.
    switches: Vec<Option<Switch<ResidueId>>>,
    arms: usize,
}

/// The plan's own tests.
fn tests(plan: &Plan, codes: &Codes, columns: usize) -> Vec<Switch<Decision>> {
    let test = |index: usize| {
        let mut arms: Vec<(u16, Decision)> =
            plan.test(TestId::new(index)).iter().map(|&(symbol, outcome)| (codes.of(symbol), outcome)).collect_vec();
        // Within the terminals and the nonterminals, codes keep the symbols' order.
        let mut nonterminals = arms.clone();
        arms.retain(|&(code, _)| usize::from(code) < columns);
        nonterminals.retain(|&(code, _)| usize::from(code) >= columns);
        arms.append(&mut nonterminals);
        if arms.is_empty() { Switch { default: Decision::Error, exceptions: arms } } else { Switch::of(&arms) }
    };
    (0..plan.test_count()).map(test).collect_vec()
}

/// Fuses as many of the `wanted` rules as it can. They must be unit or empty rules.
pub(super) fn fuse(plan: &Plan, codes: &Codes, columns: usize, wanted: Vec<bool>) -> Fused {
    let tests = tests(plan, codes, columns);
    let budget = SPARE_ARMS + GROWTH * tests.iter().map(|test| 2 + test.exceptions.len()).sum::<usize>();
    let mut fused = wanted;
    // Tests in lockstep can multiply. Shorter chains have fewer, and chains of no rules have the plan's own.
    let mut attempt = |longest: usize, budget: usize| {
        keep_chains_simple(&plan.augmented.grammar, &mut fused, longest);
        Fuser::new(plan, codes, columns, &fused, &tests).finish(budget)
    };
    let found = attempt(MAX_CHAIN, budget).or_else(|| attempt(2, budget)).or_else(|| attempt(0, usize::MAX));
    found.expect("the last attempt has no limit")
}

/// Leaves no chain longer than `longest`, and no two between the same symbols: a trace must tell which was taken.
fn keep_chains_simple(grammar: &Grammar, fused: &mut [bool], longest: usize) {
    let mut uses: Vec<Vec<RuleId>> = vec![Vec::new(); grammar.symbol_count()];
    for (id, rule) in grammar.rules() {
        fused[id.index()] &= longest > 0;
        if let (&[only], true) = (&rule.rhs[..], fused[id.index()]) {
            uses[only.index()].push(id);
        }
    }
    let mut reached_from = vec![None; grammar.symbol_count()];
    for start in grammar.symbols() {
        let mut pending = vec![(start, 0)];
        while let Some((symbol, length)) = pending.pop() {
            for &rule in &uses[symbol.index()] {
                let lhs = grammar.rule(rule).lhs;
                fused[rule.index()] &= length < longest && reached_from[lhs.index()] != Some(start);
                if fused[rule.index()] {
                    reached_from[lhs.index()] = Some(start);
                    pending.push((lhs, length + 1));
                }
            }
        }
    }
}

fn look_up<T: Copy>(switch: &Switch<T>, symbol: u16) -> T {
    let found = switch.exceptions.binary_search_by_key(&symbol, |&(other, _)| other);
    found.map_or(switch.default, |index| switch.exceptions[index].1)
}

/// A walk along a switch, for symbols in ascending order.
struct Walk<'a, T>(T, &'a [(u16, T)]);

impl<T: Copy> Walk<'_, T> {
    #[inline(always)]
    fn at(&mut self, symbol: u16) -> T {
        match self.1 {
            [(first, outcome), rest @ ..] if *first == symbol => {
                self.1 = rest;
                *outcome
            }
            _ => self.0,
        }
    }
}

impl<'a> Fuser<'a> {
    fn new(plan: &'a Plan, codes: &'a Codes, columns: usize, fused: &'a [bool], tests: &'a [Switch<Decision>]) -> Self {
        let mut outcomes: Vec<Vec<RuleId>> = vec![Vec::new(); tests.len()];
        let mut callers: Vec<Vec<usize>> = vec![Vec::new(); tests.len()];
        let mut pending: Vec<(usize, RuleId)> = Vec::new();
        for (index, test) in tests.iter().enumerate() {
            for decision in test.exceptions.iter().map(|&(_, decision)| decision).chain([test.default]) {
                match decision {
                    Decision::Test(next) => callers[next.index()].push(index),
                    Decision::Reduce(rule) if fused[rule.index()] => pending.push((index, rule)),
                    _ => {}
                }
            }
        }
        while let Some((test, rule)) = pending.pop() {
            if let Err(place) = outcomes[test].binary_search(&rule) {
                outcomes[test].insert(place, rule);
                pending.extend(callers[test].iter().map(|&caller| (caller, rule)));
            }
        }
        let (residues, rows) = (Interner::default(), vec![Vec::new(); plan.augmented.grammar.symbol_count()]);
        Self { plan, codes, columns, fused, tests, outcomes, residues, rows, switches: Vec::new(), arms: 0 }
    }

    /// The rows, and the tests that they reach, unless those have more arms than `budget`.
    fn finish(mut self, budget: usize) -> Option<Fused> {
        let mut distinct: Interner<Switch<ResidueId>> = Interner::default();
        let mut rows = Vec::new();
        for symbol in self.plan.augmented.grammar.symbols() {
            self.fill_row(symbol);
            // No token has the kind 0.
            let cells: Vec<(u16, ResidueId)> = (0..).zip(self.rows[symbol.index()].iter().copied()).collect_vec();
            rows.push(SwitchId::new(distinct.intern(Switch::of(&cells[usize::from(cells.len() > 1)..]))));
        }
        let (mut switches, mut entries): (Vec<Switch<Entry>>, Vec<Option<Entry>>) = (Vec::new(), Vec::new());
        while let Some(Switch { default, exceptions }) = distinct.values().get(switches.len()).cloned() {
            let mut entry = |residue: ResidueId| {
                if entries.len() <= residue.index() {
                    entries.resize(self.residues.values().len(), None);
                }
                *entries[residue.index()].get_or_insert_with(|| match self.residues.values()[residue.index()] {
                    Residue::Step(entry) => entry,
                    Residue::Test { .. } => Entry::Test(SwitchId::new(distinct.intern(self.switch(residue).clone()))),
                })
            };
            let exceptions = exceptions.into_iter().map(|(symbol, residue)| (symbol, entry(residue))).collect_vec();
            switches.push(Switch { default: entry(default), exceptions });
            if self.arms > budget {
                return None;
            }
        }
        Some(Fused { rules: self.fused.to_vec(), rows, switches })
    }

    fn step(&mut self, entry: Entry) -> ResidueId {
        ResidueId::new(self.residues.intern(Residue::Step(entry)))
    }

    /// The fused rules that a decision can lead to.
    fn outcomes<'b>(&'b self, decision: &'b Decision) -> &'b [RuleId] {
        match decision {
            Decision::Reduce(rule) if self.fused[rule.index()] => std::slice::from_ref(rule),
            Decision::Test(test) => &self.outcomes[test.index()],
            _ => &[],
        }
    }

    /// `then` has a residue for each of the decision's [`Self::outcomes`].
    fn residue(&mut self, label: Symbol, decision: Decision, then: &[ResidueId]) -> ResidueId {
        match decision {
            Decision::Error => self.step(Entry::Error(label)),
            Decision::Shift => self.step(Entry::Shift(label)),
            Decision::Reduce(rule) if self.fused[rule.index()] => then[0],
            Decision::Reduce(rule) => {
                self.step(Entry::Reduce(Reduction { rule, label, result: self.plan.augmented.grammar.rule(rule).lhs }))
            }
            Decision::Test(test) => {
                ResidueId::new(self.residues.intern(Residue::Test { label, test, then: then.to_vec() }))
            }
        }
    }

    fn fill_row(&mut self, top: Symbol) {
        if !self.rows[top.index()].is_empty() {
            return;
        }
        let mut decisions = vec![Decision::Error; self.columns];
        match self.plan.row(top) {
            Row::Always(decision) if self.outcomes(decision).is_empty() => decisions = vec![*decision],
            Row::Always(decision) => decisions.fill(*decision),
            Row::ByToken(cells) => {
                cells.iter().for_each(|&(token, decision)| decisions[usize::from(self.codes.of(token))] = decision)
            }
        }
        let (mut row, mut then) = (Vec::with_capacity(decisions.len()), Vec::new());
        // Most cells are like the one before.
        let (mut last, mut rules, mut last_then) = (None, Vec::new(), Vec::new());
        for (kind, &decision) in decisions.iter().enumerate() {
            let repeats = last == Some(decision);
            if !repeats {
                (last, rules) = (Some(decision), self.outcomes(&decision).to_vec());
            }
            then.clear();
            for &rule in &rules {
                then.push(self.after(rule, top, kind));
            }
            row.push(if repeats && then == last_then { row[kind - 1] } else { self.residue(top, decision, &then) });
            std::mem::swap(&mut then, &mut last_then);
        }
        self.rows[top.index()] = row;
    }

    /// What follows a fused rule, for a token of this kind.
    fn after(&mut self, id: RuleId, top: Symbol, kind: usize) -> ResidueId {
        let rule = self.plan.augmented.grammar.rule(id);
        if rule.rhs.is_empty() {
            return self.step(Entry::Reduce(Reduction {
                rule: id,
                label: top,
                result: self.relabelled(rule.lhs, top, kind),
            }));
        }
        self.fill_row(rule.lhs);
        let row = &self.rows[rule.lhs.index()];
        row[if row.len() == 1 { 0 } else { kind }]
    }

    /// What fused unit rules make of an empty symbol, as far as the symbol beneath it tells.
    fn relabelled(&self, mut symbol: Symbol, beneath: Symbol, kind: usize) -> Symbol {
        let grammar = &self.plan.augmented.grammar;
        loop {
            let mut decision = match (self.plan.row(symbol), self.codes.symbol(kind)) {
                (Row::Always(decision), _) => *decision,
                (Row::ByToken(cells), Some(token)) => {
                    cells.binary_search_by_key(&token, |cell| cell.0).map_or(Decision::Error, |index| cells[index].1)
                }
                (Row::ByToken(_), None) => Decision::Error,
            };
            if let Decision::Test(test) = decision {
                decision = look_up(&self.tests[test.index()], self.codes.of(beneath));
            }
            match decision {
                Decision::Reduce(rule) if self.fused[rule.index()] && grammar.rule(rule).rhs.len() == 1 => {
                    symbol = grammar.rule(rule).lhs
                }
                _ => return symbol,
            }
        }
    }

    /// What a residue becomes by the next symbol down.
    fn switch(&mut self, residue: ResidueId) -> &Switch<ResidueId> {
        if self.switches.len() <= residue.index() {
            self.switches.resize(self.residues.values().len(), None);
        }
        if self.switches[residue.index()].is_none() {
            let switch = match self.residues.values()[residue.index()].clone() {
                Residue::Step(_) => Switch { default: residue, exceptions: Vec::new() },
                Residue::Test { label, test, then } => self.in_lockstep(label, test, &then),
            };
            self.arms += 1 + switch.exceptions.len();
            self.switches[residue.index()] = Some(switch);
        }
        self.switches[residue.index()].as_ref().expect("just made")
    }

    fn in_lockstep(&mut self, label: Symbol, test: TestId, then: &[ResidueId]) -> Switch<ResidueId> {
        /// Stands for every symbol that is no exception.
        const OTHER: u16 = u16::MAX;
        let (own, rules) = (&self.tests[test.index()], self.outcomes[test.index()].clone());
        let followers: Vec<Switch<ResidueId>> = then.iter().map(|&residue| self.switch(residue).clone()).collect_vec();
        let mut symbols: Vec<u16> = own.exceptions.iter().map(|&(symbol, _)| symbol).collect_vec();
        symbols.extend(followers.iter().flat_map(|switch| &switch.exceptions).map(|&(symbol, _)| symbol));
        symbols.extend([HOLE, OTHER]);
        symbols.order();
        symbols.dedup();
        let mut own = Walk(own.default, &own.exceptions);
        let mut walks: Vec<Walk<'_, ResidueId>> =
            followers.iter().map(|switch| Walk(switch.default, &switch.exceptions)).collect_vec();
        let (mut exceptions, mut then) = (Vec::with_capacity(symbols.len()), Vec::new());
        for symbol in symbols {
            let decision = if symbol == HOLE { Decision::Error } else { own.at(symbol) };
            let remaining = self.outcomes(&decision);
            then.clear();
            for (walk, rule) in walks.iter_mut().zip(&rules) {
                let residue = walk.at(symbol);
                then.extend(remaining.contains(rule).then_some(residue));
            }
            exceptions.push((symbol, self.residue(label, decision, &then)));
        }
        let (_, default) = exceptions.pop().expect("the last is for other symbols");
        exceptions.retain(|&(_, residue)| residue != default);
        Switch { default, exceptions }
    }
}

#[test]
fn fusing_gives_up_beyond_its_budget() {
    let source = r#"parser G; pub S { "a" A "x", "b" B "x", "c" C "x" } A { C } B { C } C { "d" "d" }"#;
    let checked = crate::pipeline::Checked::new(source.parse().unwrap());
    let (plan, encoded) = (checked.analysis.unwrap().plan.unwrap(), checked.encoded.unwrap());
    let tests = tests(&plan, &encoded.codes, encoded.labels.len());
    let fits = |budget: usize| {
        Fuser::new(&plan, &encoded.codes, encoded.labels.len(), &encoded.fused, &tests).finish(budget).is_some()
    };
    assert_eq!([0, 1, 100].map(fits), [false, false, true]);
}
