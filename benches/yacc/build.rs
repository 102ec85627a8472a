//! Writes the outside grammars under `PRECEDE_TEST_DATA` for Precede and for Bison.

use std::fmt::Write;
use std::fs;

use precede_benches_support::counting::{Counted, Counting, bison_codes, out_dir};
use precede_reference::cfg::Cfg;
use precede_reference::test_data;

const FILES: [&str; 3] = ["grammars/go.bnf", "grammars/protobuf.bnf", "large/postgres.bnf"];

/// The lexer is a pointer into tokens that end in 0.
const LEXER: &str = "static int next_token(void *lexer) { return *(*(const int **)lexer)++; }";

fn main() {
    println!("cargo::rerun-if-env-changed=PRECEDE_TEST_DATA");
    let (mut code, mut list) = (String::new(), String::new());
    let subjects = FILES.iter().flat_map(|file| [(file, Counted::None), (file, Counted::AllButUnits)]);
    for (index, (file, counted)) in subjects.enumerate().filter(|_| std::env::var_os("PRECEDE_TEST_DATA").is_some()) {
        let path = test_data().join(file);
        let cfg = Cfg::from_bnf(&fs::read_to_string(&path).expect("the grammar is under PRECEDE_TEST_DATA"));
        let (grammar, codes) = (Counting::new(&cfg, counted), bison_codes(&cfg));
        let token = |symbol: usize| format!("{} => {},\n", grammar.spell(&cfg.names[symbol]), codes[symbol]);
        let tokens: String = cfg.terminals().into_iter().map(token).collect();
        code += &grammar.precede(&format!("G{index}"), &format!("extern token i32 {{\n{tokens}}}"));
        grammar.link_bison(&format!("g{index}"), LEXER);
        writeln!(code, "unsafe extern \"C\" {{ fn g{index}parse(lexer: &mut *const i32, count: &mut usize) -> i32; }}")
            .unwrap();
        let (actions, count) = if counted == Counted::None { ("none", ".map(|()| 0)") } else { ("count", "") };
        writeln!(
            list,
            "Subject {{ name: {:?}, actions: {actions:?}, bnf: include_str!({path:?}), bison: g{index}parse, \
             ours: |tokens| G{index}::n0().parse_tokens(tokens.iter().zip(0..).map(|(&token, at)| (token, at..at + 1))){count} }},",
            path.file_name().expect("a file")
        )
        .unwrap();
    }
    fs::write(out_dir().join("subjects.rs"), format!("{code}const SUBJECTS: &[Subject] = &[{list}];")).unwrap();
}
