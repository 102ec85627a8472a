//! Calls that stop at the first error, against a twin without the feature.

use precede::__private::{is_direct, parse_cut};
use precede::{Error, ErrorKind};
use precede_reference::Rng;
use precede_tests_trees::rounds;

use super::languages::{Failure, Fed, Flat, Lines, Plain, Spanned, Token, lex};
use super::texts::{Style, program, texts};
use super::{Limits, NONE, Parsed, limited, limits, logged};

/// What a twin with other tokens must agree on. Errors at the tokens of `layout` have other spans and kinds there.
fn gist(error: &Error<Failure>) -> (Option<ErrorKind>, Vec<&'static str>) {
    let mut expected: Vec<_> = error.expected().filter(|_| error.kind() != ErrorKind::Indentation).collect();
    expected.sort_unstable();
    (Some(error.kind()).filter(|kind| matches!(kind, ErrorKind::Action | ErrorKind::TooDeep)), expected)
}

#[track_caller]
fn assert_alike(ours: &Parsed, twins: &Parsed, about: &str) {
    if !ours.as_ref().is_err_and(|error| error.kind() == ErrorKind::Indentation) {
        assert_eq!(ours.as_ref().map_err(gist), twins.as_ref().map_err(gist), "{about}");
    }
}

#[test]
fn a_lexer_with_layout_and_context_gives_what_its_tokens_give() {
    let (mut rng, mut kinds) = (Rng(1), Vec::new());
    for text in texts(Style::Lines, rounds(60), &mut rng) {
        for limits in limits(&mut rng) {
            let ours = logged(|log| limited(Lines::file::<u8, _>(), limits).parse_with(&text, log));
            let twins = logged(|log| limited(Fed::file::<u8, _>(), limits).parse_tokens_with(lex(&text), log));
            assert_alike(&ours.0, &twins.0, &format!("{text:?} {limits:?}"));
            assert!(ours.0.is_err() || ours.1 == twins.1, "{text:?} {limits:?}");
            kinds.push(ours.0.err().map(|error| error.kind()));
        }
    }
    let wanted = [None, Some(ErrorKind::Action), Some(ErrorKind::TooDeep), Some(ErrorKind::UnexpectedToken)];
    assert!(wanted.iter().all(|kind| kinds.contains(kind)));
}

#[test]
fn context_changes_nothing_where_no_token_needs_it() {
    assert!(is_direct(Plain::file::<u8, ()>()));
    let (mut rng, mut compared) = (Rng(2), 0);
    for text in texts(Style::Plain, rounds(60), &mut rng) {
        let is_sentence = !Plain::file::<u8, ()>().parse(&text).is_err_and(|error| error.kind() != ErrorKind::Action)
            && Plain::file::<u8, ()>().tokens(&text).eq(Flat::file::<u8, ()>().tokens(&text));
        for limits in limits(&mut rng).into_iter().filter(|_| is_sentence) {
            let (flat, plain) = (limited(Flat::file::<u8, ()>(), limits), limited(Plain::file::<u8, ()>(), limits));
            assert_eq!(flat.parse(&text), plain.parse(&text), "{text:?} {limits:?}");
            assert_eq!(flat.prefix().parse(&text), plain.prefix().parse(&text), "{text:?} {limits:?}");
            compared += 1;
        }
    }
    assert!(compared > 40, "{compared}");
}

#[test]
fn an_action_that_fails_before_the_tree_is_too_high_is_the_error() {
    let (plain, flat) = (Plain::file::<u8, ()>().max_height(3), Flat::file::<u8, ()>().max_height(3));
    for error in [plain.parse("(300);"), flat.parse("(300);")].map(Result::unwrap_err) {
        assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 1..4));
    }
}

type Started = Result<(String, usize), Error<Failure>>;

/// An entry point's `prefix`, and the same entry point on external tokens.
struct Start {
    prefix: fn(&str, Limits, &mut Vec<String>) -> Started,
    twin: fn(&[Spanned<'_>], Limits, &mut Vec<String>) -> Parsed,
}

macro_rules! start {
    ($entry:ident) => {
        Start {
            prefix: |text, limits, log| limited(Lines::$entry::<u8, _>(), limits).prefix().parse_with(text, log),
            twin: |tokens, limits, log| limited(Fed::$entry::<u8, _>(), limits).parse_tokens_with(tokens.to_vec(), log),
        }
    };
}

#[test]
fn a_prefix_is_the_longest_run_of_tokens_that_can_go_on() {
    let (mut rng, mut shorter) = (Rng(6), 0);
    for text in texts(Style::Lines, rounds(40), &mut rng) {
        let tokens = lex(&text);
        // No action fails on these, and their spans count them.
        let harmless =
            tokens.iter().map(|token| if let Token::Number(_) = token.0 { Token::Number("1") } else { token.0 });
        let harmless: Vec<_> = harmless.chain([Token::Invalid]).zip((0..).map(|number| number..number + 1)).collect();
        for Start { prefix, twin } in [start!(file), start!(statement), start!(expr)] {
            let count = twin(&harmless, NONE, &mut Vec::new()).unwrap_err().span().start;
            let read = if twin(&harmless[..count], NONE, &mut Vec::new()).is_ok() { &tokens[..count] } else { &tokens };
            for limits in limits(&mut rng) {
                let (ours, log) = logged(|log| prefix(&text, limits, log));
                let (wanted, wanted_log) = logged(|log| twin(read, limits, log));
                let about = format!("{text:?} {limits:?}, {count} tokens");
                if let Ok((_, end)) = ours {
                    let last = read.iter().rfind(|token| !token.1.is_empty());
                    assert_eq!((end, log), (last.map_or(0, |token| token.1.end), wanted_log), "{about}");
                    shorter += usize::from(count < tokens.len());
                }
                assert_alike(&ours.map(|(value, _)| value), &wanted, &about);
            }
        }
    }
    assert!(shorter > 20, "{shorter}");
}

#[test]
fn every_start_of_a_sentence_can_go_on_and_is_completed() {
    let (parser, mut rng) = (Lines::file::<u8, ()>(), Rng(7));
    let can_go_on = |text: &str| parser.parse(text).err().is_none_or(|error| error.is_incomplete());
    for text in (0..rounds(3)).map(|_| program(Style::Lines, &mut rng).replace("300", "3")) {
        assert_eq!((0..text.len()).map(|end| &text[..end]).find(|start| !can_go_on(start)), None);
        let tokens = lex(&text);
        for [(before, _), (token, span)] in tokens.array_windows() {
            let start = &text[..span.start];
            if !span.is_empty() && start.ends_with([' ', '\n']) && !matches!(before, Token::Text(_)) {
                let offered = parser.completions(start);
                assert!(offered.iter().any(|found| found.name() == token.name()), "{token:?} after {start:?}");
                let mut literals = offered.iter().filter_map(|found| found.literal());
                assert_eq!(literals.find(|literal| !can_go_on(&[start, literal].concat())), None, "after {start:?}");
            }
        }
    }
}

#[test]
fn a_literal_that_a_guard_waits_for_is_offered() {
    let offered = |text| {
        let all = limited(Lines::file::<u8, ()>(), (0, 0)).completions(text);
        all.iter().filter_map(|found| found.literal()).collect::<Vec<_>>().join(" ")
    };
    assert_eq!(["x ", "if a:\n  X ", "(x ", "x", "x #"].map(offered), [">> / =", "=", ">> / , )", "", ""]);
}

#[test]
fn any_other_token_that_a_guard_waits_for_is_offered_once() {
    precede::grammar! {
        parser Units;
        skip " ";
        token UNIT = r"[a-z]+" if r" *[0-9]";
        token NAME = r"[a-z]+";
        token NUMBER = r"[0-9]+";
        token STRING = r"'[^']*'";
        pub Line { UNIT NUMBER, NAME STRING, NAME ":" UNIT NUMBER, NAME ":" NAME NUMBER }
    }
    let offered = |text| Units::line().completions(text).iter().map(|found| found.name()).collect::<Vec<_>>().join(" ");
    assert!(Units::line().parse("eur 5").is_ok());
    assert_eq!(["eur ", "a: eur ", "eur 5 "].map(offered), ["STRING \":\" NUMBER", "NUMBER", ""]);
}

#[test]
fn helpers_agree_on_context_guards_and_limits() {
    let mut rng = Rng(9);
    for text in texts(Style::Flat, rounds(8), &mut rng) {
        for depth in [NONE.0, 2 + rng.below(9)] {
            let parser = Flat::file::<u8, ()>().max_depth(depth);
            let (wanted, many) = (parser.parse(&text), (2..9).map(|step| (0..text.len()).step_by(step).collect()));
            for cuts in (0..=text.len()).map(|cut| vec![cut]).chain(many) {
                assert_eq!(parse_cut(parser, &text, &cuts, &mut || ()), wanted, "{text:?} {depth} cut at {cuts:?}");
            }
        }
    }
}
