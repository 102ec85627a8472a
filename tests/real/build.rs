//! Writes each outside grammar that Bison accepts as a `grammar!` whose actions log their rule.

use std::fmt::Write;
use std::fs;

use precede_reference::cfg::Cfg;

fn main() {
    println!("cargo::rerun-if-env-changed=PRECEDE_TEST_DATA");
    let (mut grammars, mut list) = (String::new(), String::new());
    if std::env::var_os("PRECEDE_TEST_DATA").is_some() {
        for (index, (name, bnf)) in precede_reference::accepted_grammars().into_iter().enumerate() {
            let cfg = Cfg::from_bnf(&bnf);
            let rules = cfg
                .to_precede(|_| String::new(), |rule, _| (!cfg.is_silent(rule)).then(|| format!("log.push({rule})")));
            writeln!(
                grammars,
                "precede::grammar! {{ #[allow(unused)] parser G{index}; state log: Vec<usize>;\n{rules} }}"
            )
            .unwrap();
            writeln!(list, "({name:?}, |text, log| G{index}::n0().parse_with(text, log)),").unwrap();
        }
    }
    let code = format!("{grammars}\npub const PARSERS: &[(&str, Parse)] = &[{list}];");
    fs::write(std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("parsers.rs"), code).unwrap();
}
