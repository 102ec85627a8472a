use std::collections::BTreeSet;

use precede_grammar::{Grammar, Method, Relation, Sets, Symbol, Table, analyse};
use precede_reference::cfg::Cfg;
use precede_reference::random::Family;

use crate::{convert, grammars};

/// The relations of one cell, straight from the definitions of Floyd, and of Wirth and Weber.
fn defined(grammar: &Grammar, sets: &Sets, method: Method, a: Symbol, b: Symbol) -> BTreeSet<Relation> {
    let ends = vec![Symbol::END, grammar.starts()[0], Symbol::END];
    let mut relations = BTreeSet::new();
    for rhs in grammar.rules().map(|(_, rule)| &rule.rhs).chain([&ends]) {
        for at in 1..rhs.len() {
            let (x, y) = (rhs[at - 1], rhs[at]);
            let holds = if method == Method::Operator {
                let around = !grammar.is_terminal(y) && rhs.get(at + 1) == Some(&b) && a != Symbol::END;
                [
                    x == a && sets.leading(y).contains(b),
                    x == a && (y == b || around),
                    y == b && sets.trailing(x).contains(a),
                ]
            } else {
                let begins = grammar.is_terminal(b) && (y == b || sets.head(y).contains(b));
                [x == a && sets.head(y).contains(b), x == a && y == b, sets.tail(x).contains(a) && begins]
            };
            let all = [Relation::Less, Relation::Equal, Relation::Greater];
            relations.extend(all.into_iter().zip(holds).filter_map(|(relation, holds)| holds.then_some(relation)));
        }
    }
    relations
}

#[test]
fn cells_reasons_and_clashes_follow_the_definitions() {
    for (method, family) in [(Method::Operator, Family::Operator), (Method::Simple, Family::Solid)] {
        for (cfg, grammar) in grammars(&[family], 100) {
            let (table, sets) = (Table::textbook(&grammar, method), Sets::new(&grammar));
            let shown = grammar.symbols().filter(|&symbol| method == Method::Simple || grammar.is_terminal(symbol));
            assert_eq!(table.symbols().iter().copied().collect::<BTreeSet<_>>(), shown.collect());
            let mut clashes = Vec::new();
            for (&a, &b) in table.symbols().iter().flat_map(|a| table.symbols().iter().map(move |b| (a, b))) {
                let wanted = defined(&grammar, &sets, method, a, b);
                assert_eq!(BTreeSet::from_iter(table.cell(a, b).iter()), wanted, "{a:?} {b:?} in\n{}", cfg.to_bnf());
                assert_eq!(BTreeSet::from_iter(table.reasons(a, b).map(|fact| fact.relation)), wanted);
                assert_eq!(table.cell(a, b).bits(), wanted.iter().map(|&relation| 1 << relation as u8).sum());
                let sides = |reason: &&precede_grammar::Fact| reason.left.contains(a) && reason.right.contains(b);
                assert_eq!(table.facts().iter().filter(sides).count(), table.reasons(a, b).count());
                clashes.extend((wanted.len() > 1 && a != Symbol::END && b != Symbol::END).then_some((a, b)));
            }
            assert_eq!(table.clashes(), clashes);
        }
    }
}

/// `rows` has a line for each symbol, in the order of the columns, with `.` for a blank cell.
#[track_caller]
fn assert_table(bnf: &str, method: Method, rows: &str) -> Table {
    let table = analyse(&convert(&Cfg::from_bnf(bnf)), Some(method)).table;
    let row = |&a: &Symbol| {
        let cells = table.symbols().iter().map(|&b| table.cell(a, b).iter().map(Relation::sign).collect::<String>());
        let cells: Vec<String> = cells.map(|cell| if cell.is_empty() { ".".into() } else { cell }).collect();
        format!("{}: {}", table.grammar().name(a), cells.join(" "))
    };
    let found: Vec<String> = table.symbols().iter().map(row).collect();
    assert_eq!(found, rows.trim().lines().map(str::trim).collect::<Vec<_>>());
    table
}

#[test]
fn levels_settle_cells_and_a_prefix_use_gets_a_row_of_its_own() {
    let bnf = "%nonassoc ~\n%left -\n%right ^\n%precedence NEG\nE -> E ~ E | E - E | E ^ E | - E %prec NEG | n";
    let rows = "
        ~: . < < < < >
        -: > > < < < >
        ^: > > < < < >
        n: > > > . . >
        prefix -: > > > < < >
        $: < < < < < .";
    let table = assert_table(bnf, Method::Operator, rows);
    assert_eq!(table.prefix_forms(), [(table.symbols()[1], table.symbols()[4])]);
}

#[test]
fn only_infix_tokens_with_levels_are_split() {
    let forms = |bnf: &str| Table::textbook(&convert(&Cfg::from_bnf(bnf)), Method::Operator).prefix_forms().len();
    assert_eq!(forms("%left -\nE -> E - E | - E | - - n | -"), 1);
    assert_eq!(forms("%left - +\nE -> E - E | - E | E + E | + E | n"), 2);
    assert_eq!(forms("%left NEG\nE -> E - n | - n %prec NEG"), 1);
    assert_eq!(forms("E -> E - n | - n"), 0);
    assert_eq!(forms("%left P\nS -> A A | A b %prec P\nA -> a"), 0);
    assert_eq!(forms("%left - !\nE -> E - E | ! E | n ! n | -"), 0);
}

#[test]
fn a_cell_stays_open_where_levels_choose_differently() {
    let rows = "
        E: . > => . =>
        +: <= . . < .
        *: <= . . < .
        n: . > > . >
        $: <= . . < .";
    assert_table("%left +\n%left *\nE -> E + E | E * E | n", Method::Mixed, rows);
}

#[test]
fn an_empty_handle_ends_just_above_the_symbol_before_it() {
    let rows = "
        S: . . . . . . . =
        A: . . . . . = . .
        C: . . . . . . . >
        B: . . . . . > . .
        a: . = . < . > < .
        c: . . = . . . . >
        b: . . . . . > . .
        $: = . . . < . . .";
    let table = assert_table("S -> a A c C\nA -> B\nB -> ε | b\nC -> ε", Method::Mixed, rows);
    assert_eq!(table.facts().iter().filter(|fact| fact.after_empty_rule).count(), 2);
}
