//! A small grammar's plan as branches, fused with its lexer.
//!
//! The code makes exactly the steps of the runtime's machine, but keeps what it knows in the
//! program counter: the top symbol, often the one beneath, and the class of the next token. So a
//! chain of reductions needs no lookups, the newest value stays in a local, and a handle is
//! checked only where it is not yet known. At anything else (an error, a full stack, a hole, the
//! cursor's limit) it puts everything on the stacks and hands back to the machine.

use std::collections::BTreeMap;

use precede_grammar::{Decision, Grammar, Interner, Row, RuleId, Symbol};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::actions::{Reduction, local};
use super::flow::{Block, BlockId, Code, structure};
use super::scanner::{Bytes, Scanner, Shape, function_name};
use super::values::stack_field;
use super::{Parser, number};
use crate::encode::{SKIP, takes_list};

/// Beyond this many branches, the code would cost more to compile and to cache than it gains.
const MAX_BRANCHES: usize = 900;

/// What is known at the start of a block.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Point {
    /// Everything is on the stacks, and the top symbol has this one's row, which only shifts.
    Ready(Symbol),
    Top(Top),
    /// Handing back, with `top` yet to be pushed, and its value in this stack's local.
    Spill(Option<usize>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Top {
    symbol: Symbol,
    /// Whether the symbol is yet to be pushed, with its value in a local.
    held: bool,
    beneath: Option<Symbol>,
    /// If the next token has been read, the kinds it can have.
    next: Option<Vec<Symbol>>,
}

/// Tokens that lead to the same code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Decide(Decision),
    /// Shift, and go on as after this token.
    Shift(Symbol),
}

struct Compiler<'a> {
    parser: Parser<'a>,
    grammar: &'a Grammar,
    scanner: &'a Scanner<'a>,
    points: Interner<Point>,
    /// For each terminal or bottom marker whose row only shifts, the first one with that row.
    ready: Vec<Option<Symbol>>,
    branches: usize,
}

fn held(stack: usize) -> Ident {
    format_ident!("held{stack}")
}

/// The `sprint` method, unless the grammar is better left to the tables.
pub(super) fn function(parser: Parser<'_>, scanner: &Scanner<'_>) -> Option<TokenStream> {
    let (plan, grammar) = (parser.plan, &parser.plan.augmented.grammar);
    // Tests that loop rely on the machine's memo to stay linear.
    if parser.encoded.loops || grammar.rules().len() > MAX_BRANCHES / 4 {
        return None;
    }
    let only_shifts = |symbol: Symbol| matches!(plan.row(symbol), Row::ByToken(cells) if cells.iter().all(|&(_, cell)| cell == Decision::Shift));
    let waiting: Vec<Symbol> = grammar
        .terminals()
        .chain(plan.augmented.bottoms.iter().copied())
        .filter(|&symbol| only_shifts(symbol))
        .collect();
    let mut ready = vec![None; grammar.symbol_count()];
    for &symbol in &waiting {
        ready[symbol.index()] = waiting.iter().copied().find(|&other| plan.row(other) == plan.row(symbol));
    }
    let mut compiler = Compiler { parser, grammar, scanner, points: Interner::default(), ready, branches: 0 };
    let mut entries: BTreeMap<usize, Vec<Literal>> = BTreeMap::new();
    for &symbol in &waiting {
        entries
            .entry(compiler.points.intern(Point::Ready(compiler.ready[symbol.index()]?)))
            .or_default()
            .push(parser.code(symbol));
    }
    let mut blocks = Vec::new();
    while let Some(point) = compiler.points.values().get(blocks.len()).cloned() {
        blocks.push(compiler.block(point));
        if compiler.branches > MAX_BRANCHES {
            return None;
        }
    }
    if blocks.is_empty() {
        return None;
    }
    let body = structure(&blocks);
    let entries = entries
        .into_iter()
        .map(|(block, codes)| (number(block), codes))
        .map(|(block, codes)| quote!(#(#codes)|* => #block,));
    let (locals, types) = ((0..parser.encoded.stack_types.len()).map(held), &parser.encoded.stack_types);
    let kinds = one_byte_kinds(scanner);
    Some(quote! {
        #[inline]
        fn sprint(
            &mut self,
            machine: &mut __rt::Machine,
            cursor: &mut __rt::Cursor<'input>,
            state: &mut __State<'input>,
        ) -> __rt::Result<__rt::Sprint, __rt::Stop<__Error<'input>>> {
            const KINDS: &[u16; 128] = #kinds;
            let __rt::Some((mut track, spans)) = machine.lend() else { return __rt::Ok(__rt::Sprint::Paused) };
            let mut at = match track.peek(0) {
                #(#entries)*
                _ => return __rt::Ok(__rt::Sprint::Paused),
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

/// For each ASCII byte that is a whole token, its kind.
fn one_byte_kinds(scanner: &Scanner<'_>) -> TokenStream {
    let kind = |byte: u32| {
        scanner.branches.iter().find(|branch| branch.shape == Shape::OneByte && branch.first.ascii >> byte & 1 == 1)
    };
    super::tables::array(&(0..128).map(|byte| kind(byte).map_or(0, |branch| branch.kinds[0])).collect::<Vec<u16>>())
}

fn pause() -> Code {
    Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Sprint::Paused);))
}

impl Compiler<'_> {
    fn goto(&mut self, point: Point) -> Code {
        self.branches += 1;
        Code::Goto(BlockId::new(self.points.intern(point)))
    }

    fn block(&mut self, point: Point) -> Block {
        match point {
            Point::Ready(symbol) => {
                let code = self.read(&Top { symbol, held: false, beneath: None, next: None });
                Block { entry: true, dispatched: true, ..Block::new(code) }
            }
            Point::Top(top) => {
                let code = self.top(&top);
                self.holding(self.parser.encoded.stack(top.symbol).filter(|_| top.held), code)
            }
            Point::Spill(stack) => {
                let value = stack.map(Self::push_value);
                self.holding(stack, pause().after(quote!(#value track.push_last(top);)))
            }
        }
    }

    /// A block that starts with a value in the local of `stack`.
    fn holding(&self, stack: Option<usize>, code: Code) -> Block {
        let Some(stack) = stack else { return Block::new(code) };
        let (local, field) = (held(stack), stack_field(stack));
        Block { save: Self::push_value(stack), load: quote!(#local = self.#field.pop();), ..Block::new(code) }
    }

    fn push_value(stack: usize) -> TokenStream {
        let (local, field) = (held(stack), stack_field(stack));
        quote!(self.#field.push(#local);)
    }

    /// Hands back to the machine, which reads the next token again.
    fn bail(&mut self, top: &Top) -> Code {
        let code = self.parser.code(top.symbol);
        let exit = if top.held {
            self.goto(Point::Spill(self.parser.encoded.stack(top.symbol))).after(quote!(top = #code;))
        } else {
            pause()
        };
        exit.after(top.next.as_ref().map(|_| quote!(position = start;)).unwrap_or_default())
    }

    /// Puts a held symbol on the stacks, and goes on with `next`.
    fn push(&mut self, top: &Top, next: Code) -> Code {
        if !top.held {
            return next;
        }
        let code = self.parser.code(top.symbol);
        let value = self.parser.encoded.stack(top.symbol).map(Self::push_value);
        next.after(value.unwrap_or_default()).unless(quote!(!track.push(#code)), self.bail(top))
    }

    fn top(&mut self, top: &Top) -> Code {
        match (self.parser.plan.row(top.symbol), &top.next, self.ready[top.symbol.index()]) {
            (Row::Always(decision), ..) => self.decide(top, *decision, &mut vec![Some(top.symbol)]),
            (_, None, Some(ready)) => {
                let next = self.goto(Point::Ready(ready));
                self.push(top, next)
            }
            (_, None, None) => self.read(top),
            (_, Some(tokens), _) => {
                let classes = self.classes(top.symbol, |token| tokens.contains(&token));
                if let [(class, members)] = &classes[..]
                    && members.len() == tokens.len()
                {
                    return match class {
                        Class::Shift(_) => self.shift(top, members),
                        Class::Decide(decision) => self.decide(top, *decision, &mut vec![Some(top.symbol)]),
                    };
                }
                let mut arms = Vec::new();
                for (_, members) in classes {
                    arms.push((self.codes(&members), self.with_token(top, members)));
                }
                arms.push((quote!(_), self.bail(top)));
                Code::Match(quote!(kind), arms)
            }
        }
    }

    fn with_token(&mut self, top: &Top, tokens: Vec<Symbol>) -> Code {
        self.goto(Point::Top(Top { next: Some(tokens), ..top.clone() }))
    }

    fn codes(&self, symbols: &[Symbol]) -> TokenStream {
        let codes = symbols.iter().map(|&symbol| self.parser.code(symbol));
        quote!(#(#codes)|*)
    }

    /// The tokens in a symbol's row that `wanted` allows, grouped by the code they lead to.
    fn classes(&self, top: Symbol, wanted: impl Fn(Symbol) -> bool) -> Vec<(Class, Vec<Symbol>)> {
        let mut classes: BTreeMap<Class, Vec<Symbol>> = BTreeMap::new();
        if let Row::ByToken(cells) = self.parser.plan.row(top) {
            for &(token, decision) in cells.iter().filter(|&&(token, _)| wanted(token)) {
                let class = if decision == Decision::Shift {
                    Class::Shift(self.ready_after(token).unwrap_or(token))
                } else {
                    Class::Decide(decision)
                };
                classes.entry(class).or_default().push(token);
            }
        }
        classes.into_iter().collect()
    }

    /// Where to go on after a token that needs no code of its own, if it is one.
    fn ready_after(&self, token: Symbol) -> Option<Symbol> {
        self.ready[token.index()].filter(|_| self.parser.encoded.stack(token).is_none())
    }

    /// Reads the next token, testing only for those that the row expects.
    fn read(&mut self, top: &Top) -> Code {
        let classes = self.classes(top.symbol, |_| true);
        let here = || {
            if top.held || self.ready[top.symbol.index()].is_none() {
                Point::Top(top.clone())
            } else {
                Point::Ready(top.symbol)
            }
        };
        let here = here();
        let (scanner, codes) = (self.scanner, &self.parser.encoded.codes);
        let has = |members: &[Symbol], kinds: &[u16]| {
            members.iter().copied().filter(|&token| kinds.contains(&codes.of(token))).collect::<Vec<Symbol>>()
        };
        let mut arms: Vec<(TokenStream, Code)> = Vec::new();
        for (_, members) in &classes {
            let one_byte = scanner
                .branches
                .iter()
                .filter(|branch| branch.shape == Shape::OneByte && !has(members, &branch.kinds).is_empty());
            let one_byte: Vec<_> = one_byte.collect();
            let kind = match one_byte[..] {
                [] => continue,
                [only] => quote::ToTokens::into_token_stream(Literal::u16_unsuffixed(only.kinds[0])),
                _ => quote!(KINDS[usize::from(*byte) % 128]),
            };
            let pattern =
                Bytes { ascii: one_byte.iter().fold(0, |mask, branch| mask | branch.first.ascii), others: false }
                    .pattern();
            arms.push((
                quote!(__rt::Some(byte @ (#pattern))),
                self.with_token(top, members.clone()).after(quote!(kind = #kind; position += 1;)),
            ));
        }
        let mut blanks = TokenStream::new();
        for (index, branch) in scanner.branches.iter().enumerate() {
            let (pattern, skips) = (branch.first.pattern(), branch.kinds.iter().any(|&kind| kind >= SKIP));
            if branch.shape == Shape::Blanks && blanks.is_empty() {
                let class = branch.first.class();
                blanks = quote!(position = __rt::skip #class(bytes, position););
            }
            let code = if branch.shape == Shape::OneByte {
                skips.then(|| self.goto(here.clone()).after(quote!(position += 1;)))
            } else {
                let mut kinds = Vec::new();
                for (_, members) in &classes {
                    let found = has(members, &branch.kinds);
                    if !found.is_empty() {
                        kinds.push((self.codes(&found), self.with_token(top, members.clone())));
                    }
                }
                kinds.extend(skips.then(|| (quote!(__rt::SKIP..), self.goto(here.clone()))));
                let function = function_name(index);
                (!kinds.is_empty()).then(|| {
                    kinds.push((quote!(_), self.bail(top).after(quote!(position = start;))));
                    self.branches += 2;
                    Code::Match(quote!(kind), kinds)
                        .after(quote!((kind, position) = #function(text, start, dead_ends);))
                })
            };
            arms.extend(code.map(|code| (quote!(__rt::Some(#pattern)), code)));
        }
        if let Some((_, members)) = classes.iter().find(|(_, members)| members.contains(&Symbol::END)) {
            arms.push((
                quote!(__rt::None if position >= bytes.len()),
                self.with_token(top, members.clone()).after(quote!(kind = __rt::END;)),
            ));
        }
        arms.push((quote!(_), self.bail(top)));
        Code::Match(quote!(window.get(position)), arms).after(quote!(#blanks start = position;))
    }

    fn shift(&mut self, top: &Top, tokens: &[Symbol]) -> Code {
        let token = tokens[0];
        if token == Symbol::END {
            return Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Sprint::Accepted);));
        }
        let next = if let Some(ready) = self.ready_after(token) {
            let full = self.goto(Point::Spill(None)).after(quote!(top = kind;));
            self.goto(Point::Ready(ready)).unless(quote!(!track.push(kind)), full)
        } else {
            let shares_row = self.ready.iter().filter(|&&ready| ready == Some(top.symbol)).count() > 1 && !top.held;
            // Knowing the symbol beneath is worth a copy of the code where it spares a test.
            let beneath = (!shares_row && matches!(self.parser.plan.row(token), Row::Always(Decision::Test(_))))
                .then_some(top.symbol);
            let value =
                self.parser.encoded.stack(token).map(held).map(|local| quote!(#local = &text[start..position];));
            self.goto(Point::Top(Top { symbol: token, held: true, beneath, next: None }))
                .after(value.unwrap_or_default())
        };
        let next = if self.parser.spans { next.after(quote!(spans.push(start..position);)) } else { next };
        self.push(top, next)
    }

    /// The symbol `depth` slots beneath the top one.
    fn peek(top: &Top, depth: usize) -> TokenStream {
        let depth = number(depth - usize::from(top.held));
        quote!(track.peek(#depth))
    }

    /// `known` has an entry for each slot that tests have read, from the top down.
    fn decide(&mut self, top: &Top, decision: Decision, known: &mut Vec<Option<Symbol>>) -> Code {
        let test = match decision {
            Decision::Test(test) if self.branches <= MAX_BRANCHES => test,
            Decision::Error | Decision::Test(_) => return self.bail(top),
            Decision::Reduce(rule) => return self.reduce(top, rule, known),
            // The tokens of one test may go on differently, so they are told apart first.
            Decision::Shift => return self.shift_each(top),
        };
        let mut outcomes: BTreeMap<Decision, Vec<Symbol>> = BTreeMap::new();
        let certain = top.beneath.filter(|_| known.len() == 1);
        for &(symbol, outcome) in
            self.parser.plan.test(test).iter().filter(|&&(symbol, _)| certain.is_none_or(|certain| certain == symbol))
        {
            outcomes.entry(outcome).or_default().push(symbol);
        }
        let mut arms = Vec::new();
        for (outcome, symbols) in outcomes {
            known.push(if let [only] = symbols[..] { Some(only) } else { None });
            arms.push((self.codes(&symbols), self.decide(top, outcome, known)));
            known.pop();
        }
        if certain.is_some() {
            return arms.pop().map_or_else(|| self.bail(top), |(_, code)| code);
        }
        arms.push((quote!(_), self.bail(top)));
        Code::Match(Self::peek(top, known.len()), arms)
    }

    fn shift_each(&mut self, top: &Top) -> Code {
        let mut landings: BTreeMap<Symbol, Vec<Symbol>> = BTreeMap::new();
        for &token in top.next.iter().flatten() {
            landings.entry(self.ready_after(token).unwrap_or(token)).or_default().push(token);
        }
        let mut arms: Vec<(TokenStream, Code)> =
            landings.values().map(|tokens| (self.codes(tokens), self.shift(top, tokens))).collect();
        if arms.len() == 1 {
            return arms.remove(0).1;
        }
        arms.push((quote!(_), self.bail(top)));
        Code::Match(quote!(kind), arms)
    }

    fn reduce(&mut self, top: &Top, id: RuleId, known: &[Option<Symbol>]) -> Code {
        let (parser, rule) = (self.parser, self.grammar.rule(id));
        let (len, lhs) = (rule.rhs.len(), parser.code(rule.lhs));
        let rewind = top.next.as_ref().map(|_| quote!(position = start;));
        let on_error = quote!({ #rewind break 'dispatch __rt::Err(__rt::Stop::Failed(#lhs, error)); });
        let reduction = Reduction { parser, rule: id, on_error };
        let holds_last = top.held && len > 0;
        let stacked = len - usize::from(holds_last);
        let last = parser.encoded.stack(top.symbol).filter(|_| holds_last).map(|stack| (local(len - 1), held(stack)));
        let last = last.map(|(local, held)| quote!(let #local = #held;));
        let (preparation, target, count) = (reduction.preparation(), reduction.target(), number(stacked));
        let mut result = Top { symbol: rule.lhs, held: true, beneath: None, next: top.next.clone() };
        let work = if let Some(item) = reduction.item_in_place().filter(|_| stacked > 0) {
            let (pops, item, field) =
                (reduction.pops(1..stacked), reduction.expression(item, 0), target.map(stack_field));
            result.held = false;
            quote!(track.len -= #count; { #last #pops #preparation let item = #item; self.#field.top().push(item); } track.len += 1;)
        } else {
            let (pops, value) = (reduction.pops(0..stacked), reduction.value());
            let value = quote!({ #last #pops #preparation #value });
            let store = match target.map(|stack| (held(stack), stack_field(stack))) {
                Some((_, field)) if rule.lhs == parser.plan.augmented.accept => {
                    quote!(let value = #value; self.#field.push(value);)
                }
                Some((local, _)) => quote!(#local = #value;),
                None => quote!(let () = #value;),
            };
            let pop = (stacked > 0).then(|| quote!(track.len -= #count;));
            quote!(#pop #store)
        };
        // A list is on the stacks when it grows, so its first item had better lead to the same code.
        let next = if result.held && parser.model.symbols.get(rule.lhs.index()).is_some_and(|info| info.is_list) {
            let pushed = self.goto(Point::Top(Top { held: false, ..result.clone() }));
            self.push(&result, pushed)
        } else {
            self.goto(Point::Top(result))
        };
        let length = number(len);
        let spans = (parser.spans && len != 1).then(|| quote!(spans.reduce(#length);));
        let code = next.after(quote!(#work #spans));
        self.branches += 2;
        if len == 0 {
            return self.push(top, code);
        }
        let mut doubts = Vec::new();
        for (depth, &symbol) in rule.rhs.iter().rev().enumerate() {
            if known.get(depth) != Some(&Some(symbol)) && (depth, top.beneath) != (1, Some(symbol)) {
                let (found, wanted) = (Self::peek(top, depth), parser.code(symbol));
                doubts.push(quote!(#found != #wanted));
            }
        }
        if takes_list(parser.plan, parser.model, id) && known.len() <= len {
            let found = Self::peek(top, len);
            doubts.push(quote!(#found == __rt::HOLE));
        }
        if doubts.is_empty() { code } else { code.unless(quote!(#(#doubts)||*), self.bail(top)) }
    }
}
