//! Generated lexers against the `regex` crate.

use precede_reference::{Rng, patterns};
use precede_tests_random::{LEXERS, Lexer};
use regex::Regex;

/// The tokens by the definition: the longest match wins, then a literal, then the earlier declaration.
/// The first pattern is skipped. An error is the offset at which nothing matches.
fn by_definition(lexer: &Lexer, regexes: &[Regex], text: &str) -> Result<Vec<(usize, usize)>, usize> {
    let (mut tokens, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let rest = &text[start..];
        let candidate = |(index, regex): (usize, &Regex)| {
            let length = match regex.as_str().ends_with('$') {
                true => {
                    (1..=rest.len()).rev().find(|&end| rest.get(..end).is_some_and(|prefix| regex.is_match(prefix)))?
                }
                false => regex.find(rest)?.end(),
            };
            Some((length, lexer.patterns[index].1, std::cmp::Reverse(index)))
        };
        let (length, _, std::cmp::Reverse(index)) =
            regexes.iter().enumerate().filter_map(candidate).max().ok_or(start)?;
        tokens.extend((index > 0).then_some((index, length)));
        start += length;
    }
    Ok(tokens)
}

#[test]
fn tokens_equal_those_of_the_definition() {
    let (mut rng, mut accepted) = (Rng(4), 0);
    for lexer in LEXERS {
        let compile = |&(pattern, literal): &(&str, bool)| match (literal, pattern.contains("*?")) {
            (true, _) if lexer.ignore_case => format!("^(?i){pattern}$"),
            (_, true) => format!("^(?:{pattern})"),
            _ => format!("^(?:{pattern})$"),
        };
        let regexes: Vec<Regex> = lexer.patterns.iter().map(|pattern| Regex::new(&compile(pattern)).unwrap()).collect();
        for text in (0..60).map(|_| patterns::text(&mut rng)) {
            let found = (lexer.lex)(&text).map_err(|error| error.span().start);
            assert_eq!(found, by_definition(lexer, &regexes, &text), "{text:?} with {:?}", lexer.patterns);
            accepted += usize::from(found.is_ok());
        }
    }
    assert!(accepted > 10 * LEXERS.len(), "{accepted}");
}

#[test]
fn every_start_of_a_valid_text_is_valid_or_incomplete() {
    let (mut rng, mut incomplete) = (Rng(6), 0);
    for lexer in LEXERS {
        for text in (0..300).map(|_| patterns::text(&mut rng)).filter(|text| (lexer.lex)(text).is_ok()) {
            for error in text.char_indices().filter_map(|(end, _)| (lexer.lex)(&text[..end]).err()) {
                assert!(error.is_incomplete(), "{error} of {text:?} with {:?}", lexer.patterns);
                incomplete += 1;
            }
        }
    }
    assert!(incomplete > 100, "{incomplete}");
}
