//! Debug build times of small crates, with Cargo's default settings.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use precede_reference::cfg::Cfg;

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

    /// The seconds of a build after an edit, or `None` if it fails.
    fn build(&mut self, clean: bool) -> Option<f64> {
        if clean {
            let _ = fs::remove_dir_all(self.folder.join("target"));
        }
        self.edits += 1;
        fs::write(self.folder.join(self.grammar_file), self.grammar.replace("EDIT", &format!("null{}", self.edits)))
            .ok()?;
        let start = Instant::now();
        let output = Command::new(env!("CARGO"))
            .arg("build")
            .env_remove("CARGO_TARGET_DIR")
            .current_dir(&self.folder)
            .output()
            .ok()?;
        output.status.success().then(|| start.elapsed().as_secs_f64())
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
        Project::new(
            "pest",
            "pest = \"2\"\npest_derive = \"2\"",
            &[("src/main.rs", &peer_main), ("src/tree.rs", &tree), ("src/parser.rs", &pest)],
            "src/grammar.pest",
            edited(include_str!("json/grammar.pest")),
        ),
    ];
    heading("Debug builds of a JSON crate", &["build", "Precede", "Precede by path", "peg", "pest"]);
    for (name, clean, rounds) in [("clean", true, 5), ("after editing the grammar", false, 11)] {
        println!(
            "| {name} |{}",
            times(&mut projects, clean, rounds).iter().map(|seconds| format!(" {seconds:.2} s |")).collect::<String>()
        );
    }
    large_grammars(files);
}

fn large_grammars(files: &Files) {
    let grammars =
        files.read("bnf").into_iter().filter(|(name, _)| ["protobuf.bnf", "go.bnf"].contains(&name.as_str()));
    heading("Rebuilds of large grammars", &["grammar", "rules", "Precede", "LALRPOP"]);
    for (name, bnf) in grammars {
        let cfg = Cfg::from_bnf(&bnf);
        let mut projects = vec![large_precede(&cfg)];
        // LALRPOP has nothing like `%prec`, so such a grammar has conflicts there.
        projects.extend(cfg.levels.is_empty().then(|| large_lalrpop(&cfg)));
        times(&mut projects, false, 1);
        let times = times(&mut projects, false, 3);
        println!(
            "| {name} | {} | {:.2} s | {} |",
            cfg.rules.len(),
            times[0],
            times.get(1).map_or("cannot take it".into(), |seconds| format!("{seconds:.2} s"))
        );
    }
}

/// Every rule has an action that counts its nodes, and the edit changes one token.
fn large_precede(cfg: &Cfg) -> Project {
    let count = |rule: usize, bindings: &[String]| Some(node_count(cfg, rule, bindings));
    let mut rules = cfg.to_precede(|_| ": usize".into(), count).replace("\"t1\"", "\"EDIT\"");
    // Tokens are not bound, just as in the other version.
    for position in (0..20).rev() {
        rules = rules.replace(&format!("x{position}:\""), "\"");
    }
    let main = "fn main() { println!(\"{:?}\", G::n0().parse(&std::env::args().next().unwrap())); }";
    Project::new(
        "precede-large",
        &precede_dependency(),
        &[],
        "src/main.rs",
        format!("precede::grammar! {{ parser G; {rules} }}\n{main}"),
    )
}

fn node_count(cfg: &Cfg, rule: usize, bindings: &[String]) -> String {
    let children = bindings.iter().zip(&cfg.rules[rule].rhs).filter(|&(_, &symbol)| !cfg.is_terminal(symbol));
    children.fold("1".into(), |sum, (binding, _)| format!("{sum} + {binding}"))
}

fn large_lalrpop(cfg: &Cfg) -> Project {
    let mut grammar = String::from("grammar;\n");
    for (symbol, rules) in cfg.rules_by_symbol().iter().enumerate().filter(|(_, rules)| !rules.is_empty()) {
        writeln!(grammar, "{}{}: usize = {{", if symbol == cfg.start() { "pub " } else { "" }, cfg.names[symbol])
            .unwrap();
        for &rule in rules {
            let bindings: Vec<String> = (0..cfg.rules[rule].rhs.len()).map(|position| format!("x{position}")).collect();
            for (binding, &symbol) in bindings.iter().zip(&cfg.rules[rule].rhs) {
                let name = &cfg.names[symbol];
                grammar += &if cfg.is_terminal(symbol) { format!("{name:?} ") } else { format!("<{binding}:{name}> ") };
            }
            writeln!(grammar, "=> {},", node_count(cfg, rule, &bindings)).unwrap();
        }
        grammar += "};\n";
    }
    let dependencies =
        "lalrpop-util = { version = \"0.23\", features = [\"lexer\"] }\n[build-dependencies]\nlalrpop = \"0.23\"";
    let main = "lalrpop_util::lalrpop_mod!(g);\nfn main() { println!(\"{:?}\", g::N0Parser::new().parse(&std::env::args().next().unwrap())); }";
    let files = [("src/main.rs", main), ("build.rs", "fn main() { lalrpop::process_src().unwrap() }")];
    Project::new("lalrpop-large", dependencies, &files, "src/g.lalrpop", grammar.replace("\"t1\"", "\"EDIT\""))
}
