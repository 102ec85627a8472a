//! The Rust in a grammar: valid Rust is taken, and a macro gets its input as it was written.

use std::collections::HashMap;
use std::num::ParseIntError;

use precede::grammar;
use precede_codegen::internal::Checked;

macro_rules! text {
    ($($token:tt)*) => { stringify!($($token)*) };
}

macro_rules! or {
    ($option:expr, $otherwise:expr) => {
        match $option {
            Some(value) => value,
            None => $otherwise,
        }
    };
}

#[test]
fn a_return_that_is_data_stays_as_it_is() {
    grammar! {
        parser Plain;
        pub S: &'static str {
            "a" => stringify!(return 1),
            "b" => text!(return x?; return Err(2)),
            "c" => { if span!().is_empty() { return "none" } text!(return 1) }
            "d" => text!(if return, while),
            "e" => text!(a+b 1 . 0),
            "f" => { macro_rules! local { () => { text!(return 2) }; } local!() }
        }
    }
    grammar! {
        parser Failing; error ParseIntError; token N = r"[0-9]+";
        pub S: &'static str {
            "a" n:N => { n.parse::<u8>()?; stringify!(return n?) }
            "b" => text!(return 1),
            "c" n:N => { n.parse::<u8>()?; text!(return Err(n)) }
            "d" n:N => { n.parse::<u8>()?; (|| text!(return n))() }
        }
    }
    let wanted =
        [text!(return 1), text!(return x?; return Err(2)), text!(return 1), text!(if return, while), text!(a+b 1 . 0)];
    assert_eq!(["a", "b", "c", "d", "e"].map(|text| Plain::s().parse(text).unwrap()), wanted);
    assert_eq!(Plain::s().parse("f"), Ok("return 2"));
    let wanted = ["return n?", "return 1", "return Err(n)", "return n"];
    assert_eq!(["a1", "b", "c1", "d1"].map(|text| Failing::s().parse(text).unwrap()), wanted);
}

#[test]
fn a_return_that_a_macro_runs_leaves_the_action() {
    macro_rules! ensure {
        ($text:expr) => {
            if let Err(error) = $text.parse::<u8>() {
                return Err(error);
            }
        };
    }
    macro_rules! number_or {
        ($text:expr, $otherwise:expr) => {
            match $text.parse::<u8>() {
                Ok(0) => $otherwise,
                Ok(number) => number,
                Err(error) => return Err(error),
            }
        };
    }
    macro_rules! off {
        ($($token:tt)*) => {};
    }
    grammar! {
        parser G; error ParseIntError; token N = r"[0-9]+";
        pub S: u8 {
            "a" n:N => or!(n.parse().ok(), return 7),
            "b" n:N => or!(n.parse::<u8>()?.checked_sub(1), return 8),
            "c" n:N => or!(n.len().checked_sub(2), return n.parse()) as u8,
            "d" n:N => { ensure!(n); or!(n.len().checked_sub(2), return 9) as u8 }
            "e" n:N => vec![if n == "0" { return 10 } else { n.parse()? }][0],
            "f" n:N => or!(n.strip_prefix('1'), return Ok(11)).parse()?,
            "g" n:N => { assert!(n.len() == 1 || return n.parse()); or!(Some(1), return 0) }
            "h" n:N => { #[cfg(any())] or!(None, return 1); n.parse()? }
            "i" n:N => number_or!(n, return 12),
            "j" n:N => { off!(return 7); off! { if n == "1" { return 8 } } n.parse()? }
        }
    }
    let parse = |text: &str| G::s().parse(text).ok();
    let texts = ["a300", "b0", "b300", "c5", "d1", "d300", "e0", "f2", "g12", "h3"];
    assert_eq!(
        texts.map(parse),
        [Some(7), Some(8), None, Some(5), Some(9), None, Some(10), Some(11), Some(12), Some(3)]
    );
    assert_eq!(["i0", "i1", "i300", "j1"].map(parse), [Some(12), Some(1), None, Some(1)]);
}

#[test]
fn spans_and_parameters_in_a_macros_input_are_data_or_code_as_it_likes() {
    grammar! {
        parser G; token N = r"[0-9]+";
        pub S: (String, usize) { Shown<N> }
        Shown<Item>: (String, usize) {
            "=" n:Item => (
                [stringify!(Item span!()), text!(Vec<Item> span!(n))].join(";"),
                or!(Some(span!(n).end + span!().end), 0) + or!(None, size_of::<Item>()),
            ),
        }
    }
    let wanted = [stringify!(Item span!()), text!(Vec<Item> span!(n))].join(";");
    assert_eq!(G::s().parse("=12"), Ok((wanted, 6 + size_of::<&str>())));
}

#[test]
fn commas_bars_and_braces_inside_rust_end_nothing() {
    trait Pair<A, B> {}
    impl Pair<u8, u8> for u8 {}
    struct Array<const N: usize, const M: usize>;
    macro_rules! byte {
        () => {
            u8
        };
    }
    grammar! {
        //! A grammar may start as a module does.
        #![allow(dead_code)]
        parser G; error ParseIntError; token N = r"[0-9]+"; token UNUSED = "?";
        pub Cast: &'static dyn Pair<u8, u8> { "x" => &1u8 as &dyn Pair<u8, u8>, "y" => &2 }
        pub Sized: Array<{ 2 + 1 }, { 2 * 2 }> { "x" => Array }
        pub Byte: byte! {} {
            "a" n:N => match n { | "0" => n.parse()?, | _ => 2 },
            "b" n:N => u8::from(n.len() < 2) | n.parse::<u8>()? | u8::from(n.len() > 9),
            "c" => <HashMap<u8, u8>>::new().len() as u8,
        }
        pub Closure: fn(u8, u8) -> Option<u8> { "x" => |a, b| Some(a.checked_add(b)?), "y" => |a: u8, _| -> Option<u8> { return Some(a) } }
    }
    assert!(G::cast().parse("y").is_ok() && G::sized().parse("x").is_ok());
    assert_eq!(["a0", "a1", "b4", "c"].map(|text| G::byte().parse(text).unwrap()), [0, 2, 5, 0]);
    assert_eq!(["x", "y"].map(|text| G::closure().parse(text).unwrap()(200, 100)), [None, Some(200)]);
}

#[test]
fn an_external_token_that_is_named_by_a_string_can_give_the_value() {
    #[derive(Clone, Copy)]
    enum Token<'a, const N: usize, const M: usize> {
        Name(&'a str),
        Mark,
    }
    grammar! {
        parser G;
        extern token Token<'input, 1, 2> { "name" => Token::Name(<&'input str>), "!" => Token::<1, 2>::Mark }
        pub One: &'input str { "!" "name" "!" }
        pub All: Vec<&'input str> { "!" "name"* "!" }
        pub Inner: &'input str { "name" One }
    }
    let tokens = [Token::Name("b"), Token::Mark, Token::Name("a"), Token::Mark].map(|token| (0, token, 1));
    assert_eq!(G::one().parse_tokens(tokens[1..].iter().copied()), Ok("a"));
    assert_eq!(
        (G::all().parse_tokens(tokens[1..].iter().copied()), G::inner().parse_tokens(tokens)),
        (Ok(vec!["a"]), Ok("a"))
    );
}

/// The compiler runs a macro on 8 MB or more, of which it has used some.
#[test]
fn no_nesting_overflows_the_stack() {
    let shapes = [
        ("(", "x?", ")"),
        ("{", "x?", "}"),
        ("[", "x?", "]"),
        ("-", "x?", ""),
        ("&mut ", "x?", ""),
        ("|a, b| ", "x?", ""),
        ("return ", "x", ""),
        ("x = ", "x?", ""),
        ("if x {", "x?", "}"),
        ("match x { _ => ", "x?", "}"),
        ("", "x", "?"),
        ("", "x?", " + x"),
        ("", "x?", ".f()"),
        ("f::<A, ", "B", ">"),
        ("m!(let ", "x?", " = x;)"),
        ("if x {} else ", "{ x? }", ""),
        ("{ fn f() ", "{ x? }", "}"),
        ("S { a: ", "x?", "}"),
        ("..", "x?", ""),
        ("if ", "x?", " {} else {}"),
    ];
    let types = [
        ("&'static ", "u8", ""),
        ("(", "u8", ",)"),
        ("V<", "u8", ">"),
        ("fn() -> ", "u8", ""),
        ("*const ", "u8", ""),
        ("<", "T", ">::A"),
    ];
    let check = move || {
        for depth in [40, 90, 240, 1200] {
            let nested = |(open, inner, close): (&str, &str, &str)| {
                let depth = if close.ends_with([')', '}', ']']) { depth.min(240) } else { depth };
                [&open.repeat(depth), inner, &close.repeat(depth)].concat()
            };
            let actions =
                shapes.map(|shape| format!("parser G; pub S: u8 {{ \"a\" => 1 < 2 && ({}) }}", nested(shape)));
            for source in actions
                .into_iter()
                .chain(types.map(|shape| format!("parser G; pub S: {} {{ \"a\" => 1 }}", nested(shape))))
            {
                let diagnostics = Checked::read(source.parse().unwrap()).diagnostics;
                assert!(diagnostics.iter().all(|diagnostic| diagnostic.message.contains("at most")), "{source}");
            }
        }
    };
    std::thread::Builder::new().stack_size(5 << 20).spawn(check).unwrap().join().unwrap();
}

#[test]
fn hints_keep_what_was_meant() {
    for (grammar, wanted) in [
        (r#"pub S { type:"a" => () }"#, "write `r#type`"),
        (r#"pub S { self:"a" => () }"#, "choose another name"),
        (r#"pub S { (<X> ",")* } X { "x" }"#, "remove the `< >`"),
        (r#"pub S { (<X> Y)* } X { "x" } Y { "y" }"#, "`x:Item Sep => x`"),
        (r#"pub S { (<"a"> ",")* }"#, "`x:Item Sep => x`"),
        (r#"pub S { #![allow(unused)] "a" }"#, "only stand at the start"),
    ] {
        crate::assert_refused(grammar, wanted);
    }
}
