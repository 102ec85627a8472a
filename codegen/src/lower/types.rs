//! The Rust types of values. Types that are spelt alike share an alias, and so a stack.

use precede_grammar::{Interner, id};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::syntax::fragments::spelling;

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
    /// Whether each may have `'input` in it.
    borrowing: Vec<bool>,
    /// The aliases of the types that are unknown, or made of one that is.
    unknown: Vec<Ident>,
}

impl Types {
    pub(super) fn new() -> Self {
        let mut types = Self {
            spellings: Interner::default(),
            definitions: Vec::new(),
            borrowing: Vec::new(),
            unknown: Vec::new(),
        };
        for definition in [quote!(()), quote!(&'input str), quote!(__rt::Span)] {
            types.intern(definition);
        }
        types.definitions[TypeId::TEXT.index()] = quote!(&'input ::core::primitive::str);
        types
    }

    pub(super) fn intern(&mut self, definition: TokenStream) -> TypeId {
        let id = self.spellings.intern(spelling(definition.clone()));
        if id == self.definitions.len() {
            if self.involves_unknown(definition.clone()) {
                self.unknown.push(TypeId::new(id).alias());
            }
            self.borrowing.push(self.mentions_input(definition.clone()));
            self.definitions.push(definition);
        }
        TypeId::new(id)
    }

    pub(super) fn borrows(&self, ty: TypeId) -> bool {
        self.borrowing[ty.index()]
    }

    fn mentions_input(&self, definition: TokenStream) -> bool {
        let mut tokens = definition.into_iter();
        while let Some(token) = tokens.next() {
            let mentions = match token {
                TokenTree::Group(group) => self.mentions_input(group.stream()),
                TokenTree::Ident(name) => match name.to_string().strip_prefix("__Type").map(str::parse::<usize>) {
                    // An alias always has `<'input>` after it.
                    Some(Ok(index)) => tokens.nth(3).is_some() && self.borrowing.get(index) == Some(&true),
                    _ => name == "input",
                },
                // A macro might.
                token => token.to_string() == "!",
            };
            if mentions {
                return true;
            }
        }
        false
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

    pub(super) fn optional(&mut self, inner: TypeId) -> TypeId {
        self.intern(quote!(__rt::Option<#inner>))
    }

    pub(super) fn tuple(&mut self, fields: &[TypeId]) -> TypeId {
        self.intern(quote!((#(#fields,)*)))
    }
}
