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

#[no_implicit_prelude]
mod bare {
    ::precede::grammar! {
        pub parser G;
        pub S: ::core::ops::Range<usize> { "a"* b:"b"? => if b.is_some() { return span!(b) } else { span!() } }
    }
}

#[test]
fn no_prelude_is_needed() {
    assert_eq!((bare::G::s().parse("aa"), bare::G::s().parse("ab")), (Ok(0..2), Ok(1..2)));
}

#[derive(Debug, PartialEq)]
struct Pair<K, V> {
    key: K,
    value: V,
}

#[test]
fn a_parameter_is_a_type_only_where_rust_reads_one() {
    grammar! {
        parser G; token W = r"[a-z]";
        pub Small: bool { BelowMax<Byte> }
        pub Entry: Pair<u8, &'input str> { entry<Byte, W> }
        pub Twice: (Vec<u8>, Vec<&'input str>) { a:twice<Byte> b:twice<W> => (a, b) }
        pub Swapped: Pair<&'input str, &'input str> { Swap<entry<W, W>> }
        pub Items: Box<dyn Iterator<Item = u8>> { Once<Byte> }
        Byte: u8 { "1" => 1 }
        BelowMax<T>: bool { n:T => (T::MIN..T::MAX).contains(&n) }
        entry<key, value>: Pair<key, value> { k:key "=" value:value => Pair::<key, value> { key: k, value } }
        twice<item>: Vec<item> {
            item:item => {
                let both = |item: item, other: item| -> Vec<item> { vec![item, other] };
                let copy: fn(item) -> item = |item| item;
                both(item, copy(item))
            }
        }
        Swap<T>: T { pair:T => { let T { key, value } = pair; (|pair: T| pair)(T { key: value, value: key }) } }
        Once<Item>: Box<dyn Iterator<Item = Item>> { x:Item => { fn same<Item>(x: Item) -> Item { x } Box::new([same(x)].into_iter()) } }
    }
    assert_eq!((G::small().parse("1"), G::entry().parse("1=a")), (Ok(true), Ok(Pair { key: 1, value: "a" })));
    assert_eq!(G::twice().parse("1a"), Ok((vec![1, 1], vec!["a", "a"])));
    assert_eq!(G::swapped().parse("a=b"), Ok(Pair { key: "b", value: "a" }));
    assert_eq!(G::items().parse("1").unwrap().collect::<Vec<u8>>(), [1]);
}

#[test]
fn symbols_without_a_value_need_no_action() {
    enum Token {
        Name(u32),
        Indent,
        Dedent,
    }
    grammar! {
        parser G;
        extern token Token { NAME => Token::Name(<u32>), INDENT => Token::Indent, DEDENT => Token::Dedent }
        pub Block: Vec<u32> { INDENT NAME+ DEDENT, End INDENT* NAME+ (INDENT | End)? }
        End { DEDENT }
        pub Grouped: ((), u32) { (INDENT NAME) }
    }
    let spanned = |tokens: Vec<Token>| tokens.into_iter().map(|token| (token, 0..1));
    assert_eq!(G::block().parse_tokens(spanned(vec![Token::Indent, Token::Name(1), Token::Dedent])), Ok(vec![1]));
    assert_eq!(G::block().parse_tokens(spanned(vec![Token::Dedent, Token::Name(2), Token::Indent])), Ok(vec![2]));
    assert_eq!(G::grouped().parse_tokens(spanned(vec![Token::Indent, Token::Name(3)])), Ok(((), 3)));
}

#[test]
fn a_question_mark_that_cannot_fail_needs_no_error_declaration() {
    grammar! { parser G; pub S: Vec<String> { x:"x" => vec![x.parse()?] } }
    assert_eq!(G::s().parse("x"), Ok(vec!["x".into()]));
}

#[test]
fn an_action_that_can_fail_may_start_with_a_block_or_return_from_its_own_macro() {
    grammar! {
        parser G; error std::num::ParseIntError; token N = r"[0-9]+";
        pub Doubled: i64 { n:N => match n { "0" => 0, _ => n.parse::<i64>()? } * 2 }
        pub Early: i64 { n:N => { macro_rules! done { ($v:expr) => { return $v } } if n == "0" { done!(7) } n.parse()? } }
    }
    assert_eq!((G::doubled().parse("4"), G::early().parse("0")), (Ok(8), Ok(7)));
}

#[test]
fn a_parameter_is_not_seen_by_the_macros_that_an_action_calls() {
    type Item = [u8; 64];
    macro_rules! size {
        () => {
            size_of::<Item>()
        };
    }
    grammar! { parser G; pub S: (usize, usize) { Sizes<Byte> } Byte: u8 { "1" => 1 } Sizes<Item>: (usize, usize) { Item => (size_of::<Item>(), size!()) } }
    assert_eq!(G::s().parse("1"), Ok((1, 64)));
}
