//! Contextual and verbatim tokens, guards, and pieces of patterns.

use std::cell::Cell;

use precede::__private::parse_cut;
use precede::{ErrorKind, TokenKind, grammar};

use crate::{assert_refused, lexed, refusals};

grammar! {
    parser Generics;
    skip r"\s+";
    token NAME = r"[A-Za-z_]\w*";
    token NUMBER = r"[0-9]+";
    contextual ">>" ">=";
    nonassoc "<" ">" ">=";
    left ">>";
    pub Lets: Vec<String> { Let* }
    pub Let: String { "let" NAME ":" t:Type "=" e:Expr ";" => format!("{t} {e}") }
    Type: usize { NAME t:("<" Type ++ "," ">")? => 1 + t.map_or(0, |types| types.iter().sum()) }
    Expr: String {
        n:(NAME | NUMBER) => n.into(),
        a:Expr o:("<" | ">" | ">=" | ">>") b:Expr => format!("({a}{o}{b})"),
    }
}

#[test]
fn a_contextual_token_is_read_only_where_it_can_come() {
    let parse = |text| Generics::r#let().parse(text).map_err(|error| error.to_string());
    assert_eq!(parse("let v: Vec<Vec<u8>> = a >> 2;").unwrap(), "3 (a>>2)");
    assert_eq!(parse("let v: Vec<u8>= a >= b;").unwrap(), "2 (a>=b)");
    assert_eq!(parse("let v: A<B<C<D>>>= 1>>2>=3;").unwrap(), "4 ((1>>2)>=3)");
    assert_eq!(parse("let v: T = a > > 2;").unwrap_err(), r#"line 1, column 16: found ">", expected NAME or NUMBER"#);
}

#[test]
fn an_error_names_the_token_that_would_be_read_without_context() {
    // The second comparison is refused by its level alone.
    for (text, span) in [("let v: T = >> 2;", 11..13), ("let v: T = a < b >= c;", 17..19)] {
        let error = Generics::r#let().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, span.clone()));
        assert!(error.message().starts_with(&format!("found {:?}", &text[span])), "{error}");
    }
}

#[test]
fn tokens_and_traces_heed_context_up_to_the_first_error() {
    let text = "let v: A<B<C>> = ; >>";
    let tokens = lexed(Generics::r#let().tokens(text), text);
    assert_eq!(tokens[8..], [r#"">":>"#, r#"">":>"#, r#""=":="#, r#"";":;"#, r#"">>":>>"#]);
    let shifted = Generics::r#let().trace(text).filter(|step| step.action == precede::Action::Shift);
    assert_eq!(shifted.map(|step| &text[step.span]).collect::<String>(), "letv:A<B<C>>=");
}

#[test]
fn helpers_leave_contextual_tokens_to_the_real_parser() {
    let text = "let v: A<B<C>>= 1 >> 2 >= x; let w: A<B>= y > z; let u: T = 1;\n".repeat(4000);
    assert_eq!(Generics::lets().parse_parallel(&text), Generics::lets().parse(&text));
    for text in [&text[..126], &text[..120]] {
        for cut in 1..text.len() {
            assert_eq!(parse_cut(Generics::lets(), text, &[cut], &mut || ()), Generics::lets().parse(text));
        }
    }
}

grammar! {
    parser Query;
    skip r"\s+";
    token NAME = r"[a-z]+";
    contextual "from" "order" "by";
    pub Query: Vec<&'input str> {
        "select" mut n:NAME ++ "," "from" t:NAME o:("order" "by" NAME)? => { n.push(t); n.extend(o); n }
    }
}

#[test]
fn only_listed_keywords_can_be_names() {
    assert_eq!(Query::query().parse("select from from from").unwrap(), ["from", "from"]);
    assert_eq!(Query::query().parse("select order, by from t order by order").unwrap(), ["order", "by", "t", "order"]);
    assert_eq!(Query::query().parse("select select from t").unwrap_err().span(), 7..13);
    let offered = |text| Query::query().completions(text).iter().map(|found| found.name()).collect::<Vec<_>>();
    assert_eq!(offered("select from "), [r#"",""#, r#""from""#]);
    assert_eq!(offered("select from fr"), [r#""from""#]);
    assert_eq!(offered("select fr"), ["NAME"]);
    assert_eq!(Query::query().prefix().parse("select by from by by").unwrap(), (vec!["by", "by"], 17));
}

grammar! {
    parser Everything;
    contextual;
    skip " ";
    token NAME = r"[a-z]+";
    token HEX = r"[0-9a-f]+";
    pub Item: &'input str { "int" NAME, "#" HEX, "#" "x" "=" n:NAME => n }
}

#[test]
fn all_tokens_can_be_contextual_yet_no_word_is_cut() {
    for (text, value) in [("int int", "int"), ("#abc", "abc"), ("#x=x", "x"), ("int abc", "abc")] {
        assert_eq!(Everything::item().parse(text), Ok(value));
    }
    let error = Everything::item().parse("intx").unwrap_err();
    assert_eq!(error.to_string(), r##"line 1, column 1: found "intx", expected "int" or "#""##);
    assert!(Everything::item().parse("in").unwrap_err().is_incomplete() && !error.is_incomplete());
}

grammar! {
    parser Interpolation;
    skip r"\s+";
    token NAME = r"[a-z]+";
    #[verbatim]
    token CHARS = r#"([^"\\$]|\\.)+"#;
    left "+";
    pub Expr: String {
        n:NAME => n.to_uppercase(),
        a:Expr "+" b:Expr => a + &b,
        "\"" p:Part* "\"" => p.concat(),
        "{" Expr "}",
    }
    Part: String { c:CHARS => c.into(), "${" Expr "}" }
}

#[test]
fn nothing_is_skipped_where_a_verbatim_token_can_come() {
    let parse = |text| Interpolation::expr().parse(text);
    for (text, value) in [
        ("x + y", "XY"),
        ("{x} + \"b\"", "Xb"),
        ("\"a ${x + \" b \"} c\"", "a X b  c"),
        ("\"  \"", "  "),
        ("\u{FEFF}x", "X"),
    ] {
        assert_eq!(parse(text).unwrap(), value);
    }
    for text in ["\"a ${x\"", "\"a $x\"", "x é"] {
        assert!(!parse(text).unwrap_err().is_incomplete(), "{text}");
    }
    let text = "\"a \\n ${x + \" b \"} c\"";
    assert!((0..text.len()).all(|end| parse(&text[..end]).unwrap_err().is_incomplete()));
    assert_eq!(parse("x é").unwrap_err().kind(), ErrorKind::UnknownCharacter);
    let text = " \"a ${ x }\"";
    let kinds: Vec<TokenKind> = Interpolation::expr().tokens(text).map(|(kind, _)| kind).collect();
    assert_eq!((kinds[2], kinds[4], kinds.len()), (TokenKind::Token("CHARS"), TokenKind::Skipped("skip"), 9));
}

fn is_label(_: &str, rest: &str) -> bool {
    rest.trim_start().starts_with(':')
}

fn to_bang(_: &str, rest: &str) -> Option<usize> {
    rest.find('!').map(|at| at + 1)
}

grammar! {
    parser Guarded;
    skip " ";
    skip "-" if "-";
    pattern DIGITS = r"(?x) (?&DIGIT) + # any number of them";
    pattern DIGIT = r"[0-9]";
    pattern DOT = ".";
    token INTEGER = r"(?&DIGITS)";
    token FLOAT = r"(?&DIGITS)(?&DOT)(?&DIGITS)";
    token BARE_FLOAT = r"(?&DIGITS)\." unless r"[a-z.]";
    token LABEL = r"[a-z]+" if is_label;
    token UNIT = r"[A-Z]+" unless DIGIT;
    token SHOUT = "<" if r"[a-z]" extend to_bang;
    token LESS = "<";
    token MARKS = r"[(?&DIGIT)]\(?&";
    pub All { (INTEGER | FLOAT | BARE_FLOAT | LABEL | UNIT | SHOUT | MARKS | r"[a-z]\w*" | r"[A-Z]" | "." | ".." | ":" | "-" | "<")* }
}

#[test]
fn a_guard_that_says_no_leaves_the_text_to_another_pattern() {
    let names = |text| lexed(Guarded::all().tokens(text), text).join(" ").replace('"', "");
    assert_eq!(names("1..2"), "INTEGER:1 ..:.. INTEGER:2");
    assert_eq!(names("1. .. 2.5 3."), "BARE_FLOAT:1. ..:.. FLOAT:2.5 BARE_FLOAT:3.");
    assert_eq!(names("1.max"), r"INTEGER:1 .:. r[a-z]\w*:max");
    assert_eq!(names("ab : ab"), r"LABEL:ab ::: r[a-z]\w*:ab");
    assert_eq!(names("AB AB1"), "UNIT:AB r[A-Z]:A r[A-Z]:B INTEGER:1", "and not to a shorter match of its own");
    assert_eq!(names("---1"), "-:- INTEGER:1");
    assert_eq!(names("<a b! < b"), r"SHOUT:<a b! LESS:< r[a-z]\w*:b");
    assert_eq!(names("?&"), "MARKS:?&");
    assert_eq!(Guarded::all().parse("<a").unwrap_err().kind(), ErrorKind::UnclosedToken);
}

grammar! {
    parser Ahead;
    token A = "a" if "bc";
    pub Start { A "b" "c" }
}

#[test]
fn a_guard_that_meets_the_end_may_yet_change_its_mind() {
    let is_incomplete = |text| Ahead::start().parse(text).unwrap_err().is_incomplete();
    assert_eq!(["a", "ab", "ac", "abb", "abca"].map(is_incomplete), [true, true, false, false, false]);
}

grammar! {
    parser Folded;
    skip "\n" if " ";
    skip " ";
    token KEY = r"[a-z]+";
    token VALUE = r"[^\n]+";
    contextual VALUE;
    pub Line { KEY ("=" | ":=") VALUE }
}

grammar! {
    parser Words;
    skip "\n" if " ";
    skip " ";
    pub All: Vec<&'input str> { (r"[a-z]+" | "\n")* }
}

#[test]
fn helpers_pass_no_skip_whose_guard_they_cannot_ask() {
    let text = "ab cd\n ef\ngh\n\n".repeat(3);
    for cut in 1..text.len() {
        assert_eq!(parse_cut(Words::all(), &text, &[cut], &mut || ()), Words::all().parse(&text));
    }
}

#[test]
fn a_text_is_not_inside_a_token_that_cannot_come() {
    let offered =
        |text| Folded::line().completions(text).iter().map(|found| found.name()).collect::<Vec<_>>().join(" ");
    assert_eq!([" ", "a ", "a:"].map(offered), ["KEY", r#""=" ":=""#, r#"":=""#]);
    let offered = Interpolation::expr().completions("\"a $");
    assert_eq!(offered.iter().map(|found| found.literal()).collect::<Vec<_>>(), [Some("${")]);
}

thread_local!(static ASKED: Cell<usize> = const { Cell::new(0) });

fn counted(_: &str, _: &str) -> bool {
    ASKED.set(ASKED.get() + 1);
    false
}

grammar! {
    parser Greedy;
    token ALL = r"[xy]+";
    token RUN = r"v+" unless "w";
    token PEEK = "u" if r"u*w";
    token NEVER = r"t+" if counted;
    contextual ALL "end";
    pub Flat { ("x" | "y" | "v" | "w" | "t" | "." | RUN | PEEK | NEVER)*, "!" ALL }
    pub Nested { "(" List ")", "[" List "end" }
    List { => (), r"[a-f][a-z][a-z]" List }
}

/// Each of these would take many minutes if a token could cost as much as the text or the stack.
#[test]
fn matches_that_are_passed_over_keep_lexing_linear() {
    for text in ["xy".repeat(15_000), "v".repeat(30_000) + "w", "u".repeat(30_000) + "w", "t".repeat(30_000)] {
        assert_eq!(Greedy::flat().parse(&text), Ok(()));
        assert_eq!(Greedy::flat().parse(&(text.clone() + "!")).unwrap_err().span().start, text.len());
    }
    // Two parses, and the end of the second again for its error.
    assert!((2 * 30_000 - 2..3 * 30_000).contains(&ASKED.get()));
    assert!(Greedy::flat().parse(&"u".repeat(30_000)).is_err() && Greedy::nested().parse(&"v".repeat(30_000)).is_err());
    let text = format!("({})", "end".repeat(30_000));
    assert_eq!(Greedy::nested().max_depth(usize::MAX).parse(&text), Ok(()));
    assert_eq!(Greedy::nested().parse(&format!("[{}end", "abc".repeat(100))), Ok(()));
}

#[test]
fn the_new_words_are_not_reserved() {
    let grammar = r#"token pattern = "p"; token unless = "u" extend unless; token outside = "o" extend a::<unless>;
        left pattern unless; pub layout { contextual pattern unless outside } contextual { "c" }"#;
    assert_eq!(refusals(grammar), [""; 0]);
}

#[test]
fn faulty_declarations_are_refused() {
    let refused = |declarations: &str, wanted| assert_refused(&format!(r#"{declarations} pub S {{ "a" }}"#), wanted);
    refused(r#"contextual "b";"#, r#"no rule has the token `"b"`"#);
    assert_refused(r#"pattern P = "p"; pub S { P }"#, "is a `pattern`");
    refused("contextual S;", "is a rule");
    refused(r#"token NAME = "n"; contextual NAMES;"#, "did you mean `NAME`");
    refused(r#"contextual "a", "a";"#, "not commas");
    refused(r#"#[verbatim] skip " ";"#, "belongs on a `token`");
    refused(r#"skip r"(?&A)";"#, "unknown pattern `A`");
    refused(r#"pattern A = r"a(?&B)"; pattern B = r"(?&A)?"; skip r"(?&A)";"#, "contains itself");
    refused(r#"pattern A = r"("; skip r"(?&A)";"#, "unclosed group");
    refused(r#"pattern A = "b"; skip r"(?&A)é[";"#, "at character 7");
    refused(r#"pattern A = "b"; pattern A = "c";"#, "defined twice");
    refused(r#"skip " " if r"b*";"#, "every text starts with it");
    refused(r#"skip " " if r"$";"#, "end of a line");
    refused(r#"skip " " if "b" unless "c";"#, "one guard");
    refused(r#"skip " " if |a, b| true;"#, "the path of a `fn");
    refused(r#"token A = r"[b-z]+"; token B = r"b+"; contextual B;"#, "can never win");
    let doubling: String = (0..40).map(|n| format!(r#"pattern P{n} = r"(?&P{0})(?&P{0})";"#, n + 1)).collect();
    refused(&(doubling + r#"pattern P40 = "b";"#), "too large");
    assert_refused(r#"extern token T { "a" => T::A } contextual; pub S { "a" }"#, "no lexer of its own");
}
