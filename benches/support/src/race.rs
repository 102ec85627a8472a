//! Timing in interleaved rounds, so that all contestants meet the same noise.

use std::fmt::Debug;
use std::hint::black_box;
use std::time::{Duration, Instant};

const MIN_ROUNDS: usize = 11;
const TIME_PER_RACE: Duration = Duration::from_secs(3);
/// Inputs shorter than this are parsed many times in one sample.
const SHORT: usize = 1000;

/// Columns that are no parser tools, and so do not count as the fastest peer.
const YARDSTICKS: [&str; 2] = ["by hand", "serde_json"];

/// Makes one sample, in seconds.
pub type Sampler<'a> = Box<dyn FnMut() -> f64 + 'a>;

/// Samples the time to build a value from `text`. Dropping it is left out, except for short texts.
pub fn sampler<'a, T>(text: &'a str, parse: impl Fn(&'a str) -> T + 'a) -> Sampler<'a> {
    let repeats = if text.len() < SHORT { 5000 } else { 1 };
    Box::new(move || {
        let start = Instant::now();
        for _ in 1..repeats {
            black_box(parse(black_box(text)));
        }
        let _value = black_box(parse(black_box(text)));
        start.elapsed().as_secs_f64() / f64::from(repeats)
    })
}

/// Samples the time that all threads together spend on a processor.
pub fn processor_sampler<'a, T>(work: impl Fn() -> T + 'a) -> Sampler<'a> {
    unsafe extern "C" {
        safe fn clock() -> std::ffi::c_long;
    }
    const CLOCKS_PER_SEC: f64 = 1e6;
    Box::new(move || {
        let start = clock();
        let _value = black_box(work());
        (clock() - start) as f64 / CLOCKS_PER_SEC
    })
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The first sampler's median time, and for each sampler the median of its ratios to the first.
pub fn race(samplers: &mut [Sampler<'_>]) -> (f64, Vec<f64>) {
    let (start, count) = (Instant::now(), samplers.len());
    let mut rounds: Vec<Vec<f64>> = Vec::new();
    while rounds.len() < MIN_ROUNDS || start.elapsed() < TIME_PER_RACE {
        let mut round = vec![0.0; count];
        // Each goes first in turn, and runs once unmeasured, so that none inherits another's heap or caches.
        for index in (0..count).map(|offset| (offset + rounds.len()) % count) {
            samplers[index]();
            round[index] = samplers[index]();
        }
        rounds.push(round);
    }
    let ratios = (0..count).map(|index| median(rounds.iter().map(|round| round[index] / round[0]).collect())).collect();
    (median(rounds.iter().map(|round| round[0]).collect()), ratios)
}

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn speed(text: &str, seconds: f64) -> String {
    if text.len() < SHORT {
        format!("{:.0} ns", seconds * 1e9)
    } else {
        format!("{:.0} MB/s", text.len() as f64 / seconds / 1e6)
    }
}

pub type Contestant<'a, T> = (&'static str, &'a dyn Fn(&'a str) -> T);

/// Checks that all contestants build the same value, races them, and prints a row.
/// Returns the first one's lead over the fastest peer tool, unless the text is short.
pub fn row<'a, T: PartialEq + Debug>(
    name: &str,
    text: &'a str,
    contestants: &[Contestant<'a, T>],
    extra: Option<(&'static str, Sampler<'a>)>,
) -> Option<f64> {
    let wanted = contestants[0].1(text);
    for (tool, parse) in contestants {
        assert!(parse(text) == wanted, "{tool} builds another value from {name}");
    }
    drop(wanted);
    let (tools, mut samplers): (Vec<&str>, Vec<Sampler<'a>>) =
        contestants.iter().map(|&(tool, parse)| (tool, sampler(text, parse))).chain(extra).unzip();
    let (seconds, ratios) = race(&mut samplers);
    let peers = tools.iter().zip(&ratios).skip(1).filter(|(tool, _)| !YARDSTICKS.contains(tool));
    let lead = peers.map(|(_, &ratio)| ratio).fold(f64::INFINITY, f64::min);
    let cells: String = ratios[1..].iter().map(|ratio| format!(" {ratio:.2} |")).collect();
    println!("| {name} | {} |{cells} **{lead:.2}** |", speed(text, seconds));
    (text.len() >= SHORT).then_some(lead)
}
