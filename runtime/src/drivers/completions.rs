//! What can be typed at the end of a text.

use alloc::vec::Vec;
use core::ops::Range;

use precede_engine::input::snapshot::EntryPoint;
use precede_engine::lexer::is_word_char;
use precede_engine::lexer::lexemes::{Lexeme, Lexemes};
use precede_engine::parser::stepper::Stepper;
use precede_format::insertions::InsertionTable;
use precede_format::table::Kinds;
use precede_format::table::ParseTable;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

/// A token that can be typed at the end of a text. [`Parser::completions`](crate::Parser::completions) lists them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Completion {
    name: &'static str,
    literal: Option<&'static str>,
    span: Range<usize>,
}

impl Completion {
    /// Its name, as in [`Error::expected`](crate::Error::expected).
    #[inline]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its text, if it is a literal.
    #[inline]
    pub fn literal(&self) -> Option<&'static str> {
        self.literal
    }

    /// The bytes that it would replace: what has been typed of it, which may be nothing.
    #[inline]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

struct Completer<'input> {
    lexemes: Lexemes<'input>,
    parser: Stepper,
    /// Where the word at the end of the text starts.
    last_word: usize,
    /// Each kind, with the bytes that it would replace.
    found: Vec<(Symbol, Range<usize>)>,
}

#[inline]
pub(crate) fn completions(entry: EntryPoint, insertions: &InsertionTable, text: &str) -> Vec<Completion> {
    let (parser, mut lexemes) = entry.begin(text);
    lexemes.go_on();
    let mut completer =
        Completer { lexemes, parser, last_word: text.trim_end_matches(is_word_char).len(), found: Vec::new() };
    // The end of the last token, and of the last before a lexeme whose guard may yet change its mind.
    let (mut last_end, mut settled) = (0, None);
    // The same before a lexeme that more text may lengthen.
    let mut closed = None;
    loop {
        let lexeme = completer.lexemes.next(&mut completer.parser);
        if settled.is_none() && completer.lexemes.is_in_doubt(lexeme, &mut completer.parser) {
            settled = Some(last_end);
        }
        closed = closed.or(lexeme.is_open().then_some(last_end));
        let (kind, len) = (lexeme.scanned.kind, completer.lexemes.text.len());
        if kind == END {
            let mut kinds = completer.parser.next_tokens();
            // Nothing that is typed makes a line less indented.
            if let Some([_, _, dedent]) = entry.lexer.layout() {
                kinds.remove(dedent);
            }
            completer.offer(&kinds, len);
            break;
        }
        let is_open = !lexeme.is_made && (lexeme.is_open() || lexeme.scanned.end == len);
        if (is_open && !completer.at_the_end(lexeme)) || (!kind.is_skip() && !completer.parser.read(kind)) {
            break;
        }
        last_end = if !kind.is_skip() && !lexeme.is_made { lexeme.scanned.end } else { last_end };
    }
    if let Some(closed) = closed.filter(|_| !completer.found.is_empty()) {
        let typist = Typist::new(entry, text, settled.unwrap_or(closed).min(closed));
        completer.found.retain(|(kind, span)| {
            sample(entry, insertions, *kind).is_none_or(|sample| !typist.merges(span.start, sample))
        });
    }
    if let Some(settled) = settled.filter(|_| completer.last_word == text.len()) {
        completer.offer_to_guards(entry, insertions, settled);
    }
    listed(entry.table, completer.found, &|kind| entry.lexer.automaton.literal(kind))
}

/// A literal's text, or else a shortest one.
#[inline]
fn sample(entry: EntryPoint, insertions: &InsertionTable, kind: Symbol) -> Option<&'static str> {
    entry.lexer.automaton.literal(kind).or(Some(insertions.text(kind))).filter(|text| !text.is_empty())
}

/// Reads the end of a text again, as if more had been typed.
struct Typist<'input> {
    parser: Stepper,
    lexemes: Lexemes<'input>,
}

impl<'input> Typist<'input> {
    /// Nothing that is typed may change the tokens up to the offset `settled`.
    #[inline]
    fn new(entry: EntryPoint, text: &'input str, settled: usize) -> Self {
        let (mut parser, mut lexemes) = entry.begin(text);
        while lexemes.position < settled {
            let kind = lexemes.read(&mut parser).scanned.kind;
            _ = !kind.is_skip() && parser.read(kind);
        }
        Self { parser, lexemes }
    }

    /// Types a text in the place of all from an offset on. Gives the kind of the first lexeme that has a part of it,
    /// whether that starts before it, and whether it can come. There is none after an error.
    #[inline]
    fn type_at(&self, offset: usize, typed: &str) -> Option<(Symbol, bool, bool)> {
        let kept = &self.lexemes.text[self.lexemes.position..offset];
        let longer = [kept, typed].concat();
        let (mut lexemes, mut parser) = (self.lexemes.moved(&longer, 0), self.parser.clone());
        loop {
            let Lexeme { scanned, is_made, .. } = lexemes.read(&mut parser);
            let fits = scanned.kind.is_skip() || parser.read(scanned.kind);
            if scanned.end > kept.len() && !is_made {
                return Some((scanned.kind, scanned.start < kept.len(), fits));
            } else if !fits || scanned.kind == END {
                return None;
            }
        }
    }

    /// Whether what is typed would become a part of what stands before it, as a `-` after a `-` starts a comment.
    #[inline]
    fn merges(&self, offset: usize, typed: &str) -> bool {
        self.type_at(offset, typed).is_some_and(|(_, starts_before, _)| starts_before)
    }
}

/// What can follow the caller's tokens.
pub(crate) fn after_tokens(
    mut parser: Stepper,
    insertions: &'static InsertionTable,
    tokens: impl Iterator<Item = (Symbol, Option<Range<usize>>)>,
) -> Vec<Completion> {
    let mut end = 0;
    for (kind, span) in tokens {
        if !parser.read(kind) {
            return Vec::new();
        }
        end = span.map_or(end, |span| span.end);
    }
    let table = parser.table;
    let literal = |kind: Symbol| table.name(kind).starts_with('"').then(|| insertions.text(kind));
    listed(table, parser.next_tokens().iter().map(|kind| (kind, end..end)).collect(), &literal)
}

#[inline]
fn listed(
    table: &ParseTable,
    found: Vec<(Symbol, Range<usize>)>,
    literal: &dyn Fn(Symbol) -> Option<&'static str>,
) -> Vec<Completion> {
    let mut all: Vec<Completion> = Vec::new();
    for (kind, span) in found.into_iter().filter(|&(kind, _)| kind != END) {
        let completion = Completion { name: table.label(kind), literal: literal(kind), span };
        // Several tokens may share a friendly name.
        all.extend((completion.literal.is_some() || !all.contains(&completion)).then_some(completion));
    }
    all
}

impl Completer<'_> {
    #[inline]
    fn offer(&mut self, kinds: &Kinds, start: usize) {
        self.found.extend(kinds.iter().map(|kind| (kind, start..self.lexemes.text.len())));
    }

    /// Offers the tokens that can come because they change a guard's mind, about a token after the offset `settled`.
    #[inline]
    fn offer_to_guards(&mut self, entry: EntryPoint, insertions: &InsertionTable, settled: usize) {
        let (typist, end) = (Typist::new(entry, self.lexemes.text, settled), self.lexemes.text.len());
        for kind in entry.table.terminals() {
            let typed = sample(entry, insertions, kind).and_then(|sample| typist.type_at(end, sample));
            if typed == Some((kind, false, true)) && self.found.iter().all(|found| found.0 != kind) {
                self.found.push((kind, end..end));
            }
        }
    }

    /// Offers what the rest of the text can become as one token. Says whether to read on after the lexeme.
    #[inline]
    fn at_the_end(&mut self, lexeme: Lexeme) -> bool {
        let (lexemes, scanned) = (&self.lexemes, lexeme.scanned);
        let (rest, is_unfinished) = (&lexemes.text[scanned.start..], lexemes.is_unfinished(lexeme));
        let (mut kinds, mut can_be_skipped) = (Kinds::new(self.parser.table.kind_count()), false);
        let own =
            Some(scanned.kind).filter(|&kind| scanned.end == lexemes.text.len() && kind != INVALID && kind != UNCLOSED);
        for kind in lexemes.growths(lexeme).chain(own) {
            let fits = lexemes.fits(kind, &mut self.parser);
            can_be_skipped |= fits && kind.is_skip();
            if fits && !kind.is_skip() {
                kinds.insert(kind);
            }
        }
        let mut takes = |c: char| lexemes.after(lexeme, c, &mut self.parser).is_some();
        let is_inside = match own {
            _ if scanned.kind == UNCLOSED => true,
            Some(kind) => {
                (kind.is_skip() || rest.ends_with(char::is_whitespace))
                    && lexemes.takes_letter(lexeme, &mut self.parser)
            }
            None => is_unfinished && takes('x') && takes(' ') && (can_be_skipped || kinds.iter().next().is_some()),
        };
        if is_inside {
            self.found.clear();
            return false;
        }
        let is_word = match own {
            Some(kind) => !kind.is_skip() && rest.ends_with(is_word_char),
            None => scanned.start >= self.last_word,
        };
        // Of punctuation tokens, only those that are no use as they stand are completed, and only to a literal.
        if !is_word {
            let is_whole = own.is_some_and(|kind| kind.is_skip() || self.parser.admits(kind));
            for kind in kinds.clone().iter().filter(|&kind| is_whole || lexemes.lexer.automaton.literal(kind).is_none())
            {
                kinds.remove(kind);
            }
        }
        self.offer(&kinds, scanned.start);
        !(is_word && own.is_some())
    }
}
