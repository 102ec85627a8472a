//! Tests, shifts and reductions in direct code.

use precede_grammar::{CollectVec, Decision, Groups, Row, RuleId, Symbol};
use proc_macro2::TokenStream;
use quote::quote;

use super::{Compiler, Home, Landing, MAX_JUMPS, Point, Top};
use crate::emit::actions::{Reduction, local};
use crate::emit::flow::Code;
use crate::emit::number;
use crate::emit::stack_field;
use crate::encode::rules::takes_list;

/// The symbol `depth` slots beneath the top one.
fn peek(top: &Top, depth: usize) -> TokenStream {
    let depth = number(depth - usize::from(top.held));
    quote!(track.peek(#depth))
}

impl Compiler<'_> {
    /// Puts a held symbol on the stacks, and goes on with `next`.
    pub(super) fn push(&mut self, top: &Top, next: Code) -> Code {
        if !top.held {
            return next;
        }
        let code = self.parser.code(top.symbol);
        let value = self.home(top).map(Home::push);
        next.after(value.unwrap_or_default()).unless(quote!(!track.push(#code)), self.bail(top))
    }

    /// The top symbol, if that spares `token` a test and the code serves no other symbol.
    fn beneath(&self, top: &Top, token: Symbol) -> Option<Symbol> {
        let alone = top.held || self.ready.iter().filter(|&&ready| ready == Some(top.symbol)).count() <= 1;
        (alone && matches!(self.parser.plan.row(token), Row::Always(Decision::Test(_)))).then_some(top.symbol)
    }

    /// Shifts any of `tokens`, which all go on in the same way.
    pub(super) fn shift(&mut self, top: &Top, tokens: &[Symbol]) -> Code {
        let token = tokens[0];
        if token == Symbol::END {
            return Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Progress::Accepted);));
        }
        let next = if let Landing::Shared(ready) = self.landing(token) {
            let full = self.goto(Point::Spill(None)).after(quote!(top = kind;));
            let next = self.goto(Point::Ready(ready)).unless(quote!(!track.push(kind)), full);
            self.after_token(token, next)
        } else {
            let shifted = Top { symbol: token, held: true, beneath: self.beneath(top, token), next: None };
            let next = if self.closes(top, token) { self.top(&shifted) } else { self.goto(Point::Top(shifted)) };
            self.after_token(token, next)
        };
        self.push(top, next)
    }

    /// Whether the token here ends a longer rule, as a closing bracket does. Its code is repeated
    /// wherever it comes: a shared block would be a second way into the loop of reductions, which
    /// could then only be written by way of the outer `match`.
    pub(super) fn closes(&self, top: &Top, token: Symbol) -> bool {
        let decision = match (&self.rows[token.index()], self.beneath(top, token)) {
            (&Row::Always(Decision::Test(test)), Some(beneath)) => self.outcome(test, beneath),
            (&Row::Always(decision), _) => decision,
            (Row::ByToken(_), _) => return false,
        };
        matches!(decision, Decision::Reduce(rule) if self.grammar.rule(rule).rhs.len() > 1)
    }

    /// Keeps the span and value of the token that has just been read, and goes on with `next`.
    pub(super) fn after_token(&self, token: Symbol, next: Code) -> Code {
        let span = self.parser.spans.then(|| quote!(spans.push(start..position);));
        let value = self.homes[token.index()].map(|home| home.store(&quote!(__rt::slice(text, start, position))));
        next.after(quote!(#span #value))
    }

    /// Carries out the decision of a cell.
    pub(super) fn decide(&mut self, top: &Top, decision: Decision) -> Code {
        match (decision, top.beneath) {
            (Decision::Test(test), Some(beneath)) => {
                self.follow(top, self.outcome(test, beneath), &mut vec![Some(top.symbol), Some(beneath)])
            }
            _ => self.follow(top, decision, &mut vec![Some(top.symbol)]),
        }
    }

    /// `known` has an entry for each slot that tests have read, from the top down.
    fn follow(&mut self, top: &Top, decision: Decision, known: &mut Vec<Option<Symbol>>) -> Code {
        let test = match decision {
            Decision::Test(test) if self.jumps <= MAX_JUMPS => test,
            Decision::Error | Decision::Test(_) => return self.bail(top),
            Decision::Reduce(rule) => return self.reduce(top, rule, known),
            Decision::Shift => return self.shift_each(top),
        };
        let mut outcomes: Groups<Decision, Symbol> = Groups::default();
        for &(symbol, outcome) in self.parser.plan.test(test) {
            outcomes.add(outcome, symbol);
        }
        let mut arms = Vec::new();
        for (outcome, symbols) in outcomes.0 {
            known.push(if let [only] = symbols[..] { Some(only) } else { None });
            arms.push((symbols, self.follow(top, outcome, known)));
            known.pop();
        }
        self.choose(peek(top, known.len()), arms, top)
    }

    /// The tokens that share a test may go on differently once they are shifted.
    fn shift_each(&mut self, top: &Top) -> Code {
        let mut landings: Groups<Landing, Symbol> = Groups::default();
        for &token in top.next.iter().flatten() {
            landings.add(self.landing(token), token);
        }
        let mut arms: Vec<(Vec<Symbol>, Code)> =
            landings.0.into_iter().map(|(_, tokens)| (tokens.clone(), self.shift(top, &tokens))).collect_vec();
        if arms.len() == 1 { arms.remove(0).1 } else { self.choose(quote!(kind), arms, top) }
    }

    fn reduce(&mut self, top: &Top, id: RuleId, known: &[Option<Symbol>]) -> Code {
        let (code, doubts) = (self.replace_handle(top, id), self.doubts(top, id, known));
        match () {
            () if self.grammar.rule(id).rhs.is_empty() => self.push(top, code),
            () if doubts.is_empty() => code,
            () => code.unless(quote!(#(#doubts)||*), self.bail(top)),
        }
    }

    /// The conditions under which a rule's handle is not on the stack.
    fn doubts(&self, top: &Top, id: RuleId, known: &[Option<Symbol>]) -> Vec<TokenStream> {
        let (parser, rhs) = (self.parser, &self.grammar.rule(id).rhs);
        let mut doubts = Vec::new();
        for (depth, &symbol) in
            rhs.iter().rev().enumerate().filter(|&(depth, &symbol)| known.get(depth) != Some(&Some(symbol)))
        {
            let (found, wanted) = (peek(top, depth), parser.code(symbol));
            doubts.push(quote!(#found != #wanted));
        }
        if takes_list(parser.plan, parser.model, id) && known.len() <= rhs.len() {
            let found = peek(top, rhs.len());
            doubts.push(quote!(#found == __rt::HOLE));
        }
        doubts
    }

    /// Reduces a handle that is known to be there. For an empty rule, the top symbol has been pushed.
    fn replace_handle(&mut self, top: &Top, id: RuleId) -> Code {
        self.jumps += 2;
        let (parser, rule) = (self.parser, self.grammar.rule(id));
        let (len, lhs) = (rule.rhs.len(), parser.code(rule.lhs));
        let rewind = top.next.as_ref().map(|_| quote!(position = start;));
        let on_error =
            quote!({ __rt::cold_path(); #rewind break 'dispatch __rt::Err(__rt::Stop::Failed(#lhs, error)); });
        let reduction = Reduction { parser, rule: id, on_error };
        let holds_last = top.held && len > 0;
        let stacked = len - usize::from(holds_last);
        let home = self.home(top).filter(|_| holds_last);
        let last = home.map(|home| (local(len - 1), home.take())).map(|(local, value)| quote!(let #local = #value;));
        let (preparation, target, count) = (reduction.preparation(), reduction.target(), number(stacked));
        let mut result = Top { symbol: rule.lhs, held: true, beneath: None, next: top.next.clone() };
        let in_place = reduction.in_place().filter(|&(staying, _)| staying <= stacked);
        let starts_list = matches!(in_place, Some((0, _)));
        let work = if let Some((staying, growth)) = in_place {
            let (pops, staying) = (reduction.pops(staying..stacked), number(staying));
            result.held = false;
            let growth = match home.and_then(|home| home.list).map(stack_field) {
                Some(list) if starts_list => quote!(self.#list.start_placed();),
                Some(list) => quote!(self.#list.append_placed();),
                None => quote!({ #last #pops #preparation #growth }),
            };
            quote!(track.len -= #count; #growth track.len += #staying;)
        } else {
            let (pops, value) = (reduction.pops(0..stacked), reduction.value());
            let value = quote!({ #last #pops #preparation #value });
            let store = match (target.map(stack_field), self.homes[rule.lhs.index()]) {
                (Some(field), _) if rule.lhs == parser.plan.augmented.accept => {
                    quote!(let value = #value; self.#field.push(value);)
                }
                (_, Some(home)) => home.store(&value),
                (_, None) => quote!(let () = #value;),
            };
            let pop = (stacked > 0).then(|| quote!(track.len -= #count;));
            quote!(#pop #store)
        };
        // A list is on the stacks when it grows, so its first item had better lead to the same code.
        let next = if starts_list {
            let full = self.goto(Point::Spill(None)).after(quote!(top = #lhs; #rewind));
            self.goto(Point::Top(result)).unless(quote!(!track.push(#lhs)), full)
        } else if result.held && parser.model.symbols.get(rule.lhs.index()).is_some_and(|info| info.item.is_some()) {
            let pushed = self.goto(Point::Top(Top { held: false, ..result.clone() }));
            self.push(&result, pushed)
        } else {
            self.goto(Point::Top(result))
        };
        let length = number(len);
        let spans = (parser.spans && len != 1).then(|| quote!(spans.reduce(#length);));
        next.after(quote!(#work #spans))
    }
}
