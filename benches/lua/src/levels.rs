//! Lua with one rule for each level of expressions, and actions that count phrases.

use std::ffi::c_void;

use logos::{Lexer, Logos};
use precede_benches_support::race::{heading, race, sampler, speed};

use crate::tokens::Token;

type Count = fn(&str) -> Option<usize>;

include!(concat!(env!("OUT_DIR"), "/bison_code.rs"));

/// Bison's lexer.
#[unsafe(no_mangle)]
extern "C" fn next_token<'a>(lexer: &mut Lexer<'a, Token<'a>>) -> i32 {
    const UNDEFINED: i32 = 257;
    lexer.next().map_or(0, |token| token.map_or(UNDEFINED, bison_code))
}

macro_rules! contestants {
    ($name:ident, $file:literal, $bison:ident) => {
        mod $name {
            use precede_examples::lua::literals::long_bracket;

            use super::*;
            use crate::tokens::triples;

            include!(concat!(env!("OUT_DIR"), "/", $file, "_precede.rs"));
            lalrpop_util::lalrpop_mod!(grammar, concat!("/", $file, ".rs"));

            unsafe extern "C" {
                fn $bison(lexer: *mut c_void, count: &mut usize) -> i32;
            }

            /// Plain, `recovering` and `eagerly`: on tokens as logos makes them, and on ones that are ready.
            pub fn recovery(text: &str) -> [Vec<f64>; 2] {
                let (parser, ready) = (OfTokens::chunk(), triples(text).collect::<Vec<_>>());
                let ratios = [
                    race(&mut [
                        sampler(text, |text| parser.parse_tokens(triples(text)).ok()),
                        sampler(text, |text| parser.recovering().parse_tokens(triples(text)).0),
                        sampler(text, |text| parser.recovering().eagerly().parse_tokens(triples(text)).0),
                    ]),
                    race(&mut [
                        sampler(text, |_| parser.parse_tokens(ready.iter().cloned()).ok()),
                        sampler(text, |_| parser.recovering().parse_tokens(ready.iter().cloned()).0),
                        sampler(text, |_| parser.recovering().eagerly().parse_tokens(ready.iter().cloned()).0),
                    ]),
                ];
                ratios.map(|(_, ratios)| ratios)
            }

            pub const ALL: [Count; 4] = [
                |text| OfText::chunk().parse(text).ok(),
                |text| OfTokens::chunk().parse_tokens(triples(text)).ok(),
                |text| {
                    let (mut lexer, mut count) = (Token::lexer(text), 0);
                    // SAFETY: the parser only hands the pointer to `next_token`, while the lexer lives.
                    (unsafe { $bison((&raw mut lexer).cast(), &mut count) } == 0).then_some(count)
                },
                |text| grammar::ChunkParser::new().parse(triples(text)).ok(),
            ];
        }
    };
}

contestants!(passing, "passing", passingparse);
contestants!(counting, "counting", countingparse);

/// Whether the grammars without declared levels take a text: not every statement may start with `(` there.
pub fn is_lua(text: &str) -> bool {
    passing::ALL[0](text).is_some()
}

pub fn run(name: &str, text: &str) {
    heading(
        &format!("Counting the phrases of {name}, with a rule for each level"),
        &["unit rules", "Precede", "`parse_tokens`", "Bison", "LALRPOP", "logos alone", "lead", "lead on tokens"],
    );
    for (units, contestants) in [("hand their value on", passing::ALL), ("count too", counting::ALL)] {
        let wanted = contestants[0](text).expect("the input is Lua");
        assert!(contestants.iter().all(|count| count(text) == Some(wanted) && count("x = = 1").is_none()));
        let mut samplers: Vec<_> = contestants.iter().map(|count| sampler(text, count)).collect();
        samplers.push(sampler(text, |text| Token::lexer(text).count()));
        let (seconds, ratios) = race(&mut samplers);
        let (cells, lead): (String, f64) =
            (ratios[1..].iter().map(|ratio| format!(" {ratio:.2} |")).collect(), ratios[2].min(ratios[3]));
        println!("| {units} | {} |{cells} **{lead:.2}** | **{:.2}** |", speed(text, seconds), lead / ratios[1]);
    }
    heading(
        "Recovery on its valid tokens, over `parse_tokens`",
        &["unit rules", "tokens", "`recovering`", "`eagerly`"],
    );
    for (units, rows) in [("hand their value on", passing::recovery(text)), ("count too", counting::recovery(text))] {
        for (tokens, ratios) in ["from logos", "ready-made"].into_iter().zip(rows) {
            println!("| {units} | {tokens} | **{:.2}** | **{:.2}** |", ratios[1], ratios[2]);
        }
    }
}
