//! A small grammar's plan as branches, fused with its lexer.
//!
//! The code makes exactly the plan's steps, with no rule fused, but keeps what it knows in the
//! program counter: the top symbol, often the one beneath, and the class of the next token. So a
//! chain of reductions needs no lookups, the newest value stays in a local, and a handle is
//! checked only where it is not yet known. At anything else (an error, a full stack, a hole, the
//! cursor's limit) it puts everything on the stacks and hands back to the machine.

mod held;
mod read;
mod steps;

use precede_grammar::{CollectVec, Decision, Grammar, Groups, Interner, Row, Sets, Symbol, TestId};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use self::held::Home;
pub(super) use self::held::held;
use super::flow::{Block, BlockId, Code, structure};
use super::scanner::Scanner;
use super::{Parser, number};
use crate::lower::TypeId;

/// Beyond this many jumps, the code would cost more to compile and to cache than it gains.
const MAX_JUMPS: usize = 900;
/// A debug build leaves a grammar with larger values than this, in bytes, to the machine.
const MAX_DEBUG_VALUE: usize = 64;

/// What is known at the start of a block.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Point {
    /// Everything is on the stacks, and the top symbol has this one's row, which only shifts.
    Ready(Symbol),
    Top(Top),
    /// Shifting the token of the lexer's branch with this index, of which only the first byte has been read.
    Run(usize, Symbol),
    /// Handing back, with `top` yet to be pushed.
    Spill(Option<Home>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Top {
    symbol: Symbol,
    /// Whether the symbol is yet to be pushed, with its value in its [`Home`].
    held: bool,
    /// Only known for a token whose row is one test, such as a closing bracket.
    beneath: Option<Symbol>,
    /// If the next token has been read, the kinds it can have.
    next: Option<Vec<Symbol>>,
}

impl Top {
    /// A symbol on the stack, with nothing else known.
    fn pushed(symbol: Symbol) -> Self {
        Self { symbol, held: false, beneath: None, next: None }
    }
}

/// Tokens that lead to the same code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Shift(Landing),
    Decide(Decision),
}

/// How the code goes on after a shift.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Landing {
    /// The token has no value and needs no code of its own: push it, and go on as after this symbol.
    Shared(Symbol),
    Own(Symbol),
}

struct Compiler<'a> {
    parser: Parser<'a>,
    grammar: &'a Grammar,
    scanner: &'a Scanner<'a>,
    /// The plan's rows, with only the tokens that can follow each symbol.
    rows: Vec<Row>,
    homes: Vec<Option<Home>>,
    points: Interner<Point>,
    /// For each terminal or bottom marker whose row only shifts, the one whose code it shares.
    ready: Vec<Option<Symbol>>,
    jumps: usize,
}

fn pause() -> Code {
    Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Progress::Paused);))
}

/// The items of `ReadsText`, unless the grammar is better left to the tables.
pub(super) fn items(parser: Parser<'_>, scanner: &Scanner<'_>) -> Option<TokenStream> {
    // Tests that loop rely on the machine's memo to stay linear. And few rules cost less than ten
    // jumps, so a hopeless attempt is mostly known beforehand.
    if parser.encoded.loops || parser.plan.augmented.grammar.rules().len() * 10 > MAX_JUMPS {
        return None;
    }
    Compiler::new(parser, scanner).function()
}

impl<'a> Compiler<'a> {
    fn new(parser: Parser<'a>, scanner: &'a Scanner<'a>) -> Self {
        let (plan, grammar) = (parser.plan, &parser.plan.augmented.grammar);
        // An operator table relates terminals across a nonterminal too. Without those cells, more rows are alike.
        let mut whole = grammar.clone();
        whole.set_start(plan.augmented.root);
        let sets = Sets::new(&whole);
        let row = |top: Symbol| match plan.row(top) {
            Row::ByToken(cells) => {
                Row::ByToken(cells.iter().copied().filter(|&(token, _)| sets.follow(top).contains(token)).collect_vec())
            }
            always => always.clone(),
        };
        let rows: Vec<Row> = grammar.symbols().map(row).collect_vec();
        let only_shifts = |symbol: &Symbol| matches!(&rows[symbol.index()], Row::ByToken(cells) if cells.iter().all(|&(_, cell)| cell == Decision::Shift));
        let waiting: Vec<Symbol> =
            grammar.terminals().chain(plan.augmented.bottoms.iter().copied()).filter(only_shifts).collect_vec();
        let mut ready = vec![None; grammar.symbol_count()];
        for &symbol in &waiting {
            ready[symbol.index()] = waiting.iter().copied().find(|other| rows[other.index()] == rows[symbol.index()]);
        }
        let homes = grammar.symbols().map(|symbol| Home::of(parser, symbol)).collect_vec();
        Self { parser, grammar, scanner, rows, homes, points: Interner::default(), ready, jumps: 0 }
    }

    fn function(mut self) -> Option<TokenStream> {
        let mut entries: Groups<usize, Literal> = Groups::default();
        let bottoms = &self.parser.plan.augmented.bottoms;
        for symbol in self.grammar.symbols() {
            // An entry point that can be empty does not only shift, yet may never come to a token that does.
            let own = bottoms.contains(&symbol).then(|| Point::Top(Top::pushed(symbol)));
            if let Some(point) = self.ready[symbol.index()].map(Point::Ready).or(own) {
                entries.add(self.points.intern(point), self.parser.code(symbol));
            }
        }
        let mut blocks = Vec::new();
        while let Some(point) = self.points.values().get(blocks.len()).cloned() {
            blocks.push(self.block(point));
            if self.jumps > MAX_JUMPS {
                return None;
            }
        }
        entries.0.iter().for_each(|&(block, _)| blocks[block].entry = true);
        let body = structure(&blocks);
        let (blocks, codes): (Vec<Literal>, Vec<Vec<Literal>>) =
            entries.0.into_iter().map(|(block, codes)| (number(block), codes)).unzip();
        let types: Vec<TypeId> = self.parser.encoded.stack_types.iter().map(|ty| ty.value).collect_vec();
        let (locals, largest) = ((0..types.len()).map(held), MAX_DEBUG_VALUE);
        Some(quote! {
            // Unoptimised, each value in this code has a place of its own in the frame.
            const DIRECT: bool = !::core::cfg!(debug_assertions) || (true #(&& ::core::mem::size_of::<#types>() <= #largest)*);
            #[inline(always)]
            fn resumes_after(kind: u16) -> bool {
                match kind { #(#(#codes)|* => true,)* _ => false }
            }
            #[inline]
            fn run_direct(
                &mut self,
                machine: &mut __rt::Machine,
                cursor: &mut __rt::Cursor<'input>,
                state: &mut __State<'input>,
            ) -> __rt::Result<__rt::Progress, __rt::Stop<__Error<'input>>> {
                let __rt::Some((mut track, spans)) = machine.lend() else { return __rt::Ok(__rt::Progress::Paused) };
                let mut at = match track.peek(0) {
                    #(#(#codes)|* => #blocks,)*
                    _ => return __rt::Ok(__rt::Progress::Paused),
                };
                let (text, dead_ends) = (cursor.text, &mut cursor.dead_ends);
                let bytes = text.as_bytes();
                let window = bytes.get(..cursor.limit).unwrap_or(bytes);
                let mut position = cursor.position;
                let (mut start, mut kind, mut top): (usize, u16, u16) = (0, 0, 0);
                #(let mut #locals: #types;)*
                let outcome = #body;
                let len = track.len;
                machine.restore(len);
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
            Point::Ready(symbol) => {
                let code = self.read(&Top::pushed(symbol));
                return Block { dispatched: true, ..Block::new(code) };
            }
            Point::Top(top) => (self.home(&top), self.top(&top)),
            Point::Run(branch, token) => (None, self.by_length(branch, token)),
            Point::Spill(home) => {
                let value = home.map(Home::push);
                let exit = quote! {
                    #value
                    let len = track.len;
                    machine.restore_with(len, top);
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
        self.homes[top.symbol.index()].filter(|_| top.held)
    }

    /// Hands back to the machine, which reads the next token again.
    fn bail(&mut self, top: &Top) -> Code {
        let code = self.parser.code(top.symbol);
        let exit = if top.held {
            self.goto(Point::Spill(self.home(top))).after(quote!(top = #code;))
        } else {
            pause().after(quote!(__rt::cold_path();))
        };
        exit.after(top.next.as_ref().map(|_| quote!(position = start;)).unwrap_or_default())
    }

    fn top(&mut self, top: &Top) -> Code {
        match (&self.rows[top.symbol.index()], &top.next, self.ready[top.symbol.index()]) {
            (&Row::Always(decision), ..) => self.decide(top, decision),
            (_, None, Some(ready)) => {
                let next = self.goto(Point::Ready(ready));
                self.push(top, next)
            }
            (_, None, None) => self.read(top),
            (_, Some(tokens), _) => match &self.classes(top, |token| tokens.contains(&token))[..] {
                [(Class::Shift(_), members)] if members == tokens => self.shift(top, members),
                [(Class::Decide(decision), members)] if members == tokens => self.decide(top, *decision),
                classes => {
                    let arms = classes
                        .iter()
                        .map(|(_, members)| (members.clone(), self.with_token(top, members)))
                        .collect_vec();
                    self.choose(quote!(kind), arms, top)
                }
            },
        }
    }

    fn with_token(&mut self, top: &Top, tokens: &[Symbol]) -> Code {
        let top = Top { next: Some(tokens.to_vec()), ..top.clone() };
        match self.classes(&top, |token| tokens.contains(&token))[..] {
            [(Class::Shift(Landing::Own(token)), _)] if self.closes(&top, token) => self.top(&top),
            _ => self.goto(Point::Top(top)),
        }
    }

    /// Goes on by which symbol `value` is, and hands back at any other.
    fn choose(&mut self, value: TokenStream, arms: Vec<(Vec<Symbol>, Code)>, top: &Top) -> Code {
        let mut code = self.bail(top);
        for (symbols, arm) in arms.into_iter().rev() {
            code = code.unless(self.is_among(&symbols), arm);
        }
        code.after(quote!(let symbol = #value;))
    }

    /// Whether the local `symbol` is one of these.
    fn is_among(&self, symbols: &[Symbol]) -> TokenStream {
        if self.parser.encoded.names.len() > 64 {
            let codes = self.codes(symbols);
            return quote!(::core::matches!(symbol, #codes));
        }
        let mask = super::hexadecimal(
            symbols.iter().fold(0, |mask, &symbol| mask | 1 << self.parser.encoded.codes.of(symbol)),
        );
        quote!(__rt::is_among(symbol, #mask))
    }

    fn codes(&self, symbols: &[Symbol]) -> TokenStream {
        let codes = symbols.iter().map(|&symbol| self.parser.code(symbol));
        quote!(#(#codes)|*)
    }

    /// The tokens in the top symbol's row that `wanted` allows, grouped by the code they lead to.
    fn classes(&self, top: &Top, wanted: impl Fn(Symbol) -> bool) -> Vec<(Class, Vec<Symbol>)> {
        let mut classes: Groups<Class, Symbol> = Groups::default();
        let Row::ByToken(cells) = &self.rows[top.symbol.index()] else { return Vec::new() };
        for &(token, decision) in cells.iter().filter(|&&(token, _)| wanted(token)) {
            let class = match decision {
                Decision::Shift => Class::Shift(self.landing(token)),
                _ => Class::Decide(decision),
            };
            classes.add(class, token);
        }
        classes.0
    }

    /// The outcome of a test, if it reads `symbol`.
    fn outcome(&self, test: TestId, symbol: Symbol) -> Decision {
        self.parser
            .plan
            .test(test)
            .iter()
            .find(|&&(other, _)| other == symbol)
            .map_or(Decision::Error, |&(_, outcome)| outcome)
    }

    fn landing(&self, token: Symbol) -> Landing {
        let shared = self.ready[token.index()].filter(|_| self.parser.encoded.stack(token).is_none());
        shared.map_or(Landing::Own(token), Landing::Shared)
    }
}
