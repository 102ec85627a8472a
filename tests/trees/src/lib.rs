//! What must hold of any tree and of any edit.

mod edits;

use std::fmt::Display;
use std::ops::Range;

use precede::{Error, ErrorKind, Node, Tree};

pub use self::edits::{Editor, rounds};

/// All that can be told of some errors of syntax in a text.
pub fn told<E: Display>(errors: impl IntoIterator<Item = Error<E>>, text: &str) -> Vec<String> {
    let tell = |error: Error<E>| {
        let (repair, expected): (Vec<_>, Vec<_>) = (error.repair().collect(), error.expected().collect());
        let facts = (error.kind(), error.span(), error.is_incomplete(), error.unfinished(), repair, expected);
        format!("{error}\n{}\n{facts:?}", error.render(text))
    };
    errors.into_iter().filter(|error| error.kind() != ErrorKind::Action).map(tell).collect()
}

/// Checks that the leaves spell the text, and that all ways to move agree.
pub fn check(tree: &Tree) {
    let (root, mut spelt) = (tree.root(), 0);
    assert_eq!((root.span(), root.parent(), root.next_sibling()), (0..tree.text().len(), None, None));
    let (mut pending, mut walk) = (vec![root], root.descendants());
    while let Some(node) = pending.pop() {
        let (children, span): (Vec<Node<'_>>, _) = (node.children().collect(), node.span());
        assert_eq!(walk.next(), Some(node));
        let backwards = std::iter::successors(node.last_child(), |child| child.previous_sibling());
        assert!(backwards.eq(children.iter().rev().copied()), "{node:?} in\n{tree}");
        assert!(children.iter().all(|child| child.parent() == Some(node)), "{node:?} in\n{tree}");
        assert_eq!(span.start, spelt, "{node:?} in\n{tree}");
        let is_extra = |node: &Node<'_>| node.is_skipped() || node.is_error();
        if let [first, .., last] | [first @ last] = &children[..] {
            assert_eq!(last.span().end, span.end, "{node:?} in\n{tree}");
            assert!(!node.is_token() && (node == root || !(is_extra(first) || is_extra(last))), "{node:?} in\n{tree}");
        } else if span.is_empty() {
            assert!(!is_extra(&node), "{node:?} in\n{tree}");
        } else {
            assert!(!node.is_missing() && (node.is_token() || is_extra(&node)), "{node:?} in\n{tree}");
            assert_eq!([span.start, span.end - 1].map(|offset| tree.node_at(offset)), [Some(node); 2]);
            spelt = span.end;
        }
        pending.extend(children.into_iter().rev());
    }
    assert_eq!((spelt, walk.next(), tree.node_at(spelt)), (tree.text().len(), None, None));
    let is_repaired = root.descendants().any(|node| node.is_error() || node.is_missing());
    assert!(!is_repaired || tree.errors().len() > 0, "{tree}");
}

/// The nodes that have text, all of it in this range, with the spans that they have within that.
fn within(tree: &Tree, range: Range<usize>) -> Vec<(String, Range<usize>, usize)> {
    let nodes = tree.root().descendants().skip(1).map(|node| (node, node.span()));
    let inside = nodes.filter(|(_, span)| !span.is_empty() && range.start <= span.start && span.end <= range.end);
    inside
        .map(|(node, span)| {
            (
                node.field_names().chain([node.name()]).collect(),
                span.start - range.start..span.end - range.start,
                node.children().count(),
            )
        })
        .collect()
}

/// Checks that no node has changed outside the range that an edit has given.
pub fn check_range(old: &Tree, new: &Tree, changed: Range<usize>) {
    let [old_len, new_len] = [old, new].map(|tree| tree.text().len());
    let sides =
        [[0..changed.start, 0..changed.start], [changed.end + old_len - new_len..old_len, changed.end..new_len]];
    for [before, after] in sides {
        let (before, after) = (within(old, before), within(new, after));
        let differing =
            (0..before.len().max(after.len())).map(|at| (before.get(at), after.get(at))).find(|pair| pair.0 != pair.1);
        assert_eq!(differing, None, "{changed:?} from {:?} to {:?}", old.text(), new.text());
    }
}
