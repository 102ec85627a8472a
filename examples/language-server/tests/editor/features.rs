//! Each feature, for Lua.

use serde_json::json;

use crate::client::{Client, URI, at, items, range};
use crate::lua::LUA;

#[test]
fn a_fix_removes_its_error() {
    let mut client = Client::open(&LUA, "x = 1\r\nf('😀', 2 3)\r\n");
    assert_eq!(client.diagnostics.len(), 1);
    assert_eq!(client.diagnostics[0]["range"], range((1, 10), (1, 11)));
    assert_eq!(client.ask("codeAction", json!({ "range": range((0, 0), (0, 5)) })), json!([]));
    let fixes = client.ask("codeAction", json!({ "range": range((1, 0), (1, 0)) }));
    assert_eq!(fixes[0]["diagnostics"], json!(client.diagnostics));
    let edit = &fixes[0]["edit"]["changes"][URI][0];
    client.change(json!([{ "range": edit["range"], "text": edit["newText"] }]));
    assert!(client.diagnostics.is_empty());
}

#[test]
fn an_error_at_the_end_stands_after_the_last_text() {
    let client = Client::open(&LUA, "if x then\n  f()\n\n");
    assert_eq!(client.diagnostics[0]["range"], range((1, 5), (1, 5)));
    assert_eq!(
        client.ask("codeAction", json!({ "range": range((1, 0), (1, 0)) }))[0]["title"],
        "insert `end` at line 2, column 6"
    );
}

/// What is offered at the `|`.
fn completions(marked: &str) -> Vec<String> {
    let (before, after) = marked.split_once('|').unwrap();
    let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
    Client::open(&LUA, &[before, after].concat()).completions(at(before.matches('\n').count(), column))
}

#[test]
fn completion_goes_on_after_errors() {
    for errors in ["", "x = = 1\n", "f(1 2)\ny = )\n", "x = 'é\n", "x = § 1\n", "end\n", "f(1, 2\nlocal z\n"] {
        assert_eq!(completions(&format!("{errors}for k, v i|")), ["in"], "{errors}");
        assert_eq!(completions(&format!("{errors}local whole\nwh|\nreturn")), ["whole", "while"], "{errors}");
        assert_eq!(completions(&format!("{errors}for k, v |\nreturn")), ["in"], "{errors}");
        for text in ["-- wh|", "s = 'wh|'", "s = 'a wh|", "s = 'a |\nreturn"] {
            assert_eq!(completions(&format!("{errors}{text}")), [""; 0], "{errors}{text}");
        }
    }
    assert_eq!(completions("x = = 1\ns = [[\nwh|"), [""; 0]);
}

#[test]
fn a_completion_replaces_what_is_typed() {
    let found = Client::open(&LUA, "x = = '😀' whi").ask("completion", json!({ "position": at(0, 14) }));
    assert_eq!(found[0]["textEdit"], json!({ "range": range((0, 11), (0, 14)), "newText": "while" }));
}

#[test]
fn folds_keep_their_closers_in_sight() {
    let client = Client::open(&LUA, "--[[\n]]\nf({\n  1,\n})\ndo\nend\nfunction g()\n  do\n    f()\n  end\nend");
    let expected = json!([
        { "startLine": 0, "endLine": 1, "kind": "comment" },
        { "startLine": 2, "endLine": 3 },
        { "startLine": 7, "endLine": 10 },
        { "startLine": 8, "endLine": 9 },
    ]);
    assert_eq!(client.ask("foldingRange", json!({})), expected);
}

#[test]
fn selections_grow() {
    let client = Client::open(&LUA, "x = '😀' .. a * b\n");
    let columns = [(12, 13), (12, 17), (4, 17), (0, 17)].map(|(start, end)| range((0, start), (0, end)));
    let expected = [&columns[..], &[range((0, 0), (1, 0))]].concat();
    assert_eq!(client.selections(at(0, 12)), expected);
    assert_eq!(client.selections(at(0, 13)), expected);
    assert_eq!(Client::open(&LUA, "").selections(at(3, 3)), [range((0, 0), (0, 0))]);
}

#[test]
fn tokens_are_split_by_line() {
    let client = Client::open(&LUA, "\u{feff}s = [[😀\r\n\ré]] .. t.u -- 😀\nfunction f(p) g(1) end");
    let expected = [
        (0, 1, 1, "variable"),
        (0, 5, 4, "string"),
        (2, 0, 3, "string"),
        (2, 4, 2, "operator"),
        (2, 7, 1, "variable"),
        (2, 9, 1, "property"),
        (2, 11, 5, "comment"),
        (3, 0, 8, "keyword"),
        (3, 9, 1, "function"),
        (3, 11, 1, "parameter"),
        (3, 14, 1, "function"),
        (3, 16, 1, "number"),
        (3, 19, 3, "keyword"),
    ];
    assert_eq!(client.tokens(), expected);
}

#[test]
fn the_outline_nests() {
    let text = "local t = { a = 1, b = function() end } function t.u:v() local x, y end t.w = function() end t.z = 1";
    assert_eq!(Client::open(&LUA, text).outline(), "t:13(a:8 b:12) t.u:v:6(x, y:13) t.w:12");
    assert_eq!(Client::open(&LUA, "local function () local x end").outline(), "x:13");
}

#[test]
fn depth_and_length_overflow_nothing() {
    let nest = |open: &str, close: &str, count| format!("x = {}1{}", open.repeat(count), close.repeat(count));
    let texts = [nest("{a=\n", "}", 300), nest("", "+'é'", 2000), nest("f", "", 1) + &"()".repeat(2000)];
    for (index, text) in texts.into_iter().enumerate() {
        let client = Client::open(&LUA, &text);
        assert!(client.diagnostics.is_empty());
        assert_eq!(client.outline().matches("a:8").count(), text.matches("a=").count());
        assert!(!client.tokens().is_empty());
        assert_eq!(items(&client.ask("foldingRange", json!({}))).is_empty(), index > 0);
        for position in [at(0, 4), at(300, 0)] {
            assert_eq!(client.selections(position.clone()).last().unwrap()["start"], at(0, 0));
            client.completions(position);
        }
    }
}
