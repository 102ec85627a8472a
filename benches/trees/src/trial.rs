//! Timing edits. Each is undone before the next, and that is not timed.

use std::hint::black_box;
use std::time::Instant;

use precede::{Error, Tree};

use crate::edits::Edit;

#[derive(Clone, Copy)]
pub struct Outcome {
    pub seconds: f64,
    /// With the time to collect the errors.
    pub seconds_with_errors: f64,
    pub errors: usize,
}

pub fn ours(tree: &mut Tree, edit: &Edit) -> Outcome {
    let undo = edit.undo(tree.text());
    let (seconds, ()) = timed(|| edit.apply(tree));
    let (more, errors) = timed(|| tree.errors().collect::<Vec<Error>>());
    undo.apply(tree);
    Outcome { seconds, seconds_with_errors: seconds + more, errors: errors.len() }
}

/// Without dropping the result.
pub fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = black_box(work());
    (start.elapsed().as_secs_f64(), result)
}

pub fn percentile(percent: usize, values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() * percent).div_ceil(100) - 1]
}

pub fn duration(seconds: f64) -> String {
    if seconds < 1e-3 { format!("{:.1} µs", seconds * 1e6) } else { format!("{:.2} ms", seconds * 1e3) }
}

pub fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "**missed**" }
}
