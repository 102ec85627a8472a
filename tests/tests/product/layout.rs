//! Tokens made from line breaks and indentation.

use std::ops::Range;

use precede::{ErrorKind, grammar};

use crate::{assert_refused, lexed};

grammar! {
    parser Blocks;
    error std::num::ParseIntError;
    skip r"\s+";
    skip r"#[^\n]*";
    skip r"/\*(?s:.)*?\*/";
    #[joins_lines] skip "\\\n";
    token NAME = r"[a-z]+";
    contextual "else";
    layout NEWLINE INDENT DEDENT outside "[" "]";
    pub File: String { s:Statement* => s.concat() }
    pub Names: Vec<&'input str> { (NAME NEWLINE)* }
    pub Spans: Vec<Range<usize>> { Spanned* }
    #[inline] Spanned: Range<usize> { Statement => span!() }
    pub Statement: String {
        e:Expr NEWLINE => e + ";",
        "if" e:Expr b:Block o:("else" Block)? => format!("{e}{b}{}", o.unwrap_or_default()),
    }
    Block: String { ":" NEWLINE INDENT s:Statement+ DEDENT => format!("{{{}}}", s.concat()) }
    Expr: String {
        n:NAME => n.into(),
        n:r"[0-9]+" => n.parse::<u8>()?.to_string(),
        "[" e:Expr ** ","? "]" => e.concat(),
    }
}

#[test]
fn lines_and_levels_are_pythons() {
    for (text, value) in [
        ("if a:\n  [b,\nc]\n\n  # note\n  if d:\n      e\nf", "a{bc;d{e;}}f;"),
        ("", ""),
        ("\n  \n # c", ""),
        ("\u{FEFF}if a:\r\n\tb\r\n\r\nelse:\r c\r", "a{b;}{c;}"),
        ("if a:\n if b:\n  c\n else:\n  else\nelse:\n d  ", "a{b{c;}{else;}}{d;}"),
        ("if \\\n a:\n  \\\n     b\n\\\n  c\n", "a{b;c;}"),
        ("if a:\n  b /* \n  */ c\n \x0Cd", "a{b;c;}d;"),
        ("if a:\n\x0C\\\n  b", "a{b;}"),
        ("if a:\n \tb\n \t/**/c", "a{b;c;}"),
    ] {
        assert_eq!(Blocks::file().parse(text).as_deref(), Ok(value), "{text:?}");
        for error in text.char_indices().filter_map(|(end, _)| Blocks::file().parse(&text[..end]).err()) {
            assert!(error.is_incomplete(), "{error} in a start of {text:?}");
        }
    }
}

#[test]
fn an_error_of_layout_names_its_line() {
    use ErrorKind::{Action, Indentation, UnexpectedEnd, UnexpectedToken};
    for (text, kind, span, message) in [
        ("if a:\n    b\n  c\n", Indentation, 12..14, "this line's indentation is that of no block"),
        ("if a:\n\tb\n        c", Indentation, 9..17, "how deeply this line is indented depends on the width of a tab"),
        ("if a:\n    if b:\n\tc", Indentation, 16..17, "how deeply"),
        ("if a:\nb\n", UnexpectedToken, 6..7, r#"found "b", expected INDENT"#),
        ("if a\n\n", UnexpectedToken, 4..5, "found end of line"),
        (" a", UnexpectedToken, 1..2, "found an indented line, expected"),
        ("if a  \n  b", UnexpectedToken, 6..7, r#"found end of line, expected ":""#),
        ("if a:\n if b:\nc", UnexpectedToken, 13..14, "found a line that is indented less, expected INDENT"),
        ("if a", UnexpectedEnd, 4..4, r#"found end of input, expected ":""#),
        ("if a:\n if b:\n", UnexpectedEnd, 13..13, "found end of input, expected INDENT"),
        ("[a\n", UnexpectedEnd, 3..3, r#"found end of input, expected"#),
        ("if a:\n if b:\n  256\nc", Action, 15..18, "number too large"),
    ] {
        let error = Blocks::file().parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.span(), error.is_incomplete()),
            (kind, span, kind == UnexpectedEnd),
            "{text:?}"
        );
        assert!(error.message().starts_with(message), "{error}");
    }
}

#[test]
fn a_block_spans_its_tokens_and_not_what_is_skipped_after_them() {
    let text = "a # one\nif b:\n  c  \n\n# two\nd\n";
    let spans = Blocks::spans().parse(text).unwrap();
    assert_eq!(spans.into_iter().map(|span| &text[span]).collect::<Vec<_>>(), ["a", "if b:\n  c", "d"]);
}

#[test]
fn the_made_tokens_add_nothing_to_a_group() {
    assert_eq!(Blocks::names().parse("a\nb"), Ok(vec!["a", "b"]));
}

#[test]
fn the_made_tokens_are_empty_and_in_order() {
    let text = "if a:\n  b\n c\nd";
    let wanted = r#""if":if NAME:a ":":: NEWLINE: INDENT: NAME:b NEWLINE: ?: NAME:c NEWLINE: DEDENT: NAME:d NEWLINE:"#;
    assert_eq!(lexed(Blocks::file().tokens(text), text).join(" "), wanted);
    assert_eq!(Blocks::file().tokens(text).map(|(_, span)| &text[span]).collect::<String>(), text);
    let shifts = Blocks::file().trace("if a:\n b").filter(|step| step.action == precede::Action::Shift);
    assert_eq!(
        shifts.map(|step| step.next).skip(3).collect::<Vec<_>>(),
        ["NEWLINE", "INDENT", "NAME", "NEWLINE", "DEDENT"]
    );
}

#[test]
fn completions_heed_the_indentation_of_the_last_line() {
    let offered = |text| Blocks::file().completions(text).iter().map(|found| found.name()).collect::<Vec<_>>();
    assert_eq!((offered("if a:\n"), offered("a "), offered("a\n  ")), (vec!["INDENT"], vec!["NEWLINE"], vec![]));
    let has_else = |text| offered(text).contains(&r#""else""#);
    assert_eq!(
        ["if a:\n b\n", "if a:\n b\nel", "if a:\n b\n ", "if a:\n b\n el"].map(has_else),
        [true, true, false, false]
    );
    assert!(!offered("if a:\n b\n ").contains(&"DEDENT"));
}

#[test]
fn prefixes_and_limits_count_the_made_tokens() {
    let text = "if a:\n if b:\n  c # d\ne\n";
    assert_eq!(Blocks::statement().prefix().parse(text), Ok(("a{b{c;}}".into(), 16)));
    assert_eq!(Blocks::statement().prefix().parse("a b").unwrap_err().span(), 2..3);
    assert_eq!(Blocks::statement().prefix().parse("if a:\n 256\nb").unwrap_err().span(), 7..10);
    let lowest = (0..).find(|&height| Blocks::file().max_height(height).parse(text).is_ok()).unwrap();
    assert_eq!(lowest, 10);
    assert!(
        (0..lowest)
            .all(|height| Blocks::file().max_height(height).parse(text).unwrap_err().kind() == ErrorKind::TooDeep)
    );
    assert_eq!(Blocks::file().max_depth(4).parse(text).unwrap_err().span(), 7..7);
    let long = text.repeat(10_000);
    assert_eq!(Blocks::file().parse_parallel(&long), Blocks::file().parse(&long));
}

fn to_mark(_: &str, rest: &str) -> Option<usize> {
    rest.find('>').map(|at| at + 1)
}

grammar! {
    parser Documented;
    skip r"\s+";
    token DOC = r"##[^\n]*";
    skip r"#[^\n]*";
    skip "<" extend to_mark;
    #[verbatim] token TEXT = r"[^\n]+";
    contextual DOC;
    layout NEWLINE INDENT DEDENT;
    pub File: Vec<Vec<&'input str>> { ("f" NEWLINE INDENT Line+ DEDENT)* }
    Line: &'input str { DOC NEWLINE, "x" NEWLINE => "x", ":" t:TEXT? NEWLINE => t.unwrap_or("-") }
    pub Bare { "x" }
}

#[test]
fn a_lines_first_token_is_chosen_as_its_indentation_allows() {
    let parse = |text| Documented::file().parse(text).map(|blocks| blocks.concat().join(","));
    assert_eq!(parse("f\n  ## a\n  x\n  ## b\n## c\n  x\nf\n ## d").unwrap(), "## a,x,## b,x,## d");
    assert_eq!(parse("f\n : a\n :\n x").unwrap(), " a,-,x");
    assert!(parse("f\n x\n   < c").unwrap_err().is_incomplete() && parse("f\n x\n   < c >").is_ok());
    let error = Documented::bare().parse("x").unwrap_err();
    assert_eq!(error.message(), "found the NEWLINE that ends the last line, expected end of input");
}

#[test]
fn faulty_declarations_are_refused() {
    let refused =
        |declarations: &str, wanted| assert_refused(&format!(r#"{declarations} pub S {{ "(" ")" }}"#), wanted);
    refused("layout A B;", "three names");
    refused("layout A B A;", "defined twice");
    refused("layout A B C; layout D E F;", "declared twice");
    refused(r#"layout A B C outside "(";"#, "takes pairs");
    refused(r#"layout A B C outside "(" "]";"#, "no rule has the token");
    refused(r#"layout A B C outside "(" "(";"#, "both open a pair and close one");
    refused("layout A B C; contextual A;", "made by `layout`");
    refused(r#"#[joins_lines] skip "\\\n";"#, "no effect without `layout`");
}

#[test]
fn what_joins_lines_does_not_indent_them() {
    grammar! {
        parser G; skip r"\s+"; #[joins_lines] skip r"/\*(?s:.)*?\*/"; #[joins_lines] skip r"\\\n *"; token NAME = r"[a-z]+";
        layout NEWLINE INDENT DEDENT;
        pub File: String { all:Line* => all.join(",") }
        Line: String { n:NAME NEWLINE => n.into(), n:NAME ":" NEWLINE INDENT b:File DEDENT => format!("{n}[{b}]") }
    }
    for comment in ["/* note */ ", "/* two\n lines */ ", "/**//**/ ", "/**/\\\n "] {
        assert_eq!(
            G::file().parse(&format!("{comment}a:\n b\n {comment}c\n{comment}d")).unwrap(),
            "a[b,c],d",
            "{comment:?}"
        );
    }
    assert_eq!(G::file().parse("a:\n b\n\\\n c").unwrap(), "a[b,c]");
}

#[test]
fn a_line_that_is_indented_with_another_blank_is_an_error_that_names_it() {
    for (blanks, name) in
        [("\u{A0}\u{A0}", "U+00A0"), (" \u{3000}", "U+3000"), ("\x0B  ", "U+000B"), ("  \u{2003}/**/", "U+2003")]
    {
        let text = format!("if a:\n  b\n{blanks}c");
        let error = Blocks::file().parse(&text).unwrap_err();
        assert_eq!((error.kind(), error.span()), (ErrorKind::Indentation, 10..10 + blanks.len()));
        assert!(error.message().contains(name), "{error}");
        let (value, errors) = Blocks::file().recovering().parse(&text);
        assert!(value.is_some() && errors == [error], "{errors:?}");
        assert!(Blocks::file().parse(&format!("if a:{blanks}\n{blanks}\n  [b,\n{blanks}c]")).is_ok());
    }
}
