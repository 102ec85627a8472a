//! The three languages behind one interface.

use precede::Tree;
use precede_examples::json::Json;
use precede_examples::lua::Lua;
use precede_examples::python::Python;

pub struct Language {
    pub name: &'static str,
    pub extension: &'static str,
    pub tree: fn(&str) -> Tree,
    pub peer: fn() -> tree_sitter::Language,
    /// What stands before the first file, between two, and after the last.
    pub joints: [&'static str; 3],
    /// Cuts a file down to about so many bytes. Without this, files that are too long are left out.
    pub shorten: Option<fn(&str, usize) -> String>,
    /// The tokens that are names, numbers and strings.
    pub words: &'static [&'static str],
    /// The nodes that are statements or members.
    pub items: &'static [&'static str],
    /// One that ends with its line.
    pub comment: Option<&'static str>,
    /// A phrase with an opener and a closer, to type before an item. Each line gets that item's indentation.
    pub phrase: &'static str,
}

pub const LUA: Language = Language {
    name: "Lua",
    extension: "lua",
    tree: |text| Lua::block().tree(text),
    peer: || tree_sitter_lua::LANGUAGE.into(),
    // A file may end in `return`.
    joints: ["do\n", "\nend\ndo\n", "\nend\n"],
    shorten: None,
    words: &["NAME", "NUMERAL", "STRING", "LONG_STRING"],
    items: &["Statement"],
    comment: Some(" -- a note"),
    phrase: "if count(items) > 0 then\n  print(\"found\", items[1])\nend\n",
};

pub const JSON: Language = Language {
    name: "JSON",
    extension: "json",
    tree: |text| Json::value().tree(text),
    peer: || tree_sitter_json::LANGUAGE.into(),
    joints: ["[\n", ",\n", "\n]\n"],
    shorten: Some(shorten_json),
    words: &["NUMBER", "STRING"],
    items: &["Member", "Value"],
    comment: None,
    phrase: "\"found\": {\n  \"items\": [1, 2.5, true],\n  \"name\": \"first\"\n},\n",
};

pub const PYTHON: Language = Language {
    name: "Python",
    extension: "py",
    tree: |text| Python::module().tree(text),
    peer: || tree_sitter_python::LANGUAGE.into(),
    joints: ["", "\n", "\n"],
    shorten: None,
    words: &["NAME", "INTEGER", "FLOAT", "STRING", "LONG_STRING"],
    items: &["Statements"],
    comment: Some("  # a note"),
    phrase: "if count(items) > 0:\n    print(\"found\", items[1])\n",
};

/// Stops at a comma, and closes all that is open there.
fn shorten_json(text: &str, bytes: usize) -> String {
    let tree = Json::value().tree(text);
    let comma = (0..bytes).rev().filter_map(|at| tree.node_at(at)).find(|node| node.text() == ",");
    let Some(comma) = comma else { return text.into() };
    let lists = comma.ancestors().filter(|node| node.name() == "Value");
    let closers = lists.map(|list| if list.text().trim_start().starts_with('[') { "]" } else { "}" });
    [&text[..comma.span().start]].into_iter().chain(closers).collect()
}
