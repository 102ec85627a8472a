//! Generated code in awkward surroundings. What needs a crate of its own is in `outside.rs`.

use precede::grammar;

#[expect(dead_code)]
mod shadowed {
    struct Result;
    struct Option;
    struct Vec;
    struct Box;
    struct Ok;
    struct Err;
    struct Some;
    struct None;
    struct Range;
    mod core {}
    mod std {}

    ::precede::grammar! {
        pub parser G; error ::std::num::ParseIntError; token N = r"[0-9]+";
        pub S: usize { a:"-"? b:Number ** "," => a.iter().count() + b.len() + span!().len() }
        Number: u8 { n:N => n.parse()? }
    }
}

#[test]
fn shadowed_names_do_no_harm() {
    assert_eq!(shadowed::G::s().parse("-1,2"), Ok(7));
}

#[test]
fn return_and_question_mark_leave_only_their_action() {
    grammar! {
        parser G; error String; token N = r"[0-9]";
        pub S: Vec<u8> { Item* }
        Item: u8 {
            "a" input:N => { if input == "0" { return 100; } 1 }
            "b" stack:N state:N => match stack { "0" => return Ok(200), "1" => return Err(state.into()), _ => 2 },
            "c" position:N => {
                fn half(n: u8) -> Option<u8> { if n % 2 == 1 { return None; } Some(n / 2) }
                let parse = |text: &str, radix| -> Option<u8> { if radix == 0 { return None; } half(u8::from_str_radix(text, radix).ok()?) };
                parse(position, 10).ok_or("odd")?
            }
            "d" => std::collections::HashMap::<u8, u8>::new().into_iter().fold(9, |a, (b, c)| a + b + c) << 1 | u8::from(1 < 2),
        }
    }
    assert_eq!(G::s().parse("a0a1b00b20c8d"), Ok(vec![100, 1, 200, 2, 4, 19]));
    assert_eq!(G::s().parse("a0b17").unwrap_err().user_error().unwrap(), "7");
    assert_eq!(G::s().parse("c3").unwrap_err().span(), 0..2);
}

#[test]
fn a_binding_may_hide_the_state() {
    grammar! { parser G; state state: [u8]; pub S: usize { state:"x"+ => state.len(), "y" => state.len() } }
    assert_eq!((G::s().parse_with("xx", &mut [0; 5]), G::s().parse_with("y", &mut [0; 5])), (Ok(2), Ok(5)));
}

mod private {
    struct Opaque(u8);
    pub(super) struct Expr(pub(super) u8);
    pub(super) struct Fault;

    precede::grammar! {
        pub parser G; error Fault;
        pub Expr: Expr { all:Opaque+ => Expr(all.iter().map(|opaque| opaque.0).sum()) }
        Opaque: Opaque { "x" => Opaque(2) }
    }
}

#[test]
fn values_need_no_traits_and_types_may_be_private() {
    assert!(matches!(private::G::expr().parse("xx"), Ok(private::Expr(4))));
}

#[test]
fn a_grammar_can_come_from_another_macro() {
    macro_rules! list {
        ($visibility:vis $name:ident, $ty:ty, $separator:literal, $item:expr) => {
            grammar! { $visibility parser $name; pub S: Vec<$ty> { Item ** $separator } Item: $ty { "x" => $item } }
        };
    }
    list!(pub(crate) A, Option<u8>, ";", Some(1 + 1));
    list!(B, u8, "/", 3);
    assert_eq!((A::s().parse("x;x"), B::s().parse("x/x")), (Ok(vec![Some(2); 2]), Ok(vec![3; 2])));
}
