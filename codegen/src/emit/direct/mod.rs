//! A small grammar's parse table as branches, fused with its lexer.
//!
//! The code makes the table's steps, with no rule skipped, but keeps what it knows in the program counter: the top
//! symbol, often its state, and the class of the next token. So a chain of reductions needs no lookups, and the newest
//! value stays in a local. At anything else (an error, a full stack, the bottom of a worker's stack, the cursor's
//! limit) it puts everything on the stacks and hands back to the fast loop.

mod dispatch;
mod held;
mod read;
mod steps;

use precede_grammar::{Automaton, CollectVec, Grammar, Groups, Interner, RuleId, State, StateId, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::held::Home;
pub(super) use self::held::held;
use super::flow::{Block, BlockId, Code, dispatch_less, structure};
use super::scanner::Scanner;
use super::{Parser, number};
use crate::lower::TypeId;

/// Beyond this many jumps, the code would cost more to compile and to cache than it gains.
const MAX_JUMPS: usize = 1000;
/// Few rules cost less than ten jumps, so a hopeless attempt is mostly known beforehand.
const MAX_RULES: usize = 90;
/// A debug build leaves a grammar with larger values than this, in bytes, to the fast loop.
const MAX_DEBUG_VALUE: usize = 64;

/// What is known at the start of a block.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Point {
    /// Everything is on the stacks, and the top state has this one's row, which only shifts.
    Ready(StateId),
    Top(Top),
    /// Shifting to a state the token of the lexer's branch with this index, of which only the first byte has been read.
    Run(usize, StateId),
    /// Handing back, with the state in `top` yet to be pushed.
    Spill(Option<Home>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Top {
    /// The states that it may be in, which all have the same symbol. Telling them apart waits until it matters.
    states: Vec<StateId>,
    /// Whether the symbol is yet to be pushed, with its value in its [`Home`].
    held: bool,
    /// If the next token has been read, the kinds it can have.
    next: Option<Vec<Symbol>>,
}

impl Top {
    fn pushed(state: StateId) -> Self {
        Self { states: vec![state], held: false, next: None }
    }

    fn held(state: StateId) -> Self {
        Self { held: true, ..Self::pushed(state) }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Move {
    Shift(Landing),
    Reduce(RuleId),
    Error,
}

/// How the code goes on after a shift.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Landing {
    /// The token has no value and needs no code of its own: push its state, and go on as in this one.
    Shared(StateId),
    Own(StateId),
}

struct Compiler<'a> {
    parser: Parser<'a>,
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    scanner: &'a Scanner<'a>,
    homes: Vec<Option<Home>>,
    points: Interner<Point>,
    /// For each state after a terminal or a bottom marker that only shifts, the one whose code it shares.
    ready: Vec<Option<StateId>>,
    jumps: usize,
}

fn pause() -> Code {
    Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Progress::Paused);))
}

/// The items of `ReadsText`, unless the grammar is better left to the tables.
pub(super) fn items(parser: Parser<'_>, scanner: &Scanner<'_>) -> Option<TokenStream> {
    if parser.plan.augmented.grammar.rules().len() > MAX_RULES || parser.plan.automaton().states.len() > MAX_JUMPS {
        return None;
    }
    Compiler::new(parser, scanner).function()
}

impl<'a> Compiler<'a> {
    fn new(parser: Parser<'a>, scanner: &'a Scanner<'a>) -> Self {
        let (automaton, grammar) = (parser.plan.automaton(), &parser.plan.augmented.grammar);
        let shifts = |state: &State| {
            let waits = grammar.is_terminal(state.symbol) || parser.plan.augmented.bottoms.contains(&state.symbol);
            let shifts = state.next.iter().copied().filter(|&(symbol, _)| grammar.is_terminal(symbol));
            (waits && state.shifts && state.reductions.is_empty()).then(|| shifts.collect_vec())
        };
        let rows: Vec<Option<Vec<(Symbol, StateId)>>> = automaton.states.iter().map(shifts).collect_vec();
        let first_alike = |row: &Option<_>| row.as_ref().and_then(|_| rows.iter().position(|other| other == row));
        let ready = rows.iter().map(|row| first_alike(row).map(StateId::new)).collect_vec();
        let homes = grammar.symbols().map(|symbol| Home::of(parser, symbol)).collect_vec();
        Self { parser, grammar, automaton, scanner, homes, points: Interner::default(), ready, jumps: 0 }
    }

    fn function(mut self) -> Option<TokenStream> {
        let mut entries: Groups<usize, u32> = Groups::default();
        for state in self.automaton.ids() {
            // An entry point that can be empty does not only shift, yet may never come to a token that does.
            let is_start = self.parser.plan.augmented.bottoms.contains(&self.automaton.state(state).symbol);
            if let Some(point) =
                self.ready[state.index()].map(Point::Ready).or(is_start.then(|| Point::Top(Top::pushed(state))))
            {
                entries.add(self.points.intern(point), self.number(state));
            }
        }
        let mut blocks = Vec::new();
        while let Some(point) = self.points.values().get(blocks.len()).cloned() {
            blocks.push(self.block(point));
            if self.jumps > MAX_JUMPS {
                return None;
            }
        }
        dispatch_less(&mut blocks);
        // The fast loop soon comes to one of the blocks that cut the cycles.
        let starts = &self.parser.encoded.starts;
        entries.0.retain(|(block, states)| {
            blocks[*block].dispatched || starts.iter().any(|start| states.contains(&start.0))
        });
        entries.0.iter().for_each(|&(block, _)| blocks[block].entry = true);
        let body = structure(&blocks);
        let (blocks, codes): (Vec<Literal>, Vec<Vec<u32>>) =
            entries.0.into_iter().map(|(block, codes)| (number(block), codes)).unzip();
        let types: Vec<TypeId> = self.parser.encoded.stack_types.iter().map(|ty| ty.value).collect_vec();
        let (locals, largest) = ((0..types.len()).map(held), MAX_DEBUG_VALUE);
        Some(quote! {
            // Unoptimised, each value in this code has a place of its own in the frame.
            const DIRECT: bool = !::core::cfg!(debug_assertions) || (true #(&& ::core::mem::size_of::<#types>() <= #largest)*);
            #[inline(always)]
            fn resumes_in(top: __rt::State) -> bool {
                match top.0 { #(#(#codes)|* => true,)* _ => false }
            }
            #[inline]
            fn run_direct<const __IS_GUESS: bool>(
                &mut self,
                (stack, spans): (&mut __rt::States, &mut __rt::Spans),
                cursor: &mut __rt::Cursor<'input>,
                state: &mut __State<'input>,
            ) -> __rt::Result<__rt::Progress, __rt::Stop<__Error<'input>>> {
                let mut at = match stack.top.0 {
                    #(#(#codes)|* => #blocks,)*
                    _ => return __rt::Ok(__rt::Progress::Paused),
                };
                let __rt::Some(mut track) = stack.lend() else { return __rt::Ok(__rt::Progress::Paused) };
                let (text, dead_ends, end) = (cursor.text, &mut cursor.dead_ends, &mut cursor.end);
                let bytes = text.as_bytes();
                let mut window = cursor.checkpoint.window(bytes, cursor.limit);
                let mut position = cursor.position;
                let (mut start, mut kind, mut top): (usize, u16, u32) = (0, 0, 0);
                #(let mut #locals: #types;)*
                let outcome = #body;
                let len = track.len;
                stack.restore(len);
                cursor.position = position;
                outcome
            }
        })
    }

    fn goto(&mut self, point: Point) -> Code {
        self.jumps += 1;
        Code::Goto(BlockId::new(self.points.intern(point)))
    }

    fn block(&mut self, point: Point) -> Block {
        let (home, code) = match point {
            Point::Ready(state) => {
                let code = self.read(&Top::pushed(state));
                return Block { dispatched: true, ..Block::new(code) };
            }
            Point::Top(top) => (self.home(&top), self.top(&top)),
            Point::Run(branch, state) => (None, self.by_length(branch, state)),
            Point::Spill(home) => {
                let value = home.map(Home::push);
                let exit = quote! {
                    #value
                    let len = track.len;
                    stack.restore_with(len, top);
                    cursor.position = position;
                    return __rt::Ok(__rt::Progress::Paused);
                };
                (home, Code::Exit(exit))
            }
        };
        let Some(home) = home.filter(|home| home.list.is_none()) else { return Block::new(code) };
        Block { save: home.push(), load: home.pop(), ..Block::new(code) }
    }

    /// Where the top symbol's value is, unless it is on its stack.
    fn home(&self, top: &Top) -> Option<Home> {
        self.homes[self.automaton.state(top.states[0]).symbol.index()].filter(|_| top.held)
    }

    /// Hands back to the fast loop, which reads the next token again.
    fn bail(&mut self, top: &Top) -> Code {
        let exit = if top.held {
            let state = self.held_state(top);
            self.goto(Point::Spill(self.home(top))).after(quote!(top = #state;))
        } else {
            pause()
        };
        let rewind = top.next.as_ref().map(|_| quote!(position = start;));
        exit.after(quote!(__rt::cold_path(); #rewind))
    }

    /// The state whose code the top shares, if it is known to only shift.
    fn ready(&self, top: &Top) -> Option<StateId> {
        if let [only] = top.states[..] { self.ready[only.index()] } else { None }
    }

    fn top(&mut self, top: &Top) -> Code {
        let mut rules: Groups<Option<RuleId>, StateId> = Groups::default();
        top.states.iter().for_each(|&state| rules.add(self.automaton.state(state).only_reduction(), state));
        if rules.0.iter().all(|(rule, _)| rule.is_some()) {
            return self.by_state(top, rules, &mut |this, top, rule| this.reduce(top, rule.expect("each has one")));
        }
        match (&top.next, self.ready(top)) {
            (None, Some(ready)) => {
                let next = self.goto(Point::Ready(ready));
                self.push(top, next)
            }
            (None, None) => self.read(top),
            (Some(tokens), _) => match &self.classes(top, tokens)[..] {
                [members] if members == tokens => self.moves(top, tokens),
                classes => {
                    let arms =
                        classes.iter().map(|members| (members.clone(), self.with_token(top, members))).collect_vec();
                    self.by_kind(top, arms)
                }
            },
        }
    }

    fn with_token(&mut self, top: &Top, tokens: &[Symbol]) -> Code {
        let top = Top { next: Some(tokens.to_vec()), ..top.clone() };
        let closes = |&state: &StateId| match self.move_for(state, tokens[0]) {
            Move::Shift(landing) => matches!(landing, Landing::Own(next) if self.closes(next)),
            other => other == Move::Error,
        };
        if top.states.iter().all(closes) { self.top(&top) } else { self.goto(Point::Top(top)) }
    }

    fn move_for(&self, state: StateId, token: Symbol) -> Move {
        let state = self.automaton.state(state);
        let Some(next) = state.after(token) else { return state.reduction(token).map_or(Move::Error, Move::Reduce) };
        let shared = self.ready[next.index()].filter(|_| self.parser.encoded.stack(token).is_none());
        Move::Shift(shared.map_or(Landing::Own(next), Landing::Shared))
    }

    /// Those of some tokens that have a move, grouped by the code that they lead to.
    fn classes(&self, top: &Top, tokens: &[Symbol]) -> Vec<Vec<Symbol>> {
        let mut classes: Groups<Vec<Move>, Symbol> = Groups::default();
        for &token in tokens {
            let moves: Vec<Move> = top.states.iter().map(|&state| self.move_for(state, token)).collect_vec();
            if moves.iter().any(|&other| other != Move::Error) {
                classes.add(moves, token);
            }
        }
        classes.0.into_iter().map(|(_, members)| members).collect_vec()
    }
}
