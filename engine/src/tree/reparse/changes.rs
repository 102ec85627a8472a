//! The range in which an edit has changed a tree.

use core::ops::Range;

use super::Change;
use crate::tree::store::chunk::Record;
use crate::tree::store::place::Place;
use crate::tree::store::rope::{Rope, Way};
use precede_format::schema::NodeSchema;

/// The first records on that way which differ, and whether more has changed there than a leaf with text.
fn common<'a>(
    [old, new]: [&'a Rope; 2],
    mut next: [Option<Place<'a>>; 2],
    way: Way,
    is_same: impl Fn(Place<'_>, Place<'_>) -> bool,
) -> Option<([Place<'a>; 2], bool)> {
    while let [Some(first), Some(second)] = next {
        let numbers = [first, second].map(|place| place.order().0);
        if first.starts_chunk(way)
            && second.starts_chunk(way)
            && let count @ 1.. = Rope::shared([old, new], numbers, way)
        {
            let beyond =
                |number: usize| if way == Way::On { number + count..usize::MAX } else { 0..number + 1 - count };
            next = [Place::edge(old, beyond(numbers[0]), way), Place::edge(new, beyond(numbers[1]), way)];
            continue;
        }
        if !is_same(first, second) {
            let shape = |place: Place<'_>| {
                let Record { key, label, end, .. } = place.record();
                (place.start() < end).then_some((key, label))
            };
            return Some(([first, second], shape(first).is_none() || shape(first) != shape(second)));
        }
        next = [first.step(old, way), second.step(new, way)];
    }
    None
}

/// Where the outermost phrase starts that is open before these records, and has another rule than it had. Its rule
/// decides the fields of its parts, and their delayed unit rules.
#[inline]
fn reshaped(
    ropes: [&Rope; 2],
    schema: &NodeSchema,
    first: [Place<'_>; 2],
    is_shared: &dyn Fn([Record; 2]) -> bool,
) -> Option<usize> {
    let [old, new] = [0, 1].map(|side| first[side].step(ropes[side], Way::Back));
    // The slot of an extra is that of the symbol before it.
    let (mut last, mut keys, mut start) = ([old?, new?], [new?.record().key | 1; 2], None);
    while let [Some(before), Some(after)] = [0, 1].map(|side| last[side].low(ropes[side], Way::On, keys[side])) {
        let records = [before, after].map(Place::record);
        let highest = records[0].key.max(records[1].key);
        if (records[0].what, records[0].key) != (records[1].what, records[1].key) {
            // A list that is added to stays as it is.
            let below = first[1].low(ropes[1], Way::Back, if highest % 2 == 1 { highest } else { highest - 1 });
            start = Some(below.map_or(0, |below| below.record().end));
        } else if is_shared(records) {
            break;
        }
        for side in (0..2).filter(|&side| records[side].key == highest) {
            // The parts of a list or of a tail belong to the next rule in its slot.
            let is_node = schema.kind(records[side].rule()).is_some();
            (last[side], keys[side]) = ([before, after][side], highest / 2 * 2 - usize::from(is_node));
        }
    }
    start
}

#[inline]
pub(super) fn changed(ropes: [&Rope; 2], schema: &NodeSchema, change: &Change) -> Range<usize> {
    let (new, edited) = (ropes[1], change.span.start..change.shift(change.span.end));
    let edges = |way: Way| ropes.map(|rope| Place::edge(rope, 0..usize::MAX, way));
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
    let end = common(ropes, edges(Way::Back), Way::Back, is_after).map_or(edited.end, |([_, last], is_deep)| {
        if is_deep { solid(last, Way::On).map_or(new.summary().bytes, |token| token.end) } else { last.record().end }
    });
    let end = end.max(edited.end);
    let start = common(ropes, edges(Way::On), Way::On, is_before).map_or(0, |(first, is_deep)| {
        let own = if is_deep { solid(first[1], Way::Back).map_or(0, |token| token.start) } else { first[1].start() };
        let is_shared =
            |[old, new]: [Record; 2]| new.end > end && old.end >= change.span.end && change.shift(old.end) == new.end;
        reshaped(ropes, schema, first, &is_shared).map_or(own, |start| start.min(own))
    });
    start.min(edited.start)..end
}
