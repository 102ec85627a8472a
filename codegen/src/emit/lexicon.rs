//! The lexer's tables, as constants of its `impl`.

use precede_format::automaton::LexState;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::actions::{extender, judge};
use super::{Parser, number, symbol};
use crate::encode::automaton::Automaton;
use crate::encode::lexicon::{Guard, Lexicon};
use crate::lexer::Lexer;

/// The items beside the `impl`, and those in it.
pub(super) fn constants(Parser { model, plan, encoded, .. }: Parser<'_>, lexer: &Lexer) -> [TokenStream; 2] {
    let automaton = Automaton::new(model, lexer, &encoded.codes);
    let Automaton { literals, ignore_case, bounded, .. } = &automaton;
    let bounded = bounded.iter().copied().map(symbol);
    let (words, overshoot) = (Literal::byte_string(&automaton.words), number(automaton.overshoot));
    let beside = quote! {
        static __AUTOMATON: __rt::Automaton = __rt::Automaton {
            words: #words,
            literals: &[#(#literals),*],
            ignore_case: #ignore_case,
            overshoot: #overshoot,
            bounded: &[#(#bounded),*],
        };
    };
    let lexicon = Lexicon::new(model, lexer, &automaton, plan, &encoded.codes).map(|lexicon| {
        let Lexicon { verbatim, is_contextual, is_sequential, .. } = &lexicon;
        let [symbols, skips] = [&lexicon.symbols, &lexicon.skips].map(|flags| Literal::byte_string(flags));
        let guards = lexicon.guards.iter().map(|&(kind, guard, wanted)| match (symbol(kind), guard) {
            (kind, Guard::Pattern(LexState(state))) => {
                quote!((#kind, __rt::Guard::Pattern(__rt::LexState(#state)), #wanted))
            }
            (kind, Guard::Function(pattern)) => {
                let function = judge(pattern);
                quote!((#kind, __rt::Guard::Function(#function), #wanted))
            }
        });
        let (kinds, functions): (Vec<TokenStream>, Vec<_>) =
            lexicon.extenders.iter().map(|&(kind, pattern)| (symbol(kind), extender(pattern))).unzip();
        let verbatim = verbatim.iter().copied().map(symbol);
        let layout = lexicon
            .layout
            .map(|kinds| kinds.map(symbol))
            .map_or_else(|| quote!(__rt::None), |kinds| quote!(__rt::Some([#(#kinds),*])));
        quote! {
            const LEXICON: __rt::Option<&'static __rt::Lexicon> = __rt::Some(&__rt::Lexicon {
                automaton: &__AUTOMATON,
                symbols: #symbols,
                skips: #skips,
                verbatim: &[#(#verbatim),*],
                guards: &[#(#guards),*],
                extenders: &[#((#kinds, #functions)),*],
                layout: #layout,
                is_contextual: #is_contextual,
                is_sequential: #is_sequential,
            });
        }
    });
    [beside, quote!(const AUTOMATON: &'static __rt::Automaton = &__AUTOMATON; #lexicon)]
}
