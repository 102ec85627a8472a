//! The parameters of a generic parser, in each item that needs them.
//!
//! An alias must use all of its parameters, and ignores their bounds. So a type that mentions one
//! of the user's is not given an alias, but [`write_out`] puts it in each place that names it.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use super::lints::adopted;
use crate::lower::{Model, TypeId};
use crate::syntax::fragments::{as_fragment, regroup};
use crate::syntax::generics::{GenericKind, GenericParameter};
use crate::syntax::has_token;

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

/// The one place of all that we write for a parser with type parameters: the `<` before them.
///
/// Where a bound is missing, each item and expression that involves the type is an error, and the
/// compiler merges only those that have the same place.
pub(super) struct Gathering {
    place: Span,
    /// Stable Rust can only compare spans as printed.
    ours: String,
}

impl Gathering {
    pub(super) fn of(model: &Model) -> Option<Self> {
        let (generics, here) = (&model.header.generics, Span::call_site());
        let has_types = generics.parameters.iter().any(|parameter| parameter.kind == GenericKind::Type);
        Some(Self { place: here.located_at(generics.opening.filter(|_| has_types)?), ours: format!("{here:?}") })
    }
}

/// Replaces each `Name<'input>` of these types by the type.
pub(super) fn write_out(
    code: TokenStream,
    types: &[(String, TokenStream)],
    gathering: Option<&Gathering>,
    mut in_type: bool,
) -> TokenStream {
    if types.is_empty() {
        return code;
    }
    let is_alias =
        |token: &TokenTree| matches!(token, TokenTree::Ident(name) if types.iter().any(|(alias, _)| name == alias));
    let (mut tokens, mut written, mut after_bang) = (code.into_iter(), TokenStream::new(), false);
    while let Some(mut token) = tokens.next() {
        match &token {
            // Rebuilt, it would lose its blanks, which `stringify!` shows.
            TokenTree::Group(group) if after_bang && !has_token(group.stream(), &is_alias) => {}
            TokenTree::Group(group) => {
                let in_type = in_type && !after_bang && group.delimiter() != Delimiter::Brace;
                token = regroup(group, write_out(group.stream(), types, gathering, in_type));
            }
            TokenTree::Ident(name) if let Some((_, ty)) = types.iter().find(|(alias, _)| name == alias) => {
                tokens.nth(3);
                // As in `&mut dyn A + B`.
                let is_sum =
                    ty.clone().into_iter().any(|token| as_fragment(&token).is_none() && token.to_string() == "+");
                written.extend(write_out(if is_sum { quote!((#ty)) } else { ty.clone() }, types, gathering, true));
                continue;
            }
            // A type has the place of its last `>`, which it would lose if that were glued to another.
            // Its names keep theirs, for errors of their own.
            TokenTree::Punct(mark) if in_type && matches!(mark.as_char(), '<' | '>') => {
                let span = gathering.map_or(mark.span(), |gathering| gathering.place);
                token = Punct::new(mark.as_char(), Spacing::Alone).into();
                token.set_span(span);
            }
            // An array's length is an expression.
            TokenTree::Punct(mark) => in_type &= mark.as_char() != ';',
            _ => {}
        }
        after_bang = matches!(&token, TokenTree::Punct(mark) if mark.as_char() == '!');
        if let Some(gathering) = gathering.filter(|gathering| format!("{:?}", token.span()) == gathering.ours) {
            token.set_span(gathering.place);
        }
        written.extend([token]);
    }
    written
}
