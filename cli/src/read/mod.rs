//! Reading a grammar in any format.

mod bnf;
mod listing;
mod rust;
pub(crate) mod sentence;
pub(crate) mod yacc;

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use precede_codegen::internal::{Checked, Explanation, Location, Purpose, Source, Subject, Text, Written, explain};
use precede_grammar::{Analysis, Grammar, Method, Symbol};
use proc_macro2::TokenStream;

pub(crate) use self::bnf::{is_reserved, quoted, suggests_compact};
pub(crate) use self::listing::Listing;
use self::listing::Terminal;
use crate::arguments::{Notation, ReadOptions};
use crate::{Failure, Result, output};

/// A message, and the place that it is about.
type Fault = (String, Location);

/// A grammar, and where it came from.
pub(crate) struct GrammarFile {
    pub(crate) source: Source,
    pub(crate) notation: Notation,
    pub(crate) grammar: Grammar,
    /// By rule.
    locations: Vec<Location>,
    /// For a yacc file.
    pub(crate) terminals: HashMap<Symbol, Terminal>,
    /// The nonterminals that the reader added.
    pub(crate) made: Vec<Symbol>,
    /// For a `.bnf` or yacc file, the members of each level: their text, and their terminal if a rule has it.
    pub(crate) levels: Vec<Vec<(String, Option<Symbol>)>>,
    /// For a grammar in Precede's own language, its tokens and all else that it declares.
    pub(crate) original: Option<(TokenStream, Checked)>,
    /// What was left out in reading.
    notes: Vec<String>,
}

pub(crate) fn source(path: &Path, reading: &ReadOptions) -> Result<Source> {
    if path == Path::new("-") {
        return decoded("standard input".into(), &standard_input()?, reading);
    }
    let name = path.display().to_string();
    let bytes = std::fs::read(path).map_err(|error| Failure::bad(format!("cannot read {name}: {error}")))?;
    decoded(name, &bytes, reading)
}

/// Bison takes any bytes in comments and code, so in a yacc file those that are not UTF-8 are read as Latin-1.
pub(crate) fn decoded(name: String, bytes: &[u8], reading: &ReadOptions) -> Result<Source> {
    Source::from_bytes(name.clone(), bytes).or_else(|error| {
        let chunks = bytes
            .utf8_chunks()
            .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(|&byte| char::from(byte))));
        let lenient = Source::from_bytes(name, chunks.collect::<String>().as_bytes()).ok();
        // Zeros come from UTF-16 or UTF-32, which this would only garble.
        lenient
            .filter(|source| notation(source, reading) == Notation::Yacc && !bytes.contains(&0))
            .ok_or_else(|| Failure::bad(error))
    })
}

pub(crate) fn standard_input() -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| Failure::bad(format!("cannot read standard input: {error}")))?;
    Ok(bytes)
}

pub(crate) fn file(path: &Path, reading: &ReadOptions) -> Result<GrammarFile> {
    from_source(source(path, reading)?, reading).inspect(GrammarFile::print_notes)
}

fn notation(source: &Source, reading: &ReadOptions) -> Notation {
    let extension = Path::new(&source.name).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    reading.from.unwrap_or(match extension.as_deref() {
        Some("y" | "yy" | "ypp" | "yxx" | "y++" | "yacc") => Notation::Yacc,
        Some("precede") => Notation::Precede,
        Some("rs") => Notation::Rust,
        _ if source.text.lines().any(|line| line.trim_end() == "%%") => Notation::Yacc,
        _ => Notation::Bnf,
    })
}

fn rendered(source: &Source, (message, location): Fault) -> Failure {
    Failure::Bad(source.report(&message, location, None))
}

/// The rules of a `.bnf` file, if any has several symbols on its left side.
pub(crate) fn unrestricted(source: &Source, reading: &ReadOptions) -> Result<Option<Listing>> {
    let listing =
        (notation(source, reading) == Notation::Bnf).then(|| bnf::read(&source.text, reading.compact)).transpose();
    Ok(listing
        .map_err(|fault| rendered(source, fault))?
        .filter(|listing| listing.rules.iter().any(|rule| rule.lhs.len() > 1)))
}

pub(crate) fn from_source(source: Source, reading: &ReadOptions) -> Result<GrammarFile> {
    let notation = notation(&source, reading);
    let mut file = GrammarFile {
        source,
        notation,
        grammar: Grammar::default(),
        locations: Vec::new(),
        terminals: HashMap::new(),
        made: Vec::new(),
        levels: Vec::new(),
        original: None,
        notes: Vec::new(),
    };
    if matches!(notation, Notation::Bnf | Notation::Yacc) {
        let listing = if notation == Notation::Bnf {
            bnf::read(&file.source.text, reading.compact)
        } else {
            yacc::read(&file.source.text)
        };
        listing.and_then(|listing| listing.fill(&mut file)).map_err(|fault| rendered(&file.source, fault))?;
        file.grammar.follow_bison(notation == Notation::Yacc);
    } else {
        rust::fill(&mut file, reading)?;
    }
    if let Some(name) = &reading.start {
        let start = file.grammar.nonterminals().find(|&symbol| file.grammar.name(symbol) == name);
        file.grammar
            .set_start(start.ok_or_else(|| Failure::bad(format!("{} has no rule for `{name}`", file.source.name)))?);
    }
    Ok(file)
}

impl GrammarFile {
    pub(crate) fn print_notes(&self) {
        self.notes.iter().for_each(|note| output::note(note));
    }

    /// The method asked for, or else the one that the file insists on.
    pub(crate) fn method(&self, asked: Option<Method>) -> Option<Method> {
        asked.or_else(|| self.original.as_ref()?.1.model.header.method)
    }

    pub(crate) fn location(&self, subject: Subject) -> Location {
        let rule = match subject {
            Subject::Rule(rule) => Some(rule),
            Subject::Symbol(symbol) => self.grammar.rules_of(symbol).first().copied(),
            Subject::Grammar => None,
        };
        let first = self.locations.first().copied().unwrap_or(Location { line: 1, from: 0, to: 0 });
        rule.map_or(first, |rule| self.locations[rule.index()])
    }

    pub(crate) fn explanations(&self, analysis: &Analysis) -> Vec<Explanation> {
        let written = self.original.as_ref().map_or_else(|| self.written(), |(_, checked)| Written::of(&checked.model));
        explain(&self.grammar, analysis, &written)
    }

    fn written(&self) -> Written {
        let words = self.source.text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
        let spelling = |symbol: Symbol| match self.terminals.get(&symbol) {
            Some(terminal) => terminal.spelling.clone(),
            None if is_reserved(self.grammar.name(symbol)) => quoted(&unquoted(self.grammar.name(symbol))),
            None => self.grammar.name(symbol).into(),
        };
        let spellings = self.grammar.terminals().map(|symbol| (symbol, spelling(symbol))).collect();
        Written::listed(&self.grammar, &self.made, spellings, words.map(String::from).collect())
    }

    /// The text that a literal stands for, with its escapes decoded. For another symbol, its name.
    pub(crate) fn text_of(&self, symbol: Symbol) -> String {
        let (name, patterns) =
            (self.grammar.name(symbol), self.original.iter().flat_map(|(_, checked)| &checked.model.patterns));
        let mut own = patterns.filter(|pattern| pattern.purpose == Purpose::Token(symbol) && name.starts_with('"'));
        match (
            self.terminals.get(&symbol).and_then(|terminal| terminal.text.as_ref()),
            own.next().map(|pattern| &pattern.text),
        ) {
            (Some(text), _) | (_, Some(Text::Literal(text))) => text.clone(),
            _ => unquoted(name),
        }
    }

    /// All explanations, each with its place in the file and a blank line after it.
    pub(crate) fn rendered(&self, analysis: &Analysis) -> String {
        let render = |explanation: Explanation| {
            let location = self.location(explanation.subject);
            let other = explanation.other.map(|other| self.location(other)).filter(|&other| other != location);
            self.source.report(&explanation.message, location, other.map(|other| (other, "this is the other rule")))
                + "\n"
        };
        self.explanations(analysis).into_iter().map(render).collect()
    }
}

/// A name without the quotes that mark it as a literal.
pub(crate) fn unquoted(name: &str) -> String {
    let inner = ['"', '\'']
        .into_iter()
        .find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote))
        .filter(|inner| !inner.is_empty());
    inner.map_or_else(
        || name.into(),
        |inner| inner.replace("\\\\", "\0").replace("\\\"", "\"").replace("\\'", "'").replace('\0', "\\"),
    )
}
