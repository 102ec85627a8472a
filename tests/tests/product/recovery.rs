//! Parsing past errors.

use std::ops::Range;

use bumpalo::Bump;
use precede::{Error, ErrorKind, grammar};
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::{Builder, Python};
use precede_reference::{Rng, replaced};

use crate::assert_refused;

fn repaired<E>(text: &str, errors: &[Error<E>]) -> String {
    replaced(text, errors.iter().flat_map(Error::repair))
}

/// The number of errors, and the text as repaired, which must be valid.
#[track_caller]
fn lua(text: &str) -> (usize, String) {
    let (block, errors) = Lua::block().recovering().parse(text);
    let mended = repaired(text, &errors);
    assert!(block.is_some() && Lua::block().parse(&mended).is_ok(), "{mended}");
    assert_eq!(errors.first(), Lua::block().parse(text).err().as_ref());
    (errors.len(), mended)
}

#[track_caller]
fn python(text: &str) -> (usize, String) {
    let arena = Bump::new();
    let (block, errors) = Python::module().recovering().parse_with(text, &mut Builder::new(&arena));
    let mended = repaired(text, &errors);
    assert!(block.is_some() && precede_examples::python::parse(&mended, &arena).is_ok(), "{mended}");
    (errors.len(), mended)
}

#[test]
fn each_mistake_is_one_error_with_its_repair() {
    assert_eq!(
        lua("x = f(1, 2\ny = 3\nif x y = 4 end\nz = = 5"),
        (3, "x = f(1, 2)\ny = 3\nif x then y = 4 end\nz =  5".into())
    );
    assert_eq!(lua("a = 1\n@ $ ` !\nb = 2"), (1, "a = 1\n\nb = 2".into()), "a run of junk");
    assert_eq!(lua("a = \"b\nc = 1\nd = 2").0, 1);
    assert_eq!(
        lua("do\n  a = 1\n  --[[ it's not ( closed\n  so all ) this is prose."),
        (1, "do\n  a = 1\n  end".into())
    );
    let (value, errors) = Json::value().recovering().parse(r#"{"a": [1, 2 3], "b" true, "c": {"#);
    assert_eq!((value, errors.len()), (Json::value().parse(r#"{"a": [1, 2, 3], "b": true, "c": {}}"#).ok(), 3));
}

#[test]
fn a_closer_is_repaired_where_the_indentation_says() {
    let filler = "local function f(a)\n  return a\nend\n".repeat(500);
    let whole = format!(
        "function g(x)\n  if x then\n    for i = 1, 2 do\n      h(i)\n    end\n  else\n    h()\n  end\n  return x\nend\n{filler}"
    );
    for (from, to, note) in [
        ("h()\n  end\n", "h()\n", r#"the "if" on line 2 lacks its "end""#),
        ("return x\nend\n", "return x\n", r#"the "function" on line 1 lacks its "end""#),
    ] {
        let text = whole.replacen(from, to, 1);
        assert_eq!(lua(&text), (1, whole.clone()));
        assert!(Lua::block().recovering().parse(&text).1[0].message().ends_with(note));
        assert_eq!(lua(&text.replace('\n', "\r")).1.replace('\r', "\n"), whole);
        // Another error in between is no obstacle.
        assert_eq!(lua(&(text + "x = = 1\n" + &filler)), (2, format!("{whole}x =  1\n{filler}")));
    }
    let text = format!("do\n  a()\n  end\n  b()\n  c()\nend\n{filler}");
    assert_eq!(lua(&text).1, format!("do\n  a()\n  \n  b()\n  c()\nend\n{filler}"));
    assert!(
        Lua::block().recovering().parse(&text).1[0]
            .message()
            .ends_with(r#"the "end" on line 3 ends the "do" on line 1 too early"#)
    );
}

#[test]
fn a_repair_may_stand_before_a_token_or_a_comment_of_any_length() {
    for len in (0..12).map(|power| 3 << power) {
        let long = "a".repeat(len);
        let text = format!(r#"[1 "{long}", 2, {{"b" "{long}"}}, 3]"#);
        let mended = repaired(&text, &Json::value().recovering().parse(&text).1);
        assert_eq!(mended, format!(r#"[1, "{long}", 2, {{"b": "{long}"}}, 3]"#));
        let (count, mended) = lua(&format!("if a --[[{long}]] b = [[{long}]] end"));
        assert_eq!((count, mended), (1, format!("if a --[[{long}]] then b = [[{long}]] end")));
    }
}

#[test]
fn a_repair_is_shown_as_help() {
    let text = "f(1, 2;\ng(1, 2);";
    let error = &Lua::block().recovering().parse(text).1[0];
    assert!(error.render(text).ends_with("  |       ^\nhelp: insert `)` here"), "{}", error.render(text));
    assert!(error.message().ends_with(r#"; the "(" on line 1 lacks its ")""#), "{error}");
    assert_eq!(error.repair().collect::<Vec<_>>(), [(6..6, ")")]);
    assert_eq!(Lua::block().parse(text).unwrap_err().repair().count(), 0);
    let error = &Json::value().recovering().parse("[1, 2,, 3, 4]").1[0];
    assert!(miette::Diagnostic::help(error).unwrap().to_string().contains(" here"));
}

#[test]
fn only_brackets_and_keywords_are_named_as_openers() {
    precede::grammar! {
        parser Pairs;
        skip " ";
        pub All { Pair* }
        Pair { r"[a-z]" "=" r"[0-9]" ";" }
    }
    let errors = Pairs::all().recovering().parse("a = 1; b = 2").1;
    assert_eq!(
        (errors[0].message(), errors[0].help()),
        (r#"found end of input, expected ";""#.into(), Some("insert `;` here"))
    );
}

#[test]
fn layout_is_repaired_too() {
    for (text, mended) in [
        (
            "if a:\n    b()\n    c()\n  d()\ne()\n",
            ["if a:\n    b()\n    c()\n    d()\ne()\n", "if a:\n    b()\n    c()\nd()\ne()\n"],
        ),
        ("a = 1\n  b = 2\nc = 3\n", ["a = 1\nb = 2\nc = 3\n"; 2]),
        ("if a\n\tb = 1\nif c:\n\td = 2\n", ["if a:\n\tb = 1\nif c:\n\td = 2\n"; 2]),
        ("a = f(1, 2)\nb = f(1, 2\nc = 3\n", ["a = f(1, 2)\nb = f(1, 2)\nc = 3\n"; 2]),
    ] {
        let (count, found) = python(text);
        assert!(count == 1 && mended.contains(&&*found), "{count} errors, {found:?}");
    }
    assert!(
        ["def f(", "class A:\n  def f(self):\n", "try:\n  a # b", "x = [\n  1,\n", "  ", " a", "if a:\nb"]
            .iter()
            .all(|text| python(text).0 <= 1)
    );
}

#[test]
fn any_tokens_in_any_order_are_repaired() {
    let (mut rng, words) = (
        Rng(5),
        "( ) [ ] { } if else end do then : , = . \n \n\t \n\t\t \" ' -- # \\ é ¿ x 1 def match case try \u{FEFF} \r",
    );
    let words: Vec<&str> = words.split(' ').chain([" "; 12]).collect();
    for _ in 0..150 {
        let text: String = (0..rng.below(60)).map(|_| rng.pick(&words)).collect();
        let (arena, errors) = (Bump::new(), Lua::block().recovering().parse(&text).1);
        assert!(Lua::block().parse(&repaired(&text, &errors)).is_ok(), "{text:?}");
        let errors = Python::module().recovering().parse_with(&text, &mut Builder::new(&arena)).1;
        let mended = repaired(&text, &errors);
        let error = precede_examples::python::parse(&mended, &arena).err();
        assert!(error.is_none_or(|error| error.kind() == ErrorKind::Action), "{text:?} as {mended:?}");
    }
}

grammar! {
    parser Marked;
    error std::num::ParseIntError;
    state log: Vec<String>;
    skip r"\s+";
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+";
    left "+";
    pub Program: Vec<String> { Statement* }
    #[recover(format!("bad {:?}", span!()))]
    Statement: String { "let" n:NAME "=" e:Expr ";" => { log.push(n.into()); format!("{n}={e}") } }
    #[recover("?".into())]
    Expr: String { Atom, a:Expr "+" b:Expr => format!("{a}+{b}") }
    Atom: String { n:NUMBER => n.parse::<u8>()?.to_string(), "(" e:Expr ")" => format!("({e})") }
    pub Bare: Vec<u8> { Byte ++ "," }
    #[inline] Byte: u8 { n:NUMBER => { log.push(n.into()); n.parse()? } }
    pub Named: (&'input str, Range<usize>) { "let" n:NAME "=" NUMBER ";" => (n, span!(n)) }
}

#[test]
fn a_rules_own_value_stands_in_for_what_is_missing_or_has_failed() {
    let parse = |text| {
        let mut log = Vec::new();
        let (value, errors) = Marked::program().recovering().parse_with(text, &mut log);
        (value.unwrap().join(" "), errors.iter().map(|error| error.span().start).collect::<Vec<_>>(), log.concat())
    };
    assert_eq!(parse("let a = (1); let b = (2;"), ("a=(1) b=(2)".into(), vec![23], "ab".into()));
    assert_eq!(parse("let a = ; let b = 2;"), ("a=? b=2".into(), vec![8], "ab".into()));
    assert_eq!(parse("let a = 1; let = 2; let c = 3;"), ("a=1 bad 11..19 c=3".into(), vec![15], "ac".into()));
    assert_eq!(parse("let a = 1 + 256; let b = (300);"), ("a=1+? b=(?)".into(), vec![12, 26], "ab".into()));
    assert_eq!(parse("let a = 256; let b 1; let c = 999;"), ("a=? b=1 c=?".into(), vec![8, 19, 30], "abc".into()));
}

#[test]
fn without_one_a_name_is_made_up_and_a_failure_leaves_no_value() {
    let (value, errors) = Marked::named().recovering().parse_with("let = 1;", &mut Vec::new());
    assert_eq!((value, repaired("let = 1;", &errors)), (Some(("x", 4..4)), "let x= 1;".into()));
    for text in ["1, 256, 2, 300, 3", "1, 256, 2, 300, 3 @"] {
        let mut log = Vec::new();
        let (value, errors) = Marked::bare().recovering().parse_with(text, &mut log);
        assert_eq!((value, errors[0].span(), &log[..2]), (None, 0..6, &["1".into(), "256".into()][..]));
    }
}

#[test]
fn the_limits_hold_and_so_does_that_on_errors() {
    let text = format!("[1 2, {}", "[".repeat(100_000));
    let (value, errors) = Json::value().max_depth(50).recovering().parse(&text);
    let kinds: Vec<ErrorKind> = errors.iter().map(Error::kind).collect();
    assert_eq!((value, kinds), (None, vec![ErrorKind::UnexpectedToken, ErrorKind::TooDeep]));
    assert!(Json::value().parse(&repaired(&text, &errors)).is_ok());
    for (parser, text) in [(Json::value().max_depth(50), &text[6..]), (Json::value().max_height(3), "[[[[[1]]]]]")] {
        assert_eq!(parser.recovering().parse_with(text, &mut ()), (None, vec![parser.parse(text).unwrap_err()]));
    }
    let text = format!("[{}0]", "[1, 2, 3] ".repeat(600));
    let (value, errors) = Json::value().recovering().parse(&text);
    assert_eq!((errors.len(), errors[499].repair().next().unwrap().0.end), (500, text.len()));
    assert!(errors[499].message().ends_with("the rest of the input is passed over"));
    assert_eq!(value, Json::value().parse(&repaired(&text, &errors)).ok());
}

#[test]
fn errors_keep_their_order_at_a_repair_and_at_a_limit() {
    for text in ["let a = 300); let b = 2;", "let a = 300 300; let b = 2;", "let a = ((1 + 2; let b 2;"] {
        for parser in (3..9).map(|depth| Marked::program().max_depth(depth)).chain([Marked::program()]) {
            let (value, errors) = parser.recovering().parse_with(text, &mut Vec::new());
            assert_eq!(errors[0], parser.parse_with(text, &mut Vec::new()).unwrap_err(), "{text} {parser:?}");
            assert_eq!(
                value.is_none(),
                errors.iter().any(|error| error.kind() == ErrorKind::TooDeep),
                "{text} {parser:?}"
            );
        }
    }
    let (value, errors) = Json::value().max_depth(4).recovering().parse("[[1 2], 3, 4 4, 5]");
    assert_eq!((value, errors.len(), errors[1].kind()), (None, 3, ErrorKind::TooDeep));
}

#[test]
fn a_block_that_is_not_indented_leaves_time_for_every_error() {
    let lines = "a = b + 1\n".repeat(5000) + &"a = b + 1\na = b 1\na = b + 1\n".repeat(150);
    assert_eq!(lua(&format!("do\ndo\ndo\n{lines}end\nend\nend")).0, 150);
}

#[derive(Debug)]
enum Token {
    Mark(char),
    Digit(u32),
}

grammar! {
    parser External;
    error char;
    extern token Token { "(" => Token::Mark('('), ")" => Token::Mark(')'), "," => Token::Mark(','), DIGIT => Token::Digit(<u32>) }
    pub Pair: (u32, u32) { "(" a:DIGIT "," b:DIGIT ")" => (a, b) }
    pub Lenient: (u32, u32) { "(" a:Digit "," b:Digit ")" => (a, b) }
    #[recover(99)] Digit: u32 { DIGIT }
}

#[test]
fn an_external_value_is_never_made_up() {
    let tokens = |text: &'static str| {
        let token =
            |c: char| if c.is_alphabetic() { Err(c) } else { Ok(c.to_digit(10).map_or(Token::Mark(c), Token::Digit)) };
        text.char_indices().map(move |(at, c)| (token(c), at..at + 1))
    };
    let (value, errors) = External::pair().recovering().parse_tokens(tokens("(1,2"));
    assert_eq!((value, errors[0].repair().collect::<Vec<_>>()), (Some((1, 2)), vec![(4..4, ")")]));
    let (value, errors) = External::pair().recovering().parse_tokens(tokens("(1xy,2)"));
    assert_eq!(
        (value, errors.len(), errors[0].kind(), errors[0].user_error()),
        (Some((1, 2)), 1, ErrorKind::Lexer, Some(&'x'))
    );
    assert_eq!(External::pair().recovering().parse_tokens(tokens("(1,)")).0, None);
    assert_eq!(External::lenient().recovering().parse_tokens(tokens("(1,)")).0, Some((1, 99)));
}

#[test]
fn recover_stands_on_a_rule_of_its_own() {
    assert_refused(r#"pub S { A } #[inline] #[recover(())] A { "a" }"#, "a rule that is not `#[inline]`");
    assert_refused(r#"#[recover] pub S { "a" }"#, "expected a value");
}

#[test]
fn a_repair_is_near_and_like_what_was_typed_and_its_help_names_a_token() {
    grammar! {
        parser G; skip r"\s+"; #[name("a name")] token NAME = r"[a-z]+"; contextual "query";
        pub Doc { Def+ } Def { "query" NAME? Set, Set } Set { "{" (NAME (":" NAME)? Set?)+ "}" }
    }
    let help = |text| G::doc().recovering().parse(text).1[0].help().unwrap().to_string();
    assert_eq!(help("query { a }}"), "delete `}` here");
    assert_eq!(help("quer { a }"), "replace `quer` with `query`");
    assert_eq!(help("{ }"), "insert a name here");
}

#[test]
fn the_opener_is_the_bracket_and_not_the_first_token_of_its_rule() {
    grammar! { parser P; skip r"\s+"; token W = r"[a-z]+"; pub File { ("fn" W "(" W ** "," ")" "{" (W "=" W ";")* "}")* } }
    for count in [0, 1000] {
        let text = format!("fn a(b,\n     c)\n{{\n{}  x = y;\n\nfn d() {{\n}}\n", "  x = y;\n".repeat(count));
        let errors = P::file().recovering().parse(&text).1;
        assert!(errors[0].message().ends_with(r#"the "{" on line 3 lacks its "}""#), "{}", errors[0]);
        assert_eq!((errors[0].opener(), P::file().parse(&text).unwrap_err().opener()), (Some(16..17), None));
    }
    assert_eq!(P::file().recovering().parse("fn a() { x = y }").1[0].opener(), None);
}

#[test]
fn a_closed_string_has_the_value_of_one_that_is_made_up() {
    let (value, errors) = Json::value().recovering().parse("[\"ab, 1]");
    assert_eq!((value, repaired("[\"ab, 1]", &errors)), (Json::value().parse(r#"[""]"#).ok(), "[\"ab, 1\"]".into()));
}

#[test]
fn the_outermost_rule_stands_in_for_a_phrase_that_is_all_made_up() {
    grammar! {
        parser P;
        extern token char { "." => '.', "=" => '=', ";" => ';', ID => <char> if true }
        pub S: String { "=" Expr ";" }
        #[recover("no expression".into())]
        Expr: String { Name, e:Expr "." n:Name => format!("{e}.{n}") }
        #[recover("no name".into())]
        Name: String { n:ID => n.into() }
    }
    let tokens = |text: &'static str| text.char_indices().map(|(at, c)| (c, at..at + 1));
    for (text, wanted) in [("=a.;", "a.no name"), ("=;", "no expression")] {
        assert_eq!(P::s().recovering().parse_tokens(tokens(text)).0.unwrap(), wanted);
        assert_eq!(P::s().recovering().eagerly().parse_tokens(tokens(text)).0.unwrap(), wanted);
    }
}

#[test]
fn text_in_another_language_is_passed_over_up_to_where_the_right_one_goes_on() {
    let (right, other) = (include_str!("../../samples/ledger.py"), include_str!("../../samples/queue.lua"));
    let (count, mended) = python(&format!("{right}{}{right}", other.repeat(4)));
    assert!(
        count < 12 && mended.starts_with(right) && mended.ends_with(&right[right.len() / 4..]),
        "{count}\n{mended}"
    );
}

#[test]
fn external_tokens_keep_spans_of_any_size() {
    grammar! { parser P; extern token char { "a" => 'a', "b" => 'b' } pub S: Range<usize> { "a" b:"b" => span!(b) } }
    let (far, parser) = (usize::MAX - 9..usize::MAX - 1, P::s().recovering());
    assert_eq!(parser.parse_tokens([('a', 0..1), ('b', far.clone())]), (Some(far.clone()), Vec::new()));
    assert_eq!(parser.parse_tokens([('a', 0..1), ('b', 1..2), ('b', far.clone())]).1[0].span(), far);
}
