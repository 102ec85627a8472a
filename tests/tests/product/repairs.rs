//! How good repairs are. Seeded mistakes in `samples/` must be one error each and often undone, and `samples/repairs-*.txt` show
//! what is made of each, so that a change to the weights can be read as a diff. `UPDATE_SNAPSHOTS=1` rewrites them.

use std::fmt::{Display, Write};
use std::ops::Range;

use bumpalo::Bump;
use precede::{Error, ErrorKind, TokenKind};
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::{Builder, Python};
use precede_examples::toml::{Document, Toml};
use precede_reference::{Rng, replaced};

precede::grammar! {
    parser Letters;
    extern token char {
        "(" => '(', ")" => ')', "{" => '{', "}" => '}', "," => ',', ";" => ';', "=" => '=', "+" => '+', "if" => '?',
        NAME => 'a'..='z', DIGIT => <char> if true,
    }
    left "+";
    pub Block { Statement* }
    Statement { NAME "=" Expr ";", "if" Expr "{" Block "}" }
    Expr { NAME, Number, Expr "+" Expr, NAME "(" Expr ** "," ")" }
    #[recover('0')] Number: char { DIGIT }
}

fn letters(text: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    text.char_indices().filter(|(_, c)| !c.is_whitespace()).map(|(at, c)| (c, at..at + 1))
}

/// The errors of syntax, each as its place, what it says of an opener, and its repair; and the repaired text.
type Told = (Vec<String>, String);

fn tell<E: Display>(text: &str, mut errors: Vec<Error<E>>) -> Told {
    errors.retain(|error| error.kind() != ErrorKind::Action);
    let show = |error: &Error<E>| {
        let repair: String = error.repair().map(|(span, new)| format!("{span:?}={new:?}")).collect();
        let note = error.message().split_once("; the").map_or(String::new(), |(_, note)| format!("; the{note}"));
        format!("at {} {repair} {}{note}", error.span().start, error.help().unwrap_or("none").escape_debug())
    };
    (errors.iter().map(show).collect(), replaced(text, errors.iter().flat_map(Error::repair)))
}

/// Each token's kind and span.
type Tokens = Vec<(String, Range<usize>)>;

struct Language {
    text: &'static str,
    tokens: fn(&str) -> Tokens,
    recover: fn(&str) -> Told,
}

fn named(tokens: precede::Tokens<'_>) -> Tokens {
    tokens
        .filter(|(kind, _)| !matches!(kind, TokenKind::Skipped(_)))
        .map(|(kind, span)| (format!("{kind:?}"), span))
        .collect()
}

const LANGUAGES: [Language; 5] = [
    Language {
        text: include_str!("../../samples/queue.lua"),
        tokens: |text| named(Lua::block().tokens(text)),
        recover: |text| tell(text, Lua::block().recovering().parse(text).1),
    },
    Language {
        text: include_str!("../../samples/ledger.py"),
        tokens: |text| named(Python::module().tokens(text)),
        recover: |text| tell(text, Python::module().recovering().parse_with(text, &mut Builder::new(&Bump::new())).1),
    },
    Language {
        text: include_str!("../../samples/route.json"),
        tokens: |text| named(Json::value().tokens(text)),
        recover: |text| tell(text, Json::value().recovering().parse(text).1),
    },
    Language {
        text: include_str!("../../samples/site.toml"),
        tokens: |text| named(Toml::file().tokens(text)),
        recover: |text| tell(text, Toml::file().recovering().parse_with(text, &mut Document::default()).1),
    },
    Language {
        text: "a = f(b, 1) + c; ? a { b = g(); ? h(a + 2, b) { c = 3; } d = a; } e = f(g(4), 5);",
        tokens: |text| {
            letters(text).map(|(c, span)| (if c.is_alphanumeric() { 'x' } else { c }.into(), span)).collect()
        },
        recover: |text| tell(text, Letters::block().recovering().parse_tokens(letters(text)).1),
    },
];

/// The first three sorts are of one token.
fn mistake(text: &str, spans: &[Range<usize>], sort: usize, rng: &mut Rng) -> (Range<usize>, String) {
    let (at, mut word) = (rng.below(spans.len()), || format!("{} ", &text[spans[rng.below(spans.len())].clone()]));
    let Range { start, end } = spans[at];
    let line = text[..start].rfind('\n').map_or(0, |at| at + 1);
    match sort {
        0 => (start..end, String::new()),
        1 => (start..start, word()),
        2 => (start..end, word()),
        3 => (start..spans[(at + 2).min(spans.len() - 1)].end, String::new()),
        4 => (start..start, [word(), word(), word()].concat()),
        5 => (line..text[start..].find('\n').map_or(text.len(), |len| start + len + 1), String::new()),
        6 => (line..text.len() - text[line..].trim_start().len(), " ".repeat(at % 11)),
        7 => (end - 1..end - 1, ["\"", "$", "--[[", "'''"][at % 4].into()),
        _ => (end - 1..text.len(), String::new()),
    }
}

#[test]
fn a_mistake_is_one_error_and_all_repairs_are_as_listed() {
    let (mut listing, mut rng) = (String::new(), Rng(61));
    for (language, count) in LANGUAGES.iter().zip([200, 130, 90, 70, 70]) {
        let Language { text, tokens, recover } = language;
        let kinds = |text: &str| tokens(text).into_iter().map(|token| token.0).collect::<Vec<_>>();
        let spans: Vec<_> = tokens(text).into_iter().map(|token| token.1).filter(|span| !span.is_empty()).collect();
        let (mut tried, mut single, mut undone) = (0, 0, 0);
        writeln!(listing, "# {}", text.lines().next().unwrap()).unwrap();
        for sort in (0..9).chain([0, 0, 1]).cycle().take(count) {
            let (span, new) = mistake(text, &spans, sort, &mut rng);
            let (errors, mended) = recover(&replaced(text, [(span.clone(), &*new)].into_iter()));
            if !errors.is_empty() {
                writeln!(listing, "{span:?}={new:?}: {}", errors.join(" | ")).unwrap();
            }
            if sort < 3 && !errors.is_empty() {
                (tried, single) = (tried + 1, single + usize::from(errors.len() == 1));
                undone += usize::from(kinds(&mended) == kinds(text));
            }
        }
        assert!(single * 10 >= tried * 9 && undone * 5 > tried * 2, "{single} and {undone} of {tried} in {text}");
    }
    assert_listed("near", &listing);
}

#[track_caller]
fn assert_listed(name: &str, listing: &str) {
    let path = format!("{}/../tests/samples/repairs-{name}.txt", env!("CARGO_MANIFEST_DIR"));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        std::fs::write(&path, listing).unwrap();
    }
    let listed = std::fs::read_to_string(path).unwrap();
    assert_eq!(listing.lines().zip(listed.lines()).find(|(found, wanted)| found != wanted), None);
    assert_eq!(listing.len(), listed.len());
}

#[test]
fn brackets_that_go_wrong_far_from_the_error_are_repaired_as_listed() {
    let [lua, _, json, ..] = &LANGUAGES;
    let block = |inner: &str| format!("do\n  {}\nend\n", inner.trim_end().replace('\n', "\n  "));
    let blocks =
        format!("f(function()\n  {}\nend)\nx = 1\n", block(&lua.text.repeat(6)).trim_end().replace('\n', "\n  "));
    let array = format!(
        "{{\r\n\t\"a\": [\r\n{}\t\t1\r\n\t],\r\n\t\"b\": 2\r\n}}",
        format!("\t\t{},\r\n", json.text.trim_end().replace('\n', "\r\n\t\t")).repeat(24)
    );
    let (mut listing, mut rng, mut counts) = (String::new(), Rng(67), [0; 2]);
    for (Language { tokens, recover, .. }, text) in [(lua, &blocks), (json, &array)] {
        let mut spans: Vec<_> = tokens(text).into_iter().map(|token| token.1).collect();
        spans.retain(|span| ["end", "do", "{", "}", "[", "]"].contains(&&text[span.clone()]));
        let (last, inner) = (spans.len() - 1, (0..14).map(|_| rng.below(spans.len())).collect::<Vec<_>>());
        for (round, at) in [0, 1, last, last - 1, last - 1, 1].into_iter().chain(inner).enumerate() {
            let new = if round % 3 == 1 { format!("{0} {0}", &text[spans[at].clone()]) } else { String::new() };
            let errors = recover(&replaced(text, [(spans[at].clone(), &*new)].into_iter())).0;
            writeln!(listing, "{:?}={new:?}: {}", spans[at], errors.join(" | ")).unwrap();
            counts[usize::from(errors.len() == 1)] += 1;
        }
    }
    assert!(counts[1] >= 9 * counts[0], "{counts:?}");
    assert_listed("far", &listing);
}

#[test]
fn tokens_in_any_order_are_repaired_as_listed() {
    let (mut listing, mut rng) = (String::new(), Rng(71));
    for Language { text, tokens, recover } in &LANGUAGES {
        let words: Vec<&str> =
            tokens(text).into_iter().map(|token| &text[token.1]).chain(["\n", "\n  ", "$"]).collect();
        for round in 0..12 {
            // Every other time, after the start of a valid text.
            let start = &text[..round % 2 * rng.below(text.len())];
            let junk: String = (0..2 + round).flat_map(|_| [rng.pick(&words), " "]).collect();
            let (errors, mended) = recover(&format!("{start}{junk}"));
            // A repair of external tokens has their names.
            assert!(text.starts_with("a =") || recover(&mended).0.is_empty(), "{mended}");
            writeln!(listing, "{} {junk:?}: {}", start.len(), errors.join(" | ")).unwrap();
        }
    }
    assert_listed("junk", &listing);
}
