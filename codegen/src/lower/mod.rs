//! From the grammar as written to a plain grammar, with a recipe for each rule's value.
//!
//! `terminals` declares tokens and levels, `context` their context and layout, `terms` resolves names and gives every piece of
//! shorthand a type, `alternatives` pairs rules with their actions, `expand` puts shorthand in
//! place to make a `shape`, `ways` multiplies that out, and `usage` looks at which rules use which.

mod alternatives;
mod context;
mod exits;
mod expand;
mod model;
mod parameters;
mod part;
#[cfg(test)]
mod real_rust;
mod recipe;
mod shape;
pub(crate) mod spans;
mod terminals;
mod terms;
mod type_check;
mod types;
mod usage;
mod way_values;
mod ways;

use precede_grammar::{CollectVec, FastMap, Grammar, Interner, Level, Symbol};
use proc_macro2::{Ident, TokenStream};

pub(crate) use self::model::{
    Action, ActionId, Bound, EntryPoint, ExternToken, LabelId, Parameter, Production, Source, SymbolInfo,
};
pub use self::model::{Model, Pattern, Purpose, Unused};
use self::part::TermId;
pub(crate) use self::recipe::{Operation, Recipe};
use self::terms::{Meaning, Term, TermData};
pub(crate) use self::types::{TypeId, Types};
use crate::diagnostic::{Diagnostic, Place};
use crate::syntax::{Attributes, File, Key, Rule, plain};

/// The state of lowering one grammar.
struct Lowering<'a> {
    model: Model,
    diagnostics: &'a mut Vec<Diagnostic>,
    rules: &'a [Rule],
    /// Whether some declaration could not be read, so that unknown names are no surprise.
    damaged: bool,
    meanings: FastMap<Key, (Meaning, Place)>,
    levels: FastMap<Key, (Level, Place)>,
    /// The rules whose parameters would grow for ever.
    endless: Vec<usize>,
    terms: Interner<Term>,
    term_data: Vec<TermData>,
    /// Terms that have a nonterminal, whose rules are yet to be made.
    pending: std::collections::VecDeque<TermId>,
    /// The inline rules that are being expanded.
    inlining: Vec<TermId>,
    sources: usize,
    /// How many more symbols expansion may write.
    budget: usize,
}

pub(crate) fn lower(file: File, diagnostics: &mut Vec<Diagnostic>) -> Model {
    let end = SymbolInfo {
        place: file.header.place,
        ty: TypeId::UNIT,
        kept: false,
        item: None,
        label: Some("end of input".into()),
        is_implicit: false,
        rule: None,
        tail_of: None,
    };
    let types = Types::new(&file.header.generics);
    let model = Model {
        header: file.header,
        grammar: Grammar::default(),
        patterns: Vec::new(),
        pieces: file.pieces,
        layout: None,
        complete: !file.damaged && file.rules.iter().all(|rule| !rule.damaged),
        symbols: vec![end],
        productions: Vec::new(),
        entries: Vec::new(),
        actions: Vec::new(),
        recoveries: Vec::new(),
        types,
        names: Vec::new(),
        labels: Interner::default(),
        skips: Vec::new(),
        externs: Vec::new(),
        unused: Vec::new(),
    };
    let mut lowering = Lowering {
        model,
        diagnostics,
        rules: &file.rules,
        damaged: file.damaged,
        meanings: FastMap::default(),
        levels: FastMap::default(),
        endless: Vec::new(),
        terms: Interner::default(),
        term_data: Vec::new(),
        pending: std::collections::VecDeque::new(),
        inlining: Vec::new(),
        sources: 0,
        budget: ways::MAX_EXPANSION,
    };
    lowering.check_header_types();
    lowering.check_pieces();
    lowering.declare_tokens(&file.tokens, file.layout.is_some());
    file.layout.iter().for_each(|layout| lowering.declare_layout(layout));
    lowering.declare_rules();
    lowering.declare_levels(&file.levels);
    lowering.find_endless_parameters();
    lowering.lower_rules();
    file.contextual.iter().for_each(|contextual| lowering.mark_contextual(contextual));
    file.layout.iter().for_each(|layout| lowering.pair_brackets(layout));
    lowering.find_unused(&file.tokens, &file.levels);
    lowering.model.names = lowering.meanings.keys().chain(lowering.levels.keys()).map(Key::to_string).collect_vec();
    lowering.model.drop_unwanted_values();
    lowering.model
}

impl Lowering<'_> {
    fn error(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic);
    }

    /// An error that leaves the grammar other than the user meant it.
    fn fatal(&mut self, diagnostic: Diagnostic) {
        self.model.complete = false;
        self.error(diagnostic);
    }

    /// A type as the user wrote it, or else a stand-in that causes no further error.
    fn checked_type(&mut self, ty: TokenStream) -> TokenStream {
        let Some(fault) = type_check::fault(&ty, &self.model.header.generics) else { return ty };
        // A rule with parameters comes here once for each use.
        let place = format!("{:?}", fault.place);
        if !self.diagnostics.iter().any(|other| format!("{:?}", other.place) == place) {
            self.error(fault);
        }
        quote::ToTokens::into_token_stream(self.model.types.unknown())
    }

    fn check_header_types(&mut self) {
        let generics = &self.model.header.generics;
        let declarations = generics.parameters.iter().map(|parameter| &parameter.declaration);
        let fault = declarations.chain([&generics.where_clause]).find_map(|bounds| type_check::fault(bounds, generics));
        // Every item would repeat the fault, so none is written.
        if let Some(fault) = fault {
            self.model.header.name = None;
            self.error(fault);
        }
        self.model.header.error_type = self.model.header.error_type.take().map(|ty| self.checked_type(ty));
        self.model.header.token_type = self.model.header.token_type.take().map(|ty| self.checked_type(ty));
        self.model.header.state = self.model.header.state.take().map(|(name, ty)| (name, self.checked_type(ty)));
    }

    fn add_symbol(&mut self, name: String, terminal: bool, place: Place, ty: TypeId) -> Symbol {
        self.model.symbols.push(SymbolInfo {
            place,
            ty,
            kept: !terminal,
            item: None,
            label: None,
            is_implicit: false,
            rule: None,
            tail_of: None,
        });
        if terminal { self.model.grammar.add_terminal(name) } else { self.model.grammar.add_nonterminal(name) }
    }

    fn source(&mut self, place: Place, alternative: Option<(usize, usize)>) -> Source {
        self.sources += 1;
        Source { place, number: self.sources, alternative, node: None }
    }

    fn label(&mut self, name: &Ident) -> LabelId {
        LabelId::new(self.model.labels.intern(plain(name)))
    }

    /// Gives a name or a string its meaning, unless it has one.
    fn define(&mut self, key: Key, meaning: Meaning, place: Place) {
        match self.meanings.get(&key) {
            Some(&(_, first)) => self
                .fatal(Diagnostic::new(place, format!("`{key}` is defined twice")).related(first, "…and first here")),
            None => drop(self.meanings.insert(key, (meaning, place))),
        }
    }

    fn declare_rules(&mut self) {
        for (index, rule) in self.rules.iter().enumerate() {
            self.define(Key::Name(plain(&rule.name)), Meaning::Rule(index), rule.name.span().into());
        }
    }

    fn lower_rules(&mut self) {
        let plain_rules = self.rules.iter().enumerate().filter(|(_, rule)| rule.parameters.is_empty());
        let terms: Vec<(&Rule, TermId)> = plain_rules
            .map(|(index, rule)| (rule, self.term(Term::Rule(index, Vec::new()), rule.name.span().into())))
            .collect_vec();
        for &(rule, term) in terms.iter().filter(|(rule, _)| rule.public) {
            if let Some(symbol) = self.term_data[term.index()].symbol {
                self.add_entry(&rule.name, &rule.attributes, symbol);
            }
        }
        self.make_pending_rules();
        // Unused rules are expanded too, so that their mistakes show.
        for (_, term) in terms {
            self.shape(term);
        }
        self.make_pending_rules();
        self.check_names_in_unused_templates();
        if self.rules.iter().all(|rule| !rule.public) && self.diagnostics.is_empty() {
            let place = self.rules.first().map_or(self.model.header.place, |rule| rule.name.span().into());
            self.error(Diagnostic::new(
                place,
                "the grammar has no entry point; write `pub` before the rule to start from",
            ));
        }
        let grammar = &self.model.grammar;
        let is_large = grammar.symbol_count() > Grammar::MAX_SYMBOLS || grammar.rules().len() > Grammar::MAX_RULES;
        if is_large && self.model.complete {
            let (symbols, rules) = (Grammar::MAX_SYMBOLS, Grammar::MAX_RULES);
            let message = format!(
                "the grammar has more than {symbols} symbols or {rules} rules once its shorthand is written out"
            );
            self.fatal(Diagnostic::new(self.model.header.place, message));
        }
        self.model.complete &= !self.model.entries.is_empty();
    }

    fn add_entry(&mut self, name: &Ident, attributes: &Attributes, symbol: Symbol) {
        let snake = snake_case(&plain(name));
        if matches!(&*snake, "self" | "super" | "crate" | "_")
            || format!("r#{snake}").parse::<proc_macro2::TokenStream>().is_err()
        {
            return self.error(Diagnostic::new(
                name.span(),
                format!("a function cannot be named `{snake}`; rename this rule"),
            ));
        }
        let keyword = snake == "gen" || !crate::syntax::rust::is_name(&snake);
        let function = if keyword { Ident::new_raw(&snake, name.span()) } else { Ident::new(&snake, name.span()) };
        if let Some(other) = self.model.entries.iter().find(|entry| entry.function == function) {
            if self.model.grammar.name(other.symbol) != plain(name) {
                let diagnostic =
                    Diagnostic::new(name.span(), format!("two `pub` rules would both make the function `{snake}`"));
                self.error(diagnostic.related(other.function.span(), "…and this is the other rule"));
            }
            return;
        }
        self.model.grammar.add_start(symbol);
        self.model.entries.push(EntryPoint { function, docs: attributes.docs.clone(), symbol });
    }
}

/// `HTTPRequest2` becomes `http_request2`.
fn snake_case(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect_vec();
    let mut snake = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let starts_word = |before: char| {
            before != '_' && (!before.is_uppercase() || chars.get(index + 1).is_some_and(|after| after.is_lowercase()))
        };
        if c.is_uppercase() && index > 0 && starts_word(chars[index - 1]) {
            snake.push('_');
        }
        snake.extend(c.to_lowercase());
    }
    snake
}
