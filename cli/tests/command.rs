//! The `precede` command, run as a user would run it.

use std::fs;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A scratch folder with a copy of every sample grammar.
static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command");
    fs::create_dir_all(&folder).unwrap();
    for entry in ["../examples/grammars", "tests/fixtures"]
        .iter()
        .flat_map(|samples| fs::read_dir(Path::new(ROOT).join(samples)).unwrap().flatten())
    {
        fs::copy(entry.path(), folder.join(entry.file_name())).unwrap();
    }
    folder
});

/// Spaces separate arguments, except between double quotes.
fn command(line: &str) -> Command {
    let arguments = line
        .split('"')
        .enumerate()
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() });
    let mut command = Command::new(env!("CARGO_BIN_EXE_precede"));
    command.args(arguments).current_dir(&*FOLDER).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

/// The exit code, standard output and standard error.
fn run(line: &str, input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = command(line).spawn().unwrap();
    // The command may rightly end without reading it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

#[track_caller]
fn succeed(line: &str, input: impl AsRef<[u8]>) -> String {
    let (code, output, errors) = run(line, input);
    assert_eq!(code, 0, "{line}: {output}{errors}");
    output
}

/// Reruns each `$ precede` line of the snapshots. `UPDATE_SNAPSHOTS=1` rewrites them.
#[test]
fn snapshots() {
    for path in ["textbook", "commands"].map(|name| format!("{ROOT}/tests/snapshots/{name}.txt")) {
        let wanted = fs::read_to_string(&path).unwrap();
        let transcript = |line: &str| {
            let (code, output, errors) = run(line, "");
            format!(
                "$ precede {line}\n{output}{}[exit {code}]\n",
                errors.lines().map(|line| format!("stderr: {line}").trim_end().to_owned() + "\n").collect::<String>()
            )
        };
        let found: Vec<String> =
            wanted.lines().filter_map(|line| line.strip_prefix("$ precede ")).map(transcript).collect();
        if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
            fs::write(&path, found.join("\n")).unwrap();
        } else {
            found
                .iter()
                .for_each(|found| assert!(wanted.contains(found), "{path} differs; the command now prints:\n{found}"));
            assert_eq!(found.join("\n"), wanted);
        }
    }
}

#[test]
fn the_textbooks_fixes_work() {
    succeed("check - --method simple", succeed("transform lists.bnf --to stratified", ""));
    let settled = format!("%right then else\n{}", fs::read_to_string(FOLDER.join("dangling-else.bnf")).unwrap());
    assert!(
        succeed("table - --method simple --format json", &settled).contains(r#"["body","=","else"],["body",">","$"]"#)
    );
    let derivation = succeed(
        "parse - --method simple --show leftmost --input \"if expr then if expr then other else other\"",
        &settled,
    );
    assert!(
        derivation
            .contains("  stmt\n⇒ if expr then body\n⇒ if expr then stmt\n⇒ if expr then if expr then body else body\n")
    );
}

#[test]
fn what_is_written_reads_back_with_the_same_language() {
    let forms = [
        "no-empty",
        "no-unit",
        "no-useless",
        "no-left-recursion",
        "cnf",
        "gnf",
        "operator",
        "operator-greibach",
        "stratified",
    ];
    for file in ["to-cnf.bnf", "hostile.bnf", "sums.precede"] {
        for form in forms {
            let result = succeed(&format!("transform {file} --to {form} --steps"), "");
            succeed(&format!("compare {file} - --max-length 5"), &result);
            assert!(succeed("classify - --format json", &result).contains(&format!("\"{form}\"")), "{file} as {form}");
        }
    }
    for format in ["bnf", "yacc", "precede", "rust"] {
        succeed(&format!("check - --from {format}"), succeed(&format!("convert sums.precede --to {format}"), ""));
    }
    let empty = succeed("transform - --to cnf", "S -> a S");
    assert_eq!((empty.as_str(), run("generate -", &empty).0), ("# The language is empty.\n%start S0\n", 1));
    succeed("check - --from rust", succeed("convert features.y", ""));
    assert!(
        succeed("expand sums.precede", "").contains("fn __Expr_0<'input>(")
            && succeed("expand lists.bnf", "").contains("pub const fn s()")
    );
}

#[test]
fn quotes_and_spaces_in_terminals_survive_conversion() {
    let bnf = succeed(
        "convert - --to bnf",
        r#"%%
S: "a\" b" "\" c" "  " " " "\\" "\"" ;"#,
    );
    assert_eq!(bnf.trim(), r#"S -> "a\" b" '" c' "\  " " " \ "\"""#);
    assert_eq!(succeed("convert - --to bnf", &bnf), bnf);
}

#[test]
fn a_file_gives_the_same_result_however_it_was_saved() {
    let bnf = "# Sums\nВыр -> Т Выр'\nВыр' -> + Т Выр' | ε\nТ -> 数\n  | ( Выр )\n";
    let read = |file: &str| fs::read_to_string(FOLDER.join(file)).unwrap();
    for (format, text) in [
        ("bnf", bnf.to_owned()),
        ("precede", read("sums.precede")),
        ("yacc", "%token A\n%%\ns : A s\n  | A ;\n".into()),
    ] {
        let line = format!("sets - --from {format}");
        let marked = format!("\u{FEFF}{text}");
        let spellings = [
            marked.clone(),
            text.replace('\n', "\r\n"),
            text.replace('\n', "\r"),
            text.replace(' ', "\t"),
            text.replace(' ', "\u{A0}"),
            text.trim_end().into(),
        ];
        let utf16 = [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| marked.encode_utf16().flat_map(bytes).collect());
        for bytes in spellings.map(String::into_bytes).into_iter().chain(utf16) {
            assert_eq!(succeed(&line, &bytes), succeed(&line, &text));
        }
    }
    let clean = succeed("sets -", "E -> a E' | b\nE' -> ε");
    assert_eq!(
        [succeed("sets -", "E→a E' | b # a comment\nE' ::= %empty"), succeed("sets - --compact", "E->aE'|b\nE'->λ")],
        [clean.clone(), clean]
    );
    assert!(succeed("parse lists.bnf", b"\xFF\xFE(\0a\0)\0\r\0\n\0").ends_with("accepted\n"));
}

#[test]
fn a_bad_file_gets_its_line_and_cause() {
    let bnf = [
        ("", "1:1", "no rules"),
        ("S -> a\nb c", "2:1", "expected a rule"),
        ("| a", "1:1", "no rule above"),
        ("S -> a\n-> b", "2:1", "no left side"),
        ("S -> a |", "1:8", "write `ε`"),
        ("S -> a|b", "1:6", "put spaces around"),
        ("S -> a ε", "1:8", "stands alone"),
        ("S -> a T -> b", "1:10", "second arrow"),
        ("S -> a $", "1:8", "both ends"),
        ("S -> \"a", "1:6", "not closed"),
        ("\"S\" -> a", "1:1", "cannot have rules"),
        ("S -> a # S", "1:8", "terminal or a comment"),
        ("S -> a\0", "1:6", "control character"),
        ("%lft a\nS -> a", "1:1", "unknown directive"),
        ("%left S\nS -> a", "1:7", "levels hold terminals"),
        ("%left a\n%left a\nS -> a", "2:7", "twice"),
        ("%start T\nS -> a", "1:8", "has no rule"),
        ("S -> a %prec P", "1:14", "has no level"),
        ("E -> E+T | T\nT -> a", "1:6", "--compact"),
    ];
    let yacc = [
        ("s: a;", "1:1", "has `%%`"),
        ("%%\ns: a { b;", "2:6", "never closed"),
        ("%%\ns: a ) ;", "2:6", "expected a symbol"),
        ("%%\na b", "2:1", "expected a rule"),
    ];
    let precede = [
        ("parser G;\npub S { \"a\"", "2:7", "never closed"),
        ("parser G;\npub S { T }", "2:9", "unknown symbol"),
        ("parser G;\npub S: &'a str { \"a\" }", "2:9", "unknown lifetime `'a`"),
        ("parser G;\npub S: Vec<impl Copy> { \"a\" }", "2:12", "`impl Trait`"),
    ];
    for (format, cases) in [("bnf", &bnf[..]), ("yacc", &yacc), ("precede", &precede)] {
        for (text, place, cause) in cases {
            let (code, _, errors) = run(&format!("check - --from {format}"), text);
            assert!(
                code == 2 && errors.contains(&format!("standard input:{place}\n")) && errors.contains(cause),
                "{text:?}: {errors}"
            );
        }
    }
    assert!(run("check -", b"S -> a\nT -> \xE9").2.contains("standard input:2: invalid UTF-8"));
    assert_eq!((run("check missing.bnf", "").0, run("check lists.bnf --method fast", "").0), (2, 2));
}

#[test]
fn likely_slips_are_named() {
    let grammar = r#"parser G; token NAME = r"[a-z]+"; token SPARE = "!"; pub S { "let" "=" NAME } Lost { "?" }"#;
    for (line, code, wanted) in [
        ("check - --from precede", 0, "the rule `Lost` is never used"),
        ("check - --from precede", 0, "the token `SPARE` is never used"),
        ("parse - --from precede --input lets", 1, r#"found "lets", read as NAME; expected "let""#),
        ("parse - --from precede --input \"let =\"", 1, "no `skip` takes it"),
        ("parse - --from precede let=x", 2, "give it with `--input`"),
        ("parse - --from precede", 2, "give the text with `--input`"),
    ] {
        let (found, output, errors) = run(line, grammar);
        assert!(found == code && (output.clone() + &errors).contains(wanted), "{line}: {found} {output}{errors}");
    }
}

#[test]
fn deep_input_needs_no_recursion() {
    let text = format!("{}a{}", "(".repeat(100_000), ")".repeat(100_000));
    assert!(succeed("parse lists.bnf --format json --show tree", &text).len() > 1_000_000);
    assert_eq!(succeed("parse lists.bnf", &text), "accepted\n");
}

#[test]
fn a_long_token_is_cut_in_a_graph() {
    let line = format!("parse - --from precede --format dot --input {}", "&".repeat(20_000));
    let graph = succeed(&line, r#"parser G; pub S { r"&+" }"#);
    assert!(graph.len() < 2000 && graph.contains("&amp;…\", shape=box]"), "{graph}");
}

#[test]
fn a_closed_pipe_ends_quietly_and_a_pipe_gets_no_colour() {
    let mut child = command("generate boolean.bnf --count 30000").spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    for line in ["check dangling-else.bnf", "parse lists.bnf --input (a,", "ambiguity dangling-else.bnf"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(command(line).stdout(writer).output().unwrap().status.code(), Some(1), "{line}");
    }
    assert!(!run("table balanced.bnf", "").1.contains('\x1b'));
    assert!(succeed("completions bash", "").contains("transform") && succeed("parse --help", "").contains("Examples:"));
}

#[test]
#[ignore = "needs Chromium"]
fn the_report_works_in_a_browser() {
    let large: String = (0..300).map(|n| format!("N{n} -> t{n} N{} u{} | v{n}\n", n + 1, n % 50)).collect();
    let probe = "<script>document.querySelector('#grid td[tabindex=\"0\"]').click();
        document.body.textContent = [document.title, document.images.length, document.querySelectorAll('article').length,
            document.querySelectorAll('#grid td').length, document.getElementById('reasons').textContent].join('; ');</script></body>";
    for (page, wanted) in [
        (
            succeed("report hostile.bnf", ""),
            "hostile.bnf; 0; 1; 81; &lt;script&gt; = =1+1  from S -&gt; &lt;script&gt; =1+1 \" | S  (line 1)",
        ),
        (succeed("report -", &large), "standard input; 0; 300; 3600; t0 = u0  from N0 -&gt; t0 N1 u0  (line 1)"),
    ] {
        let path = FOLDER.join("report.html");
        fs::write(&path, page.replace("</body>", probe)).unwrap();
        let mut browser = Command::new("chromium");
        browser.args("--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync --dump-dom".split(' '));
        // Chromium refuses to run as root with its sandbox on.
        browser.args((Command::new("id").arg("-u").output().unwrap().stdout == b"0\n").then_some("--no-sandbox"));
        let output = browser
            .arg(format!("--user-data-dir={}", FOLDER.join("profile").display()))
            .arg(format!("file://{}", path.display()))
            .output()
            .unwrap();
        let dom = String::from_utf8(output.stdout).unwrap();
        assert!(dom.contains(wanted), "{}", dom.rsplit("<body>").next().unwrap());
    }
}

#[test]
fn yacc_files_have_bisons_verdict_and_rules() {
    let order = "%precedence LOW\n%precedence 'x'\n%precedence HIGH\n%%\ns: a 'x' 'p' | b 'x' 'q' | 'n' 'x' 'r';";
    for (text, code, wanted) in [
        ("%token N NO\n%nonassoc '<'\n%%\ne: e '<' e %prec NO | N", 1, "e < e %prec NO_LEVEL"),
        ("%no-default-prec\n%left '-'\n%%\ne: e '-' e | 'n'", 1, "e - e %prec NO_LEVEL"),
        ("%token END 0 \"eof\"\n%%\nunit: 'n' END", 0, "unit -> n\n"),
        ("%%\nall: line | all line; line: 'n' ';' | 'n' YYEOF", 0, "line' -> n\n"),
        ("%%\ne: e '+' e | 'n'\n%left '+';", 0, "%left +\n"),
        ("%token '+' \"plus\"\n%left \"plus\"\n%%\ne: e '\\53' e | 'n'", 0, "%left +\ne -> e + e"),
        ("%%\ns: a | b; a: '+'; b: \"+\"", 0, "b -> \"\\\"+\\\"\""),
        ("%start a b\n%%\na: 'a'; b: 'b' | b b", 1, "only `a` is kept"),
        (&format!("{order} a: 'n' %prec HIGH; b: 'n' %prec LOW"), 1, "a conflict as a yacc file"),
        (&format!("{order} b: 'n' %prec LOW; a: 'n' %prec HIGH"), 0, "b -> n"),
        ("%%\ns: a 'x' 'p' | b 'x' 'q'; a: c; b: c; c: 'n'", 1, "a conflict as a yacc file"),
        ("%%\ns: '(' {a();} 'x' ')' | '(' y ')'; y: 'x'", 1, "s -> ( $@1 x )"),
        ("%{ /* %} isn't */ char *s = \"%}\"; %}\n%token N, M\n%%\n#line 1 \"a.y\"\ne: N, M", 0, "e -> N M\n"),
        ("%nterm x\n%%\ns: 'a' | x\n| y; y: y 'a'; z: z | 'z'", 0, "derive no text, on lines 3, 4"),
        ("%expect 1\n%glr-parser\n%%\ns: 'a' %dprec 1", 0, "despite the directives, on lines 2, 4"),
        ("%%\ns: 'a'\n{ YYERROR; }", 0, "YYACCEPT, on line 3"),
    ] {
        let (_, output, notes) = run("convert - --from yacc --to bnf", text);
        assert!((output.clone() + &notes).contains(wanted), "{text}\n{output}{notes}");
        assert_eq!(run("check - --from yacc", text).0, code, "{text}");
    }
    assert_eq!(succeed("convert - --to bnf", b"/* \xE7 */\n%%\ne: '\xE9' '\\351' { \"\xFF\" }"), "e -> é é\n");
    assert!(run("check -", "%%\ne: e '+' e | 'n'").1.contains("`%left '+'`"));
}

#[test]
fn characters_and_names_survive_conversion_to_and_from_yacc() {
    let escapes = r#"'\f' '\033' '\x41' '\n' '\\' '\'' '"' 'n'"#;
    let file = format!("%%\ns: {escapes};");
    assert!(succeed("convert - --to yacc", &file).contains(&escapes.replace(r"\x41", "A")));
    let own = succeed("convert - --to precede", &file);
    assert!(own.contains(r#""\u{c}" "\u{1b}" "A" "\n" "\\" "'" "\"" "n","#), "{own}");
    assert!(succeed("convert - --from precede --to yacc", own).contains(&escapes.replace(r"\x41", "A")));
    for (bnf, has_prefix) in [("S -> if NUM", true), ("S -> NULL", true), ("S -> NUM +", false)] {
        assert_eq!(succeed("convert - --to yacc", bnf).contains("api.token.prefix"), has_prefix);
    }
}

/// The samples that need context, each with its name.
fn contexts() -> impl Iterator<Item = (&'static str, String)> {
    let names = ["blocks", "generics", "interpolation", "ranges", "soft_keywords"];
    names.into_iter().map(|name| (name, fs::read_to_string(FOLDER.join(format!("{name}.precede"))).unwrap()))
}

#[test]
fn grammars_with_context_accept_and_reject_what_their_comments_say() {
    let mut count = 0;
    for (name, grammar) in contexts() {
        for (verdict, text) in grammar.lines().filter_map(|line| line.strip_prefix("// ")?.split_once(": ")) {
            let (code, ..) = run(&format!("parse {name}.precede"), text.replace("\\n", "\n"));
            assert_eq!(code, i32::from(verdict == "reject"), "{text} in {name}");
            count += 1;
        }
        assert_eq!(run(&format!("check {name}.precede"), "").2, "");
    }
    assert_eq!(count, 17);
}

#[test]
fn check_names_the_declaration_that_a_misread_sentence_needs() {
    const SHADOWED: &str = "use `N` in its place, or declare `F` first, with an `if` guard that tells the two apart";
    let helps = |grammar: &str| {
        let (code, _, notes) = run("check - --from precede", grammar);
        assert_eq!(code, 0, "{notes}");
        notes.lines().filter_map(|line| Some(line.strip_prefix("  help: ")?.to_owned())).collect::<Vec<_>>().join("\n")
    };
    let without = |wanted: &str, declaration: &str| {
        helps(&contexts().find(|(name, _)| *name == wanted).unwrap().1.replace(declaration, ""))
    };
    assert_eq!(without("generics", r#"contextual ">>" ">=";"#), "add `contextual \">=\";`\nadd `contextual \">>\";`");
    assert_eq!(without("interpolation", "#[verbatim]"), "write `#[verbatim]` before `token CHARS`");
    assert!(
        without("ranges", r#"unless r"[a-z.]""#).starts_with(r#"write `unless "."` after the pattern of `BARE_FLOAT`"#)
    );
    assert_eq!(without("soft_keywords", r#"contextual "from" "order" "by";"#), "", "reserved words are no fault");
    let sums = |rest: &str| helps(&format!(r##"parser P; skip " "; left "/"; pub E {{ "x", E "/" E, {rest} }}"##));
    assert_eq!(sums(r#"r"/[^/]+/""#), r#"add `contextual r"/[^/]+/";`"#);
    assert_eq!(sums(r##""\"" r#"[^"]+"# "\"""##), r##"add `#[verbatim] token TEXT = r#"[^"]+"#;`"##);
    assert_eq!(sums(r#""(" E ")""#), "");
    for (rest, wanted) in [
        (r#"token K = r"[a-z0-9]+"; token N = r"[0-9]+(\.[0-9]+)?"; pub S { K "=" N }"#, "add `contextual K;`"),
        (r#"token K = r"(?i)do"; token N = r"[a-z]+"; pub S { K N }"#, ""),
        (r#"token N = r"[a-z]+"; pub S { "let" N }"#, ""),
        (r#"contextual ">>"; pub S { "<" "<" ">" ">" "=", ">>=", ">>" }"#, r#"add `contextual ">>=";`"#),
        (r#"layout NL IN DE; pub S { "a" }"#, "let `S` end in `NL`"),
        (r#"layout NL IN DE; pub S { "a" NL, ":" IN S DE }"#, "write `NL` before it"),
        (
            r#"token N = r"[a-z]+"; contextual N; pub S { "*" "as" N }"#,
            r#"add `token AS_KEYWORD = "as" unless r"\w";`"#,
        ),
        (r#"token N = r"[a-z]+"; contextual N; token AS_KEYWORD = "as" unless r"\w"; pub S { "*" "as" N }"#, ""),
        (
            r#"token N = r"[a-z]+"; contextual N; token AS = "as"; pub S { N AS N }"#,
            r#"write `unless r"\w"` after the pattern of `AS`"#,
        ),
        (r#"token N = r"[a-z]+"; contextual; pub S { "*" "as" N }"#, ""),
        (r#"token N = r"[a-z]+"; contextual "as"; pub S { "*" "as" N }"#, ""),
        (r#"contextual; token N = r"[a-z]+"; token F = r"[a-f]+"; pub S { F, "=" N, "=" F "!" }"#, SHADOWED),
        (r#"contextual; token F = r"[a-f]+" if "!"; token N = r"[a-z]+"; pub S { "=" N, "=" F "!" }"#, ""),
        (r#"contextual; token N = r"[a-z]+"; token F = r"[a-f]+"; pub S { F "=" N }"#, ""),
    ] {
        assert_eq!(helps(&format!(r#"parser P; skip "\n"; {rest}"#)), wanted, "{rest}");
    }
    for skips in [r#"skip " ";"#, r#"skip " "; #[joins_lines] skip "\\\n";"#] {
        assert_eq!(
            helps(&format!(r#"parser P; {skips} layout NL IN DE; pub S {{ "a" NL }}"#)),
            r#"add `skip r"[\r\n]+";`"#
        );
    }
}

#[test]
fn a_text_that_needs_a_guards_function_or_a_conflicts_context_is_refused() {
    let write =
        |name: &str, rules: &str| fs::write(FOLDER.join(name), format!("parser P; skip r\"\\s\"; {rules}")).unwrap();
    write("guarded.precede", r#"token A = "a" if my::test; pub S { ("b" | A)* }"#);
    assert_eq!(run("parse guarded.precede", "b b").0, 0);
    let (code, _, errors) = run("parse guarded.precede", "b\na");
    assert!(code == 2 && errors.contains("line 2 of the text needs the Rust function `my :: test`"), "{errors}");
    write("commented.precede", r#"skip r"/\*[^*]*\*/"; pub S { "a" }"#);
    assert!(run("parse commented.precede --recover", "a/*").1.contains("unfinished comment"));
    write("ambiguous.precede", r#"contextual; pub S { "a", S S }"#);
    let (code, _, errors) = run("parse ambiguous.precede", "a");
    assert!(code == 2 && errors.contains("need a grammar without conflicts"), "{errors}");
}

#[test]
fn expected_tokens_have_their_given_names_except_in_json() {
    let grammar = r#"parser G; #[name("a number")] token INT = r"[0-9]+"; #[name("a number")] token HEX = r"x[0-9]+";
        pub S { "(" (INT | HEX) ")" }"#;
    let output = |options: &str| run(&format!("parse - --from precede --input () {options}"), grammar).1;
    for options in ["", "--recover"] {
        assert!(output(options).contains("expected a number\n"), "{}", output(options));
    }
    assert!(output("--format json").contains(r#""expected":["INT","HEX"]"#));
}

#[test]
fn tokens_that_need_far_lookahead_are_split() {
    let grammar = r#"parser G; skip r"a+b"; token WORD = r"x[a-z]*"; pub S { "a"* "xy" }"#;
    let path = FOLDER.join("far-lookahead.txt");
    fs::write(&path, "a".repeat(20_000) + "xy").unwrap();
    assert_eq!(succeed("parse - far-lookahead.txt --from precede", grammar), "accepted\n");
}
