//! Tokens, literals and levels.

use precede_grammar::{CollectVec, Level, Symbol};

use super::terms::Meaning;
use super::{ExternToken, Lowering, Pattern, Purpose, TypeId};
use crate::diagnostic::{Diagnostic, Place, closest};
use crate::syntax::tokens::{Guard, Test};
use crate::syntax::{Definition, Key, LevelDeclaration, Reference, Text, TokenDeclaration};

impl Lowering<'_> {
    pub(super) fn folded(&self, key: &Key) -> Key {
        match key {
            Key::Text(text) => Key::Text(text.folded(self.model.header.ignore_case)),
            Key::Name(_) => key.clone(),
        }
    }

    pub(super) fn declare_tokens(&mut self, declarations: &[TokenDeclaration], has_layout: bool) {
        let external = self.model.header.token_type.is_some();
        if external && self.model.header.ignore_case {
            self.error(Diagnostic::new(
                self.model.header.place,
                "`ignore_case` has no effect with `extern token`, where your own lexer matches the text",
            ));
        }
        for TokenDeclaration { attributes, name, definition } in declarations {
            let ty = match definition {
                Definition::Pattern { .. } => TypeId::TEXT,
                Definition::Extern(pattern) => {
                    let types = pattern.payload.iter().map(|ty| self.checked_type(ty.clone())).collect_vec();
                    let fields: Vec<TypeId> = types.into_iter().map(|ty| self.model.types.intern(ty)).collect_vec();
                    if let [only] = fields[..] { only } else { self.model.types.tuple(&fields) }
                }
            };
            let symbol = name.as_ref().map(|name| {
                let symbol = self.add_symbol(name.key.to_string(), true, name.place, ty);
                self.model.symbols[symbol.index()].label = attributes.label.clone();
                self.model.symbols[symbol.index()].is_implicit = attributes.implicit;
                self.define(self.folded(&name.key), Meaning::Token(symbol), name.place);
                symbol
            });
            match definition {
                Definition::Extern(pattern) => {
                    let spelling = name.as_ref().map_or(String::new(), |name| match &name.key {
                        Key::Text(Text::Literal(text)) => text.clone(),
                        key => key.to_string(),
                    });
                    self.model.externs.extend(symbol.map(|symbol| ExternToken {
                        symbol,
                        pattern: pattern.clone(),
                        spelling,
                    }));
                }
                Definition::Pattern { place, .. } if external => {
                    self.error(Diagnostic::new(
                        *place,
                        "a grammar with `extern token` has no lexer of its own; match this in your lexer",
                    ));
                }
                Definition::Pattern { text, place, extend, guard } => {
                    if attributes.joins_lines && !has_layout && !self.damaged {
                        self.error(Diagnostic::new(*place, "`#[joins_lines]` has no effect without `layout`"));
                    }
                    let has_function =
                        extend.is_some() || guard.as_ref().is_some_and(|guard| matches!(guard.test, Test::Function(_)));
                    if let Some(place) = attributes.bounded.filter(|_| !has_function) {
                        self.error(Diagnostic::new(
                            place,
                            "`#[bounded]` has no effect without `extend` or a guard that is a function",
                        ));
                    }
                    let purpose = symbol.map_or(Purpose::Skip(self.model.skips.len()), Purpose::Token);
                    let is_plain_twin = |other: &TokenDeclaration| {
                        matches!(&other.definition, Definition::Pattern { text: own, guard: None, .. } if own == text)
                            && other.name.is_some()
                    };
                    match symbol {
                        Some(_) if guard.is_some() && declarations.iter().any(is_plain_twin) => {}
                        // The same string in a rule means this token.
                        Some(symbol) => drop(
                            self.meanings
                                .entry(self.folded(&Key::Text(text.clone())))
                                .or_insert((Meaning::Token(symbol), *place)),
                        ),
                        None => self.model.skips.push(attributes.label.clone().unwrap_or_else(|| "skip".into())),
                    }
                    self.model.patterns.push(Pattern {
                        extend: extend.clone(),
                        guard: guard.clone().map(|guard| self.with_piece(guard)),
                        is_contextual: attributes.verbatim && symbol.is_some(),
                        is_verbatim: attributes.verbatim && symbol.is_some(),
                        joins_lines: attributes.joins_lines,
                        is_bounded: attributes.bounded.is_some(),
                        ..Pattern::plain(text.clone(), *place, purpose)
                    });
                }
            }
        }
    }

    pub(super) fn check_pieces(&mut self) {
        let names: Vec<Reference> = self.model.pieces.iter().map(|piece| piece.name.clone()).collect_vec();
        for (index, Reference { key, place }) in names.iter().enumerate() {
            self.has_lexer(*place);
            if let Some(first) = names[..index].iter().find(|other| other.key == *key) {
                self.error(
                    Diagnostic::new(*place, format!("`{key}` is defined twice"))
                        .related(first.place, "…and first here"),
                );
            }
        }
    }

    pub(super) fn is_piece(&self, name: &str) -> bool {
        self.model.pieces.iter().any(|piece| piece.name.key.to_string() == name)
    }

    /// A guard that is the bare name of a `pattern` means that, and no function.
    fn with_piece(&self, guard: Guard) -> Guard {
        let Test::Function(path) = &guard.test else { return guard };
        let name = path.to_string();
        if self.is_piece(&name) {
            Guard { test: Test::Text(Text::Regex(format!("(?&{name})"))), ..guard }
        } else {
            guard
        }
    }

    /// The terminal for a string in a rule, which needs no declaration.
    pub(super) fn terminal_for(&mut self, text: &Text, place: Place) -> Symbol {
        let key = Key::Text(text.clone());
        if let Some(symbol) = self.terminal(&key) {
            return symbol;
        }
        let symbol = self.add_symbol(key.to_string(), true, place, TypeId::TEXT);
        self.meanings.insert(self.folded(&key), (Meaning::Token(symbol), place));
        self.apply_level(&key);
        if self.model.header.token_type.is_none() {
            self.model.patterns.push(Pattern::plain(text.clone(), place, Purpose::Token(symbol)));
        } else if !self.damaged {
            self.error(Diagnostic::new(
                place,
                format!("`{key}` is not among the external tokens; add `{key} => PATTERN,` to `extern token`"),
            ));
        }
        symbol
    }

    pub(super) fn terminal(&self, key: &Key) -> Option<Symbol> {
        match self.meanings.get(&self.folded(key))? {
            (Meaning::Token(symbol), _) => Some(*symbol),
            _ => None,
        }
    }

    /// One key for all the ways to refer to a member of a level.
    pub(super) fn level_key(&self, key: &Key) -> Key {
        let name = self.terminal(key).map(|symbol| self.model.grammar.name(symbol));
        let declared = name.map(|name| Key::Name(name.into())).filter(|name| self.meanings.contains_key(name));
        declared.unwrap_or_else(|| self.folded(key))
    }

    pub(super) fn declare_levels(&mut self, declarations: &[LevelDeclaration]) {
        for declaration in declarations {
            let level = self.model.grammar.add_level(declaration.assoc);
            for Reference { key, place } in &declaration.members {
                if let Some((Meaning::Rule(_), _)) = self.meanings.get(key) {
                    self.fatal(Diagnostic::new(*place, format!("`{key}` is a rule, but levels hold tokens; to give an alternative a level, use `#[prec(…)]`")));
                } else if let Some((_, first)) = self.levels.insert(self.level_key(key), (level, *place)) {
                    self.error(
                        Diagnostic::new(*place, format!("`{key}` is given a level twice; for a second use, as with unary minus, declare a label such as `right NEG;` and mark that alternative `#[prec(NEG)]`"))
                            .related(first, "…and first here"),
                    );
                }
                self.apply_level(key);
            }
        }
    }

    /// A token and its level can be met in either order.
    fn apply_level(&mut self, key: &Key) {
        if let (Some(symbol), Some(&(level, _))) = (self.terminal(key), self.levels.get(&self.level_key(key))) {
            self.model.grammar.set_level(symbol, level);
        }
    }

    /// The level that a `#[prec(…)]` names.
    pub(super) fn prec(&mut self, Reference { key, place }: &Reference) -> Option<Level> {
        let level = self.levels.get(&self.level_key(key)).map(|&(level, _)| level);
        if level.is_none() && !self.damaged {
            let known: Vec<String> = self.levels.keys().map(Key::to_string).collect_vec();
            let help = match closest(&key.to_string(), known.iter().map(String::as_str))
                .filter(|_| matches!(key, Key::Name(_)))
            {
                Some(meant) => format!("did you mean `{meant}`?"),
                None => format!("declare one, such as `right {key};`"),
            };
            self.fatal(Diagnostic::new(*place, format!("`{key}` has no level; {help}")));
        }
        level
    }
}
