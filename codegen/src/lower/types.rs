//! The Rust types of values. Types that are spelt alike share an alias, and so a stack.

use precede_grammar::{CollectVec, Interner, id};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use crate::syntax::fragments::spelling;
use crate::syntax::generics::Generics;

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
    /// Whether each may have `'input` in it, and whether it has one of the parser's other parameters.
    borrowing: Vec<bool>,
    generic: Vec<bool>,
    parameters: Vec<String>,
    /// The aliases of the types that are unknown, or made of one that is.
    unknown: Vec<Ident>,
}

impl Types {
    pub(super) fn new(generics: &Generics) -> Self {
        let parameters = generics
            .parameters
            .iter()
            .map(|parameter| parameter.name.to_string())
            .filter(|name| name != "input")
            .collect_vec();
        let mut types = Self {
            spellings: Interner::default(),
            definitions: Vec::new(),
            borrowing: Vec::new(),
            generic: Vec::new(),
            parameters,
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
            self.borrowing.push(mentions(definition.clone(), &self.borrowing, &|word| word == "input" || word == "!"));
            self.generic.push(self.mentions_generics(definition.clone()));
            self.definitions.push(definition);
        }
        TypeId::new(id)
    }

    pub(super) fn borrows(&self, ty: TypeId) -> bool {
        self.borrowing[ty.index()]
    }

    pub(crate) fn is_generic(&self, ty: TypeId) -> bool {
        self.generic[ty.index()]
    }

    pub(crate) fn mentions_generics(&self, ty: TokenStream) -> bool {
        !self.parameters.is_empty()
            && mentions(ty, &self.generic, &|word| self.parameters.iter().any(|name| name == word))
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

/// Whether a type has a token that `is_sought`, or the alias of a type for which `known` says so.
fn mentions(ty: TokenStream, known: &[bool], is_sought: &dyn Fn(&str) -> bool) -> bool {
    let mut tokens = ty.into_iter();
    while let Some(token) = tokens.next() {
        let found = match (&token, token.to_string().strip_prefix("__Type").map(str::parse::<usize>)) {
            (TokenTree::Group(group), _) => mentions(group.stream(), known, is_sought),
            // An alias always has `<'input>` after it.
            (_, Some(Ok(index))) => tokens.nth(3).is_some() && known.get(index) == Some(&true),
            _ => is_sought(&token.to_string()),
        };
        if found {
            return true;
        }
    }
    false
}
