//! Calls that go on after errors, against one another and against `parse`.

use bumpalo::Bump;
use precede::__private::finely_cut_tree;
use precede::{Error, ErrorKind, grammar};
use precede_reference::{Rng, replaced};
use precede_tests_trees::{Editor, rounds, told};

use super::languages::{Failure, Fed, Lines, Plain, lex};
use super::texts::{SNIPPETS, Style, program, texts};
use super::{Limits, NONE, Parsed, limited, limits, logged};

type Recovered = (Option<String>, Vec<Error<Failure>>);

/// What holds of any call of `recovering`, given what the same call gives without it.
#[track_caller]
fn check_recovery(parsed: &Parsed, (value, errors): &Recovered, about: &str) {
    let too_deep = errors.iter().filter(|error| error.kind() == ErrorKind::TooDeep).count();
    assert!(too_deep <= usize::from(value.is_none()), "{about}: {value:?} {errors:?}");
    match parsed {
        Ok(parsed) => assert_eq!((value.as_ref(), &errors[..]), (Some(parsed), &[][..]), "{about}"),
        // A repair may change the phrase that fails.
        Err(first) if first.kind() == ErrorKind::Action && !errors.contains(first) => {
            assert!(errors.iter().any(|error| error.repair().next().is_some()), "{about}: {errors:?}");
        }
        Err(first) => assert_eq!(errors.first(), Some(first), "{about}: {errors:?}"),
    }
}

/// The calls of one grammar, so that what checks them is compiled once.
struct Calls {
    parse: fn(&str, Limits) -> Parsed,
    recover: fn(&str, Limits) -> Recovered,
    recover_with: fn(&str, Limits) -> Recovered,
    tree: fn(&str, Limits) -> precede::Tree,
}

impl Calls {
    /// Checks that all calls agree, and gives the kind and the start of each error.
    fn agree(&self, text: &str, limits: Limits) -> Vec<(ErrorKind, usize)> {
        let (about, parsed) = (format!("{text:?} {limits:?}"), (self.parse)(text, limits));
        let (without, with) = ((self.recover)(text, limits), (self.recover_with)(text, limits));
        assert_eq!((without.1.first(), &without.0), (parsed.as_ref().err(), &with.0), "{about}");
        check_recovery(&parsed, &with, &about);
        let found = with.1.iter().map(|error| (error.kind(), error.span().start)).collect();
        let errors = told((self.tree)(text, limits).errors(), text);
        assert_eq!([told(without.1, text), told(with.1, text)], [errors.clone(), errors], "{about}");
        found
    }
}

macro_rules! calls {
    ($parser:ident) => {
        Calls {
            parse: |text, limits| limited($parser::file::<u8, ()>(), limits).parse(text),
            recover: |text, limits| limited($parser::file::<u8, ()>(), limits).recovering().parse(text),
            recover_with: |text, limits| {
                limited($parser::file::<u8, ()>(), limits).recovering().parse_with(text, &mut ())
            },
            tree: |text, limits| finely_cut_tree(limited($parser::file::<u8, ()>(), limits), text),
        }
    };
}

const LINES: Calls = calls!(Lines);
const PLAIN: Calls = calls!(Plain);

#[test]
fn all_ways_to_recover_agree_under_limits() {
    let mut rng = Rng(3);
    for (style, calls) in [(Style::Lines, LINES), (Style::Plain, PLAIN)] {
        for text in texts(style, rounds(6), &mut rng) {
            for limits in limits(&mut rng) {
                calls.agree(&text, limits);
            }
        }
    }
}

#[test]
fn a_limit_comes_first_just_where_the_text_as_written_passes_it() {
    use ErrorKind::{TooDeep, UnexpectedToken};
    // Only the opener that the repair adds makes these too deep, and before their errors.
    assert_eq!(LINES.agree("a, b)", (1, NONE.1)), [(UnexpectedToken, 1), (TooDeep, 0)]);
    assert_eq!(LINES.agree("a:\n b", (1, NONE.1)), [(UnexpectedToken, 1), (TooDeep, 0)]);
    // The repair drops the token at which this is too high.
    assert_eq!(LINES.agree("x = a\n<if a:\n a", (NONE.0, 2)), [(TooDeep, 6), (UnexpectedToken, 7)]);
    // Recovery cuts this off before its end.
    assert_eq!(LINES.agree(&format!("a b\n{}", "(".repeat(100)), (5, NONE.1)), [(UnexpectedToken, 2), (TooDeep, 8)]);
    let parser = Fed::file::<u8, _>().max_depth(1).recovering();
    let errors = parser.parse_tokens_with(lex("a, b)"), &mut Vec::new()).1;
    assert_eq!(errors.iter().map(Error::kind).collect::<Vec<_>>(), [UnexpectedToken, TooDeep]);
}

#[test]
fn a_first_error_that_may_be_in_a_comment_is_incomplete() {
    for (text, limits, kind) in [("a /* 300", NONE, ErrorKind::Action), ("a /* b", (3, NONE.1), ErrorKind::TooDeep)] {
        assert_eq!(LINES.agree(text, limits), [(kind, 5)]);
        assert!((LINES.recover_with)(text, limits).1[0].is_incomplete());
    }
}

#[test]
fn the_state_sees_the_repaired_text_once() {
    let (parser, mut compared) = (Lines::file::<u8, _>(), 0);
    for text in texts(Style::Lines, rounds(30), &mut Rng(4)) {
        let ((value, errors), log) = logged(|log| parser.recovering().parse_with(&text, log));
        let repaired = replaced(&text, errors.iter().flat_map(Error::repair));
        let (wanted, wanted_log) = logged(|log| parser.parse_with(&repaired, log));
        assert!(!wanted.as_ref().is_err_and(|error| error.kind() != ErrorKind::Action), "{text:?} as {repaired:?}");
        assert!(value.is_some(), "{text:?}");
        if !log.iter().any(|entry| entry == "?") {
            assert_eq!((value, log), (wanted.ok(), wanted_log), "{text:?} as {repaired:?}");
            compared += errors.len();
        }
    }
    assert!(compared > 5, "{compared}");
}

#[test]
fn external_tokens_recover_under_limits() {
    let mut rng = Rng(5);
    for text in texts(Style::Lines, rounds(20), &mut rng) {
        for limits in limits(&mut rng) {
            let (parser, about) = (limited(Fed::file::<u8, _>(), limits), format!("{text:?} {limits:?}"));
            let (parsed, wanted_log) = logged(|log| parser.parse_tokens_with(lex(&text), log));
            let (recovered, log) = logged(|log| parser.recovering().parse_tokens_with(lex(&text), log));
            check_recovery(&parsed, &recovered, &about);
            assert!(parsed.is_err() || log == wanted_log, "{about}");
        }
    }
}

#[test]
fn edits_hold_under_limits() {
    let mut rng = Rng(8);
    for limits in [NONE, (9, NONE.1), (NONE.0, 7)] {
        let editor = Editor {
            tree: &|text| (LINES.tree)(text, limits),
            errors: &|text| told((LINES.recover_with)(text, limits).1, text),
            snippets: SNIPPETS,
        };
        for _ in 0..rounds(1) {
            let text = program(Style::Lines, &mut rng);
            editor.run(&text, 4, &mut rng);
        }
    }
}

#[test]
fn what_a_generic_parser_gives_outlives_the_text() {
    grammar! {
        parser G<'arena, T: Default + From<u8> + 'arena>;
        state arena: &'arena Bump;
        pub Pair: [&'arena T; 2] { a:Item "," b:Item => [a, b] }
        #[recover(arena.alloc(T::default()))]
        Item: &'arena T { n:r"[1-9]" => arena.alloc(T::from(n.as_bytes()[0] - b'0')) }
    }
    let tree = {
        let (arena, parser) = (Bump::new(), G::pair::<u32>());
        let (value, errors) = parser.recovering().parse_with(&String::from("7,"), &mut &arena);
        let start = parser.prefix().parse_with(&String::from("7,8,"), &mut &arena);
        assert_eq!((value, errors.len(), start), (Some([&7, &0]), 1, Ok(([&7, &8], 3))));
        parser.tree(String::from("7,"))
    };
    assert!(tree.errors().len() == 1 && tree.root().descendants().any(|node| node.is_missing()));
}
