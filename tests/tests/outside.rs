//! Crates outside the workspace, built with Cargo as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const GRAMMAR: &str = r#"
/// Sums.
pub parser Sum;
error std::num::ParseIntError;
state calls: u32;
skip r"\s+";
token NUMBER = r"[0-9]+";
token NAME = r"\w+";
left "+";
pub Expr: usize {
    a:Expr "+" b:Expr => a + b,
    "sum" all:Parens<Expr ** ","?> => { *calls += 1; all.iter().sum() }
    name:NAME => span!(name).len(),
    n:NUMBER => n.parse()?,
}
Parens<T>: T { "(" T ")" }
"#;

const MAIN: &str = r#"//! A strict crate.
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, missing_debug_implementations, rust_2018_idioms, clippy::pedantic)]

/// Through a re-exported macro.
pub mod by_macro {
    pub use renamed::grammar as parser;
    parser! { GRAMMAR }
}

/// Through the build script.
pub mod by_script {
    renamed::include_parser!("sum");
    renamed::include_parser!("other");
}

fn main() {
    let text = "1 + sum(2, abc,)";
    assert!(by_script::Other::s().parse("x").is_ok());
    println!("{:?} {:?}", by_macro::Sum::expr().parse_with(text, &mut 0), by_script::Sum::expr().parse_with(text, &mut 0));
}
"#;

const BUILD: &str = r#"fn main() -> Result<(), precede_codegen::Error> {
    precede_codegen::compile("src/sum.precede")?;
    precede_codegen::compile("src/other.precede")
}
"#;

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

struct Crate(PathBuf);

impl Crate {
    /// `source` says where the package in a folder of the checkout comes from.
    fn new(name: &str, edition: &str, source: impl Fn(&str) -> String) -> Self {
        let this = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        fs::create_dir_all(this.0.join("src")).unwrap();
        let package = format!("[package]\nname = \"{name}\"\nedition = \"{edition}\"\n[workspace]\n");
        let dependencies = format!("[dependencies]\nrenamed = {{ package = \"precede\", {} }}\n", source("runtime"));
        this.write(
            "Cargo.toml",
            &format!("{package}{dependencies}[build-dependencies]\nprecede-codegen = {{ {} }}\n", source("codegen")),
        );
        fs::copy(checkout().join("Cargo.lock"), this.0.join("Cargo.lock")).unwrap();
        this.write("build.rs", BUILD);
        this.write("src/main.rs", &MAIN.replace("GRAMMAR", GRAMMAR));
        this.write("src/sum.precede", GRAMMAR);
        this.write("src/other.precede", "\u{FEFF}pub parser Other;\r\npub S { \"x\" }");
        this
    }

    fn by_path(name: &str, edition: &str) -> Self {
        Self::new(name, edition, |folder| format!("path = {:?}", checkout().join(folder)))
    }

    fn write(&self, file: &str, text: &str) {
        fs::write(self.0.join(file), text).unwrap();
    }

    /// All that Cargo printed, as an error if it failed.
    fn cargo(&self, arguments: &str) -> Result<String, String> {
        let target = self.0.with_file_name("outside-target");
        let output = Command::new(env!("CARGO"))
            .args(arguments.split(' '))
            .env("CARGO_TARGET_DIR", target)
            .env("CARGO_TERM_COLOR", "never")
            .current_dir(&self.0)
            .output()
            .unwrap();
        let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
        if output.status.success() { Ok(text) } else { Err(text) }
    }

    #[track_caller]
    fn expect(&self, arguments: &str, ending: &str) -> String {
        let output = self.cargo(arguments).unwrap_or_else(|output| panic!("{output}"));
        assert!(output.ends_with(ending), "{output}");
        output
    }

    /// The generated file of the last build.
    fn generated(&self, profile: &str) -> String {
        let messages = self.expect(&format!("build --profile {profile} --message-format json"), "");
        let folders = messages.lines().filter_map(|line| {
            serde_json::from_str::<serde_json::Value>(line).ok()?["out_dir"].as_str().map(PathBuf::from)
        });
        folders.filter_map(|folder| fs::read_to_string(folder.join("sum.rs")).ok()).next().unwrap()
    }
}

#[test]
fn strict_crates_of_both_editions_get_no_warning() {
    for edition in ["2021", "2024"] {
        let user = Crate::by_path(&format!("strict{edition}"), edition);
        user.expect("run", "Ok(6) Ok(6)\n");
        user.expect("clippy", "");
    }
}

#[test]
fn a_build_script_reruns_for_its_grammar_alone_and_is_deterministic() {
    let user = Crate::by_path("rebuilds", "2024");
    let ran_script = |output: String| {
        output
            .lines()
            .any(|line| line.contains("Running") && line.contains("rebuilds-") && line.contains("build-script-build`"))
    };
    for profile in ["dev", "release"] {
        let run = format!("run -v --profile {profile}");
        user.write("src/sum.precede", GRAMMAR);
        user.expect(&run, "Ok(6) Ok(6)\n");
        user.write("notes.txt", profile);
        user.write("src/main.rs", &MAIN.replace("GRAMMAR", GRAMMAR));
        assert!(!ran_script(user.expect(&run, "Ok(6) Ok(6)\n")));
        user.write("src/sum.precede", &GRAMMAR.replace("a + b", "a * b"));
        assert!(ran_script(user.expect(&run, "Ok(6) Ok(5)\n")));
    }
    let code = user.generated("dev");
    assert!(code == user.generated("release") && !code.contains(checkout().to_str().unwrap()));
    assert!(
        code.contains("fn __Expr_0<'input>(") && code.contains("\n        a * b\n"),
        "the output is formatted, in the user's names"
    );

    user.write("src/sum.precede", &GRAMMAR.replace("left \"+\";", "").replace("n:NUMBER", "n:NUMBR"));
    let errors = user.cargo("build").unwrap_err();
    assert!(
        errors.contains("src/sum.precede:14:7")
            && errors.contains("14 |     n:NUMBR => n.parse()?,")
            && errors.contains("conflict"),
        "{errors}"
    );
}

#[test]
#[ignore = "needs a git checkout, and tests its last commit"]
fn a_git_dependency_works() {
    Crate::new("by_git", "2024", |_| format!("git = \"file://{}\"", checkout().display()))
        .expect("run", "Ok(6) Ok(6)\n");
}
