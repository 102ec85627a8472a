//! What Rust's syntax allows in a type, but a grammar's types cannot have.
//!
//! The compiler would say so in terms of generated code, and the command would not notice.

use precede_grammar::CollectVec;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::fragments::is_macro_input;
use crate::syntax::generics::{GenericKind, Generics};
use crate::syntax::starts_with;

const LIFETIMES: &str = "use `'input`, the lifetime of the text, or declare another, as in `parser Name<'arena>;`";

/// The first thing in a type that cannot stand in a grammar with these parameters.
pub(super) fn fault(ty: &TokenStream, generics: &Generics) -> Option<Diagnostic> {
    let declared = generics.parameters.iter().filter(|parameter| parameter.kind == GenericKind::Lifetime);
    let mut lifetimes =
        declared.map(|parameter| parameter.name.to_string()).chain(["input", "static"].map(String::from)).collect_vec();
    search(ty.clone(), &mut lifetimes, false)
}

/// `elides` says whether a function type has begun, in which lifetimes may be left out.
fn search(stream: TokenStream, lifetimes: &mut Vec<String>, mut elides: bool) -> Option<Diagnostic> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect_vec();
    let mut binding = false;
    for (index, token) in tokens.iter().enumerate() {
        let (before, rest) = (tokens[..index].last(), &tokens[index + 1..]);
        let tick: Option<Span> =
            before.filter(|mark| starts_with(std::slice::from_ref(mark), "'")).map(TokenTree::span);
        let place = Place { start: tick.unwrap_or(token.span()), end: token.span() };
        let message = match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace || is_macro_input(&tokens, index) => {
                continue;
            }
            TokenTree::Group(group) => {
                let is_name =
                    |word: &proc_macro2::Ident| word == "fn" || word.to_string().starts_with(char::is_uppercase);
                elides |= group.delimiter() == Delimiter::Parenthesis
                    && match before {
                        Some(TokenTree::Ident(word)) => is_name(word),
                        other => matches!(other, Some(TokenTree::Group(_))),
                    };
                match search(group.stream(), lifetimes, elides) {
                    None => continue,
                    found => return found,
                }
            }
            TokenTree::Ident(name) if tick.is_some() => {
                lifetimes.extend(binding.then(|| name.to_string()));
                if lifetimes.iter().any(|known| name == known) || (name == "_" && elides) {
                    continue;
                }
                format!("unknown lifetime `'{name}`; {LIFETIMES}")
            }
            TokenTree::Ident(word) if word == "impl" => {
                "a value on the parser's stack needs a named type, not `impl Trait`; use `Box<dyn Trait>`".into()
            }
            TokenTree::Ident(word) if word == "Self" || (word == "_" && !starts_with(rest, ":")) => {
                format!("a grammar's types are written out in full, without `{word}`")
            }
            // An array's length is an expression.
            TokenTree::Punct(mark) if mark.as_char() == ';' => return None,
            TokenTree::Punct(mark) if mark.as_char() == '&' && !elides && !starts_lifetime(rest) => {
                format!("this reference needs a lifetime; {LIFETIMES}")
            }
            _ => {
                let opens = matches!(before, Some(TokenTree::Ident(word)) if word == "for");
                binding = opens || (binding && !starts_with(&tokens[index..], ">"));
                continue;
            }
        };
        return Some(Diagnostic::new(place, message));
    }
    None
}

fn starts_lifetime(tokens: &[TokenTree]) -> bool {
    let fragment = tokens.first().and_then(crate::syntax::fragments::as_fragment);
    starts_with(tokens, "'")
        || fragment.is_some_and(|group| starts_with(&crate::syntax::fragments::contents(group), "'"))
}
