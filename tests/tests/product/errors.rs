use std::cell::Cell;
use std::ops::Range;

use precede::{ErrorKind, grammar};

grammar! {
    parser Calc; error std::num::ParseIntError; skip r"\s+"; token NUMBER = r"[0-9]+"; token TEXT = r"'[^']*'";
    left "+";
    pub Expr: u8 { a:Expr "+" b:Expr => a.wrapping_add(b), "(" Expr ")", "[" n:NUMBER "]" => n.parse()?, n:NUMBER => n.parse()?, TEXT => 0 }
}

fn failure(text: &str) -> (ErrorKind, Range<usize>) {
    let error = Calc::expr().parse(text).unwrap_err();
    (error.kind(), error.span())
}

#[test]
fn a_span_covers_its_tokens_only() {
    grammar! {
        parser G; skip " ";
        pub S: Vec<Range<usize>> { "<" all:Item "|" e:Empty ">" => vec![all, e, span!(all), span!()] }
        Item: Range<usize> { Empty "a"? "b"* "x" "c"* Empty => span!() }
        Empty: Range<usize> { => span!() }
    }
    assert_eq!(G::s().parse(" <   x   |  > "), Ok(vec![5..6, 10..10, 5..6, 1..13]));
    assert_eq!(G::s().parse("< a x c |>").unwrap()[0], 2..7);
}

#[test]
fn expected_tokens_are_exact() {
    let expected = |text: &str| Calc::expr().parse(text).unwrap_err().expected().collect::<Vec<_>>();
    assert_eq!(expected("1 2"), [r#""+""#, "end of input"]);
    assert_eq!(expected("(1 2"), [r#""+""#, r#"")""#]);
    assert_eq!(expected("1 + @"), ["NUMBER", "TEXT", r#""(""#, r#""[""#]);
    assert_eq!(failure("(1 + 2  "), (ErrorKind::UnexpectedEnd, 8..8));
}

#[test]
fn the_first_error_in_the_text_is_reported() {
    assert_eq!(failure("1 + [ 999 ] + + @"), (ErrorKind::Action, 4..11));
    assert_eq!(failure("999 + @"), (ErrorKind::Action, 0..3));
    assert_eq!(failure("1 ) + 999"), (ErrorKind::UnexpectedToken, 2..3));
    assert_eq!(failure("1 ) @"), (ErrorKind::UnexpectedToken, 2..3));
    assert_eq!(Calc::expr().parse("256").unwrap_err().into_user_error(), "256".parse::<u8>().err());
    // After `a`, the precedence table alone cannot see that `!` has no place.
    grammar! { parser G; error &'static str; pub S { "a" "," "x", "b" "," Bad } Bad { "!" "!" => Err("bad")? } }
    assert_eq!(G::s().parse("b,!!").unwrap_err().kind(), ErrorKind::Action);
    let error = G::s().parse("a,!!").unwrap_err();
    assert_eq!((error.kind(), error.span(), error.user_error()), (ErrorKind::UnexpectedToken, 2..3, None));
}

#[test]
fn an_error_is_the_same_after_any_length_of_valid_lines() {
    grammar! {
        parser G; error u8; skip r"\s+"; token NAME = r"[a-z]+"; token TEXT = r"'[^']*'";
        layout NEWLINE INDENT DEDENT;
        pub Lines { Line* => () }
        Line { NAME TEXT? NEWLINE => (), NAME ":" NEWLINE INDENT Lines DEDENT => (), "!" ":" NEWLINE INDENT Lines DEDENT => Err(1)? }
    }
    let body = "  a\n".repeat(200);
    for broken in ["a b\n", "a:\n  b\n c\n", "a:\n", "a 'b\n", "a\n  b\n", "a:\n  ?", &format!("!:\n{body}b\n")] {
        let near = G::lines().parse(broken).unwrap_err();
        for count in 0..120 {
            let before = "a:\n  b:\n    c\n".repeat(count);
            let (far, moved) = (G::lines().parse(&format!("{before}{broken}")).unwrap_err(), |span: Range<usize>| {
                span.start + before.len()..span.end + before.len()
            });
            assert_eq!(
                (far.kind(), far.span(), far.unfinished()),
                (near.kind(), moved(near.span()), near.unfinished().map(moved)),
                "{broken:?} after {count}"
            );
            assert!(far.expected().eq(near.expected()) && far.is_incomplete() == near.is_incomplete());
        }
    }
}

#[test]
fn tokens_that_share_a_name_are_expected_once() {
    grammar! {
        parser G; #[name("a number")] token INT = r"[0-9]+"; token NAME = r"[g-z]+"; #[name("a number")] token HEX = r"#[0-9a-f]+";
        pub S { "=" INT => (), "=" NAME => (), "=" HEX => (), "!" HEX? => () }
    }
    let expected = |text: &str| G::s().parse(text).unwrap_err().expected().collect::<Vec<_>>();
    assert_eq!((expected("="), expected("!!")), (vec!["a number", "NAME"], vec!["a number", "end of input"]));
}

#[test]
fn an_error_runs_no_action_twice() {
    grammar! { parser G; state runs: usize; pub S { X* "." } X { "x" => *runs += 1 } }
    let mut runs = 0;
    assert!(G::s().parse_with("xxx..", &mut runs).is_err());
    assert_eq!(runs, 3);
}

#[test]
fn places_are_what_an_editor_shows() {
    let text = "1 +\r\n2 +\r\t'日本🦀' 3\r\n";
    let error = Calc::expr().parse(text).unwrap_err();
    assert_eq!(error.to_string(), r#"line 3, column 8: found "3", expected "+" or end of input"#);
    assert_eq!(error.render(text), format!("{error}\n  |\n3 |     '日本🦀' 3\n  |              ^"));
}

#[test]
fn messages_say_what_the_lexer_met() {
    let message = |text: &str| Calc::expr().parse(text).unwrap_err().message();
    assert!(message("\u{1B}").starts_with(r#"unknown character "\u{1b}", expected"#));
    assert!(message("'abc").starts_with("unfinished ") && message("1 'abc").starts_with("unfinished or malformed"));
}

#[test]
fn an_excerpt_of_a_long_line_is_short() {
    let text = format!("{0}1 '{0}' {0}", "1+".repeat(300_000));
    let error = Calc::expr().parse(&text).unwrap_err();
    assert!(error.render(&text).len() < 400 && error.render(&text).contains("+1 '1+1"));
    assert!(error.render("é").contains("1 | é"), "another text must not cause a panic");
}

thread_local!(static ALIVE: Cell<isize> = const { Cell::new(0) });

struct Nest(#[expect(dead_code)] Vec<Nest>);

fn nest(children: Vec<Nest>) -> Nest {
    ALIVE.set(ALIVE.get() + 1);
    Nest(children)
}

impl Drop for Nest {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

grammar! {
    parser Brackets; error &'static str;
    pub Nest: Nest {
        "[" all:Nest* "]" => nest(all),
        "(" _a:Nest _b:Nest "fail" ")" => Err("failed")?,
        "(" _a:Nest _b:Nest "panic" ")" => panic!("on purpose"),
    }
}

#[test]
fn deep_nesting_is_refused_and_dropped_safely() {
    let error = Brackets::nest().parse(&"[".repeat(1_000_000)).err().unwrap();
    assert_eq!((error.kind(), error.span()), (ErrorKind::TooDeep, 10_000..10_001));
    assert!(error.to_string().contains("10000 symbols, which `max_depth` can raise"));
    let deepest = "[".repeat(9_990) + &"]".repeat(9_990);
    assert_eq!(
        Brackets::nest().parse(&format!("[{deepest}{}", "[".repeat(1_000_000))).err().unwrap().kind(),
        ErrorKind::TooDeep
    );
    assert_eq!(
        Brackets::nest().max_depth(usize::MAX).parse(&"[".repeat(100_000)).err().unwrap().kind(),
        ErrorKind::UnexpectedEnd
    );
    assert_eq!(Brackets::nest().max_depth(0).parse("[]").err().unwrap().kind(), ErrorKind::TooDeep);
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn values_are_dropped_once_when_an_action_fails_or_panics() {
    assert_eq!(Brackets::nest().parse("[[][[]]([[]][]fail)]").err().unwrap().user_error(), Some(&"failed"));
    assert_eq!(ALIVE.get(), 0);
    assert!(std::panic::catch_unwind(|| Brackets::nest().parse("[[][[]]([[]][]panic)]").is_ok()).is_err());
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn an_error_outlives_its_text_and_is_a_diagnostic() {
    let boxed: Box<dyn std::error::Error + Send + Sync> = Calc::expr().parse(&String::from("1 +")).unwrap_err().into();
    assert!(boxed.to_string().starts_with("line 1, column 4: found end of input"));
    for (text, label) in [("1 22", (2, 2)), ("1 +", (2, 1)), ("1 +\u{2003}", (3, 3)), ("", (0, 0))] {
        let report = miette::Report::new(Calc::expr().parse(text).unwrap_err());
        assert_eq!(report.labels().unwrap().map(|label| (label.offset(), label.len())).collect::<Vec<_>>(), [label]);
    }
}

#[test]
fn a_caret_stands_under_its_token_after_any_glyphs() {
    grammar! { parser G; skip " "; token WORD = r"[^ ,]+"; pub List { WORD ** "," } }
    for (word, width) in
        [("✅✅✅", 6), ("e\u{301}", 1), ("表", 2), ("👩\u{200D}🔬", 2), ("☀\u{FE0F}", 2), ("\u{5D1}\u{5BC}", 1)]
    {
        let text = format!("{word} {word}");
        let wanted = format!("  | {} {}", " ".repeat(width), "^".repeat(width));
        assert_eq!(G::list().parse(&text).unwrap_err().render(&text).lines().last(), Some(&*wanted), "{word}");
    }
}

#[test]
fn rendering_gives_lines_and_columns_for_the_repairs_of_external_tokens() {
    grammar! { parser G; extern token char { "(" => '(', ")" => ')', "x" => 'x', ";" => ';' } pub S { E ";" } E { "(" E ")", "x" } }
    let text = "\n (\nx;";
    let tokens = text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(|(at, c)| (c, at..at + 1));
    let error = G::s().recovering().parse_tokens(tokens).1.remove(0);
    assert!(error.message().contains(r#""(" at offset 2 lacks"#), "{error}");
    assert!(error.render(text).contains(r#""(" at line 2, column 2 lacks"#), "{}", error.render(text));
}

#[test]
fn miette_gets_what_the_users_error_says_of_itself() {
    use miette::{Diagnostic, LabeledSpan, MietteDiagnostic, Report};
    fn refusal(span: Range<usize>) -> MietteDiagnostic {
        MietteDiagnostic::new("no")
            .with_code("g::no")
            .with_help("say yes")
            .with_label(LabeledSpan::at(span, "this one"))
    }
    grammar! { parser Own; error MietteDiagnostic; pub S { "a" n:"b" => Err(refusal(span!(n)))? } }
    grammar! { parser Boxed; error Report; pub S { "a" n:"b" => Err(refusal(span!(n)))? } }
    let errors: [&dyn Diagnostic; 3] = [
        &Own::s().parse("ab").unwrap_err(),
        &Boxed::s().parse("ab").unwrap_err(),
        &Own::s().recovering().parse("ab").1.remove(0),
    ];
    for error in errors {
        assert_eq!([error.code(), error.help()].map(|part| part.unwrap().to_string()), ["g::no", "say yes"]);
        assert_eq!(error.labels().unwrap().collect::<Vec<_>>(), [LabeledSpan::at(1..2, "this one")]);
    }
    assert!(Own::s().parse("b").unwrap_err().code().is_none());
}

#[test]
fn miette_draws_the_line_that_the_message_names() {
    let drawn = |text: String| {
        let (report, mut drawn) =
            (miette::Report::new(Calc::expr().parse(&text).unwrap_err()).with_source_code(text), String::new());
        miette::NarratableReportHandler::new().render_report(&mut drawn, &*report).unwrap();
        drawn
    };
    for count in [2, 3000] {
        let text = format!("{}  ) +\n1\n1", "1 +\n".repeat(count));
        assert!(drawn(text.clone()).contains(&format!("snippet line {}:   ) +", count + 1)), "{}", drawn(text));
        assert_eq!(drawn(text.replace('\n', "\r")), drawn(text));
    }
}
