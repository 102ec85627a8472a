//! The classes of viable stacks, as the runtime's `Prefixes` reads them.

use precede_grammar::{FastMap, Interner, Order, Plan, Symbol, refusable};

use super::switches::{Entry, Switch, SwitchId};
use super::{Codes, put16, put32};

/// Stands for the class that a symbol most often leads to. No symbol leads to the empty stack's.
const USUAL: u32 = 0;
const ENDING_BYTES: usize = 6;

pub(super) struct Prefixes {
    /// For each class its switch, and the rest of its record.
    classes: Vec<(SwitchId, [u32; 4])>,
    /// The halves of words of bits.
    sets: Vec<u32>,
    /// By the number of the symbol.
    usual: Vec<u32>,
    endings: Vec<u8>,
}

impl Prefixes {
    /// Adds the switches that it needs.
    pub(super) fn new(plan: &Plan, codes: &Codes, columns: usize, switches: &mut Vec<Switch<Entry>>) -> Self {
        let grammar = &plan.augmented.grammar;
        let mut this = Self { classes: Vec::new(), sets: Vec::new(), usual: usual(plan, codes), endings: Vec::new() };
        let mut known: FastMap<Vec<u32>, u32> = FastMap::default();
        let mut store = |sets: &mut Vec<u32>, halves: Vec<u32>| {
            *known.entry(halves).or_insert_with_key(|halves| {
                sets.extend_from_slice(halves);
                (sets.len() - halves.len()) as u32 / 2
            })
        };
        store(&mut this.sets, tokens(codes, columns, &mut refusable(grammar).iter()));
        let (mut distinct, first): (Interner<Switch<Entry>>, usize) = (Interner::default(), switches.len());
        let mut reads_at: FastMap<_, u32> = FastMap::default();
        for prefix in plan.prefixes() {
            let (mut symbols, mut exceptions) = (vec![0; 2 * codes.count().div_ceil(64)], Vec::new());
            for &(symbol, next) in &prefix.next {
                let code = codes.of(symbol);
                symbols[code as usize / 32] |= 1 << (code % 32);
                if next != this.usual[code as usize] {
                    exceptions.push((code, Entry::Class(next)));
                }
            }
            exceptions.order_by(|&(code, _)| code);
            let switch = first + distinct.intern(Switch { default: Entry::Class(USUAL), exceptions });
            let symbols = store(&mut this.sets, symbols);
            let reads = *reads_at
                .entry(&prefix.reads)
                .or_insert_with(|| store(&mut this.sets, tokens(codes, columns, &mut prefix.reads.iter())));
            let fields = [symbols, reads, (this.endings.len() / ENDING_BYTES) as u32, prefix.refuses.into()];
            this.classes.push((SwitchId::new(switch), fields));
            for ending in &prefix.endings {
                put32(&mut this.endings, &[ending.len as u32]);
                put16(&mut this.endings, &[codes.of(ending.lhs)]);
            }
        }
        this.classes.push((SwitchId::new(first), [0, 0, (this.endings.len() / ENDING_BYTES) as u32, 0]));
        switches.extend_from_slice(distinct.values());
        this
    }

    /// The four arrays, given where each switch starts.
    pub(super) fn arrays(self, starts: &[u32]) -> [Vec<u8>; 4] {
        let [mut sets, mut classes, mut usual] = [const { Vec::new() }; 3];
        put32(&mut sets, &self.sets);
        for (switch, fields) in self.classes {
            put32(&mut classes, &[starts[switch.index()]]);
            put32(&mut classes, &fields);
        }
        put32(&mut usual, &self.usual);
        [sets, classes, usual, self.endings]
    }
}

/// The terminals among some symbols, as the halves of words of bits.
fn tokens(codes: &Codes, columns: usize, symbols: &mut dyn Iterator<Item = Symbol>) -> Vec<u32> {
    let mut halves = vec![0; 2 * columns.div_ceil(64)];
    for symbol in symbols {
        let code = codes.of(symbol) as usize;
        if code < columns {
            halves[code / 32] |= 1 << (code % 32);
        }
    }
    halves
}

fn usual(plan: &Plan, codes: &Codes) -> Vec<u32> {
    // Only one symbol leads to a class.
    let (mut counts, mut usual) = (vec![0_u32; plan.prefixes().len()], vec![USUAL; codes.count()]);
    for prefix in plan.prefixes() {
        for &(symbol, next) in &prefix.next {
            let best = &mut usual[codes.of(symbol) as usize];
            counts[next as usize] += 1;
            if counts[next as usize] > counts[*best as usize] {
                *best = next;
            }
        }
    }
    usual
}
