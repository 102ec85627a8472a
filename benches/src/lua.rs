//! The Lua example beside full_moon, whose tree also keeps blanks and comments, and `luac5.4 -p`, which also compiles.

use std::process::Command;

use precede_examples::lua::Lua;

use crate::inputs::Files;
use crate::race::{heading, race, sampler, speed};

pub fn run(files: &Files) {
    let (name, text) = files.lua(2_000_000);
    let path = std::env::temp_dir().join(format!("precede-bench-{}.lua", std::process::id()));
    std::fs::write(&path, &text).expect("the temporary folder is writable");
    let luac = |_: &str| Command::new("luac5.4").arg("-p").arg(&path).status().is_ok_and(|status| status.success());
    let full_moon = |text: &str| full_moon::parse_fallible(text, full_moon::LuaVersion::lua54()).into_result().ok();
    let statements = Lua::block().parse(&text).expect("the input is Lua").statements.len();
    assert_eq!(full_moon(&text).map(|tree| tree.nodes().stmts().count()), Some(statements));
    let mut samplers = vec![sampler(&text, |text| Lua::block().parse(text)), sampler(&text, full_moon)];
    samplers.extend(luac("").then(|| sampler(&text, luac)));
    let (seconds, ratios) = race(&mut samplers);
    heading("Lua", &["input", "Precede", "full_moon", "luac5.4 -p"]);
    println!(
        "| {name} | {} | {:.2} | {} |",
        speed(&text, seconds),
        ratios[1],
        ratios.get(2).map_or("not run".into(), |ratio| format!("{ratio:.2}"))
    );
    let _ = std::fs::remove_file(&path);
}
