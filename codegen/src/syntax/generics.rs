//! The lifetimes, type parameters and `where` clause of a parser.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::angle_end;
use super::cursor::{MAX_TYPE_TOKENS, Result, TokenCursor, is_longer};
use super::rust::is;
use crate::diagnostic::Diagnostic;

#[derive(Default)]
pub(crate) struct Generics {
    pub(crate) parameters: Vec<GenericParameter>,
    /// The whole clause, or nothing.
    pub(crate) where_clause: TokenStream,
    /// That of the `<`.
    pub(crate) opening: Option<Span>,
}

pub(crate) struct GenericParameter {
    pub(crate) kind: GenericKind,
    pub(crate) name: Ident,
    /// With its bounds.
    pub(crate) declaration: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GenericKind {
    Lifetime,
    Type,
    Const,
}

impl GenericParameter {
    pub(crate) fn lifetime(name: Ident) -> Self {
        let mut this = Self { kind: GenericKind::Lifetime, name, declaration: TokenStream::new() };
        this.declaration = this.argument();
        this
    }

    pub(crate) fn argument(&self) -> TokenStream {
        let (name, mut tick) = (&self.name, proc_macro2::Punct::new('\'', proc_macro2::Spacing::Joint));
        tick.set_span(name.span());
        match self.kind {
            GenericKind::Lifetime => quote!(#tick #name),
            GenericKind::Type => quote!(#name),
            GenericKind::Const => quote!({ #name }),
        }
    }
}

/// Reads what follows the parser's name.
pub(super) fn generics(cursor: &mut TokenCursor) -> Result<Generics> {
    let (mut generics, start, first) = (Generics::default(), cursor.place(), cursor.position);
    if !cursor.is("<") {
        return Ok(generics);
    }
    let end = angle_end(&cursor.tokens, first).ok_or_else(|| Diagnostic::new(start, "this `<` has no `>`"))?;
    generics.opening = Some(start.start);
    let after_end = cursor.tokens.len() - end;
    cursor.position += 1;
    while cursor.rest().len() > after_end + 1 {
        generics.parameters.push(parameter(cursor, after_end + 1)?);
        cursor.eat(",");
    }
    cursor.position += 1;
    if cursor.is_word("where") {
        generics.where_clause = cursor.take_until(|cursor| cursor.is(";"));
    }
    let (whole, place) = (cursor.written_since(first), cursor.since(start));
    if is_longer(&whole, MAX_TYPE_TOKENS)
        || !generics.parameters.iter().all(|parameter| is::<syn::GenericParam>(&parameter.declaration))
        || !is::<Option<syn::WhereClause>>(&generics.where_clause)
    {
        return Err(Diagnostic::new(
            place,
            "expected parameters and bounds as in Rust, such as `<'arena, B: Builder>`",
        ));
    }
    // Rust wants the lifetimes first, and `'input` is one of every parser.
    precede_grammar::Order::order_by(&mut generics.parameters[..], |parameter| parameter.kind != GenericKind::Lifetime);
    if !generics.parameters.is_empty() && generics.parameters.iter().all(|parameter| parameter.name != "input") {
        generics.parameters.insert(0, GenericParameter::lifetime(Ident::new("input", Span::call_site())));
    }
    Ok(generics)
}

/// The list ends where only `left` tokens remain.
fn parameter(cursor: &mut TokenCursor, left: usize) -> Result<GenericParameter> {
    cursor.open_fragment();
    let start = cursor.position;
    let kind = match () {
        () if cursor.eat("'") => GenericKind::Lifetime,
        () if cursor.eat_word("const").is_some() => GenericKind::Const,
        () => GenericKind::Type,
    };
    let name = cursor.ident("a lifetime or a type parameter")?;
    while cursor.rest().len() > left && !cursor.is(",") {
        if cursor.is("=") {
            return Err(Diagnostic::new(
                cursor.place(),
                "a parser's parameters are inferred at each call, and have no defaults",
            ));
        }
        cursor.position =
            angle_end(&cursor.tokens, cursor.position).filter(|_| cursor.is("<")).unwrap_or(cursor.position + 1);
    }
    Ok(GenericParameter { kind, name, declaration: cursor.written_since(start) })
}
