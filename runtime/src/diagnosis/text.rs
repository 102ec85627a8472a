//! The error in a text that the generated lexer reads, and whether more text could mend it.

use alloc::format;
use alloc::string::String;

use super::{Suspicion, replay};
use crate::error::{Details, ErrorKind, Unfinished};
use crate::excerpt::line_and_column;
use crate::lexer::cursor::Lexeme;
use crate::lexer::pieces::Pieces;
use crate::tables::plan::Plan;
use crate::tables::{INVALID, SKIP, UNCLOSED};
use crate::viable::Recogniser;

/// The error of a parser that stopped at `position`.
pub(crate) fn locate(
    plan: &'static Plan,
    bottom: u16,
    mut pieces: Pieces<'_>,
    position: usize,
    suspicion: Suspicion,
) -> Details {
    // Whether more text can make some piece into one that fits, and the first such that is unfinished.
    let (text, mut can_grow, mut unfinished) = (pieces.text, false, None);
    let mut tokens = |recogniser: &mut Recogniser| loop {
        let piece = pieces.next();
        if unfinished.is_none() && (piece.open.is_some() || piece.lexeme.kind == UNCLOSED) {
            let fitting = pieces.growths(piece).find(|&kind| kind >= SKIP || recogniser.admits(kind));
            can_grow |= fitting.is_some();
            unfinished = fitting.filter(|_| pieces.is_unfinished(piece)).map(|kind| (piece.lexeme, kind));
        }
        if piece.lexeme.kind < SKIP {
            return Some((piece.lexeme, piece.lexeme.start >= position));
        }
    };
    let (mut details, lexeme) = replay(&mut Recogniser::new(plan, bottom), suspicion.spans(), &mut tokens, suspicion);
    if matches!(details.kind, ErrorKind::UnexpectedToken | ErrorKind::UnexpectedEnd) {
        describe(&mut details, text, lexeme);
        details.is_incomplete |= can_grow;
        if let Some((opening, kind)) = unfinished {
            let (span, name) = (opening.start..text.len(), name(plan, kind));
            details.summary = match opening.kind {
                UNCLOSED => format!("unfinished {name}: {} is never closed", quote(&text[opening.span()])),
                _ => format!("unfinished {name} {}", quote(&text[span.clone()])),
            };
            details.unfinished = Some(Unfinished { line_and_column: line_and_column(text, span.start), span });
        }
    } else {
        // The phrase that failed may only be the inside of a comment.
        details.is_incomplete = unfinished.is_some_and(|(opening, _)| opening.start < details.span.end);
    }
    details.locate(text);
    details
}

/// What to call a kind after "unfinished".
fn name(plan: &Plan, kind: u16) -> &'static str {
    let label =
        kind.checked_sub(SKIP).map_or_else(|| plan.labels[usize::from(kind)], |skip| plan.skips[usize::from(skip)]);
    match label {
        "skip" if kind >= SKIP => "comment",
        _ if label.starts_with('"') || label.starts_with("r\"") => "token",
        _ => ["a ", "an "].iter().find_map(|article| label.strip_prefix(article)).unwrap_or(label),
    }
}

/// Says what stands at an error of syntax.
fn describe(details: &mut Details, text: &str, lexeme: Lexeme) {
    let (found, first) = (quote(&text[lexeme.span()]), lexeme.start..text.ceil_char_boundary(lexeme.start + 1));
    (details.kind, details.span, details.summary) = match lexeme.kind {
        _ if details.kind == ErrorKind::UnexpectedEnd => (details.kind, lexeme.span(), "found end of input".into()),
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
