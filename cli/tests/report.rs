//! What the page of `precede report` says. `command.rs` runs its scripts in a browser.

use std::collections::HashSet;
use std::io::Write;
use std::process::{Command, Stdio};

/// The page, once it is known that all its links lead somewhere.
#[track_caller]
fn report(format: &str, grammar: &str) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_precede"));
    command.args(["report", "-", "--from", format]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(grammar.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{}", String::from_utf8_lossy(&output.stderr));
    let page = String::from_utf8(output.stdout).unwrap();
    let mut ids = HashSet::from(["top"]);
    all(&page, " id=\"", "\"").into_iter().for_each(|id| assert!(ids.insert(id), "{id} stands twice"));
    all(&page, " href=\"#", "\"").into_iter().for_each(|id| assert!(ids.contains(id), "{id} is missing"));
    page
}

fn all<'a>(html: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    html.split(start).skip(1).map(|rest| rest.split(end).next().unwrap()).collect()
}

/// What a reader sees, with a blank between boxes and between blocks.
fn text(html: &str) -> String {
    let html = ["</text>", "<p>", "</p>", "</pre>", "</dt>", "</td>", "</h3>"]
        .iter()
        .fold(html.to_owned(), |html, end| html.replace(end, " "));
    let text: String = html.split('<').map(|part| part.split_once('>').map_or("", |(_, text)| text)).collect();
    let text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&amp;", "&");
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn rule<'a>(page: &'a str, name: &str) -> &'a str {
    all(page, &format!("<article id=\"rule-{name}\""), "</article>")[0]
}

fn boxes(page: &str, name: &str) -> String {
    text(all(rule(page, name), "<svg", "</svg>")[0])
}

#[track_caller]
fn assert_says(page: &str, sentences: &[&str]) {
    let text = text(all(page, "<main", "</main>")[0]);
    sentences.iter().for_each(|sentence| assert!(text.contains(sentence), "no `{sentence}` in: {text}"));
}

#[test]
fn rules_are_drawn_as_written_with_their_comments() {
    let page = report("precede", include_str!("fixtures/documented.precede"));
    assert_eq!(all(&page, "<title>", "<"), ["Commands"]);
    assert_eq!(all(&page, "<section id=\"", "\""), ["rules", "tokens", "levels", "table", "sets"]);
    assert_eq!(all(&page, "<article id=\"rule-", "\""), ["Script", "Command", "Parens", "Expr", "Atom"]);
    assert_eq!(boxes(&page, "Script"), "Command ;");
    assert_eq!(boxes(&page, "Expr"), "Atom Expr < Expr Expr + Expr - Expr level NEGATE");
    // The way back round a loop is read from the right.
    assert_eq!(
        boxes(&page, "Command"),
        r#"print Expr and , & , and & note 1 let NAME = Expr PRINT nothing Parens<(NAME | "*") ** ","?> note 2"#
    );
    assert!(rule(&page, "Script").contains("#token-SEMI") && rule(&page, "Expr").contains("#level-3"));
    assert_says(
        &page,
        &["Script start A whole file.", "Writes each Expr. Does nothing. Used by Script", "Atom inline"],
    );
    assert_says(&page, &["Parens<T> ( T ) Used by Command, Atom", "1 cannot be chained < Comparisons do not chain."]);
    for html in [
        r##"<strong>commands</strong>. Start reading at <code><a href="#rule-Script">Script</a></code>"##,
        r#"<a href="https://example.com/?a&amp;b">the manual</a>"#,
        "even the last.</li><li>Names are <em>not</em> reserved.</li></ul><pre>print &quot;a&quot; &lt; b;</pre>",
    ] {
        assert!(page.contains(html), "{html}");
    }
}

#[test]
fn every_kind_of_token_is_described() {
    assert_says(
        &report("precede", include_str!("fixtures/documented.precede")),
        &[
            "Literals match in any letter case.",
            r#"NUMBER a number A whole number. (?&DIGITS) Not before "." Used by Atom"#,
            "returns true: names::is_known",
            r#"CHARS contextual [^"]+ Verbatim"#,
            "DIGITS Digits, which _ may separate. [0-9](_?[0-9])* Used by NUMBER",
            r"skip Blanks. \s+",
            "print contextual",
        ],
    );
    assert_says(
        &report("precede", include_str!("fixtures/blocks.precede")),
        &[r#"do not count within "[" … "]""#, "DEDENT The end of one level of indentation. Used by Statement"],
    );
    let external = r#"parser P; extern token lex::Token {
            /** A number.
              * Any size. */
            N => Token::Number(<i64>), "+" => Token::Plus, BAD => Token::Bad }
        pub S { N ++ "+" }"#;
    assert_says(
        &report("precede", external),
        &[
            "values of lex::Token",
            "N A number. Any size. Token::Number(<i64>)",
            "+ Token::Plus Used by S",
            "Bad No rule",
        ],
    );
}

#[test]
fn a_listed_grammar_has_its_conflicts_first_and_its_lists_as_loops() {
    let page = report("yacc", include_str!("fixtures/features.y"));
    assert_eq!(all(&page, "<section id=\"", "\"")[..2], ["conflicts", "rules"]);
    assert_says(&page, &["statement, line 21 and statement, line 22 conflict", "3 to the right UMINUS", "LE <="]);
    assert_eq!(boxes(&page, "list"), "statement");
    assert!(boxes(&page, "statement").ends_with("ELSE statement"));
    let page = report("yacc", "%%\na: a ',' b | b; b: 'x' | b 'y' c; c: '1' | '2' | '3' | '4' | '5' | ' ';");
    assert_eq!(["a", "b", "c"].map(|name| boxes(&page, name)), ["b ,", "x b y c", "one of 1 2 3 4 5 \" \""]);
    assert_eq!(boxes(&report("bnf", "E -> E + a | a"), "E"), "E + a a");
    assert_says(&report("bnf", "%start S"), &["matches nothing"]);
}

#[test]
fn the_users_text_stays_text() {
    let bad = "</script></text><img/src=x>&lt;<!--";
    let own = format!(
        r#"/// {bad} `{bad}` *{bad}* [{bad}](https://a"onclick="{bad}) [a](javascript:x)
        /// # {bad}
        /// - {bad}
        /// ```
        /// {bad}
        parser P;
        #[doc = "{bad}\0"] #[name("{bad}")] token T = r"{bad}1" unless "{bad}";
        #[name("{bad}")] skip r"{bad}2";
        pattern X = "{bad}";
        layout A B C outside "{bad}(" "{bad})";
        #[doc = "{bad}"] precedence "{bad}";
        pub S {{ #[doc = "{bad}"] #[prec("{bad}")] S "{bad}" S, T r"<img>+" R<"{bad}("> "{bad})" }}
        R<Y> {{ Y }}"#
    );
    let external = format!(r#"parser P; extern token Vec<img> {{ "{bad}" => T("{bad}") }} pub S {{ "{bad}" }}"#);
    let bnf = format!("%precedence {bad}1 {bad}2\nS{bad} -> S{bad} {bad}1 S{bad} %prec {bad}2 | {bad}");
    let yacc = format!("%token A \"{bad}\"\n%%\ns: A \"{bad}1\" | s s;");
    for (format, grammar) in [("precede", own), ("precede", external), ("bnf", bnf), ("yacc", yacc)] {
        let page = report(format, &grammar);
        for markup in ["<img", "<!--", "\"onclick", "\"javascript:", "\0"] {
            assert!(!page.contains(markup), "{markup} in the page for {grammar}");
        }
        assert_eq!(page.matches("</script").count(), 3);
        assert_says(&page, &[bad]);
    }
}

#[test]
fn deep_shorthand_gives_a_page_of_modest_size() {
    let nested = |open: &str, close: &str| format!("{}\"a\"{}", open.repeat(30), close.repeat(30));
    let rules = [nested("(\"b\" ++ ", "?)"), nested("(\"b\" ", ")?"), nested("R<", ">")].join(", ");
    // Since nothing uses `Deep`, no limit on writing it out applies.
    let page = report("precede", &format!("parser P; pub S {{ \"a\" }} Deep<T> {{ {rules} }} R<T> {{ T }}"));
    assert!(page.len() < 200_000, "{}", page.len());
}

#[test]
fn a_page_grows_linearly_with_an_alternative() {
    // Few neighbours repeat, so dropping equal facts would not be enough.
    let size = |length: usize| {
        let symbols: String = (0..length).map(|at| format!(" t{} u{}", at % 20, at / 20)).collect();
        report("bnf", &format!("S ->{symbols}")).len()
    };
    let [none, short, long] = [1, 100, 400].map(size);
    assert!(long - none < 5 * (short - none), "{none}, {short}, {long}");
}
