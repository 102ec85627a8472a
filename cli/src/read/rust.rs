//! `.precede` files, and `grammar!` in Rust files.

use precede_codegen::internal::{Checked, Subject, read_grammar};
use proc_macro2::{TokenStream, TokenTree};

use super::GrammarFile;
use crate::arguments::{Notation, ReadOptions};
use crate::{Failure, Result};

pub(super) fn fill(file: &mut GrammarFile, reading: &ReadOptions) -> Result<()> {
    let mut tokens = read_grammar(&file.source).map_err(Failure::Bad)?;
    if file.notation == Notation::Rust {
        tokens = choose(invocations(tokens), &file.source.name, reading.parser.as_deref())?;
    }
    let checked = Checked::read(tokens.clone());
    if !checked.diagnostics.is_empty() {
        return Err(Failure::Bad(
            checked.diagnostics.iter().map(|diagnostic| file.source.render(diagnostic)).collect::<Vec<_>>().join("\n"),
        ));
    }
    file.grammar = checked.model.grammar.clone();
    file.locations = file.grammar.rules().map(|(rule, _)| checked.model.place_of(Subject::Rule(rule)).into()).collect();
    file.original = Some((tokens, checked));
    Ok(())
}

/// What stands inside each `grammar!`. The depth of brackets has been checked.
fn invocations(tokens: TokenStream) -> Vec<TokenStream> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let inside = |end: usize| match &tokens[..end] {
        [.., TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(group)]
            if name == "grammar" && bang.as_char() == '!' =>
        {
            vec![group.stream()]
        }
        [.., TokenTree::Group(group)] => invocations(group.stream()),
        _ => Vec::new(),
    };
    (1..=tokens.len()).flat_map(inside).collect()
}

fn choose(grammars: Vec<TokenStream>, file: &str, wanted: Option<&str>) -> Result<TokenStream> {
    let name = |tokens: &TokenStream| {
        tokens
            .clone()
            .into_iter()
            .map(|token| token.to_string())
            .skip_while(|word| word != "parser")
            .nth(1)
            .unwrap_or_default()
    };
    let names = grammars.iter().map(name).collect::<Vec<_>>().join(", ");
    let mut matching: Vec<TokenStream> =
        grammars.iter().filter(|tokens| wanted.is_none_or(|wanted| name(tokens) == wanted)).cloned().collect();
    match matching.len() {
        1 => Ok(matching.remove(0)),
        _ if grammars.is_empty() => Err(Failure::bad(format!("{file} has no `grammar!`"))),
        _ => Err(Failure::bad(format!("{file} has the parsers {names}; choose one with `--parser NAME`"))),
    }
}
