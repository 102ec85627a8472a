//! Attributes, and where each belongs.

use proc_macro2::Delimiter;

use super::cursor::{Result, TokenCursor};
use super::{Attributes, Text};
use crate::diagnostic::{Diagnostic, Place};

impl TokenCursor {
    /// Reads attributes. Returns them, and the name and place of each that only suits some things.
    pub(super) fn attributes(&mut self) -> Result<(Attributes, Vec<(String, Place)>)> {
        self.any_attributes(false)
    }

    /// The same, and inner ones too if this is the start of the grammar.
    pub(super) fn any_attributes(&mut self, is_first: bool) -> Result<(Attributes, Vec<(String, Place)>)> {
        let (mut attributes, mut special) = (Attributes::default(), Vec::new());
        let mut may_be_inner = is_first;
        while self.is("#") {
            let (first, start) = (self.position, self.place());
            self.position += 1;
            let is_inner = self.eat("!");
            if is_inner && !may_be_inner {
                let message =
                    "`#![…]` and `//!` can only stand at the start of the grammar; here, write `#[…]` or `///`";
                return Err(Diagnostic::new(self.since(start), message));
            }
            may_be_inner = is_inner;
            let mut inner = Self::inside(&self.group(Delimiter::Bracket, "`[`")?);
            inner.open_fragment();
            // Those at the start of the grammar are the parser's.
            let whole = self
                .written_since(first)
                .into_iter()
                .enumerate()
                .filter(|&(at, _)| !is_inner || at != 1)
                .map(|(_, token)| token);
            let name = inner.ident("an attribute")?.to_string();
            match name.as_str() {
                "doc" => attributes.docs.extend(whole),
                "allow" => attributes.allows.extend(whole),
                "inline" => attributes.inline = true,
                "verbatim" => attributes.verbatim = true,
                "implicit" => attributes.implicit = true,
                "joins_lines" => attributes.joins_lines = true,
                "bounded" => attributes.bounded = Some(self.since(start)),
                "node" => {
                    let mut argument = Self::inside(&inner.group(Delimiter::Parenthesis, "a name in `( )`")?);
                    attributes.node = Some(argument.ident("a name, as in `#[node(Call)]`")?);
                    if !argument.is_empty() {
                        return argument.expected("`)`");
                    }
                }
                "recover" => {
                    let mut value = Self::inside(&inner.group(Delimiter::Parenthesis, "a value in `( )`")?);
                    if value.is_empty() {
                        return value.expected("a value, as in `#[recover(Expr::Error)]`");
                    }
                    attributes.recover = Some((super::action::action(&mut value)?, self.since(start)));
                    if !value.is_empty() {
                        return value.expected("`)`");
                    }
                }
                "prec" | "name" => {
                    let mut argument = Self::inside(&inner.group(Delimiter::Parenthesis, "`(`")?);
                    if name == "prec" {
                        attributes.prec = Some(argument.reference()?);
                    } else {
                        let (Text::Literal(label) | Text::Regex(label), _) = argument.text()?;
                        attributes.label = Some(label);
                    }
                    if !argument.is_empty() {
                        return argument.expected("`)`");
                    }
                }
                "precedence" | "assoc" => return Err(Diagnostic::new(self.since(start), super::habits::LEVELS)),
                _ => {
                    let known = "`#[prec(…)]`, `#[node(…)]`, `#[inline]`, `#[recover(…)]`, `#[name(\"…\")]`, `#[verbatim]`, `#[implicit]`, `#[joins_lines]`, `#[bounded]` and `#[allow(…)]`";
                    return Err(Diagnostic::new(
                        self.since(start),
                        format!("unknown attribute `{name}`; a grammar has {known}"),
                    ));
                }
            }
            if name != "doc" {
                special.push((name, self.since(start)));
            }
        }
        Ok((attributes, special))
    }
}

/// An error for each attribute that is not one of `allowed`.
pub(super) fn misplaced(special: Vec<(String, Place)>, allowed: &[&str]) -> impl Iterator<Item = Diagnostic> {
    special.into_iter().filter(|(name, _)| !allowed.contains(&name.as_str())).map(|(name, place)| {
        let home = match name.as_str() {
            "prec" | "node" => "an alternative",
            "inline" => "a rule that is not `pub`",
            "name" => "a token, a `skip`, or a rule that is not `#[inline]`",
            "bounded" => "a token or a `skip`",
            "implicit" => "a token",
            "recover" => "a rule that is not `#[inline]`",
            "verbatim" => "a `token`",
            "joins_lines" => "a `skip`",
            _ => "the parser, a rule, a token or a level",
        };
        Diagnostic::new(place, format!("`#[{name}]` belongs on {home}"))
    })
}
