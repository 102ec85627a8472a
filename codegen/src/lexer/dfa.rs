//! The subset construction, and Moore's minimisation.

use std::collections::VecDeque;

use precede_grammar::{CollectVec, FastMap, Groups, Interner, Order};

use super::alphabet::{Alphabet, ClassId};
use super::nfa::{Nfa, Node, NodeId};
use super::{PatternId, State, StateId};
use precede_grammar::after_a_cycle;

pub(super) const MAX_STATES: usize = 10_000;
/// A few states of very many nodes would take as long as too many states.
const MAX_TOTAL_NODES: usize = 2_000_000;

pub(super) struct Dfa {
    /// For each state, the patterns that match there, the winner first.
    matches: Vec<Vec<PatternId>>,
    /// For each state, its transitions, sorted by class.
    edges: Vec<Vec<(ClassId, StateId)>>,
}

impl Dfa {
    /// Builds the automaton for `ranked`, in which earlier patterns win ties.
    /// If it grows too large, returns the pattern most to blame.
    pub(super) fn new(nfa: &Nfa, alphabet: &Alphabet, ranked: &[PatternId]) -> Result<Self, PatternId> {
        let mut closure = Closure { nfa, visited: vec![0; nfa.nodes.len()], round: 0 };
        let mut subsets: Interner<Vec<NodeId>> = Interner::default();
        subsets.intern(closure.of(&ranked.iter().map(|pattern| nfa.starts[pattern]).collect_vec()));
        let mut known: FastMap<Vec<NodeId>, StateId> = FastMap::default();
        let mut dfa = Self { matches: Vec::new(), edges: Vec::new() };
        let mut total = 0;
        while let Some(subset) = subsets.values().get(dfa.edges.len()) {
            total += subset.len();
            if dfa.edges.len() == MAX_STATES || total > MAX_TOTAL_NODES {
                let by_pattern = subset.chunk_by(|a, b| nfa.nodes[a.index()].0 == nfa.nodes[b.index()].0);
                return Err(by_pattern
                    .max_by_key(|nodes| nodes.len())
                    .map_or(ranked[0], |nodes| nfa.nodes[nodes[0].index()].0));
            }
            let (mut moved, mut matches) = (vec![Vec::new(); alphabet.len()], Vec::new());
            for node in subset {
                match &nfa.nodes[node.index()] {
                    (_, Node::Read(set, next)) => {
                        alphabet.classes[*set].iter().for_each(|class| moved[class.index()].push(*next))
                    }
                    (pattern, _) => matches.push(*pattern),
                }
            }
            let mut edges = Vec::new();
            for (class, nodes) in moved.into_iter().enumerate().filter(|(_, nodes)| !nodes.is_empty()) {
                let next =
                    *known.entry(nodes).or_insert_with_key(|nodes| StateId::new(subsets.intern(closure.of(nodes))));
                edges.push((ClassId::new(class), next));
            }
            dfa.matches.push(matches);
            dfa.edges.push(edges);
        }
        Ok(dfa)
    }

    pub(super) fn winner(&self, state: StateId) -> Option<PatternId> {
        self.matches[state.index()].first().copied()
    }

    pub(super) fn next(&self, state: StateId, class: ClassId) -> Option<StateId> {
        self.edges[state.index()].iter().find(|&&(other, _)| other == class).map(|&(_, next)| next)
    }

    /// Leaves in each state only the patterns up to the first that `prevails`.
    pub(super) fn drop_losers(&mut self, prevails: &dyn Fn(PatternId) -> bool) {
        for matches in &mut self.matches {
            matches.truncate(matches.iter().position(|&pattern| prevails(pattern)).map_or(usize::MAX, |last| last + 1));
        }
    }

    /// A pattern that beats `pattern`, if one that `prevails` does so wherever it matches.
    pub(super) fn always_beaten_by(
        &self,
        pattern: PatternId,
        prevails: &dyn Fn(PatternId) -> bool,
    ) -> Option<PatternId> {
        let mut winners = self.matches.iter().filter(|matches| matches.contains(&pattern)).map(|matches| {
            matches.iter().copied().take_while(|&other| other != pattern).find(|&other| prevails(other))
        });
        winners.next()?.filter(|_| winners.all(|winner| winner.is_some()))
    }

    /// The patterns that win on infinitely many texts.
    pub(super) fn endless_winners(&self) -> Vec<PatternId> {
        let successors: Vec<Vec<usize>> =
            self.edges.iter().map(|edges| edges.iter().map(|&(_, next)| next.index()).collect_vec()).collect_vec();
        let endless = after_a_cycle(&successors);
        self.matches
            .iter()
            .zip(endless)
            .filter_map(|(matches, endless)| matches.first().copied().filter(|_| endless))
            .collect_vec()
    }

    /// For each state, the fewest characters to a match, if there is a way.
    fn distances(&self) -> Vec<Option<usize>> {
        let mut before = vec![Vec::new(); self.edges.len()];
        for (state, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|(_, next)| before[next.index()].push(state));
        }
        let mut distances: Vec<Option<usize>> =
            self.matches.iter().map(|matches| matches.first().map(|_| 0)).collect_vec();
        let mut queue: VecDeque<(usize, usize)> =
            (0..distances.len()).filter_map(|state| Some((state, distances[state]?))).collect();
        while let Some((state, distance)) = queue.pop_front() {
            for &earlier in &before[state] {
                if distances[earlier].is_none() {
                    distances[earlier] = Some(distance + 1);
                    queue.push_back((earlier, distance + 1));
                }
            }
        }
        distances
    }

    /// The minimal automaton, without the states that lead to no match.
    pub(super) fn minimised(mut self, alphabet: &Alphabet) -> Vec<State> {
        let distances = self.distances();
        self.edges.iter_mut().for_each(|edges| edges.retain(|(_, next)| distances[next.index()].is_some()));
        // Starting from distances spares a round for each link of a long chain. The start state
        // stays alone, since generated code treats the first character specially.
        let mut initial = Interner::default();
        let mut blocks: Vec<usize> = (0..self.edges.len())
            .map(|state| initial.intern((state == 0, &self.matches[state], distances[state])))
            .collect_vec();
        let mut count = initial.values().len();
        loop {
            let mut signatures: Interner<(usize, Vec<(ClassId, usize)>)> = Interner::default();
            let signature = |state: usize| {
                (
                    blocks[state],
                    self.edges[state].iter().map(|&(class, next)| (class, blocks[next.index()])).collect_vec(),
                )
            };
            blocks = (0..self.edges.len()).map(|state| signatures.intern(signature(state))).collect_vec();
            if std::mem::replace(&mut count, signatures.values().len()) == count {
                break;
            }
        }
        let mut states = Vec::new();
        for (state, edges) in self.edges.iter().enumerate() {
            if blocks[state] == states.len() {
                let mut by_target: Groups<usize, ClassId> = Groups::default();
                edges.iter().for_each(|&(class, next)| by_target.add(blocks[next.index()], class));
                let edges = by_target
                    .0
                    .into_iter()
                    .map(|(next, classes)| (alphabet.set_of(&classes), StateId::new(next)))
                    .collect_vec();
                states.push(State { matches: self.matches[state].clone(), edges });
            }
        }
        states
    }
}

struct Closure<'a> {
    nfa: &'a Nfa,
    /// The round in which each node was last seen.
    visited: Vec<usize>,
    round: usize,
}

impl Closure<'_> {
    /// The nodes that read or match, reached from `nodes` without reading. Patterns keep their order.
    fn of(&mut self, nodes: &[NodeId]) -> Vec<NodeId> {
        self.round += 1;
        let all = &self.nfa.nodes;
        let mut reached: Vec<NodeId> = Vec::new();
        for nodes in nodes.chunk_by(|a, b| all[a.index()].0 == all[b.index()].0) {
            let (first, lazy) = (reached.len(), self.nfa.lazy.contains(&all[nodes[0].index()].0));
            let mut pending: Vec<NodeId> = nodes.iter().rev().copied().collect_vec();
            while let Some(node) = pending.pop() {
                if std::mem::replace(&mut self.visited[node.index()], self.round) == self.round {
                    continue;
                }
                match &all[node.index()].1 {
                    Node::Choice(options) => pending.extend(options.iter().rev()),
                    Node::Read(..) => reached.push(node),
                    Node::Match => {
                        reached.push(node);
                        // What the pattern prefers less than this match is given up.
                        if lazy {
                            break;
                        }
                    }
                }
            }
            if !lazy {
                reached[first..].order();
            }
        }
        reached
    }
}
