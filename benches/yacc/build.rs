//! Writes the outside grammars under `PRECEDE_TEST_DATA` for Precede and for Bison.

use std::fmt::Write;
use std::fs;

use precede_benches_support::counting::{Counted, Counting, bison_codes, out_dir};
use precede_reference::cfg::Cfg;
use precede_reference::test_data;

const SUBJECTS: [(&str, Counted); 5] = [
    ("large/postgres.bnf", Counted::AllButSingles),
    ("large/postgres.bnf", Counted::AllButUnits),
    ("large/postgres.bnf", Counted::None),
    ("grammars/go.bnf", Counted::AllButUnits),
    ("grammars/protobuf.bnf", Counted::AllButUnits),
];

/// The lexer is a pointer into tokens that end in 0.
const LEXER: &str = "static int next_token(void *lexer) { return *(*(const int **)lexer)++; }";

fn main() {
    println!("cargo::rerun-if-env-changed=PRECEDE_TEST_DATA");
    println!("cargo::rustc-check-cfg=cfg(has_data)");
    let (mut code, mut list) = (String::new(), String::new());
    for (index, (file, counted)) in
        SUBJECTS.into_iter().enumerate().filter(|_| std::env::var_os("PRECEDE_TEST_DATA").is_some())
    {
        let path = test_data().join(file);
        let cfg = Cfg::from_bnf(&fs::read_to_string(&path).expect("the grammar is under PRECEDE_TEST_DATA"));
        let (grammar, codes) = (Counting::new(&cfg, counted), bison_codes(&cfg));
        let token = |symbol: usize| format!("{} => ({}, <usize>),\n", grammar.spell(&cfg.names[symbol]), codes[symbol]);
        let tokens: String = cfg.terminals().into_iter().map(token).collect();
        code += &grammar.precede(&format!("G{index}"), &format!("extern token (i32, usize) {{\n{tokens}}}"));
        grammar.link_bison(&format!("g{index}"), LEXER);
        writeln!(code, "unsafe extern \"C\" {{ fn g{index}parse(lexer: &mut *const i32, count: &mut usize) -> i32; }}")
            .unwrap();
        let (actions, count) = match counted {
            Counted::None => ("none", ".map(|()| 0)"),
            Counted::AllButSingles => ("all but rules of one symbol", ""),
            _ => ("on single tokens too", ""),
        };
        let real = path.with_extension("tokens");
        let real = if real.exists() { format!("include_str!({real:?})") } else { "\"\"".into() };
        if index == 0 {
            println!("cargo::rustc-cfg=has_data");
            let text = Counting::new(&cfg, Counted::AllButUnits).precede("Sql", "skip r\"[ \\n]+\";");
            fs::write(out_dir().join("text.rs"), format!("{text}const REAL: &str = {real};")).unwrap();
        }
        writeln!(
            list,
            "Subject {{ name: {:?}, actions: {actions:?}, bnf: include_str!({path:?}), real: {real}, bison: g{index}parse, \
             ours: |tokens| G{index}::n0().parse_tokens(tokens.iter().zip(0..).map(|(&token, at)| ((token, 1), at..at + 1))){count} }},",
            path.file_name().expect("a file")
        )
        .unwrap();
    }
    fs::write(out_dir().join("subjects.rs"), format!("{code}const SUBJECTS: &[Subject] = &[{list}];")).unwrap();
}
