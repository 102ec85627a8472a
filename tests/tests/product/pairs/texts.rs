//! Seeded texts of the languages, valid and broken.

use precede_reference::Rng;

/// Which language to write.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Lines,
    Flat,
    Plain,
}

/// What is typed into a text to break it.
pub(super) const SNIPPETS: &[&str] = &[
    "(", ")", "((", "<", ">", ">>", "\"", "{", "}", "*", "/*", "*/", "#", ":", "=", ",", ";", "[", "]", " ", "\t",
    "\n", "\n ", "\n   ", "if ", "else", " a", " 300 ", "?",
];

fn expr(style: Style, depth: usize, rng: &mut Rng) -> String {
    let choice = if depth == 0 { 0 } else { rng.below(10) };
    let mut inner = || expr(style, depth - 1, rng);
    match (choice, style) {
        (1, _) => format!("{} >> {}", inner(), inner()),
        (2, _) => format!("{} / {}", inner(), inner()),
        (3, _) => format!("*{}", inner()),
        (4, _) => format!("({},\n {})", inner(), inner()),
        (5, _) => format!("<{} >", inner()),
        (6, Style::Lines) => format!("\"a #{{{}}} \"", inner()),
        (6, _) => format!("\"'if a'{{{}}}\"", inner()),
        (7, Style::Lines | Style::Flat) => "(else)".into(),
        (8, Style::Lines | Style::Flat) => "<<>>".into(),
        _ if rng.percent(4) => "300".into(),
        _ => rng.pick(&["a", "bc", "1", "20", "()"]).into(),
    }
}

fn statements(style: Style, indent: &str, rng: &mut Rng) -> String {
    let [end, open, close] = if style == Style::Lines { [""; 3] } else { [";", "[", "]"] };
    let block = |rng: &mut Rng| format!(":{end}{open}\n{}{close}", statements(style, &format!("{indent}  "), rng));
    let statement = |_| {
        let (value, after) = (expr(style, rng.below(4), rng), rng.pick(&["", "", "", " # c", " /* \n */", "\n"]));
        match rng.below(if indent.len() < 4 { 5 } else { 3 }) {
            0 => format!("{indent}{} = {value}{end}{after}\n", if style == Style::Plain { "X" } else { "x" }),
            3 => format!("{indent}if {value}{}", block(rng)),
            4 => format!("{indent}if {value}{}{indent}else{}", block(rng), block(rng)),
            _ => format!("{indent}{value}{end}{after}\n"),
        }
    };
    (0..2 - indent.len() / 4).map(statement).collect()
}

/// A sentence, though a number in it may be too large.
pub(super) fn program(style: Style, rng: &mut Rng) -> String {
    let text = statements(style, "", rng);
    match rng.below(8) {
        0 | 1 => text.trim_end().into(),
        2 => text.replace('\n', "\r\n"),
        3 => text.replace("  ", "\t"),
        _ => text,
    }
}

/// Sentences with up to three mistakes each.
pub(super) fn texts(style: Style, count: usize, rng: &mut Rng) -> Vec<String> {
    let text = |number: usize| {
        let mut text = program(style, rng);
        for _ in 0..number % 4 {
            let at = rng.below(text.len() + 1);
            match rng.below(8) {
                0 => text.truncate(at),
                1..4 => text.replace_range(at..text.len().min(at + 1 + rng.below(2)), ""),
                _ => text.insert_str(at, rng.pick(SNIPPETS)),
            }
        }
        text
    };
    (0..count).map(text).collect()
}
