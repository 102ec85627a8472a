use std::ops::Range;

use precede::{Entry, ErrorKind, Parser, TextEntry, grammar};
use precede_examples::tally;

#[derive(Debug)]
enum Token {
    Word(String),
    Pair { left: u8, right: u8 },
    Mark(char),
}

grammar! {
    parser Outside; error String;
    extern token Token {
        #[name("a word")] WORD => Token::Word(<String>),
        PAIR => Token::Pair { left: <u8>, right: <u8> },
        "," => Token::Mark(',' | ';'),
        "a" => Token::Mark('a'),
        "b" => Token::Mark('b'),
    }
    pub S: Vec<(String, Range<usize>)> { "a" "," Word+, "b" "," Pair+ }
    Word: (String, Range<usize>) { w:WORD => (w, span!()) }
    Pair: (String, Range<usize>) { p:PAIR => (p.0.checked_sub(p.1).ok_or("negative")?.to_string(), span!()) }
}

fn tokens(text: &str) -> impl Iterator<Item = (Result<Token, &'static str>, Range<usize>)> {
    let token = |c: char| match c {
        'w' => Ok(Token::Word("word".into())),
        '0'..='9' => Ok(Token::Pair { left: c as u8 - b'0', right: 1 }),
        '@' => Err("no such token"),
        _ => Ok(Token::Mark(c)),
    };
    text.char_indices().map(move |(at, c)| (token(c), at..at + 1))
}

#[test]
fn external_tokens_come_in_several_shapes() {
    let wanted = Ok(vec![("word".to_owned(), 2..3)]);
    assert_eq!(Outside::s().parse_tokens(tokens("a;w")), wanted);
    assert_eq!(Outside::s().parse_tokens(tokens("a,w").map(|(token, span)| (token.unwrap(), span))), wanted);
    assert_eq!(Outside::s().parse_tokens(tokens("a,w").map(|(token, span)| token.map(|token| (token, span)))), wanted);
    assert_eq!(
        Outside::s().parse_tokens(tokens("a,w").map(|(token, span)| token.map(|token| (span.start, token, span.end)))),
        wanted
    );
    assert_eq!(Outside::s().trace_tokens(tokens("b,3")).last().unwrap().action, precede::Action::Accept);
}

#[test]
fn errors_in_external_tokens_are_exact_however_late_they_show() {
    let failure = |text: &str| {
        let error = Outside::s().parse_tokens(tokens(text)).unwrap_err();
        (error.kind(), error.to_string())
    };
    assert_eq!(failure("a,"), (ErrorKind::UnexpectedEnd, "offset 2: found end of input, expected a word".into()));
    assert_eq!(failure("a?"), (ErrorKind::UnexpectedToken, "offset 1: found an unknown token, expected \",\"".into()));
    for count in [1, 2047, 2048, 2049, 2050, 2051, 10_000] {
        let pairs = "5".repeat(count);
        assert_eq!(failure(&format!("b,{pairs}@")), (ErrorKind::Lexer, format!("offset {}: no such token", count + 2)));
        assert_eq!(failure(&format!("b,{pairs}0@")), (ErrorKind::Action, format!("offset {}: negative", count + 2)));
        assert_eq!(
            failure(&format!("b,{pairs}w")).1,
            format!("offset {}: found a word, expected PAIR or end of input", count + 2)
        );
        assert_eq!(failure(&format!("a,{pairs}0@")).1, "offset 2: found PAIR, expected a word");
    }
}

#[test]
fn the_logos_example_uses_state_and_borrowed_tokens() {
    assert_eq!(tally::run("let x = 6; x * (3 + 4); 0.5;"), Ok(42.5));
    assert_eq!(tally::run("1; 2 + y;").unwrap_err().span(), 7..8);
    assert_eq!(tally::run("1; $").unwrap_err().kind(), ErrorKind::Lexer);
}

grammar! { parser Sum; left "+"; pub E: u8 { a:E "+" b:E => a + b, "1" => 1 } }

#[test]
fn a_trace_shows_stack_relation_token_and_action() {
    let lines: Vec<String> =
        Sum::e().trace("1+1").map(|step| step.to_string().split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    let wanted = [
        r#"$ < "1" shift"#,
        r#"$ "1" > "+" reduce E -> "1""#,
        r#"$ E < "+" shift"#,
        r#"$ E "+" < "1" shift"#,
        r#"$ E "+" "1" > $ reduce E -> "1""#,
        r#"$ E "+" E > $ reduce E -> E "+" E"#,
        "$ E $ accept",
    ];
    assert_eq!(lines, wanted);
    assert_eq!(Sum::e().trace("1++").last().map(|step| (step.action, step.span)), Some((precede::Action::Error, 2..3)));
}

#[test]
fn a_parser_is_a_plain_value() {
    fn shareable<R: for<'input> Entry<'input, Output = u8>>(parser: Parser<R>) -> impl Copy + Send + Sync {
        parser
    }
    let parser = const { Sum::e().max_depth(5) };
    let _ = shareable(parser);
    let sums: Vec<u8> = (0..3).map(|count| parser.parse(&format!("1{}", "+1".repeat(count))).unwrap()).collect();
    assert_eq!(sums, [1, 2, 3]);
    assert_eq!(Sum::TABLE.to_string(), "    \"+\" \"1\"  $\n\"+\"  >   <   >\n\"1\"  >       >\n$    <   <\n");
}

#[test]
fn the_sides_of_an_or_pattern_share_their_values() {
    type Pair = (u8, Result<u8, u8>);
    grammar! {
        parser Or;
        extern token Pair { EITHER => (<u8>, Ok(<u8>) | Err(<u8>)) }
        pub S: Vec<(u8, u8)> { EITHER* }
    }
    let tokens = [(1, Ok(2)), (3, Err(4))].map(|token| (Ok::<_, std::convert::Infallible>(token), 0..1));
    assert_eq!(Or::s().parse_tokens(tokens), Ok(vec![(1, 2), (3, 4)]));
    crate::assert_refused("extern token T { A => T::A(<u8>) | T::B } pub S { A }", "as many values");
}

#[test]
#[deny(warnings)]
fn an_action_of_a_rule_without_a_type_is_inferred_to_give_nothing() {
    fn any<T: Default>() -> T {
        T::default()
    }
    grammar! {
        parser G; error String; state seen: Vec<char>;
        pub S { Item* }
        Item {
            "a" => any(),
            word:"bc" => word.chars().map(|c| seen.push(c)).collect(),
            "d" => Ok::<_, String>(any())?,
            "e" => match seen.len() { 0 => unreachable!(), _ => any() },
            "f" => unreachable!(),
            "g" => { seen.push('g'); }
        }
    }
    let mut seen = Vec::new();
    assert_eq!((G::s().parse_with("abcdeg", &mut seen), seen), (Ok(()), vec!['b', 'c', 'g']));
}

#[test]
fn a_function_may_be_generic_over_parsers_of_text() {
    fn value<'input, R: TextEntry<'input>>(
        parser: Parser<R>,
        text: &'input str,
        state: &mut R::State,
    ) -> Option<R::Output> {
        parser.parse_with(text, state).ok()
    }
    fn survey<R: for<'input> TextEntry<'input, State = ()>>(parser: Parser<R>, text: &str) -> [usize; 5] {
        let text = format!("{text},");
        [
            parser.parse(&text).err().map_or(0, |error| error.span().start),
            parser.recovering().parse(&text).1.len(),
            parser.tree(&text).errors().count(),
            parser.completions(&text).len(),
            parser.prefix().parse(&text[..1]).map_or(0, |(_, end)| end),
        ]
    }
    grammar! { parser Words; token W = r"[a-z]"; pub S: Vec<&'input str> { W ++ "," } }
    grammar! { parser Counts<T: From<u8>>; state count: u8; pub S: T { "x" => T::from(*count) } }
    assert_eq!(value(Words::s(), "a,b", &mut ()), Some(vec!["a", "b"]));
    assert_eq!(value(Counts::s(), "x", &mut 7), Some(7_u32));
    assert_eq!(survey(Words::s(), "a,b"), [4, 1, 1, 1, 1]);
}
