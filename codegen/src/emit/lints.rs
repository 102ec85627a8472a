//! Keeping the compiler's lints quiet about generated code.
//!
//! An `allow` is an error where the user has a `forbid`. The macro's output needs none, since the
//! compiler does not lint what a macro of another crate wrote. A generated file gets no such grace.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::syntax::fragments::is_macro_input;
use crate::syntax::roles::{Roles, roles};
use crate::syntax::{has_token, plain, starts_with};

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
    pub(super) fn allow_in_engine(self) -> TokenStream {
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

/// Allows unused variables, if one of these patterns binds a name that its guard does not use.
pub(super) fn allow_in_patterns<'a>(mut patterns: impl Iterator<Item = &'a TokenStream>) -> Option<TokenStream> {
    fn variables(stream: TokenStream, found: &mut Vec<String>) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
        for (index, token) in tokens.iter().enumerate() {
            let is_path =
                |rest: &[TokenTree]| starts_with(rest, ":") || matches!(rest.first(), Some(TokenTree::Group(_)));
            match token {
                TokenTree::Group(group) => variables(group.stream(), found),
                TokenTree::Ident(name) if !is_path(&tokens[index + 1..]) => found.push(plain(name)),
                _ => {}
            }
        }
    }
    let has_unused = |pattern: &TokenStream| {
        let (mut names, keywords) = (Vec::new(), ["ref", "mut", "true", "false"]);
        variables(pattern.clone(), &mut names);
        let (bound, guard) = names.split_at(names.iter().position(|name| name == "if").unwrap_or(names.len()));
        bound
            .iter()
            .any(|name| name.starts_with(char::is_lowercase) && !keywords.contains(&&**name) && !guard.contains(name))
    };
    patterns.any(has_unused).then(|| quote!(#[allow(unused_variables)]))
}

/// An action is not held to the lints on names, dead code and braces. To spare those who forbid
/// them, each is allowed only where the action shows a sign of it.
pub(super) fn allow_in_action(parameters: TokenStream, body: &TokenStream, fallible: bool) -> TokenStream {
    let mut signs = Signs { fallible, lints: Vec::new(), declared: Vec::new(), words: Vec::new() };
    let binds = has_token(body.clone(), &|token| {
        matches!(token, TokenTree::Ident(word) if word == "let") || starts_with(std::slice::from_ref(token), "|")
    });
    signs.read(parameters, false, &[]);
    signs.read(body.clone(), false, &if binds { roles(body) } else { Vec::new() });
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
    /// Tokens that bind nothing need no `roles`.
    fn read(&mut self, stream: TokenStream, in_parentheses: bool, roles: &[Roles]) {
        let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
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
                    self.read(
                        group.stream(),
                        is_call || (index == 0 && group.delimiter() == Delimiter::Brace),
                        roles.get(index).map_or(&[], |roles| &roles.inner),
                    );
                }
                TokenTree::Ident(_) => {
                    let name = word(index);
                    let diverges =
                        matches!(&*name, "todo" | "unimplemented" | "panic" | "unreachable") && starts_with(rest, "!");
                    let after = rest.get(2..).unwrap_or_default();
                    let is_last = starts_with(after, ",") || after.len() <= usize::from(starts_with(after, ";"));
                    self.sign(
                        "unreachable_code",
                        self.fallible
                            && diverges
                            && (!is_last || (in_parentheses && before.is_empty()) || before == ","),
                    );
                    self.name(&before, name, rest, roles.get(index).is_some_and(|roles| roles.own.in_binding));
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, before: &str, name: String, rest: &[TokenTree], in_pattern: bool) {
        let core = name.trim_matches('_');
        let is_path = starts_with(rest, "::") || matches!(rest.first(), Some(TokenTree::Group(_)));
        let is_variable = core.starts_with(char::is_lowercase) && !matches!(before, "." | ":");
        let is_bound = before == "fn"
            || (!is_path && name != "None" && before != ":" && (in_pattern || is_loop_variable(before, rest)));
        let is_parameter = starts_with(rest, ":") && !is_path && !matches!(before, "const" | "static" | "<");
        let is_snake = !core.contains(char::is_uppercase) && !core.contains("__");
        let is_type = matches!(before, "struct" | "enum" | "union" | "trait" | "type");
        let is_constant = matches!(before, "const" | "static") && starts_with(rest, ":") && !is_path;
        self.sign("non_snake_case", !is_snake && (is_variable || is_parameter || is_bound));
        self.sign("non_camel_case_types", is_type && (core.starts_with(char::is_lowercase) || core.contains('_')));
        self.sign("non_upper_case_globals", is_constant && name.contains(char::is_lowercase));
        self.sign("unreachable_pub", name == "pub");
        self.sign("unexpected_cfgs", name == "cfg" || name == "cfg_attr");
        let has_lifetime = before == "fn" && starts_with(rest, "<") && starts_with(&rest[1..], "'");
        self.sign("single_use_lifetimes", has_lifetime);
        self.sign("unused_lifetimes", has_lifetime);
        let end = (0..rest.len()).find(|&index| starts_with(&rest[index..], ";"));
        let strands_code = name == "return" && end.is_some_and(|end| end + 1 < rest.len());
        self.sign("unreachable_code", self.fallible && strands_code);
        // Whether all of their fields and variants are used cannot be seen from here.
        self.sign("dead_code", matches!(&*name, "struct" | "enum" | "impl" | "trait") && !starts_with(rest, ":"));
        self.declared.extend((is_type || is_constant || before == "fn").then(|| name.clone()));
        self.words.push(name);
    }

    fn sign(&mut self, lint: &'static str, shows: bool) {
        self.lints.extend(shows.then_some(lint));
    }
}

fn is_loop_variable(before: &str, rest: &[TokenTree]) -> bool {
    before == "for" && matches!(rest.first(), Some(TokenTree::Ident(word)) if word == "in")
}
