use precede::{ErrorKind, TokenKind, grammar};

use crate::{assert_refused, lexed};

#[test]
fn a_keyword_wins_only_when_it_is_the_whole_word() {
    grammar! { parser G; skip " "; token NAME = r"[a-z]+"; pub S { ("let" | NAME)* } }
    let text = "let letter le";
    assert_eq!(lexed(G::s().tokens(text), text), [r#""let":let"#, "NAME:letter", "NAME:le"]);
}

#[test]
fn a_keyword_can_serve_as_a_name() {
    grammar! {
        parser G; skip " "; token NAME = r"[a-z]+";
        pub S: &'input str { "type" Name }
        Name: &'input str { NAME, "type" }
    }
    assert_eq!((G::s().parse("type type"), G::s().parse("type t")), (Ok("type"), Ok("t")));
}

#[test]
fn ignore_case_reaches_keywords_and_other_literals() {
    grammar! {
        parser G; ignore_case; skip " "; token NAME = r"[A-Za-z]+";
        pub S: Vec<u8> { Word* }
        Word: u8 { "select" => 0, NAME => 1, "#Größe" => 2, "SELECT" "!" => 3 }
    }
    assert_eq!(G::s().parse("SeLeCt selects #GRÖßE select!"), Ok(vec![0, 1, 2, 3]));
}

grammar! { parser Overshoot; token Z = r"[xy]*z"; pub S: usize { all:("x" | "y" | Z)* => all.len() } }

#[test]
fn the_lexer_falls_back_to_the_last_match() {
    assert_eq!((Overshoot::s().parse("xyx"), Overshoot::s().parse("xyzx")), (Ok(3), Ok(2)));
}

/// Quadratic time would be half a trillion steps, and the test would never end.
#[test]
fn falling_back_takes_linear_time() {
    let text = "xy".repeat(500_000);
    assert_eq!(Overshoot::s().parse(&text), Ok(1_000_000));
    assert_eq!(Overshoot::s().parse(&format!("{text}!")).unwrap_err().span(), 1_000_000..1_000_001);
    grammar! { parser G; skip " "; skip r"/\*([^*]|\*+[^*/])*\*+/"; pub S: usize { all:("/" | "*")* => all.len() } }
    assert_eq!(G::s().parse(&"/* ".repeat(300_000)), Ok(600_000));
}

#[test]
fn a_longer_literal_that_fails_leaves_the_shorter_one() {
    grammar! { parser G; token NAME = r"[a-z]+"; pub S { ("<" | "<%" | "<%raw" | NAME)* } }
    assert_eq!(lexed(G::s().tokens("<%r"), "<%r"), [r#""<%":<%"#, "NAME:r"]);
    assert!(G::s().parse("<%r<%raw<").is_ok());
}

#[test]
fn half_an_exponent_starts_the_next_token() {
    grammar! {
        parser G; token FLOAT = r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?"; token NAME = r"[a-z]+";
        pub S: (&'input str, &'input str) { a:FLOAT b:NAME => (a, b) }
    }
    assert_eq!((G::s().parse("12em"), G::s().parse("12e3m")), (Ok(("12", "em")), Ok(("12e3", "m"))));
}

#[test]
fn a_character_is_never_split() {
    grammar! { parser Any; token CHAR = r"."; pub S: Vec<&'input str> { CHAR* } }
    grammar! { parser A; pub S { "a" } }
    assert_eq!(Any::s().parse("🦀é"), Ok(vec!["🦀", "é"]));
    let error = A::s().parse("🦀").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnknownCharacter, 0..4));
}

#[test]
fn unicode_classes_work() {
    grammar! { parser G; skip r"\s+"; token WORD = r"\p{XID_Start}\p{XID_Continue}*"; token N = r"\d+"; pub S { (WORD | N | "→" | "если")* } }
    let text = "größe\u{A0}如果→если ٤٢ €";
    assert_eq!(
        lexed(G::s().tokens(text), text),
        ["WORD:größe", "WORD:如果", "\"→\":→", "\"если\":если", "N:٤٢", "?:€"]
    );
}

#[test]
fn a_huge_token_needs_no_stack() {
    grammar! { parser G; token STRING = r#""([^"\\]|\\.)*""#; pub S: usize { s:STRING => s.len() } }
    assert_eq!(G::s().parse(&format!("\"{}\"", "abc\\\"".repeat(2_000_000))), Ok(10_000_002));
}

#[test]
fn useless_patterns_are_refused() {
    assert_refused(r#"token A = r"a*"; pub S { A }"#, "matches the empty string");
    assert_refused(r#"skip r"\s*"; pub S { "a" }"#, "matches the empty string");
    assert_refused(r#"pub S { "" }"#, "cannot be empty");
    assert_refused(r#"token A = r"[a-z]+"; token B = r"if|do"; pub S { A B }"#, "can never win");
    assert_refused(r#"token B = r"if|do"; pub S { "if" "do" B }"#, "can never win");
    assert_refused(r#"token N = r"[a-z]+"; token A = "x"; token B = "x"; pub S { A B N }"#, "can never win");
    assert_refused(r#"token A = r"[a&&b]"; pub S { A }"#, "matches nothing");
}

#[test]
fn a_lazy_pattern_stops_at_its_first_end() {
    grammar! { parser G; skip " "; skip r"/\*(?s:.)*?\*/"; pub S: &'input str { "x" } }
    assert_eq!(G::s().parse("/*a*/ x /*b\n**/"), Ok("x"));
}

fn nested_comment(_opening: &str, rest: &str) -> Option<usize> {
    let (mut depth, mut at) = (1, 0);
    while depth > 0 {
        match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (depth, at) = (depth + 1, at + 2),
            b"*)" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn long_string(opening: &str, rest: &str) -> Option<usize> {
    rest.find(&opening.replace('[', "]")).map(|at| at + opening.len())
}

grammar! {
    parser Extended; skip " ";
    #[name("comment")] skip "(*" extend nested_comment;
    token LONG = r"\[=*\[" extend long_string;
    pub S: Vec<&'input str> { LONG* }
}

#[test]
fn extend_lengthens_a_match() {
    assert_eq!(Extended::s().parse("(* a (* b *) *) [==[ ]] ]==] [[]]"), Ok(vec!["[==[ ]] ]==]", "[[]]"]));
    for (text, span) in [("[[a]] (* (* *)", 6..8), ("[=[ ]]", 0..3)] {
        let error = Extended::s().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::UnclosedToken, span));
    }
}

#[test]
fn a_wrong_length_from_extend_is_an_error() {
    fn one(_: &str, _: &str) -> Option<usize> {
        Some(1)
    }
    grammar! { parser G; token T = "'" extend one; pub S: &'input str { T } }
    assert_eq!(G::s().parse("'a"), Ok("'a"));
    assert!(G::s().parse("'").is_err() && G::s().parse("'é").is_err());
}

#[test]
fn a_byte_order_mark_is_skipped_unless_a_token_matches_it() {
    grammar! { parser G; pub S: std::ops::Range<usize> { "a" => span!() } }
    grammar! { parser Any; token CHAR = r"."; pub S: usize { all:CHAR* => all.len() } }
    assert_eq!((G::s().parse("\u{FEFF}a"), Any::s().parse("\u{FEFF}a")), (Ok(3..4), Ok(2)));
    assert_eq!(G::s().parse("\u{FEFF}b").unwrap_err().line_and_column(), Some((1, 1)));
    assert!(G::s().parse("a\u{FEFF}").is_err());
}

#[test]
fn the_lexer_alone_covers_the_whole_text() {
    let tokens: Vec<_> = Extended::s().tokens("\u{FEFF}[[]] (**)é[[").collect();
    let skip = TokenKind::Skipped("skip");
    let wanted = [
        (skip, 0..3),
        (TokenKind::Token("LONG"), 3..7),
        (skip, 7..8),
        (TokenKind::Skipped("comment"), 8..12),
        (TokenKind::Invalid, 12..14),
        (TokenKind::Invalid, 14..16),
    ];
    assert_eq!(tokens, wanted);
}

#[test]
fn patterns_can_stand_in_rules_and_literals_can_have_names() {
    grammar! { parser G; token PLUS = "+"; left PLUS; pub S: usize { a:S "+" b:S => a + b, n:r"1+" => n.len() } }
    assert_eq!(G::s().parse("11+1+111"), Ok(6));
}

#[test]
fn a_lazy_repetition_inside_another_ends_as_in_the_regex_crate() {
    grammar! { parser G; token T = r"x(?:[a-z]*?)+"; pub S: Vec<&'input str> { T* } }
    assert_eq!(G::s().parse("xx"), Ok(vec!["x", "x"]));
}

#[test]
fn many_keywords_are_told_from_every_word_that_is_nearly_one() {
    macro_rules! check {
        ($ignore_case:literal, $($setting:ident;)? [$($keyword:tt)*]) => {{
            grammar! { parser G; $($setting;)? skip " "; token NAME = r"[a-zA-Z_@\[`{\x00é]+"; pub S { NAME $($keyword)* } }
            let keywords = [$($keyword),*];
            let mut words = Vec::new();
            for keyword in keywords {
                words.extend([keyword.to_ascii_uppercase(), format!("{keyword}\0"), format!("{keyword}s"), keyword.repeat(9)]);
                for (at, c) in keyword.char_indices() {
                    // Each byte that differs only in the bit for case, and each proper start.
                    let other = char::from_u32(c as u32 ^ 0x20).filter(|c| c.is_ascii_graphic()).unwrap_or(c);
                    let (start, rest) = (&keyword[..at], &keyword[at + c.len_utf8()..]);
                    words.extend([format!("{start}{other}{rest}"), format!("{start}{c}")]);
                }
            }
            for (word, blanks) in words.iter().flat_map(|word| [0, 1, 7, 16].map(|blanks| (word, blanks))) {
                let same = |keyword: &&str| keyword == word || ($ignore_case && keyword.eq_ignore_ascii_case(word));
                let wanted = keywords.into_iter().find(same).map_or("NAME".into(), |keyword| format!("{keyword:?}"));
                let text = format!("{word}{}", " ".repeat(blanks));
                assert_eq!(lexed(G::s().tokens(&text), &text), [format!("{wanted}:{word}")]);
            }
        }};
        ($($keyword:tt)*) => {
            check!(false, [$($keyword)* "été"]);
            check!(true, ignore_case; [$($keyword)*]);
        };
    }
    check!(
        "a" "z" "as" "asc" "@a" "a[" "current" "current_" "current_date" "current_time" "current_timestamp"
        "characteristics" "characteristic_" "characteristics_" "function" "functions_"
    );
}

#[test]
fn every_unicode_property_of_the_regex_crate_works() {
    grammar! {
        parser G;
        token WORD = r"\p{wb=ALetter}\p{gcb=Extend}*";
        token STOP = r"\p{sb=STerm}";
        token RECENT = r"[\p{Age=6.0}--\p{Age=5.2}--\p{L}--\p{P}--\p{M}]";
        pub S { WORD STOP RECENT }
    }
    assert!(G::s().parse("e\u{301}!₹").is_ok() && G::s().parse("e!€").is_err());
}

#[test]
fn a_piece_is_read_as_a_token_would_be_however_often_it_is_used() {
    grammar! {
        parser G; ignore_case; pattern K = "ks.é"; pattern DIGIT = r"(?<digit>[0-9])";
        pub Piece { r"!(?&K)" => (), "?" "ks.é" => () }
        pub Pair { r"(?<digit>-)(?&DIGIT)(?&DIGIT)" }
    }
    for (text, is_valid) in
        [("ks.é", true), ("KS.É", true), ("\u{212A}s.é", false), ("k\u{17F}.é", false), ("ksxé", false)]
    {
        assert_eq!(["!", "?"].map(|mark| G::piece().parse(&format!("{mark}{text}")).is_ok()), [is_valid; 2], "{text}");
    }
    assert!(G::pair().parse("-12").is_ok());
    for (grammar, wanted) in [
        (r#"pattern D = r"[0-9][0-9]"; pub S { r"(?&D)(?&D)\p{Nope}" }"#, "at character 11 of"),
        (r#"pattern D = r"[0-9][0-9]"; pattern E = r"(?&D)\p{Nope}"; pub S { r"(?&E)" }"#, "at character 6 of"),
        (r#"pub S { r"a(?=b)" }"#, "write a guard"),
        (r#"pattern D = "d"; pub S { r"(?&D)(?!b)" }"#, "write a guard"),
    ] {
        crate::assert_refused(grammar, wanted);
    }
}
