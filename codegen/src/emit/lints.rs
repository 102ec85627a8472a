//! Keeping the compiler's lints quiet about generated code.
//!
//! An `allow` is an error where the user has a `forbid`. The macro's output needs none, since the
//! compiler does not lint what a macro of another crate wrote. A generated file gets no such grace.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::fragments::{as_fragment, is_macro_input, regroup};
use crate::syntax::{plain, starts_with};

/// Where the code goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    Macro,
    #[cfg(feature = "build")]
    File,
}

impl Target {
    /// An attribute that allows these lints in a file.
    pub(super) fn allow(self, lints: TokenStream) -> Option<TokenStream> {
        (self != Self::Macro).then(|| quote!(#[allow(#lints)]))
    }

    /// For all that is behind the parser's struct.
    pub(super) fn allow_everywhere(self) -> TokenStream {
        let names = self.allow(quote!(dead_code, non_camel_case_types, non_snake_case, non_upper_case_globals));
        let privacy = self.allow(quote!(private_bounds, private_interfaces, unnameable_types, unreachable_pub));
        let others = self.allow(quote!(single_use_lifetimes, unexpected_cfgs, unused_braces, unused_lifetimes));
        quote!(#names #privacy #others #[allow(clippy::all, clippy::pedantic, clippy::nursery)])
    }

    /// For the code that holds no action.
    pub(super) fn allow_in_machine(self) -> TokenStream {
        let flow = self.allow(quote!(unreachable_code, unreachable_patterns, path_statements));
        let locals = self.allow(quote!(unused_assignments, unused_labels, unused_mut, unused_variables));
        let others = self.allow(quote!(unused_parens, unused_qualifications, unused_results));
        quote!(#flow #locals #others #[allow(clippy::restriction)])
    }
}

/// A token that stands where it did, and is linted as if the macro had written it.
pub(super) fn adopted(mut token: TokenTree) -> TokenTree {
    token.set_span(token.span().resolved_at(Span::call_site()));
    token
}

/// The same for a whole pattern, unless it has a fragment, whose names must keep their meaning.
pub(super) fn adopted_pattern(pattern: &TokenStream) -> TokenStream {
    fn adopt(stream: TokenStream) -> Option<TokenStream> {
        let each = |token: TokenTree| match token {
            _ if as_fragment(&token).is_some() => None,
            TokenTree::Group(group) => Some(adopted(regroup(&group, adopt(group.stream())?))),
            TokenTree::Ident(ref name) if name == "$crate" => Some(token),
            _ => Some(adopted(token)),
        };
        stream.into_iter().map(each).collect()
    }
    adopt(pattern.clone()).unwrap_or_else(|| pattern.clone())
}

/// An action is not held to the lints on names, dead code and braces. To spare those who forbid
/// them, each is allowed only where the action shows a sign of it.
pub(super) fn allow_in_action(code: TokenStream, fallible: bool) -> TokenStream {
    let mut signs = Signs { fallible, lints: Vec::new(), declared: Vec::new(), words: Vec::new() };
    signs.read(code, false);
    let Signs { mut lints, declared, words, .. } = signs;
    if declared.iter().any(|name| words.iter().filter(|word| *word == name).count() == 1) {
        lints.push("dead_code");
    }
    precede_grammar::Order::order(&mut lints[..]);
    lints.dedup();
    lints.into_iter().map(|lint| format_ident!("{lint}")).map(|lint| quote!(#[allow(#lint)])).collect()
}

struct Signs {
    fallible: bool,
    lints: Vec<&'static str>,
    /// The names of the items that the action declares, and all its words.
    declared: Vec<String>,
    words: Vec<String>,
}

impl Signs {
    fn read(&mut self, stream: TokenStream, in_parentheses: bool) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect();
        let word = |index: usize| match tokens.get(index) {
            Some(TokenTree::Ident(word)) => plain(word),
            Some(TokenTree::Punct(mark)) => mark.to_string(),
            _ => String::new(),
        };
        for (index, token) in tokens.iter().enumerate() {
            let (before, rest) = (word(index.wrapping_sub(1)), &tokens[index + 1..]);
            match token {
                TokenTree::Group(group) => {
                    let is_value = (index == 0 && in_parentheses)
                        || (matches!(&*before, "=" | "," | ";" | "return" | "if" | "match" | "in") && !rest.is_empty())
                        || (matches!(&*before, "," | ";" | "return") && rest.is_empty());
                    let is_plain = !group.stream().is_empty() && !group.stream().to_string().contains(';');
                    self.sign("unused_braces", group.delimiter() == Delimiter::Brace && is_value && is_plain);
                    let is_call = group.delimiter() == Delimiter::Parenthesis && !is_macro_input(&tokens, index);
                    self.read(group.stream(), is_call || (index == 0 && group.delimiter() == Delimiter::Brace));
                }
                TokenTree::Ident(_) => self.name(&before, word(index), rest),
                _ => {}
            }
        }
    }

    fn name(&mut self, before: &str, name: String, rest: &[TokenTree]) {
        let core = name.trim_matches('_');
        let is_path = starts_with(rest, "::") || matches!(rest.first(), Some(TokenTree::Group(_)));
        let is_variable = core.starts_with(char::is_lowercase) && !matches!(before, "." | ":");
        let is_bound = before == "fn" || (matches!(before, "let" | "for" | "mut") && !is_path && name != "None");
        let is_parameter = starts_with(rest, ":") && !is_path && !matches!(before, "const" | "static" | "<");
        let is_snake = !core.contains(char::is_uppercase) && !core.contains("__");
        let is_type = matches!(before, "struct" | "enum" | "union" | "trait" | "type");
        let is_constant = matches!(before, "const" | "static") && starts_with(rest, ":") && !is_path;
        self.sign(
            "non_snake_case",
            !is_snake && (is_variable || is_parameter || (is_bound && !is_type_use(before, rest))),
        );
        self.sign("non_camel_case_types", is_type && (core.starts_with(char::is_lowercase) || core.contains('_')));
        self.sign("non_upper_case_globals", is_constant && name.contains(char::is_lowercase));
        self.sign("unreachable_pub", name == "pub");
        self.sign("unexpected_cfgs", name == "cfg" || name == "cfg_attr");
        let has_lifetime = before == "fn" && starts_with(rest, "<") && starts_with(&rest[1..], "'");
        self.sign("single_use_lifetimes", has_lifetime);
        self.sign("unused_lifetimes", has_lifetime);
        let end = (0..rest.len()).find(|&index| starts_with(&rest[index..], ";"));
        let strands_code = name == "return" && end.is_some_and(|end| end + 1 < rest.len());
        let is_stub = matches!(&*name, "todo" | "unimplemented") && starts_with(rest, "!");
        self.sign("unreachable_code", self.fallible && (strands_code || is_stub));
        self.declared.extend((is_type || is_constant || before == "fn").then(|| name.clone()));
        self.words.push(name);
    }

    fn sign(&mut self, lint: &'static str, shows: bool) {
        self.lints.extend(shows.then_some(lint));
    }
}

/// Tells `&mut Type` and `impl Trait for Type` from `let mut Name =` and `for Name in`.
fn is_type_use(before: &str, rest: &[TokenTree]) -> bool {
    match before {
        "mut" => !starts_with(rest, "=") && !starts_with(rest, ":"),
        "for" => !matches!(rest.first(), Some(TokenTree::Ident(word)) if word == "in"),
        _ => false,
    }
}
