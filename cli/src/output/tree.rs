//! Parse trees as text, JSON and DOT. Trees can be deep, so none of this recurses.

use std::io::{self, Write};

use precede_grammar::Grammar;
use precede_theory::{NodeId, Tree};
use serde_json::json;

/// Graphviz refuses a label of over 16 kB, and a far shorter one already makes the picture useless.
const MAX_DOT_CHARS: usize = 200;

pub(crate) struct Shown<'a> {
    pub(crate) grammar: &'a Grammar,
    pub(crate) tree: &'a Tree,
    /// What each token matched, where the grammar has a lexer.
    pub(crate) texts: &'a [&'a str],
}

impl Shown<'_> {
    /// Each node with its depth, its name, and its text if it is a token that has one.
    fn nodes(&self) -> impl Iterator<Item = (NodeId, usize, &str, Option<&str>)> {
        let mut texts = self.texts.iter().copied();
        self.tree.walk().map(move |(id, depth)| {
            let node = self.tree.node(id);
            (id, depth, self.grammar.name(node.symbol), if node.rule.is_none() { texts.next() } else { None })
        })
    }

    fn label(&self, id: NodeId, name: &str, text: Option<&str>) -> String {
        let node = self.tree.node(id);
        match text.map(|text| format!("{text:?}")).filter(|quoted| quoted != name) {
            Some(quoted) => format!("{name} {quoted}"),
            None if node.rule.is_some() && node.children.is_empty() => format!("{name} ε"),
            None => name.into(),
        }
    }

    pub(crate) fn text(&self, output: &mut impl Write) -> io::Result<()> {
        // For each ancestor, how many of its children are yet to come.
        let mut left: Vec<usize> = Vec::new();
        for (id, depth, name, text) in self.nodes() {
            left.truncate(depth);
            let mut branches = String::new();
            if let Some((siblings, above)) = left.split_last_mut() {
                *siblings -= 1;
                branches.extend(above.iter().map(|&left| if left > 0 { "│  " } else { "   " }));
                branches += if *siblings > 0 { "├─ " } else { "└─ " };
            }
            writeln!(output, "{branches}{}", self.label(id, name, text))?;
            left.push(self.tree.node(id).children.len());
        }
        Ok(())
    }

    /// `{"symbol": …, "children": […]}`, or for a token `{"symbol": …}` with any `"text"`.
    pub(crate) fn json(&self) -> String {
        let (mut json, mut open) = (String::new(), 0);
        for (id, depth, name, text) in self.nodes() {
            json += &"]}".repeat(open - depth);
            json += if json.is_empty() || json.ends_with('[') { "" } else { "," };
            let is_inner = self.tree.node(id).rule.is_some();
            let rest = if is_inner {
                ",\"children\":[".into()
            } else {
                text.map_or("}".into(), |text| format!(",\"text\":{}}}", json!(text)))
            };
            json += &format!("{{\"symbol\":{}{rest}", json!(name));
            open = depth + usize::from(is_inner);
        }
        json + &"]}".repeat(open)
    }

    pub(crate) fn dot(&self, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "digraph tree {{\n  ordering=out;")?;
        for (id, _, name, text) in self.nodes() {
            let mut label = self.label(id, name, text);
            if let Some((cut, _)) = label.char_indices().nth(MAX_DOT_CHARS) {
                label.replace_range(cut.., "…");
            }
            // Graphviz reads entities and backslash escapes even inside quotes.
            let label = label.replace('&', "&amp;").replace('\\', "\\\\").replace('"', "\\\"");
            let shape = if self.tree.node(id).rule.is_some() { "ellipse" } else { "box" };
            writeln!(output, "  n{} [label=\"{label}\", shape={shape}];", id.index())?;
            self.tree
                .node(id)
                .children
                .iter()
                .try_for_each(|child| writeln!(output, "  n{} -> n{};", id.index(), child.index()))?;
        }
        writeln!(output, "}}")
    }
}
