//! Railroad diagrams, as SVG that wraps to a given width.
//!
//! A track enters each drawing at (0, 0), and leaves it at (`width`, `exit`). The SVG is flat, since
//! browsers limit the depth of a document.

use std::fmt::Write;

use unicode_width::UnicodeWidthStr;

use super::html;
use super::reference::{Kind, Shape, Word};

/// The radius of a bend. The paths below spell it out.
const R: i64 = 8;
/// Half the height of a box.
const HALF: i64 = 12;
/// The space between neighbours.
const GAP: i64 = 8;
/// From this many on, neighbouring alternatives of one symbol share a frame.
const MIN_FRAMED: usize = 6;

/// Bends, named for the heading before and after.
const EAST_SOUTH: &str = "q8 0 8 8";
const SOUTH_EAST: &str = "q0 8 8 8";
const EAST_NORTH: &str = "q8 0 8-8";
const NORTH_EAST: &str = "q0-8 8-8";
const SOUTH_WEST: &str = "q0 8-8 8";
const WEST_SOUTH: &str = "q-8 0-8 8";
const WEST_NORTH: &str = "q-8 0-8-8";

enum Mark<'a> {
    /// The relative commands of a path.
    Track(String),
    Word(&'a Word, i64),
    /// Its width and its height.
    Frame(i64, i64),
}

#[derive(Default)]
struct Drawing<'a> {
    width: i64,
    exit: i64,
    top: i64,
    bottom: i64,
    marks: Vec<(i64, i64, Mark<'a>)>,
}

/// The diagram and its width, which exceeds `room` only where there is nothing to wrap.
pub(super) fn svg(shape: &Shape, room: i64) -> (String, i64) {
    let mut whole = Drawing::default();
    let inner = draw(shape, room - 4 * R, false);
    let (end, exit) = (inner.width + 2 * R, inner.exit);
    whole.track(2, -6, "v12m0-6h14".into());
    whole.place(inner, 2 * R, 0);
    whole.track(end, exit, "h14m0-6v12".into());
    let (mut tracks, mut boxes) = (String::new(), String::new());
    for (x, y, mark) in whole.marks {
        let _ = match mark {
            Mark::Track(commands) => write!(tracks, "M{x} {y}{commands}"),
            Mark::Word(word, width) => write!(boxes, "{}", word_svg(word, x, y, width)),
            Mark::Frame(width, height) => write!(
                boxes,
                r#"<g class="frame"><rect x="{x}" y="{y}" width="{width}" height="{height}" rx="6"/><text x="{}" y="{}">one of</text></g>"#,
                x + 4 * R,
                y + GAP + HALF + 4
            ),
        };
    }
    let (width, top) = (end + 2 * R, whole.top.min(-6) - 2);
    let height = whole.bottom.max(exit + 6) + 2 - top;
    let size = format!(r#"width="{width}" height="{height}" viewBox="0 {top} {width} {height}""#);
    // It shrinks to fit only while it can still be read, and then scrolls.
    (format!(r#"<svg {size} style="min-width:{}px"><path d="{tracks}"/>{boxes}</svg>"#, width * 3 / 4), width)
}

fn word_svg(word: &Word, x: i64, y: i64, width: i64) -> String {
    let round = if matches!(word.kind, Kind::Literal | Kind::Token) { r#" rx="12""# } else { "" };
    let rect = format!(r#"<rect x="{x}" y="{}" width="{width}" height="24"{round}/>"#, y - HALF);
    let (class, text) = (html::class(word.kind), format!(r#"<text x="{}" y="{}">"#, x + width / 2, y + 4));
    match &word.phrase.0[..] {
        [(only, Some(anchor))] => {
            format!(r##"<a class="{class}" href="#{anchor}">{rect}{text}{}</text></a>"##, html::escape(only))
        }
        _ => format!(r#"<g class="{class}">{rect}{text}{}</text></g>"#, html::phrase(&word.phrase)),
    }
}

/// On the way back round a loop, the track runs `westward`.
fn draw(shape: &Shape, room: i64, westward: bool) -> Drawing<'_> {
    match shape {
        Shape::Word(only) => word(only),
        Shape::Sequence(parts) | Shape::Choice(parts) if let [only] = &parts[..] => draw(only, room, westward),
        Shape::Sequence(parts) => {
            let mut parts: Vec<Drawing<'_>> = parts.iter().map(|part| draw(part, room - 3 * R, westward)).collect();
            if westward {
                parts.reverse();
            }
            sequence(parts, room)
        }
        Shape::Choice(branches) => {
            let mut drawn = Vec::new();
            for run in branches.chunk_by(|a, b| lone(a).is_some() && lone(b).is_some()) {
                if run.len() >= MIN_FRAMED {
                    drawn.push(frame(run.iter().filter_map(lone).map(word), room - 4 * R));
                } else {
                    drawn.extend(run.iter().map(|branch| draw(branch, room - 4 * R, westward)));
                }
            }
            choice(drawn)
        }
        Shape::Optional(inner) => bypass(draw(inner, room - 4 * R, westward)),
        Shape::Loop(item, separator) => {
            repeat(draw(item, room - 2 * R, westward), draw(separator, room - 4 * R, !westward), westward)
        }
    }
}

/// The symbol, if the shape is nothing more.
fn lone(shape: &Shape) -> Option<&Word> {
    match shape {
        Shape::Word(word) if word.kind != Kind::Note => Some(word),
        Shape::Sequence(parts) if let [only] = &parts[..] => lone(only),
        _ => None,
    }
}

fn word(word: &Word) -> Drawing<'_> {
    let columns: usize = word.phrase.0.iter().map(|(text, _)| text.width()).sum();
    // A column is 0.6 of the size that `page.css` gives the font.
    let (size, padding) = if word.kind == Kind::Note { (11, 8) } else { (13, 18) };
    let width = columns as i64 * size * 6 / 10 + padding;
    Drawing { width, exit: 0, top: -HALF, bottom: HALF, marks: vec![(0, 0, Mark::Word(word, width))] }
}

fn sequence(parts: Vec<Drawing<'_>>, room: i64) -> Drawing<'_> {
    let fits = parts.iter().map(|part| part.width + GAP).sum::<i64>() - GAP <= room;
    let mut rows: Vec<Drawing<'_>> = Vec::new();
    for part in parts {
        match rows.last_mut() {
            Some(row) if fits || row.width + GAP + part.width <= room - 3 * R => {
                let (x, y) = (row.width, row.exit);
                row.track(x, y, format!("h{GAP}"));
                row.exit += part.exit;
                row.place(part, x + GAP, y);
            }
            _ => rows.push(part),
        }
    }
    let mut rows = rows.into_iter();
    let mut whole = rows.next().unwrap_or_default();
    let mut end = whole.width;
    for row in rows {
        let back = (whole.bottom + GAP).max(whole.exit + 2 * R);
        let y = back + (GAP - row.top).max(2 * R);
        let (down, west, on) = (back - whole.exit - 2 * R, 2 * R - end, y - back - 2 * R);
        whole.track(end, whole.exit, format!("{EAST_SOUTH}v{down}{SOUTH_WEST}h{west}{WEST_SOUTH}v{on}{SOUTH_EAST}"));
        (whole.width, whole.exit, end) = (whole.width.max(end + R), y + row.exit, 2 * R + row.width);
        whole.place(row, 2 * R, y);
    }
    if end < whole.width {
        whole.track(end, whole.exit, format!("h{}", whole.width - end));
    }
    whole
}

fn choice(mut branches: Vec<Drawing<'_>>) -> Drawing<'_> {
    if branches.len() == 1 {
        return branches.remove(0);
    }
    let widest = branches.iter().map(|branch| branch.width).max().unwrap_or(0);
    let mut whole = Drawing { width: widest + 4 * R, ..Drawing::default() };
    for (position, branch) in branches.into_iter().enumerate() {
        let (end, rest) = (2 * R + branch.width, widest - branch.width);
        if position == 0 {
            whole.exit = branch.exit;
            whole.track(0, 0, format!("h{}", 2 * R));
            whole.track(end, branch.exit, format!("h{}", rest + 2 * R));
            whole.place(branch, 2 * R, 0);
        } else {
            let y = (whole.bottom + GAP - branch.top.min(-GAP / 2)).max(whole.exit + 2 * R);
            let up = whole.exit + 2 * R - y - branch.exit;
            whole.track(0, 0, format!("{EAST_SOUTH}v{}{SOUTH_EAST}", y - 2 * R));
            whole.track(end, y + branch.exit, format!("h{rest}{EAST_NORTH}v{up}{NORTH_EAST}"));
            whole.place(branch, 2 * R, y);
        }
    }
    whole
}

/// Lists of keywords and operators would otherwise be most of a page.
fn frame<'a>(words: impl Iterator<Item = Drawing<'a>>, room: i64) -> Drawing<'a> {
    let mut whole = Drawing::default();
    let (mut x, mut y) = (8 * R, 0);
    for word in words {
        if x + word.width + GAP > room {
            (x, y) = (GAP, y + 2 * HALF + GAP / 2);
        }
        let next = x + word.width + GAP / 2;
        whole.place(word, x, y);
        x = next;
    }
    (whole.width, whole.top, whole.bottom) = (whole.width + GAP, -HALF - GAP, whole.bottom + GAP);
    whole.marks.insert(0, (0, whole.top, Mark::Frame(whole.width, whole.bottom - whole.top)));
    whole
}

fn bypass(inner: Drawing<'_>) -> Drawing<'_> {
    let (width, exit, top) = (inner.width, inner.exit, (inner.top - GAP).min(-2 * R));
    let mut whole = Drawing { width: width + 4 * R, exit, top, ..Drawing::default() };
    let (up, down) = (top + 2 * R, exit - top - 2 * R);
    whole.track(0, 0, format!("{EAST_NORTH}v{up}{NORTH_EAST}h{width}{EAST_SOUTH}v{down}{SOUTH_EAST}h{}", -2 * R));
    whole.track(0, 0, format!("h{}", 2 * R));
    whole.place(inner, 2 * R, 0);
    whole
}

fn repeat<'a>(item: Drawing<'a>, separator: Drawing<'a>, westward: bool) -> Drawing<'a> {
    let inner = item.width.max(separator.width + 2 * R);
    let (exit, y) = (item.exit, (item.bottom + GAP - separator.top).max(item.exit + 2 * R));
    let mut whole = Drawing { width: inner + 2 * R, exit, bottom: y + 4, ..Drawing::default() };
    let [item_x, separator_x] = [&item, &separator].map(|part| R + (inner - part.width) / 2);
    let (item_end, separator_end) = (item_x + item.width, separator_x + separator.width);
    let (down, up) = (y + separator.exit - exit - 2 * R, 2 * R - y);
    whole.track(0, 0, format!("h{item_x}"));
    whole.track(item_end, exit, format!("h{}", whole.width - item_end));
    whole.track(R + inner, exit, format!("{EAST_SOUTH}v{down}{SOUTH_WEST}h{}", separator_end - R - inner));
    whole.track(separator_x, y, format!("h{}{WEST_NORTH}v{up}{NORTH_EAST}", R - separator_x));
    // An arrow tells a loop from a bypass.
    let arrow = if westward { "m-2-3l4 3-4 3" } else { "m2-3l-4 3 4 3" };
    whole.track(if separator.width == 0 { separator_x } else { separator_end + 5 }, y + separator.exit, arrow.into());
    whole.place(item, item_x, 0);
    whole.place(separator, separator_x, y);
    whole
}

impl<'a> Drawing<'a> {
    fn track(&mut self, x: i64, y: i64, commands: String) {
        self.marks.push((x, y, Mark::Track(commands)));
    }

    /// Adds a part with its entry at a point, and grows to hold it.
    fn place(&mut self, part: Drawing<'a>, x: i64, y: i64) {
        self.width = self.width.max(x + part.width);
        (self.top, self.bottom) = (self.top.min(y + part.top), self.bottom.max(y + part.bottom));
        self.marks.extend(part.marks.into_iter().map(|(dx, dy, mark)| (x + dx, y + dy, mark)));
    }
}
