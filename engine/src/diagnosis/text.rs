//! The error in a text that the generated lexer reads, and whether more text could mend it.

use alloc::format;
use alloc::string::String;

use super::{Suspicion, replay};
use crate::details::{Details, ErrorKind, Unfinished};
use crate::lexer::Lexer;
use crate::lexer::cursor::Lexeme;
use crate::lexer::layout::Misfit;
use crate::lexer::pieces::{Cut, Pieces};
use crate::tables::plan::Plan;
use crate::tables::{END, INVALID, SKIP, UNCLOSED};
use crate::viable::Recogniser;

/// The error of a parser that stopped at this place.
pub fn locate(
    plan: &'static Plan,
    bottom: u16,
    lexer: Lexer,
    (text, cut): (&str, Option<Cut>),
    place: usize,
    suspicion: Suspicion,
) -> Details {
    let mut recogniser = Recogniser::new(plan, bottom);
    let mut pieces = Pieces::new(lexer, text, &mut recogniser);
    pieces.cut = cut;
    let mut details = find(recogniser, pieces, place, suspicion);
    details.locate(text);
    details
}

/// The same from some token on, and without lines and columns. A failed action needs the start of the text.
pub(crate) fn find(mut recogniser: Recogniser, mut pieces: Pieces<'_>, place: usize, suspicion: Suspicion) -> Details {
    let (plan, text) = (recogniser.plan, pieces.text);
    let closers = pieces.lexer.lexicon.and_then(|lexicon| lexicon.layout).map(|[newline, _, dedent]| [newline, dedent]);
    let closers = closers.as_ref().map_or(&[][..], |kinds| kinds);
    // Whether more text can make some piece into one that fits, and the first such that is unfinished.
    let (mut can_grow, mut unfinished, mut is_made) = (false, None, false);
    let mut tokens = |recogniser: &mut Recogniser| loop {
        let piece = pieces.next(recogniser);
        if unfinished.is_none() && piece.is_open() {
            let fitting = pieces.growths(piece).find(|&kind| pieces.fits(kind, recogniser));
            can_grow |= fitting.is_some();
            unfinished = fitting.filter(|_| pieces.is_unfinished(piece)).map(|kind| (piece.lexeme, kind));
        }
        can_grow = can_grow || pieces.is_in_doubt(piece, recogniser);
        if piece.lexeme.kind < SKIP {
            is_made = piece.is_made;
            return Some((piece.lexeme, piece.place >= place));
        }
    };
    let (mut details, lexeme) = replay(&mut recogniser, (suspicion.spans(), closers), &mut tokens, suspicion);
    if matches!(details.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
        match lexeme.kind {
            _ if lexeme.kind == END || lexeme.start == text.len() => {
                let can_end = is_made && recogniser.admits(END);
                describe_end(&mut details, can_end.then(|| plan.labels[usize::from(lexeme.kind)]));
            }
            _ if is_made => describe_layout(&mut details, &pieces, lexeme),
            _ => describe(&mut details, text, pieces.without_context(lexeme)),
        }
        details.is_incomplete |= can_grow;
        if let Some((opening, kind)) = unfinished {
            let (span, name) = (opening.start..text.len(), name(plan, kind));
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
pub fn is_unfinished_before(plan: &'static Plan, bottom: u16, lexer: Lexer, text: &str, end: usize) -> bool {
    let mut recogniser = Recogniser::new(plan, bottom);
    let mut pieces = Pieces::new(lexer, text, &mut recogniser);
    loop {
        let piece = pieces.next(&mut recogniser);
        let Lexeme { kind, start, .. } = piece.lexeme;
        if start >= end {
            return false;
        } else if pieces.is_unfinished(piece) && pieces.growths(piece).any(|kind| pieces.fits(kind, &mut recogniser)) {
            return true;
        } else if kind < SKIP && !recogniser.read(kind) {
            return false;
        }
    }
}

/// What to call a kind after "unfinished".
fn name(plan: &Plan, kind: u16) -> &'static str {
    let label = kind.checked_sub(SKIP).map_or_else(|| plan.labels[usize::from(kind)], |skip| plan.skip_name(skip));
    match label {
        "skip" if kind >= SKIP => "comment",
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
fn describe_layout(details: &mut Details, pieces: &Pieces<'_>, lexeme: Lexeme) {
    let is_indent =
        pieces.lexer.lexicon.and_then(|lexicon| lexicon.layout).is_some_and(|kinds| kinds[1] == lexeme.kind);
    details.span = lexeme.start..pieces.text.ceil_char_boundary(lexeme.start + 1);
    let summary = match pieces.misfit() {
        Some((misfit, indentation)) => {
            (details.kind, details.span) = (ErrorKind::Indentation, indentation);
            details.expected.clear();
            match misfit {
                Misfit::NoSuchLevel => "this line's indentation is that of no block around it",
                Misfit::DependsOnTabs => "how deeply this line is indented depends on the width of a tab",
            }
        }
        None if pieces.ends_line(lexeme.kind) => "found end of line",
        None if is_indent => "found an indented line",
        None => "found a line that is indented less",
    };
    details.summary = summary.into();
}

/// Says what stands at an error of syntax.
fn describe(details: &mut Details, text: &str, lexeme: Lexeme) {
    let (found, first) = (quote(&text[lexeme.span()]), lexeme.start..text.ceil_char_boundary(lexeme.start + 1));
    (details.kind, details.span, details.summary) = match lexeme.kind {
        INVALID if lexeme.end == lexeme.start => {
            (ErrorKind::UnknownCharacter, first.clone(), format!("unknown character {}", quote(&text[first])))
        }
        INVALID => {
            let stumbled = &text[lexeme.start..text.ceil_char_boundary(lexeme.end + 1)];
            (ErrorKind::UnknownCharacter, first, format!("unfinished or malformed token {}", quote(stumbled)))
        }
        UNCLOSED => (ErrorKind::UnclosedToken, lexeme.span(), format!("{found} is never closed")),
        _ => (details.kind, lexeme.span(), format!("found {found}")),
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
