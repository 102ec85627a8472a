//! Recovery that runs its actions as it reads.

use std::cell::RefCell;
use std::collections::HashSet;
use std::ops::Range;

use precede::{Error, ErrorKind, grammar};
use precede_examples::lua::Lua;
use precede_examples::toml::{self, Document, Toml};
use precede_reference::replaced;

enum Token<'a> {
    Mark(&'a str),
    Name(&'a str),
    Type(&'a str),
}

#[derive(Default)]
struct Scope {
    types: HashSet<String>,
    /// The tokens that have been read and the statements that have been made, in order.
    log: Vec<String>,
}

grammar! {
    parser C;
    state scope: &'input RefCell<Scope>;
    extern token Token<'input> {
        "typedef" => Token::Mark("typedef"), "*" => Token::Mark("*"), ";" => Token::Mark(";"),
        "(" => Token::Mark("("), ")" => Token::Mark(")"),
        #[name("a name")] NAME => Token::Name(<&'input str>),
        #[name("a type")] TYPE => Token::Type(<&'input str>),
    }
    left "*";
    pub File: Vec<String> { (Statement ";")* }
    Statement: String { what:What => { scope.borrow_mut().log.push(format!("<{what}>")); what } }
    What: String {
        "typedef" TYPE n:NAME => { scope.borrow_mut().types.insert(n.into()); format!("type {n}") }
        t:TYPE "*" n:NAME => format!("{n} points to {t}"),
        Expr,
    }
    #[recover("?".into())]
    Expr: String { n:NAME => n.into(), a:Expr "*" b:Expr => format!("{a} times {b}"), "(" e:Expr ")" => { let _ = span!(); e } }
}

fn tokens<'a>(text: &'a str, scope: &'a RefCell<Scope>) -> impl Iterator<Item = (Token<'a>, Range<usize>)> {
    text.split(' ').map(move |word| {
        let (start, mut scope) = (word.as_ptr().addr() - text.as_ptr().addr(), scope.borrow_mut());
        scope.log.push(word.into());
        let token = match word {
            "typedef" | "*" | ";" | "(" | ")" => Token::Mark(word),
            _ if word == "int" || scope.types.contains(word) => Token::Type(word),
            _ => Token::Name(word),
        };
        (token, start..start + word.len())
    })
}

fn eagerly(text: &str) -> (Option<String>, Vec<Error>, String) {
    let scope = RefCell::default();
    let (value, errors) = C::file().recovering().eagerly().parse_tokens_with(tokens(text, &scope), &mut &scope);
    (value.map(|statements| statements.join(", ")), errors, scope.take().log.join(" "))
}

#[test]
fn a_lexer_hears_from_the_actions_before_an_error_and_after_it() {
    let (value, errors, log) = eagerly("typedef int T ; ( a * b ; typedef T U int * p ; U * q ; a * ; ) T * r");
    assert_eq!(value.unwrap(), "type T, a times b, type U, p points to int, q points to U, a times ?, r points to T");
    let helps: Vec<_> = errors.iter().map(|error| (error.token_index().unwrap(), error.help().unwrap())).collect();
    let wanted =
        ["insert `)` here", "insert `;` here", "insert a name here", "delete the token here", "insert `;` here"];
    assert_eq!(helps, Vec::from_iter([8, 12, 22, 23, 27].into_iter().zip(wanted)));
    assert_eq!((errors[0].opener(), errors[1].opener()), (Some(16..17), None));
    assert!(log.contains("( a * b ; <a times b> typedef T U int <type U> * p ; <p points to int> U"), "{log}");
}

#[test]
fn on_valid_input_tokens_and_actions_take_turns_as_in_a_plain_parse() {
    let (text, scope) = ("typedef int T ; T * p ; a * b ;", RefCell::default());
    let plain = C::file().parse_tokens_with(tokens(text, &scope), &mut &scope).unwrap();
    assert_eq!(eagerly(text), (Some(plain.join(", ")), Vec::new(), scope.take().log.join(" ")));
}

#[test]
fn the_limits_hold() {
    let (text, scope) = ("( ( ( a b ) ) ) ;", RefCell::default());
    for parser in [C::file().max_depth(3), C::file().max_height(3), C::file().max_height(100), C::file()] {
        let (value, errors) = parser.recovering().eagerly().parse_tokens_with(tokens(text, &scope), &mut &scope);
        let first = parser.parse_tokens_with(tokens(text, &scope), &mut &scope).unwrap_err();
        assert_eq!(
            (value.is_none(), &errors[0]),
            (errors.iter().any(|error| error.kind() == ErrorKind::TooDeep), &first)
        );
    }
    let (value, errors, _) = eagerly(&("a b ; ".repeat(600) + "c"));
    assert_eq!((value.is_some(), errors.len()), (true, 500));
}

#[test]
fn a_stray_token_ends_no_list() {
    for (text, wanted) in [("a()\nend\nb()\nc()\n", 3), ("a()\n]\nb()\n", 2)] {
        let (block, errors) = Lua::block().recovering().eagerly().parse(text);
        assert_eq!((block.unwrap().statements.len(), errors.len()), (wanted, 1));
    }
    grammar! {
        parser ByHand;
        extern token char { "a" => 'a', ";" => ';' }
        pub File: usize { count:Items => 10 * count }
        Items: usize { => 0, count:Items Item => count + 1 }
        Item { "a" ";" }
    }
    let (value, errors) = ByHand::file().recovering().eagerly().parse_tokens("a;)a;a;".chars().map(|c| (c, 0..0)));
    assert_eq!((value, errors.len()), (Some(30), 1));
}

#[test]
fn the_last_resort_is_not_written_into_a_comment() {
    let text = "[server # a\n1,\n2,";
    let errors = Toml::file().recovering().eagerly().parse_with(text, &mut Document::default()).1;
    assert!(toml::parse(&replaced(text, errors.iter().flat_map(Error::repair))).is_ok(), "{errors:?}");
}

#[test]
fn a_text_is_repaired_at_its_errors_only() {
    let text = "function f(x)\n  if x then\n    g(1,, 2)\n  return x\nend\n";
    let (value, errors) = Lua::block().recovering().eagerly().parse(text);
    let mended = replaced(text, errors.iter().flat_map(Error::repair));
    assert_eq!(mended, "function f(x)\n  if x then\n    g(1, 2)\n  return x\nend\nend\n");
    assert!(value.is_some() && errors[0] == Lua::block().parse(text).unwrap_err());
}
