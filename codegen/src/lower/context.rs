//! `contextual` and `layout`.

use precede_grammar::{CollectVec, Symbol};

use super::terms::Meaning;
use super::{Lowering, Purpose, TypeId};
use crate::diagnostic::{Diagnostic, Place, closest};
use crate::syntax::tokens::{Contextual, Layout};
use crate::syntax::{ExprKind, Key, Reference, Text};

/// The tokens of a `layout`.
pub struct LayoutTokens {
    /// Those for the end of a line, an indent and a dedent.
    pub made: [Symbol; 3],
    /// The pairs between which it makes none.
    pub pairs: Vec<[Symbol; 2]>,
}

impl Lowering<'_> {
    /// Reports a declaration for the generated lexer if there is none, and says whether there is.
    pub(super) fn has_lexer(&mut self, place: Place) -> bool {
        if self.model.header.token_type.is_some() {
            let message = "a grammar with `extern token` has no lexer of its own; do this in your lexer";
            self.error(Diagnostic::new(place, message));
        }
        self.model.header.token_type.is_none()
    }

    pub(super) fn declare_layout(&mut self, layout: &Layout) {
        self.has_lexer(layout.place);
        let made = layout.names.each_ref().map(|Reference { key, place }| {
            let symbol = self.add_symbol(key.to_string(), true, *place, TypeId::UNIT);
            self.define(key.clone(), Meaning::Token(symbol), *place);
            symbol
        });
        self.model.layout = Some(LayoutTokens { made, pairs: Vec::new() });
    }

    pub(super) fn is_made(&self, symbol: Symbol) -> bool {
        self.model.layout.as_ref().is_some_and(|layout| layout.made.contains(&symbol))
    }

    /// The token that a declaration lists. Literals are known only once the rules have been read.
    fn listed(&mut self, Reference { key, place }: &Reference) -> Option<Symbol> {
        let message = match (self.terminal(key), key) {
            (Some(symbol), _) if self.is_made(symbol) => {
                format!("`{key}` is made by `layout`, and not read from the text")
            }
            (Some(symbol), _) => return Some(symbol),
            (None, _) if !self.model.complete => return None,
            (None, Key::Text(text)) if self.is_written(text) => return None,
            (None, Key::Text(_)) => format!("no rule has the token `{key}`"),
            (None, Key::Name(_)) if self.meanings.contains_key(key) => format!("`{key}` is a rule, and not a token"),
            (None, Key::Name(name)) if self.is_piece(name) => format!("`{key}` is a `pattern`, and not a token"),
            (None, Key::Name(name)) => {
                let grammar = &self.model.grammar;
                let meant = closest(name, grammar.terminals().map(|symbol| grammar.name(symbol)));
                format!(
                    "unknown token `{key}`{}",
                    meant.map_or(String::new(), |meant| format!("; did you mean `{meant}`?"))
                )
            }
        };
        self.error(Diagnostic::new(*place, message));
        None
    }

    /// Whether a string stands in any rule, even in one with parameters that is never used.
    fn is_written(&self, text: &Text) -> bool {
        let mut found = false;
        for rule in self.rules {
            rule.walk(&mut |expr| found |= matches!(&expr.kind, ExprKind::Text(other) if other == text));
        }
        found
    }

    pub(super) fn mark_contextual(&mut self, Contextual { place, members }: &Contextual) {
        if !self.has_lexer(*place) {
            return;
        }
        let listed: Vec<Symbol> = members.iter().filter_map(|member| self.listed(member)).collect_vec();
        for pattern in &mut self.model.patterns {
            let Purpose::Token(symbol) = pattern.purpose else { continue };
            let is_word_char = |c: char| c.is_alphanumeric() || c == '_';
            pattern.is_contextual |= members.is_empty() || listed.contains(&symbol);
            pattern.ends_word |=
                members.is_empty() && matches!(&pattern.text, Text::Literal(text) if text.ends_with(is_word_char));
        }
    }

    pub(super) fn pair_brackets(&mut self, layout: &Layout) {
        let mut pairs: Vec<[Symbol; 2]> = Vec::new();
        for written in &layout.pairs {
            let [Some(opener), Some(closer)] = written.each_ref().map(|member| self.listed(member)) else { continue };
            pairs.push([opener, closer]);
            let is_both = |symbol: Symbol| [0, 1].iter().all(|&side| pairs.iter().any(|pair| pair[side] == symbol));
            if let Some(side) = [opener, closer].into_iter().rposition(is_both) {
                let Reference { key, place } = &written[side];
                self.error(Diagnostic::new(*place, format!("`{key}` cannot both open a pair and close one")));
            }
        }
        self.model.layout.iter_mut().for_each(|layout| layout.pairs.clone_from(&pairs));
    }
}
