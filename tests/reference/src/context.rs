//! Random tokens that overlap, with context and guards, and texts made of them.

use std::fmt::Write;

use crate::Rng;
use crate::cfg::Cfg;

pub struct Pattern {
    pub text: &'static str,
    pub is_regex: bool,
    /// Some of its matches. A `*` repeats the character before it, often far enough to cross the lexer's blocks.
    samples: &'static [&'static str],
}

const fn literal(samples: &'static [&'static str; 1]) -> Pattern {
    Pattern { text: samples[0], is_regex: false, samples }
}

const fn regex(text: &'static str, samples: &'static [&'static str]) -> Pattern {
    Pattern { text, is_regex: true, samples }
}

pub const PATTERNS: [Pattern; 16] = [
    literal(&["x"]),
    literal(&["xy"]),
    literal(&["-"]),
    literal(&["--"]),
    literal(&["-y"]),
    literal(&["é"]),
    regex("[xy]+", &["x", "y", "xy", "yx*"]),
    regex("x+", &["x", "xx", "x*"]),
    regex("x*y", &["y", "xy", "x*y"]),
    regex("-+", &["-", "--", "-*"]),
    regex("[xyé-]", &["x", "y", "-", "é"]),
    regex("[^-]+", &["x", " y", "x x", "é*", " *x"]),
    regex("[ -]+y?", &["-", " -", " y", "-*"]),
    regex("-[^-]*-", &["--", "-x -", "-x*-"]),
    regex("(xy)+|é", &["xy", "xyxy", "é"]),
    regex("[xé]+-", &["x-", "é*-"]),
];

/// The patterns of guards. The last stands for [`is_even`].
pub const GUARDS: [&str; 6] = ["x", "[y-]", " *-", "x*y", "[^y]*é", ""];

pub fn is_even(matched: &str, rest: &str) -> bool {
    (matched.len() + usize::from(rest.starts_with('x'))).is_multiple_of(2)
}

#[derive(Debug)]
pub struct Token {
    /// `None` for a `skip`.
    pub symbol: Option<usize>,
    /// Its position in [`PATTERNS`].
    pub pattern: usize,
    pub is_contextual: bool,
    pub is_verbatim: bool,
    /// A position in [`GUARDS`], and whether that must hold.
    pub guard: Option<(usize, bool)>,
}

/// Tokens in order of declaration. Blanks are skipped, by a declaration before them.
#[derive(Debug)]
pub struct Lexicon {
    pub tokens: Vec<Token>,
    /// Whether it says `contextual;`.
    pub is_all_contextual: bool,
}

impl Lexicon {
    pub fn random(cfg: &Cfg, rng: &mut Rng) -> Self {
        let (is_all_contextual, has_verbatim) = (rng.percent(20), rng.percent(40));
        let comment = rng.percent(15).then_some(None);
        let token = |symbol: Option<usize>| {
            let is_verbatim = symbol.is_some() && has_verbatim && rng.percent(40);
            Token {
                symbol,
                pattern: rng.below(PATTERNS.len()),
                is_contextual: symbol.is_some() && (is_verbatim || is_all_contextual || rng.percent(55)),
                is_verbatim,
                guard: (symbol.is_none() || rng.percent(25)).then(|| (rng.below(GUARDS.len()), rng.percent(35))),
            }
        };
        Self { tokens: cfg.terminals().into_iter().map(Some).chain(comment).map(token).collect(), is_all_contextual }
    }

    pub fn declarations(&self, cfg: &Cfg) -> String {
        let mut text = format!("skip r\" +\"; {}\n", if self.is_all_contextual { "contextual;" } else { "" });
        for token in &self.tokens {
            let (pattern, name) = (&PATTERNS[token.pattern], token.symbol.map(|symbol| &cfg.names[symbol]));
            if token.is_verbatim {
                text += "#[verbatim] ";
            } else if let Some(name) = name.filter(|_| token.is_contextual && !self.is_all_contextual) {
                write!(text, "contextual {name}; ").unwrap();
            }
            let head = name.map_or("skip".into(), |name| format!("token {name} ="));
            let guard = token.guard.map_or(String::new(), |(guard, wanted)| {
                let test = if GUARDS[guard].is_empty() { "is_even".into() } else { format!("r\"{}\"", GUARDS[guard]) };
                format!("{} {test}", if wanted { "if" } else { "unless" })
            });
            writeln!(text, "{head} {}\"{}\" {guard};", if pattern.is_regex { "r" } else { "" }, pattern.text).unwrap();
        }
        text
    }

    /// A text that was meant to be these terminals, but need not read as them.
    pub fn spell(&self, sentence: &[usize], rng: &mut Rng) -> String {
        let (mut text, blanks) = (String::new(), rng.pick(&[0, 40, 100]));
        for &symbol in sentence {
            let token = self.tokens.iter().find(|token| token.symbol == Some(symbol)).unwrap();
            for c in rng.pick(PATTERNS[token.pattern].samples).chars() {
                match text.chars().next_back().filter(|_| c == '*') {
                    Some(last) => text.extend(std::iter::repeat_n(last, rng.pick(&[1, 2, 3, 40, 90]))),
                    None => text.push(c),
                }
            }
            text.extend(rng.percent(blanks).then_some(' '));
        }
        text
    }
}
