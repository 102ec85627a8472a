//! Fused plans of far more grammars than could be compiled, run from their bytes.

use precede::__private::{END, Plan, trace_kinds};
use precede::{Action, Method, Table};
use precede_codegen::internal::Checked;
use precede_engine::machine::decide::Step;
use precede_engine::viable::Recogniser;
use precede_reference::Rng;
use precede_reference::canonical::Lr1;
use precede_reference::cfg::Cfg;
use precede_reference::random::{Family, reduced};
use precede_reference::tree::Tree;

/// Each rule that a parser reduces by, or the position of the error.
type Steps = Result<Vec<String>, usize>;

/// With no actions, so that every unit and empty rule may be fused. Also gives how many are.
fn load(cfg: &Cfg) -> Option<(impl Fn(&[usize]) -> Steps, usize)> {
    let source = format!("parser G; {}", cfg.to_precede(|_| String::new(), |_, _| None));
    let checked = Checked::new(source.parse().unwrap());
    let (encoded, source) = (checked.encoded?, checked.analysis?.plan?);
    let names: &'static [&str] = encoded.names.into_iter().map(|name| &*name.leak()).collect::<Vec<_>>().leak();
    let lists = [names, &names[..encoded.labels.len()], &[]];
    let plan =
        &*Box::leak(Box::new(Plan::new(encoded.bytes.leak(), encoded.sizes, encoded.bits, lists, encoded.loops)));
    let bottom = encoded.codes.of(source.augmented.bottoms[0]);
    let grammar = &source.augmented.grammar;
    let units = grammar.rules().filter(|(id, rule)| encoded.fused[id.index()] && rule.rhs.len() == 1);
    let fused_units: Vec<String> = units
        .map(|(_, rule)| format!("{} {}", grammar.name(rule.lhs), grammar.name(rule.rhs[0])).replace('"', ""))
        .collect();
    let parse = move |sentence: &[usize]| {
        let kind = |&symbol: &usize| names.iter().position(|name| name.trim_matches('"') == cfg.names[symbol]).unwrap();
        let tokens = sentence.iter().map(kind).zip(0..).map(|(kind, at)| (kind as u16, at..at + 1));
        // A trace takes fused steps apart and decides again, so the parser's own are checked beside it.
        let (mut parser, mut reductions) = (Recogniser::new(plan, bottom), 0);
        let stop = tokens.clone().map(|token| token.0).chain([END]).position(|kind| {
            loop {
                match parser.step(kind) {
                    Some(Step::Reduce(..)) => reductions += 1,
                    other => break other.is_none(),
                }
            }
        });
        let mut steps = Vec::new();
        for step in trace_kinds(plan, Table::new(Method::Mixed, &[], &[]), bottom, tokens) {
            match step.action {
                Action::Reduce { left, right, .. } => {
                    steps.push(format!("{left} {}", right.join(" ").replace('"', "")))
                }
                Action::Error => {
                    assert_eq!(stop, Some(step.span.start));
                    return Err(step.span.start);
                }
                _ => {}
            }
        }
        let unfused = steps.iter().filter(|&step| !fused_units.contains(step)).count();
        assert_eq!((stop, reductions), (None, unfused + 1), "one more accepts");
        Ok(steps)
    };
    Some((parse, encoded.fused.iter().filter(|&&is_fused| is_fused).count()))
}

fn postorder(tree: &Tree, cfg: &Cfg) -> Vec<String> {
    let Tree::Node(rule, children) = tree else { return Vec::new() };
    let right: Vec<&str> = cfg.rules[*rule].rhs.iter().map(|&symbol| &*cfg.names[symbol]).collect();
    let own = format!("{} {}", cfg.names[cfg.rules[*rule].lhs], right.join(" "));
    children.iter().flat_map(|child| postorder(child, cfg)).chain([own]).collect()
}

/// Compares some sentences and near misses with canonical LR(1). Gives the number of fused rules.
fn compare(cfg: &Cfg, rng: &mut Rng) -> Option<usize> {
    let (reference, (parse, fused)) = (Lr1::new(cfg)?, load(cfg)?);
    for sentence in cfg.sentences(rng, 12, 10).into_iter().filter(|sentence| sentence.len() < 40) {
        for string in [rng.mutate(&sentence, &cfg.terminals()), sentence] {
            let wanted = reference.parse(&string).map(|tree| postorder(&tree, cfg));
            assert_eq!(parse(&string), wanted, "{:?} in\n{}", cfg.text(&string), cfg.to_bnf());
        }
    }
    Some(fused)
}

#[test]
fn a_fused_plan_makes_the_steps_of_canonical_lr1() {
    let mut rng = Rng(53);
    let fused: usize = (0..2500).filter_map(|_| compare(&reduced(&mut rng, Family::Empty), &mut rng)).sum();
    assert!(fused > 300, "{fused}");
}

#[test]
fn chains_are_fused_up_to_their_limit() {
    let fused = |bnf: &str| compare(&Cfg::from_bnf(bnf), &mut Rng(59)).unwrap();
    let chain = |len: usize| {
        let units: String = (1..=len).map(|at| format!("N{at} -> N{}\n", at + 1)).collect();
        fused(&format!("N0 -> N1 b\n{units}N{} -> a a", len + 1))
    };
    assert_eq!([3, 64, 65].map(chain), [3, 64, 64]);
    assert_eq!(fused("N0 -> a N1 b\nN1 -> N2 | N3 c\nN2 -> N4\nN3 -> N4\nN4 -> d d"), 3);
}
