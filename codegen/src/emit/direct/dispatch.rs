//! Going on by the kind of a token, or by a state on the stack.

use precede_grammar::{CollectVec, Groups, StateId, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Compiler, Top};
use crate::emit::flow::Code;
use crate::emit::hexadecimal;

impl Compiler<'_> {
    pub(super) fn number(&self, state: StateId) -> u32 {
        self.parser.encoded.states[state.index()].0
    }

    /// Whether no two kinds, or no two states, have the same remainder by 64, and none has the last.
    pub(super) fn has_few_kinds(&self) -> bool {
        self.parser.encoded.labels.len() < 64
    }

    fn has_few_states(&self) -> bool {
        self.automaton.states.len() < 64
    }

    pub(super) fn states_of(&self, symbol: Symbol) -> Vec<StateId> {
        self.automaton.ids().filter(|&state| self.automaton.state(state).symbol == symbol).collect_vec()
    }

    /// The numbers of the states that can lie beneath one.
    fn beneath(&self, state: StateId) -> impl Iterator<Item = u32> {
        let symbol = self.automaton.state(state).symbol;
        let states =
            self.automaton.ids().filter(move |&other| self.automaton.state(other).after(symbol) == Some(state));
        states.map(|other| self.number(other))
    }

    /// An expression for the state that belongs to the value of `key`, which must be one of those listed.
    pub(super) fn look_up(&self, key: TokenStream, are_few: bool, states: Vec<(u32, StateId)>) -> TokenStream {
        let first = self.number(states[0].1);
        if states.iter().all(|&(_, state)| state == states[0].1) {
            return quote!(#first);
        } else if are_few {
            let mut table = [first; 64];
            states.iter().for_each(|&(key, state)| table[key as usize % 64] = self.number(state));
            let table = crate::emit::tables::array(&table);
            return quote!((#table)[(#key) as usize % 64]);
        }
        let (keys, states): (Vec<u32>, Vec<u32>) = states.iter().map(|&(key, state)| (key, self.number(state))).unzip();
        quote!(match #key { #(#keys => #states,)* _ => #first })
    }

    /// An expression for the state of a symbol that is yet to be pushed.
    pub(super) fn held_state(&self, top: &Top) -> TokenStream {
        let states = top.states.iter().flat_map(|&state| self.beneath(state).map(move |beneath| (beneath, state)));
        self.look_up(quote!(track.last()), self.has_few_states(), states.collect_vec())
    }

    /// Goes on by which set `value` is in. Any other value leads to `otherwise`.
    fn choose(value: TokenStream, are_few: bool, arms: Vec<(Vec<u32>, Code)>, otherwise: Code) -> Code {
        if arms.is_empty() {
            return otherwise;
        }
        let mut code = otherwise;
        for (members, arm) in arms.into_iter().rev() {
            let test = if are_few {
                let mask = hexadecimal(members.iter().fold(1 << 63, |mask, member| mask | 1 << (member % 64)));
                quote!(__rt::is_among(symbol, #mask))
            } else {
                quote!(::core::matches!(symbol, #(#members)|*))
            };
            code = code.unless(test, arm);
        }
        code.after(quote!(let symbol = #value;))
    }

    /// Goes on by the kind of the token that has been read, and hands back at any other.
    pub(super) fn by_kind(&mut self, top: &Top, arms: Vec<(Vec<Symbol>, Code)>) -> Code {
        let kinds = |tokens: Vec<Symbol>| {
            tokens.iter().map(|&token| self.parser.encoded.codes.of(token).0.into()).collect_vec()
        };
        let arms = arms.into_iter().map(|(tokens, code)| (kinds(tokens), code)).collect_vec();
        Self::choose(quote!(kind as u32), self.has_few_kinds(), arms, self.bail(top))
    }

    /// Goes on by which of some groups the top state is in. A held symbol's state follows from the one beneath.
    pub(super) fn by_state<K>(
        &mut self,
        top: &Top,
        groups: Groups<K, StateId>,
        code: &mut dyn FnMut(&mut Self, &Top, K) -> Code,
    ) -> Code {
        let mut arms: Vec<(Vec<u32>, Code)> = Vec::new();
        for (key, states) in groups.0 {
            let members = match top.held {
                true => states.iter().flat_map(|&state| self.beneath(state)).collect_vec(),
                false => states.iter().map(|&state| self.number(state)).collect_vec(),
            };
            arms.push((members, code(self, &Top { states, ..top.clone() }, key)));
        }
        let (_, last) = arms.pop().expect("the top is in some state");
        Self::choose(quote!(track.last()), self.has_few_states(), arms, last)
    }

    pub(super) fn codes(&self, symbols: &[Symbol]) -> TokenStream {
        let codes: Vec<Literal> = symbols.iter().map(|&symbol| self.parser.code(symbol)).collect_vec();
        quote!(#(#codes)|*)
    }
}
