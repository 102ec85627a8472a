//! The usual mistakes get one message that says what to write, and writing that works.

use crate::{assert_refused, refusals};

#[test]
fn habits_from_other_tools_are_recognised() {
    for (grammar, advice) in [
        (r#"pub A: i32 = { "a" => 1 };"#, "a rule has no `=`"),
        (r#"pub A { "a" } b = { "b" }"#, "write `b { … }`"),
        (r#"use crate::ast::{Expr, Op}; pub A { "a" }"#, "outside the grammar"),
        (r#"grammar; pub A { "a" }"#, "`parser Name;`"),
        (r#"pub A { "a" EOI }"#, "remove it"),
        (r#"pub A { 'a'..'z' }"#, "r\"[a-z]\""),
        (r#"pub A { "a" ~ "b" }"#, "without `~`"),
        (r#"pub A { !"a" "b" }"#, "predicates"),
        (r#"pub A { @L "b" }"#, "span!()"),
        (r#"pub A { "a"{2,3} }"#, "without a count"),
        (r#"pub A { "a"; "b" }"#, "not `;`"),
        (r#"pub A: u8 { "a" =>? Ok(1) }"#, "use `?` in it"),
        (r#"pub A: String { "a" => <>.to_string() }"#, "there is no `<>`"),
        (r#"error String pub A { "a" }"#, "expected `;`"),
        (r#"token N = "[0-9]+"; pub A { N }"#, "raw string"),
        (r#"skip "\\s+"; pub A { "a" }"#, "raw string"),
    ] {
        assert_refused(grammar, advice);
    }
    assert_eq!(refusals(r#"token A = "[]*"; token B = "]+["; pub S { A B "[a]+" }"#), [""; 0]);
}

#[test]
fn a_separator_with_two_owners_gets_no_level() {
    assert_refused(r#"pub F { S ** ";" } S { "[" "k" "]" ("k" "=" "k") ++ ";" }"#, "let `\";\"` end each item");
    assert_eq!(refusals(r#"pub F { S* } S { "[" "k" "]" ("k" "=" "k" ";")+ }"#), [""; 0]);
}

#[test]
fn prefix_and_postfix_operators_are_told_where_their_levels_go() {
    let rules = r#"pub E { E "+" E, "|" "x" "|" E, E "(" ")", "x" }"#;
    for advice in [r#"`right "|";` before"#, r#"`left "+";` or a line"#, r#"`left "(";` last"#] {
        assert_refused(rules, advice);
    }
    assert_eq!(refusals(&format!(r#"right "|"; left "+"; left "("; {rules}"#)), [""; 0]);
}

#[test]
fn juxtaposition_gets_the_tokens_that_begin_an_operand() {
    let grammar =
        |level: &str, prec: &str| format!(r#"left "or"; {level} pub Q {{ Q "or" Q, {prec} Q Q, "(" Q ")", "w" }}"#);
    assert_refused(&grammar("", ""), r#"mark it `#[prec(JOIN)]`, and add `left JOIN "(" "w";`"#);
    assert_refused(&grammar("left JOIN;", "#[prec(JOIN)]"), r#"add `"(" "w"` to its level"#);
    assert_eq!(refusals(&grammar(r#"left JOIN "(" "w";"#, "#[prec(JOIN)]")), [""; 0]);
}

#[test]
fn a_rule_without_a_token_gets_a_label() {
    let grammar =
        |levels: &str, prec: &str| format!(r#"{levels} pub E {{ {prec} Mark E, E "+" "x", "x" }} Mark {{ "m" }}"#);
    assert_refused(&grammar("", ""), r#"add `precedence LABEL;` and then `precedence "+";`"#);
    assert_eq!(refusals(&grammar(r#"precedence LABEL; precedence "+";"#, "#[prec(LABEL)]")), [""; 0]);
}
