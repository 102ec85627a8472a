//! What to say to someone who writes another tool's syntax.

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
pub(super) fn for_mark(mark: char) -> Option<&'static str> {
    Some(match mark {
        '<' => "a symbol is bound as `name:Symbol`, without `< >`",
        '~' => "symbols follow each other without `~`",
        '!' | '&' => "there are no lookahead predicates; the next token alone chooses between alternatives",
        '@' => "positions come from `span!()` or `span!(name)` in the action",
        ';' => "alternatives are separated by `,`, not `;`",
        '/' => "alternatives are separated by `,`, and their order does not matter",
        _ => return None,
    })
}

/// For a `{ }` that stands where a symbol should.
pub(super) const BRACES: &str = "an action comes after `=>`; repetition is written `?`, `*` or `+`, without a count";

/// For a name that the grammar does not declare.
pub(crate) fn for_name(name: &str) -> Option<&'static str> {
    Some(match name {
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
