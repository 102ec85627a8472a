//! Shifts and reductions in direct code.

use precede_grammar::{CollectVec, Groups, RuleId, StateId, Symbol};
use quote::quote;

use super::{Compiler, Home, Landing, Move, Point, Top};
use crate::emit::actions::{Reduction, local};
use crate::emit::flow::Code;
use crate::emit::{number, stack_field};
use crate::encode::rules::appends;

impl Compiler<'_> {
    /// Puts a held symbol on the stacks, and goes on with `next`.
    pub(super) fn push(&mut self, top: &Top, next: Code) -> Code {
        if !top.held {
            return next;
        }
        let (state, value) = (self.held_state(top), self.home(top).map(Home::push));
        next.after(value.unwrap_or_default()).unless(quote!(!track.push(#state)), self.bail(top))
    }

    /// Makes the move of each state that the top may be in, for any of `tokens`. They all go on in the same way.
    pub(super) fn moves(&mut self, top: &Top, tokens: &[Symbol]) -> Code {
        let mut groups: Groups<(Move, Vec<Option<StateId>>), StateId> = Groups::default();
        for &state in &top.states {
            let targets = tokens.iter().map(|&token| self.automaton.state(state).after(token)).collect_vec();
            groups.add((self.move_for(state, tokens[0]), targets), state);
        }
        self.by_state(top, groups, &mut |this, top, (chosen, targets)| match chosen {
            Move::Shift(landing) => {
                this.shift(top, landing, tokens.iter().copied().zip(targets.into_iter().flatten()).collect_vec())
            }
            Move::Reduce(rule) => this.reduce(top, rule),
            Move::Error => this.bail(top),
        })
    }

    /// Shifts any of some tokens, each to its state.
    fn shift(&mut self, top: &Top, landing: Landing, targets: Vec<(Symbol, StateId)>) -> Code {
        let token = targets[0].0;
        if token == Symbol::END {
            return Code::Exit(quote!(break 'dispatch __rt::Ok(__rt::Progress::Accepted);));
        }
        let next = match landing {
            Landing::Shared(ready) => {
                let kinds = targets.iter().map(|&(token, state)| (self.parser.encoded.codes.of(token).0.into(), state));
                let state = self.look_up(quote!(kind as u32), self.has_few_kinds(), kinds.collect_vec());
                let full = self.goto(Point::Spill(None)).after(quote!(top = #state;));
                self.goto(Point::Ready(ready)).unless(quote!(!track.push(#state)), full)
            }
            Landing::Own(state) if self.closes(state) => self.top(&Top::held(state)),
            Landing::Own(state) => self.goto(Point::Top(Top::held(state))),
        };
        let next = self.after_token(token, next);
        self.push(top, next)
    }

    /// Whether the token that leads to this state ends a longer rule, as a closing bracket does. Its code is repeated
    /// wherever it comes: a shared block would be a second way into the loop of reductions, which
    /// could then only be written by way of the outer `match`.
    pub(super) fn closes(&self, state: StateId) -> bool {
        self.automaton.state(state).only_reduction().is_some_and(|rule| self.grammar.rule(rule).rhs.len() > 1)
    }

    /// Keeps the span and value of the token that has just been read, and goes on with `next`.
    pub(super) fn after_token(&self, token: Symbol, next: Code) -> Code {
        let span = self.parser.spans.then(|| quote!(spans.push(start..position);));
        let value = self.homes[token.index()].map(|home| home.store(&quote!(__rt::slice(text, start, position))));
        next.after(quote!(*end = position; #span #value))
    }

    pub(super) fn reduce(&mut self, top: &Top, id: RuleId) -> Code {
        let (code, len) = (self.replace_handle(top, id), self.grammar.rule(id).rhs.len());
        if len == 0 {
            return self.push(top, code);
        }
        // A worker's stack may lack the handle, or the state beneath it. A list that grows stays in its own state.
        let slots = len - usize::from(top.held) + usize::from(!appends(self.parser.plan, self.parser.model, id));
        let needed = number(slots);
        if slots > 1 { code.unless(quote!(__IS_GUESS && track.len < #needed), self.bail(top)) } else { code }
    }

    /// Reduces a handle that is known to be there. For an empty rule, the top symbol has been pushed.
    fn replace_handle(&mut self, top: &Top, id: RuleId) -> Code {
        self.jumps += 2;
        let (parser, rule) = (self.parser, self.grammar.rule(id));
        let (len, rewind) = (rule.rhs.len(), top.next.as_ref().map(|_| quote!(position = start;)));
        let failed = number(id.index());
        let stop = quote!(__rt::Stop::Failed(__rt::RuleId(#failed), track.len, error));
        let on_error = quote!({ __rt::cold_path(); #rewind break 'dispatch __rt::Err(#stop); });
        let reduction = Reduction { parser, rule: id, on_error };
        let holds_last = top.held && len > 0;
        let stacked = len - usize::from(holds_last);
        let home = self.home(top).filter(|_| holds_last);
        let last = home.map(|home| (local(len - 1), home.take())).map(|(local, value)| quote!(let #local = #value;));
        let (preparation, target, count) = (reduction.preparation(), reduction.target(), number(stacked));
        let mut result = Top { states: self.states_of(rule.lhs), held: true, next: top.next.clone() };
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
            // A list stays in its slot, also if nothing binds it.
            result.held = !appends(parser.plan, parser.model, id);
            let stay = (!result.held)
                .then(|| self.homes[rule.lhs.index()].map(Home::push))
                .map(|push| quote!(#push track.len += 1;));
            quote!(#pop #store #stay)
        };
        // A list is on the stacks when it grows, so its first item had better lead to the same code.
        let is_list = parser.model.symbols.get(rule.lhs.index()).is_some_and(|info| info.item.is_some());
        let next = if starts_list {
            let state = self.held_state(&result);
            let full = self.goto(Point::Spill(None)).after(quote!(top = #state; #rewind));
            self.goto(Point::Top(result)).unless(quote!(!track.push(#state)), full)
        } else if result.held && is_list {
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
