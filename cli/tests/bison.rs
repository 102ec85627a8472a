//! Random yacc files in varied spellings, read by the command and by Bison.

use std::fs;
use std::path::Path;
use std::process::Command;

use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};

/// A token's declaration, its spellings, its name to Bison, and its name in `.bnf`.
const TOKENS: [(&str, &[&str], &str, &str); 9] = [
    ("%token NUM 300", &["NUM"], "NUM", "NUM"),
    ("%token <n> if _(\"when\"), NULL", &["if", "\"when\""], "\"when\"", "if"),
    ("%token NULL", &["NULL"], "NULL", "NULL"),
    ("%token LE 0x190 \"<=\"", &["LE", "\"<=\""], "\"<=\"", "LE"),
    ("%token '*' \"times\"", &["'*'", "\"times\"", "'\\52'"], "\"times\"", "*"),
    ("", &["'\\n'", "'\\012'", "'\\x0a'", "'\\u000A'"], "'\\n'", "\\n"),
    ("", &["'n'", "'\\156'"], "'n'", "n"),
    ("", &["'+'", "'\\x2B'"], "'+'", "+"),
    ("", &["\"-\""], "\"-\"", "-"),
];

const ACTIONS: [&str; 4] = ["{}", "{ /* } \u{1} */ }", "{ (void) '}'; (void) \"{\u{1}\"; }", "{ if (0) <% } }"];

/// Reads a sentence a line, as names, and prints 1 for each that is accepted.
const DRIVER: &str = r#"
#include <stdio.h>
#include <string.h>
static int yylex(void);
static void yyerror(const char *message) {}
#include "g.c"
static char line[1000], *word;
static int ends;
static int yylex(void) {
    if (!word) return ends++ < 50 ? 0 : 257;
    int code = YYMAXUTOK;
    while (code > 0 && strcmp(yytname[YYTRANSLATE(code)], word)) code--;
    word = strtok(NULL, " \n");
    return code ? code : 257;
}
int main(void) {
    while (fgets(line, sizeof line, stdin)) word = strtok(line, " \n"), ends = 0, putchar(yyparse() ? '0' : '1');
}
"#;

/// The file's bytes, in which 1 stands for a byte that is not UTF-8, and the position in `TOKENS` of each terminal.
fn file(rng: &mut Rng, cfg: &Cfg, with_end: bool) -> (Vec<u8>, Vec<usize>) {
    let offset = rng.below(TOKENS.len());
    let tokens: Vec<usize> = (0..cfg.names.len()).map(|symbol| (symbol + offset) % TOKENS.len()).collect();
    let spell = |rng: &mut Rng, name: &String| match cfg.names.iter().position(|other| other == name) {
        Some(symbol) if cfg.is_terminal(symbol) => rng.pick(TOKENS[tokens[symbol]].1).to_owned(),
        _ => name.clone(),
    };
    let mut declarations: Vec<String> =
        TOKENS.iter().map(|token| token.0.into()).filter(|text: &String| !text.is_empty()).collect();
    declarations.extend(["%token END 0 \"end\"", "%token BARE"].map(String::from));
    declarations.extend(rng.percent(10).then(|| rng.pick(&["%no-default-prec", "%no_default_prec"]).into()));
    for (keyword, members) in &cfg.levels {
        let members: Vec<String> = members.iter().map(|name| spell(rng, name)).collect();
        let keyword = if keyword == "nonassoc" { rng.pick(&["nonassoc", "binary"]) } else { keyword };
        declarations.push(format!("%{keyword} {}", members.join(rng.pick(&[" ", ", "]))));
    }
    let mut late = declarations.split_off(rng.below(declarations.len() + 1).max(5)).into_iter();
    let mut text = String::from("%{ /* %} isn't the end \u{1} */ #define TRAP \"%}\"\n%}\n%union { int n; }\n");
    text += &format!("%define api.token.prefix {{T_}}\n%define lr.type ielr\n{}\n%%\n", declarations.join("\n"));
    for (index, rule) in cfg.rules.iter().enumerate() {
        let goes_on = index > 0 && cfg.rules[index - 1].lhs == rule.lhs && rng.percent(70);
        if !goes_on {
            text += if index > 0 { rng.pick(&[";\n", "\n", ";;\n#line 7 \"x.y\"\n"]) } else { "" };
            text.extend(rng.percent(30).then(|| late.next()).flatten().map(|declaration| declaration + ";\n"));
        }
        text += &if goes_on { "|".into() } else { format!("{}{}:", cfg.names[rule.lhs], rng.pick(&["", " [lhs] "])) };
        for &symbol in &rule.rhs {
            text += if rng.percent(4) { rng.pick(&ACTIONS) } else { " " };
            text += &(spell(rng, &cfg.names[symbol]) + rng.pick(&[" ", " ", "[ref] ", " /* \u{1} */ "]));
        }
        let prec = rule.prec.as_deref().or(rng.percent(8).then_some("BARE")).map(|name| format!(" %prec {name} "));
        text += &match () {
            () if with_end && rng.percent(30) => rng.pick(&[" END ", " \"end\" "]).into(),
            () if rule.rhs.is_empty() => rng.pick(&["", " %empty "]).into(),
            () => String::new(),
        };
        let mut ending =
            [prec.unwrap_or_default(), if rng.percent(40) { rng.pick(&ACTIONS).into() } else { String::new() }];
        ending.rotate_left(rng.below(2));
        text += &(ending.concat() + "\n");
    }
    text.extend(late.map(|declaration| declaration + ";\n"));
    (text.bytes().map(|byte| if byte == 1 { 0xE7 } else { byte }).collect(), tokens)
}

fn run(folder: &Path, script: &str) -> (i32, String) {
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", script]).env("PRECEDE", env!("CARGO_BIN_EXE_precede")).current_dir(folder).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into())
}

/// What Bison's parser says of each line of the input, or `None` if Bison finds conflicts.
fn by_bison(folder: &Path, name: &str) -> Result<Option<String>, String> {
    match run(folder, &format!("bison -k -Wnone -Werror=conflicts-sr -Werror=conflicts-rr -o g.c {name}")) {
        (0, _) => match run(folder, "cc -w -o g driver.c && ./g < input") {
            (0, verdicts) => Ok(Some(verdicts)),
            (_, errors) => Err(errors),
        },
        (_, errors) if errors.contains("conflict") => Ok(None),
        (_, errors) => Err(errors),
    }
}

#[test]
#[ignore = "needs bison and a C compiler"]
fn verdict_and_language_are_bisons_also_after_conversion() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("bison");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("driver.c"), DRIVER).unwrap();
    let (mut rng, mut counts) = (Rng(std::env::var("PRECEDE_SEED").map_or(0, |seed| seed.parse().unwrap())), [0; 2]);
    while counts[1] < 60 {
        let (family, with_end) =
            (rng.pick(&[Family::Levels, Family::Levels, Family::Empty, Family::Operator]), rng.percent(15));
        // With a useless nonterminal, Bison 3.8's IELR aborts or builds a wrong table.
        let cfg = reduced(&mut rng, family);
        let with_end = with_end && cfg.levels.is_empty();
        let ((bytes, tokens), strings) = (file(&mut rng, &cfg, with_end), cfg.short_strings(1500));
        let line = |string: &Vec<usize>| {
            string.iter().map(|&symbol| format!("{} ", TOKENS[tokens[symbol]].2)).collect::<String>() + "\n"
        };
        fs::write(folder.join("input"), strings.iter().map(line).collect::<String>()).unwrap();
        fs::write(folder.join("g.y"), &bytes).unwrap();
        let shown = String::from_utf8_lossy(&bytes);
        let wanted = by_bison(&folder, "g.y").unwrap_or_else(|errors| panic!("{errors}\n{shown}"));
        let (code, messages) = run(&folder, "$PRECEDE check g.y");
        counts[usize::from(wanted.is_some())] += 1;
        // These two are differences, each with its message. Levels can hide a cycle from Bison.
        let is_excused = messages.contains("the end of the input") || messages.contains("can derive just itself");
        assert!(code == i32::from(wanted.is_none()) || is_excused, "Bison: {wanted:?}\n{messages}\n{shown}");
        let Some(wanted) = wanted.filter(|_| code == 0) else { continue };
        let (_, bnf) =
            run(&folder, "$PRECEDE convert g.y --to yacc > copy.y 2> notes; $PRECEDE convert g.y --to bnf 2> notes");
        assert_eq!(by_bison(&folder, "copy.y"), Ok(Some(wanted.clone())), "{shown}");
        assert_eq!(by_reference(&bnf, &tokens, &strings), wanted, "{bnf}\n{shown}");
    }
    assert!(counts[0] > 50, "{counts:?}");
}

fn by_reference(bnf: &str, tokens: &[usize], strings: &[Vec<usize>]) -> String {
    let start = bnf.lines().find_map(|line| line.strip_prefix("%start "));
    let rules: String = bnf
        .replace("\n  |", " |")
        .lines()
        .filter(|line| !line.starts_with("%start"))
        .flat_map(|line| [line, "\n"])
        .collect();
    let cfg = Cfg::from_bnf(&(start.map(|start| format!("START -> {start}\n")).unwrap_or_default() + &rules));
    let parser = Lr1::new(&cfg).unwrap();
    let symbol = |&symbol: &usize| cfg.names.iter().position(|name| name == TOKENS[tokens[symbol]].3);
    let accepts = |string: &Vec<usize>| {
        string.iter().map(symbol).collect::<Option<Vec<usize>>>().is_some_and(|string| parser.parse(&string).is_ok())
    };
    strings.iter().map(|string| if accepts(string) { '1' } else { '0' }).collect()
}
