//! The Lua example's typed tree, beside LALRPOP and a parser by hand that build the same one.
//! full_moon's own tree also keeps blanks and comments, and `luac5.4 -p` also compiles.

use std::process::Command;

use precede_benches_support::race::{heading, race, sampler, speed};
use precede_examples::lua::Lua;
use precede_examples::lua::tree::Block;

use crate::by_hand;
use crate::tokens::triples;

lalrpop_util::lalrpop_mod!(grammar, "/tree.rs");

const SAME_TREE: [fn(&str) -> Option<Block<'_>>; 3] = [
    |text| Lua::block().parse(text).ok(),
    |text| grammar::BlockParser::new().parse(triples(text)).ok(),
    by_hand::parse,
];

pub fn run(name: &str, text: &str) {
    let path = std::env::temp_dir().join(format!("precede-bench-{}.lua", std::process::id()));
    std::fs::write(&path, text).expect("the temporary folder is writable");
    let luac = |_: &str| Command::new("luac5.4").arg("-p").arg(&path).status().is_ok_and(|status| status.success());
    let full_moon = |text: &str| full_moon::parse_fallible(text, full_moon::LuaVersion::lua54()).into_result().ok();
    let wanted = SAME_TREE[0](text).expect("the input is Lua");
    for parse in SAME_TREE {
        assert!(parse(text).as_ref() == Some(&wanted), "the trees differ");
        assert!(["x = = 1", "f() = 1", "x", "x = '\\q'", "x = [[", "end"].into_iter().all(|bad| parse(bad).is_none()));
    }
    assert_eq!(full_moon(text).map(|tree| tree.nodes().stmts().count()), Some(wanted.statements.len()));
    drop(wanted);
    let (seconds, ratios) = race(&mut SAME_TREE.map(|parse| sampler(text, parse)));
    // A race of their own, since they leave the heap in another state.
    let mut others = vec![sampler(text, SAME_TREE[0]), sampler(text, full_moon)];
    others.extend(luac("").then(|| sampler(text, luac)));
    let (_, others) = race(&mut others);
    heading("Lua to a typed tree", &["input", "Precede", "LALRPOP", "by hand", "full_moon", "luac5.4 -p"]);
    println!(
        "| {name} | {} | {:.2} | {:.2} | {:.2} | {} |",
        speed(text, seconds),
        ratios[1],
        ratios[2],
        others[1],
        others.get(2).map_or("not run".into(), |ratio| format!("{ratio:.2}"))
    );
    let _ = std::fs::remove_file(&path);
}
