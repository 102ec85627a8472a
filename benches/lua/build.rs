//! Writes the grammar with levels for each tool, and runs LALRPOP and Bison.

use std::error::Error;
use std::fs;

use precede_benches_support::counting::{Counted, Counting, bison_codes, out_dir};
use precede_reference::cfg::Cfg;

const TOKENS: &str = include_str!("grammars/tokens.txt");
const EXAMPLE: &str = include_str!("../../examples/src/lua/mod.rs");

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let cfg = Cfg::from_bnf(include_str!("grammars/levels.bnf"));
    let header = format!(
        "use crate::tokens::Token;\ngrammar<'input>;\n\
         extern {{ type Location = usize; type Error = &'static str; enum Token<'input> {{\n{TOKENS}}} }}\n"
    );
    let tree = include_str!("grammars/tree.lalrpop").replace("// The build script adds the tokens here.", &header);
    fs::write(out_dir().join("tree.lalrpop"), tree)?;
    let patterns = &EXAMPLE[EXAMPLE.find("    skip r").ok_or("no skip")?..];
    let patterns = &patterns[..patterns.find("    precedence").ok_or("no level")?];
    let external = format!("error &'static str;\nextern token Token<'input> {{\n{TOKENS}}}");
    for (name, counted) in [("passing", Counted::AllButUnits), ("counting", Counted::All)] {
        let grammar = Counting::new(&cfg, counted);
        fs::write(out_dir().join(format!("{name}.lalrpop")), header.clone() + &grammar.lalrpop())?;
        let ours = grammar.precede("OfText", patterns) + &grammar.precede("OfTokens", &external);
        fs::write(out_dir().join(format!("{name}_precede.rs")), ours)?;
        grammar.link_bison(name, "int next_token(void *lexer);");
    }
    fs::write(out_dir().join("bison_code.rs"), bison_match(&cfg))?;
    lalrpop::Configuration::new().set_out_dir(out_dir()).process_dir(out_dir())
}

/// A `match` from a logos token to Bison's number for it.
fn bison_match(cfg: &Cfg) -> String {
    let (grammar, codes) = (Counting::new(cfg, Counted::None), bison_codes(cfg));
    let arm = |line: &str| {
        let (name, pattern) = line.split_once(" => ").expect("a name and a pattern");
        let symbol = cfg.names.iter().position(|other| grammar.spell(other) == name).expect("a terminal");
        format!("{} => {},\n", pattern.trim_end_matches(',').replace("<&'input str>", "_"), codes[symbol])
    };
    format!(
        "fn bison_code(token: Token<'_>) -> i32 {{ match token {{ {} }} }}",
        TOKENS.lines().map(arm).collect::<String>()
    )
}
