//! Parses Python 3.11 files to a typed tree: `cargo run --release --example python -- FILE…`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use bumpalo::Bump;
use precede_examples::files::render_all;
use precede_examples::python::walk::{Node, nodes};
use precede_examples::python::{Builder, Python, decode};

fn summary(path: &Path) -> Result<String, String> {
    let text = decode(std::fs::read(path).map_err(|error| error.to_string())?)?;
    let arena = Bump::new();
    let (module, errors) = Python::module().recovering().parse_with(&text, &mut Builder::new(&arena));
    let module = module.filter(|_| errors.is_empty()).ok_or_else(|| render_all(&errors, &text))?;
    let statements = nodes(module).filter(|node| matches!(node, Node::Stmt(_))).count();
    Ok(format!("statements {statements}, at the top level {}", module.len()))
}

fn main() -> ExitCode {
    let paths: Vec<PathBuf> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() || paths.iter().any(|path| path.to_string_lossy().starts_with("--")) {
        eprintln!("usage: python FILE…");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for path in &paths {
        match summary(path) {
            // A closed pipe is no reason to panic.
            Ok(summary) => drop(writeln!(std::io::stdout(), "{}: {summary}", path.display())),
            Err(message) => {
                eprintln!("{}: {message}", path.display());
                code = ExitCode::FAILURE;
            }
        }
    }
    code
}
