//! How good repairs are: the cases of `samples/repairs.txt`, and seeded mistakes in the other samples.

use std::fmt::Display;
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

/// The errors of syntax, each with its help; and the repaired text.
type Told = (Vec<String>, String);

fn tell<E: Display>(text: &str, mut errors: Vec<Error<E>>) -> Told {
    errors.retain(|error| error.kind() != ErrorKind::Action);
    let show = |error: &Error<E>| format!("{error}\nhelp: {}\n", error.help().unwrap_or("none"));
    (errors.iter().map(show).collect(), replaced(text, errors.iter().flat_map(Error::repair)))
}

/// Each token's kind and span.
type Tokens = Vec<(String, Range<usize>)>;

struct Language {
    name: &'static str,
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
        name: "Lua",
        text: include_str!("../../samples/queue.lua"),
        tokens: |text| named(Lua::block().tokens(text)),
        recover: |text| tell(text, Lua::block().recovering().parse(text).1),
    },
    Language {
        name: "Python",
        text: include_str!("../../samples/ledger.py"),
        tokens: |text| named(Python::module().tokens(text)),
        recover: |text| tell(text, Python::module().recovering().parse_with(text, &mut Builder::new(&Bump::new())).1),
    },
    Language {
        name: "JSON",
        text: include_str!("../../samples/route.json"),
        tokens: |text| named(Json::value().tokens(text)),
        recover: |text| tell(text, Json::value().recovering().parse(text).1),
    },
    Language {
        name: "TOML",
        text: include_str!("../../samples/site.toml"),
        tokens: |text| named(Toml::file().tokens(text)),
        recover: |text| tell(text, Toml::file().recovering().parse_with(text, &mut Document::default()).1),
    },
    Language {
        name: "letters",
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
fn the_listed_cases_get_their_messages_and_repairs() {
    let mut wrong = String::new();
    for case in include_str!("../../samples/repairs.txt").split("\n=== ").skip(1) {
        let ((title, rest), fault) =
            (case.split_once('\n').unwrap(), "a case has a text, its errors and the repaired text");
        let (text, _) = rest.split_once("--- errors\n").expect(fault);
        let language = LANGUAGES.iter().find(|language| title.starts_with(language.name)).unwrap();
        let (errors, mended) = (language.recover)(text);
        let found = format!("{title}\n{text}--- errors\n{}--- repaired\n{mended}", errors.concat());
        if !found.trim_end().lines().map(str::trim_end).eq(case.trim_end().lines()) {
            wrong += &format!("\n=== {found}");
        }
    }
    assert!(wrong.is_empty(), "these came out otherwise:\n{wrong}");
}

#[test]
fn a_mistake_is_mostly_one_error_and_often_undone() {
    let mut rng = Rng(61);
    for (language, count) in LANGUAGES.iter().zip([200, 130, 90, 70, 70]) {
        let Language { text, tokens, recover, .. } = language;
        let kinds = |text: &str| tokens(text).into_iter().map(|token| token.0).collect::<Vec<_>>();
        let spans: Vec<_> = tokens(text).into_iter().map(|token| token.1).filter(|span| !span.is_empty()).collect();
        let (mut tried, mut single, mut undone) = (0, 0, 0);
        for sort in (0..9).chain([0, 0, 1]).cycle().take(count) {
            let (span, new) = mistake(text, &spans, sort, &mut rng);
            let (errors, mended) = recover(&replaced(text, [(span.clone(), &*new)].into_iter()));
            assert!(errors.len() <= 5, "{span:?} replaced by {new:?} in {}: {errors:#?}", language.name);
            if sort < 3 && !errors.is_empty() {
                (tried, single) = (tried + 1, single + usize::from(errors.len() == 1));
                undone += usize::from(kinds(&mended) == kinds(text));
            }
        }
        assert!(single * 10 >= tried * 9 && undone * 5 > tried * 2, "{single} and {undone} of {tried} in {text}");
    }
}

#[test]
fn a_line_that_is_cut_anywhere_is_mostly_one_error() {
    for Language { name, text, recover, .. } in &LANGUAGES[..3] {
        let mut counts = [0; 2];
        for at in
            (0..text.len()).step_by(7).filter(|&at| text.is_char_boundary(at) && !text[..at].ends_with([' ', '\n']))
        {
            let errors = recover(&[&text[..at], &text[at + text[at..].find('\n').unwrap()..]].concat()).0;
            assert!(errors.len() <= 5, "{name} cut at {at}: {errors:#?}");
            counts[usize::from(errors.len() == 1)] += usize::from(!errors.is_empty());
        }
        assert!(counts[1] > 20 && counts[1] >= 19 * counts[0], "{counts:?} in {name}");
    }
}

#[test]
fn a_bracket_that_goes_wrong_far_from_the_error_is_mostly_one_error() {
    let [lua, _, json, ..] = &LANGUAGES;
    let block = |inner: &str| format!("do\n  {}\nend\n", inner.trim_end().replace('\n', "\n  "));
    let blocks =
        format!("f(function()\n  {}\nend)\nx = 1\n", block(&lua.text.repeat(6)).trim_end().replace('\n', "\n  "));
    let array = format!(
        "{{\r\n\t\"a\": [\r\n{}\t\t1\r\n\t],\r\n\t\"b\": 2\r\n}}",
        format!("\t\t{},\r\n", json.text.trim_end().replace('\n', "\r\n\t\t")).repeat(24)
    );
    let (mut rng, mut counts) = (Rng(67), [0; 2]);
    for (Language { tokens, recover, .. }, text) in [(lua, &blocks), (json, &array)] {
        let mut spans: Vec<_> = tokens(text).into_iter().map(|token| token.1).collect();
        spans.retain(|span| ["end", "do", "{", "}", "[", "]"].contains(&&text[span.clone()]));
        let (last, inner) = (spans.len() - 1, (0..14).map(|_| rng.below(spans.len())).collect::<Vec<_>>());
        for (round, at) in [0, 1, last, last - 1, last - 1, 1].into_iter().chain(inner).enumerate() {
            let new = if round % 3 == 1 { format!("{0} {0}", &text[spans[at].clone()]) } else { String::new() };
            let errors = recover(&replaced(text, [(spans[at].clone(), &*new)].into_iter())).0;
            counts[usize::from(errors.len() == 1)] += 1;
        }
    }
    assert!(counts[1] >= 9 * counts[0], "{counts:?}");
}

#[test]
fn tokens_in_any_order_become_a_sentence() {
    let mut rng = Rng(71);
    for Language { text, tokens, recover, .. } in &LANGUAGES {
        let words: Vec<&str> =
            tokens(text).into_iter().map(|token| &text[token.1]).chain(["\n", "\n  ", "$"]).collect();
        for round in 0..12 {
            // Every other time, after the start of a valid text.
            let start = &text[..round % 2 * rng.below(text.len())];
            let junk: String = (0..2 + round).flat_map(|_| [rng.pick(&words), " "]).collect();
            let (_, mended) = recover(&format!("{start}{junk}"));
            // A repair of external tokens has their names.
            assert!(text.starts_with("a =") || recover(&mended).0.is_empty(), "{mended}");
        }
    }
}
