//! Finding lines by their indentation, in logarithmic time.

use crate::tree::store::chunk::Sort;
use crate::tree::store::place::Place;
use crate::tree::store::rope::{Rope, Way};
use crate::tree::store::summary::Line;
use precede_format::Symbol;
use precede_format::insertions::InsertionTable;

/// The indentation of a token at this offset if it starts its line, and where the blanks before it start.
#[inline(always)]
pub(super) fn indent_before(text: &str, offset: usize) -> (Option<u16>, usize) {
    let (mut before, mut tabs) = (&text.as_bytes()[..offset], 0);
    loop {
        // Eight bytes at a time, since most lines start with several spaces.
        while let Some(&word) = before.last_chunk::<8>() {
            let spaces = (u64::from_le_bytes(word) ^ u64::from_le_bytes([b' '; 8])).leading_zeros() as usize / 8;
            before = &before[..before.len() - spaces];
            if spaces < 8 {
                break;
            }
        }
        match before {
            [rest @ .., blank @ (b' ' | b'\t')] => (before, tabs) = (rest, tabs + usize::from(*blank == b'\t')),
            [] | [.., b'\n' | b'\r'] => {
                return (Some(u16::try_from(offset - before.len() + 7 * tabs).unwrap_or(u16::MAX)), before.len());
            }
            _ => return (None, before.len()),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lines<'a> {
    pub(super) rope: &'a Rope,
    pub(super) text: &'a str,
    pub(super) insertions: &'static InsertionTable,
}

impl<'a> Lines<'a> {
    /// The kind of a token of the text.
    #[inline]
    pub(super) fn kind(place: Place<'_>) -> Option<Symbol> {
        let record = place.record();
        (record.sort == Sort::Token && place.start() < record.end).then_some(Symbol(record.what))
    }

    /// The line that a token starts, if it does.
    #[inline]
    pub(super) fn line(self, place: Place<'_>) -> Option<Line> {
        let key = if self.insertions.is_closer(Self::kind(place)?) { 0 } else { place.record().key };
        Some(Line { indent: indent_before(self.text, place.start()).0?, key })
    }

    /// The indentation of the line that a token is on.
    #[inline]
    pub(super) fn indent(self, place: Place<'a>) -> u16 {
        let line = self.line(place).or_else(|| Some(self.next(place, Way::Back, Line::ANY)?.1));
        line.map_or(0, |line| line.indent)
    }

    /// The next line on that way which reaches this one, and its first token.
    #[inline]
    pub(super) fn next(self, mut place: Place<'a>, way: Way, wanted: Line) -> Option<(Place<'a>, Line)> {
        let mut chunk = usize::MAX;
        loop {
            place = place.token(self.rope, way)?;
            if place.order().0 != chunk {
                place = self.skip_runs(place, way, wanted)?;
                chunk = place.order().0;
            }
            if let Some(line) = self.line(place).filter(|line| line.reaches(wanted)) {
                return Some((place, line));
            }
        }
    }

    /// The first record from this one on whose run has such a line.
    #[inline]
    fn skip_runs(self, place: Place<'a>, way: Way, wanted: Line) -> Option<Place<'a>> {
        let run = |chunks, way| Some(self.rope.find(chunks, way, &|chunks, _| chunks.has_checkpoint)?.1.chunks);
        let own = run(0..place.order().0 + 1, Way::Back)?;
        let chunks = if way == Way::On { own..usize::MAX } else { 0..own + 1 };
        let found = self.rope.find(chunks, way, &|chunks, _| chunks.line.is_some_and(|line| line.reaches(wanted)))?;
        match way {
            _ if found.1.chunks == own => Some(place),
            Way::On => Some(Place::enter(found, way)),
            Way::Back => Place::edge(self.rope, 0..run(found.1.chunks + 1..usize::MAX, Way::On)?, way),
        }
    }
}
