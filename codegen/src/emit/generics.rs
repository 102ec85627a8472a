//! The parameters of a generic parser, in each item that needs them.
//!
//! An alias must use all of its parameters, and ignores their bounds. So a type that mentions one
//! of the user's is not given an alias, but [`write_out`] puts it in each place that names it.

use precede_grammar::CollectVec;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::lints::adopted;
use crate::lower::{Model, TypeId};
use crate::syntax::fragments::{as_fragment, regroup};
use crate::syntax::generics::{GenericKind, GenericParameter};

/// The pieces of an item's head. Without parameters of the user's, there is only `'input`.
pub(super) struct Head {
    pub(super) declarations: TokenStream,
    pub(super) arguments: TokenStream,
    pub(super) where_clause: TokenStream,
    pub(super) is_generic: bool,
}

/// One of our items may use a lifetime only once, which is no business of the user's lints.
fn declaration(parameter: &GenericParameter) -> TokenStream {
    let own = if parameter.kind == GenericKind::Lifetime { 2 } else { 0 };
    let tokens = parameter.declaration.clone().into_iter().enumerate();
    tokens.map(|(index, token)| if index < own { adopted(token) } else { token }).collect()
}

impl Head {
    pub(super) fn of(model: &Model) -> Self {
        let (parameters, where_clause) =
            (&model.header.generics.parameters, model.header.generics.where_clause.clone());
        if parameters.is_empty() {
            return Self { declarations: quote!('input), arguments: quote!('input), where_clause, is_generic: false };
        }
        let (declarations, arguments) =
            (parameters.iter().map(declaration), parameters.iter().map(GenericParameter::argument));
        Self {
            declarations: quote!(#(#declarations),*),
            arguments: quote!(#(#arguments),*),
            where_clause,
            is_generic: true,
        }
    }

    /// The type of the value stacks.
    pub(super) fn values(&self) -> TokenStream {
        let (arguments, signature) = (&self.arguments, self.signature());
        quote!(__Values<#arguments, #signature>)
    }

    /// A type that names those of the error, the state and the tokens. A generic parser's also
    /// implies the bounds between lifetimes that its types need.
    pub(super) fn signature(&self) -> TokenStream {
        let Some(marker) = self.marker() else { return quote!(__Signature) };
        quote!((#marker, __rt::PhantomData<__Error<'input>>, __rt::PhantomData<__State<'input>>, __rt::PhantomData<__Token<'input>>))
    }

    /// `impl`, up to its braces, for the value stacks. `implemented` is a trait and `for`, or nothing.
    pub(super) fn implement(&self, implemented: TokenStream) -> TokenStream {
        let (declarations, values, where_clause) = (&self.declarations, self.values(), &self.where_clause);
        quote!(impl<#declarations> #implemented #values #where_clause)
    }

    fn marker(&self) -> Option<TokenStream> {
        let arguments = &self.arguments;
        self.is_generic.then(|| quote!(__rt::PhantomData<__Types<#arguments>>))
    }

    /// The last parameter of a function that holds the user's code, from which its own are inferred.
    pub(super) fn marker_parameter(&self) -> Option<TokenStream> {
        self.marker().map(|marker| quote!(_: #marker,))
    }

    pub(super) fn marker_argument(&self) -> Option<TokenStream> {
        let arguments = &self.arguments;
        self.is_generic.then(|| quote!(__rt::PhantomData::<__Types<#arguments>>))
    }

    /// A struct of all parameters and types. It is covariant where they are, so one parser can read many texts.
    pub(super) fn types(&self, model: &Model) -> Option<TokenStream> {
        let Self { declarations, where_clause, .. } = self;
        let parameters =
            model.header.generics.parameters.iter().filter(|parameter| parameter.kind != GenericKind::Const).map(
                |parameter| {
                    let argument = parameter.argument();
                    if parameter.kind == GenericKind::Lifetime { quote!(&#argument ()) } else { argument }
                },
            );
        let types = (0..model.types.definitions.len()).map(TypeId::new).filter(|&ty| model.types.is_generic(ty));
        let all = parameters.chain(types.map(ToTokens::into_token_stream));
        self.is_generic.then(|| {
            quote! {
                #[doc(hidden)]
                pub struct __Types<#declarations>(__rt::PhantomData<fn() -> (#(__rt::PhantomData<#all>,)*)>) #where_clause;
            }
        })
    }
}

/// The types that have no alias: what would be its name, and the type.
pub(super) fn unaliased(model: &Model) -> Vec<(String, TokenStream)> {
    let types = (0..model.types.definitions.len()).map(TypeId::new).filter(|&ty| model.types.is_generic(ty));
    let mut all: Vec<(String, TokenStream)> =
        types.map(|ty| (ty.alias().to_string(), model.types.definitions[ty.index()].clone())).collect_vec();
    all.extend(
        declared_types(model)
            .into_iter()
            .filter(|(_, ty)| model.types.mentions_generics(ty.clone()))
            .map(|(name, ty)| (name.into(), ty)),
    );
    all
}

/// The types of the error, the state and the tokens, with the names of their aliases.
pub(super) fn declared_types(model: &Model) -> [(&'static str, TokenStream); 3] {
    let header = &model.header;
    [
        ("__Error", header.error_type.clone().unwrap_or_else(|| quote!(__rt::Infallible))),
        ("__State", header.state.as_ref().map_or_else(|| quote!(()), |(_, ty)| ty.clone())),
        ("__Token", header.token_type.clone().unwrap_or_else(|| TypeId::TEXT.into_token_stream())),
    ]
}

/// Replaces each `Name<'input>` of these types by the type.
pub(super) fn write_out(code: TokenStream, types: &[(String, TokenStream)]) -> TokenStream {
    if types.is_empty() {
        return code;
    }
    let (mut tokens, mut written) = (code.into_iter(), TokenStream::new());
    while let Some(token) = tokens.next() {
        match &token {
            TokenTree::Group(group) => written.extend([regroup(group, write_out(group.stream(), types))]),
            TokenTree::Ident(name) if let Some((_, ty)) = types.iter().find(|(alias, _)| name == alias) => {
                tokens.nth(3);
                // As in `&mut dyn A + B`.
                let is_sum =
                    ty.clone().into_iter().any(|token| as_fragment(&token).is_none() && token.to_string() == "+");
                let ty = detached(write_out(ty.clone(), types));
                written.extend(if is_sum { quote!((#ty)) } else { ty });
            }
            _ => written.extend([token]),
        }
    }
    written
}

/// The last `>` of `Name<T>;` would be glued to one of ours. The type would then lose its place,
/// and the compiler repeat there what it has said of the other copies.
fn detached(ty: TokenStream) -> TokenStream {
    let mut tokens: Vec<TokenTree> = ty.into_iter().collect_vec();
    if let Some(TokenTree::Punct(last)) = tokens.last_mut() {
        let span = last.span();
        *last = Punct::new(last.as_char(), Spacing::Alone);
        last.set_span(span);
    }
    tokens.into_iter().collect()
}
