//! Where a closer is missing or extra, if that is too far from the error for recovery to see.
//!
//! With a closer missing, each later one closes the phrase within its own, and the outermost opener is left over. The first
//! line that is indented no more than that opener's leads to the opener within, and so on down to the mistake.
//! An extra closer is found in the same way from the one that is left over.

use alloc::vec::Vec;

use super::lines::{Lines, indent_before};
use crate::parser::stepper::Stepper;
use crate::repair::resumed::{HISTORY, Hint, Opener};
use crate::tree::store::place::Place;
use crate::tree::store::rope::Way;
use crate::tree::store::summary::Line;
use precede_format::{END, Symbol};

/// How many lines are looked at in all, and how many slots for the opener around one.
const LINES: usize = 96;
const SLOTS: usize = 32;

pub(super) struct FarClosers<'a, 'b> {
    lines: Lines<'a>,
    /// The last token before the error.
    last: Place<'a>,
    lines_left: usize,
    /// Nothing before this offset has mattered.
    lowest: usize,
    /// Tries a hint, and says whether the search is over.
    attempt: &'b mut dyn FnMut(Hint) -> bool,
}

/// Gives hints for an error at a token with this kind and start, and then the lowest offset that has mattered.
#[inline]
pub(super) fn search<'a>(
    lines: Lines<'a>,
    (parser, wrong, start): (&mut Stepper, Symbol, usize),
    attempt: &mut dyn FnMut(Hint) -> bool,
) -> usize {
    let edge = Place::edge(lines.rope, 0..usize::MAX, Way::Back);
    let Some(last) = edge.and_then(|edge| if edge.is_token() { Some(edge) } else { edge.token(lines.rope, Way::Back) })
    else {
        return usize::MAX;
    };
    let mut this = FarClosers { lines, last, lines_left: LINES, lowest: usize::MAX, attempt };
    let is_settled = this.left_open(parser, wrong).is_some_and(|opener| {
        let at_end = |this: &mut FarClosers<'a, '_>| {
            let hint = Lines::kind(opener).filter(|_| wrong == END).map(|kind| this.hint(opener, kind, start));
            hint.is_some_and(&mut this.attempt)
        };
        this.is_far(opener) && (this.close(opener) || at_end(&mut this))
    });
    if let Some(indent) =
        indent_before(lines.text, start).0.filter(|_| !is_settled && lines.insertions.is_closer(wrong))
    {
        this.find_extra(wrong, indent);
    }
    this.lowest
}

impl<'a> FarClosers<'a, '_> {
    #[inline]
    fn is_far(&mut self, place: Place<'a>) -> bool {
        let is_far = place.token_number(self.lines.rope) + HISTORY / 2 < self.last.token_number(self.lines.rope);
        self.lowest = self.lowest.min(place.start());
        is_far
    }

    /// The record that holds a slot at a token, if that lies beneath the token's own.
    #[inline]
    fn in_slot(&self, token: Place<'a>, slot: usize) -> Option<Place<'a>> {
        token.low(self.lines.rope, Way::Back, 2 * slot + 1)
    }

    /// The opener whose closer would let the wrong token come.
    #[inline]
    fn left_open(&self, parser: &mut Stepper, wrong: Symbol) -> Option<Place<'a>> {
        let insertions = self.lines.insertions;
        let kinds = parser.next_tokens();
        let closer =
            kinds.iter().find(|&kind| insertions.is_closer(kind) && parser.probe().admits_all([kind, wrong]))?;
        let mut after = parser.clone();
        after.read(closer);
        let depth =
            after.symbols().skip(1).take(SLOTS).position(|symbol| insertions.pairs.contains(&(symbol, closer)))?;
        let slot = after.len() - 2 - depth;
        if slot == self.last.record().key / 2 { Some(self.last) } else { self.in_slot(self.last, slot) }
    }

    /// The innermost opener above a slot that is still open at a token.
    #[inline]
    fn open_at(&self, token: Place<'a>, above: usize) -> Option<Place<'a>> {
        let (mut place, mut later) = (token, Vec::new());
        for slot in (above + 1..token.record().key / 2).rev().take(SLOTS) {
            place = self.in_slot(place, slot)?;
            let Some(kind) = Lines::kind(place) else { continue };
            if self.lines.insertions.closers_of(kind).any(|closer| !later.contains(&closer)) {
                return Some(place);
            }
            later.push(kind);
        }
        None
    }

    #[inline]
    fn next_line(&mut self, from: Place<'a>, way: Way, wanted: Line) -> Option<(Place<'a>, Line)> {
        self.lines_left = self.lines_left.checked_sub(1)?;
        self.lines.next(from, way, wanted)
    }

    /// That of a closer before the token at this offset.
    #[inline]
    fn hint(&self, opener: Place<'a>, kind: Symbol, site: usize) -> Hint {
        let second = self.lines.next(opener, Way::On, Line::ANY).map(|(second, _)| second);
        let ends_line = opener.token(self.lines.rope, Way::On) == second;
        let is_next_line = second.is_none_or(|second| second.start() == site);
        Hint::Missing { opener: Opener { kind, start: opener.start(), ends_line }, site, is_next_line }
    }

    /// Looks for the missing closer within an opener's phrase. Says whether the search is over.
    #[inline]
    fn close(&mut self, opener: Place<'a>) -> bool {
        let (lines, slot) = (self.lines, opener.record().key / 2);
        let start =
            lines.line(opener).map_or_else(|| lines.next(opener, Way::Back, Line::ANY), |line| Some((opener, line)));
        let indent = start.map_or(0, |(_, line)| line.indent);
        self.lowest = self.lowest.min(start.map_or(0, |(first, _)| first.start()));
        let (Some(kind), Some((second, body))) = (Lines::kind(opener), lines.next(opener, Way::On, Line::ANY)) else {
            return false;
        };
        let attempt = |this: &mut Self, site: Place<'a>| {
            let hint = this.hint(opener, kind, site.start());
            (this.attempt)(hint)
        };
        // If the body is not indented, as that of a namespace, only a line within another phrase tells anything.
        let is_flat = body.indent <= indent;
        let (mut from, mut wanted) = (opener, Line { indent, key: 0 });
        while let Some((token, line)) = self.next_line(from, Way::On, wanted) {
            if self.in_slot(token, slot) != Some(opener) || token.record().key / 2 <= slot {
                break;
            }
            let is_closer = line.key == 0;
            let is_settled = match self.open_at(token, slot) {
                Some(inner) if is_closer && lines.indent(inner) == line.indent => false,
                Some(inner) => self.close(inner) || (!is_flat && attempt(self, token)),
                None if is_flat && line.indent < indent && token != second => {
                    attempt(self, second) || attempt(self, token)
                }
                None if is_flat && line.indent == indent => false,
                None if is_closer && line.indent == indent => false,
                None => attempt(self, token),
            };
            if is_settled {
                return true;
            } else if line.indent < indent {
                return false;
            }
            from = token;
            wanted.key = if is_flat { token.record().key + 2 } else { 0 };
        }
        is_flat && self.in_slot(second, slot) == Some(opener) && attempt(self, second)
    }

    /// Looks for a closer of this kind that has come too early, given the indentation of the one that is left over.
    #[inline]
    fn find_extra(&mut self, kind: Symbol, mut indent: u16) {
        let (lines, mut from, mut hints) = (self.lines, self.last, Vec::new());
        loop {
            // The line that the closer lines up with should have its opener.
            let Some((first, _)) = self.next_line(from, Way::Back, Line { indent, key: 1 }) else {
                self.lowest = 0;
                break;
            };
            let is_far = self.is_far(first);
            let early = lines.next(first, Way::On, Line::ANY).and_then(|(second, _)| {
                let opener = self.open_at(second, first.record().key / 2 - 1).filter(|&opener| opener >= first)?;
                let closer = second.low(lines.rope, Way::On, opener.record().key | 1)?.token(lines.rope, Way::Back)?;
                Some((opener, closer, lines.line(closer)?))
            });
            let is_early = |(_, closer, line): &(Place<'a>, Place<'a>, Line)| {
                (is_far || !hints.is_empty())
                    && Lines::kind(*closer) == Some(kind)
                    && line.indent > indent
                    && *closer < from
            };
            let Some((opener, closer, line)) = early.filter(is_early) else { break };
            let opener = Opener { kind: Symbol(opener.record().what), start: opener.start(), ends_line: false };
            hints.push(Hint::Extra { opener, site: closer.start() });
            (from, indent) = (closer, line.indent);
        }
        hints.into_iter().rev().any(&mut self.attempt);
    }
}
