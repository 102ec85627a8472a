//! The commands.

mod classify;
mod language;
mod parse;
mod precedence;
mod recover;
mod report;
mod rewrite;
mod tables;
mod unreadable;

use std::io::Write;

use clap::CommandFactory;

use crate::arguments::{Arguments, Command};
use crate::output::Output;
use crate::{Answer, Result, read};

pub(crate) fn run(Arguments { reading, command }: Arguments, output: &mut Output) -> Result<Answer> {
    let read = |path: &std::path::Path| read::file(path, &reading);
    match command {
        Command::Check { grammar, format } => tables::check(&read(&grammar.file)?, grammar.method, format, output),
        Command::Sets { file, format } => tables::sets(&read(&file)?.grammar, format, output),
        Command::Table { grammar, functions: false, format } => {
            tables::table(&read(&grammar.file)?, grammar.method, format, output)
        }
        Command::Table { grammar, functions: true, format } => {
            tables::functions(&read(&grammar.file)?, grammar.method, format, output)
        }
        Command::Explain { grammar, left, right, format } => {
            tables::explain(&read(&grammar.file)?, grammar.method, [&left, &right], format, output)
        }
        Command::Parse(arguments) => parse::run(&read(&arguments.grammar.file)?, &arguments, output),
        Command::Transform { file, to, steps, budget } => {
            rewrite::transform(&read(&file)?.grammar, to, steps, budget, output)
        }
        Command::Ambiguity { file, listing } => language::ambiguity(&read(&file)?.grammar, &listing, output),
        Command::Generate(arguments) => language::generate(&read(&arguments.file)?.grammar, &arguments, output),
        Command::Compare { first, second, listing } => {
            language::compare([&read(&first)?, &read(&second)?], &listing, output)
        }
        Command::Combine { operation, files } => {
            rewrite::combine(operation, &files.iter().map(|file| read(file)).collect::<Result<Vec<_>>>()?, output)
        }
        Command::Classify { file, format } => classify::run(read::source(&file, &reading)?, &reading, format, output),
        Command::Convert { file, to } => rewrite::convert(&read(&file)?, to, output),
        Command::Expand { file } => rewrite::expand(&read(&file)?, output),
        Command::Report { grammar, output: path } => {
            report::run(&read(&grammar.file)?, grammar.method, path.as_deref(), output)
        }
        Command::Completions { shell } => {
            // The generator panics if it cannot write, as on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "precede", &mut script);
            output.write_all(&script)?;
            Ok(Answer::Yes)
        }
    }
}
