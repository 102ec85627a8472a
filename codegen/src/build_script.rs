//! Compiling a grammar file from a build script.

use std::path::{Path, PathBuf};
use std::{fmt, fs};

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::diagnostic::Diagnostic;
use crate::emit::{Target, emit};
use crate::pipeline::Checked;
use crate::source::Source;

/// Tokens nested deeper than this are refused, since `syn` reads them by recursion.
const MAX_BRACKET_DEPTH: usize = 256;
/// Room for that recursion in an unoptimised build script.
const STACK_BYTES: usize = 256 << 20;

/// Why a grammar file could not be compiled: every error, with its file, line and excerpt.
///
/// `Debug` prints the same readable text as `Display`, so that `main` can return it.
#[derive(Clone, PartialEq, Eq)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the grammar could not be compiled\n\n{self}")
    }
}

impl std::error::Error for Error {}

/// Compiles a grammar file into `OUT_DIR`, where `precede::include_parser!` finds it.
///
/// `src/calc.precede` becomes `calc.rs`. Cargo is told to rerun the build script only when the
/// file changes. The file may be UTF-8, or UTF-16 with a byte-order mark.
///
/// # Errors
/// If the file cannot be read, the grammar has errors, or this is not a build script.
pub fn compile(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    println!("cargo::rerun-if-changed={}", path.display());
    let out_dir = std::env::var_os("OUT_DIR")
        .ok_or_else(|| Error("OUT_DIR is not set: `compile` must be called from a build script".into()))?;
    let source = Source::read(path).map_err(Error)?;
    let mut file_name = path.file_stem().unwrap_or_default().to_owned();
    file_name.push(".rs");
    let output = PathBuf::from(out_dir).join(file_name);
    claim(&output, path)?;
    let generate = || format_parser(&source, read_grammar(&source)?, &quote!(__precede));
    let code = std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, generate) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => generate(),
        }
    });
    let code = code.map_err(Error)?;
    // An untouched file keeps Cargo from compiling the crate again.
    if fs::read(&output).is_ok_and(|old| old == code.as_bytes()) {
        return Ok(());
    }
    fs::write(&output, code).map_err(|error| Error(format!("cannot write {}: {error}", output.display())))
}

/// Refuses a second grammar whose parser would overwrite that of the first.
fn claim(output: &Path, input: &Path) -> Result<(), Error> {
    static CLAIMS: std::sync::Mutex<Vec<(PathBuf, PathBuf)>> = std::sync::Mutex::new(Vec::new());
    let mut claims = CLAIMS.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let input = fs::canonicalize(input).unwrap_or_else(|_| input.into());
    if let Some((_, other)) = claims.iter().find(|(claimed, by)| claimed == output && *by != input) {
        return Err(Error(format!(
            "{} and {} have the same name, so one parser would replace the other; rename one",
            other.display(),
            input.display()
        )));
    }
    claims.push((output.into(), input));
    Ok(())
}

/// Splits a file into Rust's tokens.
///
/// # Errors
/// The rendered diagnostic.
pub fn read_grammar(source: &Source) -> Result<TokenStream, String> {
    let tokens: TokenStream = source.text.parse().map_err(|error: proc_macro2::LexError| {
        let start = error.span().byte_range().start;
        let cause = match source.text.get(start..).and_then(|rest| rest.chars().next()) {
            Some('(' | '[' | '{') => "this bracket is never closed",
            Some(')' | ']' | '}') => "this bracket closes nothing, or closes a bracket of another kind",
            Some('"') => "this string is never closed, or has an unknown escape; a regular expression is a raw string, such as r\"\\d+\"",
            Some('\'') => "literals take double quotes",
            Some('/') => "this comment is never closed",
            _ => "this is not a Rust token",
        };
        source.render(&Diagnostic::new(error.span(), cause))
    })?;
    let mut pending = vec![(tokens.clone(), 0)];
    while let Some((stream, depth)) = pending.pop() {
        for token in stream {
            match token {
                TokenTree::Group(group) if depth == MAX_BRACKET_DEPTH => {
                    return Err(source.render(&Diagnostic::new(
                        group.span_open(),
                        format!("brackets nest more than {MAX_BRACKET_DEPTH} deep here"),
                    )));
                }
                TokenTree::Group(group) => pending.push((group.stream(), depth + 1)),
                _ => {}
            }
        }
    }
    Ok(tokens)
}

/// The formatted parser for the tokens of a grammar in `source`. `runtime` is the path of the `precede` crate.
///
/// # Errors
/// The rendered diagnostics.
pub fn format_parser(source: &Source, tokens: TokenStream, runtime: &TokenStream) -> Result<String, String> {
    let mut checked = Checked::new(tokens);
    // The compiler would point into the generated file, so syntax errors in actions are found here.
    for action in &checked.model.actions {
        if let Err(error) = syn::parse2::<syn::Expr>(action.body.clone()) {
            let unplaced = error.span().byte_range().is_empty();
            let span =
                action.body.clone().into_iter().last().filter(|_| unplaced).map_or(error.span(), |token| token.span());
            checked.diagnostics.push(Diagnostic::new(span, format!("this action is not a Rust expression: {error}")));
        }
    }
    let render = |diagnostics: &[Diagnostic]| {
        diagnostics.iter().map(|diagnostic| source.render(diagnostic)).collect::<Vec<_>>().join("\n")
    };
    if !checked.diagnostics.is_empty() {
        return Err(render(&checked.diagnostics));
    }
    let file: syn::File = syn::parse2(emit(&checked, runtime, Target::File))
        .map_err(|error| render(&[Diagnostic::new(error.span(), format!("this is not valid Rust: {error}"))]))?;
    let name = Path::new(&source.name).file_name().unwrap_or_default().to_string_lossy();
    Ok(format!("// Generated by Precede from {name:?}. Do not edit.\n\n{}", prettyplease::unparse(&file)))
}
