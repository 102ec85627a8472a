//! Which rules use which: what is never used, and which parameters would grow for ever.

use precede_grammar::CollectVec;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

use super::terms::Meaning;
use super::{Lowering, Unused};
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::rust::is_name;
use crate::syntax::tokens::Test;
use crate::syntax::{Expr, ExprKind, Key, LevelDeclaration, Rule, Text, TokenDeclaration, plain};

/// A rule and the position of one of its parameters.
type Slot = (usize, usize);

impl Lowering<'_> {
    /// The rule that an expression inside `rule` names, with its arguments.
    fn callee<'e>(&self, rule: &Rule, expr: &'e Expr) -> Option<(usize, &'e [Expr])> {
        let ExprKind::Name(name, arguments) = &expr.kind else { return None };
        match self.meanings.get(&Key::Name(name.clone()))? {
            (Meaning::Rule(callee), _) if !rule.parameters.contains(name) => Some((*callee, arguments)),
            _ => None,
        }
    }

    /// A parameter grows for ever if it is passed back to itself inside something larger.
    pub(super) fn find_endless_parameters(&mut self) {
        // Each passing of a parameter, with its place if it is wrapped on the way.
        let mut passes: Vec<(Slot, Slot, Option<Place>)> = Vec::new();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| !rule.parameters.is_empty()) {
            rule.walk(&mut |expr| {
                let Some((callee, arguments)) = self.callee(rule, expr) else { return };
                for (position, argument) in arguments.iter().enumerate() {
                    argument.walk(&mut |inner| {
                        let ExprKind::Name(name, _) = &inner.kind else { return };
                        let wrapped = (!std::ptr::eq(inner, argument)).then_some(argument.place);
                        let parameter = rule.parameters.iter().position(|parameter| parameter == name);
                        passes.extend(parameter.map(|parameter| ((index, parameter), (callee, position), wrapped)));
                    });
                }
            });
        }
        for &(from, to, wrapped) in &passes {
            let Some(place) = wrapped.filter(|_| !self.endless.contains(&from.0)) else { continue };
            let mut reached = vec![to];
            let mut index = 0;
            while let Some(&slot) = reached.get(index) {
                index += 1;
                for &(_, next, _) in passes.iter().filter(|pass| pass.0 == slot) {
                    reached.extend((!reached.contains(&next)).then_some(next));
                }
            }
            if reached.contains(&from) {
                let rule = &self.rules[from.0];
                let message = format!(
                    "the parameter `{}` of `{}` grows for ever: each use of the rule wraps it once more here",
                    rule.parameters[from.1], rule.name
                );
                self.fatal(Diagnostic::new(place, message));
                self.endless.push(from.0);
            }
        }
    }

    pub(super) fn find_unused(&mut self, tokens: &[TokenDeclaration], levels: &[LevelDeclaration]) {
        let mut used: Vec<bool> = self.rules.iter().map(|rule| rule.public).collect_vec();
        let mut pending: Vec<&Rule> = self.rules.iter().filter(|rule| rule.public).collect_vec();
        while let Some(rule) = pending.pop() {
            rule.walk(&mut |expr| {
                if let Some((callee, _)) = self.callee(rule, expr)
                    && !std::mem::replace(&mut used[callee], true)
                {
                    pending.push(&self.rules[callee]);
                }
            });
        }
        let mut unused = Vec::new();
        let mut warn = |kind: &str, key: &Key, place: Place, allows: &TokenStream| {
            let name = match key {
                Key::Name(name) if name.starts_with('_') => return,
                // The compiler's message is about an item, so that has the user's name if it can.
                Key::Name(name) if name != "gen" && is_name(name) => Ident::new(name, place.start),
                _ => Ident::new(&format!("this_{kind}"), place.start),
            };
            // Or the lints on names would speak too.
            let name = Ident::new(&name.to_string(), place.start.resolved_at(proc_macro2::Span::call_site()));
            let stand_in = match kind {
                "rule" => quote_spanned!(place.start=> fn #name() {}),
                _ => quote_spanned!(place.start=> const #name: () = ();),
            };
            let message = format!("the {kind} `{key}` is never used");
            unused.push(Unused { message, stand_in, place, allows: allows.clone() });
        };
        for (rule, _) in self.rules.iter().zip(used).filter(|&(_, used)| !used) {
            warn("rule", &Key::Name(plain(&rule.name)), rule.name.span().into(), &rule.attributes.allows);
        }
        // What an unused rule mentions counts as used, so that one cause gives one warning.
        let (mut mentioned, mut labels) = (self.model.grammar.set_of([]), Vec::new());
        for rule in self.rules {
            labels.extend(
                rule.alternatives
                    .iter()
                    .flat_map(|alternative| &alternative.prec)
                    .map(|prec| self.level_key(&prec.key)),
            );
            rule.walk(&mut |expr| {
                let symbol = match &expr.kind {
                    ExprKind::Name(name, _) => self.terminal(&Key::Name(name.clone())),
                    ExprKind::Text(text) => self.terminal(&Key::Text(text.clone())),
                    _ => None,
                };
                symbol.map(|symbol| mentioned.insert(symbol));
            });
        }
        let is_used = |key: &Key| self.terminal(key).is_some_and(|symbol| mentioned.contains(symbol));
        for token in tokens {
            for name in token.name.iter().filter(|name| !is_used(&name.key)) {
                warn("token", &name.key, name.place, &token.attributes.allows);
            }
        }
        let guards = self.model.patterns.iter().filter_map(|pattern| match &pattern.guard.as_ref()?.test {
            Test::Text(text) => Some(text),
            Test::Function(_) => None,
        });
        let texts = self.model.patterns.iter().map(|pattern| &pattern.text).chain(guards);
        let texts: Vec<&Text> = texts.chain(self.model.pieces.iter().map(|piece| &piece.text)).collect_vec();
        for piece in &self.model.pieces {
            let reference = format!("(?&{})", piece.name.key);
            if !self.damaged
                && !texts.iter().any(|text| matches!(text, Text::Regex(regex) if regex.contains(&reference)))
            {
                warn("pattern", &piece.name.key, piece.name.place, &piece.allows);
            }
        }
        for level in levels {
            for member in level
                .members
                .iter()
                .filter(|member| self.terminal(&member.key).is_none() && !labels.contains(&self.level_key(&member.key)))
            {
                warn("level", &member.key, member.place, &level.attributes.allows);
            }
        }
        self.model.unused = unused;
    }
}
