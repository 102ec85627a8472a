//! Cycles in a graph whose nodes are positions.

use crate::order::CollectVec;

/// Which nodes of a graph lie on a cycle or after one.
pub fn after_a_cycle(successors: &[Vec<usize>]) -> Vec<bool> {
    let mut incoming = vec![0_usize; successors.len()];
    successors.iter().flatten().for_each(|&next| incoming[next] += 1);
    let mut sources: Vec<usize> = (0..successors.len()).filter(|&node| incoming[node] == 0).collect_vec();
    while let Some(node) = sources.pop() {
        for &next in &successors[node] {
            incoming[next] -= 1;
            sources.extend((incoming[next] == 0).then_some(next));
        }
    }
    incoming.into_iter().map(|count| count > 0).collect_vec()
}
