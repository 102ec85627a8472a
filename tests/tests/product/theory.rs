//! The theory library on random grammars with empty rules, cycles and useless symbols.

use std::collections::BTreeSet;

use precede_grammar::{Method, Relation, Table};
use precede_reference::cfg::{Cfg, Rule};
use precede_reference::random::{Family, wild};
use precede_reference::{Rng, brute_force};
use precede_theory::*;

const LENGTH: usize = 4;

fn budget() -> Budget<'static> {
    Budget::new(50_000_000)
}

fn grammars(count: usize) -> impl Iterator<Item = (Cfg, Grammar)> {
    let mut rng = Rng(21);
    [Family::Empty, Family::Empty, Family::Solid].into_iter().cycle().take(count).map(move |family| {
        let (cfg, mut grammar) = (wild(&mut rng, family), Grammar::default());
        for (symbol, name) in cfg.names.iter().enumerate() {
            let add = if cfg.is_terminal(symbol) { Grammar::add_terminal } else { Grammar::add_nonterminal };
            add(&mut grammar, name);
        }
        for rule in &cfg.rules {
            grammar.add_rule(ours(&[rule.lhs])[0], ours(&rule.rhs), None);
        }
        grammar.add_start(ours(&[cfg.start()])[0]);
        (cfg, grammar)
    })
}

/// Symbol 0 is `$`.
fn ours(symbols: &[usize]) -> Vec<Symbol> {
    symbols.iter().map(|symbol| Symbol::new(symbol + 1)).collect()
}

fn text(grammar: &Grammar, sentence: &[Symbol]) -> String {
    sentence.iter().map(|&symbol| grammar.name(symbol)).collect()
}

/// By brute force. Every terminal is one letter.
fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    let rule = |(_, rule): (_, &precede_grammar::Rule)| Rule {
        lhs: rule.lhs.index(),
        rhs: rule.rhs.iter().map(|symbol| symbol.index()).collect(),
        prec: None,
    };
    let cfg = Cfg {
        names: grammar.symbols().map(|symbol| grammar.name(symbol).into()).collect(),
        rules: grammar.rules().map(rule).collect(),
        levels: Vec::new(),
    };
    if cfg.rules.is_empty() {
        return BTreeSet::new();
    }
    assert_eq!(cfg.start(), grammar.starts()[0].index());
    brute_force::sentences(&cfg, LENGTH).iter().map(|sentence| cfg.text(sentence).replace(' ', "")).collect()
}

/// Checks that the tree obeys the grammar, and that both of its derivations lead to the sentence.
fn assert_tree(grammar: &Grammar, tree: &Tree, sentence: &[Symbol]) {
    for node in tree.walk().map(|(id, _)| tree.node(id)) {
        let children: Vec<Symbol> = node.children.iter().map(|&child| tree.node(child).symbol).collect();
        assert_eq!(
            node.rule.map(|rule| (grammar.rule(rule).lhs, &grammar.rule(rule).rhs)),
            (!grammar.is_terminal(node.symbol)).then_some((node.symbol, &children))
        );
    }
    for forms in [tree.leftmost().collect::<Vec<_>>(), tree.rightmost().collect()] {
        assert_eq!((&forms[0][..], &forms[forms.len() - 1][..]), (grammar.starts(), sentence));
    }
}

#[test]
fn every_stage_keeps_the_language_and_every_form_has_its_shape() {
    for (cfg, grammar) in grammars(150) {
        let wanted = sentences(&grammar);
        for &form in Form::ALL {
            let steps = transform(&grammar, form, &mut budget()).unwrap();
            let result = &steps.last().unwrap().grammar;
            assert!(
                form.holds_for(result) && (form == Form::NoUseless || Form::NoEmpty.holds_for(result)),
                "{form:?} of\n{}",
                cfg.to_bnf()
            );
            // The stages of the largest form are checked under the others.
            for step in steps.iter().skip(if form == Form::OperatorGreibach { steps.len() - 1 } else { 0 }) {
                assert_eq!(sentences(&step.grammar), wanted, "{form:?}, {} of\n{}", step.title, cfg.to_bnf());
            }
        }
    }
}

#[test]
fn shapes_are_told_apart() {
    for &form in Form::ALL {
        assert!(grammars(150).any(|(_, grammar)| !form.holds_for(&grammar)), "{form:?}");
    }
}

#[test]
fn many_nullable_symbols_make_few_rules() {
    let mut grammar = Grammar::default();
    let (start, a) = (grammar.add_nonterminal("S"), grammar.add_terminal("a"));
    let parts: Vec<Symbol> = (0..60).map(|part| grammar.add_nonterminal(format!("P{part}"))).collect();
    grammar.add_rule(start, parts.clone(), None);
    parts
        .iter()
        .flat_map(|&part| [(part, vec![a]), (part, vec![])])
        .for_each(|(lhs, rhs)| _ = grammar.add_rule(lhs, rhs, None));
    grammar.add_start(start);
    let result = transform(&grammar, Form::NoEmpty, &mut budget()).unwrap().pop().unwrap().grammar;
    assert!(
        result.rules().len() < 1000 && sentences(&result) == ["", "a", "aa", "aaa", "aaaa"].map(String::from).into()
    );
    assert!(transform(&grammar, Form::NoEmpty, &mut Budget::new(100)).is_err());
}

#[test]
fn all_parsers_agree_with_brute_force() {
    for (cfg, grammar) in grammars(200) {
        let language = brute_force::language(&cfg, LENGTH);
        for string in cfg.short_strings(130).iter().filter(|string| string.len() <= LENGTH) {
            let (sentence, count) = (ours(string), language.get(string).map_or(0, Vec::len));
            let mut trees = Chart::new(&grammar, &sentence, &mut budget()).unwrap().trees(&mut budget()).unwrap();
            assert!(trees.len() == count && (count < 2 || trees[0] != trees[1]), "{string:?} in\n{}", cfg.to_bnf());
            for strategy in
                [Strategy::TopDownBreadth, Strategy::TopDownDepth, Strategy::BottomUpBreadth, Strategy::BottomUpDepth]
            {
                let tree = search(&grammar, &sentence, strategy, &mut budget()).unwrap();
                assert_eq!(tree.is_some(), count > 0, "{strategy:?} on {string:?} in\n{}", cfg.to_bnf());
                trees.extend(tree);
            }
            trees.iter().for_each(|tree| assert_tree(&grammar, tree, &sentence));
        }
    }
}

#[test]
fn cyk_spans_several_words_of_its_bitsets() {
    for (cfg, grammar) in grammars(60).filter(|(cfg, _)| cfg.is_reduced()) {
        let mut rng = Rng(1);
        for sentence in
            cfg.sentences(&mut rng, 3, 90).into_iter().filter(|sentence| (65..200).contains(&sentence.len()))
        {
            for string in [rng.mutate(&sentence, &cfg.terminals()), sentence] {
                let accepted = Chart::new(&grammar, &ours(&string), &mut budget()).unwrap().accepts();
                assert_eq!(accepted, precede_reference::earley::recognise(&cfg, &string).is_ok(), "{}", cfg.to_bnf());
            }
        }
    }
}

#[test]
fn listing_finds_the_shortest_sentences_ambiguity_and_difference() {
    let mut previous: Option<(Grammar, BTreeSet<String>)> = None;
    for (cfg, grammar) in grammars(300) {
        let (language, wanted) = (brute_force::language(&cfg, LENGTH), sentences(&grammar));
        let listed = shortest_sentences(&grammar, 10_000, LENGTH, &mut budget()).found;
        assert!(
            listed.is_sorted_by_key(Vec::len)
                && listed.len() == wanted.len()
                && listed.iter().all(|sentence| wanted.contains(&text(&grammar, sentence))),
            "{}",
            cfg.to_bnf()
        );
        // With no limit on length, a finite language must still end the search.
        assert!(!shortest_sentences(&grammar, 5, usize::MAX, &mut budget()).out_of_budget);

        let found = ambiguity(&grammar, LENGTH, &mut budget()).found;
        let shortest = language.iter().filter(|(_, trees)| trees.len() > 1).map(|(sentence, _)| sentence.len()).min();
        assert_eq!(
            found.as_ref().map(|found| (found.sentence.len(), found.trees.len())),
            shortest.map(|length| (length, 2)),
            "{}",
            cfg.to_bnf()
        );

        for sentence in random_sentences(&grammar, 5, LENGTH, 9, &mut budget()).unwrap() {
            assert!(wanted.contains(&text(&grammar, &sentence)));
        }
        if let Some((other, others)) = &previous {
            let found = difference(&grammar, other, LENGTH, &mut budget())
                .found
                .map(|found| (found.sentence.concat(), found.in_first));
            assert_eq!(
                found.as_ref().map(|(sentence, _)| sentence.len()),
                wanted.symmetric_difference(others).map(String::len).min()
            );
            assert!(
                found.is_none_or(|(sentence, in_first)| wanted.contains(&sentence) == in_first
                    && others.contains(&sentence) != in_first)
            );
        }
        previous = Some((grammar, wanted));
    }
}

#[test]
fn combinations_have_the_right_languages() {
    let all: Vec<Grammar> = grammars(60).map(|(_, grammar)| grammar).collect();
    let product = |a: &BTreeSet<String>, b: &BTreeSet<String>| {
        a.iter().flat_map(|a| b.iter().map(move |b| a.clone() + b)).filter(|both| both.len() <= LENGTH).collect()
    };
    for [first, second] in all.array_windows() {
        let (a, b) = (sentences(first), sentences(second));
        assert_eq!(sentences(&union(first, second)), &a | &b);
        assert_eq!(sentences(&concatenation(first, second)), product(&a, &b));
        assert_eq!(
            sentences(&star(first)),
            (0..LENGTH).fold(BTreeSet::from([String::new()]), |all, _| &all | &product(&all, &a))
        );
        assert_eq!(sentences(&reversal(first)), a.iter().map(|sentence| sentence.chars().rev().collect()).collect());
    }
}

#[test]
fn precedence_functions_compare_as_the_table_says_or_have_a_true_cycle() {
    let mut outcomes = [0; 2];
    for table in grammars(300).map(|(_, grammar)| Table::textbook(&grammar, Method::Operator)) {
        match precedence_functions(&table) {
            Functions::Values(values) => {
                for (&(left, f, _), &(right, _, g)) in values.iter().flat_map(|a| values.iter().map(move |b| (a, b))) {
                    assert!(table.cell(left, right).iter().all(|relation| relation as i8 - 1 == f.cmp(&g) as i8));
                }
                outcomes[0] += 1;
            }
            Functions::Cycle(cycle) => {
                for (&(from, relation), &(to, _)) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                    assert!(match (from, to) {
                        (Function::F(left), Function::G(right)) => table.cell(left, right).contains(relation),
                        (Function::G(right), Function::F(left)) => table
                            .cell(left, right)
                            .contains(if relation == Relation::Greater { Relation::Less } else { relation }),
                        _ => false,
                    });
                }
                assert!(cycle.iter().any(|&(_, relation)| relation == Relation::Greater));
                outcomes[1] += 1;
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 30), "{outcomes:?}");
}
