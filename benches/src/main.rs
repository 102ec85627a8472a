//! Races Precede against other parser tools. `docs/performance.md` has the method and the figures.

mod arithmetic;
mod builds;
mod calls;
mod cyk;
mod inputs;
mod json;
mod parallel;
mod python;
mod scaling;
mod toml;

use std::path::PathBuf;
use std::process::ExitCode;

use inputs::Files;

type Part = fn(&Files);

const PARTS: [&str; 13] = [
    "lua",
    "levels",
    "yacc",
    "json",
    "arithmetic",
    "toml",
    "python",
    "cliff",
    "calls",
    "scaling",
    "parallel",
    "cyk",
    "builds",
];

fn main() -> ExitCode {
    let (parts, folders): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|word| PARTS.contains(&word.as_str()));
    let files = match Files::under(folders.into_iter().map(PathBuf::from).collect()) {
        Ok(files) => files,
        Err(message) => {
            eprintln!(
                "{message}\nusage: precede-benches [{}]… [FOLDER of .json, .lua, Cargo.* and .bnf files]…",
                PARTS.join("|")
            );
            return ExitCode::from(2);
        }
    };
    let wanted = |part: &str| parts.is_empty() || parts.iter().any(|other| other == part);
    for (part, run) in [("lua", precede_benches_lua::tree as fn(&str, &str)), ("levels", precede_benches_lua::levels)] {
        if wanted(part) {
            let (name, text) = files.lua(2_000_000);
            run(name, &text);
        }
    }
    if wanted("yacc") {
        precede_benches_yacc::run();
    }
    let mut leads = Vec::new();
    if wanted("json") {
        leads.extend(json::run(&files));
    }
    if wanted("arithmetic") {
        leads.extend(arithmetic::run());
    }
    if !leads.is_empty() {
        let mean = (leads.iter().map(|lead| lead.ln()).sum::<f64>() / leads.len() as f64).exp();
        println!("\nGeometric mean of the lead over the fastest peer tool, 20-byte inputs aside: {mean:.2}");
    }
    let others: [(&str, Part); 8] = [
        ("toml", toml::run),
        ("python", python::run),
        ("cliff", json::with_unused_rules),
        ("calls", calls::run),
        ("scaling", scaling::run),
        ("parallel", parallel::run),
        ("cyk", cyk::run),
        ("builds", builds::run),
    ];
    others.into_iter().filter(|(part, _)| wanted(part)).for_each(|(_, run)| run(&files));
    ExitCode::SUCCESS
}
