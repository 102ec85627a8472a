//! Symbols and shorthand with their names resolved. Equal terms are one, wherever they are written.

use std::rc::Rc;

use precede_grammar::{CollectVec, Symbol};
use quote::quote;

use super::part::TermId;
use super::shape::Shape;
use super::{Lowering, TypeId, parameters};
use crate::diagnostic::{Diagnostic, Place, closest};
use crate::syntax::{Expr, ExprKind, Key, Text, plain};

/// Parameters can multiply terms without growing for ever.
const MAX_TERMS: usize = 20_000;
const MAX_NAME_CHARS: usize = 100;

/// What a name or a string stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Token(Symbol),
    /// The rule at this position in the file.
    Rule(usize),
    /// Already reported.
    Unknown(Symbol),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Token {
        symbol: Symbol,
        literal: bool,
    },
    Rule(usize, Vec<TermId>),
    Optional(TermId),
    /// One or more. It is the only shorthand with a nonterminal of its own.
    Repeat {
        item: TermId,
        separator: Option<TermId>,
    },
    /// A `Repeat` that may be absent, or be followed by a separator.
    List {
        repeat: TermId,
        may_be_empty: bool,
        trailing: Option<TermId>,
    },
    Group(Vec<Vec<TermId>>),
}

pub(super) struct TermData {
    /// Where it is first written.
    pub(super) place: Place,
    pub(super) name: String,
    pub(super) ty: TypeId,
    /// Made of literals alone, and so passed over when a default value is chosen.
    pub(super) literal: bool,
    pub(super) symbol: Option<Symbol>,
    pub(super) shape: Option<Rc<Shape>>,
}

/// The arguments of the rule being expanded, by parameter.
pub(super) type Scope<'a> = [(&'a str, TermId)];

impl Lowering<'_> {
    pub(super) fn resolve(&mut self, expr: &Expr, scope: &Scope<'_>) -> TermId {
        let place = expr.place;
        let term = match &expr.kind {
            ExprKind::Text(text) => {
                Term::Token { symbol: self.terminal_for(text, place), literal: matches!(text, Text::Literal(_)) }
            }
            ExprKind::Name(name, arguments) => {
                let arguments: Vec<TermId> =
                    arguments.iter().map(|argument| self.resolve(argument, scope)).collect_vec();
                match scope.iter().find(|(parameter, _)| parameter == name) {
                    Some(&(_, term)) if arguments.is_empty() => return term,
                    Some(_) => self.erroneous(
                        name,
                        Diagnostic::new(place, format!("`{name}` is a parameter, and takes no arguments")),
                    ),
                    None => self.named(name, arguments, place, scope),
                }
            }
            ExprKind::Optional(inner) => Term::Optional(self.resolve(inner, scope)),
            ExprKind::List { item, separator, may_be_empty, trailing } => {
                let item = self.resolve(item, scope);
                let separator = separator.as_ref().map(|separator| self.resolve(separator, scope));
                let repeat = self.term(Term::Repeat { item, separator }, place);
                if !may_be_empty && !trailing {
                    return repeat;
                }
                let trailing =
                    separator.filter(|_| *trailing).map(|separator| self.term(Term::Optional(separator), place));
                Term::List { repeat, may_be_empty: *may_be_empty, trailing }
            }
            ExprKind::Group(alternatives) => {
                let sequence =
                    |sequence: &Vec<Expr>| sequence.iter().map(|expr| self.resolve(expr, scope)).collect_vec();
                let alternatives: Vec<Vec<TermId>> = alternatives.iter().map(sequence).collect_vec();
                if let [sequence] = &alternatives[..]
                    && let [only] = sequence[..]
                {
                    return only;
                }
                Term::Group(alternatives)
            }
        };
        self.term(term, place)
    }

    fn named(&mut self, name: &str, arguments: Vec<TermId>, place: Place, scope: &Scope<'_>) -> Term {
        let key = Key::Name(name.into());
        let wanted = match self.meanings.get(&key).map(|&(meaning, _)| meaning) {
            Some(Meaning::Unknown(symbol)) => return Term::Token { symbol, literal: false },
            Some(Meaning::Token(symbol)) if arguments.is_empty() => {
                // Like a literal, a token of `layout` adds nothing to a group's value.
                return Term::Token { symbol, literal: self.is_made(symbol) };
            }
            Some(Meaning::Token(_)) => 0,
            Some(Meaning::Rule(rule)) if self.rules[rule].parameters.len() != arguments.len() => {
                self.rules[rule].parameters.len()
            }
            Some(Meaning::Rule(rule))
                if !arguments.is_empty() && (self.endless.contains(&rule) || self.term_data.len() > MAX_TERMS) =>
            {
                if self.model.complete {
                    self.fatal(Diagnostic::new(
                        place,
                        format!("rules with parameters expand to more than {MAX_TERMS} symbols"),
                    ));
                }
                return Term::Token { symbol: self.stand_in(name, place), literal: false };
            }
            Some(Meaning::Rule(rule)) => return Term::Rule(rule, arguments),
            None if self.is_piece(name) => {
                let message = format!(
                    "`{name}` is a `pattern`, and no token; write `r\"(?&{name})\"`, or declare it with `token`"
                );
                return self.erroneous(name, Diagnostic::new(place, message));
            }
            None => return self.unknown(name, place, scope),
        };
        let plural = if wanted == 1 { "" } else { "s" };
        self.erroneous(
            name,
            Diagnostic::new(
                place,
                format!("`{name}` takes {wanted} argument{plural}, but has {} here", arguments.len()),
            ),
        )
    }

    fn unknown(&mut self, name: &str, place: Place, scope: &Scope<'_>) -> Term {
        let known = self.meanings.iter().filter_map(|(key, (meaning, _))| match (key, meaning) {
            (Key::Name(name), Meaning::Token(_) | Meaning::Rule(_)) => Some(name.as_str()),
            _ => None,
        });
        let help = match closest(name, known.chain(scope.iter().map(|&(parameter, _)| parameter))) {
            _ if self.levels.contains_key(&Key::Name(name.into())) => {
                "it only labels a level; to match text, declare a token of that name".into()
            }
            _ if let Some(advice) = crate::syntax::habits::for_name(name) => advice.into(),
            Some(meant) => format!("did you mean `{meant}`?"),
            None => format!("declare a rule or a token of that name, or write {name:?} to match that text"),
        };
        // A declaration that could not be read may be the one that is missing.
        if !self.damaged {
            self.error(Diagnostic::new(place, format!("unknown symbol `{name}`; {help}")));
        }
        // As a terminal of its own it can add no conflict, so the analysis may still run.
        let symbol = self.stand_in(name, place);
        self.meanings.insert(Key::Name(name.into()), (Meaning::Unknown(symbol), place));
        Term::Token { symbol, literal: false }
    }

    /// Reports an error, and returns a stand-in that causes no others.
    fn erroneous(&mut self, name: &str, diagnostic: Diagnostic) -> Term {
        let symbol = self.stand_in(name, diagnostic.place);
        self.fatal(diagnostic);
        Term::Token { symbol, literal: false }
    }

    fn stand_in(&mut self, name: &str, place: Place) -> Symbol {
        let ty = self.model.types.unknown();
        self.add_symbol(name.into(), true, place, ty)
    }

    /// A rule with parameters is only expanded where it is used, but its typos should show anyway.
    pub(super) fn check_names_in_unused_templates(&mut self) {
        for rule in self.rules.iter().filter(|rule| !rule.parameters.is_empty()) {
            rule.walk(&mut |expr| {
                if let ExprKind::Name(name, _) = &expr.kind
                    && !rule.parameters.contains(name)
                    && !self.meanings.contains_key(&Key::Name(name.clone()))
                {
                    self.unknown(name, expr.place, &[]);
                }
            });
        }
    }

    pub(super) fn term(&mut self, term: Term, place: Place) -> TermId {
        let id = TermId::new(self.terms.intern(term.clone()));
        if id.index() < self.term_data.len() {
            return id;
        }
        let mut name = self.name_of(&term);
        if let Some((cut, _)) = name.char_indices().nth(MAX_NAME_CHARS) {
            name.replace_range(cut.., &format!("…{}", id.index()));
        }
        let (ty, literal) = self.type_of(&term);
        let symbol = match term {
            Term::Token { symbol, .. } => Some(symbol),
            Term::Rule(rule, _) if !self.rules[rule].attributes.inline => {
                let symbol = self.add_symbol(name.clone(), false, self.rules[rule].name.span().into(), ty);
                self.model.symbols[symbol.index()].rule = Some(plain(&self.rules[rule].name));
                Some(symbol)
            }
            Term::Repeat { item, .. } => {
                let symbol = self.add_symbol(name.clone(), false, place, ty);
                let info = &mut self.model.symbols[symbol.index()];
                (info.item, info.kept) = (Some(self.term_data[item.index()].ty), false);
                Some(symbol)
            }
            _ => None,
        };
        if symbol.is_some_and(|symbol| !self.model.grammar.is_terminal(symbol)) {
            self.pending.push_back(id);
        }
        self.term_data.push(TermData { place, name, ty, literal, symbol, shape: None });
        id
    }

    pub(super) fn names(&self, terms: &[TermId], separator: &str) -> String {
        terms.iter().map(|term| self.term_data[term.index()].name.as_str()).collect_vec().join(separator)
    }

    fn name_of(&self, term: &Term) -> String {
        let name = |term: TermId| &self.term_data[term.index()].name;
        let list = |item: TermId, separator: Option<TermId>, mark: char| match separator {
            Some(separator) => format!("({} {mark}{mark} {})", name(item), name(separator)),
            None => format!("{}{mark}", name(item)),
        };
        match *term {
            Term::Token { symbol, .. } => self.model.grammar.name(symbol).into(),
            Term::Rule(rule, ref arguments) if arguments.is_empty() => plain(&self.rules[rule].name),
            Term::Rule(rule, ref arguments) => {
                format!("{}<{}>", plain(&self.rules[rule].name), self.names(arguments, ", "))
            }
            Term::Optional(inner) => format!("{}?", name(inner)),
            Term::Repeat { item, separator } => list(item, separator, '+'),
            Term::List { repeat, may_be_empty, trailing } => match self.terms.values()[repeat.index()] {
                Term::Repeat { item, separator } => {
                    list(item, trailing.or(separator), if may_be_empty { '*' } else { '+' })
                }
                _ => name(repeat).clone(),
            },
            Term::Group(ref alternatives) => {
                format!("({})", alternatives.iter().map(|sequence| self.names(sequence, " ")).collect_vec().join(" | "))
            }
        }
    }

    /// The type of a term, and whether it is made of literals alone.
    fn type_of(&mut self, term: &Term) -> (TypeId, bool) {
        let of = |term: &TermId| (self.term_data[term.index()].ty, self.term_data[term.index()].literal);
        match term {
            Term::Token { symbol, literal } => (self.model.symbols[symbol.index()].ty, *literal),
            Term::Rule(rule, arguments) => {
                let rules = self.rules;
                let rule = &rules[*rule];
                let types: Vec<(&str, TypeId)> = rule
                    .parameters
                    .iter()
                    .zip(arguments)
                    .map(|(name, argument)| (name.as_str(), of(argument).0))
                    .collect_vec();
                let same = |ty: &proc_macro2::TokenStream| {
                    types.iter().find(|(name, _)| ty.to_string() == *name).map(|&(_, ty)| ty)
                };
                let ty = rule.ty.as_ref().map(|ty| {
                    same(ty).unwrap_or_else(|| {
                        let ty = self.checked_type(ty.clone());
                        self.model.types.intern(parameters::in_type(ty, &types))
                    })
                });
                (ty.unwrap_or(TypeId::UNIT), false)
            }
            Term::Optional(inner) => {
                let (inner, literal) = of(inner);
                (self.model.types.optional(inner), literal)
            }
            Term::Repeat { item, .. } => {
                let (item, literal) = of(item);
                (self.model.types.intern(quote!(__rt::Vec<#item>)), literal)
            }
            Term::List { repeat, .. } => of(repeat),
            Term::Group(alternatives) => {
                let literal = alternatives.iter().flatten().all(|term| of(term).1);
                let types: Vec<TypeId> = alternatives
                    .iter()
                    .map(|sequence| self.default_type(sequence, &self.default_parts(sequence)))
                    .collect_vec();
                (if types.contains(&TypeId::UNIT) { TypeId::UNIT } else { types[0] }, literal)
            }
        }
    }

    /// Which terms of a sequence make its value when there is no action.
    pub(super) fn default_parts(&self, sequence: &[TermId]) -> Vec<bool> {
        sequence.iter().map(|term| sequence.len() == 1 || !self.term_data[term.index()].literal).collect_vec()
    }

    /// Whether a term is made of literals, and of tokens and rules of the type `()`, alone.
    pub(super) fn is_valueless(&self, id: TermId) -> bool {
        let data = &self.term_data[id.index()];
        data.literal
            || data.ty == TypeId::UNIT
            || match &self.terms.values()[id.index()] {
                &(Term::Optional(inner) | Term::Repeat { item: inner, .. } | Term::List { repeat: inner, .. }) => {
                    self.is_valueless(inner)
                }
                Term::Group(alternatives) => alternatives.iter().flatten().all(|&term| self.is_valueless(term)),
                Term::Token { .. } | Term::Rule(..) => false,
            }
    }

    /// Whether a term has an external token with a value, even if that is a literal.
    pub(super) fn has_payload(&self, id: TermId) -> bool {
        match self.terms.values()[id.index()] {
            Term::Optional(inner) | Term::Repeat { item: inner, .. } | Term::List { repeat: inner, .. } => {
                self.has_payload(inner)
            }
            _ => self.term_data[id.index()].ty != TypeId::UNIT,
        }
    }

    /// The type of the wanted terms: that of the only one, or else a tuple.
    pub(super) fn default_type(&mut self, sequence: &[TermId], wanted: &[bool]) -> TypeId {
        let parts = sequence.iter().zip(wanted).filter(|&(_, &wanted)| wanted);
        let types: Vec<TypeId> = parts.map(|(term, _)| self.term_data[term.index()].ty).collect_vec();
        if let [only] = types[..] { only } else { self.model.types.tuple(&types) }
    }
}
