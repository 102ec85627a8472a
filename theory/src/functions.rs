//! Floyd's precedence functions: numbers `f(a)` and `g(b)` that compare as `a` relates to `b`.

use std::collections::VecDeque;

use precede_grammar::{Relation, Symbol, Table};

/// One of the numbers sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    /// That of a symbol on the stack.
    F(Symbol),
    /// That of the next symbol.
    G(Symbol),
}

/// The outcome of [`precedence_functions`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Functions {
    /// Each of the table's symbols with the least `f` and `g`.
    Values(Vec<(Symbol, usize, usize)>),
    /// Each number must be `>` or `=` to the next, the last to the first, and at least one is `>`.
    Cycle(Vec<(Function, Relation)>),
}

/// Finds the precedence functions of a table, or why there are none.
pub fn precedence_functions(table: &Table) -> Functions {
    let (symbols, count) = (table.symbols(), table.symbols().len());
    // For each number, those that it must be at least, and whether it must be greater. `g` follows `f`.
    let mut below: Vec<Vec<(usize, bool)>> = vec![Vec::new(); 2 * count];
    for (f, &left) in symbols.iter().enumerate() {
        for (g, &right) in (count..).zip(symbols) {
            let cell = table.cell(left, right);
            for relation in cell.iter() {
                match relation {
                    Relation::Less => below[g].push((f, true)),
                    Relation::Greater => below[f].push((g, true)),
                    // Beside another relation, `=` with `$` only says when to accept.
                    Relation::Equal if cell.iter().count() > 1 && [left, right].contains(&Symbol::END) => {}
                    Relation::Equal => {
                        below[f].push((g, false));
                        below[g].push((f, false));
                    }
                }
            }
        }
    }
    let function =
        |node: usize| if node < count { Function::F(symbols[node]) } else { Function::G(symbols[node - count]) };
    let cycles = (0..2 * count).filter_map(|node| cycle_through(node, &below));
    if let Some(cycle) = cycles.min_by_key(Vec::len) {
        return Functions::Cycle(
            cycle
                .into_iter()
                .map(|(node, strict)| (function(node), if strict { Relation::Greater } else { Relation::Equal }))
                .collect(),
        );
    }
    let mut values = vec![0; 2 * count];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (node, below) in below.iter().enumerate() {
            let least = below.iter().map(|&(other, strict)| values[other] + usize::from(strict)).max().unwrap_or(0);
            changed |= std::mem::replace(&mut values[node], least) != least;
        }
    }
    Functions::Values((0..count).map(|index| (symbols[index], values[index], values[count + index])).collect())
}

/// A shortest cycle that leaves `start` by a strict edge.
fn cycle_through(start: usize, below: &[Vec<(usize, bool)>]) -> Option<Vec<(usize, bool)>> {
    let mut came_from: Vec<Option<(usize, bool)>> = vec![None; below.len()];
    let mut queue = VecDeque::from([start]);
    while came_from[start].is_none() {
        let node = queue.pop_front()?;
        for &(next, strict) in below[node].iter().filter(|&&(_, strict)| strict || node != start) {
            if came_from[next].is_none() {
                came_from[next] = Some((node, strict));
                queue.push_back(next);
            }
        }
    }
    let mut cycle: Vec<(usize, bool)> =
        std::iter::successors(came_from[start], |&(node, _)| came_from[node].filter(|_| node != start)).collect();
    cycle.reverse();
    Some(cycle)
}
