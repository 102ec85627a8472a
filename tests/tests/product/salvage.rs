//! The values and the spans that actions get in a repaired text.

use std::num::ParseIntError;
use std::ops::Range;

use precede::{Error, ErrorKind, grammar};

fn places<E>(errors: &[Error<E>]) -> Vec<(ErrorKind, usize)> {
    errors.iter().map(|error| (error.kind(), error.span().start)).collect()
}

grammar! {
    parser Values;
    error ParseIntError;
    skip " ";
    token WORD = r"[a-z]+";
    token NUMBER = r"[0-9]+";

    pub Nested: (&'input str, &'input str) { w:WORD p:Pair => (w, p) }
    #[recover("?")] Pair: &'input str { "(" w:WORD Byte ")" => w }
    Byte: u8 { n:NUMBER => n.parse()? }

    pub Lists: (Vec<u8>, Vec<u8>) { a:Item+ b:Rest => (a, b) }
    #[recover(Vec::new())] Rest: Vec<u8> { "[" Item+ "]" }
    #[inline] Item: u8 { n:NUMBER => n.parse()? }

    pub Unit: &'input str { "<" Name ">" }
    #[recover("?")] Name: &'input str { WORD }

    pub Flags: (u8, u8, u8) { "{" a:Flag ";" b:Sign c:Signed "}" => (a, b, c) }
    #[recover(9)] Flag: u8 { "!" => 1 }
    #[recover(9)] Sign: u8 { "+" => 1, => 0 }
    #[recover(9)] Signed: u8 { "@" "#" "#" "#" => 1 }

    pub Checked: &'input str { Check w:WORD => w }
    Check { "=" Byte => () }

    pub Many: Vec<u8> { Lenient* }
    #[recover(0)] Lenient: u8 { Byte }

    pub Spanned: Range<usize> { "(" WORD c:":" WORD ")" => span!(c) }
}

#[test]
fn the_other_values_of_a_failed_phrase_are_dropped() {
    assert_eq!(Values::nested().recovering().parse("outer (inner 300)").0, Some(("outer", "?")));
    assert_eq!(Values::lists().recovering().parse("1 2 [3 300 4]").0, Some((vec![1, 2], vec![])));
}

#[test]
fn recover_stands_in_on_a_rule_that_takes_no_step() {
    assert_eq!(Values::unit().recovering().parse("<>").0, Some("?"));
}

#[test]
fn recover_stands_in_only_for_a_phrase_that_is_all_made_up() {
    let parse = |text| Values::flags().recovering().parse(text).0.unwrap();
    assert_eq!(
        ["{;+@###}", "{!;+###}", "{!;###}", "{!;@##}", "{!;}"].map(parse),
        [(9, 1, 1), (1, 1, 1), (1, 0, 1), (1, 0, 1), (1, 0, 9)]
    );
}

#[test]
fn recover_stands_in_for_a_phrase_whose_end_had_to_be_dropped() {
    let (value, errors) = Values::flags().recovering().parse("{!;+@ a b c d e}");
    assert_eq!((value, errors.len()), (Some((1, 1, 9)), 1));
}

#[test]
fn a_rule_without_a_value_ends_a_failure() {
    let (value, errors) = Values::checked().recovering().parse("= 300 a");
    assert_eq!((value, places(&errors)), (Some("a"), vec![(ErrorKind::Action, 2)]));
}

#[test]
fn at_most_500_failed_actions_are_reported() {
    let (value, errors) = Values::many().recovering().parse_with(&"300 ".repeat(502), &mut ());
    assert_eq!((value, errors.len()), (Some(vec![0; 502]), 500));
}

#[test]
fn a_token_that_replaces_another_has_an_empty_span() {
    let (span, errors) = Values::spanned().recovering().parse("(a ; b)");
    assert_eq!((span, errors[0].repair().next()), (Some(3..3), Some((3..4, ":"))));
}

grammar! {
    parser Blocks;
    error ParseIntError;
    state spans: Vec<Range<usize>>;
    skip r"\s+";
    layout NEWLINE INDENT DEDENT;
    pub File { Line* }
    Line {
        n:r"[0-9]+" NEWLINE => { spans.push(span!()); n.parse::<u8>()?; }
        "do" NEWLINE i:INDENT Line+ d:DEDENT => spans.extend([span!(), span!(i), span!(d)]),
    }
}

#[test]
fn layout_has_the_spans_that_it_has_in_a_parse() {
    let (text, mut wanted, mut found) = ("do \n  1 \n\n  do\n    2  \n3\n", Vec::new(), Vec::new());
    Blocks::file().parse_with(text, &mut wanted).unwrap();
    let errors = Blocks::file().recovering().parse_with(&format!("{text}?"), &mut found).1;
    assert_eq!((errors.len(), found), (1, wanted));
}

#[test]
fn a_failed_action_under_layout_runs_once_and_keeps_its_place_among_the_errors() {
    for (text, count) in [("1 \ndo\n  2 \n  300 \n4\n", 1), ("1 \ndo\n  2 \n  300 \n4 ?\n", 2)] {
        let mut spans = Vec::new();
        let errors = Blocks::file().recovering().parse_with(text, &mut spans).1;
        assert_eq!(errors[0], Blocks::file().parse_with(text, &mut Vec::new()).unwrap_err());
        assert_eq!(errors[0].span(), spans[2]);
        assert_eq!((errors.len(), spans.len()), (count, 7), "{spans:?}");
    }
}
