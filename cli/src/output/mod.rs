//! Standard output and error: colour, notes and progress.

pub(crate) mod grid;
pub(crate) mod tree;

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::time::{Duration, Instant};

use precede_grammar::{Grammar, Symbol};
use precede_theory::Budget;

/// After the reader has gone, this much more is worked out unseen, for the sake of the exit code.
const MAX_UNREAD_BYTES: usize = 64 << 20;

pub(crate) struct Output {
    writer: BufWriter<Pipe>,
    colour: bool,
}

/// Standard output, which outlives its reader: `check | head` must still exit with the answer.
struct Pipe {
    stdout: Stdout,
    unread: usize,
}

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.stdout.write(bytes) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe && self.unread < MAX_UNREAD_BYTES => {
                self.unread += bytes.len();
                Ok(bytes.len())
            }
            result => result,
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.stdout.flush().or_else(|error| if error.kind() == io::ErrorKind::BrokenPipe { Ok(()) } else { Err(error) })
    }
}

fn wants_colour(stream: &impl IsTerminal) -> bool {
    stream.is_terminal()
        && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn red(text: &str, colour: bool) -> String {
    if colour { format!("\x1b[1;31m{text}\x1b[0m") } else { text.into() }
}

/// Colours the word that starts each error.
fn highlighted(text: &str, colour: bool) -> String {
    text.split_inclusive('\n')
        .map(|line| line.strip_prefix("error").map_or_else(|| line.into(), |rest| red("error", colour) + rest))
        .collect()
}

impl Output {
    pub(crate) fn standard() -> Self {
        Self { colour: wants_colour(&io::stdout()), writer: BufWriter::new(Pipe { stdout: io::stdout(), unread: 0 }) }
    }

    /// Prints rendered errors that are the command's result.
    pub(crate) fn errors(&mut self, text: &str) -> io::Result<()> {
        self.writer.write_all(highlighted(text, self.colour).as_bytes())
    }

    pub(crate) fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{value}")
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes to standard error. If even that fails, there is nobody left to tell.
pub(crate) fn complain(text: &str) {
    let _ = io::stderr().write_all(highlighted(text, wants_colour(&io::stderr())).as_bytes());
}

pub(crate) fn note(text: &str) {
    complain(&format!("note: {text}\n"));
}

/// Runs `work` on a budget, and reports on standard error if it takes long.
pub(crate) fn with_budget<T>(limit: u64, work: impl FnOnce(&mut Budget<'_>) -> T) -> T {
    let terminal = io::stderr().is_terminal();
    let (mut due, mut shown) = (Instant::now() + Duration::from_secs(1), false);
    let mut report = |spent: u64| {
        if Instant::now() >= due {
            complain(&format!("working: {spent} of at most {limit} steps{}", if terminal { '\r' } else { '\n' }));
            (due, shown) = (Instant::now() + Duration::from_millis(if terminal { 200 } else { 5000 }), true);
        }
    };
    let result = work(&mut Budget::with_progress(limit, &mut report));
    if shown && terminal {
        complain(&format!("{:70}\r", ""));
    }
    result
}

pub(crate) fn names<'g>(grammar: &'g Grammar, symbols: &[Symbol]) -> Vec<&'g str> {
    symbols.iter().map(|&symbol| grammar.name(symbol)).collect()
}

/// Words with spaces between them, or `ε`.
pub(crate) fn spaced(words: &[impl AsRef<str>]) -> String {
    if words.is_empty() { "ε".into() } else { words.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(" ") }
}
