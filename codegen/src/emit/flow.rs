//! Turns a graph of blocks into safe, structured Rust.
//!
//! Rust has no `goto`. Following the dominator tree, a block with one predecessor is written in
//! place, a forward jump breaks out of a labelled block, and a jump back to a dominator continues
//! a loop. Any other jump sets `at` and goes round an outer `match`.

use precede_grammar::{CollectVec, Order, id};
use proc_macro2::{Span, TokenStream};
use quote::quote;

use super::number;

id!(pub(super) BlockId);

/// Deeper nesting, or more labels side by side, would strain the compiler and the reader.
const MAX_DEPTH: usize = 64;
const MAX_LABELS: usize = 32;

/// Code that ends in a jump on every path.
pub(super) enum Code {
    Goto(BlockId),
    /// Statements that leave the graph.
    Exit(TokenStream),
    Then(TokenStream, Box<Code>),
    /// If the condition holds, the first; otherwise the second.
    Unless(TokenStream, Box<Code>, Box<Code>),
    Match(TokenStream, Vec<(TokenStream, Code)>),
}

impl Code {
    pub(super) fn after(self, statements: TokenStream) -> Self {
        if statements.is_empty() { self } else { Self::Then(statements, Box::new(self)) }
    }

    /// This code, unless `condition` holds and `instead` runs.
    pub(super) fn unless(self, condition: TokenStream, instead: Self) -> Self {
        Self::Unless(condition, Box::new(instead), Box::new(self))
    }

    fn targets(&self, targets: &mut Vec<usize>) {
        match self {
            Self::Goto(block) => targets.push(block.index()),
            Self::Exit(_) => {}
            Self::Then(_, next) => next.targets(targets),
            Self::Unless(_, first, second) => [first, second].into_iter().for_each(|code| code.targets(targets)),
            Self::Match(_, arms) => arms.iter().for_each(|(_, code)| code.targets(targets)),
        }
    }
}

pub(super) struct Block {
    pub(super) code: Code,
    /// Whether the code before the graph may start here, by setting `at` to the block's number.
    pub(super) entry: bool,
    /// Whether all jumps here go round the outer `match`. Cycles are best cut at such blocks.
    pub(super) dispatched: bool,
    /// Run before and after going round, since the compiler cannot follow a moved local through `at`.
    pub(super) save: TokenStream,
    pub(super) load: TokenStream,
}

impl Block {
    pub(super) fn new(code: Code) -> Self {
        Self { code, entry: false, dispatched: false, save: TokenStream::new(), load: TokenStream::new() }
    }
}

/// Takes from the outer `match` each block whose cycles all pass another there, since a direct jump is quicker.
/// Those that the fewest blocks jump to go first.
pub(super) fn dispatch_less(blocks: &mut [Block]) {
    let successors = successors(blocks);
    let mut candidates: Vec<(usize, usize)> = Vec::new();
    for block in (0..blocks.len()).filter(|&block| blocks[block].dispatched) {
        candidates.push((successors.iter().filter(|targets| targets.contains(&block)).count(), block));
    }
    candidates.order();
    for (_, block) in candidates {
        blocks[block].dispatched = false;
        let mut seen = vec![false; blocks.len()];
        let mut pending = successors[block].iter().copied().filter(|&next| next != block).collect_vec();
        while let Some(next) = pending.pop() {
            if !blocks[next].dispatched && !std::mem::replace(&mut seen[next], true) {
                pending.extend(&successors[next]);
            }
        }
        blocks[block].dispatched = seen[block];
    }
}

fn successors(blocks: &[Block]) -> Vec<Vec<usize>> {
    let of = |block: &Block| {
        let mut targets = Vec::new();
        block.code.targets(&mut targets);
        targets
    };
    blocks.iter().map(of).collect_vec()
}

/// A loop that runs the blocks until one exits. `let mut at` must come before it.
pub(super) fn structure(blocks: &[Block]) -> TokenStream {
    let successors = successors(blocks);
    let mut arrangement = Arrangement {
        blocks,
        order: reverse_postorder(blocks, &successors),
        rank: vec![0; blocks.len() + 1],
        dispatched: blocks.iter().map(|block| block.dispatched).collect_vec(),
        is_case: blocks.iter().map(|block| block.entry || block.dispatched).collect_vec(),
        dominator: Vec::new(),
        is_loop: Vec::new(),
        joins: Vec::new(),
    };
    for (rank, &block) in arrangement.order.iter().enumerate() {
        arrangement.rank[block] = rank + 1;
    }
    while !arrangement.settle(&successors) {}
    arrangement.emit()
}

fn reverse_postorder(blocks: &[Block], successors: &[Vec<usize>]) -> Vec<usize> {
    let (mut order, mut seen) = (Vec::new(), vec![false; blocks.len()]);
    for root in (0..blocks.len()).filter(|&block| blocks[block].entry || blocks[block].dispatched) {
        let mut path = vec![(root, 0)];
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        while let Some((block, next)) = path.pop() {
            let Some(&target) = successors[block].get(next) else {
                order.push(block);
                continue;
            };
            path.push((block, next + 1));
            if !blocks[target].dispatched && !std::mem::replace(&mut seen[target], true) {
                path.push((target, 0));
            }
        }
    }
    order.reverse();
    order
}

/// Blocks are indexed by number. The index after the last is the outer `match`.
struct Arrangement<'a> {
    blocks: &'a [Block],
    order: Vec<usize>,
    rank: Vec<usize>,
    dispatched: Vec<bool>,
    /// Whether the outer `match` has an arm for the block.
    is_case: Vec<bool>,
    dominator: Vec<usize>,
    is_loop: Vec<bool>,
    /// For each block, those it dominates that have several predecessors, in order.
    joins: Vec<Vec<usize>>,
}

impl Arrangement<'_> {
    fn root(&self) -> usize {
        self.blocks.len()
    }

    fn dominates(&self, ancestor: usize, mut block: usize) -> bool {
        while self.rank[block] > self.rank[ancestor] {
            block = self.dominator[block];
        }
        block == ancestor
    }

    fn is_forward(&self, from: usize, to: usize) -> bool {
        !self.dispatched[to] && self.rank[to] > self.rank[from]
    }

    /// Lays the blocks out. Returns `false` if more of them had to become cases, which changes the dominators.
    fn settle(&mut self, successors: &[Vec<usize>]) -> bool {
        let root = self.root();
        let mut predecessors: Vec<usize> = self.is_case.iter().map(|&is_case| usize::from(is_case)).collect_vec();
        self.dominator = vec![root; root + 1];
        for &from in &self.order {
            for &to in &successors[from] {
                if self.is_forward(from, to) {
                    let mut common = if predecessors[to] == 0 { from } else { self.dominator[to] };
                    while !self.dominates(common, from) {
                        common = self.dominator[common];
                    }
                    self.dominator[to] = common;
                    predecessors[to] += 1;
                }
            }
        }
        let mut settled = true;
        (self.is_loop, self.joins) = (vec![false; root], vec![Vec::new(); root + 1]);
        let mut depth = vec![0; root + 1];
        for &block in &self.order {
            let (parent, is_join) = (self.dominator[block], predecessors[block] > 1);
            depth[block] = depth[parent] + 1 + self.joins[parent].len();
            if !self.dispatched[block]
                && (depth[block] > MAX_DEPTH || (is_join && self.joins[parent].len() == MAX_LABELS))
            {
                (self.dispatched[block], self.is_case[block], depth[block], settled) = (true, true, 0, false);
            } else if is_join {
                self.joins[parent].push(block);
            }
            for &to in &successors[block] {
                if self.rank[to] <= self.rank[block] && self.dominates(to, block) {
                    self.is_loop[to] = true;
                } else if !self.is_forward(block, to) {
                    settled &= std::mem::replace(&mut self.is_case[to], true);
                }
            }
        }
        settled
    }

    fn emit(&self) -> TokenStream {
        let mut cases: Vec<usize> = self.order.iter().copied().filter(|&block| self.is_case[block]).collect_vec();
        cases.order();
        let arms = cases.iter().enumerate().map(|(index, &block)| {
            let pattern =
                if index + 1 == cases.len() { quote!(_) } else { quote::ToTokens::into_token_stream(number(block)) };
            let (load, code) = (&self.blocks[block].load, self.enter(block));
            quote!(#pattern => { #load #code })
        });
        let body = self.with_joins(
            self.root(),
            if let [only] = cases[..] { self.enter(only) } else { quote!(match at { #(#arms)* }) },
        );
        quote!('dispatch: loop { #body })
    }

    fn with_joins(&self, parent: usize, code: TokenStream) -> TokenStream {
        self.joins[parent].iter().fold(code, |code, &join| {
            let (label, block) = (label("to", join), self.block(join));
            quote!(#label: { #code } #block)
        })
    }

    fn block(&self, block: usize) -> TokenStream {
        let code = self.with_joins(block, self.code(block, &self.blocks[block].code));
        let label = label("again", block);
        if self.is_loop[block] { quote!(#label: loop { #code }) } else { code }
    }

    /// A forward jump.
    fn enter(&self, block: usize) -> TokenStream {
        let label = label("to", block);
        if self.joins[self.dominator[block]].contains(&block) { quote!(break #label;) } else { self.block(block) }
    }

    fn code(&self, from: usize, code: &Code) -> TokenStream {
        match code {
            Code::Goto(to) if self.is_forward(from, to.index()) => self.enter(to.index()),
            Code::Goto(to) if self.dominates(to.index(), from) => {
                let label = label("again", to.index());
                quote!(continue #label;)
            }
            Code::Goto(to) => {
                let (save, case) = (&self.blocks[to.index()].save, number(to.index()));
                quote!(#save at = #case; continue 'dispatch;)
            }
            Code::Exit(statements) => statements.clone(),
            Code::Then(statements, next) => {
                let next = self.code(from, next);
                quote!(#statements #next)
            }
            Code::Unless(condition, instead, next) => {
                let (instead, next) = (self.code(from, instead), self.code(from, next));
                quote!(if #condition { #instead } #next)
            }
            Code::Match(scrutinee, arms) => {
                let (patterns, arms): (Vec<_>, Vec<_>) =
                    arms.iter().map(|(pattern, code)| (pattern, self.code(from, code))).unzip();
                quote!(match #scrutinee { #(#patterns => { #arms })* })
            }
        }
    }
}

fn label(prefix: &str, block: usize) -> TokenStream {
    let mut tokens = TokenStream::new();
    let tick = proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint);
    tokens.extend([
        proc_macro2::TokenTree::from(tick),
        proc_macro2::Ident::new(&format!("{prefix}{block}"), Span::call_site()).into(),
    ]);
    tokens
}
