//! A grammar of 400 rules whose 100 types each take 250 to 650 bytes, as those of a real syntax tree do.

use std::fmt::Write;

const TYPES: usize = 100;

/// The nonterminals that the rules of one use.
fn children(index: usize) -> [usize; 3] {
    [index + 1, index * 7 + 3, index * 13 + 5].map(|child| child % TYPES)
}

/// The Rust types of the values, `V0` and so on.
pub fn types() -> String {
    let declare = |index: usize| {
        let ([one, many, optional], words) = (children(index), 28 + index % 50);
        format!(
            "#[allow(dead_code, clippy::large_enum_variant)] pub enum V{index} {{ Name(String, [usize; {words}]), One(Box<V{one}>), \
             Many(Vec<V{many}>), Two(String, Box<V{one}>, Option<Box<V{optional}>>) }}\n"
        )
    };
    (0..TYPES).map(declare).collect()
}

/// With `open` and `close` around the alternatives of each, and `bind` to name a symbol's value.
fn rules([open, close]: [&str; 2], bind: fn(&str, &str) -> String) -> String {
    let mut text = String::new();
    for index in 0..TYPES {
        let [one, many, optional] = children(index);
        let (name, one) = (bind("name", "NAME"), bind("one", &format!("N{one}")));
        let (many, optional) = (bind("many", &format!("N{many}+")), bind("optional", &format!("N{optional}?")));
        let (visibility, words) = (if index == 0 { "pub " } else { "" }, 28 + index % 50);
        writeln!(
            text,
            r#"{visibility}N{index}: V{index} {open}
                "K{index}" {name} => V{index}::Name(name.to_owned(), [name.len(); {words}]),
                "K{index}" "(" {one} ")" => V{index}::One(Box::new(one)),
                "K{index}" "[" {many} "]" => V{index}::Many(many),
                "K{index}" "<" {name} {one} {optional} ">" => V{index}::Two(name.to_owned(), Box::new(one), optional.map(Box::new)),
            {close}"#
        )
        .unwrap();
    }
    text
}

/// The inside of a `grammar!`.
pub fn precede() -> String {
    format!(
        "pub parser Large; skip \" \"; token NAME = r\"[a-z]+\";\n{}",
        rules(["{", "}"], |name, symbol| format!("{name}:{symbol}"))
    )
}

pub fn lalrpop() -> String {
    let rules = rules(["= {", "};"], |name, symbol| format!("<{name}:{symbol}>"));
    format!("use crate::*;\ngrammar;\nNAME: &'input str = r\"[a-z]+\";\n{rules}")
}
