//! The three languages behind one interface, and their real files.

use std::collections::HashSet;
use std::ops::Range;
use std::time::Instant;

use bumpalo::Bump;
use precede::{Error, ErrorKind, TokenKind, Tokens};
use precede_benches_support::files::Files;
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::{self, Builder, Python};

/// Shorter files, such as those of a conformance suite, are not what people edit.
const MIN_TOKENS: usize = 100;

/// The kind of what is no token.
pub const INVALID: &str = "invalid text";

pub type Edit = (Range<usize>, String);

pub struct Language {
    pub name: &'static str,
    extension: &'static str,
    /// The Rust file that has the grammar.
    pub source: &'static str,
    pub openers: &'static [&'static str],
    /// A closer whose loss gets a row of its own.
    pub closer: Option<&'static str>,
    /// How many cases of a row CPCT+ gets. Each that it gives up on takes half a second.
    pub peer_cases: usize,
    lex: fn(&str) -> Tokens<'_>,
    first_error: fn(&str) -> Option<ErrorKind>,
    pub recover: fn(&str) -> Recovered,
}

pub const LUA: Language = Language {
    name: "Lua",
    extension: "lua",
    source: include_str!("../../../examples/src/lua/mod.rs"),
    openers: &["(", "{", "f[", "do ", "function() "],
    closer: Some("end"),
    peer_cases: 1000,
    lex: |text| Lua::block().tokens(text),
    first_error: |text| Some(Lua::block().parse(text).err()?.kind()),
    recover: |text| Recovered::time(|| Lua::block().recovering().parse(text)),
};

pub const JSON: Language = Language {
    name: "JSON",
    extension: "json",
    source: include_str!("../../../examples/src/json.rs"),
    openers: &["[", "{"],
    closer: None,
    peer_cases: 1000,
    lex: |text| Json::value().tokens(text),
    first_error: |text| Some(Json::value().parse(text).err()?.kind()),
    recover: |text| Recovered::time(|| Json::value().recovering().parse(text)),
};

pub const PYTHON: Language = Language {
    name: "Python",
    extension: "py",
    source: include_str!("../../../examples/src/python/grammar.rs"),
    openers: &["(", "[", "{"],
    closer: None,
    peer_cases: 200,
    lex: |text| Python::module().tokens(text),
    first_error: |text| Some(python::parse(text, &Bump::new()).err()?.kind()),
    recover: |text| {
        let arena = Bump::new();
        Recovered::time(|| Python::module().recovering().parse_with(text, &mut Builder::new(&arena)))
    },
};

pub struct Token {
    pub kind: &'static str,
    pub span: Range<usize>,
}

pub struct Report {
    pub kind: ErrorKind,
    pub at: usize,
    pub repair: Vec<Edit>,
}

pub struct Recovered {
    /// Without dropping the value.
    pub seconds: f64,
    pub errors: Vec<Report>,
}

impl Recovered {
    fn time<T, E>(parse: impl FnOnce() -> (Option<T>, Vec<Error<E>>)) -> Self {
        let start = Instant::now();
        let (_value, errors) = std::hint::black_box(parse());
        let seconds = start.elapsed().as_secs_f64();
        let report = |error: &Error<E>| Report {
            kind: error.kind(),
            at: error.span().start,
            repair: error.repair().map(|(range, new)| (range, new.into())).collect(),
        };
        Self { seconds, errors: errors.iter().map(report).collect() }
    }
}

pub struct File {
    pub name: String,
    pub text: String,
    /// With those of layout.
    pub kinds: Vec<&'static str>,
    pub words: Vec<Range<usize>>,
    /// The literals in it that are all letters.
    pub keywords: HashSet<&'static str>,
}

impl File {
    pub fn word(&self, index: usize) -> &str {
        &self.text[self.words[index].clone()]
    }
}

pub struct Corpus {
    pub language: &'static Language,
    pub files: Vec<File>,
}

impl Language {
    /// The valid files, none twice.
    pub fn corpus(&'static self, files: &Files) -> Corpus {
        let mut seen = HashSet::new();
        let valid = files.read(self.extension).into_iter().filter(|(_, text)| (self.first_error)(text).is_none());
        let files = valid.filter(|(_, text)| seen.insert(text.clone())).map(|(name, text)| File {
            name,
            kinds: self.kinds(&text),
            words: self.words(&text),
            keywords: (self.tokens(&text).filter_map(|token| token.kind.strip_prefix('"')?.strip_suffix('"')))
                .filter(|literal| literal.bytes().all(|byte| byte.is_ascii_alphabetic()))
                .collect(),
            text,
        });
        Corpus { language: self, files: files.filter(|file| file.words.len() >= MIN_TOKENS).collect() }
    }

    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> {
        (self.lex)(text).filter_map(|(kind, span)| match kind {
            TokenKind::Token(kind) => Some(Token { kind, span }),
            TokenKind::Skipped(_) => None,
            _ => Some(Token { kind: INVALID, span }),
        })
    }

    pub fn kinds(&self, text: &str) -> Vec<&'static str> {
        self.tokens(text).map(|token| token.kind).collect()
    }

    /// The tokens that one can see, which those of layout are not.
    pub fn words(&self, text: &str) -> Vec<Range<usize>> {
        self.tokens(text).map(|token| token.span).filter(|span| !text[span.clone()].trim().is_empty()).collect()
    }

    /// Whether there is an error, and the first is not an action's.
    pub fn starts_with_syntax_error(&self, text: &str) -> bool {
        (self.first_error)(text).is_some_and(|kind| kind != ErrorKind::Action)
    }

    pub fn has_syntax_error(&self, text: &str) -> bool {
        // Only recovery sees past a failed action.
        (self.first_error)(text).is_some()
            && (self.recover)(text).errors.iter().any(|error| error.kind != ErrorKind::Action)
    }
}
