//! What messages call the things that could have come, and where they say that an error is.

use precede::grammar;

use crate::assert_refused;

grammar! {
    parser Named;
    skip " ";
    #[name("a name")] token NAME = r"[a-z]";
    left "+";
    pub Block { Statement* }
    #[name("a statement")]
    Statement { "let" NAME ":" Type "=" Expr ";", Expr ";", "size" (Expr | Type "!") ";" }
    #[name("an expression")]
    Expr { Mark* "1", NAME, "[" (NAME ":" Expr | Expr)? "]", Expr "+" Expr, "(" List<Expr> ")" }
    Mark { "@" }
    #[name("a type")]
    Type { "int", "&" Type }
    #[name("a list")]
    List<T> { T ++ "," }
}

#[test]
fn the_outermost_name_stands_for_the_tokens_that_could_only_start_its_rule() {
    for (text, expected) in [
        ("]", "a statement or end of input"),
        ("let a : ]", "a type"),
        // `@` and `1` come after an empty phrase within the expression.
        ("let a : int = ]", "an expression"),
        ("a + ]", "an expression"),
        ("size ]", "an expression or a type"),
        ("( ]", "a list"),
        ("( a , ]", "an expression"),
        // A name may also start something else.
        ("[ )", r#"an expression, a name or "]""#),
        // These go on with a phrase, and start none.
        ("@ ]", r#""1" or "@""#),
        ("a ]", r#""+" or ";""#),
    ] {
        let message = Named::block().parse(text).unwrap_err().message();
        let sorted = |list: &str| {
            let mut names: Vec<String> = list.replace(" or ", ", ").split(", ").map(String::from).collect();
            names.sort();
            names
        };
        assert_eq!(sorted(message.split_once("expected ").unwrap().1), sorted(expected), "{text}");
    }
    assert_eq!(Named::block().parse("let a : ]").unwrap_err().expected().collect::<Vec<_>>(), [r#""int""#, r#""&""#]);
    assert_eq!(Named::block().completions("let a : ").len(), 2);
}

grammar! {
    parser Lines;
    extern token char { "a" => 'a', "(" => '(', ")" => ')', "." => '.', #[implicit] END_OF_LINE => '\n' }
    pub File { (Item ("." | END_OF_LINE) | "." END_OF_LINE)* }
    Item { "a", "(" Item ")" }
}

fn tokens(text: &str) -> impl Iterator<Item = (char, std::ops::Range<usize>)> {
    // The spans tell nothing.
    text.chars().map(|c| (c, 0..0))
}

#[test]
fn an_implicit_token_is_left_out_unless_there_is_no_other() {
    let error = |text| Lines::file().parse_tokens(tokens(text)).unwrap_err();
    assert_eq!((error("a)").message(), error("a)").expected().len()), (r#"found ")", expected ".""#.into(), 2));
    assert_eq!(error(".a").message(), r#"found "a", expected END_OF_LINE"#);
    let help = |text| Lines::file().recovering().parse_tokens(tokens(text)).1[0].help().unwrap().to_owned();
    assert_eq!(help(".\na\n((a\n"), "insert `) )` here");
    assert_eq!(help(".\n.\n.\n.\n.\n."), "insert END_OF_LINE here");
}

#[test]
fn an_error_among_external_tokens_has_the_index_of_its_token() {
    for (text, indices) in [("a.(a", &[4][..]), ("a.)a.(a).a.a.a.a)", &[2, 16]), ("?", &[0])] {
        let (parser, wanted) = (Lines::file(), Vec::from_iter(indices.iter().copied().map(Some)));
        assert_eq!(parser.parse_tokens(tokens(text)).unwrap_err().token_index(), wanted[0]);
        for (_, errors) in
            [parser.recovering().parse_tokens(tokens(text)), parser.recovering().eagerly().parse_tokens(tokens(text))]
        {
            assert_eq!(
                errors.iter().map(|error| error.token_index()).collect::<Vec<_>>(),
                wanted,
                "{:?}",
                errors[0].help()
            );
        }
    }
    assert_eq!(Lines::file().max_depth(3).parse_tokens(tokens("((((a))))")).unwrap_err().token_index(), Some(3));
    assert_eq!(Named::block().parse("]").unwrap_err().token_index(), None);
}

#[test]
fn the_attributes_stand_where_they_can_work() {
    assert_refused(r#"pub S { A } #[inline] #[name("an a")] A { "a" }"#, "a rule that is not `#[inline]`");
    assert_refused(r#"#[implicit] pub S { "a" }"#, "belongs on a token");
}
