//! Texts that stop early or go on: `is_incomplete`, `completions` and `prefix`. Also `max_height`.

use std::cell::Cell;
use std::process::Command;

use precede::{ErrorKind, TokenKind, grammar};
use precede_examples::json::Json;
use precede_examples::lua::Lua;

fn closing(_: &str, rest: &str) -> Option<usize> {
    rest.find("*)").map(|at| at + 2)
}

grammar! {
    parser Small;
    error std::num::ParseIntError;
    ignore_case;
    skip r"\s+";
    skip r"/\*(?s:.)*?\*/";
    skip r"#[^\n]*";
    #[name("a remark")] skip "(*" extend closing;
    token NAME = r"[a-z]+";
    token NUMBER = r"[0-9]+(e[0-9]+)?";
    #[name("a string")] token STRING = r#""[^"]*""#;
    left "!="; left "*" "/";
    pub Statement { "print" Expr ** ",", "push" NAME "=" Expr }
    Expr { Expr ("*" | "/" | "!=") Expr, "(" Expr ")", "-" Expr ";", NAME, STRING, n:NUMBER => { n.split('e').next().unwrap().parse::<u8>()?; } }
}

#[test]
fn an_error_knows_whether_more_text_could_mend_it() {
    let incomplete = [
        "",
        "pr",
        "push",
        "push x",
        "push x = (1",
        "print \"ab",
        "print 1 /* 2 ) ",
        "print 1 (* a",
        "print 1e",
        "print 1 !",
        "print 1 * /",
        "print 1 (",
    ];
    let wrong = [
        "px",
        "push 1",
        "push \"ab",
        "print 1 1",
        "print 1 ) /* a",
        "print 256",
        "print (256) *",
        "print !",
        "print 1 ?",
    ];
    for (texts, wanted) in [(&incomplete[..], true), (&wrong, false)] {
        for text in texts {
            assert_eq!(Small::statement().parse(text).unwrap_err().is_incomplete(), wanted, "{text}");
        }
    }
    grammar! { parser G; extern token char { A => 'a', B => 'b' } pub S { A B } }
    let incomplete = |text: &str| G::s().parse_tokens(text.chars().map(|c| (c, 0..1))).unwrap_err().is_incomplete();
    assert_eq!([incomplete("a"), incomplete("b")], [true, false]);
}

#[test]
fn an_unfinished_token_is_reported_at_its_opening_with_kind_and_span_as_ever() {
    let long = format!("print 1 /* {}", "2 * ".repeat(500));
    for (text, kind, span, opening, message) in [
        ("print\n 1 /* 2", ErrorKind::UnexpectedToken, 10..11, 9, r#"line 2, column 4: unfinished comment "/* 2""#),
        (&long, ErrorKind::UnexpectedToken, 9..10, 8, "line 1, column 9: unfinished comment \"/* 2 * 2"),
        ("print \"ab", ErrorKind::UnknownCharacter, 6..7, 6, r#"line 1, column 7: unfinished string "\"ab""#),
        (
            "print (* a",
            ErrorKind::UnclosedToken,
            6..8,
            6,
            r#"line 1, column 7: unfinished remark: "(*" is never closed"#,
        ),
    ] {
        let error = Small::statement().parse(text).unwrap_err();
        assert_eq!((error.kind(), error.span(), error.unfinished()), (kind, span, Some(opening..text.len())));
        assert!(error.to_string().starts_with(message) && error.render(text).starts_with(message), "{error}");
    }
}

#[test]
fn completions_replace_the_last_word_and_keep_out_of_strings_and_comments() {
    let operand = r#"NAME NUMBER a string "(" "-""#;
    for (text, start, wanted) in [
        ("", 0, r#""print" "push""#),
        ("P", 0, r#""print" "push""#),
        ("pri", 0, r#""print""#),
        ("print", 0, r#""print""#),
        ("push pri", 5, "NAME"),
        ("push x ", 7, r#""=""#),
        ("push x =", 8, operand),
        ("print 1 * /* a */", 17, operand),
        ("print 1 * # a\n", 14, operand),
        ("print 1 !", 8, r#""!=""#),
        ("print 1e", 6, "NUMBER"),
        ("print (\"a\"", 10, r#""*" "/" "!=" ")""#),
        ("print \"a b", 0, ""),
        ("print 1 /* 2 * ", 0, ""),
        ("print (* ", 0, ""),
        ("print # a", 0, ""),
        ("print #", 0, ""),
        ("print ) ", 0, ""),
        ("x print ", 0, ""),
    ] {
        let found = Small::statement().completions(text);
        let [mut names, mut wanted] =
            [found.iter().map(|found| found.name()).collect::<Vec<_>>().join(" "), wanted.into()]
                .map(|names| names.split_whitespace().map(String::from).collect::<Vec<_>>());
        names.sort();
        wanted.sort();
        assert_eq!(names, wanted, "{text}");
        assert!(found.iter().all(|found| found.span() == (start..text.len())), "{text}: {found:?}");
    }
    let literals: Vec<_> =
        Small::statement().completions("push x = ").iter().filter_map(|found| found.literal()).collect();
    assert_eq!(literals, ["(", "-"]);
}

#[test]
fn a_prefix_runs_each_action_once_and_none_past_its_end() {
    grammar! {
        parser G; state log: Vec<&'input str>; skip " "; token N = r"[0-9]+"; left "+";
        pub Sum: u32 { a:Sum "+" b:Sum => a + b, n:N => { log.push(n); n.parse().unwrap() } }
    }
    let mut log = Vec::new();
    assert_eq!((G::sum().prefix().parse_with(" 1 + 2  3 }} \"", &mut log), &log[..]), (Ok((3, 6)), &["1", "2"][..]));
    assert_eq!(
        G::sum().prefix().parse_with("1 + }", &mut log),
        Err(G::sum().parse_with("1 + }", &mut log).unwrap_err())
    );
    let (mut rest, mut count) = (r#"{"a":[1]}[] 2"x"null [3"#, 0);
    while let Ok((_, end)) = Json::value().prefix().parse(rest) {
        (rest, count) = (&rest[end..], count + 1);
    }
    assert!(count == 5 && Json::value().prefix().parse(rest).unwrap_err().is_incomplete());
    assert_eq!(Json::value().max_depth(50).prefix().parse(&"[".repeat(100)).unwrap_err().kind(), ErrorKind::TooDeep);
    assert_eq!(Small::statement().prefix().parse("print 256  )").unwrap_err().span(), 6..9);
}

thread_local!(static HIGHEST: Cell<usize> = const { Cell::new(0) });

/// A tree that is dropped by recursion.
#[derive(Debug)]
struct Tree(usize, #[expect(dead_code)] Vec<Tree>);

fn tree(children: Vec<Tree>) -> Tree {
    let height = 1 + children.iter().map(|child| child.0).max().unwrap_or(0);
    HIGHEST.set(HIGHEST.get().max(height));
    Tree(height, children)
}

#[test]
fn no_value_higher_than_the_limit_is_built() {
    macro_rules! sums {
        ($name:ident $($tokens:tt)*) => {
            grammar! {
                parser $name; $($tokens)* left "+" "!";
                pub E: Tree { a:E "+" b:E => tree(vec![a, b]), a:E "!" => tree(vec![a]), "[" all:E ** "," "]" => tree(all), "1" => tree(vec![]) }
            }
        };
    }
    sums!(Text);
    sums!(Tokens extern token char { "+" => '+', "!" => '!', "[" => '[', "]" => ']', "," => ',', "1" => '1' });
    type Parse = fn(&str, usize) -> Result<Tree, precede::Error>;
    let parsers: [Parse; 3] = [
        |text, limit| Text::e().max_height(limit).parse(text),
        |text, limit| Text::e().max_height(limit).parse_parallel(text),
        |text, limit| Tokens::e().max_height(limit).parse_tokens(text.char_indices().map(|(at, c)| (c, at..at + 1))),
    ];
    for parse in parsers {
        for (text, place) in [("1+".repeat(500_000) + "1", 201), (format!("1{}", "!".repeat(500_000)), 101)] {
            HIGHEST.set(0);
            let error = parse(&text, 100).unwrap_err();
            assert_eq!((error.kind(), error.span().start, error.is_incomplete()), (ErrorKind::TooDeep, place, false));
            assert!((98..=100).contains(&HIGHEST.get()), "{}", HIGHEST.get());
        }
        let list = format!("[{}1]", "1,".repeat(1000));
        assert!(parse(&list, 3).is_ok() && parse(&list, 2).is_err());
        assert_eq!(parse("1+1+]+1+1+1+1", 3).unwrap_err().kind(), ErrorKind::UnexpectedToken);
    }
}

/// Prints for each start of a file whether Lua takes it (v), wants more (i) or refuses it (x), and
/// then the same for that start with a blank and each of the literals.
const JUDGE: &str = r#"
local text = io.open(arg[1], "rb"):read("a")
local function judge(source)
  local _, message = load(source, "")
  return not message and "v" or message:find("<eof>$") and "i" or message:find(" near ") and not message:find("vararg") and "x" or "?"
end
for length = 0, #text do
  io.write(judge(text:sub(1, length)))
  for literal in arg[2]:gmatch("%S+") do io.write(judge(text:sub(1, length) .. " " .. literal .. " ")) end
  io.write("\n")
end
"#;

#[test]
#[ignore = "needs Debian's lua5.4 and lua-penlight"]
fn every_start_of_real_lua_is_judged_and_completed_as_lua_would() {
    let literals: Vec<&str> =
        Lua::TABLE.symbols().iter().filter_map(|name| name.strip_prefix('"')?.strip_suffix('"')).collect();
    let script = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("judge.lua");
    std::fs::write(&script, JUDGE).unwrap();
    let (mut inside, mut compared) = (0, 0);
    for name in ["url", "import_into", "MultiMap"] {
        let path = format!("/usr/share/lua/5.1/pl/{name}.lua");
        let output = Command::new("lua5.4").arg(&script).args([&path, &literals.join(" ")]).output().unwrap();
        let (text, verdicts) = (std::fs::read_to_string(&path).unwrap(), String::from_utf8(output.stdout).unwrap());
        assert_eq!(verdicts.lines().count(), text.len() + 1);
        let pieces: Vec<_> = Lua::block().tokens(&text).collect();
        for (length, verdicts) in verdicts.lines().enumerate().filter(|&(length, _)| text.is_char_boundary(length)) {
            let start = &text[..length];
            let result = Lua::block().parse(start).map(drop);
            assert!(result.as_ref().err().is_none_or(|error| error.is_incomplete()), "{start:?}: {result:?}");
            assert!(verdicts.starts_with('?') || result.is_ok() == verdicts.starts_with('v'), "{start:?}");
            let found = Lua::block().completions(start);
            match pieces.iter().find(|(_, span)| span.start < length && length < span.end) {
                Some((TokenKind::Token("STRING"), _)) => assert_eq!((found, inside += 1).0, [], "{start:?}"),
                Some((TokenKind::Skipped("comment"), span)) if length > span.start + 1 => {
                    assert_eq!((found, inside += 1).0, [], "{start:?}")
                }
                Some((TokenKind::Token(name), span)) if text[span.clone()].starts_with(char::is_alphabetic) => {
                    let wanted = if *name == "NAME" { "a name" } else { name };
                    assert!(
                        found.iter().any(|found| (found.name(), found.span()) == (wanted, span.start..length)),
                        "{start:?}: {found:?}"
                    );
                }
                _ if start.ends_with('\n')
                    || (start.ends_with(' ') && !start.lines().last().unwrap().contains("--")) =>
                {
                    for (literal, verdict) in
                        literals.iter().zip(verdicts.chars().skip(1)).filter(|&(_, verdict)| verdict != '?')
                    {
                        assert_eq!(
                            found.iter().any(|found| found.literal() == Some(literal)),
                            verdict != 'x',
                            "{literal} after {start:?}"
                        );
                        compared += 1;
                    }
                }
                _ => {}
            }
        }
    }
    assert!(inside > 1000 && compared > 20_000, "{inside} {compared}");
}

#[test]
fn a_completion_once_typed_is_read_as_its_token() {
    grammar! {
        parser G; skip r"\s+"; skip r"--[^\n]*"; skip r"/\*(?s:.)*?\*/"; token NAME = r"[a-z]+"; token INT = r"[0-9]+";
        token FLOAT = r"[0-9]+\.[0-9]+"; left "-" "/" "<" "<<" "."; right "*";
        pub E { NAME, INT, FLOAT, E ("-" | "/" | "<" | "<<" | ".") E, "-" E, "*" E, #[prec("*")] "<" E ">" }
    }
    let names = |text: &str| {
        G::e().completions(text).iter().map(|found| found.name().trim_matches('"')).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(names("a - "), "NAME INT FLOAT - < *");
    assert_eq!(
        ["a -", "a /", "a <", "1."].map(names),
        ["NAME INT FLOAT < *", "NAME INT FLOAT - < *", "NAME INT FLOAT - *", "NAME - < *"]
    );
    let text = crate::examples::LUA;
    for start in (0..text.len()).filter_map(|end| text.get(..end)) {
        for (found, literal) in
            Lua::block().completions(start).iter().filter_map(|found| Some((found, found.literal()?)))
        {
            let (from, typed) = (found.span().start, [&start[..found.span().start], literal].concat());
            let (kind, span) = Lua::block().tokens(&typed).last().unwrap();
            assert_eq!((kind, span.start), (precede::TokenKind::Token(found.name()), from), "{typed}");
        }
    }
}
