//! The same calculator in each of the other tools, with its own facility for operators where that is faster.

use std::sync::LazyLock;

use logos::Logos;
use pest::pratt_parser::{Assoc, Op, PrattParser};

pub fn with_winnow(text: &str) -> Option<i64> {
    use winnow::ascii::{digit1, multispace0};
    use winnow::combinator::{delimited, dispatch, fail, opt, peek, preceded};
    use winnow::prelude::*;
    use winnow::token::{any, one_of};
    type Result = winnow::Result<i64, winnow::error::EmptyError>;

    fn sum(input: &mut &str) -> Result {
        let mut total = product(input)?;
        while let Some((sign, next)) = opt((one_of(['+', '-']), product)).parse_next(input)? {
            total = if sign == '+' { total.wrapping_add(next) } else { total.wrapping_sub(next) };
        }
        Ok(total)
    }
    fn product(input: &mut &str) -> Result {
        let mut total = factor(input)?;
        while let Some(next) = opt(preceded('*', factor)).parse_next(input)? {
            total = total.wrapping_mul(next);
        }
        Ok(total)
    }
    fn factor(input: &mut &str) -> Result {
        let bare = dispatch! { peek(any);
            '0'..='9' => digit1.verify_map(|digits: &str| digits.parse().ok()),
            '(' => delimited('(', sum, ')'),
            '-' => preceded('-', factor).map(i64::wrapping_neg),
            _ => fail,
        };
        delimited(multispace0, bare, multispace0).parse_next(input)
    }
    sum.parse(text).ok()
}

peg::parser! {
    grammar calc() for str {
        rule _ = quiet!{ [' ' | '\t' | '\r' | '\n']* }

        pub rule sum() -> i64 = precedence! {
            a:(@) "+" b:@ { a.wrapping_add(b) }
            a:(@) "-" b:@ { a.wrapping_sub(b) }
            --
            a:(@) "*" b:@ { a.wrapping_mul(b) }
            --
            _ n:factor() _ { n }
        }

        rule factor() -> i64
            = n:$(quiet!{ ['0'..='9']+ }) {? n.parse().or(Err("a number")) }
            / "(" n:sum() ")" { n }
            / "-" _ n:factor() { n.wrapping_neg() }
    }
}

pub fn with_peg(text: &str) -> Option<i64> {
    calc::sum(text).ok()
}

lalrpop_util::lalrpop_mod!(grammar, "/arithmetic/grammar.rs");

#[derive(Logos, Clone, Copy, Debug)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Number(i64),
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

pub fn with_lalrpop(text: &str) -> Option<i64> {
    grammar::SumParser::new().parse(Token::lexer(text).map(|token| token.map(|token| ((), token, ())))).ok()
}

#[derive(pest_derive::Parser)]
#[grammar_inline = r#"
WHITESPACE = _{ " " | "\n" | "\t" | "\r" }
document = _{ SOI ~ sum ~ EOI }
sum = { operand ~ ((add | subtract | multiply) ~ operand)* }
operand = _{ negate* ~ (number | "(" ~ sum ~ ")") }
number = @{ ASCII_DIGIT+ }
add = { "+" }
subtract = { "-" }
multiply = { "*" }
negate = { "-" }
"#]
struct Pest;

pub fn with_pest(text: &str) -> Option<i64> {
    static PRATT: LazyLock<PrattParser<Rule>> = LazyLock::new(|| {
        let left = |rule: Rule| Op::infix(rule, Assoc::Left);
        PrattParser::new()
            .op(left(Rule::add) | left(Rule::subtract))
            .op(left(Rule::multiply))
            .op(Op::prefix(Rule::negate))
    });
    fn value(pair: pest::iterators::Pair<'_, Rule>) -> Option<i64> {
        if pair.as_rule() == Rule::number {
            return pair.as_str().parse().ok();
        }
        let mut pratt = PRATT.map_primary(value).map_prefix(|_, a| Some(a?.wrapping_neg())).map_infix(|a, op, b| {
            match op.as_rule() {
                Rule::add => Some(a?.wrapping_add(b?)),
                Rule::subtract => Some(a?.wrapping_sub(b?)),
                _ => Some(a?.wrapping_mul(b?)),
            }
        });
        pratt.parse(pair.into_inner())
    }
    value(<Pest as pest::Parser<Rule>>::parse(Rule::document, text).ok()?.next()?)
}

pub fn with_chumsky<'a>() -> impl chumsky::Parser<'a, &'a str, i64> {
    use chumsky::pratt::{infix, left, prefix};
    use chumsky::prelude::*;
    let blanks = any().filter(|c: &char| matches!(c, ' ' | '\t' | '\r' | '\n')).repeated();
    let mark = move |mark: char| just(mark).then(blanks);
    blanks.ignore_then(recursive(move |sum| {
        let number = any().filter(char::is_ascii_digit).repeated().at_least(1).to_slice().from_str().unwrapped();
        number.or(sum.delimited_by(mark('('), just(')'))).then_ignore(blanks).pratt((
            infix(left(1), mark('+'), |a: i64, _, b, _| a.wrapping_add(b)),
            infix(left(1), mark('-'), |a: i64, _, b, _| a.wrapping_sub(b)),
            infix(left(2), mark('*'), |a: i64, _, b, _| a.wrapping_mul(b)),
            prefix(3, mark('-'), |_, a: i64, _| a.wrapping_neg()),
        ))
    }))
}

pub fn by_hand(text: &str) -> Option<i64> {
    fn eat(rest: &mut &str, mark: char) -> bool {
        *rest = rest.trim_ascii_start();
        rest.strip_prefix(mark).map(|after| *rest = after).is_some()
    }
    fn sum(rest: &mut &str) -> Option<i64> {
        let mut total = product(rest)?;
        loop {
            total = match () {
                () if eat(rest, '+') => total.wrapping_add(product(rest)?),
                () if eat(rest, '-') => total.wrapping_sub(product(rest)?),
                () => return Some(total),
            };
        }
    }
    fn product(rest: &mut &str) -> Option<i64> {
        let mut total = factor(rest)?;
        while eat(rest, '*') {
            total = total.wrapping_mul(factor(rest)?);
        }
        Some(total)
    }
    fn factor(rest: &mut &str) -> Option<i64> {
        if eat(rest, '(') {
            return sum(rest).filter(|_| eat(rest, ')'));
        }
        if eat(rest, '-') {
            return factor(rest).map(i64::wrapping_neg);
        }
        let digits;
        (digits, *rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
        digits.parse().ok()
    }
    let mut rest = text;
    sum(&mut rest).filter(|_| rest.is_empty())
}
