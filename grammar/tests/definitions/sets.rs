use std::collections::BTreeSet;

use precede_grammar::{Grammar, Sets, Symbol, SymbolSet};
use precede_reference::random::Family;

use crate::grammars;

/// The two outermost symbols of every form that each symbol derives in one step or more.
fn ends(grammar: &Grammar, mirrored: bool) -> Vec<BTreeSet<Vec<Symbol>>> {
    let mut ends = vec![BTreeSet::<Vec<Symbol>>::new(); grammar.symbol_count()];
    loop {
        let before = ends.clone();
        for (_, rule) in grammar.rules() {
            let mut rhs = rule.rhs.clone();
            if mirrored {
                rhs.reverse();
            }
            let forms = rhs.iter().fold(BTreeSet::from([Vec::new()]), |forms, &symbol| {
                let tails: Vec<Vec<Symbol>> = before[symbol.index()].iter().cloned().chain([vec![symbol]]).collect();
                let join = |form: &Vec<Symbol>, tail: &Vec<Symbol>| form.iter().chain(tail).copied().take(2).collect();
                forms.iter().flat_map(|form| tails.iter().map(move |tail| join(form, tail))).collect()
            });
            ends[rule.lhs.index()].extend(forms);
        }
        if before == ends {
            return ends;
        }
    }
}

fn listed(set: &SymbolSet) -> BTreeSet<Symbol> {
    set.iter().collect()
}

#[test]
fn sets_are_what_derivations_give() {
    for (cfg, grammar) in grammars(&[Family::Operator, Family::Solid, Family::Empty], 150) {
        let sets = Sets::new(&grammar);
        let (starts, finishes) = (ends(&grammar, false), ends(&grammar, true));
        let terminal = |symbol: &Symbol| grammar.is_terminal(*symbol);
        let outermost = |forms: &BTreeSet<Vec<Symbol>>| forms.iter().filter_map(|form| form.first().copied()).collect();
        let operators = |forms: &BTreeSet<Vec<Symbol>>| {
            forms.iter().filter_map(|form| form.iter().copied().find(terminal)).collect()
        };
        for symbol in grammar.nonterminals() {
            let (starts, finishes) = (&starts[symbol.index()], &finishes[symbol.index()]);
            let found = [Sets::head, Sets::tail, Sets::leading, Sets::trailing].map(|set| listed(set(&sets, symbol)));
            let wanted: [BTreeSet<Symbol>; 4] =
                [outermost(starts), outermost(finishes), operators(starts), operators(finishes)];
            assert_eq!(found, wanted, "{symbol:?} in\n{}", cfg.to_bnf());
            assert_eq!(listed(sets.first(symbol)), wanted[0].iter().copied().filter(terminal).collect());
            assert_eq!(sets.is_nullable(symbol), starts.contains(&Vec::new()));
        }
    }
}

#[test]
fn follow_sets_are_the_textbooks() {
    let bnf = "E -> T X\nX -> + T X | ε\nT -> F Y\nY -> * F Y | ε\nF -> ( E ) | id";
    let grammar = crate::convert(&precede_reference::cfg::Cfg::from_bnf(bnf));
    let sets = Sets::new(&grammar);
    let follow = |symbol| sets.follow(symbol).iter().map(|token| grammar.name(token)).collect::<String>();
    assert_eq!(grammar.nonterminals().map(follow).collect::<Vec<_>>(), ["$)", "$+)", "$)", "$+*)", "$+)"]);
}
