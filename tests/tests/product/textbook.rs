//! The classic worked examples, through the macro. The command's snapshots have the sets too.

use precede::{Action, Method, Table, grammar};

use crate::refusals;

/// `rows` has a line for each symbol, in the order of the columns, with `.` for a blank cell.
#[track_caller]
fn assert_table(table: Table, method: Method, rows: &str) {
    let rows: Vec<Vec<&str>> = rows.trim().lines().map(|line| line.split_whitespace().collect()).collect();
    let name = |plain: &str| *table.symbols().iter().find(|name| name.trim_matches('"') == plain).unwrap();
    assert_eq!((table.method(), table.symbols().len()), (method, rows.len()));
    for row in &rows {
        let cell = |column: &Vec<&str>| {
            table.relation(name(row[0]), name(column[0])).map_or(".".into(), |relation| relation.to_string())
        };
        assert_eq!(rows.iter().map(cell).collect::<Vec<_>>(), row[1..], "row {}", row[0]);
    }
}

#[test]
fn lists() {
    grammar! { parser G; pub S { "(" L ")", "a" } L { L "," S, S } }
    let rows = "
        (  < = < < .
        )  . > . > >
        a  . > . > >
        ,  < > < > .
        $  < . < . .";
    assert_table(G::TABLE, Method::Operator, rows);
    let step = |action: Action| match action {
        Action::Reduce { right, .. } => (right != ["S"]).then_some("reduce".into()),
        other => Some(other.to_string()),
    };
    let steps: Vec<String> = G::s().trace("(a,a)").filter_map(|taken| step(taken.action)).collect();
    assert_eq!(steps.join(" "), "shift shift reduce shift shift reduce reduce shift reduce accept");
    assert!(G::s().parse("(a,((a,a),(a,a)))").is_ok());
    assert!(["(,a)", "()", "a,a"].iter().all(|text| G::s().parse(text).is_err()));
}

#[test]
fn boolean() {
    grammar! { parser G; pub E { E "or" T, T } T { T "and" F, F } F { "not" F, "(" E ")", "true", "false" } }
    let rows = "
        or     > < < < > < < >
        and    > > < < > < < >
        not    > > < < > < < >
        (      < < < < = < < .
        )      > > . . > . . >
        true   > > . . > . . >
        false  > > . . > . . >
        $      < < < < . < < .";
    assert_table(G::TABLE, Method::Operator, rows);
}

#[test]
fn calls() {
    grammar! {
        parser G; method simple; state log: Vec<&'static str>;
        pub F { "var" "(" P0 ")" => log.push("F") }
        P0 { P => log.push("P0") }
        P { P "," P1 => log.push("P"), P1 => log.push("P") }
        P1 { "var" => log.push("P1"), F => log.push("P1") }
    }
    let rows = "
        F    . . . . . . > > =
        P0   . . . . . . = . .
        P    . . . . . . > = .
        P1   . . . . . . > > .
        var  . . . . . = > > .
        (    < = < < < . . . .
        )    . . . . . . > > >
        ,    < . . = < . . . .
        $    = . . . < . . . .";
    assert_table(G::TABLE, Method::Simple, rows);
    let mut log = Vec::new();
    G::f().parse_with("var(var,var)", &mut log).unwrap();
    assert_eq!(log, ["P1", "P", "P1", "P", "P0", "F"]);
}

#[test]
fn each_else_joins_the_nearest_then() {
    macro_rules! under {
        ($method:ident) => {{
            grammar! {
                parser G; method $method; skip " "; right "then" "else";
                pub stmt: String {
                    "if" "expr" "then" a:body => format!("[{a}]"),
                    "if" "expr" "then" a:body "else" b:body => format!("[{a}|{b}]"),
                    "other" => "o".into(),
                }
                body: String { stmt }
            }
            let tree = |text: &str| {
                G::stmt().parse(&text.replace('?', "if expr then ").replace('O', "other ").replace('|', "else "))
            };
            assert_eq!(
                [tree("??O|O").unwrap(), tree("??O|O|O").unwrap(), tree("?O|??O|O").unwrap()],
                ["[[o|o]]", "[[o|o]|o]", "[o|[[o|o]]]"]
            );
            assert!(tree("?O|O|O").is_err());
            G::TABLE
        }};
    }
    let rows = "
        stmt   . . . . . > . =>
        body   . . . . . = . >
        if     . . . = . . . .
        expr   . . . . = . . .
        then   < = < . . . < .
        else   < = < . . . < .
        other  . . . . . > . >
        $      = . < . . . < .";
    assert_table(under!(simple), Method::Simple, rows);
    assert_eq!([under!(operator).method(), under!(mixed).method()], [Method::Operator, Method::Mixed]);
}

#[test]
fn balanced_is_refused_by_every_method() {
    let rules = r#"pub S { "a" S "b" S, "a" S "b", "a" "b" S, "b" S "a" S, "b" S "a", "b" "a" S, "a" "b", "b" "a" }"#;
    for method in ["", "method operator;", "method simple;", "method mixed;"] {
        let messages = refusals(&format!("{method} {rules}"));
        assert!(
            !messages.is_empty() && messages.iter().all(|message| message.starts_with("conflict between")),
            "{messages:#?}"
        );
    }
}
