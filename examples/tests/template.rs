//! The `template` example. `cargo test` builds its program first.

use std::process::Command;

use precede_examples::json::{Json, Value};
use precede_examples::template::{explain, parse, render};

const DATA: &str = r#"{"n": 3, "name": "Zoë", "none": null, "rows": [[1, 2], [], [3]], "if": {"for": 1, "not": 2}}"#;

fn fill(text: &str) -> Result<String, String> {
    let Ok(Value::Object(data)) = Json::value().parse(DATA) else { panic!("the data is an object") };
    render(&parse(text).map_err(|error| explain(&error, text))?, &data).map_err(|error| error.render(text))
}

#[track_caller]
fn assert_fills(cases: &[(&str, &str)]) {
    for (text, wanted) in cases {
        assert_eq!(fill(text).as_deref(), Ok(*wanted), "{text}");
    }
}

#[test]
fn text_is_kept_exactly() {
    for text in ["", " ", "\r\n a  b\t\n", "{", "a { b } {c} { { % }} %}", "if n + 1 \"", "x{"] {
        assert_fills(&[(text, text)]);
    }
    assert_fills(&[
        (" {{n}} {{\n n\n}}\n", " 3 3\n"),
        ("{ {{ n }}}", "{ 3}"),
        ("{{ '{{' }}{{ \"}} '%}\" }}", "{{}} '%}"),
        ("{% if n %} {% endif %} ", "  "),
    ]);
}

#[test]
fn expressions_have_their_values() {
    assert_fills(&[
        ("{{ 1 + 2 * -n }} {{ (1 + 2) / 2 }} {{ 7 % n - 1 }}", "-5 1.5 0"),
        ("{{ 'a' + name | upper }} {{ name | length }} {{ rows[n - 1][0] }}", "aZOË 3 3"),
        ("{{ not n < 2 and name >= 'Z' }} {{ none == null }} {{ n == null }}", "true true false"),
        ("{{ nobody.name or name }}{{ none }}", "Zoë"),
    ]);
}

#[test]
fn a_keyword_is_a_name_where_it_could_be_no_keyword() {
    assert_fills(&[("{{ if.for + if.not }}", "3"), ("{% for in in if %}{{ in }} {% endfor %}", "for not ")]);
    for text in ["{% ifn %}{% endif %}", "{% for x inrows %}{% endfor %}", "{{ n orn }}"] {
        assert!(parse(text).is_err(), "{text}");
    }
}

#[test]
fn blocks_choose_and_repeat() {
    let sizes =
        "{% for row in rows %}{% if not row %}none{% elif row|length == 1 %}one{% else %}many{% endif %};{% endfor %}";
    let nested = "{% for n in rows %}{% for n in n %}{{ n }}{% if not loop.last %},{% endif %}{% endfor %}\
                  /{{ loop.index }} {% endfor %}{{ n }}";
    assert_fills(&[
        (sizes, "many;none;one;"),
        (nested, "1,2/1 /2 3/3 3"),
        ("{%if n%2%}odd{%endif%}", "odd"),
        ("{% if nobody %}a{% elif rows[9] %}b{% elif none.x %}c{% endif %}", ""),
    ]);
}

#[test]
fn errors_say_where_and_why() {
    for (text, wanted) in [
        ("a\n{{ n + }}", r#"line 2, column 8: found "}}""#),
        ("{% if n %}a{% endfor %}", r#"line 1, column 15: found "endfor""#),
        ("{% if n %}{% else %}{% elif n %}", r#"line 1, column 24: found "elif""#),
        ("{% if n %}a", "line 1, column 12: "),
        ("{{ n | big }}", r#"line 1, column 8: found "big""#),
        ("é\né {{ nmae }}", r#"line 2, column 6: no variable "nmae""#),
        ("{{ if.x }}", r#"line 1, column 7: no field "x" in an object"#),
        ("{{ rows[3] }}", "line 1, column 9: no item 3 in an array of 3"),
        ("{{ rows }}", "line 1, column 4: cannot print an array"),
        ("{% if name - 1 %}{% endif %}", "line 1, column 7: cannot apply - to a string and a number"),
        ("{% for x in n %}{% endfor %}", "line 1, column 13: cannot loop over a number"),
        ("{{ 1 + n / 0 }}", "line 1, column 8: division by zero"),
    ] {
        let message = fill(text).unwrap_err();
        assert!(message.starts_with(wanted), "{text}: {message}");
    }
    assert!(fill("{% if n %}a").unwrap_err().ends_with("is missing"));
    assert!(!fill("{{ n").unwrap_err().ends_with("is missing"));
}

#[test]
fn long_templates_are_filled_and_deep_ones_refused() {
    assert_eq!(fill(&"{ {{ n }}".repeat(20_000)), Ok("{ 3".repeat(20_000)));
    assert_eq!(
        fill(&format!("{{% if 0 %}}{}{{% else %}}a{{% endif %}}", "{% elif 0 %}".repeat(20_000))),
        Ok("a".into())
    );
    let shapes: [fn(usize) -> String; 3] = [
        |depth| format!("{{{{ 0{} }}}}", "+1".repeat(depth)),
        |depth| format!("{{{{ {}0 }}}}", "not ".repeat(depth)),
        |depth| "{% for x in rows[2] %}".repeat(depth) + &"{% endfor %}".repeat(depth),
    ];
    for shape in shapes {
        let depths: Vec<usize> = (1..1000).collect();
        assert!(depths.partition_point(|&depth| fill(&shape(depth)).is_ok()) >= 50);
        assert!(fill(&shape(100_000)).unwrap_err().contains("nested too deeply"));
    }
}

#[test]
fn the_program_fills_in_the_sample() {
    let program = std::env::current_exe().unwrap().parent().unwrap().with_file_name("examples").join("template");
    let run = |paths: [&str; 2]| {
        let output = Command::new(&program).current_dir(env!("CARGO_MANIFEST_DIR")).args(paths).output().unwrap();
        (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let wanted = r#"Dear Zoë Okafor,

your order K-2041 has 2 items:

  1. 3 × notebook: 13.5 €
  2. 1 × fountain pen: 28 € (a gift)

It leaves in 2 days.
To cancel it, send us {"cancel": "k-2041"}.
"#;
    assert_eq!(run(["data/order.txt", "data/order.json"]), (0, wanted.into()));
    let (code, message) = run(["data/order.txt", "data/planets.csv"]);
    assert!(code == 1 && message.starts_with("data/planets.csv: line 1, column 1: "), "{message}");
}
