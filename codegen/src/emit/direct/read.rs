//! Reading the next token in direct code, testing only for those that can come.

use precede_grammar::{CollectVec, StateId, Symbol};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{Compiler, Point, Top};
use crate::emit::actions::Reduction;
use crate::emit::flow::Code;
use crate::emit::number;
use crate::emit::scanner::{Branch, Bytes, SKIP, Shape, function_name};
use crate::lower::Operation;

/// The lengths that the runtime's `short_run` tells apart.
const SHORT_RUN: usize = 5;

impl Compiler<'_> {
    fn yielded_by(&self, branch: &Branch, tokens: &[Symbol]) -> Vec<Symbol> {
        tokens
            .iter()
            .copied()
            .filter(|&token| branch.kinds.contains(&self.parser.encoded.codes.of(token).0))
            .collect_vec()
    }

    pub(super) fn read(&mut self, top: &Top) -> Code {
        let classes = self.classes(top, &self.grammar.terminals().collect_vec());
        let branches = &self.scanner.branches;
        let blanks = branches.iter().position(|branch| branch.shape == Shape::Blanks);
        let mut arms: Vec<(TokenStream, Code)> = Vec::new();
        for (index, branch) in branches.iter().enumerate().filter(|&(index, _)| Some(index) != blanks) {
            let pattern = branch.first.pattern();
            arms.extend(self.scan(top, &classes, index).map(|code| (quote!(__rt::Some(#pattern)), code)));
        }
        for members in &classes {
            let one_byte = branches
                .iter()
                .filter(|branch| branch.shape == Shape::OneByte && !self.yielded_by(branch, members).is_empty());
            let one_byte: Vec<&Branch> = one_byte.collect_vec();
            let kind = match one_byte[..] {
                [] => continue,
                [only] => Literal::u16_unsuffixed(only.kinds[0]).into_token_stream(),
                _ => quote!(__MARKS[*byte as usize]),
            };
            let pattern =
                Bytes { ascii: one_byte.iter().fold(0, |mask, branch| mask | branch.first.ascii), others: false }
                    .pattern();
            arms.push((
                quote!(__rt::Some(byte @ (#pattern))),
                self.with_token(top, members).after(quote!(kind = #kind; position += 1;)),
            ));
        }
        if let Some(members) = classes.iter().find(|members| members.contains(&Symbol::END)) {
            arms.push((
                quote!(__rt::None if position >= bytes.len()),
                self.with_token(top, members).after(quote!(kind = __rt::END.0;)),
            ));
        }
        let held = if top.held { self.held_state(top) } else { quote!(0) };
        let (is_held, again) = (top.held, self.again(top));
        let pass = quote! {
            __rt::cold_path();
            cursor.checkpoint.pass::<Self>((track.states(), #is_held.then_some(#held)), (bytes, *end, cursor.limit), dead_ends);
            window = cursor.checkpoint.window(bytes, cursor.limit);
        };
        // The end of the window is mostly that of a stretch between two checkpoints.
        let bail = self.bail(top);
        arms.push((
            quote!(_),
            bail.unless(quote!(position >= window.len() && { #pass position < window.len() }), again),
        ));
        let skip = blanks
            .map(|index| branches[index].first.class())
            .map(|class| quote!(position = __rt::skip #class(window, position);));
        Code::Match(quote!(window.get(position)), arms).after(quote!(#skip start = position;))
    }

    /// Starts reading anew.
    fn again(&mut self, top: &Top) -> Code {
        let ready = self.ready(top).filter(|_| !top.held);
        self.goto(ready.map_or_else(|| Point::Top(top.clone()), Point::Ready))
    }

    /// The code for a branch of the lexer that skips, or that has a function and yields an expected token.
    fn scan(&mut self, top: &Top, classes: &[Vec<Symbol>], index: usize) -> Option<Code> {
        let branch = &self.scanner.branches[index];
        let again = branch.kinds.iter().any(|&kind| kind >= SKIP).then(|| self.again(top));
        if branch.shape == Shape::OneByte {
            return Some(again?.after(quote!(position += 1;)));
        }
        if let Some(state) = self.shifted_run(top, branch) {
            let next = self.goto(Point::Run(index, state));
            return Some(self.push(top, next));
        }
        let mut arms = Vec::new();
        for members in classes {
            let found = self.yielded_by(branch, members);
            arms.extend((!found.is_empty()).then(|| (self.codes(&found), self.with_token(top, members))));
        }
        arms.extend(again.map(|code| (quote!(#SKIP..), code)));
        arms.first()?;
        arms.push((quote!(_), self.bail(top).after(quote!(position = start;))));
        self.jumps += 2;
        let function = function_name(index);
        Some(Code::Match(quote!(kind), arms).after(quote!((kind, position) = #function(text, start, dead_ends);)))
    }

    /// The state after the branch's token, if that is a plain run which is shifted here and goes straight to an action.
    fn shifted_run(&self, top: &Top, branch: &Branch) -> Option<StateId> {
        let Shape::Run(_) = branch.shape else { return None };
        let token = *self.yielded_by(branch, &self.grammar.terminals().collect_vec()).first()?;
        let mut targets = top.states.iter().map(|&state| self.automaton.state(state).after(token));
        let state = targets.next()?.filter(|&first| targets.all(|other| other == Some(first)))?;
        let rule = self.automaton.state(state).only_reduction()?;
        let reduction = Reduction { parser: self.parser, rule, on_error: TokenStream::new() };
        let mut acts = false;
        reduction.recipe()?.visit(&mut |operation| acts |= matches!(operation, Operation::Call(_)));
        (acts && self.homes[token.index()].is_some() && self.grammar.rule(rule).rhs.len() == 1).then_some(state)
    }

    /// Reduces a run with a copy of the code for each short length. A loop over the text in the
    /// action, as in `parse`, then unrolls, and its end is not mispredicted a second time.
    pub(super) fn by_length(&mut self, index: usize, state: StateId) -> Code {
        let Shape::Run(class) = self.scanner.branches[index].shape else { unreachable!("only runs come here") };
        let (shifted, token) = (Top::held(state), self.automaton.state(state).symbol);
        let mut reduce = |end: TokenStream| {
            let next = self.top(&shifted);
            self.after_token(token, next).after(quote!(position = #end;))
        };
        let class = class.class();
        let mut arms: Vec<(TokenStream, Code)> = (1..=SHORT_RUN)
            .map(|length| (number(length - 1), number(length)))
            .map(|(rest, length)| (quote!(__rt::Some(#rest)), reduce(quote!(start + #length))))
            .collect_vec();
        arms.push((quote!(_), reduce(quote!(__rt::long_run #class(bytes, start + 1)))));
        Code::Match(quote!(__rt::short_run #class(bytes, start + 1)), arms)
    }
}
