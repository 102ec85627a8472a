use proc_macro2::{Delimiter, Group, Literal};
use quote::quote;

use super::*;

fn tokens(text: &str) -> TokenStream {
    text.parse().unwrap()
}

/// Each sample, and each text that one deleted, inserted or replaced word makes of it.
fn neighbours(samples: &[&str]) -> Vec<TokenStream> {
    let words = "A _ 'a 1 & * ! ? + , : :: ; = < > -> () (A) [A] {} mut const dyn impl fn for as self if";
    let mut texts = Vec::new();
    for sample in samples {
        let parts: Vec<&str> = sample.split(' ').collect();
        for (at, removed) in (0..=parts.len()).flat_map(|at| [(at, 0), (at, 1)]) {
            for word in words.split(' ').chain([""]) {
                let edited = [&parts[..at], &[word], &parts[(at + removed).min(parts.len())..]].concat();
                texts.extend(edited.join(" ").parse().ok());
            }
        }
    }
    texts
}

/// Nothing that `syn` takes is refused, and few of the mistakes pass.
fn compare(samples: &[&str], ours: fn(TokenStream) -> bool, theirs: fn(TokenStream) -> bool) {
    samples.iter().for_each(|sample| assert!(theirs(tokens(sample)), "{sample}"));
    let (right, wrong): (Vec<_>, Vec<_>) = neighbours(samples).into_iter().partition(|text| theirs(text.clone()));
    let taken = |texts: &[TokenStream], verdict| -> Vec<String> {
        texts.iter().filter(|&text| ours(text.clone()) == verdict).map(TokenStream::to_string).collect()
    };
    assert_eq!(taken(&right, false), [""; 0]);
    let passed = taken(&wrong, true);
    assert!(passed.len() * 20 < wrong.len(), "{} of {}: {passed:#?}", passed.len(), wrong.len());
}

#[test]
fn types_are_those_of_syn() {
    let samples = [
        "Vec < ( u8 , & 'a mut [ T ] ) >",
        ":: a :: B :: < 'a , {N} , - 1 , true , C = u8 , D : E + 'a > :: r#fn",
        "Box < dyn for < 'a > Fn ( & 'a str ) -> Self + Send + ( Sync ) + 'static >",
        "for < 'a > unsafe extern \"C\" fn ( #[a] name : * const [ é ; 2*N ] , _ : _ , ... ) -> !",
        "< Vec < T > as crate :: Trait < U > > :: Item",
        "impl ? Sized + A + use < 'a , T >",
        "& ( 'a + super :: A )",
        "a :: list ! [1]",
    ];
    compare(&samples, is_type, |text| !text.to_string().contains("dyn *") && syn::parse2::<syn::Type>(text).is_ok());
}

#[test]
fn paths_and_bounds_are_those_of_syn() {
    compare(&[":: a :: b :: < T , 1 >", "self :: f"], is_path, |text| syn::parse2::<syn::Path>(text).is_ok());
    let parameters = ["'a : 'b + 'c", "T : A < Item = & 'a u8 > + ? Sized + Fn ( u8 ) -> u8", "const N : usize"];
    compare(&parameters, is_parameter, |text| match syn::parse2(text) {
        // A parser's parameters have no defaults.
        Ok(syn::GenericParam::Type(parameter)) => parameter.default.is_none(),
        other => other.is_ok(),
    });
    let clauses = ["where 'a : 'b , for < 'c > & 'c T :: U : A + B , ( T , ) : Clone ,"];
    compare(&clauses, is_where_clause, |text| syn::parse2::<Option<syn::WhereClause>>(text).is_ok());
}

#[test]
fn a_fragment_is_one_part_of_a_type() {
    let [ty, lifetime, length] = ["dyn A + B", "'a", "1 + 2"].map(|text| Group::new(Delimiter::None, tokens(text)));
    assert!(is_type(quote!(&#lifetime mut Array<#ty, #length>)));
    assert!(is_type(quote!(#ty::Item)));
    assert!(!is_type(quote!(#ty #ty)));
    assert!(!is_type(quote!(#lifetime)));
}

#[test]
fn strings_are_those_of_syn() {
    let parts = ["", "é#", r"\n\r\t\0", r#"\\\"\'"#, r"\x41", r"\u{1_F600}", "\\\n \t\n", "\\\r\n ", "\r\n", r"\\n"];
    let inner = parts.iter().flat_map(|first| parts.map(|second| format!("\"{first}{second}\"")));
    let others = ["r\"\\n#\"", "r##\"\"#\"##", "\"a\"s", "r#\"a\"#s", "b\"a\"", "br\"a\"", "c\"a\"", "'a'", "1"];
    for text in inner.chain(others.map(String::from)) {
        let value = match syn::Lit::new(text.parse::<Literal>().unwrap()) {
            syn::Lit::Str(string) if string.suffix().is_empty() => Some(string.value()),
            _ => None,
        };
        assert_eq!(unquote(&text, '"'), value, "{text}");
    }
    assert_eq!(unquote(r"'\''", '\'').as_deref(), Some("'"));
}
