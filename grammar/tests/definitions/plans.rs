use std::collections::BTreeSet;

use precede_grammar::{Decision, Method, Plan, Problem, Row, Symbol, TestId, analyse};
use precede_reference::Rng;
use precede_reference::brute_force::language;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::Family;
use precede_reference::tree::Tree;

use crate::{convert, grammars, ours};

fn arm(arms: &[(Symbol, Decision)], symbol: Symbol) -> Option<Decision> {
    arms.iter().find(|&&(other, _)| other == symbol).map(|&(_, decision)| decision)
}

/// Follows a plan to the letter.
fn run(plan: &Plan, sentence: &[usize]) -> Option<Tree> {
    let (mut symbols, mut trees, mut rest) = (vec![plan.augmented.bottoms[0]], vec![Tree::Leaf(0)], sentence);
    for _ in 0..1000 {
        let token = rest.first().map_or(Symbol::END, |&token| ours(token));
        let mut down = symbols.iter().rev().copied();
        let mut decision = match plan.row(down.next()?) {
            Row::Always(decision) => *decision,
            Row::ByToken(cells) => arm(cells, token)?,
        };
        while let Decision::Test(test) = decision {
            decision = arm(plan.test(test), down.next()?)?;
        }
        match decision {
            Decision::Shift if rest.is_empty() => return trees.pop().filter(|_| symbols == [plan.augmented.accept]),
            Decision::Shift => {
                symbols.push(token);
                trees.push(Tree::Leaf(*rest.split_off_first()?));
            }
            Decision::Reduce(id) => {
                let (rule, origin) = (plan.augmented.grammar.rule(id), plan.augmented.origin(id));
                symbols.truncate(symbols.strip_suffix(&rule.rhs[..])?.len());
                let mut children = trees.split_off(symbols.len());
                for &(position, unit) in &origin.units {
                    children[position] = Tree::Node(unit.index(), vec![children[position].clone()]);
                }
                symbols.push(rule.lhs);
                trees.push(match origin.rule {
                    Some(rule) => Tree::Node(rule.index(), children),
                    None => children.pop()?,
                });
            }
            Decision::Error | Decision::Test(_) => return None,
        }
    }
    None
}

fn texts(cfg: &Cfg) -> Vec<Vec<usize>> {
    let mut rng = Rng(3);
    let sentences = cfg.sentences(&mut rng, 15, 12);
    let mutants: Vec<_> = sentences.iter().map(|sentence| rng.mutate(sentence, &cfg.terminals())).collect();
    [sentences, mutants, cfg.short_strings(60)].concat()
}

/// Whether a chain of tests is longer than there are tests.
fn loops(plan: &Plan) -> bool {
    let step = |tests: BTreeSet<TestId>| {
        let arms = tests.into_iter().flat_map(|test| plan.test(test));
        arms.filter_map(|&(_, next)| if let Decision::Test(test) = next { Some(test) } else { None }).collect()
    };
    let all = || (0..plan.test_count()).map(TestId::new);
    !all().fold(all().collect(), |tests, _| step(tests)).is_empty()
}

/// Checks a grammar under every method, and returns the mixed method's plan.
fn assert_like_canonical(cfg: &Cfg) -> Option<Plan> {
    let (grammar, canonical) = (convert(cfg), Lr1::new(cfg));
    let analysis = analyse(&grammar, Some(Method::Mixed));
    // Levels can hide a cycle from an LR parser, but not from us.
    if !matches!(analysis.problems[..], [Problem::Defect(_), ..]) || cfg.levels.is_empty() {
        assert_eq!(analysis.plan.is_some(), canonical.is_some(), "{}", cfg.to_bnf());
    }
    let (canonical, texts) = (canonical?, texts(cfg));
    let textbook = [Method::Operator, Method::Simple].map(|method| analyse(&grammar, Some(method)).plan);
    for plan in textbook.iter().chain([&analysis.plan]).flatten() {
        for text in &texts {
            assert_eq!(run(plan, text), canonical.parse(text).ok(), "{} in\n{}", cfg.text(text), cfg.to_bnf());
        }
        assert_eq!(plan.loops(), loops(plan));
        let distinct: BTreeSet<_> = (0..plan.test_count()).map(|test| plan.test(TestId::new(test))).collect();
        assert_eq!(distinct.len(), plan.test_count(), "equal tests in\n{}", cfg.to_bnf());
    }
    analysis.plan
}

#[test]
fn plans_exist_for_exactly_the_lr1_grammars_and_build_the_same_trees() {
    let all = grammars(&[Family::Operator, Family::Solid, Family::Empty, Family::Levels], 1600);
    let plans: Vec<Plan> = all.filter_map(|(cfg, _)| assert_like_canonical(&cfg)).collect();
    assert!((300..1300).contains(&plans.len()), "{}", plans.len());
}

#[test]
fn context_can_be_any_distance_down_the_stack() {
    for (p, q) in [("c P | d", "c Q | d"), ("c R\nR -> d | e P", "c U\nU -> d | e Q")] {
        let bnf = format!("S -> a P x | a Q y | b P y | b Q x\nP -> {p}\nQ -> {q}");
        assert!(assert_like_canonical(&Cfg::from_bnf(&bnf)).unwrap().loops());
    }
}

#[test]
fn a_rule_that_only_reduces_needs_no_token() {
    let cfg = Cfg::from_bnf("S -> a n | b n | c x m | d y x m | e A | B z\nA -> k\nB -> k | k k");
    let plan = assert_like_canonical(&cfg).unwrap();
    let always = |name: &str| {
        matches!(plan.row(ours(cfg.names.iter().position(|other| other == name).unwrap())), Row::Always(_))
    };
    assert_eq!(["z", "n", "m", "k", "a"].map(always), [true, true, false, false, false]);
}

#[test]
fn operator_grammars_beyond_lr1_delay_their_unit_rules() {
    for bnf in [
        "S -> A a b | B a c\nA -> C\nB -> C\nC -> d | d C",
        "S -> a A b A b c | a B b A b a | S c d\nA -> D | d d\nB -> C\nD -> C\nC -> e",
    ] {
        let cfg = Cfg::from_bnf(bnf);
        assert!(assert_like_canonical(&cfg).is_none());
        let (plan, language) = (analyse(&convert(&cfg), None).plan.unwrap(), language(&cfg, 8));
        for text in texts(&cfg).iter().chain(language.keys()).filter(|text| text.len() <= 8) {
            assert_eq!(run(&plan, text).as_ref(), language.get(text).map(|trees| &trees[0]));
        }
    }
}

#[test]
fn a_conflict_that_levels_put_out_of_reach_is_none() {
    let rules = "S -> A x | a x T\nA -> a\nT -> B | C\nB -> b\nC -> b";
    assert!(assert_like_canonical(&Cfg::from_bnf(&format!("%left a x\n{rules}"))).is_some());
    assert!(assert_like_canonical(&Cfg::from_bnf(&format!("%right a x\n{rules}"))).is_none());
}

#[test]
fn a_choice_that_every_stack_makes_alike_needs_no_test() {
    // That `x` follows `A`, and so beats the shift, only shows at the bottom of the stack.
    let cfg = Cfg::from_bnf("%left a x\nS -> p L x | q L x\nL -> m L | A\nA -> a | a x y");
    let plan = assert_like_canonical(&cfg).unwrap();
    let a = ours(cfg.names.iter().position(|name| name == "a").unwrap());
    assert!(matches!(plan.row(a), Row::Always(Decision::Reduce(_))), "{:?}", plan.row(a));
}

#[test]
fn nonassoc_further_down_can_undo_a_conflict() {
    // `A` and the shift clash as soon as they meet. Only below `m` does `B` turn out to refuse the token.
    let rules = "S -> p M x\nM -> m B | m A x | m a x z\nB -> a %prec x\nA -> a";
    assert!(assert_like_canonical(&Cfg::from_bnf(&format!("%nonassoc x\n{rules}"))).is_some());
    assert!(assert_like_canonical(&Cfg::from_bnf(&format!("%left x\n{rules}"))).is_none());
}

#[test]
fn exponentially_many_item_sets_are_refused() {
    // After Ukkonen: an item set must know which of the tokens have not yet been seen.
    let grammar = |count: usize| {
        let rules = (0..count).map(|own| {
            let others: String =
                (0..count).filter(|&other| other != own).map(|other| format!(" | a{other} X{own}")).collect();
            format!("S -> X{own}\nX{own} -> b{own}{others}\n")
        });
        convert(&Cfg::from_bnf(&rules.collect::<String>()))
    };
    assert!(analyse(&grammar(7), None).plan.is_some());
    assert!(matches!(analyse(&grammar(20), None).problems[..], [Problem::TooLarge]));
}

#[test]
fn a_conflict_comes_with_a_shortest_sentence() {
    let grammar = convert(&Cfg::from_bnf("E -> E + E | n"));
    let [Problem::Conflict(conflict)] = &analyse(&grammar, Some(Method::Mixed)).problems[..] else { panic!() };
    let example = conflict.example.as_ref().unwrap();
    let sentence: String = example.readings[0].sentence.iter().map(|&token| grammar.name(token)).collect();
    assert_eq!((&*sentence, example.position, example.ambiguous), ("n+n+n", 3, true));
}
