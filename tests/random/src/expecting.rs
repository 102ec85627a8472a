//! A parser with contextual tokens, made of Earley's expected set and the `regex` crate.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use precede::TokenKind;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::context::{GUARDS, Lexicon, PATTERNS, Token, is_even};
use precede_reference::{Rng, earley};
use regex::Regex;

use crate::context::{Case, Tokens};

pub struct Reference {
    pub cfg: Cfg,
    pub lexicon: Lexicon,
    /// Earley's recogniser knows no levels.
    with_levels: Option<Lr1>,
}

/// What was read, where that stopped, and what could have come there. `None` among that is the end.
struct Reading {
    tokens: Tokens,
    stop: usize,
    expected: BTreeSet<Option<usize>>,
}

fn compiled(patterns: impl Iterator<Item = &'static str>) -> Vec<Regex> {
    patterns.map(|pattern| Regex::new(&format!("^(?:{pattern})")).unwrap()).collect()
}

thread_local! {
    /// In these patterns the first match is also the longest.
    static REGEXES: Vec<Regex> = compiled(PATTERNS.iter().map(|pattern| pattern.text));
    static GUARD_REGEXES: Vec<Regex> = compiled(GUARDS.into_iter());
}

impl Reference {
    pub fn new(case: &Case) -> Self {
        let cfg = Cfg::from_bnf(case.bnf);
        let with_levels = Lr1::new(&cfg).filter(|_| !cfg.levels.is_empty());
        Self { lexicon: Lexicon::random(&cfg, &mut Rng(case.seed)), with_levels, cfg }
    }

    fn expected(&self, read: &[usize]) -> BTreeSet<Option<usize>> {
        let Some(parser) = &self.with_levels else {
            return earley::recognise(&self.cfg, &[read, &[usize::MAX]].concat()).unwrap_err().expected;
        };
        let goes_on = |&next: &usize| parser.parse(&[read, &[next]].concat()).err().is_none_or(|at| at > read.len());
        self.cfg
            .terminals()
            .into_iter()
            .filter(goes_on)
            .map(Some)
            .chain(parser.parse(read).ok().map(|_| None))
            .collect()
    }

    /// The length of a token's match at the start of `rest`, if what follows lets it stand.
    fn length(&self, token: &Token, rest: &str) -> Option<usize> {
        let (matched, after) = rest.split_at(REGEXES.with(|regexes| regexes[token.pattern].find(rest))?.end());
        let is_word = self.lexicon.is_all_contextual && token.symbol.is_some() && !PATTERNS[token.pattern].is_regex;
        let is_cut = is_word && matched.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic);
        let passes = token.guard.is_none_or(|(guard, wanted)| match GUARDS[guard] {
            "" => is_even(matched, after) == wanted,
            _ => GUARD_REGEXES.with(|regexes| regexes[guard].is_match(after)) == wanted,
        });
        (passes && !is_cut).then_some(matched.len())
    }

    fn read(&self, text: &str) -> Reading {
        let (mut tokens, mut stop, mut expected) = (Tokens::new(), 0, self.expected(&[]));
        loop {
            let can_come = |token: &Token| token.symbol.is_some() && expected.contains(&token.symbol);
            let is_verbatim = self.lexicon.tokens.iter().any(|token| token.is_verbatim && can_come(token));
            let (rest, tried) = (&text[stop..], (1..).zip(&self.lexicon.tokens));
            let blanks = Some(rest.len() - rest.trim_start().len()).filter(|&length| length > 0 && !is_verbatim);
            let winner = tried
                .filter(|(_, token)| can_come(token) || !(is_verbatim || token.is_contextual))
                .filter_map(|(rank, token)| {
                    Some((self.length(token, rest)?, !PATTERNS[token.pattern].is_regex, Reverse(rank), token.symbol))
                })
                .chain(blanks.map(|length| (length, false, Reverse(0), None)))
                .max();
            match winner {
                Some((length, .., None)) => stop += length,
                Some((length, .., Some(symbol))) if expected.contains(&Some(symbol)) => {
                    tokens.push((symbol, stop..stop + length));
                    stop += length;
                    expected = self.expected(&tokens.iter().map(|token| token.0).collect::<Vec<_>>());
                }
                _ => return Reading { tokens, stop, expected },
            }
        }
    }

    /// Compares the result, the error, the prefix and the tokens, also for a parse that is cut in two. Says whether the text is valid.
    pub fn check(&self, case: &Case, text: &str, cut: usize) -> bool {
        let name = |symbol: &Option<usize>| symbol.map_or("end of input", |symbol| &self.cfg.names[symbol]);
        let about = format!("{text:?} in\n{}{}", self.lexicon.declarations(&self.cfg), case.bnf);
        let Reading { tokens, stop, expected } = self.read(text);
        let (parsed, can_end) = ((case.parse)(text, &[]), expected.contains(&None));
        let found = parsed.as_ref().map_err(|error| (error.span().start, error.expected().collect::<BTreeSet<_>>()));
        let wanted =
            if can_end && stop == text.len() { Ok(&tokens) } else { Err((stop, expected.iter().map(name).collect())) };
        assert_eq!(found, wanted, "{about}");

        let end = tokens.last().map_or(0, |token| token.1.end);
        let prefix = if can_end { Ok((tokens.clone(), end)) } else { Err(parsed.clone().unwrap_err()) };
        assert_eq!((case.prefix)(text), prefix, "{about}");
        assert_eq!((case.parse)(text, &[text.floor_char_boundary(cut)]), parsed, "{about}");

        let lexed: Vec<_> = (case.tokens)(text).collect();
        assert_eq!(lexed.iter().map(|(_, span)| &text[span.clone()]).collect::<String>(), text, "{about}");
        let lexed = lexed.into_iter().filter(|(kind, _)| !matches!(kind, TokenKind::Skipped(_)));
        let named = |((kind, span), token): ((TokenKind, _), &(usize, _))| {
            matches!(kind, TokenKind::Token(own) if own == name(&Some(token.0))) && span == token.1
        };
        assert_eq!(lexed.zip(&tokens).filter(|pair| named(pair.clone())).count(), tokens.len(), "{about}");
        parsed.is_ok()
    }
}
