//! The fast loop makes the moves of the published table. It runs from the bytes of far more grammars than could be compiled.

use std::ops::Range;

use precede::__private::*;
use precede::{Action, Table};
use precede_codegen::internal::{Checked, Encoded};
use precede_engine::input::TokenSource;
use precede_engine::parser::Run;
use precede_engine::parser::stack::Slots;
use precede_grammar::{Analysis, Method, Relation};
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};
use precede_reference::tree::Tree;

/// In the numbers of a [`Cfg`].
#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    Shift(usize),
    Reduce(usize),
}

/// Notes each token, and each reduction that actions hear of.
struct Log(Vec<Result<ReductionId, usize>>);

impl Actions<'_> for Log {
    type Error = ();
    type State = ();
    type Token = usize;
    const TABLE: &'static ParseTable = &ParseTable::NONE;
    const SCHEMA: &'static NodeSchema = &NodeSchema::NONE;
    const SPANS: bool = false;
    const CHAINS: bool = false;

    fn new() -> Self {
        Self(Vec::new())
    }

    fn shift(&mut self, _: Symbol, token: usize) {
        self.0.push(Err(token));
    }

    fn reduce(&mut self, reduction: ReductionId, _: &mut Spans, (): &mut ()) -> Result<(), ()> {
        self.0.push(Ok(reduction));
        Ok(())
    }
}

struct Tokens<'a>(&'a [(Symbol, usize)]);

impl TokenSource for Tokens<'_> {
    type Token = usize;

    fn peek(&mut self, _: Slots<'_>) -> Option<Symbol> {
        Some(self.0.first().map_or(END, |token| token.0))
    }

    fn value(&mut self) -> Option<usize> {
        Some(self.0[0].1)
    }

    fn take(&mut self, _: Symbol) -> Range<usize> {
        self.0 = &self.0[1..];
        0..0
    }
}

struct Subject<'a> {
    cfg: &'a Cfg,
    analysis: Analysis,
    encoded: Encoded,
    table: &'static ParseTable,
}

impl<'a> Subject<'a> {
    /// Only the rules that `acts` names get an action.
    fn new(cfg: &'a Cfg, method: Method, acts: impl Fn(usize) -> bool) -> Option<Self> {
        let rules = cfg.to_precede(|_| String::new(), |rule, _| acts(rule).then(|| "f()".into()));
        let checked = Checked::new(format!("parser G; method {}; {rules}", method.keyword()).parse().unwrap());
        let (analysis, encoded) = (checked.analysis?, checked.encoded?);
        let symbols = &*encoded.names.iter().map(|name| &*name.clone().leak()).collect::<Vec<_>>().leak();
        let names =
            Names { symbols, labels: &symbols[..encoded.labels.len()], skips: &[], phrases: &[], implicit: &[] };
        let table = Box::leak(Box::new(ParseTable::new(encoded.bytes.clone().leak(), names)));
        Some(Self { cfg, analysis, encoded, table })
    }

    fn symbol(&self, name: &str) -> usize {
        self.cfg.names.iter().position(|own| own == name.trim_matches('"')).unwrap()
    }

    fn rule<'n>(&self, left: &str, right: impl Iterator<Item = &'n str>) -> usize {
        let (left, right): (_, Vec<_>) = (self.symbol(left), right.map(|name| self.symbol(name)).collect());
        self.cfg.rules.iter().position(|rule| rule.lhs == left && rule.rhs == right).unwrap()
    }

    /// The rule that accepts is none of the grammar's own.
    fn own_rule(&self, rule: precede_grammar::RuleId) -> Option<usize> {
        let grammar = &self.analysis.plan.as_ref().unwrap().augmented.grammar;
        let rule = grammar.rule(rule);
        let is_own = self.cfg.names.iter().any(|name| name == grammar.name(rule.lhs));
        is_own.then(|| self.rule(grammar.name(rule.lhs), rule.rhs.iter().map(|&symbol| grammar.name(symbol))))
    }

    fn skipped(&self) -> Vec<usize> {
        let rules = self.analysis.plan.as_ref().unwrap().augmented.grammar.rules();
        rules.filter(|(id, _)| self.encoded.skipped[id.index()]).filter_map(|(id, _)| self.own_rule(id)).collect()
    }

    fn kinds(&self, string: &[usize]) -> Vec<(Symbol, usize)> {
        let kind = |token| {
            self.table.terminals().find(|&kind| self.table.name(kind).trim_matches('"') == self.cfg.names[token])
        };
        string.iter().map(|&token| (kind(token).unwrap(), token)).collect()
    }

    /// The moves of the fast loop, or the position of the error.
    fn fast(&self, string: &[usize]) -> Result<Vec<Move>, usize> {
        let (kinds, mut run) = (self.kinds(string), Run::<Log>::new(self.encoded.starts[0], usize::MAX));
        let mut tokens = Tokens(&kinds);
        run.follow(self.table, &mut tokens, &mut ()).map_err(|_| string.len() - tokens.0.len())?;
        let moves = run.actions.0.iter().flat_map(|&entry| match entry {
            Ok(id) => self.encoded.reductions[id.index()]
                .iter()
                .filter_map(|&rule| self.own_rule(rule))
                .map(Move::Reduce)
                .collect(),
            Err(token) => vec![Move::Shift(token)],
        });
        Ok(without(moves.collect(), &self.skipped()))
    }

    /// Those of a trace, which has the skipped rules too.
    fn traced(&self, string: &[usize]) -> Result<Vec<Move>, usize> {
        let tokens = self.kinds(string).into_iter().zip(0..).map(|((kind, _), at)| (kind, at..at + 1));
        let (parser, none) =
            (Stepper::new(self.table, self.encoded.starts[0]), Table::new(precede::Method::Mixed, &[], &[]));
        let moves = trace_kinds(parser, none, tokens).filter_map(|step| match step.action {
            Action::Shift => Some(Ok(Move::Shift(string[step.span.start]))),
            Action::Reduce { left, right, .. } => Some(Ok(Move::Reduce(self.rule(left, right.into_iter())))),
            Action::Error => Some(Err(step.span.start)),
            _ => None,
        });
        moves.collect()
    }

    /// `None` is the marker at both ends.
    fn cell(&self, left: Option<usize>, right: Option<usize>, is_settled: bool) -> Vec<Relation> {
        let table = &self.analysis.table;
        let find = |symbol: Option<usize>| {
            let name = symbol.map_or("$", |symbol| &self.cfg.names[symbol]);
            *table.symbols().iter().find(|&&own| table.grammar().name(own).trim_matches('"') == name).unwrap()
        };
        let (left, right) = (find(left), find(right));
        if is_settled { table.cell(left, right) } else { table.unsettled(left, right) }.iter().collect()
    }

    /// Floyd's parser, or Wirth and Weber's: the relations alone find each handle. Floyd's sees no nonterminals.
    /// Gives each token and each handle.
    fn by_the_table(&self, sentence: &[usize], is_floyd: bool) -> Vec<Vec<usize>> {
        let (mut stack, mut rest, mut moves) = (Vec::<usize>::new(), sentence, Vec::new());
        while !rest.is_empty() || stack != if is_floyd { vec![] } else { vec![self.cfg.start()] } {
            if !self.cell(stack.last().copied(), rest.first().copied(), true).contains(&Relation::Greater) {
                moves.push(vec![rest[0]]);
                stack.push(*rest.split_off_first().unwrap());
                continue;
            }
            let opens =
                |&at: &usize| at == 0 || self.cell(Some(stack[at - 1]), Some(stack[at]), true) == [Relation::Less];
            let handle = stack.split_off((0..stack.len()).rfind(opens).unwrap());
            stack.extend(self.cfg.rules.iter().find(|rule| !is_floyd && rule.rhs == handle).map(|rule| rule.lhs));
            moves.push([&[usize::MAX], &handle[..]].concat());
        }
        moves
    }

    /// Moves, as [`Self::by_the_table`] gives them.
    fn handles(&self, moves: &[Move], is_floyd: bool) -> Vec<Vec<usize>> {
        let handle = |&step: &Move| match step {
            Move::Shift(token) => vec![token],
            Move::Reduce(rule) => {
                let seen = self.cfg.rules[rule].rhs.iter().filter(|&&symbol| !is_floyd || self.cfg.is_terminal(symbol));
                [usize::MAX].iter().chain(seen).copied().collect()
            }
        };
        moves.iter().map(handle).filter(|handle| handle != &[usize::MAX]).collect()
    }

    /// Where a cell leaves a choice, each move is still one that the cell has.
    fn assert_cells_allow(&self, moves: &[Move], sentence: &[usize]) {
        let (mut stack, mut read) = (Vec::new(), 0);
        for &step in moves {
            let symbol = match step {
                Move::Shift(token) => {
                    read += 1;
                    token
                }
                Move::Reduce(rule) => {
                    let rule = &self.cfg.rules[rule];
                    let cell = self.cell(stack.last().copied(), sentence.get(read).copied(), false);
                    assert!(rule.rhs.is_empty() || cell.contains(&Relation::Greater), "{}", self.cfg.to_bnf());
                    stack.truncate(stack.len() - rule.rhs.len());
                    rule.lhs
                }
            };
            let cell = self.cell(stack.last().copied(), Some(symbol), false);
            assert!(cell.iter().any(|&relation| relation != Relation::Greater), "{}", self.cfg.to_bnf());
            stack.push(symbol);
        }
    }

    /// Checks some sentences and near misses against the table and against canonical LR(1).
    fn check(&self, rng: &mut Rng) -> Option<()> {
        let (cfg, table) = (self.cfg, &self.analysis.table);
        let reference = Lr1::new(cfg)?;
        for sentence in cfg.sentences(rng, 12, 10).into_iter().filter(|sentence| sentence.len() < 40) {
            for string in [rng.mutate(&sentence, &cfg.terminals()), sentence] {
                let (wanted, place) =
                    (reference.parse(&string).map(|tree| postorder(&tree)), (cfg.text(&string), cfg.to_bnf()));
                assert_eq!(self.traced(&string), wanted, "{place:?}");
                assert_eq!(
                    self.fast(&string),
                    wanted.clone().map(|moves| without(moves, &self.skipped())),
                    "{place:?}"
                );
                let Ok(moves) = wanted else { continue };
                match table.method() {
                    // A level settles a cell only on the stacks that allow both moves, which Floyd's parser cannot see.
                    Method::Operator if !has_only_infix_levels(cfg) => {}
                    Method::Operator => {
                        assert_eq!(self.handles(&moves, true), self.by_the_table(&string, true), "{place:?}")
                    }
                    Method::Simple if cfg.levels.is_empty() => {
                        assert_eq!(self.handles(&moves, false), self.by_the_table(&string, false), "{place:?}");
                    }
                    _ => self.assert_cells_allow(&moves, &string),
                }
            }
        }
        Some(())
    }
}

fn has_only_infix_levels(cfg: &Cfg) -> bool {
    let has_level = |&symbol: &usize| cfg.levels.iter().any(|level| level.1.contains(&cfg.names[symbol]));
    let is_infix =
        |rhs: &[usize]| matches!(rhs, &[left, _, right] if !cfg.is_terminal(left) && !cfg.is_terminal(right));
    cfg.rules.iter().all(|rule| rule.prec.is_none() && (is_infix(&rule.rhs) || !rule.rhs.iter().any(has_level)))
}

fn without(mut moves: Vec<Move>, rules: &[usize]) -> Vec<Move> {
    moves.retain(|step| !matches!(step, Move::Reduce(rule) if rules.contains(rule)));
    moves
}

fn postorder(tree: &Tree) -> Vec<Move> {
    match tree {
        Tree::Node(rule, children) => children.iter().flat_map(postorder).chain([Move::Reduce(*rule)]).collect(),
        Tree::Leaf(token, ..) => vec![Move::Shift(*token)],
    }
}

#[test]
fn the_fast_loop_makes_the_moves_of_the_table() {
    let (mut rng, mut checked, mut skipped, mut fused) = (Rng(53), [0; 3], 0, 0);
    for (round, family) in [Family::Operator, Family::Solid, Family::Empty, Family::Levels, Family::Empty]
        .repeat(600)
        .into_iter()
        .enumerate()
    {
        let cfg = reduced(&mut rng, family);
        // Advice on a conflict takes long.
        if Lr1::new(&cfg).is_none() {
            continue;
        }
        for (method, count) in Method::ALL.into_iter().zip(&mut checked) {
            let Some(subject) = Subject::new(&cfg, method, |rule| round % 2 == 0 && !cfg.is_silent(rule)) else {
                continue;
            };
            let Some(()) = subject.check(&mut rng) else { continue };
            *count += 1;
            skipped += subject.skipped().len();
            fused += subject.encoded.reductions.iter().filter(|rules| rules.len() > 1).count();
        }
    }
    assert!(checked.iter().all(|&count| count > 50) && skipped > 100 && fused > 50, "{checked:?} {skipped} {fused}");
}

#[test]
fn chains_of_unit_rules_are_skipped_up_to_64_in_a_row() {
    let skipped = |bnf: &str| {
        let cfg = Cfg::from_bnf(bnf);
        let subject = Subject::new(&cfg, Method::Mixed, |_| false).unwrap();
        subject.check(&mut Rng(59)).unwrap();
        subject.skipped().len()
    };
    let chain = |len: usize| {
        let units: String = (1..=len).map(|at| format!("N{at} -> N{}\n", at + 1)).collect();
        skipped(&format!("N0 -> N1 b\n{units}N{} -> a a", len + 1))
    };
    assert_eq!([3, 64, 65, 200].map(chain), [3, 64, 64, 64]);
    assert_eq!(skipped("N0 -> a N1 b\nN1 -> N2 | N3 c\nN2 -> N4\nN3 -> N4\nN4 -> d d"), 3);
}
