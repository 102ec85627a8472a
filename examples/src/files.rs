//! Reading files as people save them.

use std::ffi::OsString;
use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;

/// What to make of a file that is neither UTF-8 nor marked as UTF-16.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Legacy {
    Refuse,
    Latin1,
}

/// Reads a text file.
pub fn read(path: &Path, legacy: Legacy) -> Result<String, String> {
    decode(std::fs::read(path).map_err(|error| error.to_string())?, legacy)
}

/// Decodes UTF-8, or UTF-16 with a byte-order mark. The mark is dropped.
pub fn decode(mut bytes: Vec<u8>, legacy: Legacy) -> Result<String, String> {
    let unit = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            return Err(at_end_of("", "this is UTF-32; save the file as UTF-8"));
        }
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        [0, 1..=0x7F, 0, _, ..] | [1..=0x7F, 0, _, 0, ..] => {
            return Err(at_end_of("", "this looks like UTF-16 without a byte-order mark; save the file as UTF-8"));
        }
        _ => {
            if bytes.starts_with(b"\xEF\xBB\xBF") {
                bytes.drain(..3);
            }
            return String::from_utf8(bytes).or_else(|error| match legacy {
                Legacy::Latin1 => Ok(error.as_bytes().iter().map(|&byte| char::from(byte)).collect()),
                Legacy::Refuse => {
                    let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
                    Err(at_end_of(&valid, "invalid UTF-8; save the file as UTF-8"))
                }
            });
        }
    };
    let (pairs, odd) = bytes[2..].as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for c in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        text.push(c.map_err(|_| at_end_of(&text, "invalid UTF-16"))?);
    }
    if odd.is_empty() { Ok(text) } else { Err(at_end_of(&text, "the UTF-16 text stops in the middle of a character")) }
}

/// Reads a file of a format that allows only UTF-8. A byte-order mark is kept, since a parser skips one.
pub fn read_utf8(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    if let [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, 0, ..] | [_, 0, _, 0, ..] | [0, 0, ..] = bytes[..] {
        return Err(at_end_of("", "this looks like UTF-16 or UTF-32; save the file as UTF-8"));
    }
    String::from_utf8(bytes).map_err(|error| {
        let valid = String::from_utf8_lossy(&error.as_bytes()[..error.utf8_error().valid_up_to()]);
        at_end_of(valid.trim_start_matches('\u{FEFF}'), "invalid UTF-8; save the file as UTF-8")
    })
}

fn at_end_of(text: &str, message: &str) -> String {
    let column = text.chars().rev().take_while(|&c| c != '\n').count() + 1;
    format!("line {}, column {column}: {message}", text.matches('\n').count() + 1)
}

/// Each error with its excerpt and its repair.
pub fn render_all<E: Display>(errors: &[precede::Error<E>], text: &str) -> String {
    errors.iter().map(|error| error.render(text)).collect::<Vec<String>>().join("\n")
}

/// The `main` of a program that takes `[--parallel] FILE…`, and prints a summary or the errors for each.
pub fn check_each(program: &str, legacy: Legacy, check: impl Fn(&str, bool) -> Result<String, String>) -> ExitCode {
    let (flags, files): (Vec<OsString>, Vec<OsString>) =
        std::env::args_os().skip(1).partition(|argument| argument.to_string_lossy().starts_with("--"));
    if files.is_empty() || flags.iter().any(|flag| flag != "--parallel") {
        eprintln!("usage: {program} [--parallel] FILE…");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for path in files.iter().map(Path::new) {
        match read(path, legacy).and_then(|text| check(&text, !flags.is_empty())) {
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
