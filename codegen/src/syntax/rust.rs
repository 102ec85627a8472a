//! Recognises the Rust that a grammar declares: names, strings, types, paths and bounds.
//!
//! `syn` would add a sixth to every user's clean build. This takes the same stable Rust, and is tested against it.
//! It looks into no expression, and leaves the rarer mistakes to the compiler.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};

/// Whether a word can be a name without `r#`. `gen` can, up to the edition of 2021.
pub(crate) fn is_name(word: &str) -> bool {
    const KEYWORDS: &str = "_ $crate Self abstract as async await become box break const continue crate do dyn else enum extern \
        false final fn for if impl in let loop macro match mod move mut override priv pub ref return self static struct \
        super trait true try type typeof unsafe unsized use virtual where while yield";
    !KEYWORDS.split(' ').any(|keyword| keyword == word)
}

/// The value of a literal without a suffix, in this kind of quotes.
pub(super) fn unquote(literal: &str, quote: char) -> Option<String> {
    if let Some(raw) = literal.strip_prefix('r') {
        return Some(raw.trim_matches('#').strip_prefix(quote)?.strip_suffix(quote)?.into());
    }
    let (mut rest, mut value) = (literal.strip_prefix(quote)?.strip_suffix(quote)?, String::new());
    while let Some((plain, escape)) = rest.split_once('\\') {
        value += &plain.replace("\r\n", "\n");
        let (mark, after) = escape.split_at_checked(1)?;
        let digits;
        (digits, rest) = match mark {
            "x" => after.split_at_checked(2)?,
            "u" => after.strip_prefix('{')?.split_once('}')?,
            "\n" | "\r" => ("", after.trim_start_matches([' ', '\t', '\n', '\r'])),
            _ => ("", after),
        };
        match mark {
            "x" | "u" => value.push(char::from_u32(u32::from_str_radix(&digits.replace('_', ""), 16).ok()?)?),
            "n" => value.push('\n'),
            "r" => value.push('\r'),
            "t" => value.push('\t'),
            "0" => value.push('\0'),
            "\\" | "'" | "\"" => value += mark,
            "\n" | "\r" => {}
            _ => return None,
        }
    }
    Some(value + &rest.replace("\r\n", "\n"))
}

pub(super) fn is_type(tokens: TokenStream) -> bool {
    RustReader::whole(tokens, RustReader::ty)
}

pub(super) fn is_path(tokens: TokenStream) -> bool {
    RustReader::whole(tokens, |reader| reader.path(false))
}

/// Whether this is one parameter of a generic item.
pub(super) fn is_parameter(tokens: TokenStream) -> bool {
    RustReader::whole(tokens, RustReader::parameter)
}

/// Whether this is a `where` clause, or nothing.
pub(super) fn is_where_clause(tokens: TokenStream) -> bool {
    const PREDICATE: Read = |reader| (reader.eat("'") || reader.ty()) && reader.eat(":") && reader.bounds();
    RustReader::whole(tokens, |reader| !reader.eat("where") || reader.list("", PREDICATE))
}

/// Stands for what another macro has substituted, which the compiler has checked already.
const FRAGMENT: &str = "$…";

/// Each method passes over what it names, and says whether that was there.
struct RustReader {
    /// The last comes first. Each has its text, or else: `'` for a lifetime, `0` for a literal, and a group's opener.
    tokens: Vec<(String, Option<TokenStream>)>,
}

type Read = fn(&mut RustReader) -> bool;

impl RustReader {
    fn new(stream: TokenStream) -> Self {
        let (mut tokens, mut is_joint) = (Vec::<(String, Option<TokenStream>)>::new(), false);
        for token in stream {
            let before = tokens.last().filter(|_| is_joint).map_or("", |last| &last.0);
            is_joint = matches!(&token, TokenTree::Punct(mark) if mark.spacing() == Spacing::Joint);
            let next = match token {
                TokenTree::Ident(_) if before == "'" => continue,
                TokenTree::Punct(mark)
                    if matches!((before, mark.as_char()), (":", ':') | ("-", '>') | ("." | "..", '.')) =>
                {
                    let joined = format!("{before}{mark}");
                    tokens.pop();
                    (joined, None)
                }
                TokenTree::Literal(_) => ("0".into(), None),
                TokenTree::Group(group) => match group.delimiter() {
                    Delimiter::Parenthesis => ("(".into(), Some(group.stream())),
                    Delimiter::Bracket => ("[".into(), Some(group.stream())),
                    Delimiter::Brace => ("{".into(), None),
                    Delimiter::None if Self::whole(group.stream(), |inner| inner.eat("'")) => ("'".into(), None),
                    Delimiter::None => (FRAGMENT.into(), None),
                },
                _ => (token.to_string(), None),
            };
            tokens.push(next);
        }
        tokens.reverse();
        Self { tokens }
    }

    fn whole(stream: TokenStream, read: Read) -> bool {
        let mut reader = Self::new(stream);
        read(&mut reader) && reader.tokens.is_empty()
    }

    /// It is empty at the end.
    fn peek(&self, ahead: usize) -> &str {
        self.tokens.len().checked_sub(ahead + 1).map_or("", |at| &self.tokens[at].0)
    }

    fn skip(&mut self, count: usize) -> bool {
        self.tokens.truncate(self.tokens.len().saturating_sub(count));
        true
    }

    fn eat(&mut self, text: &str) -> bool {
        self.peek(0) == text && self.skip(1)
    }

    fn group(&mut self, opener: &str, read: Read) -> bool {
        self.peek(0) == opener
            && self.tokens.pop().and_then(|token| token.1).is_some_and(|inner| Self::whole(inner, read))
    }

    /// Items between commas, and then `closer`.
    fn list(&mut self, closer: &str, item: Read) -> bool {
        while self.peek(0) != closer {
            if !item(self) {
                return false;
            } else if !self.eat(",") {
                break;
            }
        }
        self.eat(closer)
    }

    fn name(&mut self) -> bool {
        let word = self.peek(0);
        let is_word = word.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_' || !first.is_ascii());
        let is_special = matches!(word, "self" | "Self" | "super" | "crate" | "$crate" | "try" | FRAGMENT);
        (is_special || (is_word && is_name(word))) && self.skip(1)
    }

    /// A trait, such as `Fn(u8)`, may have a signature.
    fn path(&mut self, is_trait: bool) -> bool {
        self.eat("::");
        while self.name() {
            if self.peek(0) == "::" && (self.peek(1) == "<" || (is_trait && self.peek(1) == "(")) {
                self.skip(1);
            }
            let has_sound_arguments = match self.peek(0) {
                "<" => self.skip(1) && self.list(">", Self::argument),
                "(" if is_trait => self.signature(),
                _ => true,
            };
            if !has_sound_arguments || !self.eat("::") {
                return has_sound_arguments;
            }
        }
        false
    }

    fn argument(&mut self) -> bool {
        let value = |this: &mut Self| {
            this.eat("-");
            (this.peek(1) != "+" && this.eat("'"))
                || ["0", "{", "true", "false"].iter().any(|text| this.eat(text))
                || this.ty()
        };
        value(self) && if self.eat(":") { self.bounds() } else { !self.eat("=") || value(self) }
    }

    /// The parameters of a function and its result.
    fn signature(&mut self) -> bool {
        let parameters: Read = |inner| {
            inner.list("", |inner| {
                while inner.peek(0) == "#" && inner.skip(2) {}
                if inner.peek(1) == ":" {
                    inner.skip(2);
                }
                inner.eat("...") || inner.ty()
            })
        };
        self.group("(", parameters) && (!self.eat("->") || self.term())
    }

    fn parameter(&mut self) -> bool {
        while self.peek(0) == "#" && self.skip(2) {}
        if self.eat("const") {
            return self.name() && self.eat(":") && self.ty();
        }
        (self.eat("'") || self.name()) && (!self.eat(":") || self.bounds())
    }

    /// Any number of them.
    fn bounds(&mut self) -> bool {
        while !matches!(self.peek(0), "" | "," | ">" | ";") {
            if !self.bound() {
                return false;
            } else if !self.eat("+") {
                break;
            }
        }
        true
    }

    fn bound(&mut self) -> bool {
        if self.eat("use") {
            return self.eat("<") && self.list(">", Self::argument);
        } else if self.peek(0) == "(" {
            return self.group("(", Self::bound);
        }
        self.eat("const");
        self.eat("?");
        self.eat("'") || (self.binder() && self.path(true))
    }

    /// Any `for<…>`.
    fn binder(&mut self) -> bool {
        !self.eat("for") || (self.eat("<") && self.list(">", Self::parameter))
    }

    fn ty(&mut self) -> bool {
        self.term() && (!self.eat("+") || self.bounds())
    }

    /// A type without `+`.
    fn term(&mut self) -> bool {
        match self.peek(0) {
            "!" | "_" => self.skip(1),
            "'" => self.peek(1) == "+" && self.skip(1),
            "&" => {
                self.skip(1);
                self.eat("'");
                self.eat("mut");
                self.term()
            }
            "*" => self.skip(1) && (self.eat("const") || self.eat("mut")) && self.term(),
            "(" => self.group("(", |inner| {
                inner.eat("?");
                inner.list("", Self::ty)
            }),
            "[" => self.group("[", |inner| {
                inner.ty() && (!inner.eat(";") || (!inner.tokens.is_empty() && inner.skip(inner.tokens.len())))
            }),
            "<" => {
                self.skip(1);
                self.ty()
                    && (!self.eat("as") || self.path(true))
                    && self.eat(">")
                    && self.peek(0) == "::"
                    && self.path(false)
            }
            "dyn" | "impl" => self.skip(1) && self.bound(),
            "for" => self.binder() && self.term(),
            "unsafe" | "extern" | "fn" => {
                self.eat("unsafe");
                if self.eat("extern") && !self.eat("0") {
                    self.eat(FRAGMENT);
                }
                self.eat("fn") && self.signature()
            }
            _ => self.path(false) && (!self.eat("!") || self.eat("(") || self.eat("[") || self.eat("{")),
        }
    }
}

#[cfg(all(test, feature = "build"))]
mod tests;
