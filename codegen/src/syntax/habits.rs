//! What to say to someone who writes another tool's syntax.

use precede_grammar::CollectVec;
use proc_macro2::{Span, TokenTree};

use super::starts_with;

/// What stands in for the error rules of other tools.
macro_rules! no_error_rules {
    ($feature:literal) => {
        concat!(
            $feature,
            " marks where to recover from an error. Here `.recovering()` needs no such mark; remove this alternative, and give its value as `#[recover(…)]` on the rule"
        )
    };
}

/// For a word that begins no declaration.
pub(super) fn for_declaration(word: &str) -> Option<&'static str> {
    Some(match word {
        "use" | "fn" | "struct" | "enum" | "impl" | "type" | "const" => {
            "Rust items go outside the grammar, where actions and types can see them"
        }
        "grammar" => "a grammar starts with its name: `parser Name;`",
        "rule" => "a rule needs no keyword: `Name: Type { … }`",
        _ => return None,
    })
}

/// For a mark that stands where a symbol should.
pub(super) fn for_symbol(tokens: &[TokenTree], position: usize) -> Option<&'static str> {
    let [TokenTree::Punct(mark), rest @ ..] = &tokens[position..] else { return None };
    let is_last = rest.is_empty() || [",", "=>", ">"].iter().any(|marks| starts_with(rest, marks));
    Some(match mark.as_char() {
        '!' if is_last => no_error_rules!("in LALRPOP, `!`"),
        '!' => {
            "there are no lookahead predicates, as in pest, and no `!` to recover from an error, as in LALRPOP; the next token alone chooses between alternatives, and `.recovering()` needs no mark"
        }
        '<' if starts_with(rest, "!")
            || rest.get(1..).is_some_and(|rest| rest.len() > 1 && starts_with(&rest[1..], "!")) =>
        {
            no_error_rules!("in LALRPOP, `!`")
        }
        '<' if rest.get(1..).is_some_and(|rest| starts_with(rest, ">")) && !selects_by_default(tokens, position) => {
            "there is no `< >`, and without it the value would have the other symbols too; bind the symbol and hand it on, as in `x:Item Sep => x`, and make a group that needs this an `#[inline]` rule"
        }
        '<' if rest.get(1..).is_some_and(|rest| starts_with(rest, ">")) => {
            "remove the `< >`: the value leaves out literals anyway, and outside a group a symbol can be bound as `name:Symbol`"
        }
        '<' => "a symbol is bound as `name:Symbol`, without `< >`",
        '~' => "symbols follow each other without `~`",
        '&' => {
            "there are no lookahead predicates in rules; the next token alone chooses between alternatives, but a `token` can have an `if` or an `unless`"
        }
        '@' => "positions come from `span!()` or `span!(name)` in the action",
        ';' => "alternatives are separated by `,`, not `;`",
        '/' => "alternatives are separated by `,`, and their order does not matter",
        _ => return None,
    })
}

/// Whether the sequence around this position has `< >` round all its symbols but the literals, and round no literal.
fn selects_by_default(tokens: &[TokenTree], position: usize) -> bool {
    let ends = |at: &usize| [",", "|", "=>"].iter().any(|marks| starts_with(&tokens[*at..], marks));
    let start = (0..position).rfind(ends).map_or(0, |at| at + 1);
    let (end, mut depth) = ((position..tokens.len()).find(ends).unwrap_or(tokens.len()), 0_usize);
    let is_alone = (start, end) == (position, position + 3);
    is_alone
        || tokens[start..end].iter().all(|token| match token {
            TokenTree::Punct(mark) => {
                depth = (depth + usize::from(mark.as_char() == '<')).saturating_sub(usize::from(mark.as_char() == '>'));
                true
            }
            _ => (depth == 0) == token.to_string().starts_with('"'),
        })
}

/// For LALRPOP's `if X == "a"` after the symbols of an alternative.
pub(super) fn for_condition(tokens: &[TokenTree]) -> Option<&'static str> {
    let [TokenTree::Ident(word), TokenTree::Ident(_), rest @ ..] = tokens else { return None };
    (word == "if" && ["==", "!=", "~~", "!~"].iter().any(|marks| starts_with(rest, marks))).then_some(
        "an alternative cannot have a condition, as in LALRPOP; make what differs a rule, and pass that as the argument",
    )
}

/// Where an action has LALRPOP's `<>` as an argument or an item. Macros and attributes may have their own use for it.
pub(super) fn placeholder(tokens: &[TokenTree]) -> Option<Span> {
    let follows = |at: usize, back: usize, mark: &str| at >= back && starts_with(&tokens[at - back..], mark);
    for (at, token) in tokens.iter().enumerate() {
        if starts_with(&tokens[at..], "<>") && (at == 0 || follows(at, 1, ",")) {
            return Some(token.span());
        }
        let TokenTree::Group(group) = token else { continue };
        let is_vec = at >= 2 && matches!(&tokens[at - 2], TokenTree::Ident(name) if name == "vec");
        if (is_vec || !(follows(at, 1, "!") || follows(at, 2, "!") || follows(at, 1, "#")))
            && let Some(span) = placeholder(&group.stream().into_iter().collect_vec())
        {
            return Some(span);
        }
    }
    None
}

/// Whether this is the `type Name =` of LALRPOP's `extern`, which no alternative can start with.
pub(super) fn is_extern_item(tokens: &[TokenTree]) -> bool {
    let [TokenTree::Ident(word), TokenTree::Ident(_), rest @ ..] = tokens else { return false };
    word == "type" && starts_with(rest, "=") && !starts_with(rest, "=>")
}

/// For what [`is_extern_item`] finds.
pub(super) const EXTERN: &str = "tokens are declared as `extern token Type { NAME => pattern, … }`; the lexer's error goes in `error Type;`, and places are always `usize`";

/// For a `{ }` that stands where a symbol should.
pub(super) const BRACES: &str = "an action comes after `=>`; repetition is written `?`, `*` or `+`, without a count";

/// For LALRPOP's `#[precedence]` and `#[assoc]`.
pub(super) const LEVELS: &str =
    "levels are declared on tokens, before the rules and loosest first, as in `left \"+\" \"-\";` and `left \"*\";`";

/// For a name that the grammar does not declare.
pub(crate) fn for_name(name: &str) -> Option<&'static str> {
    Some(match name {
        "error" => no_error_rules!("in yacc, `error`"),
        "SOI" | "EOI" | "EOF" => "remove it, since a `pub` rule always matches the whole text",
        "ANY" | "ASCII_DIGIT" | "ASCII_ALPHA" | "ASCII_ALPHANUMERIC" => {
            "characters are matched by patterns, such as `token NUMBER = r\"[0-9]+\";`"
        }
        _ => return None,
    })
}

/// Whether a literal has a repeated class such as `[0-9]+` or `\s*`, and so was meant as a pattern.
pub(super) fn looks_like_a_pattern(literal: &str) -> bool {
    let class = literal.find('[').is_some_and(|open| {
        ["]+", "]*"].into_iter().any(|close| literal.rfind(close).is_some_and(|close| close > open + 1))
    });
    class || [r"\s+", r"\s*", r"\d+", r"\w+"].into_iter().any(|run| literal.contains(run))
}
