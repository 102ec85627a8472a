//! The Chomsky hierarchy.

use precede_grammar::{Grammar, Symbol};

/// The most restricted class that a grammar's rules fit. Its language may belong to a smaller one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChomskyType {
    /// Type 3: a nonterminal stands only at the end of a right side.
    RightLinear,
    /// Type 3: a nonterminal stands only at the start of a right side.
    LeftLinear,
    /// Type 2: every left side is one nonterminal.
    ContextFree,
    /// Type 1: no rule shortens a form, except that a start on no right side may vanish.
    ContextSensitive,
    /// Type 0.
    Unrestricted,
}

impl ChomskyType {
    /// 0 to 3.
    pub fn number(self) -> u8 {
        match self {
            Self::RightLinear | Self::LeftLinear => 3,
            Self::ContextFree => 2,
            Self::ContextSensitive => 1,
            Self::Unrestricted => 0,
        }
    }
}

/// Classifies `rules`, each a left and a right side. `symbols` tells the terminals and the start; its own rules are ignored.
pub fn chomsky_type(symbols: &Grammar, rules: &[(Vec<Symbol>, Vec<Symbol>)]) -> ChomskyType {
    let start = crate::start(symbols);
    let only_terminals =
        |part: Option<&[Symbol]>| part.unwrap_or_default().iter().all(|&symbol| symbols.is_terminal(symbol));
    let start_is_used = rules.iter().any(|(_, rhs)| rhs.contains(&start));
    if rules.iter().any(|(lhs, _)| lhs.len() != 1) {
        let grows = rules.iter().all(|(lhs, rhs)| lhs.len() <= rhs.len() || (*lhs == [start] && !start_is_used));
        if grows { ChomskyType::ContextSensitive } else { ChomskyType::Unrestricted }
    } else if rules.iter().all(|(_, rhs)| only_terminals(rhs.split_last().map(|(_, front)| front))) {
        ChomskyType::RightLinear
    } else if rules.iter().all(|(_, rhs)| only_terminals(rhs.get(1..))) {
        ChomskyType::LeftLinear
    } else {
        ChomskyType::ContextFree
    }
}
