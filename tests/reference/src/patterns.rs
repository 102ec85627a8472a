//! Seeded random lexers, and texts for them.

use crate::Rng;

const CHARS: [char; 6] = ['a', 'b', 'c', 'A', 'é', '🦀'];

fn regex(rng: &mut Rng, depth: usize) -> String {
    match if depth == 0 { 0 } else { rng.below(8) } {
        0 | 1 => rng.pick(&["a", "b", "c", "é", "🦀", "[ab]", "[a-cA]", "[^a]", "[^bé]", ".", r"\w", r"\p{Ll}"]).into(),
        2..=4 => regex(rng, depth - 1) + &regex(rng, depth - 1),
        5 => format!("({}|{})", regex(rng, depth - 1), regex(rng, depth - 1)),
        _ => format!("({}){}", regex(rng, depth - 1), rng.pick(&["*", "*", "+", "+", "?", "{2,3}", "*?"])),
    }
}

/// Patterns in order of declaration, each with whether it is a literal.
pub fn patterns(rng: &mut Rng) -> Vec<(String, bool)> {
    let pattern = |rng: &mut Rng| match rng.percent(45) {
        true => ((0..=rng.below(3)).map(|_| rng.pick(&CHARS)).collect(), true),
        false => (regex(rng, 3), false),
    };
    (0..3 + rng.below(4)).map(|_| pattern(rng)).collect()
}

/// A text with long stretches over few characters, where scans run far.
pub fn text(rng: &mut Rng) -> String {
    let stretch = |rng: &mut Rng| {
        let (pair, longest) = ([rng.pick(&CHARS), rng.pick(&CHARS)], rng.pick(&[2, 4, 60]));
        (0..=rng.below(longest)).map(|_| rng.pick(&pair)).collect::<String>()
    };
    (0..=rng.below(4)).map(|_| stretch(rng)).collect()
}
