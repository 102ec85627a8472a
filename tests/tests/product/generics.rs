//! Parsers with lifetimes and type parameters.

use bumpalo::Bump;
use precede::grammar;

#[derive(Debug, PartialEq)]
enum Node<'arena, L> {
    Leaf(L),
    Sum(&'arena Self, &'arena Self),
}

trait Builder {
    type Leaf;
    fn leaf(text: &str) -> Self::Leaf;
}

struct Lengths;
struct Firsts;

impl Builder for Lengths {
    type Leaf = usize;
    fn leaf(text: &str) -> usize {
        text.len()
    }
}

impl Builder for Firsts {
    type Leaf = u8;
    fn leaf(text: &str) -> u8 {
        text.as_bytes()[0]
    }
}

struct Context<'arena, B>(&'arena Bump, B);

grammar! {
    parser Lang<'arena, B: Builder>;
    state cx: Context<'arena, B>;
    token WORD = r"[a-z]+";
    left "+";
    pub Expr: &'arena Node<'arena, B::Leaf> {
        a:Expr "+" b:Expr => cx.0.alloc(Node::Sum(a, b)),
        leaf:Last<Leaf> => cx.0.alloc(Node::Leaf(leaf)),
    }
    pub Count: usize { all:Leaf ** "," => all.len() }
    Leaf: B::Leaf { word:WORD => B::leaf(word) }
    Last<T>: T { mut all:T ++ "," => { let last: Option<T> = all.pop(); last.unwrap() } }
}

#[test]
fn a_tree_in_an_arena_outlives_its_text_and_one_parser_reads_many() {
    let (arena, parser) = (Bump::new(), Lang::expr());
    let mut cx = Context(&arena, Lengths);
    let trees: Vec<_> =
        ["ab+x,c", "abc"].iter().map(|text| parser.parse_with(&String::from(*text), &mut cx).unwrap()).collect();
    let mut again = Vec::new();
    for text in ["ab+x,c", "abc"].map(String::from) {
        again.push(parser.parse_with(&text, &mut cx).unwrap());
    }
    assert_eq!(trees, [&Node::Sum(&Node::Leaf(2), &Node::Leaf(1)), &Node::Leaf(3)]);
    assert_eq!(trees, again);
    assert_eq!(
        Lang::expr::<Firsts>().prefix().parse_with("a!", &mut Context(&arena, Firsts)),
        Ok((&Node::Leaf(b'a'), 1))
    );
    assert_eq!(Lang::count().parse_with("a,b", &mut cx), Ok(2));
    assert!(precede::__private::is_direct(Lang::expr::<Firsts>()));
    assert_eq!(Lang::TABLE.method(), precede::Method::Mixed);
}

#[test]
fn a_tree_in_an_arena_may_borrow_its_text() {
    grammar! {
        parser G<'arena>;
        state arena: &'arena Bump;
        token WORD = r"[a-z]+";
        pub Words: &'arena [&'input str] { all:WORD ** "," => arena.alloc_slice_copy(&all) }
    }
    let (arena, text) = (Bump::new(), String::from("a,bc"));
    assert_eq!(G::words().parse_with(&text, &mut &arena), Ok(&["a", "bc"][..]));
}

#[test]
fn bounds_may_stand_in_a_where_clause_and_name_the_text() {
    grammar! {
        parser G<T, U: From<&'input str>, const TIMES: usize> where T: std::str::FromStr + Copy, T::Err: Send;
        error T::Err;
        token N = r"[0-9]+";
        token W = r"[a-z]";
        pub Numbers: Vec<[T; TIMES]> { Number ** "," }
        pub Word: U { w:W => w.into() }
        Number: [T; TIMES] { n:N => [n.parse()?; TIMES] }
    }
    assert_eq!(G::numbers::<u8, String, 2>().parse("1,2"), Ok(vec![[1, 1], [2, 2]]));
    assert!(G::numbers::<u8, String, 1>().parse("256").unwrap_err().user_error().is_some());
    assert_eq!(G::word::<f32, Box<str>, 0>().parse("w"), Ok("w".into()));
    let text = "7,".repeat(200_000) + "8";
    assert_eq!(G::numbers::<u64, String, 1>().parse_parallel(&text), G::numbers::<u64, String, 1>().parse(&text));
}

#[test]
fn external_tokens_and_the_state_may_be_generic() {
    enum Token<'source, V> {
        Value(&'source V),
        Comma,
    }
    grammar! {
        parser G<'source, 'log, V: ?Sized + 'source, W: std::fmt::Write + ?Sized>;
        error std::fmt::Error;
        state log: dyn FnMut(&V) -> bool + 'log;
        extern token Token<'source, Box<V>> { VALUE => Token::Value(<&'source Box<V>>), "," => Token::Comma }
        pub Kept: Vec<&'source V> { all:VALUE ++ "," => all.into_iter().map(|value| &**value).filter(|value| log(value)).collect() }
    }
    let values: [Box<str>; 2] = ["a".into(), "".into()];
    let tokens = [Token::Value(&values[0]), Token::Comma, Token::Value(&values[1])].map(|token| (token, 0..1));
    assert_eq!(G::kept::<str, String>().parse_tokens_with(tokens, &mut |value: &str| !value.is_empty()), Ok(vec!["a"]));
}

#[test]
fn shifts_within_a_type_stay_shifts() {
    struct Width<T, const BITS: usize>(T);
    macro_rules! array {
        ($item:ty, $length:expr) => {
            [$item; $length]
        };
    }
    grammar! {
        parser G<T: Default + Copy>;
        pub S: (Vec<Option<[T; 4 >> 1]>>, Width<T, { 1 << 3 }>, array!(T, 2 >> 1)) {
            "x" => (vec![Some([T::default(); 2])], Width(T::default()), [T::default()]),
        }
    }
    let (pairs, Width(width), single) = G::s::<u8>().parse("x").unwrap();
    assert_eq!((pairs, width, single), (vec![Some([0, 0])], 0, [0]));
}
