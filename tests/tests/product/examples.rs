use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use precede_examples::files::{Legacy, read};
use precede_examples::json::{Json, Value};
use precede_examples::lua::tree::{BinaryOp, Expr, UnaryOp};
use precede_examples::lua::{Lua, without_shebang};
use precede_examples::sql::{Sql, run};
use precede_reference::{Rng, test_data};

pub const JSON: &str = r#"{"a": [1, -2.5e3, true, null, [], {}], "é\"": {"b": "[1, \"2\", 3]", "c": [[1, 2], [3, 4, 5, 6]]}, "🦀": "\ud83e\udd80\n"}"#;

pub const LUA: &str = r#"local a <const>, b = 0x1p4, 'é\'\z
  \x41' -- a comment with ' and [[
--[==[ x = "]]" ]==]
function m.n:o(p, ...) return p .. #{...}, [[ "s" ]] end
for i = 1, 2 do goto e ::e:: end for k, v in pairs{ 1, 2; x = 3, [4] = 5, } do f"x":g(k)[v].w = nil end
if not a then break elseif a // 2 ~= -b ^ 2 then ; else repeat local function f() end until a end
while true do a = b (c)() end return"#;

/// Runs an example, and returns its exit code and all that it printed.
fn example(name: &str, arguments: &[&str]) -> (i32, String) {
    static BUILD: Once = Once::new();
    BUILD.call_once(|| {
        assert!(
            Command::new(env!("CARGO"))
                .args(["build", "--quiet", "--workspace", "--examples"])
                .status()
                .unwrap()
                .success()
        )
    });
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../debug/examples").join(name);
    let output = Command::new(program).args(arguments).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn scratch(name: &str, contents: &[u8]) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    fs::write(&path, contents).unwrap();
    path
}

/// The ways in which editors save one text.
fn encodings(text: &str) -> Vec<Vec<u8>> {
    let (marked, windows) = (format!("\u{FEFF}{text}"), format!("{}\r\n", text.replace('\n', "\r\n")));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    vec![utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), text.into(), windows.into(), marked.clone().into()]
}

fn files(folder: &Path, prefix: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths
        .filter(|path| {
            path.file_name().unwrap().to_string_lossy().starts_with(prefix)
                && path.extension().is_some_and(|other| other == extension)
        })
        .collect()
}

fn same_tree(ours: &Value<'_>, theirs: &serde_json::Value) -> bool {
    match (ours, theirs) {
        (Value::Null, serde_json::Value::Null) => true,
        (Value::Bool(a), serde_json::Value::Bool(b)) => a == b,
        (Value::Number(a), serde_json::Value::Number(b)) => Some(*a) == b.as_f64(),
        (Value::String(a), serde_json::Value::String(b)) => a == b,
        (Value::Array(a), serde_json::Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same_tree(a, b))
        }
        (Value::Object(a), serde_json::Value::Object(b)) => {
            // serde_json keeps the last of several members with one key.
            let last: std::collections::BTreeMap<&str, &Value<'_>> =
                a.iter().map(|(key, value)| (&**key, value)).collect();
            last.len() == b.len()
                && last.iter().all(|(&key, value)| b.get(key).is_some_and(|other| same_tree(value, other)))
        }
        _ => false,
    }
}

#[test]
fn calc_prints_a_value_or_an_error() {
    assert_eq!(example("calc", &["2 * (3 + 4)"]), (0, "14\n".into()));
    assert_eq!(
        example("calc", &["1 + 4 / 0"]),
        (1, "line 1, column 5: division by zero\n  |\n1 | 1 + 4 / 0\n  |     ^^^^^\n".into())
    );
    assert_eq!(example("logos", &["let x = 6; x * 7;"]), (0, "42\n".into()));
}

#[test]
fn json_reads_files_as_people_save_them() {
    assert!(same_tree(&Json::value().parse(JSON).unwrap(), &serde_json::from_str(JSON).unwrap()));
    for bytes in encodings(&JSON.replace(", \"c", ",\n\"c")) {
        let path = scratch("saved.json", &bytes);
        assert_eq!(
            example("json", &["--parallel", &path]),
            (0, format!("{path}: objects 3, arrays 5, strings 2, numbers 8, constants 2, depth 5\n"))
        );
    }
    let path = scratch("latin1.json", b"[\n \"\xE9\"]");
    assert_eq!(
        example("json", &[&path]),
        (1, format!("{path}: line 2, column 3: invalid UTF-8; save the file as UTF-8\n"))
    );
}

#[test]
fn json_refuses_endless_nesting_and_survives_the_deepest_it_takes() {
    let (code, message) = example("json", &[&scratch("endless.json", &vec![b'['; 10_000_000])]);
    assert!(code == 1 && message.contains("column 10001: nested too deeply") && message.len() < 600, "{message}");
    let (code, message) =
        example("json", &[&scratch("deep.json", ("[".repeat(9_998) + &"]".repeat(9_998)).as_bytes())]);
    assert!(code == 0 && message.ends_with("depth 9998\n"), "{message}");
}

#[test]
#[ignore = "needs PRECEDE_TEST_DATA"]
fn json_conforms_and_equals_serde_json() {
    let (suite, large) = (test_data().join("json/conformance"), test_data().join("json/large"));
    for (paths, count, code) in
        [(files(&suite, "y_", "json"), 95, 0), (files(&suite, "n_", "json"), 188, 1), (files(&large, "", "json"), 2, 0)]
    {
        assert_eq!(paths.len(), count);
        for path in paths {
            assert_eq!(example("json", &[path.to_str().unwrap()]).0, code, "{path:?}");
            if code == 0 {
                let text = fs::read_to_string(&path).unwrap();
                assert!(
                    same_tree(&Json::value().parse(&text).unwrap(), &serde_json::from_str(&text).unwrap()),
                    "{path:?}"
                );
            }
        }
    }
}

#[test]
fn lua_reads_files_as_people_save_them() {
    let text = format!("#!/usr/bin/env lua\n{LUA}");
    for bytes in encodings(&text).into_iter().chain([text.chars().map(|c| c as u8).collect()]) {
        let path = scratch("saved.lua", &bytes);
        assert_eq!(example("lua", &[&path]), (0, format!("{path}: top-level statements 7\n")));
    }
    let (code, message) = example("lua", &[&scratch("bad.lua", b"#!lua\nx = 3x")]);
    assert!(code == 1 && message.contains("line 2, column 5: found \"3x\""), "{message}");
}

#[test]
fn lua_builds_the_manuals_values() {
    let block = Lua::block()
        .parse("return 0xFFFFFFFFFFFFFFFF, 0x.8p1, 9223372036854775808, '\\65\\u{20AC}\\\n', [=[\nx]]]=], -a^2")
        .unwrap();
    let values = block.result.unwrap();
    let strings = [Expr::String("A€\n".as_bytes().into()), Expr::String(b"x]]".into())];
    assert_eq!(values[..3], [Expr::Integer(-1), Expr::Float(1.0), Expr::Float(2_f64.powi(63))]);
    assert_eq!(values[3..5], strings);
    assert!(
        matches!(&values[5], Expr::Unary(UnaryOp::Negate, inner) if matches!(**inner, Expr::Binary(BinaryOp::Power, _)))
    );
    assert_eq!(Lua::block().parse("a = b\n(c)()").unwrap().statements.len(), 1);
    assert_eq!(Lua::block().parse(&format!("x = a{}", ".b(c) + d".repeat(100_000))).unwrap().statements.len(), 1);
}

#[test]
#[ignore = "needs Debian's lua5.4 and lua-penlight"]
fn lua_agrees_with_luac_on_penlight() {
    const NOT_SYNTAX: [&str; 4] = ["break outside a loop", "no visible label", "outside a vararg", "unknown attribute"];
    let paths = files(Path::new("/usr/share/lua/5.1/pl"), "", "lua");
    assert!(paths.len() > 30);
    let (mut rng, mut verdicts) = (Rng(9), [0; 2]);
    for path in paths {
        let whole = read(&path, Legacy::Latin1).unwrap();
        let mut texts = vec![whole.clone()];
        for _ in 0..40 {
            let cut = whole.floor_char_boundary(rng.below(whole.len()));
            texts.extend([
                whole[..cut].into(),
                format!("{}{}", &whole[..cut], &whole[whole.ceil_char_boundary(cut + 1)..]),
            ]);
        }
        for text in texts {
            let luac =
                Command::new("luac5.4").args(["-p", &scratch("penlight.lua", text.as_bytes())]).output().unwrap();
            let complaint = String::from_utf8_lossy(&luac.stderr);
            if !NOT_SYNTAX.iter().any(|check| complaint.contains(check)) {
                let ours = Lua::block().parse(without_shebang(&text)).map(drop);
                assert_eq!(ours.is_ok(), luac.status.success(), "{path:?}, {} bytes: {complaint} {ours:?}", text.len());
                verdicts[usize::from(ours.is_ok())] += 1;
            }
        }
    }
    assert!(verdicts[0] > 500 && verdicts[1] > 500, "{verdicts:?}");
}

#[test]
fn sql_filters_sorts_and_computes() {
    let table = "name,age,\"home town\"\nAda,36,London\n\"Bob, Jr\",9,\nCy,100,Oslo\n";
    let answer = |clauses: &str| {
        let query = Sql::query().parse(&clauses.replace('@', "from 'f'")).map_err(|error| error.to_string())?;
        run(&query, table).map(|rows| rows.iter().map(|row| row.join("/")).collect::<Vec<_>>().join(" "))
    };
    assert_eq!(
        answer("select name, -age + 2 * 50 AS left @ Where age > 10 order by left").unwrap(),
        "name/left Cy/0 Ada/64"
    );
    assert_eq!(
        answer(
            "SELECT age @ WHERE \"home town\" IS NULL OR age NOT BETWEEN 1 AND 50 AND name LIKE 'C%' ORDER BY age DESC"
        )
        .unwrap(),
        "age 100 9"
    );
    assert_eq!(answer("SELECT DISTINCT age < 50 young @ WHERE NOT name IN ('Cy') LIMIT 5;").unwrap(), "young 1");
    assert!(answer("SELECT agee @").unwrap_err().contains("no column \"agee\""));
    assert_eq!(answer("SELECT name + 1 @").unwrap_err(), "line 2: \"Ada\" is not a number");
    let names = Sql::query().parse("SELECT a FROM 'f' WHERE b = 2 ORDER BY a").unwrap();
    assert_eq!(run(&names, "A,B\n1,2\n  \n3,4\n").unwrap(), [["a"], ["1"]]);
    assert_eq!(run(&names, "A,B\n1\n").unwrap_err(), "line 2: 1 cells, but the first line has 2");
    for bytes in encodings("a;b\n1;é\n2;x") {
        assert_eq!(
            example("sql", &[&format!("SELECT b FROM '{}' WHERE a = 1", scratch("saved.csv", &bytes))]),
            (0, "b\né\n".into())
        );
    }
}
