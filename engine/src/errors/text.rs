//! The error in a text that the generated lexer reads, and whether more text could repair it.

use alloc::format;
use alloc::string::String;

use precede_format::table::ParseTable;
use precede_format::{END, INVALID, Symbol, UNCLOSED};

use super::details::{Details, ErrorKind, Unfinished};
use super::expected::Expected;
use super::{StopReason, at_token};
use crate::input::snapshot::EntryPoint;
use crate::input::text::Cursor;
use crate::lexer::layout::Misfit;
use crate::lexer::lexemes::Lexemes;
use crate::lexer::scanned::ScannedToken;
use crate::parser::stepper::Stepper;
use crate::sinks::spans::Spans;

/// Where and why a parser has stopped.
#[derive(Clone, Copy)]
pub(crate) struct Stopped {
    place: usize,
    reason: StopReason,
    /// Whether a token that cannot continue a sentence was taken for the end.
    is_prefix: bool,
}

impl Stopped {
    /// At the first error of syntax, wherever that is.
    pub(crate) const BY_SYNTAX: Self = Self { place: usize::MAX, reason: StopReason::Syntax, is_prefix: false };
}

/// The error of a parser that has stopped at a cursor.
#[cold]
pub fn locate(entry: EntryPoint, cursor: &Cursor<'_>, reason: StopReason, is_prefix: bool) -> Details {
    let (text, place) = (cursor.text, cursor.place(entry.lexer));
    let from_checkpoint = cursor.checkpoint.last.as_deref().and_then(|&(ref snapshot, position, count)| {
        let (parser, lexemes) = entry.resume(text, Some((snapshot, position)));
        let details = find(parser, lexemes, Stopped { place: place - count, reason, is_prefix });
        // The phrase of a failed action may have begun earlier.
        (details.span.start >= position).then_some(details)
    });
    let mut details = from_checkpoint.unwrap_or_else(|| {
        let (parser, lexemes) = entry.begin(text);
        find(parser, lexemes, Stopped { place, reason, is_prefix })
    });
    details.locate(text);
    details
}

/// The same from some token on, and without lines and columns.
pub(crate) fn find(
    mut parser: Stepper,
    mut lexemes: Lexemes<'_>,
    Stopped { place, reason, is_prefix }: Stopped,
) -> Details {
    let (table, text) = (parser.table, lexemes.text);
    let mut last_end = if parser.is_at_start() { 0 } else { lexemes.position };
    let mut spans = matches!(reason, StopReason::Action(..)).then(|| Spans(alloc::vec![0..last_end; parser.len()]));
    // Whether more text can make some lexeme into one that fits, and the first such that is unfinished.
    let (mut can_grow, mut unfinished) = (false, None);
    let (mut scanned, is_made) = loop {
        let lexeme = lexemes.next(&mut parser);
        if unfinished.is_none() && lexeme.is_open() {
            let fitting = lexemes.growths(lexeme).find(|&kind| lexemes.fits(kind, &mut parser));
            can_grow |= fitting.is_some();
            unfinished = fitting.filter(|_| lexemes.is_unfinished(lexeme)).map(|kind| (lexeme.scanned, kind));
        }
        can_grow = can_grow || lexemes.is_in_doubt(lexeme, &mut parser);
        let kind = lexeme.scanned.kind;
        if kind.is_skip() {
            continue;
        }
        let is_read = lexeme.place < place
            && kind != END
            && match &mut spans {
                Some(spans) => parser.tell(kind, spans),
                None => parser.read(kind),
            };
        if !is_read {
            break (lexeme.scanned, lexeme.is_made);
        }
        let span = lexemes.lexer.span_in_phrase(lexeme.scanned, last_end);
        spans.iter_mut().for_each(|spans| spans.push(span.clone()));
        last_end = if lexeme.is_made { last_end } else { span.end };
    };
    if is_prefix && (scanned.kind == END || !parser.admits(scanned.kind)) && parser.admits(END) {
        (scanned, unfinished) = (ScannedToken { kind: END, start: last_end, end: last_end }, None);
    }
    let mut phrase = |len: usize| spans.as_mut().map_or(0..0, |spans| spans.reduced(len));
    let mut details = at_token(&mut parser, scanned, reason, &mut phrase);
    if details.is_of_syntax() {
        match scanned.kind {
            _ if scanned.kind == END || scanned.start == text.len() => {
                let can_end = is_made && parser.admits(END);
                describe_end(&mut details, can_end.then(|| table.label(scanned.kind)));
            }
            _ if is_made => describe_layout(&mut details, &lexemes, scanned),
            _ => describe(&mut details, text, lexemes.without_context(scanned)),
        }
        details.is_incomplete |= can_grow;
        if let Some((opening, kind)) = unfinished {
            let (span, name) = (opening.start..text.len(), name(table, kind));
            details.summary = match opening.kind {
                UNCLOSED => format!("unfinished {name}: {} is never closed", quote(&text[opening.span()])),
                _ => format!("unfinished {name} {}", quote(&text[span.clone()])),
            };
            details.unfinished = Some(Unfinished { line_and_column: (0, 0), span });
        }
    } else {
        // The phrase that failed may only be the inside of a comment.
        details.is_incomplete = unfinished.is_some_and(|(opening, _)| opening.start < details.span.end);
    }
    details
}

/// Whether the text ends inside a token or a comment that opens before `end`, and could stand there.
#[inline]
pub fn is_unfinished_before(entry: EntryPoint, text: &str, end: usize) -> bool {
    let (mut parser, mut lexemes) = entry.begin(text);
    loop {
        let lexeme = lexemes.next(&mut parser);
        let ScannedToken { kind, start, .. } = lexeme.scanned;
        if start >= end {
            return false;
        } else if lexemes.is_unfinished(lexeme) && lexemes.growths(lexeme).any(|kind| lexemes.fits(kind, &mut parser)) {
            return true;
        } else if !kind.is_skip() && !parser.read(kind) {
            return false;
        }
    }
}

/// What to call a kind after "unfinished".
fn name(table: &ParseTable, kind: Symbol) -> &'static str {
    let label = table.label(kind);
    match label {
        "skip" if kind.is_skip() => "comment",
        _ if label.starts_with('"') || label.starts_with("r\"") => "token",
        _ => ["a ", "an "].iter().find_map(|article| label.strip_prefix(article)).unwrap_or(label),
    }
}

/// The tokens that `layout` makes at the end of the text are a part of that end, unless one alone is in the way.
fn describe_end(details: &mut Details, in_the_way: Option<&str>) {
    (details.kind, details.is_incomplete) = (ErrorKind::UnexpectedEnd, true);
    details.summary =
        in_the_way.map_or("found end of input".into(), |name| format!("found the {name} that ends the last line"));
}

/// Says what is wrong with a line.
fn describe_layout(details: &mut Details, lexemes: &Lexemes<'_>, scanned: ScannedToken) {
    let is_indent = lexemes.lexer.layout().is_some_and(|kinds| kinds[1] == scanned.kind);
    details.span = scanned.start..lexemes.text.ceil_char_boundary(scanned.start + 1);
    let summary = match lexemes.misfit() {
        Some((misfit, indentation)) => {
            (details.kind, details.span) = (ErrorKind::Indentation, indentation);
            details.expected = Expected::default();
            match misfit {
                Misfit::NoSuchLevel => "this line's indentation is that of no block around it",
                Misfit::DependsOnTabs => "how deeply this line is indented depends on the width of a tab",
                Misfit::OddBlank(blank) => {
                    &format!("this line is indented with U+{:04X}; use spaces or tabs", u32::from(blank))
                }
            }
        }
        None if lexemes.ends_line(scanned.kind) => "found end of line",
        None if is_indent => "found an indented line",
        None => "found a line that is indented less",
    };
    details.summary = summary.into();
}

/// Says what stands at an error of syntax.
fn describe(details: &mut Details, text: &str, scanned: ScannedToken) {
    let (found, first) = (quote(&text[scanned.span()]), scanned.start..text.ceil_char_boundary(scanned.start + 1));
    (details.kind, details.span, details.summary) = match scanned.kind {
        INVALID if scanned.end == scanned.start => {
            (ErrorKind::UnknownCharacter, first.clone(), format!("unknown character {}", quote(&text[first])))
        }
        INVALID => {
            let stumbled = &text[scanned.start..text.ceil_char_boundary(scanned.end + 1)];
            (ErrorKind::UnknownCharacter, first, format!("unfinished or malformed token {}", quote(stumbled)))
        }
        UNCLOSED => (ErrorKind::UnclosedToken, scanned.span(), format!("{found} is never closed")),
        _ => (details.kind, scanned.span(), format!("found {found}")),
    };
}

/// A piece of text for a message: in quotes, escaped, and cut short.
fn quote(text: &str) -> String {
    const MAX_CHARS: usize = 40;
    match text.char_indices().nth(MAX_CHARS) {
        Some((cut, _)) => format!("{:?}...", &text[..cut]),
        None => format!("{text:?}"),
    }
}
