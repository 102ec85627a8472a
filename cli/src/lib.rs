//! The `precede` command: see, test and transform any grammar. Run `precede --help`.
//!
//! This library exists for the command's binary, tests and fuzz targets, and has no stable interface.

mod arguments;
mod commands;
mod loaded;
mod output;
mod read;
mod write;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use self::arguments::Arguments;
use self::output::Output;

/// Grammar files are nested by recursion in `syn`, to a depth that is limited but needs room.
const STACK_BYTES: usize = 256 << 20;

/// Exit code 0 or 1.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    Yes,
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Self {
        if yes { Self::Yes } else { Self::No }
    }
}

/// Why there is no answer.
enum Failure {
    /// A bad call or file: exit code 2. The text is ready to print.
    Bad(String),
    /// Exit code 3, with the budget that ran out.
    Budget(u64),
    Output(io::Error),
}

impl Failure {
    fn bad(message: impl std::fmt::Display) -> Self {
        Self::Bad(format!("error: {message}\n"))
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

type Result<T> = std::result::Result<T, Failure>;

#[doc(hidden)]
pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let run = move || {
        let mut output = Output::standard();
        let outcome = commands::run(arguments, &mut output);
        let (code, message) = match output.flush().map_err(Failure::from).and(outcome) {
            Ok(answer) => return ExitCode::from(u8::from(answer == Answer::No)),
            // As a shell reports a program that SIGPIPE has ended.
            Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::from(141),
            Err(Failure::Output(error)) => (2, format!("error: cannot write the output: {error}\n")),
            Err(Failure::Bad(text)) => (2, text),
            Err(Failure::Budget(limit)) => {
                (3, format!("error: the budget of {limit} steps ran out; raise it with `--budget N`\n"))
            }
        };
        output::complain(&message);
        ExitCode::from(code)
    };
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(run).expect("a thread can be started");
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
}

/// For fuzz targets: reads a file's contents, analyses it, and checks that it survives conversion.
///
/// # Panics
/// If a grammar that was written out does not read back with the same rules.
#[doc(hidden)]
pub fn exercise(name: &str, bytes: &[u8], compact: bool) {
    let options = arguments::ReadOptions { compact, ..Default::default() };
    let read = |name: &str, bytes: &[u8], options: &arguments::ReadOptions| {
        read::from_source(read::decoded(name.into(), bytes, options).ok()?, options).ok()
    };
    let Some(file) = read(name, bytes, &options) else { return };
    file.explanations(&precede_grammar::analyse(&file.grammar, None));
    let shape = |grammar: &precede_grammar::Grammar| {
        let mut lengths: Vec<usize> = grammar.rules().map(|(_, rule)| rule.rhs.len()).collect();
        lengths.sort_unstable();
        lengths
    };
    let productive = file.grammar.productive();
    for (name, text) in [("copy.bnf", write::bnf(&file.grammar)), ("copy.y", write::yacc(&file))] {
        // A yacc file's rules that derive nothing are dropped as it is read.
        if name.ends_with(".bnf") || file.grammar.nonterminals().all(|symbol| productive.contains(symbol)) {
            let copy =
                read(name, text.as_bytes(), &Default::default()).unwrap_or_else(|| panic!("cannot read back:\n{text}"));
            assert_eq!(shape(&copy.grammar), shape(&file.grammar), "{text}");
        }
    }
}
