//! How much of a text an edit has read again, counted by a function of the lexer.

use std::cell::Cell;
use std::ops::Range;

use precede::Tree;

thread_local!(static SCANNED: Cell<usize> = const { Cell::new(0) });

fn counted(_: &str, _: &str) -> Option<usize> {
    SCANNED.set(SCANNED.get() + 1);
    Some(0)
}

precede::grammar! {
    parser Counted;
    skip r"\s+";
    #[bounded] token NAME = r"[a-z]+" extend counted;
    pub All { Item* }
    Item { NAME "=" r"[0-9]+" ";", "{" All "}" }
}

/// Each line is a name and three more tokens.
const LINE: &str = "ab = 1;\n";
const LINES: usize = 4000;

fn at(line: usize) -> usize {
    line * LINE.len()
}

/// How many names an edit scans. Its tree must be that of the new text.
#[track_caller]
fn scanned(tree: &mut Tree, span: Range<usize>, new: &str) -> usize {
    SCANNED.set(0);
    tree.edit(span, new).unwrap();
    let count = SCANNED.get();
    assert!(*tree == Counted::all().tree(tree.text()));
    count
}

#[test]
fn a_valid_edit_reads_a_few_lines_wherever_it_is() {
    let mut tree = Counted::all().tree(&LINE.repeat(LINES));
    for line in [0, 1, 777, 2000, LINES - 1, LINES] {
        let counts = [scanned(&mut tree, at(line)..at(line), LINE), scanned(&mut tree, at(line)..at(line + 1), "")];
        assert!(counts.iter().all(|&count| count < 100), "{counts:?} at {line}");
    }
}

#[test]
fn an_error_is_repaired_again_only_if_the_edit_is_in_its_sight() {
    let mut tree = Counted::all().tree(&LINE.repeat(LINES));
    let equals = |line: usize| at(line) + 3..at(line) + 4;
    // The later of two errors costs no more for the text before it.
    let counts = [3200, 1500].map(|line| scanned(&mut tree, equals(line), " "));
    assert!(tree.errors().len() == 2 && counts.iter().all(|&count| count < 2000), "{counts:?}");
    for line in [100, 2300, 3990] {
        let count = scanned(&mut tree, at(line)..at(line) + 2, "longer");
        scanned(&mut tree, at(line)..at(line) + 6, "cd");
        assert!(count < 100, "{count} at {line}");
    }
    // Within its history, before it and after it.
    for line in [1300, 1499, 1501] {
        let count = scanned(&mut tree, at(line)..at(line) + 2, "cd");
        assert!(count < 2000, "{count} at {line}");
    }
    let counts = [1500, 3200].map(|line| scanned(&mut tree, equals(line), "="));
    assert!(tree.errors().len() == 0 && counts.iter().all(|&count| count < 100), "{counts:?}");
}
