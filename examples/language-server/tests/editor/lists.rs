//! A second language, to show that the server knows nothing of Lua.

use language_server::{Fold, Highlight, Language, Symbol, SymbolKind};
use serde_json::json;

use crate::client::{Client, at, range};

precede::grammar! {
    parser Lists;

    skip r"\s+";
    token WORD = r"[a-zé𝒳]+";

    pub Items: () {
        Item* => (),
    }

    Item: () {
        WORD => (),
        #[node(List)] "(" "list" _name:WORD Item* ")" => (),
    }
}

pub(crate) const LISTS: Language = Language {
    name: "lists",
    tree: |text| Lists::items().max_depth(500).tree(text),
    shebang: None,
    completions: |text| Lists::items().completions(text),
    identifier: Some(("WORD", Lists::items().kind("WORD").unwrap())),
    highlight: |leaf| (leaf.name() == "WORD").then_some(Highlight::Variable),
    fold: |node| (node.name() == "List").then_some(Fold::Whole),
    symbol: |node| {
        let name = (node.name() == "List").then(|| node.field("_name").next())??;
        Some(Symbol { name: name.span(), kind: SymbolKind::Module })
    },
};

#[test]
fn another_grammar_has_every_feature() {
    let client = Client::open(&LISTS, "(list 𝒳\n (list é) )\n)");
    assert_eq!(client.diagnostics.len(), 1);
    assert_eq!(client.diagnostics[0]["range"], range((2, 0), (2, 1)));
    assert_eq!(
        client.ask("codeAction", json!({ "range": range((2, 0), (2, 0)) }))[0]["title"],
        "delete `)` at line 2, column 11"
    );
    assert_eq!(client.completions(at(1, 4)), ["list"]);
    assert_eq!(client.completions(at(2, 0)), ["é", "𝒳"]);
    assert_eq!(client.tokens(), [(0, 6, 2, "variable"), (1, 7, 1, "variable")]);
    assert_eq!(client.outline(), "𝒳:2(é:2)");
    assert_eq!(client.ask("foldingRange", json!({}))[0]["startLine"], 0);
    assert_eq!(client.selections(at(1, 7))[..2], [range((1, 7), (1, 8)), range((1, 1), (1, 9))]);
}

#[test]
fn a_text_beyond_the_limit_on_depth_is_still_served() {
    let client = Client::open(&LISTS, &["(list a\n".repeat(200), ")".repeat(200)].concat());
    assert!(!client.diagnostics.is_empty());
    assert!(client.outline().starts_with("a:2(a:2("));
    assert_eq!(client.selections(at(199, 6)).last(), Some(&range((0, 0), (200, 200))));
}
