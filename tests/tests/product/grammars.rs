use precede::{ErrorKind, Method, Relation, grammar};

use crate::{assert_refused, refusals};

grammar! {
    parser Tree; skip " "; token NAME = r"[a-z]";
    right "not"; nonassoc "<"; left "+" "-"; left "*"; right NEGATE; right "^";
    pub E: String {
        a:E op:("+" | "-" | "*" | "^" | "<") b:E => format!("({a}{op}{b})"),
        "not" a:E => format!("(not {a})"),
        #[prec(NEGATE)] "-" a:E => format!("(-{a})"),
        n:NAME => n.into(),
    }
}

#[test]
fn levels_give_bisons_trees() {
    for (text, tree) in [
        ("a * not b + c", "(a*(not (b+c)))"),
        ("a - b - c", "((a-b)-c)"),
        ("a ^ b ^ c", "(a^(b^c))"),
        ("- a * b - - c ^ d", "(((-a)*b)-(-(c^d)))"),
        ("a ^ - b * c", "((a^(-b))*c)"),
    ] {
        assert_eq!(Tree::e().parse(text).unwrap(), tree);
    }
}

#[test]
fn a_prefix_use_has_a_row_of_its_own() {
    assert_eq!(Tree::TABLE.method(), Method::Operator);
    assert_eq!(Tree::TABLE.relation(r#""-""#, r#""*""#), Some(Relation::LESS));
    assert_eq!(Tree::TABLE.relation(r#"prefix "-""#, r#""*""#), Some(Relation::GREATER));
    assert_eq!(Tree::TABLE.relation(r#""<""#, r#""<""#), None);
}

#[test]
fn steps_under_levels_agree_with_the_table() {
    for step in Tree::e().trace("- a * b - - c ^ d < not a + b * - c") {
        match step.action {
            precede::Action::Shift => assert_eq!(step.relation, Some(Relation::LESS), "{step}"),
            precede::Action::Reduce { .. } => assert_eq!(step.relation, Some(Relation::GREATER), "{step}"),
            _ => assert_eq!(step.action, precede::Action::Accept),
        }
    }
}

#[test]
fn nonassoc_refuses_the_second_operator() {
    let error = Tree::e().parse("a < b < c").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ErrorKind::UnexpectedToken, 6..7));
    assert!(!error.expected().any(|name| name == r#""<""#));
}

#[test]
fn a_literal_and_a_rule_may_share_a_name() {
    grammar! { parser G; pub S: u8 { "a" => 1, a => 2 } a { "b" } }
    assert_eq!((G::s().parse("a"), G::s().parse("b")), (Ok(1), Ok(2)));
}

#[test]
fn rules_with_one_right_side_keep_their_own_actions() {
    grammar! {
        parser G; token STRING = r"[a-z]+";
        pub Pair: String { k:Key ":" v:Value => k + &v }
        Key: String { s:STRING => s.to_uppercase() }
        Value: String { s:STRING => s.repeat(2) }
    }
    assert_eq!((G::TABLE.method(), G::pair().parse("a:b").unwrap()), (Method::Mixed, "Abb".into()));
}

#[test]
fn an_operator_parser_checks_nonterminals_and_runs_unit_rules() {
    grammar! {
        parser G; method operator;
        pub S: String { "[" a:A "]" => format!("S{a}"), "(" b:B ")" => format!("S{b}") }
        A: String { c:C => format!("A{c}") }
        C: String { "c" => "C".into() }
        B: String { "b" => "B".into(), "[" "b" a:A "]" => a }
    }
    assert_eq!(G::s().parse("[c]").unwrap(), "SAC");
    assert!(G::s().parse("[[bc]]").is_err());
}

#[test]
fn several_entry_points_share_one_parser() {
    grammar! { parser G; pub List: usize { "[" all:Item ** "," "]" => all.len() } pub Item: usize { "x" => 7, List } pub HTTPRequest { "x" "x" } }
    assert_eq!(
        (G::list().parse("[x,[]]"), G::item().parse("x"), G::http_request().parse("xx")),
        (Ok(2), Ok(7), Ok(()))
    );
    assert!(G::list().parse("x").is_err() && G::item().parse("xx").is_err());
}

#[test]
fn a_level_passes_through_a_parameter_only_when_inline() {
    let rules = r#"Op<T> { T } pub E { E Op<"*"> E, "x" }"#;
    assert_refused(&format!(r#"left "*"; {rules}"#), "levels do not reach into another rule; mark the rule `Op` with");
    grammar! {
        parser G; left "+"; left "*";
        #[inline] Op<T> { T }
        pub E: i32 { a:E Op<"+"> b:E => a + b, a:E Op<"*"> b:E => a * b, "2" => 2 }
    }
    assert_eq!(G::e().parse("2*2+2*2*2"), Ok(12));
}

#[test]
fn mistakes_are_reported_at_their_cause() {
    assert_refused(r#"pub S { Exrp Exrp } Expr { "x" }"#, "unknown symbol `Exrp`; did you mean `Expr`?");
    assert_refused(r#"pub S { "a" } S { "b" }"#, "`S` is defined twice");
    assert_refused(r#"pub S { A "x" } A { "(" A ")" }"#, "`A` derives no text");
    assert_refused(r#"pub S { A, "x" } A { S }"#, "can derive just itself");
    assert_refused(r#"pub S { "x"?* }"#, "can be empty");
    assert_refused(r#"pub S { P<"x"> } P<T> { T, P<(T T)> }"#, "grows for ever");
    assert_refused(r#"pub S { A } #[inline] A { "x", "(" A ")" }"#, "uses itself");
    assert_refused(r#"pub S { "a" } P<T> { T Missing }"#, "unknown symbol `Missing`");
}

#[test]
fn one_conflict_under_many_levels_gives_one_message() {
    let levels: String =
        (0..13).map(|level| format!(r#"E{level} {{ E{level} "op{level}" E{0}, E{0} }}"#, level + 1)).collect();
    let grammar = format!(
        r#"pub S {{ E0 }} {levels} E13 {{ "x", "(" E0 ")", "if" E0 "then" Then }} Then {{ "y", "y" "op7" "x" }}"#
    );
    assert_refused(&grammar, r#"ambiguous: `"if" "x" "then" "y" • "op7" "x"`"#);
    let operators: String = (0..13).map(|level| format!(r#"E "op{level}" E, "#)).collect();
    assert_refused(&format!(r#"pub E {{ {operators} "x" }}"#), r#"add `left "op0" "op1""#);
}

#[test]
fn a_need_for_more_lookahead_is_not_called_ambiguity() {
    let grammar = r#"pub S { A "x" "y", B "x" "z" } A { "a" } B { "a" }"#;
    assert_refused(grammar, "may just need more lookahead");
    assert!(
        !refusals(grammar)[0].contains("ambiguous")
            && refusals(grammar)[0].contains("mark the rules `A` and `B` with `#[inline]`")
    );
    assert_eq!(refusals(&grammar.replace("} A", "} #[inline] A").replace("} B", "} #[inline] B")), [""; 0]);
}

#[test]
fn the_suggested_level_removes_the_conflict() {
    for (rules, line) in [
        (r#"pub E { E "+" E, "x" }"#, r#"left "+";"#),
        (r#"pub S { "if" S ("else" S)?, "x" }"#, r#"right "if" "else";"#),
    ] {
        assert_refused(rules, &format!("add `{line}`"));
        assert_eq!(refusals(&format!("{line} {rules}")), [""; 0]);
    }
}

#[test]
fn keywords_can_name_rules() {
    grammar! { parser G; pub Type: u8 { r#loop } pub r#loop: u8 { token => 1 } token { left } left { "x" } }
    assert_eq!((G::r#type().parse("x"), G::r#loop().parse("x")), (Ok(1), Ok(1)));
    assert_refused(r#"pub Crate { "x" }"#, "cannot be named `crate`");
}

#[test]
fn no_prefix_of_a_grammar_makes_the_macro_panic() {
    let source = include_str!("../../../examples/src/tally.rs");
    let grammar = source.split_once("grammar! {").unwrap().1.split_once("\n}").unwrap().0;
    let mut tried = 0;
    for cut in 0..=grammar.len() {
        for tokens in
            ["", "}", ")}"].iter().filter_map(|closing| format!("precede; {}{closing}", &grammar[..cut]).parse().ok())
        {
            assert!(!precede_codegen::expand_macro(tokens).is_empty());
            tried += 1;
        }
    }
    assert!(tried > 500);
}

/// After `a`, each `x • y` must be shifted, but after `b` reduced, so every decision depends on the bottom of the stack.
#[test]
fn a_decision_can_depend_on_the_bottom_of_the_stack() {
    grammar! {
        parser G; left "x" "y";
        pub S: usize { "a" A, "b" B }
        A: usize { n:T rest:A => n + rest, "." => 0 }
        B: usize { n:T rest:B => n + rest, n:T "y" rest:B => n + rest, "." => 0 }
        T: usize { "x" => 1, "x" "y" => 100, "(" S ")" }
    }
    let deep = |count: usize| format!("a{}.", "xy".repeat(count));
    let long = |count: usize| format!("a{}.", format!("({})", deep(40)).repeat(count / 40));
    assert_eq!((G::s().parse(&deep(5000)), G::s().parse(&deep(50).replace('a', "b"))), (Ok(500_000), Ok(50)));
    assert_eq!(G::s().parse(&long(4000)), Ok(400_000));
}

#[test]
fn tokens_that_go_on_alike_keep_their_own_symbols_and_values() {
    grammar! {
        parser G; token V = "v";
        pub File: Vec<&'input str> { "k" "]" "n" pairs:Pair* => pairs }
        Pair: &'input str { "k" value:V "n" => value }
    }
    assert_eq!([G::file().parse("k]n"), G::file().parse("k]nkvn")], [Ok(vec![]), Ok(vec!["v"])]);
    assert!(G::file().parse("kvn").is_err() && G::file().parse("k]nk]n").is_err());
}

#[test]
fn types_may_bind_or_leave_out_lifetimes_where_rust_lets_them() {
    precede::grammar! {
        parser G;
        pub S: (fn(&str) -> &str, Box<dyn for<'a, 'b> Fn(&'a u8, &'b u8, &'_ u8) -> &'a u8>, [&'static u8; *&1]) {
            "x" => (str::trim, Box::new(|a, _, _| a), [&1]),
        }
    }
    assert_eq!(G::s().parse("x").unwrap().0(" a "), "a");
}
