//! Finding doc comments by their place, since the generator keeps only those that it emits.

use std::collections::HashMap;
use std::rc::Rc;

use precede_codegen::internal::Place;
use proc_macro2::{Delimiter, LineColumn, TokenStream, TokenTree};

/// For each token, the comment of the declaration or the alternative that it helps to begin.
pub(super) struct Comments(HashMap<LineColumn, Rc<str>>);

impl Comments {
    pub(super) fn new(grammar: &TokenStream) -> Self {
        let bodies = grammar.clone().into_iter().filter_map(|token| match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group.stream()),
            _ => None,
        });
        let mut this = Self(HashMap::new());
        bodies.chain([grammar.clone()]).for_each(|tokens| this.read(tokens));
        this
    }

    fn read(&mut self, tokens: TokenStream) {
        let (mut lines, mut current) = (Vec::new(), None::<Rc<str>>);
        let mut tokens = tokens.into_iter();
        while let Some(token) = tokens.next() {
            match &token {
                TokenTree::Punct(mark) if mark.as_char() == '#' => lines.extend(tokens.next().and_then(comment)),
                TokenTree::Punct(mark) if matches!(mark.as_char(), ';' | ',') => current = None,
                TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => current = None,
                _ => {
                    if !lines.is_empty() {
                        current = Some(std::mem::take(&mut lines).join("\n").into());
                    }
                    self.0.extend(current.clone().map(|text| (token.span().start(), text)));
                }
            }
        }
    }

    pub(super) fn at(&self, place: Place) -> String {
        self.0.get(&place.start.start()).map_or_else(String::new, |text| text.to_string())
    }
}

/// The text of a `[doc = "…"]`.
fn comment(attribute: TokenTree) -> Option<String> {
    let TokenTree::Group(group) = attribute else { return None };
    match &group.stream().into_iter().collect::<Vec<_>>()[..] {
        [TokenTree::Ident(name), _, text @ TokenTree::Literal(_)] if name == "doc" => {
            syn::parse2::<syn::LitStr>(text.clone().into()).ok().map(|text| without_margin(text.value()))
        }
        _ => None,
    }
}

/// A `/** … */` often has a `*` before each line, which would read as a list.
fn without_margin(text: String) -> String {
    let Some((first, rest)) = text.trim_end().split_once('\n') else { return text };
    let lines: Option<Vec<&str>> = rest.lines().map(|line| line.trim_start().strip_prefix('*')).collect();
    lines.map_or_else(|| text.clone(), |lines| format!("{first}\n{}", lines.join("\n")))
}
