//! The sparse rows of all states, laid into one array so that each fills the gaps of the others.
//!
//! A row's default stands at its start, and its cell for a token or a column that many words later. Each such cell
//! holds its own offset, which tells it from the cells of other rows.

use alloc::vec;
use alloc::vec::Vec;

use super::cell::{Cell, LIMIT};
use crate::sections::Words;
use crate::{State, Symbol};

/// How many words before its start a row has its symbol and its summary.
const HEADER: usize = 1;

/// A row, before it has its place.
pub struct Row {
    /// The symbol on top of the stack.
    pub symbol: Symbol,
    /// Where its [`Summary`](super::Summary) starts.
    pub summary: usize,
    /// The cell for any token that has none among `cells`.
    pub default: Cell,
    /// By the number of a token or of a column.
    pub cells: Vec<(u16, Cell)>,
}

/// The array, and where each row starts. No offset is looked up beyond `width`.
pub(super) fn write(rows: &[Row], width: usize) -> Option<(Vec<u64>, Vec<State>)> {
    let starts = starts(rows, width);
    let last = starts.iter().map(|start| start.0 as usize).max().filter(|&last| last < LIMIT)?;
    let mut words = vec![0; last + width];
    for (row, start) in rows.iter().zip(&starts) {
        words[start.0 as usize - HEADER] = u64::from(row.symbol.0) << 16 | (row.summary as u64) << 32;
        let words = &mut words[start.0 as usize..];
        words[0] = row.default.placed(&starts);
        for &(offset, cell) in &row.cells {
            words[offset as usize] = cell.placed(&starts) | offset as u64;
        }
    }
    Some((words, starts))
}

#[derive(Clone, Copy)]
pub(super) struct Rows(pub(super) Words);

impl Rows {
    /// The cell at an offset from a state's start, and whether it is the state's own.
    #[inline(always)]
    pub(super) fn get(self, state: State, offset: usize) -> (Cell, bool) {
        let word = self.0.at(state.0 as usize + offset);
        (Cell(word), word as u16 == offset as u16)
    }

    #[inline(always)]
    pub(super) fn default(self, state: State) -> Cell {
        Cell(self.0.at(state.0 as usize))
    }

    #[inline(always)]
    pub(super) fn symbol(self, state: State) -> Symbol {
        Symbol((self.0.at(state.0 as usize - HEADER) >> 16) as u16)
    }

    #[inline]
    pub(super) fn summary(self, state: State) -> usize {
        (self.0.at(state.0 as usize - HEADER) >> 32) as usize
    }
}

/// Places the largest rows first. Up to 64 states get different remainders by 64, so that a set of them fits in a word.
fn starts(rows: &[Row], width: usize) -> Vec<State> {
    let mut by_size: Vec<Vec<usize>> = vec![Vec::new(); 33];
    for (index, row) in rows.iter().enumerate() {
        by_size[(row.cells.len() as u64 + 1).pow(2).ilog2() as usize].push(index);
    }
    let (mut starts, mut taken, mut offsets) = (vec![State(0); rows.len()], Vec::new(), Vec::new());
    for alike in by_size.iter().rev() {
        let mut word = 0_usize;
        for &index in alike {
            offsets.clear();
            offsets.extend(0..=HEADER);
            rows[index].cells.iter().for_each(|&(offset, _)| offsets.push(HEADER + offset as usize));
            let barred = if rows.len() <= 64 { !1_u64.rotate_left(index as u32 + 63) } else { 0 };
            // What did not fit the last row seldom fits one of its size, so the search goes on from near there.
            let start = claim(&mut taken, word.saturating_sub(2), barred, &offsets, HEADER + width);
            (starts[index], word) = (State((HEADER + start) as u32), start / 64);
        }
    }
    starts
}

/// Takes the first start from `64 * word` on at which all offsets are free. It tries 64 starts at once.
fn claim(taken: &mut Vec<u64>, mut word: usize, barred: u64, offsets: &[usize], width: usize) -> usize {
    let start = loop {
        if taken.len() < word + width / 64 + 3 {
            taken.resize(word + width / 64 + 3, 0);
        }
        let (taken, mut blocked, mut index) = (&taken[word..], barred, 0);
        while blocked != u64::MAX && index < offsets.len() {
            let (at, shift) = (offsets[index] / 64, offsets[index] % 64);
            blocked |= taken[at] >> shift | taken[at + 1] << 1 << (63 - shift);
            index += 1;
        }
        if blocked != u64::MAX {
            break 64 * word + blocked.trailing_ones() as usize;
        }
        word += 1;
    };
    for offset in offsets {
        taken[(start + offset) / 64] |= 1 << ((start + offset) % 64);
    }
    start
}

#[test]
fn every_lookup_finds_its_own_rows_cell_or_none() {
    let cell = |row: usize, offset: u16| (usize::from(offset).pow(2) % (row + 2) == 1).then(|| Cell::link(row));
    for count in [64, 300] {
        let row = |row: usize| Row {
            symbol: Symbol::new(row),
            summary: 7 * row,
            default: Cell::shift(count - 1 - row, 3),
            cells: (3..200).filter_map(|offset| Some((offset, cell(row, offset)?))).collect(),
        };
        let (words, starts) = write(&(0..count).map(row).collect::<Vec<_>>(), 200).unwrap();
        let rows = Rows(crate::sections::read::<1>(crate::sections::write([&words]).leak())[0]);
        for (row, &start) in starts.iter().enumerate() {
            assert_eq!((rows.symbol(start), rows.summary(start)), (Symbol::new(row), 7 * row));
            assert_eq!((rows.default(start).next(), rows.default(start).units()), (starts[count - 1 - row], 3));
            assert!(count > 64 || start.0 as usize % 64 == row);
            for offset in 3..200 {
                let (found, is_own) = rows.get(start, offset.into());
                assert_eq!(is_own.then(|| found.next()), cell(row, offset).map(Cell::next));
            }
        }
    }
}
