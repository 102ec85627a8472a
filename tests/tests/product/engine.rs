//! What the engine does for large grammars, long rules and deep stacks, which random grammars seldom have.

use precede::{ErrorKind, grammar};
use precede_codegen::internal::Checked;

#[test]
fn a_debug_builds_frame_does_not_grow_with_the_rules() {
    /// Each `*` makes four rules of one.
    macro_rules! parse {
        ($size:literal [* $($stars:tt)*] $([$($rule:tt)*])*) => {
            parse!($size [$($stars)*] $([$($rule)* "a"] [$($rule)* "b"] [$($rule)* "c"] [$($rule)* "d"])*)
        };
        ($size:literal [] $([$($rule:tt)*])*) => {{
            grammar! {
                parser G;
                pub All: u8 { all:Big+ => all.iter().map(|big| big[$size - 1]).sum() }
                Big: [u8; $size] { $($($rule)* => [1; $size],)* }
            }
            let thread = std::thread::Builder::new().stack_size(256 << 10);
            thread.spawn(|| G::all().parse("abcddcba")).unwrap().join().unwrap()
        }};
    }
    assert_eq!(parse!(1024 [* * * *] []), Ok(2));
    // Few enough for direct code.
    assert_eq!(parse!(8192 [* *] []), Ok(4));
}

mod large {
    include!(concat!(env!("OUT_DIR"), "/large.rs"));
}

#[test]
fn a_large_grammar_with_large_values_needs_little_stack() {
    use large::{Large, V0};
    let run = || {
        assert!(matches!(Large::n0().parse("K0 [ K3 ( K4 a ) K3 b ]"), Ok(V0::Many(items)) if items.len() == 2));
        assert!(Large::n0().max_height(9).prefix().parse("K0 a )").is_ok() && Large::n0().parse("K0 ( K1 a").is_err());
        let (value, errors) = Large::n0().recovering().parse("K0 [ K3 ( K4 a K3 b ]");
        assert!(matches!(value, Some(V0::Many(items)) if items.len() == 2) && errors.len() == 1);
    };
    std::thread::Builder::new().stack_size(64 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_unit_rule_is_skipped_just_if_it_leaves_the_values_as_they_are() {
    let is_skipped = |rule: &str| {
        let source = format!("parser G; error u8; pub {rule} X: u8 {{ \"x\" => 1 }} Q {{ \"q\" => f() }}");
        let checked = Checked::new(source.parse().unwrap());
        let grammar = &checked.analysis.unwrap().plan.unwrap().augmented.grammar;
        checked.encoded.unwrap().skipped[grammar.rules_of(grammar.starts()[0])[0].index()]
    };
    let passing = ["X", "x:X => x", "x:X => { x }", "mut x:X => (x)"].map(|rule| format!("S: u8 {{ {rule} }}"));
    for rule in passing.iter().map(String::as_str).chain(["S { Q }", "S { Q => () }", "S { \"s\" => {} }"]) {
        assert!(is_skipped(rule), "{rule}");
    }
    let acting = ["x:X => y", "x:X => x + 1", "x:X => x?", "x:X => [x]", "x:X => { x; }", "X => 1", "x:X => (x,)"];
    let acting = acting.map(|rule| format!("S: u8 {{ {rule} }}"));
    for rule in acting.iter().map(String::as_str).chain(["S: u16 { x:X => x }", "S { X => () }", "S { Q => f() }"]) {
        assert!(!is_skipped(rule), "{rule}");
    }
}

#[test]
fn every_symbol_of_a_long_handle_is_checked() {
    grammar! {
        parser G;
        extern token char { "a" => 'a', "b" => 'b', "x" => 'x', "y" => 'y', "z" => 'z' }
        pub S: usize {
            "b" S,
            "b" "b" "a" "a" "a" "a" "a" "a" "x" => 9,
            "b" "b" "a" "a" "a" "a" "a" "a" "a" "y" => 10,
            "b" "b" "a" "a" "a" "a" "a" "a" "a" "a" "a" "a" "z" => 13,
        }
    }
    let parse = |text: &str| G::s().parse_tokens(text.char_indices().map(|(at, c)| (c, at..at + 1))).ok();
    for (len, (own, last)) in (1..16).flat_map(|len| [(9, 'x'), (10, 'y'), (13, 'z')].map(|rule| (len, rule))) {
        for count in 0..len {
            let text = format!("{}{}{last}", "b".repeat(count), "a".repeat(len - 1 - count));
            assert_eq!(parse(&text), (count >= 2 && len - count == own - 2).then_some(own), "{text}");
        }
    }
}

#[test]
fn an_error_among_external_tokens_has_its_place_however_deep_the_stack() {
    grammar! {
        parser G; error usize;
        extern token char { "a" => 'a', "b" => 'b', "x" => 'x', "(" => '(', ")" => ')', "!" => '!' }
        pub S { Item* => () }
        Item { "x", "(" S ")", "a" "(" "b" Xs ")", "(" "!" Xs ")" => Err(7_usize)? }
        Xs { "x", Xs "x" }
    }
    let error = |text: String| {
        let error = G::s().parse_tokens(text.char_indices().map(|(at, c)| (c, at..at + 1))).unwrap_err();
        (error.kind(), error.span())
    };
    for before in (0..1100).step_by(7) {
        let (start, xs) = ("(x".repeat(before), "x".repeat(1500));
        let at = start.len();
        assert_eq!(error(format!("{start}(b{xs})")), (ErrorKind::UnexpectedToken, at + 1..at + 2));
        assert_eq!(error(format!("{start}(!{xs})x")), (ErrorKind::Action, at..at + 1503));
    }
}

#[test]
fn what_can_come_next_is_found_at_the_bottom_of_a_deep_stack() {
    grammar! { parser G; pub S { "(" R ")", "[" R "]" } R { "x" R, "x" } }
    let error = G::s().max_depth(usize::MAX).parse(&format!("[{}(", "x".repeat(200_000))).unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["\"]\"", "\"x\""]);
}

#[test]
fn a_token_that_an_empty_rule_beats_for_ever_is_not_expected() {
    grammar! { parser G; left "x"; left HIGH; pub S { "a" A, "a" "b" } A { N A "y", "x" } N { #[prec(HIGH)] => () } }
    let error = G::s().max_depth(usize::MAX).parse("ax").unwrap_err();
    assert_eq!((error.span(), error.expected().collect::<Vec<_>>()), (1..2, vec!["\"b\""]));
}

#[test]
#[allow(non_upper_case_globals)]
fn the_locals_of_a_step_take_no_name_from_the_user() {
    const short: u8 = 1;
    const window: u8 = 2;
    const reduction: u8 = 3;
    const byte: u8 = 4;
    const keyword: u8 = 5;
    grammar! {
        parser G; token NAME = r"[a-z]+"; left "x" "y";
        pub S: u8 { NAME "!" => short + window + reduction + byte + keyword, "a" A => 0, "b" B => 0 }
        A { T A => (), "." }
        B { T B => (), T "y" B => (), "." }
        T { "x", "x" "y" }
    }
    assert_eq!(G::s().parse("z!"), Ok(15));
}
