//! The trees of random grammars: their shapes against the reference parsers, and their edits against new trees.

use std::slice::Iter;

use precede::Node;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::context::Lexicon;
use precede_reference::tree::Tree;
use precede_reference::{Rng, brute_force};
use precede_tests_random::{CASES, TWINS, Twins, context, roles};
use precede_tests_trees::{Editor, check, rounds, told};

/// Names and nesting, and for each child the position at which it is bound.
fn shape(node: Node<'_>, has_fields: bool) -> String {
    let field: String = node.field_names().filter(|_| has_fields).map(|name| format!("{name}:")).collect();
    let children: String =
        node.children().filter(|child| !child.is_skipped()).map(|child| shape(child, has_fields)).collect();
    if node.is_token() { format!(" {field}{}", node.text()) } else { format!(" {field}({}{children})", node.name()) }
}

/// The same of a reference tree. In grammars with shorthand, each symbol of a rule is bound, but for the commas.
fn wanted(tree: &Tree, cfg: &Cfg, sentence: &mut Iter<'_, usize>, field: &str, has_fields: bool) -> String {
    let (rule, children) = match tree {
        Tree::Leaf(_) => {
            let name = &cfg.names[*sentence.next().unwrap()];
            return format!(" {}{name}", if name == "," { "" } else { field });
        }
        Tree::Node(rule, children) => (&cfg.names[cfg.rules[*rule].lhs], children.iter()),
    };
    if rule.starts_with('_') {
        return children.map(|child| wanted(child, cfg, sentence, field, has_fields)).collect();
    }
    let own = |at: usize| if has_fields { format!("x{at}:") } else { String::new() };
    let inner: String =
        children.enumerate().map(|(at, child)| wanted(child, cfg, sentence, &own(at), has_fields)).collect();
    format!(" {field}({rule}{inner})")
}

/// Each sentence that is tried, with its tree: all short ones by brute force, and longer ones by canonical LR(1).
fn parses(cfg: &Cfg) -> Vec<(Vec<usize>, Tree)> {
    let short = brute_force::language(cfg, 4).into_iter().filter(|_| cfg.levels.is_empty());
    let short = short.map(|(sentence, mut trees)| (sentence, trees.remove(0)));
    let (parser, long) = (Lr1::new(cfg), cfg.sentences(&mut Rng(3), 10, 15));
    let long = long
        .into_iter()
        .filter(|long| long.len() < 100)
        .filter_map(|long| Some((long.clone(), parser.as_ref()?.parse(&long).ok()?)));
    short.take(30).chain(long).collect()
}

#[test]
fn shapes_and_fields_are_those_of_the_reference_parsers() {
    let plain = CASES
        .iter()
        .flat_map(|case| case.subjects.iter().map(|subject| (case.bnf, subject.tree, case.kind == "shorthand")));
    let fused = roles::CASES.iter().map(|case| (case.bnf, case.tree, false));
    let mut count = 0;
    for (bnf, tree, has_fields) in plain.chain(fused) {
        let cfg = Cfg::from_bnf(bnf);
        for (sentence, reference) in parses(&cfg) {
            let tree = tree(&format!(" {} ", cfg.text(&sentence)));
            check(&tree);
            assert_eq!(
                shape(tree.root(), has_fields),
                wanted(&reference, &cfg, &mut sentence.iter(), "", has_fields),
                "{bnf}"
            );
            count += 1;
        }
    }
    assert!(count > 3000, "{count}");
}

#[test]
fn long_shorthand_gives_the_nodes_of_its_rules_written_out() {
    for Twins { bnf, tree: trees, .. } in TWINS {
        let cfg = Cfg::from_bnf(bnf);
        for text in cfg.sentences(&mut Rng(5), 40, 10).iter().map(|sentence| cfg.text(sentence)) {
            let [short, full] = trees.map(|tree| tree(&text));
            check(&short);
            assert_eq!(shape(short.root(), false), shape(full.root(), false), "{text:?} in\n{bnf}");
        }
    }
}

fn longest(cfg: &Cfg, rng: &mut Rng) -> Vec<usize> {
    let sentences = cfg.sentences(rng, 4, 30).into_iter().filter(|sentence| sentence.len() < 200);
    sentences.max_by_key(Vec::len).unwrap_or_default()
}

#[test]
fn edits_give_the_tree_of_the_new_text() {
    let (mut rng, mut valid) = (Rng(rounds(7) as u64), 0);
    for (case, subject) in CASES.iter().map(|case| (case, &case.subjects[0])) {
        let (cfg, tree) = (Cfg::from_bnf(case.bnf), subject.tree);
        let snippets: Vec<&str> =
            cfg.terminals().into_iter().map(|symbol| &*cfg.names[symbol]).chain([" ", "?"]).collect();
        let errors = &|text: &str| {
            told(subject.recover.map_or_else(|| tree(text).errors().collect(), |recover| recover(text).1), text)
        };
        valid += Editor { tree: &tree, errors, snippets: &snippets }.run(
            &cfg.text(&longest(&cfg, &mut rng)),
            rounds(4),
            &mut rng,
        )[0];
    }
    assert!(valid > 100, "{valid}");
}

#[test]
fn edits_hold_with_context_and_guards() {
    let (mut rng, mut valid) = (Rng(rounds(11) as u64), 0);
    for case in context::CASES {
        let cfg = Cfg::from_bnf(case.bnf);
        let lexicon = Lexicon::random(&cfg, &mut Rng(case.seed));
        let words: Vec<String> = cfg.terminals().into_iter().map(|symbol| lexicon.spell(&[symbol], &mut rng)).collect();
        let snippets: Vec<&str> = words.iter().map(String::as_str).chain([" ", "?"]).collect();
        let editor =
            Editor { tree: &case.tree, errors: &|text| told((case.recover)(text).1, text), snippets: &snippets };
        let text = lexicon.spell(&longest(&cfg, &mut rng), &mut rng);
        // A text without an ending uses up the search's whole allowance, each time.
        let count = if (case.recover)(&text).0.is_none() { 0 } else { 10 };
        valid += editor.run(&text, rounds(count), &mut rng)[0];
    }
    assert!(valid > 10, "{valid}");
}
