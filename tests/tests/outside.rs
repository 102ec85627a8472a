//! Crates outside the workspace, built with Cargo as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use precede_codegen::internal::{Source, format_parser};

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
#[ignore = "runs Cargo, and builds Precede again"]
fn strict_crates_of_both_editions_get_no_warning() {
    for edition in ["2021", "2024"] {
        let user = Crate::by_path(&format!("strict{edition}"), edition);
        user.expect("run", "Ok(6) Ok(6)\n");
        user.expect("clippy", "");
    }
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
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
#[ignore = "runs Cargo, and builds Precede again"]
fn a_parser_goes_with_its_grammar_or_with_the_call_that_made_it() {
    let user = Crate::by_path("stale", "2021");
    let manifest = fs::read_to_string(user.0.join("Cargo.toml")).unwrap();
    user.write("Cargo.toml", &manifest.replace("[workspace]", "rust-version = \"1.70\"\n[workspace]"));
    let all = r#"fn main() {
        println!("cargo:rerun-if-changed=src");
        let files = std::fs::read_dir("src").unwrap().map(|entry| entry.unwrap().path());
        files.filter(|file| file.extension().unwrap() == "precede").for_each(|file| precede_codegen::compile(file).unwrap());
    }"#;
    let _ = fs::remove_file(user.0.join("src/moved.precede"));
    user.write("build.rs", all);
    user.expect("run", "Ok(6) Ok(6)\n");
    fs::rename(user.0.join("src/other.precede"), user.0.join("src/moved.precede")).unwrap();
    assert!(user.cargo("build").unwrap_err().contains("other.rs"));
    fs::rename(user.0.join("src/moved.precede"), user.0.join("src/other.precede")).unwrap();
    user.expect("run", "Ok(6) Ok(6)\n");
    user.write("build.rs", &BUILD.replace("other", "sum"));
    assert!(user.cargo("build").unwrap_err().contains("other.rs"));
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
fn a_macro_gets_the_same_input_from_a_file_as_from_the_macro() {
    const GRAMMAR: &str = r#"pub parser Other; pub S: String { "x" => {
        macro_rules! arm { ($a:tt . $b:tt) => { "three" }; ($a:tt) => { "one" }; (& &) => { "apart" }; }
        format!("{} {} {} {:?} {}", arm!(1 . 0), arm!(1.0), arm!(& &), vec![span!().end; 2], stringify!(a+b, return "__macro0!()" // note
        ))
    } }"#;
    let user = Crate::by_path("inputs", "2024");
    user.write("src/other.precede", GRAMMAR);
    let main = r#"mod a { renamed::include_parser!("other"); } mod b { renamed::grammar! { GRAMMAR } }
        fn main() { println!("{}\n{}", a::Other::s().parse("x").unwrap(), b::Other::s().parse("x").unwrap()); }"#;
    user.write("src/main.rs", &main.replace("GRAMMAR", GRAMMAR));
    user.expect("run", &"three one apart [1, 1] a+b, return \"__macro0!()\"\n".repeat(2));
}

#[test]
#[ignore = "needs a git checkout, and tests its last commit"]
fn a_git_dependency_works() {
    Crate::new("by_git", "2024", |_| format!("git = \"file://{}\"", checkout().display()))
        .expect("run", "Ok(6) Ok(6)\n");
}

/// Between them, these make every kind of generated code. All of the user's own names start with `my`.
const EVERY_KIND: [(&str, &str); 5] = [
    (
        "context",
        r##"parser MyContext; contextual; skip r"[ \n]+"; #[joins_lines] skip "\\\n"; pattern MY_PIECE = r"[a-z]";
        layout MY_END MY_IN MY_OUT outside "(" ")"; #[verbatim] token MY_TEXT = r"[^']+";
        token MY_NAME = r"(?&MY_PIECE)+" unless "!" extend my_extend; token MY_MARK = "!" if my_guard;
        #[recover({ let _ = span!(); })]
        pub MyLine { (MY_NAME | MY_MARK | "(" | ")" | "'" MY_TEXT "'")* MY_END (MY_IN MyLine MY_OUT)? }"##,
    ),
    (
        "generic",
        r#"/** With parameters. */ pub parser MyGeneric<'my, MyB> where MyB: my_bound::MyCopy;
        state my_state: &'my MyB;
        pub MyG: (&'my MyB, MyB) { "g" => (*my_state, **my_state), MyFirst<MyG> }
        #[recover(**my_state)] pub MyB2: MyB { "b" => **my_state }
        MyFirst<MyT>: MyT { "(" my_x:MyT ")" => { let my_y: MyT = my_x; my_y } }"#,
    ),
    (
        "small",
        r#"/** Direct code. */ pub parser MySmall; error MyError; state my_state: MyError; ignore_case;
        skip r"\s+"; skip "(*" extend my_extend; skip r"/\*(?s:.)*?\*/";
        token MY_NUMBER = r"[0-9]+"; token MY_NAME = r"[a-zα-ω]\w*"; token MY_GREEK = r"[Α-Ρ]";
        left "+" "/";
        pub MySum: MyValue {
            my_a:MySum ("+" | "/") my_b:MySum => my_join(my_a, &my_b)?,
            "[" my_all:MySum ** ","? "]" => { let _ = (&my_all, span!()); MyValue }
            my_n:MY_NUMBER => { let _ = span!(my_n); return MyValue }
            ("if" | "then" | "else" | "while" | "until" | "a_keyword_of_great_length") MyMark (MY_NAME | MY_GREEK) => MyValue,
            "<" MyAngled<MySum>,
        }
        #[inline] MyMark: MyValue { "!" => MyValue }
        MyAngled<MyT>: MyT { my_x:MyT ">" => { let my_y: MyT = my_x; my_y } }"#,
    ),
    (
        "large",
        r#"parser MyLarge; state my_state: MyError;
        pub MyA: MyValue {
            my_a:"a"? "b"? "c"? "d"? "e"? MyTick? "g"? "h"? "i"? "j"? "k"? "l"? "m"? "n"? "o"? "p"? "q"? "r"? "s"? "t"? "u"? "v"?
            "w"? "x"? my_y:"y"? "z"? => { let _ = (my_a, my_y, span!(my_y), span!()); MyValue }
            "1" "2" "3" "4" "5" "6" "7" "8" "9" "0" MyA,
        }
        pub MyUncalled { "a" }
        #[inline] MyTick: MyValue { "f" => { *my_state = MyError; MyValue } }"#,
    ),
    (
        "external",
        r#"pub(crate) parser MyExternal;
        extern token MyToken { MY_ONE => MyToken::MyOne(<MyValue>), MY_TWO => MyToken::MyTwo(<MyValue>, <MyValue>) if true }
        pub MyS: MyValue { my_one:MY_ONE my_two:MY_TWO* => { let _ = &my_two; my_one } }"#,
    ),
];

const THEIR_ITEMS: &str = r#"
/** A value. */ #[derive(Debug)] #[must_use] pub struct MyValue;
/** An error. */ #[derive(Debug)] pub struct MyError;
enum MyToken { MyOne(MyValue), MyTwo(MyValue, MyValue) }
/** A bound. */ pub mod my_bound { pub use Copy as MyCopy; }
fn my_extend(_: &str, _: &str) -> Option<usize> { Some(0) }
fn my_guard(_: &str, _: &str) -> bool { true }
macro_rules! my_maker { ($my_v:vis, $my_t:ty) => { ::renamed::grammar! { $my_v parser MyMade; pub MyS: $my_t { "x" => None } } } }
my_maker!(pub, Option<u8>);
fn my_join(my_a: MyValue, _: &MyValue) -> Result<MyValue, MyError> { Ok(my_a) }
"#;

/// A module with all the parsers by the macro or from files, and a function that runs them.
fn every_kind(user: &Crate, by_macro: bool, beside: &str) -> String {
    let mut build = String::new();
    let mut module = format!("use super::*;\n{beside}\n");
    for (name, grammar) in EVERY_KIND {
        user.write(&format!("src/{name}.precede"), grammar);
        build += &format!("precede_codegen::compile(\"src/{name}.precede\").unwrap();");
        module += &if by_macro {
            format!("::renamed::grammar! {{ {grammar} }}\n")
        } else {
            format!("::renamed::include_parser!({name:?});\n")
        };
    }
    user.write("build.rs", &format!("fn main() {{ {build} }}"));
    let run = r#"pub(super) fn my_run() -> [::core::primitive::bool; 5] { [
        MyContext::my_line().parse("a ' b'\n !").is_ok(),
        MyGeneric::my_g().parse_with("(g)", &mut &1).is_ok(),
        MySmall::my_sum().parse_with("[1, if! x] + <2>", &mut MyError).is_ok(),
        MyLarge::my_a().parse_with("afy", &mut MyError).is_ok(),
        MyExternal::my_s().parse_tokens([(MyToken::MyOne(MyValue), 0..1), (MyToken::MyTwo(MyValue, MyValue), 1..2)]).is_ok(),
    ] }"#;
    format!("/** Parsers. */ pub mod my_{by_macro} {{ {module} {run} }}\n")
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
fn no_name_of_the_users_captures_a_generated_one() {
    let mut names = std::collections::BTreeSet::new();
    for (name, grammar) in EVERY_KIND {
        let source = Source { name: name.into(), text: grammar.into() };
        let code = format_parser(&source, grammar.parse().unwrap(), &"renamed".parse().unwrap()).unwrap();
        let code: String = code
            .lines()
            .filter(|line| !line.contains("__BYTES:") && !line.contains("*b\"") && !line.contains("words: b\""))
            .flat_map(|line| [line, "\n"])
            .collect();
        names.extend(code.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').map(String::from));
    }
    let keywords = "_ where as break const continue crate else false fn for if impl in let loop match mut pub return self Self static struct true type use while";
    names.retain(|name| name.starts_with(|c: char| !c.is_ascii_digit()) && !name.to_lowercase().starts_with("my"));
    names.retain(|name| !keywords.split(' ').any(|keyword| keyword == name) && name != "__precede");
    assert!(["a10", "held0", "text", "__value", "u16", "Some"].iter().all(|name| names.contains(*name)), "{names:?}");
    let user = Crate::by_path("captures", "2024");
    for item in ["const NAME: () = ();", "struct NAME;"] {
        let items: String = names.iter().map(|name| item.replace("NAME", name)).collect();
        let modules = [true, false].map(|by_macro| every_kind(&user, by_macro, &items)).concat();
        let main = r#"fn main() { println!("{:?}", [my_true::my_run(), my_false::my_run()].concat()); }"#;
        user.write("src/main.rs", &format!("#![allow(warnings)]\n{THEIR_ITEMS}{modules}{main}"));
        user.expect("run", &format!("{:?}\n", [true; 10]));
    }
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
fn the_macro_compiles_under_forbid_of_every_lint_and_a_file_under_some() {
    let help = String::from_utf8(Command::new("rustc").args(["-W", "help"]).output().unwrap().stdout).unwrap();
    let rows = help.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let lints =
        rows.filter(|row| row.len() > 2 && ["allow", "warn"].contains(&row[1])).map(|row| row[0].replace('-', "_"));
    // The first are about the test's own items. The others are unstable, or about the crate.
    let others = "missing_copy_implementations unused_crate_dependencies warnings linker_messages linker_info";
    let lints: Vec<String> = lints.filter(|lint| !others.split(' ').any(|other| other == lint)).collect();
    assert!(lints.len() > 150 && lints.iter().any(|lint| lint == "unused_results"));
    let user = Crate::by_path("forbids", "2024");
    for (by_macro, lints) in [
        (true, lints.join(", ").replace("unknown_lints, ", "")),
        (false, "missing_docs, missing_debug_implementations, unsafe_code".into()),
    ] {
        let head = format!("//! A crate.\n#![allow(unknown_lints)]\n#![deny(warnings)]\n#![forbid({lints})]\n");
        let (module, main) = (
            every_kind(&user, by_macro, ""),
            format!(r#"fn main() {{ println!("{{:?}}", my_{by_macro}::my_run()); }}"#),
        );
        user.write("src/main.rs", &format!("{head}{THEIR_ITEMS}{module}{main}"));
        user.expect("run", &format!("{:?}\n", [true; 5]));
    }
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
fn actions_are_not_held_to_the_lints_on_names_dead_code_and_braces() {
    let user = Crate::by_path("lenient", "2024");
    let main = r#"#![deny(warnings, unreachable_pub, single_use_lifetimes)]
    renamed::grammar! {
        parser G; error String; state Unused: u8;
        pub S: usize {
            Word:"a" => Word.len(),
            "b" => { let twoWords = 1; let X = 2; twoWords + X }
            "c" => { fn spare() {} pub struct lower; const low: usize = 1; fn Helper<'a>(_: &'a str) {} Helper(""); low }
            "d" => usize::pow({ 1 }, { 2 }),
            "e" => { let x = { 1 }; return x; 2 }
            "f" => usize::pow(todo!(), 1),
            "g" => { let (A, B) = (1, 2); Some(A).map_or(0, |X| X + B) }
            "h" => { struct Pair { read: usize, unread: u8 } Pair { read: 1, unread: 2 }.read }
            "i" => { panic!("no"); 0 }
        }
    }
    enum Token { Only }
    struct Made;
    fn helper() -> Token { Token::Only }
    fn spare() {}
    renamed::grammar! {
        parser NeverCalled; extern token Token { ONLY => Token::Only, #[allow(unused)] REST => ref other, #[allow(unused)] LATE => Token::Only }
        pub S: Made { ONLY => { helper(); Made } }
        _Unused { ONLY => spare() }
    }
    fn main() { println!("{:?}", G::s().parse_with("b", &mut 0)); }"#;
    user.write("src/main.rs", main);
    user.expect("run", "Ok(3)\n");
}

#[test]
#[ignore = "runs Cargo, and builds Precede again"]
fn actions_and_patterns_keep_the_users_edition() {
    let user = Crate::by_path("edition", "2021");
    let main = r#"struct Loud(&'static str);
    impl Drop for Loud { fn drop(&mut self) { print!("{} ", self.0) } }
    #[allow(non_camel_case_types)]
    enum Token { gen(String) }
    renamed::grammar! {
        parser G; extern token &'input Token { WORD => Token::gen(ref word) if word == "w" }
        pub S: usize { WORD => { let _local = Loud("local"); Loud("temporary").0.len() } }
    }
    fn main() { println!("{:?}", G::s().parse_tokens([(&Token::gen("w".into()), 0..1)])); }"#;
    user.write("src/main.rs", main);
    user.expect("run", "local temporary Ok(9)\n");
}
