//! The range in which an edit has changed a tree.

use core::ops::Range;

use super::Change;
use crate::nodes::page::Record;
use crate::nodes::place::Place;
use crate::nodes::spine::{Spine, Way};

/// The first new record on that way which is not as it was, and whether more has changed there than a leaf with text.
fn common<'a>(
    [old, new]: [&'a Spine; 2],
    mut next: [Option<Place<'a>>; 2],
    way: Way,
    is_same: impl Fn(Place<'_>, Place<'_>) -> bool,
) -> Option<(Place<'a>, bool)> {
    while let [Some(first), Some(second)] = next {
        if !is_same(first, second) {
            let shape = |place: Place<'_>| {
                let Record { key, label, end, .. } = place.record();
                (place.start() < end).then_some((key, label))
            };
            return Some((second, shape(first).is_none() || shape(first) != shape(second)));
        }
        next = [first.step(old, way), second.step(new, way)];
    }
    None
}

/// `shared` is how many pages the two have in common at the start and at the end.
#[inline]
pub(super) fn changed(spines: [&Spine; 2], shared: [usize; 2], change: &Change) -> Range<usize> {
    let (new, edited) = (spines[1], change.span.start..change.shift(change.span.end));
    let edges = |way: Way| spines.map(|spine| Place::edge(spine, shared[0]..spine.summary().pages - shared[1], way));
    let is_before = |old: Place<'_>, new: Place<'_>| old.record() == new.record() && old.record().end <= edited.start;
    let is_after = |old: Place<'_>, new: Place<'_>| {
        old.start() >= change.span.end
            && new.start() == change.shift(old.start())
            && new.record() == Record { end: change.shift(old.record().end), ..old.record() }
    };
    // A phrase that has changed must have some of its text in the range.
    let solid = |place: Place<'_>, way: Way| {
        let mut tokens = core::iter::successors(place.token(new, way), |token| token.token(new, way));
        tokens.find(|token| token.start() < token.record().end).map(|token| token.start()..token.record().end)
    };
    let start = common(spines, edges(Way::On), Way::On, is_before).map_or(0, |(first, is_deep)| {
        if is_deep { solid(first, Way::Back).map_or(0, |token| token.start) } else { first.start() }
    });
    let end = common(spines, edges(Way::Back), Way::Back, is_after).map_or(edited.end, |(last, is_deep)| {
        if is_deep { solid(last, Way::On).map_or(new.summary().bytes, |token| token.end) } else { last.record().end }
    });
    start.min(edited.start)..end.max(edited.end)
}
