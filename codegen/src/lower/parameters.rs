//! A rule's parameters in its type and its actions, where each stands for its argument's type.
//!
//! In an action a parameter becomes a local alias. A name in lower case may also be a variable, so
//! where that is in doubt the alias has that very name, and Rust's own scoping tells the two apart.

use precede_grammar::CollectVec;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::{TypeId, Types};
use crate::syntax::fragments::regroup;
use crate::syntax::roles::{Receiver, Roles, roles};
use crate::syntax::{plain, starts_with};

/// Each parameter's name, and the type of its argument.
pub(super) type Arguments<'a> = [(&'a str, TypeId)];

/// The type for the token at `index`, if that is a parameter's name where a type could stand.
fn argument_at(tokens: &[TokenTree], index: usize, arguments: &Arguments<'_>) -> Option<TypeId> {
    let TokenTree::Ident(name) = &tokens[index] else { return None };
    let &(_, ty) = arguments.iter().find(|(parameter, _)| plain(name) == *parameter)?;
    let follows =
        |marks: &str| index.checked_sub(marks.len()).is_some_and(|start| starts_with(&tokens[start..], marks));
    let is_member = follows("::") || (follows(".") && !follows("..")) || follows("'") || follows("$");
    let rest = &tokens[index + 1..];
    let is_macro = starts_with(rest, "!") && matches!(rest.get(1), Some(TokenTree::Group(_)));
    let is_field = starts_with(rest, ":") && !starts_with(rest, "::");
    (!is_member && !is_macro && !is_field).then_some(ty)
}

/// Replaces the parameters in a type.
pub(super) fn in_type(ty: TokenStream, arguments: &Arguments<'_>) -> TokenStream {
    if arguments.is_empty() {
        return ty;
    }
    let tokens: Vec<TokenTree> = ty.into_iter().collect_vec();
    let replace = |(index, token): (usize, &TokenTree)| match (token, argument_at(&tokens, index, arguments)) {
        (TokenTree::Group(group), _) => regroup(group, in_type(group.stream(), arguments)).into(),
        (_, Some(ty)) if starts_with(&tokens[index + 1..], "::") => quote!(<#ty>),
        // Before `=`, it names an associated type.
        (_, Some(ty)) if !starts_with(&tokens[index + 1..], "=") => ty.to_token_stream(),
        _ => token.to_token_stream(),
    };
    tokens.iter().enumerate().map(replace).collect()
}

/// The aliases that an action needs, and the action with them in place.
pub(super) fn in_action(action: TokenStream, arguments: &Arguments<'_>, types: &Types) -> (TokenStream, TokenStream) {
    if arguments.is_empty() {
        return (TokenStream::new(), action);
    }
    let mut aliases = Aliases { arguments, types, used: Vec::new() };
    let action = aliases.replace(action.clone(), &roles(&action), Receiver::Compiler).unwrap_or(action);
    let declare = |(name, ty): (Ident, TypeId)| {
        let alias = ty.alias();
        // A local alias cannot see the function's parameters, so it is given what it needs of them.
        if types.is_generic(ty) {
            quote!(type #name<__Whole> = __Whole;)
        } else if types.borrows(ty) {
            quote!(type #name<'input> = #ty;)
        } else {
            quote!(type #name = #alias<'static>;)
        }
    };
    (aliases.used.into_iter().map(declare).collect(), action)
}

struct Aliases<'a> {
    arguments: &'a Arguments<'a>,
    types: &'a Types,
    used: Vec<(Ident, TypeId)>,
}

impl Aliases<'_> {
    /// `None` if the tokens stay as they are.
    fn replace(&mut self, stream: TokenStream, roles: &[Roles], receiver: Receiver) -> Option<TokenStream> {
        let (tokens, mut result, mut has_changed) = (stream.into_iter().collect_vec(), TokenStream::new(), false);
        for (index, token) in tokens.iter().enumerate().filter(|_| receiver != Receiver::Quoter) {
            let Roles { own: role, inner, .. } = &roles[index];
            let new = match (token, argument_at(&tokens, index, self.arguments)) {
                (TokenTree::Group(group), _) => self
                    .replace(group.stream(), inner, receiver.of(&tokens, index))
                    .map(|new| regroup(group, new).into()),
                (TokenTree::Ident(name), Some(ty)) if !role.in_function => {
                    // An alias of the parameter's own name could be seen by the macros that the action calls. But
                    // in the input of one, the name may be data.
                    let is_type = role.in_type || plain(name).starts_with(char::is_uppercase);
                    self.alias(name, ty, is_type && (receiver != Receiver::Macro || self.types.is_generic(ty)))
                }
                _ => None,
            };
            has_changed |= new.is_some();
            result.extend(new.unwrap_or_else(|| token.to_token_stream()));
        }
        has_changed.then_some(result)
    }

    /// Notes the alias for a name, and gives what is to replace the name if anything is.
    fn alias(&mut self, name: &Ident, ty: TypeId, is_renamed: bool) -> Option<TokenStream> {
        let written =
            if is_renamed { format_ident!("__Parameter{}", ty.index(), span = name.span()) } else { name.clone() };
        let mut declared = written.clone();
        declared.set_span(Span::call_site());
        self.used.extend(self.used.iter().all(|(other, _)| *other != declared).then_some((declared, ty)));
        is_renamed.then(|| {
            if self.types.is_generic(ty) {
                quote!(#written::<#ty>)
            } else if self.types.borrows(ty) {
                quote!(#written::<'input>)
            } else {
                quote!(#written)
            }
        })
    }
}
