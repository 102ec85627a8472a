//! The Rust types of values. Types that are spelt alike share an alias, and so a stack.

use precede_grammar::{Interner, id};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::syntax::action::{regroup, starts_with};

id!(pub(crate) TypeId);

impl TypeId {
    pub(crate) const UNIT: Self = Self::new(0);
    pub(crate) const TEXT: Self = Self::new(1);
    pub(crate) const SPAN: Self = Self::new(2);

    pub(crate) fn alias(self) -> Ident {
        format_ident!("__Type{}", self.index())
    }
}

impl ToTokens for TypeId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let alias = self.alias();
        tokens.extend(quote!(#alias<'input>));
    }
}

pub(crate) struct Types {
    spellings: Interner<String>,
    pub(crate) definitions: Vec<TokenStream>,
    /// The aliases of the types that are unknown, or made of one that is.
    unknown: Vec<Ident>,
}

impl Types {
    pub(super) fn new() -> Self {
        let mut types = Self { spellings: Interner::default(), definitions: Vec::new(), unknown: Vec::new() };
        for definition in [quote!(()), quote!(&'input str), quote!(__rt::Range<usize>)] {
            types.intern(definition);
        }
        types
    }

    pub(super) fn intern(&mut self, definition: TokenStream) -> TypeId {
        let mut spelling = String::new();
        spell(definition.clone(), &mut spelling);
        let id = self.spellings.intern(spelling);
        if id == self.definitions.len() {
            if self.involves_unknown(definition.clone()) {
                self.unknown.push(TypeId::new(id).alias());
            }
            self.definitions.push(definition);
        }
        TypeId::new(id)
    }

    /// Whether some code mentions a type that is unknown, or made of one that is.
    pub(crate) fn involves_unknown(&self, code: TokenStream) -> bool {
        !self.unknown.is_empty()
            && code.into_iter().any(|token| match token {
                TokenTree::Group(group) => self.involves_unknown(group.stream()),
                TokenTree::Ident(name) => self.unknown.contains(&name),
                _ => false,
            })
    }

    /// The type of something erroneous.
    pub(super) fn unknown(&mut self) -> TypeId {
        let id = self.intern(quote!(__rt::PhantomData<__rt::Infallible>));
        self.unknown.extend(self.unknown.is_empty().then(|| id.alias()));
        id
    }

    pub(super) fn tuple(&mut self, fields: &[TypeId]) -> TypeId {
        self.intern(quote!((#(#fields,)*)))
    }
}

/// A stream's `to_string` would depend on the blanks in the source.
fn spell(stream: TokenStream, spelling: &mut String) {
    for token in stream {
        if let TokenTree::Group(group) = token {
            *spelling += &format!("{:?}(", group.delimiter());
            spell(group.stream(), spelling);
            spelling.push(')');
        } else {
            *spelling += &token.to_string();
            spelling.push(' ');
        }
    }
}

/// Replaces the parameters of a rule, in a type or an action, by the types of their arguments.
pub(super) fn substitute(stream: TokenStream, arguments: &[(&str, TypeId)]) -> TokenStream {
    if arguments.is_empty() {
        return stream;
    }
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    let mut result = TokenStream::new();
    for (index, token) in tokens.iter().enumerate() {
        let after =
            |marks: &str| index.checked_sub(marks.len()).is_some_and(|start| starts_with(&tokens[start..], marks));
        let argument = arguments.iter().find(|(name, _)| matches!(token, TokenTree::Ident(ident) if ident == name));
        match (token, argument.filter(|_| !after("::") && !after(".") && !after("'"))) {
            (TokenTree::Group(group), _) => result.extend([regroup(group, substitute(group.stream(), arguments))]),
            (_, Some((_, ty))) if starts_with(&tokens[index + 1..], "::") => result.extend(quote!(<#ty>)),
            (_, Some((_, ty))) => ty.to_tokens(&mut result),
            _ => result.extend([token.clone()]),
        }
    }
    result
}
