//! Writing inserted tokens into a text, with the blanks and the line breaks that they need.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use super::source::{Edit, Gap, Placement};
use super::token::Origin;
use crate::lexer::is_word_char;
use crate::lexer::layout::Layout;
use precede_format::insertions::InsertionTable;
use precede_format::{END, Symbol};

/// Where blanks are written.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Blanks {
    BetweenWords,
    Everywhere,
    Nowhere,
}

pub(super) struct Speller<'a> {
    pub(super) text: &'a str,
    pub(super) insertions: &'static InsertionTable,
    /// Its kinds, and its state at the gap.
    pub(super) layout: Option<([Symbol; 3], &'a Layout)>,
    pub(super) gap: &'a Gap,
    pub(super) kinds: &'a [Symbol],
}

/// Where the line with this offset starts.
#[inline]
fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
}

impl Speller<'_> {
    #[inline]
    pub(super) fn edits(&self) -> Vec<Edit> {
        let mut edits: Vec<Edit> =
            [Blanks::BetweenWords, Blanks::Everywhere, Blanks::Nowhere].map(|blanks| self.edit(blanks)).into();
        edits.dedup_by(|edit, last| (&edit.text, &edit.range) == (&last.text, &last.range));
        edits
    }

    #[inline]
    fn is_made(&self, kind: Symbol) -> bool {
        self.layout.is_some_and(|(kinds, _)| kinds.contains(&kind))
    }

    /// What is replaced, and whether that starts a line. Under `layout`, a gap at the start of a line takes in its indentation.
    #[inline]
    fn range(&self, blanks: Blanks) -> (Range<usize>, bool) {
        let Gap { last_end, first, kept, .. } = *self.gap;
        let is_kept_text = kept.kind != END && kept.origin == Origin::Input;
        let is_between_lines = self.layout.is_some() && self.gap.is_after_layout;
        let own_line = is_between_lines.then(|| last_end + line_start(&self.text[last_end..], first.start - last_end));
        let is_first = self.text[..last_end].trim_start_matches('\u{FEFF}').is_empty();
        // The last line break may be one that does not count, so the last resort is to write all since the last token anew.
        let own_line = own_line
            .map(|start| if blanks == Blanks::Nowhere { last_end } else { start })
            .filter(|&start| start > last_end || is_first);
        let start = match (own_line, &self.gap.dropped, self.gap.placement) {
            (Some(start), ..) => start,
            _ if is_between_lines || first.origin == Origin::Layout => last_end,
            (_, Some(dropped), _) => dropped.start,
            (_, None, Placement::BeforeNext) => kept.start,
            _ => last_end,
        };
        let sets_line =
            is_between_lines || self.gap.drops_layout || self.kinds.last().is_some_and(|&last| self.is_made(last));
        let end = if sets_line && is_kept_text {
            kept.start
        } else {
            self.gap.dropped.as_ref().map_or(start, |dropped| dropped.end)
        };
        (start..end.max(start), own_line.is_some())
    }

    #[inline]
    fn edit(&self, blanks: Blanks) -> Edit {
        let (range, starts_line) = self.range(blanks);
        let (mut text, mut made) = (String::new(), Vec::new());
        let mut levels = self.layout.map(|(_, layout)| layout.indentations()).unwrap_or_default();
        // What the next token needs before its indentation, if it is to start a line.
        let mut opening =
            (self.layout.is_some() && self.gap.is_after_layout).then_some(if starts_line { "" } else { "\n" });
        if let (Placement::OwnLine(model), None, Blanks::BetweenWords) = (self.gap.placement, self.layout, blanks) {
            let line = &self.text[line_start(self.text, model)..model];
            (opening, levels) = (Some("\n"), [line[..line.len() - line.trim_start().len()].into()].into());
        }
        let separate = |text: &mut String, opening: Option<&str>, levels: &[String], next: &str| {
            let last = text.chars().next_back().or_else(|| self.text[..range.start].chars().next_back());
            let needs_blank = last.zip(next.chars().next()).is_some_and(|(last, next)| match blanks {
                Blanks::BetweenWords => is_word_char(last) && is_word_char(next),
                Blanks::Everywhere => !last.is_whitespace() && !next.is_whitespace(),
                Blanks::Nowhere => false,
            });
            match opening {
                Some(opening) => text.extend([opening, levels.last().map_or("", String::as_str)]),
                None => text.extend(needs_blank.then_some(self.insertions.blank)),
            }
        };
        for &kind in self.kinds {
            match self.layout.and_then(|(kinds, _)| kinds.iter().position(|&other| other == kind)) {
                Some(0) => opening = Some("\n"),
                Some(1) => levels.push(levels.last().cloned().unwrap_or_default() + "    "),
                Some(_) => _ = levels.pop(),
                None => {
                    let spelt =
                        self.gap.spelling.as_deref().filter(|_| made.is_empty()).unwrap_or(self.insertions.text(kind));
                    separate(&mut text, opening.take(), &levels, spelt);
                    made.push((kind, text.len()..text.len() + spelt.len()));
                    text += spelt;
                }
            }
        }
        // The end of the text ends its line and its blocks anyway.
        if self.gap.kept.kind != END || opening.is_none() {
            separate(&mut text, opening.filter(|_| self.layout.is_some()), &levels, &self.text[range.end..]);
        }
        Edit { anchor: range.start, range, text, made, origin: Origin::Inserted }
    }
}
