//! The normal forms, and their shapes.

use precede_grammar::{Grammar, Method, Relation, Sets, Symbol, Table};

/// A shape that every context-free language has a grammar in.
///
/// In all but [`NoUseless`](Self::NoUseless), only a start symbol that is on no right side may
/// have an empty rule after a [`transform`](crate::transform()).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// No empty rules.
    NoEmpty,
    /// No rule `A → B`.
    NoUnit,
    /// Every nonterminal is reachable, and derives something.
    NoUseless,
    /// No `A ⇒+ A …`.
    NoLeftRecursion,
    /// `A → B C` and `A → a`; the start is on no right side.
    Chomsky,
    /// `A → a B1 … Bn`; the start is on no right side.
    Greibach,
    /// No two nonterminals side by side.
    Operator,
    /// `A → a B c C`, `A → a B b`, `A → a B` and `A → a`.
    OperatorGreibach,
    /// No two symbols have both `<` and `=` in the simple-precedence table.
    Stratified,
}

impl Form {
    /// Every form.
    pub const ALL: &[Self] = &[
        Self::NoEmpty,
        Self::NoUnit,
        Self::NoUseless,
        Self::NoLeftRecursion,
        Self::Chomsky,
        Self::Greibach,
        Self::Operator,
        Self::OperatorGreibach,
        Self::Stratified,
    ];

    /// A short name, such as `no-empty` or `cnf`.
    pub fn name(self) -> &'static str {
        match self {
            Self::NoEmpty => "no-empty",
            Self::NoUnit => "no-unit",
            Self::NoUseless => "no-useless",
            Self::NoLeftRecursion => "no-left-recursion",
            Self::Chomsky => "cnf",
            Self::Greibach => "gnf",
            Self::Operator => "operator",
            Self::OperatorGreibach => "operator-greibach",
            Self::Stratified => "stratified",
        }
    }

    /// Whether a grammar has this shape.
    pub fn holds_for(self, grammar: &Grammar) -> bool {
        let start = crate::start(grammar);
        let start_is_used = grammar.rules().any(|(_, rule)| rule.rhs.contains(&start));
        // Tests each right side, spelt with `a` for a terminal and `A` for a nonterminal.
        let each = |fits: &dyn Fn(&str) -> bool| {
            grammar.rules().all(|(_, rule)| {
                let shape: String =
                    rule.rhs.iter().map(|&symbol| if grammar.is_terminal(symbol) { 'a' } else { 'A' }).collect();
                if shape.is_empty() { rule.lhs == start && !start_is_used } else { fits(&shape) }
            })
        };
        match self {
            Self::NoEmpty => each(&|_| true),
            Self::NoUnit => grammar.rules().all(|(id, _)| !grammar.is_unit(id)),
            Self::NoUseless => {
                let (productive, reachable) = (grammar.productive(), grammar.reachable_from(&[start]));
                grammar.rules().all(|(_, rule)| {
                    reachable.contains(rule.lhs) && rule.rhs.iter().all(|&symbol| productive.contains(symbol))
                })
            }
            Self::NoLeftRecursion => {
                let sets = Sets::new(grammar);
                grammar.nonterminals().all(|symbol| !sets.head(symbol).contains(symbol))
            }
            Self::Chomsky => !start_is_used && each(&|shape| ["AA", "a"].contains(&shape)),
            Self::Greibach => !start_is_used && each(&|shape| shape.rfind('a') == Some(0)),
            Self::Operator => each(&|shape| !shape.contains("AA")),
            Self::OperatorGreibach => each(&|shape| "aAaA".starts_with(shape)),
            Self::Stratified => {
                let table = Table::textbook(grammar, Method::Simple);
                table.clashes().into_iter().all(|(left, right)| !yields_and_equals(&table, left, right))
            }
        }
    }
}

pub(crate) fn yields_and_equals(table: &Table, left: Symbol, right: Symbol) -> bool {
    [Relation::Less, Relation::Equal].into_iter().all(|relation| table.cell(left, right).contains(relation))
}
