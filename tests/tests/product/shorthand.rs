use precede::grammar;
use precede_codegen::internal::Checked;
use precede_grammar::{Method, analyse};
use precede_reference::Rng;
use precede_reference::shorthand::twins;

use crate::refusals;

#[test]
fn suffixes_groups_and_parameters_have_their_types() {
    grammar! {
        parser G; skip " "; token N = r"[0-9]"; token W = r"[a-z]";
        pub Options: (Option<&'input str>, Vec<&'input str>, Vec<&'input str>) { a:"-"? b:N* c:W+ => (a, b, c) }
        pub Separated: (Vec<&'input str>, Vec<&'input str>) { a:N ** "," ";" b:W ++ ("," | "/")? => (a, b) }
        pub Pairs: Vec<(&'input str, &'input str)> { Parens<(W "=" N | N "=" W) ** ","> }
        pub Sorted: Vec<&'input str> { mut all:Parens<N>+ "."? => { all.sort_unstable(); all } }
        pub Defaulted: u8 { OrDefault<Digit> }
        Digit: u8 { n:N => n.as_bytes()[0] - b'0' }
        Parens<T>: T { "(" x:T ")" => x }
        OrDefault<T>: T { x:T? => x.unwrap_or(T::default()) }
    }
    assert_eq!(G::options().parse("- 1 2 a"), Ok((Some("-"), vec!["1", "2"], vec!["a"])));
    assert_eq!(G::options().parse("a b"), Ok((None, vec![], vec!["a", "b"])));
    assert_eq!(G::separated().parse("; a / b ,"), Ok((vec![], vec!["a", "b"])));
    assert!(G::separated().parse("1, ; a").is_err() && G::separated().parse("1 ;").is_err());
    assert_eq!(G::pairs().parse("(a=1, 2=b)"), Ok(vec![("a", "1"), ("2", "b")]));
    assert_eq!(G::sorted().parse("(2)(1)."), Ok(vec!["1", "2"]));
    assert_eq!((G::defaulted().parse(""), G::defaulted().parse("7")), (Ok(0), Ok(7)));
}

#[test]
fn shorthand_adds_no_needless_conflict() {
    for rules in [
        r#"pub S { A? A "x" } A { "a" }"#,
        r#"pub S { X* "a", X* "b", X+ "c" } X { "x" }"#,
        r#"pub S { "x"* "x" "y" }"#,
        r#"pub S { ("x" ",")* "x"? }"#,
        r#"pub S { "x" ** "," ("," "...")? }"#,
        r#"pub S { ("a" | "b") "c", "a" "c" "d" }"#,
        r#"pub S { ("a"? "b"? "c"? "d"? "e"?) ":" "x", "e" ":" "y" }"#,
        r#"pub S { Flags ":" "x", "e" ":" "y" } #[inline] Flags { "a"? "b"? "c"? "d"? "e"? }"#,
        r#"left "+" "a" "b" "c" "d" "e"; pub S { S "+" "a"? "b"? "c"? "d"? "e"? S, "x" }"#,
        r#"method simple; pub S { "s" I I? } #[inline] I { "i" "k"? "l"? "m"? "n"? "o"? }"#,
        r#"method operator; pub S { "a"? "b"? N "c" "d"? "e"? "f"? "g"? } N { "n" }"#,
    ] {
        assert_eq!(refusals(rules), [""; 0], "{rules}");
    }
}

#[test]
fn shorthand_has_the_verdict_of_the_rules_written_out() {
    let (mut rng, mut counts) = (Rng(13), [0; 2]);
    while counts[0] < 80 || counts[1] < 80 {
        let Some(twins) = twins(&mut rng, 48).filter(|twins| twins.widest > 16 && twins.cfg.is_reduced()) else {
            continue;
        };
        let written_out = twins.cfg.to_precede(|_| String::new(), |_, _| None);
        let [short, full] = [&twins.short, &written_out].map(|rules| {
            let checked = Checked::read(format!("parser G; {rules}").parse().unwrap());
            checked.diagnostics.is_empty() && analyse(&checked.model.grammar, Some(Method::Mixed)).plan.is_some()
        });
        assert_eq!(short, full, "{}", twins.short);
        counts[usize::from(full)] += 1;
    }
}

#[test]
fn a_group_that_nothing_binds_may_mix_types() {
    grammar! { parser G; token N = r"[0-9]"; pub S { (N | A N | A) "." } A: u8 { "a" => 1 } }
    assert_eq!(G::s().parse("a1."), Ok(()));
}

#[test]
fn many_optional_parts_make_few_rules() {
    for (prefix, open, close) in [("", "", ""), ("\"not\"", "", ""), ("", "all:(", ") \"end\"?")] {
        let name = |part: usize| if open.is_empty() { format!("x{part}:") } else { String::new() };
        let parts: String = (0..40).map(|part| format!("{}({prefix} \"k{part}\")? ", name(part))).collect();
        let parts = format!("{open}{parts}{close}");
        let checked = Checked::new(format!("parser G; pub S {{ {parts} => () }}").parse().unwrap());
        assert!(checked.diagnostics.is_empty() && checked.model.grammar.rules().len() < 250);
    }
    grammar! {
        parser G;
        pub S: (String, std::ops::Range<usize>) {
            a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:"j"? "-"?
            k:"k"? l:"l"? m:"m"? n:"n"? o:"o"? p:"p"? q:"q"? r:"r"? s:"s"? t:"t"?
            => ([t, s, r, q, p, o, n, m, l, k, j, i, h, g, f, e, d, c, b, a].into_iter().flatten().collect(), span!(q)),
        }
    }
    assert_eq!(G::s().parse("adj-qt"), Ok(("tqjda".into(), 4..5)));
    assert_eq!((G::s().parse("bs"), G::s().parse("")), (Ok(("sb".into(), 1..1)), Ok((String::new(), 0..0))));
    assert!(G::s().parse("ba").is_err());
}

#[test]
fn lists_use_constant_stack() {
    grammar! { parser G; pub S: usize { a:"x"* b:"y" ++ ","? => a.len() + b.len() } }
    assert_eq!(G::s().max_depth(4).parse(&("x".repeat(20_000) + &"y,".repeat(20_000))), Ok(40_000));
}

#[test]
fn inline_actions_run_even_where_their_value_is_not_wanted() {
    grammar! {
        parser G; state count: u32;
        pub S { Tick* "." Tick? }
        #[inline] Tick: u32 { "t" => { *count += 1; *count } }
    }
    let mut count = 0;
    assert_eq!((G::s().parse_with("ttt.t", &mut count), count), (Ok(()), 4));
}
