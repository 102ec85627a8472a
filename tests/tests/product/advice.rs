//! The usual mistakes get one message that says what to write, and writing that works.

use std::collections::BTreeMap;

use precede_reference::advice::{follow, identity};
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};
use precede_reference::shorthand::twins;
use precede_reference::{Rng, brute_force, earley};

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
        (r#"pub A { "a", ! => () }"#, "in LALRPOP, `!` marks where to recover"),
        (r#"pub A { "a", <e:!> ";" }"#, "in LALRPOP, `!` marks where to recover"),
        (r#"pub A { "a", error ";" }"#, "in yacc, `error` marks where to recover"),
        (r#"pub A { B<"a"> } B<X> { "b" if X != "a", X }"#, "cannot have a condition"),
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

#[test]
fn a_remedy_that_loses_a_sentence_shows_it() {
    let rules = r#"pub Q { "select" Field Field? "from" Field } #[inline] Field { "a", "from" }"#;
    assert_eq!(refusals(rules), [""; 0]);
    let rules = r#"pub Q { "select" (Field Field?) ++ "," "from" Field Field? } #[inline] Field { "a", "from" }"#;
    assert_refused(rules, "\nnote: the grammar then rejects `\"select\" \"a\" \"from\" \"a\"`");
}

#[test]
fn two_lists_that_take_the_same_text_are_named_once() {
    let rows = r#"pub Value { "1", "[" ("n"* Value "n"*) ** ","? "n"* "]" }"#;
    assert_refused(
        rows,
        r#"the `"n"*` in `Value` and the second `"n"*` in `("n"* Value "n"*)` can take the same text"#,
    );
    assert_refused(r#"pub S { "a"* "a"* }"#, r#"the first `"a"*` in `S` and the second `"a"*` in `S`"#);
}

#[test]
fn a_list_of_lists_is_told_to_get_a_separator() {
    for (command, word) in [("Word+", "Part+"), ("Word Word*", "Part+"), ("Word+", "Part Part*")] {
        let rules = format!(r#"skip " "; pub Command {{ {command} }} Word {{ {word} }} Part {{ "a", "$" "a" }}"#);
        assert_refused(&rules, "nothing tells where one `Word` ends and the next begins");
        assert_refused(&rules, r#"declare `token BLANK = r"[ \t]+";` and write `Word ++ BLANK`"#);
        assert_refused(&rules, "help: or, only if neighbours are always to be joined into one, mark");
    }
    let mended = r#"token BLANK = r"[ \t]+"; pub Command { Word ++ BLANK } Word { Part+ } Part { "a", "$" "a" }"#;
    assert_eq!(refusals(mended), [""; 0]);
    // A call that may also be the start of a statement is no such list.
    let calls =
        refusals(r#"pub Block { Call+ } Call { "f", "(" Call ")", Call Arguments } Arguments { "(" Call ")" }"#);
    assert!(!calls.is_empty() && !calls.concat().contains("separator"), "{calls:?}");
}

#[test]
fn inlining_is_advised_only_where_it_helps() {
    let keywords = r#"right "not"; pub Q { E ("order" "by" F)? } E { F, "not" E } F { "x", "not", "order", "by" }"#;
    assert_refused(keywords, "a second token of lookahead");
    assert!(!refusals(keywords)[0].contains("inline"));
    let chain = r#"pub S { A ":" "a", B ":" "b" } A { C } B { D } C { "x" "x"? } D { "x" }"#;
    assert_refused(chain, "mark the rules `C` and `D` and `A` and `B` with `#[inline]`");
}

fn messages(cfg: &Cfg) -> Vec<String> {
    let messages = refusals(&cfg.to_precede(|_| String::new(), |_, _| None));
    for message in &messages {
        let lines: Vec<&str> = message.lines().collect();
        assert!(lines.windows(2).all(|pair| pair[0] != pair[1]), "{message}");
    }
    messages
}

#[test]
fn following_the_advice_does_what_it_promised() {
    let (mut rng, mut kinds, mut mended) = (Rng(17), BTreeMap::new(), [0; 2]);
    for &family in [Family::Operator, Family::Solid, Family::Empty, Family::Levels].iter().cycle().take(400) {
        let original = reduced(&mut rng, family);
        let (mut cfg, mut loses, mut found) = (original.clone(), false, messages(&original));
        let had_conflicts = !found.is_empty();
        while let Some((message, followed)) =
            found.iter().find_map(|message| Some((message.clone(), follow(&cfg, message)?)))
        {
            found = messages(&followed.cfg);
            let is_other =
                |other: &String| other.starts_with("conflict between") && identity(other) != identity(&message);
            assert!(found.iter().all(is_other), "{message}\nleaves {found:#?}\nin\n{}", cfg.to_bnf());
            *kinds.entry(followed.kind).or_insert(0) += 1;
            if let Some(lost) = &followed.lost {
                let is_rejected = Lr1::new(&followed.cfg).is_none_or(|parser| parser.parse(lost).is_err());
                assert!(earley::recognise(&cfg, lost).is_ok() && is_rejected, "{message}\nin\n{}", cfg.to_bnf());
                loses = true;
            }
            cfg = followed.cfg;
        }
        let Some(parser) = Lr1::new(&cfg).filter(|_| had_conflicts && found.is_empty()) else { continue };
        let context = format!("{}became\n{}", original.to_bnf(), cfg.to_bnf());
        // Levels that were there before may have lost some already.
        if !loses && original.levels.is_empty() {
            for sentence in brute_force::sentences(&original, 7) {
                assert!(parser.parse(&sentence).is_ok(), "`{}` is lost when\n{context}", original.text(&sentence));
            }
        }
        mended[usize::from(loses)] += 1;
    }
    assert!(mended.iter().all(|&count| count > 30) && kinds.len() >= 5, "{mended:?} {kinds:?}");
}

#[test]
fn only_rules_that_the_user_wrote_are_to_be_marked() {
    for rules in [
        r#"pub S { "a"+ ":" "x", ("a" | "b")+ ":" "y" }"#,
        r#"pub S { (A A)+ A* "." } A { "a" }"#,
        r#"pub S { E+ } E { "x", "-" E, E "-" E }"#,
    ] {
        for message in refusals(rules) {
            let marked = message.split_once("mark ").map_or("", |(_, rest)| rest.split(" -> ").next().unwrap());
            assert!(!marked.contains(['+', '*']), "{message}");
        }
    }
    let (mut rng, mut followed) = (Rng(19), 0);
    while followed < 5 {
        let Some(twins) = twins(&mut rng, 40).filter(|twins| twins.cfg.is_reduced()) else { continue };
        for message in refusals(&twins.short).iter().filter(|message| message.contains("with `#[inline]`")) {
            assert!(message.contains("mark the rule `N1` with"), "{message}");
            let left = refusals(&twins.short.replace("\nN1:", "\n#[inline] N1:"));
            assert!(
                left.iter().all(|other| other.starts_with("conflict") && identity(other) != identity(message)),
                "{left:#?}"
            );
            followed += 1;
        }
    }
}

#[test]
fn advice_that_the_budget_did_not_reach_is_not_given() {
    let rules: String = (0..26).map(|n| format!(r#"pub E{n} {{ E{n} "+{n}" E{n}, "x" }}"#)).collect();
    let messages = refusals(&rules);
    assert!(messages[23].contains("help: add `left") && messages[24].ends_with("fix the other conflicts first"));
}

#[test]
fn two_phrases_for_one_text_get_no_advice_that_misses_the_cause() {
    let block = r#"pub P { S* } S { "{" S* "}", E ";", ";" } E { "x", "{" ("x" ":" E) ** "," "}" }"#;
    let blocks = r#"pub P { S* } S { B, E ";", ";" } B { "{" S* "}" } E { "x", "{" ("x" ":" E) ** "," "}" }"#;
    let ends = r#"pub P { S* } S { "x" ";"?, ";" }"#;
    let types =
        r#"left "*"; pub S { T D ";", E ";" } T { "int", "x" } D { "x", "*" D } E { P, E "*" E } P { "x", "1" }"#;
    for grammar in [block, blocks, ends, types] {
        let messages = crate::refusals(grammar).concat();
        assert!(
            messages.contains("ambiguous") && !messages.contains("BLANK") && !messages.contains("remove the alt"),
            "{messages}"
        );
    }
}
