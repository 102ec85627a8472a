//! How much of a text an edit has read again, counted by a function of the lexer.

use std::cell::Cell;
use std::ops::Range;

use precede::__private::finely_cut_tree;
use precede::Tree;
use precede_reference::Rng;
use precede_tests_trees::{Editor, rounds, told};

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
    Item { NAME ("=" | ":") r"[0-9]+" ";", "{" All "}" }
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
    let fresh = Counted::all().tree(tree.text());
    assert!(*tree == fresh);
    assert_eq!(told(tree.errors(), tree.text()), told(fresh.errors(), tree.text()));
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
        assert!(count < 200, "{count} at {line}");
    }
    // Within its history, before it and after it.
    for line in [1300, 1499, 1501] {
        let count = scanned(&mut tree, at(line)..at(line) + 2, "cd");
        assert!(count < 2000, "{count} at {line}");
    }
    let counts = [1500, 3200].map(|line| scanned(&mut tree, equals(line), "="));
    assert!(tree.errors().len() == 0 && counts.iter().all(|&count| count < 100), "{counts:?}");
}

#[test]
fn a_key_reads_little_while_a_closer_is_missing_or_the_text_ends_in_an_error() {
    let block = |lines: usize| format!("{{\n{}}}\n", format!("  {LINE}").repeat(lines));
    let text = format!("{{\n  {}}}\n", block(20).repeat(1000).trim_end().replace('\n', "\n  ") + "\n");
    let mut tree = Counted::all().tree(&text);
    for mut at in [text.len() / 2 + text[text.len() / 2..].find(";\n").unwrap() + 1, text.len()] {
        at += tree.text().len() - text.len();
        for (index, key) in "\n    {\n      cd = 2;\n    }".char_indices() {
            // Of 20,000 names.
            let count = scanned(&mut tree, at + index..at + index, &key.to_string());
            assert!(count < 2500 && tree.errors().len() <= 1, "{count} for key {index} at {at}");
        }
        assert_eq!(tree.errors().len(), 0);
    }
}

#[test]
fn a_closer_is_repaired_where_the_indentation_says_however_far_from_the_error() {
    let text = format!(
        "{{\n  {{\n    {{\n      a = 1;\n    }}\n    b = 2;\n{0}  }}\n{1}}}\n{2}",
        "    c = 3;\n".repeat(400),
        "  d = 4;\n".repeat(400),
        LINE.repeat(400)
    );
    let mut tree = Counted::all().tree(&text);
    let closer = text.find("\n    }").unwrap();
    scanned(&mut tree, closer..closer + 6, "");
    let error = tree.errors().next().unwrap();
    assert_eq!((error.repair().next(), error.opener()), (Some((closer..closer, "\n    }")), Some(10..11)));
    scanned(&mut tree, closer..closer, "\n      }\n    }");
    assert_eq!(tree.errors().next().unwrap().repair().next(), Some((closer + 7..closer + 8, "")));
}

#[test]
fn a_key_among_hundreds_of_errors_repairs_only_those_near_it() {
    let mut tree = Counted::all().tree(&format!("ab 1;\n{LINE}{LINE}").repeat(400));
    SCANNED.set(0);
    let fresh = (Counted::all().tree(tree.text()).errors().len(), SCANNED.get());
    let end = tree.text().len();
    let counts = [end, end / 2].map(|at| scanned(&mut tree, at..at, " "));
    assert!(fresh.0 == 400 && counts[0] < fresh.1 / 20 && counts[1] < fresh.1 / 4, "{counts:?} of {fresh:?}");
}

precede::grammar! {
    parser Commented;
    skip r"\s+";
    #[bounded] skip r"#[^\n]*" extend counted;
    pub All { (r"[a-z]+" ";" | "{" All "}")* }
}

#[test]
fn an_edit_among_many_comments_reads_few_of_them() {
    let mut tree = Commented::all().tree(&format!("a;\n{}b;\n", "# a note\n".repeat(20_000)));
    for (at, new) in [(90_005, "x"), (45_003, "c;\n"), (2, "d;"), (2, "{}"), (180_010, "e;")] {
        SCANNED.set(0);
        tree.edit(at..at, new).unwrap();
        assert!(SCANNED.get() < 1000 && tree.errors().len() == 0, "{} for {new:?}", SCANNED.get());
        assert!(tree == Commented::all().tree(tree.text()));
    }
    // Each attempt at a repair reads those at the ends of the run.
    for (at, new) in
        [(2, "{"), (3, "f"), (4, ";}"), (tree.text()[90_000..].find('\n').unwrap() + 90_005, "g\n"), (2, " ")]
    {
        SCANNED.set(0);
        tree.edit(at..at, new).unwrap();
        assert!(SCANNED.get() < 15_000, "{} for {new:?}", SCANNED.get());
        assert!(tree == Commented::all().tree(tree.text()));
    }
    let editor = Editor {
        tree: &|text| finely_cut_tree(Commented::all(), text),
        errors: &|text| told(Commented::all().recovering().parse(text).1, text),
        snippets: &["{", "}", ";", " a;", "\n", "#", "# b\n# c\n"],
    };
    editor.run(
        &format!("a;\n{0}{{b;\n{0}}}{0}", format!("# {}\n", "a; ".repeat(16)).repeat(20)),
        rounds(200),
        &mut Rng(5),
    );
}

fn is_shouted(_: &str, rest: &str) -> bool {
    rest.ends_with('!')
}

precede::grammar! {
    parser Asking;
    skip r"\s+";
    token LOUD = "?" if is_shouted;
    token CALM = "?";
    #[bounded] token NAME = r"[a-z]+" extend counted;
    pub All { (NAME "=" r"[0-9]+" ";" | CALM | LOUD | "!")* }
}

#[test]
fn a_guard_far_back_is_asked_again_and_its_text_read_only_if_it_changes_its_mind() {
    let mut tree = Asking::all().tree(&format!("{0}?{0}?{0}", LINE.repeat(400)));
    for (new, name, range) in [(" ", "CALM", 0..100), ("!", "LOUD", 800..900), ("!", "LOUD", 0..100)] {
        let end = tree.text().len();
        SCANNED.set(0);
        tree.edit(end..end, new).unwrap();
        assert!(range.contains(&SCANNED.get()), "{} for {new:?}", SCANNED.get());
        assert_eq!(tree.node_at(at(400)).unwrap().name(), name);
        assert!(tree == Asking::all().tree(tree.text()));
    }
}

#[test]
fn edits_around_standing_errors_give_the_tree_of_the_new_text() {
    // The errors are beyond the history of a repair from the start, and the last two within that of one another.
    let broken = |lines: usize| format!("{}ab 1;\n", LINE.repeat(lines));
    let text = format!("{}{}{{\n{}{}}}\n", broken(500), broken(600), broken(40), LINE.repeat(30));
    let editor = Editor {
        tree: &|text| finely_cut_tree(Counted::all(), text),
        errors: &|text| told(Counted::all().recovering().parse(text).1, text),
        snippets: &["{", "}", ";", "=", "1", " ab ", "\n", "$", LINE],
    };
    assert!(editor.run(&text, rounds(30), &mut Rng(rounds(23) as u64))[1] > 0);
}

#[test]
fn a_repair_changes_with_the_habits_of_the_text_after_it() {
    let mut tree = Counted::all().tree(&format!("ab 1;\n{}", LINE.repeat(60)));
    let repair = |tree: &Tree| tree.errors().next().unwrap().repair().next().unwrap().1.trim().to_owned();
    assert_eq!(repair(&tree), "=");
    let end = tree.text().len();
    scanned(&mut tree, end..end, &"ab : 1;\n".repeat(300));
    assert_eq!(repair(&tree), ":");
}

#[test]
fn a_repair_that_has_moved_is_read_again_in_its_new_place() {
    let broken = |lines: usize| format!("{}ab = 1\n", LINE.repeat(lines));
    let mut tree = Counted::all().tree(&[broken(600), broken(300), LINE.repeat(400)].concat());
    scanned(&mut tree, 0..0, "moved = 1;");
    // This is out of the first repair's sight, but the second one's history has that.
    let end = tree.text().len();
    scanned(&mut tree, end..end, LINE);
    assert_eq!(tree.errors().len(), 2);
}

#[test]
fn edits_among_comments_under_layout_give_the_tree_of_the_new_text() {
    precede::grammar! {
        parser Blocks;
        skip r"\s+"; skip r"#[^\n]*";
        layout NEWLINE INDENT DEDENT outside "(" ")";
        pub All { Line* }
        Line { (r"[a-z]+" | "(" r"[a-z]+"* ")") (NEWLINE | ":" NEWLINE INDENT Line+ DEDENT) }
    }
    let editor = Editor {
        tree: &|text| finely_cut_tree(Blocks::all(), text),
        errors: &|text| told(Blocks::all().recovering().parse(text).1, text),
        snippets: &["(", ")", ":", " a", "\n", "\n  ", "\nb\n", "#"],
    };
    let comments = format!("  # {}\n", "note ".repeat(10)).repeat(16);
    editor.run(&format!("a:\n{comments}  (b\n{comments}c)\n{comments}d\n"), rounds(200), &mut Rng(7));
}
