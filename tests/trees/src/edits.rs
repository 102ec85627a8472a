//! Seeded edits, each checked against a tree that is made from scratch.

use std::ops::Range;

use precede::Tree;
use precede_reference::Rng;

use crate::{check, check_range, told};

/// So many edits, times `PRECEDE_EDITS`.
pub fn rounds(usual: usize) -> usize {
    usual * std::env::var("PRECEDE_EDITS").map_or(1, |factor| factor.parse().unwrap())
}

pub struct Editor<'a> {
    pub tree: &'a dyn Fn(&str) -> Tree,
    /// What [`told`] makes of the errors of `recovering`.
    pub errors: &'a dyn Fn(&str) -> Vec<String>,
    /// Texts to type.
    pub snippets: &'a [&'a str],
}

impl Editor<'_> {
    fn draw(&self, tree: &Tree, near: usize, rng: &mut Rng) -> (Range<usize>, String) {
        let text = tree.text();
        let anywhere = |rng: &mut Rng| text.floor_char_boundary(rng.below(text.len() + 1));
        let at = match rng.below(20) {
            0 => 0,
            1 => text.len(),
            2..8 => text.floor_char_boundary((near + rng.below(60)).saturating_sub(30)),
            _ => anywhere(rng),
        };
        let leaf = tree.node_at(at).map_or(at..at, |leaf| leaf.span());
        let line = text[..at].rfind('\n').map_or(0, |end| end + 1);
        let indented = text.len() - text[line..].trim_start_matches([' ', '\t']).len();
        let snippet = rng.pick(self.snippets).to_owned();
        match rng.below(12) {
            0 | 1 => (at..at, snippet),
            2 | 3 => (leaf.start..leaf.start, snippet),
            4 => (leaf, snippet),
            5 | 6 => (leaf, String::new()),
            7 => (at..text.ceil_char_boundary(at + (1 << rng.below(10))), String::new()),
            8 => (line..indented, rng.pick(&["", " ", "    ", "        ", "\t"]).into()),
            9 => {
                let from = anywhere(rng);
                (at..at, text[from..text.ceil_char_boundary(from + (1 << rng.below(10)))].into())
            }
            // These mostly leave a valid text valid.
            _ => {
                let node = tree
                    .node_at(at)
                    .and_then(|leaf| leaf.ancestors().nth(rng.below(6)))
                    .filter(|node| node.span().len() < 2000);
                let Some(node) = node else { return (at..at, " ".into()) };
                let other = tree
                    .node_at(anywhere(rng))
                    .and_then(|leaf| leaf.ancestors().find(|other| other.kind() == node.kind()));
                (node.span(), other.filter(|other| other.span().len() < 2000).unwrap_or(node).text().into())
            }
        }
    }

    /// Makes edits, and takes them back before they pile up. Says after how many the text was valid, and had several errors.
    pub fn run(&self, text: &str, count: usize, rng: &mut Rng) -> [usize; 2] {
        let (mut tree, mut undos, mut near, mut counts) = ((self.tree)(text), Vec::new(), 0, [0; 2]);
        check(&tree);
        // Walking all nodes takes far longer than parsing.
        let every = 1 + text.len() / 200;
        for round in 0..count {
            let undo = undos.pop_if(|_| rng.percent(45)).or_else(|| (undos.len() > 8).then(|| undos.pop()).flatten());
            let is_new = undo.is_none();
            let (span, new) = undo.unwrap_or_else(|| self.draw(&tree, near, rng));
            let (old_text, old) = (tree.text().to_owned(), (round % every == 0).then(|| tree.clone()));
            let changed = tree.edit(span.clone(), &new).unwrap();
            let (edited, text) = (span.start..span.start + new.len(), tree.text());
            let about = || {
                let path = std::env::temp_dir().join("precede-edited");
                std::fs::write(&path, &old_text).unwrap();
                format!("{span:?} replaced by {new:?} in round {round}, in {path:?}")
            };
            assert!(text == [&old_text[..span.start], &new, &old_text[span.end..]].concat(), "{}", about());
            assert!(
                changed.start <= edited.start && edited.end <= changed.end && text.get(changed.clone()).is_some(),
                "{}",
                about()
            );
            let errors = told(tree.errors(), text);
            assert_eq!(errors, (self.errors)(text), "{}", about());
            assert!(tree == (self.tree)(text), "{}", about());
            if let Some(old) = old {
                assert!(old.text() == old_text && old == (self.tree)(&old_text), "{}", about());
                check(&tree);
                check_range(&old, &tree, changed);
            }
            counts = [counts[0] + usize::from(errors.is_empty()), counts[1] + usize::from(errors.len() > 1)];
            near = edited.end;
            undos.extend(is_new.then(|| (edited, old_text[span].to_owned())));
        }
        counts
    }
}
