//! Random changes, against a model that keeps the text in UTF-16, as the protocol sees it.

use std::ops::Range;

use language_server::Language;
use precede_reference::Rng;
use serde_json::{Value, json};

use crate::client::{Client, at, number, range};
use crate::lists::LISTS;
use crate::lua::LUA;

const ANY: [&str; 12] = ["\n", "\r", "\r\n", " ", " ", "é", "𝒳", "€", "\u{feff}", "(", ")", "a"];
const OF_LUA: [&str; 12] =
    ["local x ", "function f()\n", " end ", "t = {", "}", "k = 1", "'", "--", "[[", "]]", "if a then ", ".."];

struct Model(Vec<u16>);

impl Model {
    fn lines(&self) -> Vec<Range<usize>> {
        let (mut lines, mut start, mut at) = (Vec::new(), 0, 0);
        while at < self.0.len() {
            let width = match self.0[at..] {
                [0x0D, 0x0A, ..] => 2,
                [0x0D | 0x0A, ..] => 1,
                _ => 0,
            };
            if width > 0 {
                lines.push(start..at);
                start = at + width;
            }
            at += width.max(1);
        }
        lines.push(start..at);
        lines
    }

    fn index(&self, (line, column): (usize, usize)) -> usize {
        let index = self.lines().get(line).map_or(self.0.len(), |line| line.end.min(line.start + column));
        index - usize::from(matches!(self.0.get(index), Some(0xDC00..=0xDFFF)))
    }

    /// Sometimes beyond its line, or the text.
    fn position(&self, rng: &mut Rng) -> (usize, usize) {
        let lines = self.lines();
        let line = rng.below(lines.len() + 1);
        (line, rng.below(lines.get(line).map_or(0, Range::len) + 3))
    }

    fn change(&mut self, rng: &mut Rng, pieces: &[&str]) -> Value {
        let text: String = (0..rng.below(5)).map(|_| rng.pick(pieces)).collect();
        if rng.percent(3) {
            self.0 = text.encode_utf16().collect();
            return json!({ "text": text });
        }
        let first = self.position(rng);
        let second = if rng.percent(20) { self.position(rng) } else { (first.0, first.1 + rng.below(3)) };
        let (start, end) = (first.min(second), first.max(second));
        self.0.splice(self.index(start)..self.index(end), text.encode_utf16());
        json!({ "range": range(start, end), "text": text })
    }

    /// The line, column and length of what the language colours, in a tree of the whole text.
    fn tokens(&self, language: &Language) -> Vec<(usize, usize, usize)> {
        let tree = (language.tree)(&self.text());
        let units = |offset| tree.text()[..offset].encode_utf16().count();
        let is_coloured =
            |node: &precede::Node<'_>| (node.is_token() || node.is_skipped()) && (language.highlight)(*node).is_some();
        let (lines, mut tokens) = (self.lines(), Vec::new());
        for leaf in tree.root().descendants().filter(is_coloured) {
            let span = units(leaf.span().start)..units(leaf.span().end);
            for (number, line) in lines.iter().enumerate() {
                let mut shared = line.clone().filter(|index| span.contains(index));
                tokens.extend(shared.next().map(|first| (number, first - line.start, 1 + shared.count())));
            }
        }
        tokens
    }

    fn text(&self) -> String {
        String::from_utf16(&self.0).unwrap()
    }
}

fn follow(language: &'static Language, pieces: &[&str], seed: u64) {
    let (mut rng, mut model, mut client) = (Rng(seed), Model(Vec::new()), Client::open(language, ""));
    for _ in 0..10 {
        client.change((0..=rng.below(2)).map(|_| model.change(&mut rng, pieces)).collect());
        let (text, lines) = (model.text(), model.lines());
        let (fresh, context) = (Client::open(language, &text), format!("seed {seed}: {text:?}"));
        let tokens: Vec<_> = client.tokens().into_iter().map(|(line, column, len, _)| (line, column, len)).collect();
        assert_eq!(tokens, model.tokens(language), "{context}");
        assert_eq!(client.diagnostics, fresh.diagnostics, "{context}");

        let (line, column) = model.position(&mut rng);
        let params = json!({ "position": at(line, column), "range": range((0, 0), (line, column)) });
        for feature in ["codeAction", "completion", "documentSymbol", "foldingRange"] {
            assert_eq!(client.ask(feature, params.clone()), fresh.ask(feature, params.clone()), "{context}");
        }

        let index = |position: &Value| model.index((number(&position["line"]), number(&position["character"])));
        let selections = client.selections(at(line, column));
        let mut inner = model.index((line, column))..model.index((line, column));
        for outer in selections.iter().map(|range| index(&range["start"])..index(&range["end"])) {
            assert!(outer.start <= inner.start && inner.end <= outer.end, "{context}");
            inner = outer;
        }
        let end = (lines.len() - 1, lines[lines.len() - 1].len());
        assert_eq!(selections.last(), Some(&range((0, 0), end)), "{context}");
    }
}

#[test]
fn the_server_follows_random_changes() {
    for seed in 0..5 {
        follow(&LUA, &[ANY, OF_LUA].concat(), seed);
        follow(&LISTS, &[&ANY[..], &["(list a ", "(list 𝒳)"]].concat(), seed);
    }
}
