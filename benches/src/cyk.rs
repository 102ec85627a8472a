//! CYK on bitsets, against the textbook's triple loop on a shorter sentence.

use precede_reference::Rng;
use precede_theory::{Budget, Chart, Grammar, Symbol};

use crate::inputs::Files;
use precede_benches_support::race::{heading, race, sampler};

/// A name, and rules in Chomsky normal form. Upper-case letters are nonterminals; the first starts.
const GRAMMARS: [(&str, &str); 2] = [
    ("ambiguous, most cells filled", "SAB SBC ABA Aa BCC Bb CAB Ca"),
    ("brackets, most cells empty", "SSS SAB SAC CSB Aa Bb"),
];

fn index(letter: u8) -> usize {
    usize::from(if letter == b'S' { 0 } else { letter - b'A' + 1 })
}

/// A cell is one word, with a bit for each nonterminal.
fn triple_loop(rules: &[&[u8]], sentence: &[u8]) -> bool {
    let len = sentence.len();
    let pairs: Vec<[u32; 3]> =
        rules.iter().filter(|rule| rule.len() == 3).map(|rule| [0, 1, 2].map(|at| 1 << index(rule[at]))).collect();
    let mut cells: Vec<Vec<u32>> = vec![vec![0; len + 1]; len];
    for (start, &token) in sentence.iter().enumerate() {
        rules.iter().filter(|rule| rule[1] == token).for_each(|rule| cells[start][start + 1] |= 1 << index(rule[0]));
    }
    for length in 2..=len {
        for start in 0..=len - length {
            let (end, mut cell) = (start + length, 0);
            for (&left, row) in cells[start][start + 1..end].iter().zip(&cells[start + 1..end]) {
                let right = row[end];
                for &[lhs, first, second] in &pairs {
                    cell |= if left & first != 0 && right & second != 0 { lhs } else { 0 };
                }
            }
            cells[start][end] = cell;
        }
    }
    cells[0][len] & 1 == 1
}

fn bitsets(rules: &[&[u8]], sentence: &[u8]) -> bool {
    let mut grammar = Grammar::default();
    let nonterminals = ["S", "A", "B", "C"].map(|name| grammar.add_nonterminal(name));
    let terminals = ["a", "b"].map(|name| grammar.add_terminal(name));
    let symbol = |&letter: &u8| -> Symbol {
        if letter >= b'a' { terminals[usize::from(letter - b'a')] } else { nonterminals[index(letter)] }
    };
    for rule in rules {
        grammar.add_rule(symbol(&rule[0]), rule[1..].iter().map(symbol).collect(), None);
    }
    grammar.add_start(nonterminals[0]);
    let sentence: Vec<Symbol> = sentence.iter().map(symbol).collect();
    Chart::new(&grammar, &sentence, &mut Budget::new(u64::MAX)).expect("the budget is endless").accepts()
}

/// `a` and `b`, balanced like brackets.
fn sentence(len: usize) -> String {
    let (mut rng, mut open) = (Rng(1), 0);
    let token = |left: usize| {
        let opens = open == 0 || (open < left && rng.percent(50));
        open = if opens { open + 1 } else { open - 1 };
        if opens { 'a' } else { 'b' }
    };
    (1..=len).rev().map(token).collect()
}

pub fn run(_: &Files) {
    heading("CYK", &["grammar", "bitsets, 1,000 tokens", "triple loop at 300 tokens", "triple loop at 1,000"]);
    let (short, long) = (sentence(300), sentence(1000));
    for (name, rules) in GRAMMARS {
        let rules: Vec<&[u8]> = rules.split(' ').map(str::as_bytes).collect();
        for text in [&short, &long] {
            assert_eq!(bitsets(&rules, text.as_bytes()), triple_loop(&rules, text.as_bytes()));
        }
        // The samplers are given the long text, since they would repeat a short one.
        let (seconds, ratios) = race(&mut [
            sampler(&long, |text| bitsets(&rules, text.as_bytes())),
            sampler(&long, |_| triple_loop(&rules, short.as_bytes())),
            sampler(&long, |text| triple_loop(&rules, text.as_bytes())),
        ]);
        println!("| {name} | {:.0} ms | {:.2} | {:.0} |", seconds * 1e3, ratios[1], ratios[2]);
    }
}
