//! The expressions and the types of this crate's dependencies, set into grammars.

use std::path::{Path, PathBuf};
use std::process::Command;

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::visit::{self, Visit};

use super::exits::{Signature, exits};
use crate::syntax::fragments::spelling;

fn rust_files(folder: &Path, all: &mut Vec<PathBuf>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            rust_files(&path, all);
        } else if path.extension().is_some_and(|ending| ending == "rs") && !path.to_string_lossy().contains("tables") {
            all.push(path);
        }
    }
}

fn sources() -> Vec<PathBuf> {
    const CRATES: [&str; 8] = [
        "syn-3",
        "prettyplease-",
        "proc-macro2-",
        "regex-syntax-",
        "rayon-1",
        "serde_json-",
        "clap_builder-",
        "miette-7",
    ];
    let metadata =
        Command::new(env!("CARGO")).args(["metadata", "--format-version=1", "--all-features"]).output().unwrap().stdout;
    let mut all = Vec::new();
    for rest in String::from_utf8(metadata).unwrap().split("\"manifest_path\":\"").skip(1) {
        let folder = Path::new(rest.split('"').next().unwrap()).parent().unwrap();
        if CRATES.iter().any(|name| folder.file_name().unwrap().to_string_lossy().starts_with(name)) {
            rust_files(&folder.join("src"), &mut all);
        }
    }
    all
}

/// The `return`s and `?`s that leave a function's body, and whether it calls a macro.
#[derive(Default, PartialEq, Debug)]
struct Count(usize, usize, bool);

impl Visit<'_> for Count {
    fn visit_expr(&mut self, expression: &syn::Expr) {
        match expression {
            syn::Expr::Closure(_) | syn::Expr::Async(_) | syn::Expr::Const(_) => return,
            syn::Expr::Return(_) => self.0 += 1,
            syn::Expr::Try(_) => self.1 += 1,
            _ => {}
        }
        visit::visit_expr(self, expression);
    }

    fn visit_item(&mut self, item: &syn::Item) {
        self.2 |= matches!(item, syn::Item::Macro(_));
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.2 |= ["return", "?"].iter().any(|exit| call.tokens.to_string().contains(exit));
    }
}

#[derive(Default)]
struct Checker {
    expressions: usize,
    types: usize,
    exits: usize,
}

/// The type and the first action of the only rule, which must have two alternatives.
fn read(ty: &TokenStream, action: &TokenStream) -> Option<(String, String)> {
    let mut diagnostics = Vec::new();
    let file =
        crate::syntax::parse(quote!(parser G; pub S: #ty { "a" => #action, b:B<C, D> => b > c | d }), &mut diagnostics);
    if diagnostics.iter().any(|diagnostic| diagnostic.message.contains("at most")) {
        return None;
    }
    let messages: Vec<&String> = diagnostics.iter().map(|diagnostic| &diagnostic.message).collect();
    assert!(messages.is_empty() && file.rules[0].alternatives.len() == 2, "{ty}: {action}\n{messages:?}");
    Some((spelling(file.rules[0].ty.clone()?), spelling(file.rules[0].alternatives[0].action.clone()?)))
}

impl Visit<'_> for Checker {
    fn visit_expr(&mut self, expression: &syn::Expr) {
        let action = expression.to_token_stream();
        if let Some((_, found)) = read(&quote!(u8), &action) {
            assert_eq!(found, spelling(action));
            self.expressions += 1;
        }
        visit::visit_expr(self, expression);
    }

    fn visit_type(&mut self, ty: &syn::Type) {
        let tokens = ty.to_token_stream();
        assert_eq!(read(&tokens, &quote!(1)).unwrap().0, spelling(tokens));
        self.types += 1;
        visit::visit_type(self, ty);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        let (mut wanted, body) = (Count::default(), block.to_token_stream());
        wanted.visit_block(block);
        if !wanted.2 && !crate::syntax::is_longer(&body, 5000) {
            let found = exits(body.clone(), Signature { has_error: false, is_unit: false, may_be_result: false })
                .body
                .to_string();
            assert_eq!(
                Count(found.matches("Outcome").count(), found.matches("__without_error").count(), false),
                wanted,
                "{body}"
            );
            self.exits += wanted.0 + wanted.1;
        }
        visit::visit_block(self, block);
    }
}

#[test]
#[ignore = "reads the source of the dependencies, for a minute"]
fn real_rust_is_read_whole_and_its_exits_are_found() {
    let check = || {
        let mut checker = Checker::default();
        for file in sources() {
            checker.visit_file(&syn::parse_file(&std::fs::read_to_string(file).unwrap()).unwrap());
        }
        let Checker { expressions, types, exits } = checker;
        println!("{expressions} expressions, {types} types, {exits} exits");
        assert!(expressions > 100_000 && types > 20_000 && exits > 2_000);
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(check).unwrap().join().unwrap();
}
