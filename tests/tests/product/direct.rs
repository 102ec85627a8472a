//! The short cuts of direct code, which random grammars seldom reach.

use precede::__private::{parse_cut, run_direct};
use precede::{ErrorKind, grammar};
use precede_examples::json::Json;

grammar! {
    parser Numbers; error std::num::ParseIntError; skip " "; token N = r"[0-9]+";
    pub All: Vec<(u32, std::ops::Range<usize>)> { Number* }
    pub Nested: u32 { "(" Nested ")", "é" Nested, n:Number => n.0 }
    Number: (u32, std::ops::Range<usize>) { n:N => (n.parse()?, span!()) }
}

#[test]
fn the_usual_grammars_run_in_direct_code_from_end_to_end() {
    assert_eq!(run_direct(Json::value(), r#" {"a": [1, "b", {}, [], {"c": null}], "d": "e"} "#), Ok(()));
    assert_eq!(run_direct(Numbers::nested(), "((1234567))"), Ok(()));
    assert_eq!(run_direct(Numbers::nested(), "((1?"), Err(3));
}

#[test]
fn a_run_of_any_length_keeps_its_text_at_any_distance_from_the_end() {
    for (first, second, blanks) in (0..9 * 9 * 8).map(|case| (1 + case % 9, 1 + case / 9 % 9, case / 81)) {
        let text = format!("{} {}{}", &"123456789"[..first], &"987654321"[..second], " ".repeat(blanks));
        let wanted = [0..first, first + 1..first + 1 + second].map(|span| (text[span.clone()].parse().unwrap(), span));
        assert_eq!(run_direct(Numbers::all(), &text), Ok(()));
        assert_eq!(Numbers::all().parse(&text).unwrap(), wanted);
        for cut in 0..=text.len() {
            assert_eq!(parse_cut(Numbers::all(), &text, &[cut], &mut || ()).unwrap(), wanted);
        }
    }
}

#[test]
fn an_error_at_a_run_has_its_place() {
    let error = |text: &str, depth: usize| {
        Numbers::nested().max_depth(depth).parse(text).map_err(|error| (error.kind(), error.span()))
    };
    assert_eq!(error("(99999999999)      ", 9), Err((ErrorKind::Action, 1..12)));
    assert_eq!(error("(12é      ", 9), Err((ErrorKind::UnexpectedToken, 3..5)));
    assert_eq!(error("éé12      ", 2), Err((ErrorKind::TooDeep, 4..6)));
    assert_eq!(error("éé12      ", 3), Ok(12));
}

/// An item waits among the items of open lists, while its own action takes such a list.
#[test]
fn a_symbol_that_is_only_ever_an_item_joins_the_right_list() {
    grammar! {
        parser G; skip " "; token W = r"[a-z]+";
        pub S: String { all:Item ++ "," => all.join("+") }
        Item: String { w:W => w.into(), "(" all:Item ** "," ")" => format!("<{}>", all.join("+")) }
    }
    let wide = |item: &str| vec![item; 33].join(",");
    let deep = format!("{}a{}", "(b,".repeat(100), ",c)".repeat(100));
    for text in ["a,(b,(),(c,d),e),f".into(), wide(&format!("({})", wide("a"))), deep] {
        let wanted = text.replace('(', "<").replace(')', ">").replace(',', "+");
        assert_eq!(G::s().parse(&text).unwrap(), wanted);
        assert_ne!(run_direct(G::s(), &text), Err(0));
        for cut in (0..text.len()).step_by(1 + text.len() / 50) {
            assert_eq!(parse_cut(G::s(), &text, &[cut], &mut || ()).unwrap(), wanted);
        }
    }
}
