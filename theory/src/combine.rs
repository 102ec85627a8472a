//! The closure properties of context-free languages. Terminals are matched by name.

use std::collections::HashMap;

use precede_grammar::{Grammar, Symbol};

use crate::transform::draft::Draft;

/// A grammar for the sentences of either.
pub fn union(first: &Grammar, second: &Grammar) -> Grammar {
    join(&[first, second], |_, starts| starts.iter().map(|&start| vec![start]).collect())
}

/// A grammar for a sentence of the first, followed by one of the second.
pub fn concatenation(first: &Grammar, second: &Grammar) -> Grammar {
    join(&[first, second], |_, starts| vec![starts.to_vec()])
}

/// A grammar for any number of sentences in a row.
pub fn star(grammar: &Grammar) -> Grammar {
    join(&[grammar], |all, starts| vec![vec![all, starts[0]], Vec::new()])
}

/// A grammar for the sentences read backwards.
pub fn reversal(grammar: &Grammar) -> Grammar {
    let mut draft = Draft::new(grammar);
    draft.rules.iter_mut().for_each(|(_, rhs)| rhs.reverse());
    draft.finish()
}

/// Puts the grammars side by side under a new start, whose right sides `top` makes from it and theirs.
fn join(parts: &[&Grammar], top: impl Fn(Symbol, &[Symbol]) -> Vec<Vec<Symbol>>) -> Grammar {
    let mut terminals: HashMap<&str, Symbol> = HashMap::new();
    let mut symbols = Grammar::default();
    for name in parts.iter().flat_map(|part| part.terminals().skip(1).map(|terminal| part.name(terminal))) {
        terminals.entry(name).or_insert_with(|| symbols.add_terminal(name));
    }
    symbols.set_start(Symbol::END);
    let (mut draft, mut starts) = (Draft::new(&symbols), Vec::new());
    for part in parts {
        let rename = |symbol: Symbol| {
            terminals
                .get(part.name(symbol))
                .copied()
                .filter(|_| part.is_terminal(symbol))
                .unwrap_or_else(|| draft.fresh(part.name(symbol)))
        };
        let renamed: Vec<Symbol> = part.symbols().map(rename).collect();
        draft.rules.extend(part.rules().map(|(_, rule)| {
            (renamed[rule.lhs.index()], rule.rhs.iter().map(|symbol| renamed[symbol.index()]).collect())
        }));
        starts.push(renamed[crate::start(part).index()]);
    }
    let start = draft.fresh("S0");
    draft.start = start;
    draft.rules.extend(top(start, &starts).into_iter().map(|rhs| (start, rhs)));
    draft.finish()
}
