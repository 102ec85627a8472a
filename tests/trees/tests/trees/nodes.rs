//! What users see of a tree.

use std::collections::HashSet;

use precede::{EditError, ErrorKind, Kind, Node, TokenKind, Tree};
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::Python;
use precede_tests_trees::{check, check_range, told};

precede::grammar! {
    parser Plain;
    skip r"\s+";
    #[name("comment")]
    skip r"#[^\n]*";
    token NAME = r"[a-z]+";
    left "+" "-";

    pub File { items:Item* }
    Item {
        #[node(Let)] Modifier "let" name:NAME ty:(":" Expr)? "=" value:Expr ";",
        #[node(Call)] callee:NAME "(" arguments:Expr ** ","? ")" ";",
        "use" first:Path rest:Path* ";",
    }
    Modifier { "pub", => () }
    Expr { #[node(Binary)] left:Expr op:("+" | "-") right:Expr, NAME, Pair<NAME> }
    Pair<T> { "<" parts:(T "," T) ">" }
    #[inline]
    Path { r#mod:NAME "." last:NAME }
}

fn texts<'a>(nodes: impl Iterator<Item = Node<'a>>) -> Vec<&'a str> {
    nodes.map(Node::text).collect()
}

#[test]
fn a_tree_displays_as_an_outline() {
    let wanted = r##"File 0..23
  comment 0..3 "# c"
  skip 3..4 "\n"
  items: Let 4..22
    Modifier 4..4
    "let" 4..7
    skip 7..8 " "
    name: NAME 8..9 "x"
    "=" 9..10
    value: Binary 10..21
      left: Expr 10..11
        NAME 10..11 "a"
      op: "+" 11..12
      skip 12..13 " "
      comment 13..15 "#d"
      skip 15..16 "\n"
      right: Expr 16..21
        Pair 16..21
          "<" 16..17
          parts: NAME 17..18 "b"
          "," 18..19
          parts: NAME 19..20 "c"
          ">" 20..21
    ";" 21..22
  skip 22..23 " "
"##;
    assert_eq!(Plain::file().tree("# c\nlet x=a+ #d\n<b,c>; ").to_string(), wanted);
    assert_eq!(Plain::file().tree("").to_string(), "File 0..0\n");
}

#[test]
fn fields_are_what_is_bound() {
    let tree = Plain::file().tree("f(a, b - c,); pub let x: t = y; use a.b c.d e.f;");
    let [call, binding, import] = tree.root().field("items").collect::<Vec<_>>()[..] else { panic!("{tree}") };
    assert_eq!(texts(call.field("arguments")), ["a", "b - c"]);
    assert_eq!(
        [texts(binding.field("ty")), texts(binding.field("value")), texts(binding.field("callee"))],
        [vec!["t"], vec!["y"], vec![]]
    );
    assert_eq!(texts(import.field("first")), ["a", ".", "b"]);
    assert_eq!(texts(import.field("rest")).concat(), "c.de.f");
    assert_eq!(texts(import.field("mod")), ["a", "c", "e"]);
}

#[test]
fn kinds_can_be_matched_on() {
    const CALL: Kind = Plain::file().kind("Call").unwrap();
    const COMMA: Kind = Plain::file().kind("\",\"").unwrap();
    let tree = Plain::file().tree("f(a, b); g(); # c\nlet x = <a, b>;");
    assert_eq!(
        texts(tree.root().descendants().filter(|node| matches!(node.kind(), CALL | COMMA))),
        ["f(a, b);", ",", "g();", ","]
    );
    assert!(tree.root().descendants().all(|node| Plain::file().kind(node.name()) == Some(node.kind())));
    assert_eq!(["Path", "Cal", "", "Item+"].map(|name| Plain::file().kind(name)), [None; 4]);
    assert_eq!(tree.root().descendants().collect::<HashSet<_>>().len(), tree.root().descendants().count());
}

#[test]
fn repairs_are_nodes_that_say_so() {
    let tree = Plain::file().tree("f(a ?? ); let x = y");
    check(&tree);
    let repaired: Vec<String> = tree
        .root()
        .descendants()
        .filter(|node| node.is_error() || node.is_missing())
        .map(|node| format!("{node:?}"))
        .collect();
    assert_eq!(repaired, ["<error> 4..6", "missing \";\" 19..19"]);
    assert_eq!(told(tree.errors(), tree.text()), told(Plain::file().recovering().parse(tree.text()).1, tree.text()));
}

#[test]
fn what_is_made_up_stays_with_its_phrase() {
    let items = |text: &str| texts(Plain::file().tree(text).root().field("items")).join("|");
    assert_eq!(items("f(a); g(b); # c\n\n(a, b); h(c);"), "f(a);|g(b);|(a, b);|h(c);");
    assert_eq!(items("f(a); g(a, b)?\nh(c);"), "f(a);|g(a, b)?|h(c);");
}

#[test]
fn leaves_are_named_as_the_lexer_names_them() {
    let text = "\u{FEFF}if a:  # c\n  b = [1,\n 2]\n  # d\nc\n";
    let tree = Python::module().tree(text);
    let leaves = tree.root().descendants().filter(|node| node.is_token() || node.is_skipped());
    let (solid, made): (Vec<_>, Vec<_>) =
        leaves.map(|leaf| (leaf.name(), leaf.span())).partition(|(_, span)| !span.is_empty());
    let name = |kind| if let TokenKind::Token(name) | TokenKind::Skipped(name) = kind { name } else { panic!() };
    let tokens = Python::module().tokens(text).filter(|(_, span)| !span.is_empty());
    assert_eq!(solid, tokens.map(|(kind, span)| (name(kind), span)).collect::<Vec<_>>());
    // A line and a block end with their last token.
    assert_eq!(
        made,
        [("NEWLINE", 8..8), ("INDENT", 16..16), ("NEWLINE", 27..27), ("DEDENT", 27..27), ("NEWLINE", 35..35)]
    );
}

#[test]
fn a_bad_span_is_refused() {
    let mut tree = Json::value().tree("[\"é\"]");
    let before = tree.clone();
    assert_eq!(tree.edit(std::ops::Range { start: 2, end: 1 }, ""), Err(EditError::Backwards));
    assert_eq!(tree.edit(6..usize::MAX, ""), Err(EditError::Outside(6)));
    assert_eq!(tree.edit(2..3, "x").unwrap_err().to_string(), "offset 3 lies inside a character");
    assert_eq!(tree, before);
    assert_eq!(tree.edit(2..4, "abc"), Ok(1..6));
    assert_eq!((tree.text(), before.text()), ("[\"abc\"]", "[\"é\"]"));
    assert!(tree != before && before == Json::value().tree(before.text()));
}

#[test]
fn the_range_of_a_change_is_small_unless_more_has_changed() {
    let mut tree = Lua::block().tree("x = 1\n".repeat(5000) + "--]]");
    assert_eq!(tree.edit(6004..6005, "23"), Ok(6004..6006));
    assert!(tree.edit(1200..1200, "f(y)\n").unwrap().len() < 30);
    assert_eq!(
        tree.edit(600..600, "--[[").map(|changed| (changed.start > 590, changed.end)),
        Ok((true, tree.text().len()))
    );
}

precede::grammar! {
    parser Late;
    pub Bound { first:"x"+ "(" ")" "!", second:"x"+ "(" ")" "?" }
    pub Right { "x" Right, "y" }
    pub Blocks { ("{" Blocks "}")* }
}

#[test]
fn the_range_takes_in_what_a_late_token_binds_anew() {
    let old = Late::bound().tree("xxx()!");
    let mut new = old.clone();
    let changed = new.edit(5..6, "?").unwrap();
    check_range(&old, &new, changed.clone());
    assert_eq!((changed, new.root().field("second").count()), (0..6, 3));
}

#[test]
fn an_error_of_syntax_comes_before_the_limit_that_its_repair_passes() {
    let parser = Late::blocks().max_height(1);
    let wanted = told(parser.recovering().parse("{{").1, "{{");
    assert_eq!((wanted.len(), told(parser.tree("{{").errors(), "{{")), (2, wanted));
}

#[test]
fn an_edit_before_two_errors_keeps_both() {
    let lines = |count: usize| "f(a, b);\n".repeat(count);
    let mut tree = Plain::file().tree([lines(300), lines(300), lines(5)].join("f(a b);\n"));
    tree.edit(0..1, "g").unwrap();
    assert!(tree == Plain::file().tree(tree.text()) && tree.errors().len() == 2);
}

#[test]
fn nothing_recurses_and_nothing_is_quadratic() {
    fn is_shared<T: Send + Sync + Clone + 'static>(_: &T) {}
    const COUNT: usize = 4000;
    let nested = Json::value().max_depth(usize::MAX).tree("[".repeat(COUNT) + &"]".repeat(COUNT));
    let chain = Plain::file().tree(format!("f(a{});", "+a".repeat(COUNT)));
    let comments = Plain::file().tree(format!("f(a{});", "#\n".repeat(COUNT)));
    let right = Late::right().tree("x".repeat(COUNT) + "y");
    let long = Json::value().tree(format!("[\"{}\", 1]", "x".repeat(200_000)));
    let visit = |mut tree: Tree| {
        is_shared(&tree);
        check(&tree);
        let before = tree.clone();
        assert!(tree.to_string().len() < 1000 * tree.text().len() && tree.errors().len() == 0);
        tree.edit(2..2, " ").unwrap();
        tree.edit(2..3, "").unwrap();
        assert!(tree == before);
    };
    let small = std::thread::Builder::new().stack_size(256 << 10);
    small.spawn(move || [nested, chain, comments, right, long].map(visit)).unwrap().join().unwrap();
}

#[test]
fn limits_give_the_errors_of_recovering() {
    for text in ["[[[[[[1]]]]]]".to_owned(), "[[[[[[1 2]]]]]".into(), "[".repeat(300), "[1 2, [[[[[[3]]]]]], :]".into()]
    {
        for parser in [Json::value().max_depth(5), Json::value().max_height(3)] {
            let mut tree = parser.tree("[]");
            tree.edit(0..2, &text).unwrap();
            check(&tree);
            assert!(tree.errors().any(|error| error.kind() == ErrorKind::TooDeep) && tree == parser.tree(&text));
            assert_eq!(told(tree.errors(), &text), told(parser.recovering().parse(&text).1, &text));
            tree.edit(0..text.len(), "[1]").unwrap();
            assert!(tree == parser.tree("[1]") && tree.errors().len() == 0);
        }
    }
}

#[test]
#[ignore = "takes half a minute"]
fn the_last_error_allowed_drops_the_rest() {
    let text = format!("[{}1]", "1, 2, 3 4,".repeat(499));
    let mut tree = Json::value().tree(&text);
    for (span, new, count) in [(1..1, "1, 2, 3 4,", 500), (1..1, "1, 2, 3 4,", 500), (1..2, "5", 500), (1..21, "", 499)]
    {
        tree.edit(span, new).unwrap();
        assert_eq!(tree.errors().len(), count);
        assert_eq!(
            told(tree.errors(), tree.text()),
            told(Json::value().recovering().parse(tree.text()).1, tree.text())
        );
    }
}

#[deny(warnings)]
mod strict {
    precede::grammar! {
        pub parser Sum<'a, T: Default>;
        state _cx: &'a T;
        left "+";
        pub Sum: u32 { a:Sum op:"+" b:Sum => a + b, digit:"1" => 1 }
    }
}

#[test]
fn a_parser_with_parameters_and_state_needs_no_state() {
    let tree: Tree = strict::Sum::sum::<u8>().tree(String::from("1+1"));
    assert_eq!(texts(tree.root().field("op")), ["+"]);
}

#[test]
fn a_text_that_is_too_deep_still_has_its_nodes_and_repairs() {
    let text = "[[[[[[1 2]]]]]]";
    assert_eq!(Json::value().max_depth(3).tree(text).to_string(), Json::value().tree(text).to_string());
}

#[test]
fn a_text_without_an_ending_is_one_leaf_under_the_rules_own_name() {
    fn never(_: &str, _: &str) -> Option<usize> {
        None
    }
    precede::grammar! { parser G; token END = "!" extend never; pub S { #[node(Other)] "a" END, "b" END } }
    let tree = G::s().tree("a");
    assert_eq!(tree.root().descendants().map(Node::name).collect::<Vec<_>>(), ["S", "<error>"]);
}
