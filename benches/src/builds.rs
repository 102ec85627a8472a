//! Build times of small crates, with Cargo's default settings.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use precede_benches_support::counting::{Counted, Counting};
use precede_reference::cfg::Cfg;
use precede_reference::large;

use crate::inputs::Files;
use precede_benches_support::race::{heading, median};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A crate with a grammar that is edited by turning `EDIT` into a new keyword.
struct Project {
    folder: PathBuf,
    grammar_file: &'static str,
    grammar: String,
    edits: usize,
}

impl Project {
    fn new(
        name: &str,
        dependencies: &str,
        files: &[(&str, &str)],
        grammar_file: &'static str,
        grammar: String,
    ) -> Self {
        assert!(grammar.contains("EDIT"));
        let folder = Path::new(ROOT).join("target/builds").join(name);
        let manifest =
            format!("[package]\nname = \"user\"\nedition = \"2024\"\n[workspace]\n[dependencies]\n{dependencies}");
        fs::create_dir_all(folder.join("src")).expect("the target folder is writable");
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).expect("the lock file is there");
        for (file, text) in files.iter().chain(&[("Cargo.toml", &*manifest)]) {
            fs::write(folder.join(file), text).expect("the target folder is writable");
        }
        Self { folder, grammar_file, grammar, edits: 0 }
    }

    fn edit(&mut self) {
        self.edits += 1;
        let edited = self.grammar.replace("EDIT", &format!("null{}", self.edits));
        fs::write(self.folder.join(self.grammar_file), edited).expect("the target folder is writable");
    }

    /// The seconds of a build after an edit, or `None` if it fails.
    fn build(&mut self, clean: bool) -> Option<f64> {
        if clean {
            let _ = fs::remove_dir_all(self.folder.join("target"));
        }
        self.edit();
        let start = Instant::now();
        self.cargo(&["build"]).then(|| start.elapsed().as_secs_f64())
    }

    /// The size of the stripped binary.
    fn release_bytes(&self) -> Option<u64> {
        let built = self.cargo(&["build", "--release", "--config", "profile.release.strip=true"]);
        Some(fs::metadata(self.folder.join("target/release/user")).ok().filter(|_| built)?.len())
    }

    fn cargo(&self, arguments: &[&str]) -> bool {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).env_remove("CARGO_TARGET_DIR").current_dir(&self.folder);
        cargo.output().is_ok_and(|output| output.status.success())
    }
}

/// Each project's median time over interleaved rounds.
fn times(projects: &mut [Project], clean: bool, rounds: usize) -> Vec<f64> {
    let rounds: Vec<Vec<f64>> = (0..rounds)
        .map(|_| projects.iter_mut().map(|project| project.build(clean).expect("it builds")).collect())
        .collect();
    (0..projects.len()).map(|index| median(rounds.iter().map(|round| round[index]).collect())).collect()
}

/// Cargo compiles a path dependency incrementally, which is slower, and a published crate not.
const AS_IF_PUBLISHED: &str = "[profile.dev.package.\"*\"]\nincremental = false";

fn precede_dependency() -> String {
    format!("precede = {{ path = {:?} }}", Path::new(ROOT).join("../runtime"))
}

pub fn run(files: &Files) {
    let example = include_str!("../../examples/src/json.rs");
    let edited = |source: &str| source.replace("\"null\"", "\"EDIT\"");
    let main = |call: &str| {
        format!(
            "#![allow(unused)]\nmod parser;\nmod tree;\nfn main() {{ let text = std::env::args().next().unwrap(); println!(\"{{:?}}\", {call}); }}"
        )
    };
    let tree = format!(
        "{}{}",
        &example[..example.find("precede::grammar!").expect("a grammar")],
        &example[example.find("/// The text of").expect("helpers")..]
    );
    let peer = |source: &str| source.replace("precede_examples::json", "crate::tree");
    let (peer_main, pest) =
        (main("parser::parse(&text)"), peer(include_str!("json/with_pest.rs")).replace("json/grammar", "grammar"));
    let ours = |name: &str, settings: &str| {
        Project::new(
            name,
            &format!("{}\n{settings}", precede_dependency()),
            &[("src/main.rs", &main("parser::Json::value().parse(&text)")), ("src/tree.rs", "")],
            "src/parser.rs",
            edited(example),
        )
    };
    let with_pest = |name: &str, others: &str| {
        Project::new(
            name,
            &format!("pest = \"2\"\npest_derive = \"2\"\n{others}"),
            &[("src/main.rs", &peer_main), ("src/tree.rs", &tree), ("src/parser.rs", &pest)],
            "src/grammar.pest",
            edited(include_str!("json/grammar.pest")),
        )
    };
    let mut projects = [
        ours("precede", AS_IF_PUBLISHED),
        ours("precede-by-path", ""),
        Project::new(
            "peg",
            "peg = \"0.8\"",
            &[("src/main.rs", &peer_main), ("src/tree.rs", &tree)],
            "src/parser.rs",
            edited(&peer(include_str!("json/with_peg.rs"))),
        ),
        with_pest("pest", ""),
    ];
    heading("Debug builds of a JSON crate", &["build", "Precede", "Precede by path", "peg", "pest"]);
    for (name, clean, rounds) in [("clean", true, 3), ("after editing the grammar", false, 11)] {
        println!(
            "| {name} |{}",
            times(&mut projects, clean, rounds).iter().map(|seconds| format!(" {seconds:.2} s |")).collect::<String>()
        );
    }
    // Many programs have some macro that needs all of syn.
    const OTHER_DERIVE: &str =
        "thiserror = \"2\"\n[build-dependencies]\nsyn = { version = \"3\", features = [\"full\", \"visit\"] }";
    let mut projects = [
        ours("precede-with-syn", &format!("{OTHER_DERIVE}\n{AS_IF_PUBLISHED}")),
        with_pest("pest-with-syn", OTHER_DERIVE),
        Project::new("only-syn", OTHER_DERIVE, &[], "src/main.rs", "fn main() {} // EDIT".into()),
    ];
    projects
        .iter()
        .for_each(|project| fs::write(project.folder.join("build.rs"), "fn main() {}").expect("it is writable"));
    let [ours, pest, base] = times(&mut projects, true, 3)[..] else { unreachable!("there are three projects") };
    println!(
        "| clean, over the {base:.2} s of a crate that builds syn anyway | {:.2} s | | | {:.2} s |",
        ours - base,
        pest - base
    );
    large_grammars(files);
    large_values();
}

/// Only the user's own crate is built again, but that includes LALRPOP's build script.
fn large_values() {
    let (types, edited) = (large::types(), |source: String| source.replace("\"K1\"", "\"EDIT\""));
    let main = |call: &str| {
        format!("{types}fn main() {{ println!(\"{{}}\", {call}.parse(&std::env::args().next().unwrap()).is_ok()); }}")
    };
    let ours = format!("precede::grammar! {{ {} }}{}", edited(large::precede()), main("Large::n0()"));
    let theirs = format!("lalrpop_util::lalrpop_mod!(g);{}", main("g::N0Parser::new()"));
    let mut projects = [
        Project::new("precede-large", &precede_dependency(), &[], "src/main.rs", ours),
        lalrpop_project(&theirs, edited(large::lalrpop())),
    ];
    let build = |project: &mut Project| {
        project.edit();
        let start = Instant::now();
        assert!(project.cargo(&["build", "--release"]));
        start.elapsed().as_secs_f64()
    };
    // The first round also builds the dependencies.
    let rounds: Vec<[f64; 2]> = (0..4).map(|_| projects.each_mut().map(build)).collect();
    let [ours, theirs] = [0, 1].map(|index| median(rounds[1..].iter().map(|round| round[index]).collect()));
    heading("Release rebuilds of a grammar with large values", &["rules", "Precede", "LALRPOP"]);
    println!("| 400 | {ours:.1} s | {theirs:.1} s |");
}

fn large_grammars(files: &Files) {
    let is_large = |name: &str| ["protobuf.bnf", "go.bnf", "postgres.bnf"].contains(&name);
    heading("Rebuilds of large grammars", &["grammar", "rules", "Precede", "LALRPOP", "Precede's release binary"]);
    for (name, bnf) in files.read("bnf").into_iter().filter(|(name, _)| is_large(name)) {
        let cfg = Cfg::from_bnf(&bnf);
        let grammar = Counting::new(&cfg, Counted::All);
        let mut projects = vec![large_precede(&grammar)];
        // LALRPOP has nothing like `%prec`, so such a grammar has conflicts there.
        projects.extend(cfg.levels.is_empty().then(|| large_lalrpop(&grammar)));
        times(&mut projects, false, 1);
        let times = times(&mut projects, false, 3);
        println!(
            "| {name} | {} | {:.2} s | {} | {:.2} MB |",
            cfg.rules.len(),
            times[0],
            times.get(1).map_or("cannot take it".into(), |seconds| format!("{seconds:.2} s")),
            projects[0].release_bytes().expect("it builds") as f64 / 1e6
        );
    }
}

/// The edit changes one token.
fn large_precede(grammar: &Counting<'_>) -> Project {
    let source = grammar.precede("G", "skip r\" +\";").replace("\"t1\"", "\"EDIT\"");
    let main = "fn main() { println!(\"{:?}\", G::n0().parse(&std::env::args().next().unwrap())); }";
    Project::new("precede-large", &precede_dependency(), &[], "src/main.rs", source + main)
}

fn large_lalrpop(grammar: &Counting<'_>) -> Project {
    let source = format!("grammar;\n{}", grammar.lalrpop()).replace("\"t1\"", "\"EDIT\"");
    let main = "lalrpop_util::lalrpop_mod!(g);\nfn main() { println!(\"{:?}\", g::N0Parser::new().parse(&std::env::args().next().unwrap())); }";
    lalrpop_project(main, source)
}

fn lalrpop_project(main: &str, source: String) -> Project {
    let dependencies =
        "lalrpop-util = { version = \"0.23\", features = [\"lexer\"] }\n[build-dependencies]\nlalrpop = \"0.23\"";
    let files = [("src/main.rs", main), ("build.rs", "fn main() { lalrpop::process_src().unwrap() }")];
    Project::new("lalrpop-large", dependencies, &files, "src/g.lalrpop", source)
}
